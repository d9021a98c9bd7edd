//! The invariants of a search, which the crate's own tests check after every step.

use super::Search;
use super::shape::{Node, Status, VisitId};
use crate::collections::Id;
use crate::engine::counts::change;
use crate::engine::graph::HalfEdge;
use crate::engine::relation::Relation;
use crate::engine::words;

impl Search<'_, '_, '_> {
    /// The tree is an f-DAG of the contracted instance.
    pub(super) fn assert_is_f_dag(&mut self) {
        assert!(self.tree.bridges.is_empty(), "a bridge is pending");
        // A visit that has been merged into an earlier one is no longer the visit of its entry.
        let is_live =
            |&visit: &VisitId| self.port_state(self.tree.visits[visit].entry).visit == Some(visit);
        let visits: Vec<VisitId> = self.tree.visits.ids().filter(is_live).collect();
        self.assert_no_shortcuts(&visits);
        let outermost = (self.tree.hubs.ids()).filter(|&hub| self.tree.hubs[hub].outer.is_none());
        let nodes: Vec<Node> = outermost
            .map(Node::Hub)
            .chain(visits.into_iter().map(Node::Visit))
            .collect();
        for &node in &nodes {
            if let Some((_, upper)) = self.above(node) {
                let parent = self.node_of(upper);
                assert!(nodes.contains(&parent), "a node hangs from nothing");
                assert!(
                    self.time(parent) < self.time(node),
                    "a node is earlier than its parent"
                );
            }
        }
        for hub in self.tree.hubs.ids() {
            assert_eq!(self.find_outermost(hub), self.outermost(hub));
        }
    }

    /// The parent of each port is the earliest of the live `visits` that reaches it.
    fn assert_no_shortcuts(&self, visits: &[VisitId]) {
        let mut parents = vec![None; self.tree.port_states.len()];
        for &visit in visits {
            let entry = self.tree.visits[visit].entry;
            let ports = self.graph.ports(entry.constraint);
            for range in self.tree.tables[self.table_id(entry.constraint)]
                .moves
                .iter()
            {
                let flips: Vec<_> = words::ones(&self.tree.move_words[range])
                    .map(|i| ports.at(i))
                    .collect();
                assert_ne!(flips, [entry.port], "an exit was missed");
                if let [a, b] = flips[..]
                    && flips.contains(&entry.port)
                {
                    let child =
                        HalfEdge::new(entry.constraint, if a == entry.port { b } else { a });
                    parents[self.port_state_id(child).index()].get_or_insert(visit);
                }
            }
        }
        let recorded = self
            .tree
            .port_states
            .items()
            .iter()
            .map(|state| state.parent);
        assert_eq!(
            recorded.collect::<Vec<_>>(),
            parents,
            "a port has the wrong parent"
        );
    }

    /// Every table, and every count constraint outside the blossoms, allows its flipped ports.
    pub(super) fn assert_flips_are_moves(&mut self) {
        for constraint in self.tree.constraints.clone() {
            match (self.status[constraint], self.graph.relation(constraint)) {
                (Status::Table(table), _) => {
                    assert!(self.is_move(constraint, self.tree.tables[table].moves));
                }
                (Status::Count(hub), Relation::Count(counts))
                    if self.tree.hubs[hub].outer.is_none() =>
                {
                    let flipped =
                        (self.graph.ports(constraint).iter()).filter(|&p| self.flipped.contains(p));
                    let total: i64 = flipped.map(|port| change(self.labeling.value(port))).sum();
                    let count = i64::from(self.labeling.count(constraint)) + total;
                    assert!(counts.allows(count) || (total % 2 == 0 && counts.spans(count)));
                }
                _ => {}
            }
        }
    }
}
