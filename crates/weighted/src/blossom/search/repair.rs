//! Restores the invariants after duals or edges have changed while there was no tree.
//!
//! An edge of negative slack is flipped, which leaves deficiencies for the next search. Any blossom
//! can be opened on the way: losing its z gives slack to every edge that leaves it, except its base.

use super::Search;
use crate::blossom::ids::{PortId, VertexId};
use crate::blossom::number::Number;

impl<N: Number> Search<N> {
    /// Gives each unsettled edge its cheaper value, and shares its slack.
    #[inline]
    pub(super) fn settle_edges(&mut self) {
        while let Some(port) = self.unsettled.pop() {
            let twin = self.ports[port].twin;
            let (vertex, head) = (self.ports[twin].head(), self.ports[port].head());
            if self.slack(port) < N::ZERO {
                if let Some(node) = self.obstacle(port).or_else(|| self.obstacle(twin)) {
                    self.unsettled.push(port);
                    self.break_up(node);
                    continue;
                }
                self.flip_end(port);
                if twin != port {
                    self.flip_end(twin);
                }
            }
            if head == vertex {
                self.push_to_heaps(vertex, twin);
            } else {
                // Sharing a suspended edge enters both of its ports in the heaps.
                self.suspend(port);
            }
            self.share(vertex, port);
        }
    }

    /// The node of `port`, if it is a blossom with another base. It then cannot take the flip.
    fn obstacle(&self, port: PortId) -> Option<VertexId> {
        let node = self.nodes[self.owner(port)].top;
        self.base(node)
            .is_some_and(|base| base != port)
            .then_some(node)
    }

    /// Flips one end of an edge between nodes, and books the change at its node.
    pub(super) fn flip_end(&mut self, port: PortId) {
        while let Some(node) = self.obstacle(port) {
            self.break_up(node);
        }
        self.ports[port].flip();
        self.note_flip(port);
        let node = self.nodes[self.owner(port)].top;
        let is_filled = match self.nodes[node].blossom {
            Some(blossom) => {
                let had_none = self.blossoms[blossom].base.is_none();
                self.blossoms[blossom].move_base(had_none.then_some(port));
                had_none
            }
            None => self.ports[port].is_counted(),
        };
        self.add_deficiency(node, if is_filled { -1 } else { 1 });
    }

    pub(super) fn add_deficiency(&mut self, node: VertexId, change: i32) {
        if self.nodes[node].deficiency == 0 {
            self.roots.push(node);
        }
        self.nodes[node].deficiency += change;
    }

    /// Opens every blossom that holds `vertex`.
    pub(super) fn expose(&mut self, vertex: VertexId) {
        while self.nodes[self.nodes[vertex].top].blossom.is_some() {
            self.break_up(self.nodes[vertex].top);
        }
        self.settle_edges();
    }

    /// Opens the blossom `node`, whatever its z. That leaves its base unsettled.
    fn break_up(&mut self, node: VertexId) {
        let (blossom, base) = self.open(node);
        let cycle = std::mem::take(&mut self.blossoms[blossom].cycle);
        if base.is_none() {
            // The cycle is as it was formed, so its first child is the one that misses its count.
            let first = cycle[0];
            first
                .blossom
                .inspect(|&inner| self.blossoms[inner].move_base(None));
            let has_excess = first.blossom.is_none() && self.ports[first.forward].is_counted();
            self.nodes[node].deficiency = 0;
            self.add_deficiency(first.node, if has_excess { -1 } else { 1 });
        }
        self.resume_light_children(&cycle, node);
        self.unsettled.extend(base);
        self.blossoms[blossom].cycle = cycle;
        self.blossoms.release(blossom);
    }
}
