//! Lifting a walk of the contracted instance, by undoing the contractions, last first.
//!
//! Invariant: the flipped ports, with the crossing of each outermost hub, are a valid change of the
//! instance as it is still contracted. Undoing a blossom that the walk enters flips an *arc* of its
//! cycle, from there to the base.

use std::ops::Range;

use super::contract::{Blossom, Undo};
use super::shape::{Crossing, HubId, HubKind, Moves, Node, Side};
use super::{Search, Target};
use crate::engine::graph::HalfEdge;
use crate::{ConstraintId, Port, SolveError};

/// Some variables of a cycle, by offset. Variable `j` joins step `j` to the next.
type Arc = Range<usize>;

impl Search<'_, '_, '_> {
    /// The ports to flip to repair the root, by way of `target`.
    pub(super) fn lift(&mut self, target: Target) -> Result<Vec<HalfEdge>, SolveError> {
        self.journal.statistics.exits += u64::from(matches!(target.side, Side::Exit(..)));
        self.flip_side(target.side);
        for side in self.stem(target.node) {
            self.flip_side(side);
        }
        while let Some(blossom) = self.tree.blossoms.pop() {
            #[cfg(test)]
            self.assert_flips_are_moves();
            self.roll_back(blossom.trail_length);
            let arc = match self.fitting_arc(&blossom) {
                Some(arc) if !self.always_reroute => arc,
                _ => {
                    self.reroute(&blossom, target)?;
                    let arc = self.fitting_arc(&blossom);
                    arc.ok_or(SolveError::Internal("no arc fits"))?
                }
            };
            self.undo(&blossom, arc);
        }
        #[cfg(test)]
        self.assert_flips_are_moves();
        Ok(self.take_flips())
    }

    /// Both sides of every variable from `node` up to the root.
    pub(super) fn stem(&self, mut node: Node) -> Vec<Side> {
        let mut sides = Vec::new();
        while let Some((lower, upper)) = self.above(node) {
            sides.extend([lower, upper]);
            node = match upper.hub() {
                Some(hub) => Node::Hub(self.outermost(hub)),
                None => Node::Visit(self.parent_visit(upper)),
            };
        }
        sides
    }

    pub(super) fn toggle(&mut self, half: HalfEdge) {
        self.flipped.toggle(half.port);
        self.tree.toggled.push(half);
    }

    /// Returns the flipped ports, and leaves none flipped.
    pub(super) fn take_flips(&mut self) -> Vec<HalfEdge> {
        let mut flips = std::mem::take(&mut self.tree.toggled);
        flips.retain(|half| {
            let is_flipped = self.flipped.contains(half.port);
            self.flipped.remove(half.port);
            is_flipped
        });
        flips
    }

    fn flip_side(&mut self, side: Side) {
        if let Some(half) = side.own_port() {
            self.toggle(half);
        }
        self.set_crossings(side);
    }

    /// Tells every hub around `member` that the walk uses that member.
    pub(super) fn set_crossings(&mut self, member: Side) {
        let (mut inner, mut next) = (None, member.hub());
        while let Some(hub) = next {
            self.tree.hubs[hub].crossing = Some(Crossing { member, inner });
            (inner, next) = (Some(hub), self.tree.hubs[hub].outer);
        }
    }

    fn roll_back(&mut self, trail_length: usize) {
        for undo in self.tree.trail.drain(trail_length..).rev() {
            match undo {
                Undo::Port(id, state) => self.tree.port_states[id] = state,
                Undo::Visit(id, visit) => self.tree.visits[id] = visit,
            }
        }
    }

    /// An arc from where the walk enters `blossom` to its base that every table allows.
    fn fitting_arc(&mut self, blossom: &Blossom) -> Option<Arc> {
        let steps = &self.tree.cycles[blossom.cycle.clone()];
        let (len, last_of_first_half) = (steps.len(), blossom.before_bridge);
        let up_the_tree = |i: usize| {
            if i <= last_of_first_half {
                0..i
            } else {
                i..len
            }
        };
        let over_the_bridge = |i: usize| {
            if i <= last_of_first_half {
                i..len
            } else {
                0..i
            }
        };
        let table = match (self.tree.hubs[blossom.hub].crossing, steps[0].node) {
            (None, Node::Hub(_)) => return Some(0..0),
            // The walk may flip the whole cycle while the merged port at the base stays.
            (None, Node::Visit(_)) => steps[0].sides[0].constraint(),
            (
                Some(Crossing {
                    member,
                    inner: None,
                }),
                _,
            ) => member.constraint(),
            (
                Some(Crossing {
                    member,
                    inner: Some(inner),
                }),
                _,
            ) => {
                let i = steps
                    .iter()
                    .position(|step| step.node == Node::Hub(inner))?;
                let arc = if self.is_unlocked(member, inner) {
                    over_the_bridge(i)
                } else {
                    up_the_tree(i)
                };
                return self.fits(blossom, arc.clone()).then_some(arc);
            }
        };
        // Arcs straight up the tree come first, earliest visit first; then those over the bridge.
        let mut visits: Vec<_> = (steps.iter().enumerate())
            .filter_map(|(i, step)| match step.node {
                Node::Visit(visit) if step.sides[0].constraint() == table => Some((visit, i)),
                _ => None,
            })
            .collect();
        visits.sort_unstable();
        let straight = visits.iter().map(|&(_, i)| up_the_tree(i));
        let mut arcs = straight.chain(visits.iter().rev().map(|&(_, i)| over_the_bridge(i)));
        arcs.find(|arc| self.fits(blossom, arc.clone()))
    }

    /// Whether `member` belongs to the count constraint `hub` only because of the cycle through it.
    fn is_unlocked(&self, member: Side, hub: HubId) -> bool {
        let HubKind::Count {
            entry,
            takes_both: false,
        } = self.tree.hubs[hub].kind
        else {
            return false;
        };
        let entry_value = self.labeling.value(entry.port);
        (member.half_edge()).is_none_or(|half| self.labeling.value(half.port) == entry_value)
    }

    /// Both sides of the variable at `offset` in the cycle of `blossom`.
    fn sides_at(&self, blossom: &Blossom, offset: usize) -> [Side; 2] {
        let steps = &self.tree.cycles[blossom.cycle.clone()];
        [
            steps[offset].sides[1],
            steps[(offset + 1) % steps.len()].sides[0],
        ]
    }

    /// Whether every table on the cycle allows the walk with `arc` in place of the blossom.
    fn fits(&mut self, blossom: &Blossom, arc: Arc) -> bool {
        if blossom.merges.is_empty() {
            return true;
        }
        let merges = self.tree.merges[blossom.merges.clone()].to_vec();
        let merged = merges.iter().map(|merge| merge.merged.port);
        let mut changes: Vec<Port> = merged.filter(|&port| self.flipped.contains(port)).collect();
        let sides = arc.flat_map(|offset| self.sides_at(blossom, offset));
        changes.extend(sides.filter_map(Side::own_port).map(|half| half.port));
        changes.iter().for_each(|&port| self.flipped.toggle(port));
        let fits =
            (merges.iter()).all(|merge| self.is_move(merge.merged.constraint, merge.moves_before));
        changes.iter().for_each(|&port| self.flipped.toggle(port));
        fits
    }

    /// Whether the flipped ports of `table` are one of `moves`.
    pub(super) fn is_move(&mut self, table: ConstraintId, moves: Moves) -> bool {
        self.flipped
            .read(self.graph.ports(table), &mut self.tree.scratch);
        (moves.iter()).any(|range| self.tree.move_words[range] == self.tree.scratch[..])
    }

    /// Opens `blossom` again, and flips `arc` in its place.
    fn undo(&mut self, blossom: &Blossom, arc: Arc) {
        if !arc.is_empty() {
            self.journal.lift(blossom.bridge);
        }
        for step in &self.tree.cycles[blossom.cycle.clone()] {
            if let Node::Hub(inner) = step.node {
                self.tree.hubs[inner].outer = None;
            }
        }
        for index in blossom.merges.clone() {
            let merge = self.tree.merges[index];
            self.flipped.remove(merge.merged.port);
            let table = self.table_id(merge.merged.constraint);
            self.tree.tables[table].moves = merge.moves_before;
        }
        for offset in arc {
            for side in self.sides_at(blossom, offset) {
                self.flip_side(side);
            }
        }
    }
}
