//! Lifting and flipping a walk of the forest.
//!
//! A child of a node's first class is reached through the node's entry. An unlocked child is
//! reached over the bridge that unlocked it: up from the bridge's near port to the node, and from
//! its far port on towards the root. Both parts were in the tree before that bridge, so this ends.

use super::node::Flags;
use super::{End, Forest, NONE, Tip};

impl Forest<'_, '_> {
    /// Flips the walk between the roots of two trees that have met.
    #[inline(never)]
    pub(super) fn join(&mut self, first: Tip, second: Tip) {
        self.trace_from(first);
        self.trace_from(second);
        self.flip_walk(2);
        self.fell(first.tree);
        self.fell(second.tree);
    }

    /// Flips the walk that ends at `entry`, which its free node can flip alone.
    #[inline(never)]
    pub(super) fn exit_on_entering(&mut self, tip: Tip, entry: End) {
        self.walk.push(entry);
        self.trace_from(tip);
        self.finish_exit(tip.tree);
    }

    /// Flips the walk that comes back into `node` from its bridge and ends there.
    pub(super) fn exit_after_cycle(&mut self, tree: u32, node: u32) {
        if let Some(far) = self.cross_bridge(node) {
            self.detours.push((far, NONE));
        }
        self.trace_detours();
        self.finish_exit(tree);
    }

    fn finish_exit(&mut self, tree: u32) {
        self.journal.statistics.exits += 1;
        self.flip_walk(1);
        self.fell(tree);
    }

    fn trace_from(&mut self, tip: Tip) {
        if tip.end.node != NONE {
            self.detours.push((tip.end, NONE));
            self.trace_detours();
        }
    }

    /// Adds to the walk each detour: the way up from a child port to a given node, or to the root.
    fn trace_detours(&mut self) {
        while let Some((mut child, stop)) = self.detours.pop() {
            self.walk.push(child);
            while child.node != stop
                && let Some(next) = self.step_up(child)
            {
                child = next;
                self.walk.push(child);
            }
        }
    }

    /// The next child port on the way from `child` to the root.
    #[inline]
    fn step_up(&mut self, child: End) -> Option<End> {
        let record = &self.nodes[child.node as usize];
        if record.flags.has(Flags::UNLOCKED)
            && record.flags.has(Flags::ENTRY_VALUE) == self.marking.value(child.port)
        {
            return self.cross_bridge(child.node);
        }
        let entry = record.entry;
        self.walk.push(End {
            node: child.node,
            port: entry,
        });
        self.beyond(entry)
    }

    /// Leaves the near side of the bridge of `node` as a detour, and returns its far port.
    fn cross_bridge(&mut self, node: u32) -> Option<End> {
        let near = self.nodes[node as usize].bridge;
        self.journal.lift(near);
        self.detours.push((self.network.end(near), node));
        self.beyond(near)
    }

    /// The mate of `port`, unless its link is the root.
    #[inline]
    fn beyond(&self, port: u32) -> Option<End> {
        (!self.marking.is_broken(port)).then(|| self.network.mate(port))
    }

    fn flip_walk(&mut self, repaired: usize) {
        self.marking.flip_all(self.network, &self.walk);
        for end in &self.walk {
            let flags = Flags::of_free_node(self.network, self.marking, end.node);
            self.nodes[end.node as usize].flags = flags;
        }
        self.journal.flip(&self.walk, repaired);
        self.walk.clear();
    }
}
