//! Contraction in the forest: a blossom is a union-find set of nodes, named by its top.

use prefetch_index::prefetch_index;

use super::node::Flags;
use super::{Forest, NONE, Tip};

impl Forest<'_, '_> {
    /// The top of the blossom that holds `node`, or `NONE` if that blossom holds the root.
    #[inline]
    fn top(&mut self, node: u32) -> u32 {
        let merged = |forest: &Self, node: u32| {
            let record = forest.nodes.get(node as usize)?;
            record.flags.has(Flags::MERGED).then_some(record.up)
        };
        let mut top = node;
        while let Some(up) = merged(self, top) {
            top = up;
        }
        let mut node = node;
        while node != top {
            node = std::mem::replace(&mut self.nodes[node as usize].up, top);
        }
        top
    }

    fn depth(&self, node: u32) -> u32 {
        self.nodes.get(node as usize).map_or(0, |node| node.depth)
    }

    /// Contracts the cycle closed by the link between two tips of one tree.
    #[inline]
    pub(super) fn contract(&mut self, first: Tip, second: Tip) {
        let tops = [self.top(first.end.node), self.top(second.end.node)];
        // Inside a blossom a link reaches nothing new, but a loop can be a node's first cycle.
        if tops[0] != tops[1] || first.end.node == second.end.node {
            self.contract_between(first.tree, tops, [first.end.port, second.end.port]);
        }
    }

    /// Climbs from `tops`, the deeper side first, until the two sides meet.
    fn contract_between(&mut self, tree: u32, mut tops: [u32; 2], ports: [u32; 2]) {
        self.cycle.clear();
        let mut nested = false;
        let mut exit = None;
        loop {
            let side = usize::from(self.depth(tops[1]) > self.depth(tops[0]));
            let node = tops[side];
            if node == NONE {
                self.journal.statistics.variable_blossoms += 1;
                break;
            }
            self.cycle.push(node);
            if self.nodes[node as usize].flags.has(Flags::LOOPED) {
                nested = true;
            } else if self.put_on_cycle(node, ports[side]) {
                exit = exit.or(Some(node));
            }
            if tops[0] == tops[1] {
                self.journal.statistics.constraint_blossoms += 1;
                break;
            }
            let record = &mut self.nodes[node as usize];
            record.flags.set(Flags::MERGED);
            let parent = record.up;
            tops[side] = self.top(parent);
            if let Some(next) = self.nodes.get(tops[side] as usize) {
                prefetch_index(&self.nodes, next.up as usize);
            }
        }
        self.journal.statistics.nested_blossoms += u64::from(nested);
        self.journal
            .contract(self.root(tree), ports[0], self.cycle.iter().copied());
        // Later climbs then need not follow the cycle again, one cache miss after another.
        for &node in self.cycle.iter().filter(|&&node| node != tops[0]) {
            self.nodes[node as usize].up = tops[0];
        }
        if let Some(node) = exit {
            self.exit_after_cycle(tree, node);
        }
    }

    /// Unlocks the class of the entry, which a walk reaches by coming back from `bridge` into a
    /// child. Returns whether that walk may end here instead.
    #[inline]
    fn put_on_cycle(&mut self, node: u32, bridge: u32) -> bool {
        let record = &mut self.nodes[node as usize];
        record.bridge = bridge;
        record.flags.set(Flags::LOOPED);
        let value = record.flags.has(Flags::ENTRY_VALUE);
        if record.flags.has_children(value) {
            return false;
        }
        record.flags.set(Flags::UNLOCKED);
        record.flags.add_children(value);
        let flags = record.flags;
        if flags.has_several(value) {
            self.queue_children(node, value, true);
        }
        flags.exits_by(!value)
    }
}
