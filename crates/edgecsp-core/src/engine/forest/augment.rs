//! Tracing and flipping an augmenting walk of the forest.
//!
//! A walk is traced from its end back to the root. A child that the visit took at once was reached
//! through the constraint's entry. An unlocked child was reached over the constraint's bridge: from
//! the root to the bridge's far port, and then from its near port up to the constraint. Both pieces
//! were in the tree before that bridge was found, so the tracing ends.

use super::record::{Ancestor, Flags};
use super::{Forest, Tip, TreeId};
use crate::engine::graph::HalfEdge;
use crate::{ConstraintId, Port};

impl Forest<'_, '_> {
    /// Flips the walk between the roots of two trees that have met.
    #[inline(never)]
    pub(super) fn join(&mut self, tree: TreeId, child: HalfEdge, other: Tip) {
        self.trace_to_root(Some(child));
        self.trace_to_root(other.child);
        self.flip_walk(2);
        self.remove_tree(tree);
        self.remove_tree(other.tree);
    }

    /// Flips the walk that ends at `entry`, which its free constraint can flip alone.
    #[inline(never)]
    pub(super) fn exit_on_entering(&mut self, tip: Tip, entry: HalfEdge) {
        self.walk.push(entry);
        self.trace_to_root(tip.child);
        self.finish_exit(tip.tree);
    }

    /// Flips the walk that comes back into `constraint` over its bridge and ends there.
    pub(super) fn exit_after_cycle(&mut self, tree: TreeId, constraint: ConstraintId) {
        let far = self.cross_bridge(constraint);
        self.trace_to_root(far);
        self.finish_exit(tree);
    }

    fn finish_exit(&mut self, tree: TreeId) {
        self.journal.statistics.exits += 1;
        self.flip_walk(1);
        self.remove_tree(tree);
    }

    /// Adds to the walk the way from `child`, if there is one, to the root, and every detour.
    pub(super) fn trace_to_root(&mut self, child: Option<HalfEdge>) {
        self.detours
            .extend(child.map(|child| (child, Ancestor::ROOT)));
        while let Some((mut child, end)) = self.detours.pop() {
            self.walk.push(child);
            while end != child.constraint.into()
                && let Some(next) = self.step_up(child)
            {
                child = next;
                self.walk.push(child);
            }
        }
    }

    /// The next child port on the way from `child` to the root.
    #[inline]
    fn step_up(&mut self, child: HalfEdge) -> Option<HalfEdge> {
        let record = &self.records[child.constraint];
        if record.flags.has(Flags::UNLOCKED)
            && record.flags.has(Flags::ENTRY_VALUE) == self.labeling.value(child.port)
        {
            return self.cross_bridge(child.constraint);
        }
        let entry = record.entry;
        self.walk.push(HalfEdge::new(child.constraint, entry));
        self.beyond(entry)
    }

    /// Leaves the near side of the bridge of `constraint` as a detour, and returns its far port.
    fn cross_bridge(&mut self, constraint: ConstraintId) -> Option<HalfEdge> {
        let near = self.records[constraint].bridge;
        self.journal.lift(near);
        self.detours
            .push((self.graph.half_edge(near), constraint.into()));
        self.beyond(near)
    }

    /// The mate of `port`, unless its variable is the root.
    #[inline]
    pub(super) fn beyond(&self, port: Port) -> Option<HalfEdge> {
        (!self.labeling.is_inconsistent(port)).then(|| self.graph.mate(port))
    }

    fn flip_walk(&mut self, repaired: usize) {
        self.labeling.flip_all(self.graph, &self.walk);
        self.journal.flip(&self.walk, repaired);
        self.forget_walk();
    }

    /// Updates the constraints on the walk, which has been flipped.
    pub(super) fn forget_walk(&mut self) {
        for HalfEdge { constraint, .. } in self.walk.drain(..) {
            self.records[constraint].flags =
                Flags::outside_trees(self.graph, self.labeling, constraint);
        }
    }
}
