//! The paper's lift, for the rare blossom where no arc fits.
//!
//! Flip the stem, so that the inconsistent variable sits at the blossom. Then follow the old walk
//! from its target, one exchange at a time, until the blossom can first be entered, and drop the
//! rest. The cycle is still a blossom at that point, so one of its arcs fits the new walk.

use hashbrown::{HashMap, HashSet};

use super::contract::Blossom;
use super::shape::{HubId, HubKind, Node, Side, Status};
use super::{Search, Target};
use crate::collections::IdVec;
use crate::engine::counts::change;
use crate::engine::graph::HalfEdge;
use crate::{ConstraintId, Port, SolveError};

const NO_EXCHANGE: SolveError = SolveError::Internal("a lift found no exchange");

/// The old walk, and what the new one needs beside its flipped ports.
struct Walks {
    old_flips: HashSet<Port>,
    /// The member of each hub that the old walk uses.
    old_members: IdVec<HubId, Option<Side>>,
    /// The member of each outermost hub that the new walk uses.
    new_members: HashMap<HubId, Side>,
    /// For each constraint, its ports that are flipped in the old walk or in the stem.
    candidates: HashMap<ConstraintId, Vec<Port>>,
    /// The constraint that the old walk ends inside, if it ends in an exit.
    exit: Option<ConstraintId>,
}

/// Where the new walk is.
enum Position {
    /// It has come to the port that this side has or faces, or it starts at this exit.
    Entering(Side),
    /// It has flipped this port and is about to cross its variable.
    Leaving(HalfEdge),
    /// It has come to this hub by this side.
    Inside(HubId, Side),
}

