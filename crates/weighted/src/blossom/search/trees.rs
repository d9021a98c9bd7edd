//! Plants, grows and dissolves the alternating trees, and augments along them.

use edgecsp_core::collections::Id;

use super::Search;
use super::node::Label;
use crate::blossom::ids::{PortId, TreeId, VertexId};
use crate::blossom::number::Number;

impl<N: Number> Search<N> {
    /// Makes a free node a root if it is deficient: now, or one tick later if its parity asks for that.
    pub(super) fn plant_when_in_step(&mut self, node: VertexId) {
        let record = &self.nodes[node];
        if record.deficiency == 0 {
            return;
        }
        if (record.y + record.z + self.now()).is_odd() {
            self.schedule(node, self.now() + N::ONE);
        } else {
            self.plant(node);
        }
    }

    fn plant(&mut self, root: VertexId) {
        let label = match self.nodes[root].deficiency > 0 {
            true => Label::Outer,
            false => Label::Inner,
        };
        let tree = self.trees.take();
        self.join(root, tree, label);
    }

    #[inline]
    pub(super) fn join(&mut self, node: VertexId, tree: TreeId, label: Label) {
        let now = self.now();
        self.nodes[node].relabel(label, now);
        self.nodes[node].tree = Some(tree);
        self.trees[tree].push(node);
        if self.is_wide(node) {
            // Many trees may be about to reach it. They must find what it has become, or each
            // would suspend its edge only to resume it.
            self.nodes[node].due = now;
            self.queue.push_first(node);
        } else {
            self.schedule(node, now);
        }
        self.prefetch_ports(node);
    }

    /// Adds a free node to `tree`, with the label that makes its port `entry` fall.
    #[inline]
    pub(super) fn grow(&mut self, node: VertexId, entry: PortId, tree: TreeId) {
        self.statistics.grown += 1;
        let rises_when_inner = match self.nodes[node].blossom {
            Some(blossom) => self.blossoms[blossom].base == Some(entry),
            None => self.ports[entry].is_counted(),
        };
        let label = if rises_when_inner {
            Label::Outer
        } else {
            Label::Inner
        };
        self.nodes[node].parent = Some(entry);
        self.join(node, tree, label);
        self.suspend(entry);
    }

    /// Acts on the tight edge at a rising `port` of `node`. Returns whether the node is as it was.
    #[inline]
    pub(super) fn follow(&mut self, node: VertexId, port: PortId) -> bool {
        let (entry, other) = (self.ports[port].twin, self.across(port));
        let (tree, far) = (self.tree_of(node), &self.nodes[other]);
        if entry == port {
            self.augment(port);
        } else if far.tree == Some(tree) {
            self.close_cycle(port);
        } else if far.tree.is_some() {
            self.augment(port);
        } else if self.must_stop_at(other) {
            self.stop(tree);
        } else if far.deficiency == 0 {
            self.grow(other, entry, tree);
            return true;
        } else if far.blossom.is_some() || self.ports[entry].is_counted() == (far.deficiency < 0) {
            self.augment(port);
        } else if far.has_stopped && !self.pass.enters_hubs {
            // As a root it would stop again, and bring us back here for ever.
            self.stop(tree);
        } else {
            // The flip would make its deficiency worse. As a root it moves away from this edge.
            self.plant(other);
            return true;
        }
        false
    }

    fn stop(&mut self, tree: TreeId) {
        let root = self.trees[tree][0];
        self.nodes[root].has_stopped = true;
        self.dissolve(tree);
    }

    /// Filler loops are the last ports of their vertex.
    #[inline]
    pub(super) fn must_stop_at(&self, node: VertexId) -> bool {
        !self.pass.enters_hubs && self.is_hub(node) && {
            let last = PortId::at(self.nodes[node].end_port as usize - 1);
            self.ports[last].head() == node && self.ports[last].twin != last
        }
    }

    #[inline]
    pub(super) fn tree_of(&self, node: VertexId) -> TreeId {
        self.nodes[node].tree.expect("a labelled node is in a tree")
    }

    /// Flips the edge at `bridge` and the ways from its ends to their roots.
    pub(super) fn augment(&mut self, bridge: PortId) {
        self.statistics.augmentations += 1;
        let twin = self.ports[bridge].twin;
        let first = self.flip_to_root(bridge);
        let second = if twin == bridge {
            first
        } else {
            self.flip_to_root(twin)
        };
        self.flip(bridge);
        let trees = [first, second].map(|root| self.nodes[root].tree);
        trees
            .into_iter()
            .flatten()
            .for_each(|tree| self.dissolve(tree));
        self.share(self.owner(bridge), bridge);
        for root in [first, second] {
            let record = &self.nodes[root];
            if record.deficiency != 0 && record.tree.is_none() {
                self.plant(root);
            }
        }
    }

    /// Returns the root, or the node of `port` itself if that is in no tree.
    fn flip_to_root(&mut self, mut port: PortId) -> VertexId {
        loop {
            let node = self.nodes[self.owner(port)].top;
            let parent = self.nodes[node].parent;
            // The walk uses the base and one other port, which becomes the base.
            if let Some(blossom) = self.nodes[node].blossom {
                let record = &mut self.blossoms[blossom];
                record.move_base(if record.base == Some(port) {
                    parent
                } else {
                    Some(port)
                });
            }
            let Some(parent) = parent else {
                self.nodes[node].deficiency -= self.nodes[node].deficiency.signum();
                self.missing -= 1;
                return node;
            };
            self.flip(parent);
            port = self.ports[parent].twin;
        }
    }

    /// Frees the nodes of `tree`, unless it has been dissolved already. Its blossoms stay.
    fn dissolve(&mut self, tree: TreeId) {
        if self.trees[tree].is_empty() {
            return;
        }
        let mut nodes = std::mem::take(&mut self.trees[tree]);
        let mut kept = 0;
        for index in 0..nodes.len() {
            nodes
                .get(index + 12)
                .inspect(|&&node| self.nodes.prefetch(node));
            let node = nodes[index];
            if self.nodes[node].tree == Some(tree) {
                self.leave_tree(node);
                nodes[kept] = node;
                kept += 1;
            }
        }
        nodes.truncate(kept);
        for (index, &node) in nodes.iter().enumerate() {
            self.prefetch_parent_edges(&nodes[index..]);
            let record = &mut self.nodes[node];
            let (parent, suspended) = (record.parent.take(), record.suspended.take());
            if let Some(port) = parent {
                let vertex = if record.blossom.is_some() {
                    self.owner(port)
                } else {
                    node
                };
                self.share(vertex, port);
            }
            match self.is_hub(node) {
                true => self.waiting.extend(suspended),
                false => self.resume(suspended),
            }
        }
        nodes.clear();
        self.trees[tree] = nodes;
        self.trees.release(tree);
    }

    pub(super) fn dissolve_all(&mut self) {
        for tree in self.trees.ids() {
            if self.trees.is_empty() {
                return;
            }
            self.dissolve(tree);
        }
    }

    /// Stops the node's dual. The caller sees to the edges that were suspended while its ports fell.
    #[inline]
    pub(super) fn leave_tree(&mut self, node: VertexId) {
        let now = self.now();
        let record = &mut self.nodes[node];
        record.relabel(Label::Free, now);
        (record.tree, record.due) = (None, N::MAX);
    }
}
