//! What a failed search leaves behind: ports that keep their values, and the sets of a certificate.

use super::Search;
use super::shape::{HubId, PortState, Status};
use crate::ConstraintId;
use crate::collections::IdVec;
use crate::engine::graph::HalfEdge;
use crate::engine::sets::Sets;

impl Search<'_, '_, '_> {
    /// Fixes every port that the tree has reached. A count constraint is closed as a whole: a later
    /// tree could enter it only by the class of this tree's entry, and would find nothing new.
    pub(super) fn close(&mut self) {
        self.journal.close_tree(self.root);
        for &constraint in &self.tree.constraints {
            if let Status::Count(_) = self.status[constraint] {
                self.status[constraint] = Status::Closed;
                continue;
            }
            for half in self.graph.half_edges(constraint) {
                if self.port_state(half) != PortState::default() {
                    self.closed_ports.insert(half.port);
                }
            }
            self.status[constraint] = Status::Outside;
        }
    }

    /// Adds a set for the variables inside each outermost blossom, and one for each other variable
    /// of the tree, which is based where it is a child.
    pub(super) fn record_sets(&mut self, sets: &mut Sets) {
        let mut set_of_hub = IdVec::filled(None, self.tree.hubs.len());
        let root_set = sets.begin_tree(self.root);
        set_of_hub[self.find_outermost(HubId::ROOT)] = Some(root_set);
        sets.add_variable(self.graph, self.root, root_set);
        for index in 0..self.tree.constraints.len() {
            let constraint = self.tree.constraints[index];
            for half in self.graph.half_edges(constraint) {
                if sets.set_of(half.port).is_some() || !self.is_reached(half) {
                    continue;
                }
                let set = match self.blossom_around(half) {
                    None => sets.add_set(constraint),
                    Some(hub) => *set_of_hub[hub].get_or_insert_with(|| {
                        let base = self.tree.hubs[hub].base;
                        base.map_or(root_set, |base| sets.add_set(base.constraint()))
                    }),
                };
                sets.add_variable(self.graph, half.port, set);
            }
            if self.may_have_violation(constraint) {
                sets.add_candidate(constraint);
            }
        }
    }

    fn may_have_violation(&self, constraint: ConstraintId) -> bool {
        match self.status[constraint] {
            Status::Count(hub) => {
                self.tree.hubs[hub].outer.is_some()
                    && self.graph.relation(constraint).has_interference()
            }
            _ => true,
        }
    }

    /// Whether `half` is a child or has been merged.
    fn is_reached(&self, half: HalfEdge) -> bool {
        if let Status::Count(hub) = self.status[half.constraint] {
            return self.is_member(half, hub) && self.may_flip(half.port);
        }
        let state = self.port_state(half);
        state.parent.is_some() || state.hub.is_some()
    }

    /// The outermost blossom that has the variable of `half` inside it.
    fn blossom_around(&mut self, half: HalfEdge) -> Option<HubId> {
        let here = self.blossom_of(half)?;
        (self.blossom_of(self.graph.mate(half.port))? == here).then_some(here)
    }

    fn blossom_of(&mut self, half: HalfEdge) -> Option<HubId> {
        let blossom = match self.status[half.constraint] {
            Status::Count(hub) => self.tree.hubs[hub].outer,
            _ => self.merged_by(half),
        };
        Some(self.find_outermost(blossom?))
    }
}
