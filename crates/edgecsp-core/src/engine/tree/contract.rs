//! Contracting a cycle in place.
//!
//! The paper flips the stem and then contracts. Flipping the stem back afterwards leaves the
//! labeling as it was, so here only relations change: at each table on the cycle, its ports on the
//! cycle merge into one, which leads to the blossom's hub. `docs/engine.md` has an example.

use std::ops::Range;

use super::shape::{Hub, HubId, HubKind, Moves, Node, PortState, PortStateId, Side};
use super::shape::{Visit, VisitId};
use super::{Search, Target};
use crate::Port;
use crate::engine::graph::HalfEdge;
use crate::engine::words;

/// What lifting needs in order to undo a contraction.
#[derive(Clone)]
pub(super) struct Blossom {
    pub hub: HubId,
    pub bridge: Port,
    /// In `Tree::cycles`. The first step is the base, where the two paths from the bridge meet.
    pub cycle: Range<usize>,
    /// The bridge lies between the step at this offset in the cycle and the next.
    pub before_bridge: usize,
    /// In `Tree::merges`.
    pub merges: Range<usize>,
    /// The length of the trail right after the contraction.
    pub trail_length: usize,
}

/// A node on a cycle, with the sides by which the cycle comes in and goes out.
#[derive(Clone, Copy)]
pub(super) struct CycleStep {
    pub node: Node,
    pub sides: [Side; 2],
}

/// A table on a cycle.
#[derive(Clone, Copy)]
pub(super) struct Merge {
    /// The port that stands for all of the table's ports on the cycle.
    pub merged: HalfEdge,
    pub moves_before: Moves,
}

/// A value that has been overwritten.
pub(super) enum Undo {
    Port(PortStateId, PortState),
    Visit(VisitId, Visit),
}

