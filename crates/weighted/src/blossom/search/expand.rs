//! Expands a blossom whose z has fallen to 0.

use super::Search;
use super::node::{Child, Label};
use crate::blossom::ids::{BlossomId, PortId, VertexId};
use crate::blossom::number::Number;

/// One edge of a way round a cycle.
struct Hop {
    /// The index of the child that it arrives at.
    child: usize,
    /// That child's ports on this edge and on the next.
    arrival: PortId,
    onward: PortId,
}

impl<N: Number> Search<N> {
    /// Replaces the inner blossom `node` by its children. Those on the way from its parent to its
    /// base take its place in the tree, and the others become free.
    pub(super) fn expand(&mut self, node: VertexId) {
        self.statistics.expansions += 1;
        let tree = self.tree_of(node);
        let entry = self.nodes[node].parent.take().expect("a root is outer");
        self.leave_tree(node);
        let (blossom, base) = self.open(node);
        let base = base.expect("only a root has no base");
        let mut cycle = std::mem::take(&mut self.blossoms[blossom].cycle);
        let (first, last) = (self.child_at(&cycle, entry), self.child_at(&cycle, base));
        let entered = cycle[first];

        // Entry and base are alike at one vertex, so the way between them is the whole cycle. That
        // is a blossom again, based at the entry.
        if first == last && entered.blossom.is_none() && self.are_alike(entry, base) {
            cycle.rotate_left(first);
            self.blossoms[blossom].cycle = cycle;
            self.shrink(blossom, Some(entry), tree);
            return self.push_to_heaps(entered.node, base);
        }

        self.grow(entered.node, entry, tree);
        if first != last {
            let counted = !self.ports[entry].is_counted();
            let forwards = self.leaves_forwards(entered, counted);
            let mut child = first;
            while child != last {
                let hop = self.hop(&cycle, child, forwards);
                self.grow(cycle[hop.child].node, hop.arrival, tree);
                child = hop.child;
            }
        }
        // If the heavy child is an inner blossom too, its suspended ports go on falling.
        if self.nodes[node].blossom.is_none() || self.nodes[node].label != Label::Inner {
            let suspended = self.nodes[node].suspended.take();
            self.resume(suspended);
        }
        self.resume_light_children(&cycle, node);
        self.push_to_heaps(self.owner(base), base);
        self.blossoms[blossom].cycle = cycle;
        self.blossoms.release(blossom);
    }

    /// Makes the children of the free blossom `node` nodes again, with their cycle flipped to suit
    /// the present base. Returns the blossom's record, which the caller releases, and the base.
    pub(super) fn open(&mut self, node: VertexId) -> (BlossomId, Option<PortId>) {
        let blossom = self.nodes[node].blossom.expect("the node is a blossom");
        let record = &mut self.blossoms[blossom];
        let base = record.base;
        let (z_below, cycle) = (record.z_below, std::mem::take(&mut record.cycle));
        self.nodes[node].z = z_below;
        for child in &cycle {
            self.nodes[child.node].blossom = child.blossom;
            if child.node != node {
                let offset = self.nodes[child.node].z;
                self.for_members(child.node, |search, vertex| {
                    search.nodes[vertex].top = child.node;
                    search.nodes[vertex].z -= offset;
                });
                self.nodes[child.node].z = z_below + offset;
            }
        }
        if let Some(base) = base {
            self.flip_cycle(&cycle, self.child_at(&cycle, base), base);
        }
        self.blossoms[blossom].cycle = cycle;
        (blossom, base)
    }

    /// Flips the cycles inside `node` to suit its present base, and leaves its blossoms closed.
    pub(super) fn catch_up(&mut self, node: VertexId) {
        let mut pending = vec![(node, self.nodes[node].blossom)];
        while let Some((heavy, blossom)) = pending.pop() {
            let Some(blossom) = blossom.filter(|&blossom| self.blossoms[blossom].is_behind) else {
                continue;
            };
            let record = &mut self.blossoms[blossom];
            let base = record.base.expect("only a root has no base");
            let (mut cycle, vertex) = (std::mem::take(&mut record.cycle), self.owner(base));
            // The heavy child holds the base unless a light one does.
            let mut holder = cycle.iter().position(|child| child.node == heavy);
            for (index, child) in cycle
                .iter()
                .enumerate()
                .filter(|(_, child)| child.node != heavy)
            {
                self.for_members(child.node, |_, member| {
                    if member == vertex {
                        holder = Some(index);
                    }
                });
            }
            let holder = holder.expect("a blossom has a heavy child");
            self.flip_cycle(&cycle, holder, base);
            cycle.rotate_left(holder);
            pending.extend(cycle.iter().map(|child| (child.node, child.blossom)));
            (
                self.blossoms[blossom].cycle,
                self.blossoms[blossom].is_behind,
            ) = (cycle, false);
        }
    }

    /// Flips the cycle from the `child` that holds `base` to the first child, as the augmentations
    /// that passed through the blossom would have done.
    fn flip_cycle(&mut self, cycle: &[Child], mut child: usize, base: PortId) {
        let start = cycle[child];
        // At a vertex, both ports on the cycle must end up unlike the base.
        let forwards = self.leaves_forwards(start, self.ports[base].is_counted());
        let mut must_flip = child != 0 || (start.blossom.is_none() && forwards);
        if let Some(blossom) = start.blossom {
            self.blossoms[blossom].move_base(Some(base));
        }
        while must_flip {
            let hop = self.hop(cycle, child, forwards);
            self.flip(hop.arrival);
            (child, must_flip) = (hop.child, hop.child != 0);
            if let Some(blossom) = cycle[child].blossom {
                let record = &mut self.blossoms[blossom];
                let was_arrival = must_flip && record.base == Some(hop.arrival);
                record.move_base(Some(if was_arrival { hop.onward } else { hop.arrival }));
            }
        }
    }

    /// Whether a walk goes on to the next child rather than the previous one. It leaves a blossom by
    /// its base, and a vertex by a port that is `counted` as given.
    fn leaves_forwards(&self, child: Child, counted: bool) -> bool {
        match child.blossom {
            Some(blossom) => self.blossoms[blossom].base == Some(child.forward),
            None => self.ports[child.forward].is_counted() == counted,
        }
    }

    fn hop(&self, cycle: &[Child], from: usize, forwards: bool) -> Hop {
        let previous = |child: usize| child.checked_sub(1).unwrap_or(cycle.len() - 1);
        let child = if forwards {
            (from + 1) % cycle.len()
        } else {
            previous(from)
        };
        let backward = self.ports[cycle[previous(child)].forward].twin;
        let (arrival, onward) = match forwards {
            true => (backward, cycle[child].forward),
            false => (cycle[child].forward, backward),
        };
        Hop {
            child,
            arrival,
            onward,
        }
    }

    fn child_at(&self, cycle: &[Child], port: PortId) -> usize {
        let node = self.nodes[self.owner(port)].top;
        let index = cycle.iter().position(|child| child.node == node);
        index.expect("the port belongs to the blossom")
    }

    fn are_alike(&self, first: PortId, second: PortId) -> bool {
        self.ports[first].is_counted() == self.ports[second].is_counted()
    }

    /// Every edge that an expansion brings to light has an end in a light child.
    pub(super) fn resume_light_children(&mut self, cycle: &[Child], heavy: VertexId) {
        for child in cycle.iter().filter(|child| child.node != heavy) {
            self.for_members(child.node, |search, vertex| {
                for port in search.nodes[vertex].ports() {
                    if search.ports[port].is_suspended() && search.across(port) != child.node {
                        search.share(vertex, port);
                    }
                }
            });
        }
    }
}
