//! Shrinks the cycle that a tight edge closes in a tree.

use super::Search;
use super::node::{Blossom, Child, Label};
use crate::blossom::ids::{BlossomId, PortId, TreeId, VertexId};
use crate::blossom::number::Number;

impl<N: Number> Search<N> {
    /// Both ends of the edge at `bridge` rise, in one tree.
    pub(super) fn close_cycle(&mut self, bridge: PortId) {
        let apex = self.climb_to_apex(bridge);
        let record = self.nodes[apex];
        // Flipping the cycle changes the count at its apex by 2, which may be what a root needs.
        if record.deficiency.abs() >= 2 {
            return self.augment(bridge);
        }
        let (blossom, tree) = (self.blossoms.take(), self.tree_of(apex));
        let mut cycle = std::mem::take(&mut self.blossoms[blossom].cycle);
        cycle.clear();
        let child = |node, forward| {
            let blossom = self.nodes[node].blossom;
            Child {
                node,
                blossom,
                forward,
            }
        };
        let parent = |node| self.nodes[node].parent.expect("the apex is above");
        let [down, up] = &self.paths;
        let mut above = apex;
        for &node in down.iter().rev() {
            cycle.push(child(above, self.ports[parent(node)].twin));
            above = node;
        }
        cycle.push(child(above, bridge));
        cycle.extend(up.iter().map(|&node| child(node, parent(node))));
        self.blossoms[blossom].cycle = cycle;
        self.shrink(blossom, record.parent, tree);
    }

    /// Finds the lowest common ancestor of the two ends of `bridge`, and leaves in `paths` the nodes
    /// below it on either side. The sides climb in turn, so the work is linear in the cycle.
    fn climb_to_apex(&mut self, bridge: PortId) -> VertexId {
        let ends = [self.ports[bridge].twin, bridge];
        let mut tips = ends.map(|port| Some(self.across(port)));
        self.paths.iter_mut().for_each(Vec::clear);
        let mut side = 0;
        let apex = loop {
            if let Some(node) = tips[side] {
                if std::mem::replace(&mut self.nodes[node].marked, true) {
                    break node;
                }
                self.paths[side].push(node);
                tips[side] = self.nodes[node].parent.map(|port| self.across(port));
            }
            side = 1 - side;
        };
        for path in &mut self.paths {
            path.iter()
                .for_each(|&node| self.nodes[node].marked = false);
            path.truncate(path.iter().take_while(|&&node| node != apex).count());
        }
        apex
    }

    /// Makes the cycle of `blossom` an outer node of `tree`. It is the root if it has no `base`.
    pub(super) fn shrink(&mut self, blossom: BlossomId, base: Option<PortId>, tree: TreeId) {
        let cycle = std::mem::take(&mut self.blossoms[blossom].cycle);
        self.statistics.blossoms += 1;
        if cycle.iter().any(|child| child.blossom.is_some()) {
            self.statistics.nested_blossoms += 1;
        }
        let (mut heavy, mut port_count) = (cycle[0].node, 0);
        for &Child { node, forward, .. } in &cycle {
            self.leave_tree(node);
            (self.nodes[node].parent, self.nodes[node].deficiency) = (None, 0);
            port_count += self.port_count(node);
            if self.port_count(node) > self.port_count(heavy) {
                heavy = node;
            }
            if cycle.len() > 1 {
                self.suspend(forward);
            }
        }
        let mut inner = cycle.iter().filter_map(|child| child.blossom);
        let is_behind = inner.any(|inner| self.blossoms[inner].is_behind);
        let mut last = self.last_member(heavy);
        // From here on the heavy child's record speaks for the blossom.
        self.nodes[heavy].blossom = Some(blossom);
        let record = &mut self.blossoms[blossom];
        *record = Blossom {
            base,
            z_below: self.nodes[heavy].z,
            cycle: Vec::new(),
            last_member: None,
            port_count,
            is_behind,
        };
        for child in cycle.iter().filter(|child| child.node != heavy) {
            self.next_member[last] = child.node;
            last = self.last_member(child.node);
            self.absorb(heavy, child.node);
        }
        self.blossoms[blossom].last_member = Some(last);
        if self.nodes[heavy].heaps.is_some() {
            for child in cycle.iter().filter(|child| child.node != heavy) {
                self.push_leaving_ports(heavy, child.node);
            }
        }

        self.nodes[heavy].parent = base;
        self.nodes[heavy].deficiency = if base.is_none() { 1 } else { 0 };
        self.join(heavy, tree, Label::Outer);
        for child in &cycle {
            let suspended = self.nodes[child.node].suspended.take();
            self.resume(suspended);
        }
        self.blossoms[blossom].cycle = cycle;
    }

    /// Moves the vertices of a light child to the node `heavy`.
    fn absorb(&mut self, heavy: VertexId, light: VertexId) {
        self.drop_heaps(light);
        let offset = self.nodes[light].z - self.nodes[heavy].z;
        self.nodes[light].z = N::ZERO;
        self.for_members(light, |search, vertex| {
            search.nodes[vertex].top = heavy;
            search.nodes[vertex].z += offset;
        });
    }

    /// A light child builds heaps of its own when it is a node again, so its edges to the other
    /// children need not be in those of `heavy`.
    fn push_leaving_ports(&mut self, heavy: VertexId, light: VertexId) {
        self.for_members(light, |search, vertex| {
            for port in search.nodes[vertex].ports() {
                let record = &search.ports[port];
                if !record.is_suspended() && (record.twin == port || search.across(port) != heavy) {
                    search.push_to_heaps(vertex, port);
                }
            }
        });
    }
}
