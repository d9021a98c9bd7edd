//! The paper's lift, for the rare blossom where no arc fits.
//!
//! Flip the stem, so that the inconsistency sits at the blossom. Then follow the walk being lifted
//! from its target, one exchange at a time, until the blossom can first be entered, and drop the
//! rest. The cycle is still a blossom at that point, so one of its arcs fits.

use hashbrown::{HashMap, HashSet};

use super::contract::Blossom;
use super::shape::{Base, HubKind, Place, Side};
use super::{EXIT, End, NONE, Run, Target};
use crate::SolveError;
use crate::engine::counts::change;

const STUCK: SolveError = SolveError::Internal("a lift found no exchange");

/// The walk being followed, and what has been built in its place.
struct Route {
    goal: HashSet<u32>,
    /// The member of each hub that the goal uses.
    goal_members: Vec<Option<Side>>,
    /// The member of each outermost hub that the new walk uses.
    members: HashMap<u32, Side>,
    /// For each node, its ports that are flipped in the goal or in the stem.
    candidates: HashMap<u32, Vec<u32>>,
    /// The node where the walk ends in an exit, if it does.
    exit: Option<u32>,
}

/// Where the new walk is.
enum Position {
    /// It has come over a link to this port.
    At(End),
    /// It has flipped this port and is about to cross its link.
    Leaving(End),
    /// It has come to this hub by this side.
    Inside(u32, Side),
}

impl Run<'_, '_, '_> {
    pub(super) fn reroute(&mut self, blossom: &Blossom, target: Target) -> Result<(), SolveError> {
        self.journal.statistics.reroutes += 1;
        let start = target.side.end();
        let mut route = self.flip_stem(blossom, (start.port == EXIT).then_some(start.node));
        let mut position = Position::At(start);
        loop {
            position = match position {
                Position::At(end) => self.pass_node(blossom, &route, end)?,
                Position::Leaving(end) => self.cross(end),
                Position::Inside(hub, side) if hub == blossom.hub => {
                    route.members.insert(hub, side);
                    break;
                }
                Position::Inside(hub, side) => self.pass_hub(&mut route, hub, side)?,
            };
        }
        route
            .members
            .into_values()
            .for_each(|side| self.activate(side));
        Ok(())
    }

    /// Sets the current walk aside as the goal, and flips the stem of `blossom` instead.
    fn flip_stem(&mut self, blossom: &Blossom, exit: Option<u32>) -> Route {
        let goal = self.take_flips();
        let hubs = self.tree.hubs.iter_mut();
        let goal_members = hubs
            .map(|hub| hub.active.take().map(|(side, _)| side))
            .collect();
        let stem = self.stem(Place::Hub(blossom.hub));
        let members = stem
            .iter()
            .filter_map(|&side| Some((self.outermost(side.hub()?), side)));
        let members = members.collect();
        let stem: Vec<End> = stem.into_iter().filter_map(Side::own_port).collect();
        stem.iter().for_each(|&end| self.toggle(end));
        let mut candidates: HashMap<u32, Vec<u32>> = HashMap::new();
        for end in goal.iter().chain(&stem) {
            let ports = candidates.entry(end.node).or_default();
            if !ports.contains(&end.port) {
                ports.push(end.port);
            }
        }
        let goal = goal.iter().map(|end| end.port).collect();
        Route {
            goal,
            goal_members,
            members,
            candidates,
            exit,
        }
    }

    fn cross(&self, end: End) -> Position {
        let hub = match self.is_table(end.node) {
            true if self.slot(end).hub != NONE => self.slot(end).hub,
            _ if self.is_root(end.port) => 0,
            _ => return Position::At(self.network.mate(end.port)),
        };
        let outermost = self.outermost(hub);
        let hanging = matches!(self.hub(outermost).base, Base::Merged(base) if base == end);
        let side = if hanging {
            Side::Hanging(end)
        } else {
            Side::Facing(end, hub)
        };
        Position::Inside(outermost, side)
    }

    /// Flips `end` and a second port that the relation allows: one into `blossom` if possible,
    /// else one on which the walk still differs from the goal.
    fn pass_node(
        &mut self,
        blossom: &Blossom,
        route: &Route,
        end: End,
    ) -> Result<Position, SolveError> {
        self.toggle(end);
        let (node, local) = (end.node, self.local[end.node as usize]);
        if !self.is_table(node) && self.hub(local).outer != NONE {
            let hub = self.outermost(local);
            let is_base = matches!(self.hub(hub).base, Base::Entry(base) if base == end);
            let side = if is_base {
                Side::Entry(end)
            } else {
                Side::Member(end, local)
            };
            return Ok(Position::Inside(hub, side));
        }
        let merges = self.tree.merges[blossom.merges.clone()]
            .iter()
            .map(|merge| merge.merged);
        let into_blossom = merges
            .filter(|merged| merged.node == node)
            .map(|merged| merged.port);
        let candidates = route.candidates.get(&node).map_or(&[][..], Vec::as_slice);
        let differs = |port: &u32| self.flipped[*port as usize] != route.goal.contains(port);
        let ports: Vec<u32> = into_blossom
            .chain(candidates.iter().copied().filter(differs))
            .collect();
        for port in ports.into_iter().filter(|&port| port != end.port) {
            self.toggle(End { node, port });
            let allowed = if self.is_table(node) {
                self.is_move(node, self.site(node).moves)
            } else {
                self.keeps_count(local, candidates, route.exit == Some(node))
            };
            if allowed {
                return Ok(Position::Leaving(End { node, port }));
            }
            self.toggle(End { node, port });
        }
        Err(STUCK)
    }

    /// Whether the flipped ports among `ports` change the count of the node `hub` as its visit
    /// could: by 0, or by twice the entry's change if it took both classes. These counts are an
    /// even Δ-matroid inside the relation. An exit counts as one more port.
    fn keeps_count(&self, hub: u32, ports: &[u32], exits: bool) -> bool {
        let record = self.hub(hub);
        let (HubKind::Count { both }, Base::Entry(entry)) = (record.kind, record.base) else {
            return false;
        };
        let step = change(self.marking.value(entry.port));
        let flipped = ports.iter().filter(|&&port| self.flipped[port as usize]);
        let total: i64 = flipped.map(|&port| change(self.marking.value(port))).sum();
        if exits {
            // An exit after a cycle undoes a child's change; one on entering, the entry's.
            return total == if record.leader == NONE { step } else { -step };
        }
        total == 0 || (both && total == 2 * step)
    }

    /// Goes through `hub`, where the walk and the goal differ in `side` and in one other link.
    fn pass_hub(
        &mut self,
        route: &mut Route,
        hub: u32,
        side: Side,
    ) -> Result<Position, SolveError> {
        let base = self.hub(hub).base.side();
        let current = route.members.get(&hub).copied().or(base).ok_or(STUCK)?;
        let wanted = route.goal_members[hub as usize].or(base).ok_or(STUCK)?;
        route.members.insert(hub, wanted);
        let out = if side == current { wanted } else { current };
        Ok(match out.own_port() {
            Some(end) => {
                self.toggle(end);
                Position::Leaving(end)
            }
            None => Position::At(out.end()),
        })
    }
}