impl Search<'_, '_, '_> {
    pub(super) fn reroute(&mut self, blossom: &Blossom, target: Target) -> Result<(), SolveError> {
        self.journal.statistics.reroutes += 1;
        let mut walks = self.flip_stem(blossom, target);
        let mut position = Position::Entering(target.side);
        loop {
            position = match position {
                Position::Entering(side) => self.pass_constraint(blossom, &walks, side)?,
                Position::Leaving(half) => self.cross(half),
                Position::Inside(hub, side) if hub == blossom.hub => {
                    walks.new_members.insert(hub, side);
                    break;
                }
                Position::Inside(hub, side) => self.pass_hub(&mut walks, hub, side)?,
            };
        }
        (walks.new_members.into_values()).for_each(|member| self.set_crossings(member));
        Ok(())
    }

    /// Sets the current walk aside, and flips the stem of `blossom` instead.
    fn flip_stem(&mut self, blossom: &Blossom, target: Target) -> Walks {
        let old_flips = self.take_flips();
        let old_members = (self.tree.hubs.ids())
            .map(|hub| Some(self.tree.hubs[hub].crossing.take()?.member))
            .collect();
        let stem = self.stem(Node::Hub(blossom.hub));
        let new_members = (stem.iter())
            .filter_map(|&side| Some((self.outermost(side.hub()?), side)))
            .collect();
        let stem: Vec<HalfEdge> = stem.into_iter().filter_map(Side::own_port).collect();
        stem.iter().for_each(|&half| self.toggle(half));
        let mut candidates: HashMap<ConstraintId, Vec<Port>> = HashMap::new();
        for half in old_flips.iter().chain(&stem) {
            let ports = candidates.entry(half.constraint).or_default();
            if !ports.contains(&half.port) {
                ports.push(half.port);
            }
        }
        Walks {
            old_flips: old_flips.iter().map(|half| half.port).collect(),
            old_members,
            new_members,
            candidates,
            exit: match target.side {
                Side::Exit(constraint, _) => Some(constraint),
                _ => None,
            },
        }
    }

    fn cross(&self, half: HalfEdge) -> Position {
        match self.across(half) {
            facing @ Side::Facing(_, hub) => {
                let outermost = self.outermost(hub);
                let as_base = Side::MergedBase(half);
                let is_base = self.tree.hubs[outermost].base == Some(as_base);
                Position::Inside(outermost, if is_base { as_base } else { facing })
            }
            side => Position::Entering(side),
        }
    }

    /// Flips the port of `side`, and a second port that the relation allows with it: one that
    /// leads into `blossom` if possible, or else one on which the two walks still differ.
    fn pass_constraint(
        &mut self,
        blossom: &Blossom,
        walks: &Walks,
        side: Side,
    ) -> Result<Position, SolveError> {
        let (constraint, entered) = (side.constraint(), side.half_edge());
        entered.inspect(|&half| self.toggle(half));
        let status = self.status[constraint];
        if let Status::Count(hub) = status
            && self.tree.hubs[hub].outer.is_some()
        {
            let outermost = self.outermost(hub);
            let base = self.tree.hubs[outermost].base;
            let side = match entered {
                Some(half) if base == Some(Side::CountBase(half)) => Side::CountBase(half),
                Some(half) => Side::CountMember(half, hub),
                None => side,
            };
            return Ok(Position::Inside(outermost, side));
        }
        let merges = self.tree.merges[blossom.merges.clone()].iter();
        let into_blossom =
            (merges.map(|merge| merge.merged)).filter(|half| half.constraint == constraint);
        let candidates = walks
            .candidates
            .get(&constraint)
            .map_or(&[][..], Vec::as_slice);
        let differing = (candidates.iter())
            .filter(|&port| self.flipped.contains(*port) != walks.old_flips.contains(port))
            .map(|&port| HalfEdge::new(constraint, port));
        let partners: Vec<HalfEdge> = into_blossom.chain(differing).collect();
        for partner in partners.into_iter().filter(|&half| Some(half) != entered) {
            self.toggle(partner);
            let is_allowed = match status {
                Status::Count(hub) => {
                    self.keeps_count(hub, candidates, walks.exit == Some(constraint))
                }
                _ => self.is_move(
                    constraint,
                    self.tree.tables[self.table_id(constraint)].moves,
                ),
            };
            if is_allowed {
                return Ok(Position::Leaving(partner));
            }
            self.toggle(partner);
        }
        Err(NO_EXCHANGE)
    }

    /// Whether the flipped ports among `ports` change the count of the constraint `hub` as its
    /// visit could: by 0, or by twice the entry's change if it took both classes. Those counts are
    /// an even Δ-matroid inside the relation. An exit counts as one more port.
    fn keeps_count(&self, hub: HubId, ports: &[Port], has_exit: bool) -> bool {
        let hub = &self.tree.hubs[hub];
        let HubKind::Count { entry, takes_both } = hub.kind else {
            return false;
        };
        let step = change(self.labeling.value(entry.port));
        let flipped = ports.iter().filter(|&&port| self.flipped.contains(port));
        let total: i64 = flipped.map(|&port| change(self.labeling.value(port))).sum();
        if has_exit {
            // An exit on entering leaves the entry's change, and one after a cycle a child's.
            let was_on_cycle = hub.shortcut.is_some();
            return total == if was_on_cycle { -step } else { step };
        }
        total == 0 || (takes_both && total == 2 * step)
    }

    /// Goes through `hub`, where the two walks differ in `side` and in one other variable.
    fn pass_hub(
        &mut self,
        walks: &mut Walks,
        hub: HubId,
        side: Side,
    ) -> Result<Position, SolveError> {
        let base = self.tree.hubs[hub].base;
        let current = walks
            .new_members
            .get(&hub)
            .copied()
            .or(base)
            .ok_or(NO_EXCHANGE)?;
        let wanted = walks.old_members[hub].or(base).ok_or(NO_EXCHANGE)?;
        walks.new_members.insert(hub, wanted);
        let way_out = if side == current { wanted } else { current };
        Ok(match way_out.own_port() {
            Some(half) => {
                self.toggle(half);
                Position::Leaving(half)
            }
            None => Position::Entering(way_out),
        })
    }
}
