//! Lifting a walk of the contracted instance, by undoing the contractions, last first.
//!
//! Invariant: `Run::flipped`, with the active member of each outermost hub, is a valid change of
//! the instance as contracted so far. Where it enters a blossom, undoing flips an arc of the cycle
//! from there to the top.

use std::ops::Range;

use super::contract::{Blossom, Undo};
use super::shape::{Base, HubKind, Moves, Place, Side};
use super::{EXIT, End, NONE, Run, Target};
use crate::SolveError;
use crate::engine::bits;

impl Run<'_, '_, '_> {
    /// The ports to flip to repair the root, by way of `target`.
    pub(super) fn lift(&mut self, target: Target) -> Result<Vec<End>, SolveError> {
        self.journal.statistics.exits += u64::from(target.side.end().port == EXIT);
        self.flip_side(target.side);
        for side in self.stem(target.place) {
            self.flip_side(side);
        }
        while let Some(blossom) = self.tree.blossoms.pop() {
            self.roll_back(blossom.mark);
            let arc = match self.fitting_arc(&blossom) {
                Some(arc) if !self.always_reroute => arc,
                _ => {
                    self.reroute(&blossom, target)?;
                    self.fitting_arc(&blossom)
                        .ok_or(SolveError::Internal("no arc fits"))?
                }
            };
            self.undo(&blossom, arc);
        }
        Ok(self.take_flips())
    }

    /// Both sides of every link from `place` up to the root.
    pub(super) fn stem(&self, mut place: Place) -> Vec<Side> {
        let mut sides = Vec::new();
        while let Some((lower, upper)) = self.above(place) {
            sides.extend([lower, upper]);
            place = match upper.hub() {
                Some(hub) => Place::Hub(self.outermost(hub)),
                None => Place::Visit(self.slot(upper.end()).parent),
            };
        }
        sides
    }

    pub(super) fn toggle(&mut self, end: End) {
        if end.port != EXIT {
            self.flipped.toggle(end.port as usize);
            self.tree.toggled.push(end);
        }
    }

    pub(super) fn take_flips(&mut self) -> Vec<End> {
        let mut flips = std::mem::take(&mut self.tree.toggled);
        flips.retain(|end| {
            let flipped = self.flipped.contains(end.port as usize);
            self.flipped.remove(end.port as usize);
            flipped
        });
        flips
    }

    fn flip_side(&mut self, side: Side) {
        if let Some(end) = side.own_port() {
            self.toggle(end);
        }
        self.activate(side);
    }

    /// Tells every hub around the member `side` where the walk enters it.
    pub(super) fn activate(&mut self, side: Side) {
        let (mut inner, mut hub) = (NONE, side.hub().unwrap_or(NONE));
        while let Some(record) = self.tree.hubs.get_mut(hub as usize) {
            record.active = Some((side, inner));
            (inner, hub) = (hub, record.outer);
        }
    }

    fn roll_back(&mut self, mark: usize) {
        for undo in self.tree.trail.drain(mark..).rev() {
            match undo {
                Undo::Slot(index, slot) => self.tree.slots[index] = slot,
                Undo::Visit(index, visit) => self.tree.visits[index as usize] = visit,
            }
        }
    }

    /// The links to flip from where the walk enters `blossom` to its top, if some choice is valid.
    /// Link `j` joins step `j` of the cycle to the next.
    fn fitting_arc(&mut self, blossom: &Blossom) -> Option<Range<usize>> {
        let steps = &self.tree.cycles[blossom.cycle.clone()];
        let (len, turn) = (steps.len(), blossom.turn);
        let up = |i: usize| if i <= turn { 0..i } else { i..len };
        let over_bridge = |i: usize| if i <= turn { i..len } else { 0..i };
        let table = match (self.hub(blossom.hub).active, steps[0].place) {
            (None, Place::Hub(_)) => return Some(0..0),
            (None, Place::Visit(_)) => steps[0].sides[0].end().node,
            (Some((member, NONE)), _) => member.end().node,
            (Some((member, inner)), _) => {
                let i = steps
                    .iter()
                    .position(|step| step.place == Place::Hub(inner))?;
                let arc = if self.is_unlocked(member, inner) {
                    over_bridge(i)
                } else {
                    up(i)
                };
                return self.fits(blossom, arc.clone()).then_some(arc);
            }
        };
        // Arcs straight up the tree come first, earliest visit first; then those over the bridge.
        let mut visits: Vec<(u32, usize)> = (steps.iter().enumerate())
            .filter_map(|(i, step)| match step.place {
                Place::Visit(visit) if step.sides[0].end().node == table => Some((visit, i)),
                _ => None,
            })
            .collect();
        visits.sort_unstable();
        let ups = visits.iter().map(|&(_, i)| up(i));
        let mut arcs = ups.chain(visits.iter().rev().map(|&(_, i)| over_bridge(i)));
        arcs.find(|arc| self.fits(blossom, arc.clone()))
    }

    /// Whether `member` is a child of the count node `hub` only because of the cycle through it.
    fn is_unlocked(&self, member: Side, hub: u32) -> bool {
        let record = self.hub(hub);
        let (HubKind::Count { both: false }, Base::Entry(entry)) = (record.kind, record.base)
        else {
            return false;
        };
        let port = member.end().port;
        port == EXIT || self.marking.value(port) == self.marking.value(entry.port)
    }

    fn sides_of_link(&self, blossom: &Blossom, link: usize) -> [Side; 2] {
        let steps = &self.tree.cycles[blossom.cycle.clone()];
        [
            steps[link].sides[1],
            steps[(link + 1) % steps.len()].sides[0],
        ]
    }

    /// Whether every table on the cycle allows the walk with `arc` in place of the blossom.
    fn fits(&mut self, blossom: &Blossom, arc: Range<usize>) -> bool {
        if blossom.merges.is_empty() {
            return true;
        }
        let merges = self.tree.merges[blossom.merges.clone()].to_vec();
        let merged = merges.iter().map(|merge| merge.merged.port);
        let mut ports: Vec<u32> = merged.filter(|&port| self.flipped[port as usize]).collect();
        let sides = arc.flat_map(|link| self.sides_of_link(blossom, link));
        ports.extend(sides.filter_map(Side::own_port).map(|end| end.port));
        ports
            .iter()
            .for_each(|&port| self.flipped.toggle(port as usize));
        let fits = merges
            .iter()
            .all(|merge| self.is_move(merge.merged.node, merge.moves_before));
        ports
            .iter()
            .for_each(|&port| self.flipped.toggle(port as usize));
        fits
    }

    /// Whether the flipped ports of the table `node` are one of `moves`.
    pub(super) fn is_move(&mut self, node: u32, moves: Moves) -> bool {
        bits::extract(self.flipped, self.network.ports(node), &mut self.tree.row);
        moves
            .rows()
            .any(|row| self.tree.words[row] == self.tree.row[..])
    }

    fn undo(&mut self, blossom: &Blossom, arc: Range<usize>) {
        if !arc.is_empty() {
            self.journal.lift(blossom.bridge);
        }
        for step in &self.tree.cycles[blossom.cycle.clone()] {
            if let Place::Hub(inner) = step.place {
                self.tree.hubs[inner as usize].outer = NONE;
            }
        }
        for merge in &self.tree.merges[blossom.merges.clone()] {
            self.flipped.remove(merge.merged.port as usize);
            let site = self.local[merge.merged.node as usize];
            self.tree.sites[site as usize].moves = merge.moves_before;
        }
        for link in arc {
            for side in self.sides_of_link(blossom, link) {
                self.flip_side(side);
            }
        }
    }
}
