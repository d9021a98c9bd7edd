//! The forest's invariants, which the crate's own tests check after every step.

use super::record::{Ancestor, Flags};
use super::{Forest, TreeId};
use crate::ConstraintId;
use crate::engine::counts::change;
use crate::engine::graph::HalfEdge;
use crate::engine::relation::Relation;

impl Forest<'_, '_> {
    pub(super) fn assert_invariants(&mut self) {
        self.labeling.assert_invariants(self.graph);
        for tree in self.roots.ids() {
            let is_inconsistent = self.labeling.is_inconsistent(self.roots[tree]);
            assert_eq!(
                self.is_live[tree], is_inconsistent,
                "a tree lives until its root is repaired"
            );
        }
        for constraint in self.graph.constraints() {
            let fresh = Flags::outside_trees(self.graph, self.labeling, constraint);
            assert_eq!(
                self.records[constraint].flags.of_tuple(),
                fresh,
                "stale flags"
            );
            match self.tree_of(constraint) {
                Some(tree) => {
                    self.assert_hangs_from_its_parent(tree, constraint);
                    self.assert_children_may_flip(constraint);
                }
                None => assert!(
                    self.records[constraint].waiting.is_empty(),
                    "a tree waits in vain"
                ),
            }
        }
    }

    fn assert_hangs_from_its_parent(&mut self, tree: TreeId, constraint: ConstraintId) {
        let record = self.records[constraint];
        let tip = self
            .tip_facing(record.entry)
            .expect("an entry faces a child or a root");
        assert_eq!((tip.tree, tip.depth + 1), (tree, record.depth));
        if record.flags.has(Flags::MERGED) {
            assert!(record.flags.has(Flags::ON_CYCLE));
            let base = self.base_of(constraint.into());
            assert_eq!(base, self.base_of(tip.ancestor()), "a blossom is a subtree");
        } else {
            assert_eq!(record.above, tip.ancestor());
        }
    }

    /// A count constraint has the children that may flip with its entry, or on a cycle all ports.
    fn assert_children_may_flip(&mut self, constraint: ConstraintId) {
        let Relation::Count(counts) = self.graph.relation(constraint) else {
            return;
        };
        let record = self.records[constraint];
        let count = i64::from(self.labeling.count(constraint));
        let entered = count + change(self.labeling.value(record.entry));
        assert!(!counts.allows(entered), "an exit was missed");
        for half in self.graph.half_edges(constraint) {
            let value = self.labeling.value(half.port);
            let may_flip = counts.allows(entered + change(value));
            let expected =
                half.port != record.entry && (may_flip || record.flags.has(Flags::ON_CYCLE));
            assert_eq!(self.is_child(half, value), expected);
        }
    }

    /// With no scan left, every child leads into a tree, and every bridge lies inside a blossom.
    pub(super) fn assert_fully_grown(&mut self) {
        for constraint in self.graph.constraints() {
            let Some(tree) = self.tree_of(constraint) else {
                continue;
            };
            for half in self.graph.half_edges(constraint) {
                if self.is_child(half, self.labeling.value(half.port)) {
                    self.assert_followed(tree, half);
                }
            }
        }
    }

    fn assert_followed(&mut self, tree: TreeId, child: HalfEdge) {
        let mate = self.graph.mate(child.port);
        match self.tip_facing(child.port) {
            None => assert!(
                self.tree_of(mate.constraint).is_some(),
                "a child was not followed"
            ),
            Some(other) => {
                assert_eq!(other.tree, tree, "two trees have met");
                let ends: [Ancestor; 2] = [child.constraint.into(), other.ancestor()];
                assert_eq!(
                    self.base_of(ends[0]),
                    self.base_of(ends[1]),
                    "a cycle was not contracted"
                );
            }
        }
    }
}