impl Search<'_, '_, '_> {
    /// Contracts the cycle closed by `bridge`, a child port whose variable is reached from both
    /// sides.
    pub(super) fn contract(&mut self, bridge: HalfEdge) -> Option<Target> {
        let sides = [self.child_side(bridge), self.across(bridge)];
        let nodes = sides.map(|side| self.node_of(side));
        // A variable between two members of one blossom reaches nothing new.
        if let Node::Hub(hub) = nodes[0]
            && nodes[0] == nodes[1]
            && self.tree.hubs[hub].kind == HubKind::Blossom
        {
            return None;
        }
        let first_step = self.tree.cycles.len();
        let before_bridge = self.climb(nodes, sides);
        let cycle = first_step..self.tree.cycles.len();
        self.report(bridge, cycle.clone());

        let hub = self.tree.hubs.next_id();
        let first_merge = self.tree.merges.len();
        let visits = self.merge_tables(cycle.clone(), hub);
        let merges = first_merge..self.tree.merges.len();
        let new_hub = self.blossom_hub(self.tree.cycles[first_step], merges.clone());
        self.tree.hubs.push(new_hub);
        self.tree.blossoms.push(Blossom {
            hub,
            bridge: bridge.port,
            cycle: cycle.clone(),
            before_bridge,
            merges,
            trail_length: self.tree.trail.len(),
        });

        let mut count_exit = None;
        for step in cycle {
            if let Node::Hub(inner) = self.tree.cycles[step].node {
                count_exit = count_exit.or(self.absorb(inner, hub));
            }
        }
        let table_exit = visits.into_iter().find_map(|visit| self.expand(visit));
        table_exit.or(count_exit)
    }

    /// The hub of a blossom takes the place of its `base`, or hangs from it if that is a visit.
    fn blossom_hub(&self, base: CycleStep, merges: Range<usize>) -> Hub {
        let time = self.time(base.node);
        match base.node {
            Node::Hub(inner) => Hub::new(HubKind::Blossom, self.tree.hubs[inner].base, time),
            Node::Visit(_) => {
                let mut merged = self.tree.merges[merges].iter().map(|merge| merge.merged);
                let at_base = merged.find(|half| half.constraint == base.sides[0].constraint());
                Hub::new(HubKind::Blossom, at_base.map(Side::MergedBase), time + 1)
            }
        }
    }

    /// Appends the cycle through the bridge between `sides`, and returns the offset of the step
    /// before the bridge. Parents are earlier than their children, so climbing from the later of
    /// the two `nodes` never passes the base.
    fn climb(&mut self, mut nodes: [Node; 2], mut sides: [Side; 2]) -> usize {
        let first_step = self.tree.cycles.len();
        let mut second_half = Vec::new();
        while nodes[0] != nodes[1] {
            let later = usize::from(self.time(nodes[1]) > self.time(nodes[0]));
            let node = nodes[later];
            let Some((lower, upper)) = self.above(node) else {
                break;
            };
            if later == 0 {
                let sides = [lower, sides[0]];
                self.tree.cycles.push(CycleStep { node, sides });
            } else {
                let sides = [sides[1], lower];
                second_half.push(CycleStep { node, sides });
            }
            (nodes[later], sides[later]) = (self.node_of(upper), upper);
        }
        let before_bridge = self.tree.cycles.len() - first_step;
        self.tree.cycles.push(CycleStep {
            node: nodes[0],
            sides: [sides[1], sides[0]],
        });
        self.tree.cycles[first_step..].reverse();
        self.tree.cycles.append(&mut second_half);
        before_bridge
    }

    fn report(&mut self, bridge: HalfEdge, cycle: Range<usize>) {
        let steps = &self.tree.cycles[cycle];
        let hub_of = |step: &CycleStep| match step.node {
            Node::Hub(hub) => Some(&self.tree.hubs[hub]),
            Node::Visit(_) => None,
        };
        let statistics = &mut self.journal.statistics;
        if hub_of(&steps[0]).is_some_and(|hub| hub.base.is_none()) {
            statistics.variable_blossoms += 1;
        } else {
            statistics.constraint_blossoms += 1;
        }
        let is_nested = (steps.iter().filter_map(hub_of)).any(|hub| hub.kind == HubKind::Blossom);
        statistics.nested_blossoms += u64::from(is_nested);
        let constraints = steps.iter().map(|step| step.sides[0].constraint());
        self.journal.contract(self.root, bridge.port, constraints);
    }

    /// Puts `inner` inside `blossom`. At a count constraint this unlocks the entry's class, which a
    /// walk reaches by going round the cycle and coming back in by a child. It may also end there.
    fn absorb(&mut self, inner: HubId, blossom: HubId) -> Option<Target> {
        let hub = &mut self.tree.hubs[inner];
        (hub.outer, hub.shortcut) = (Some(blossom), Some(blossom));
        let HubKind::Count {
            entry,
            takes_both: false,
        } = hub.kind
        else {
            return None;
        };
        let value = self.labeling.value(entry.port);
        self.queue_class(entry, value);
        self.count_exit(entry.constraint, inner, !value)
    }

    /// Merges the ports on the cycle, table by table, and returns the visits to expand again.
    fn merge_tables(&mut self, cycle: Range<usize>, hub: HubId) -> Vec<VisitId> {
        let steps = &self.tree.cycles[cycle];
        let base = steps[0];
        let visits = steps
            .iter()
            .filter(|step| matches!(step.node, Node::Visit(_)));
        let sides = visits.flat_map(|step| step.sides);
        let mut halves: Vec<HalfEdge> = sides.filter_map(Side::own_port).collect();
        halves.sort_unstable();
        let groups = halves.chunk_by(|a, b| a.constraint == b.constraint);
        let repeats_a_table = groups.clone().any(|group| group.len() > 2);
        self.journal.statistics.repeated_constraints += u64::from(repeats_a_table);
        groups
            .filter_map(|group| match (base.node, base.sides[1]) {
                (Node::Visit(visit), Side::Table(child))
                    if child.constraint == group[0].constraint =>
                {
                    self.merge_moves(group, Some(child));
                    self.merge_states(group, Some(visit), None, hub);
                    Some(visit)
                }
                _ => {
                    self.merge_moves(group, None);
                    self.merge_visits(group, hub)
                }
            })
            .collect()
    }

    /// Away from the base, the merged port becomes the entry of the earliest merged visit.
    fn merge_visits(&mut self, group: &[HalfEdge], hub: HubId) -> Option<VisitId> {
        let visit = group
            .iter()
            .filter_map(|&half| self.port_state(half).visit)
            .min()?;
        self.merge_states(group, None, Some(visit), hub);
        self.tree
            .trail
            .push(Undo::Visit(visit, self.tree.visits[visit]));
        self.tree.visits[visit].entry = group[0];
        Some(visit)
    }

    /// Gives the first port of `group` this `parent` and `visit`, and the others neither.
    fn merge_states(
        &mut self,
        group: &[HalfEdge],
        mut parent: Option<VisitId>,
        mut visit: Option<VisitId>,
        hub: HubId,
    ) {
        for &half in group {
            let id = self.port_state_id(half);
            let merged = PortState {
                parent: parent.take(),
                visit: visit.take(),
                hub: Some(hub),
            };
            let before = std::mem::replace(&mut self.tree.port_states[id], merged);
            self.tree.trail.push(Undo::Port(id, before));
        }
    }

    /// Replaces the moves of a table by those of the contracted relation.
    ///
    /// Away from the base, the merged port flips when exactly one of `group` does. At the base,
    /// `child` is one of its two children on the cycle. There the merged port flips when just
    /// `child` does, and stays when none does or when `child` and one other do. Moves that flip any
    /// other part of `group` are dropped.
    fn merge_moves(&mut self, group: &[HalfEdge], child: Option<HalfEdge>) {
        let merged = group[0];
        let (table, ports) = (
            self.table_id(merged.constraint),
            self.graph.ports(merged.constraint),
        );
        let tree = &mut *self.tree;
        let before = tree.tables[table].moves;
        let (in_group, of_child) = (&mut tree.scratch_mask, &mut tree.scratch);
        for (mask, halves) in [(&mut *in_group, group), (&mut *of_child, child.as_slice())] {
            mask.clear();
            mask.resize(before.width, 0);
            (halves.iter()).for_each(|half| words::toggle(mask, ports.position(half.port)));
        }
        let start = tree.move_words.len();
        for range in before.iter() {
            // The paper's labeling has `child` flipped by the stem, so count the changes from there.
            let changes =
                words::distance_within(&tree.move_words[range.clone()], of_child, in_group);
            if changes <= 1 {
                let copy = tree.move_words.len();
                tree.move_words.extend_from_within(range);
                let flips = &mut tree.move_words[copy..];
                (flips.iter_mut().zip(&*in_group)).for_each(|(word, mask)| *word &= !mask);
                if (changes == 1) != child.is_some() {
                    words::toggle(flips, ports.position(merged.port));
                }
            }
        }
        let end = tree.move_words.len();
        tree.tables[table].moves = Moves {
            start,
            end,
            ..before
        };
        tree.merges.push(Merge {
            merged,
            moves_before: before,
        });
    }
}
