//! Asks for the memory that the next events will need.
//!
//! On large inputs most time goes to cache misses, and prefetching lets them overlap. Each event
//! passes through stages as it nears the front of the queue, and a stage reads only what the one
//! before it has fetched.

use std::hint::select_unpredictable;

use edgecsp_core::collections::Id;

use super::Search;
use super::node::Label;
use crate::blossom::ids::{PortId, VertexId};
use crate::blossom::number::Number;

impl<N: Number> Search<N> {
    #[inline]
    pub(super) fn prefetch_events(&self) {
        let upcoming = self.queue.upcoming();
        if let Some(event) = upcoming.get(5) {
            self.nodes.prefetch(event.node);
            event.port.inspect(|&port| self.ports.prefetch(port));
        }
        let live = |place: usize| {
            upcoming
                .get(place)
                .filter(|event| self.nodes[event.node].due == event.time)
        };
        if let Some(event) = live(3) {
            self.prefetch_ports(event.node);
            event.port.inspect(|&port| self.prefetch_across(port));
        }
        if let Some(event) = live(1) {
            match event.port {
                Some(port) => self.prefetch_ports(self.ports[port].head()),
                None => self.prefetch_neighbours(event.node),
            }
        }
    }

    /// Prepares to share the edges from the later of `nodes` to their parents.
    #[inline]
    pub(super) fn prefetch_parent_edges(&self, nodes: &[VertexId]) {
        if nodes.len() > 12 {
            self.nodes.prefetch(nodes[12]);
            self.nodes[nodes[8]]
                .parent
                .inspect(|&port| self.ports.prefetch(port));
            self.nodes[nodes[4]]
                .parent
                .inspect(|&port| self.prefetch_across(port));
        }
    }

    #[inline]
    pub(super) fn prefetch_ports(&self, vertex: VertexId) {
        let first = self.nodes[vertex].first_port as usize;
        for port in [first, first + 4, first + 8] {
            self.ports.prefetch(PortId::at(port));
        }
    }

    #[inline]
    fn prefetch_across(&self, port: PortId) {
        self.ports.prefetch(self.ports[port].twin);
        self.nodes.prefetch(self.ports[port].head());
    }

    #[inline]
    fn prefetch_neighbours(&self, vertex: VertexId) {
        let record = &self.nodes[vertex];
        let counted = record.label == Label::Inner;
        let ports = &self.ports.items()[record.port_range()];
        for port in ports.iter().take(16) {
            // Without a branch: a port that does not rise asks for a line that is here already.
            let rises = port.is_active(counted);
            self.nodes
                .prefetch(select_unpredictable(rises, port.head(), vertex));
            self.ports
                .prefetch(select_unpredictable(rises, port.twin, PortId::at(0)));
        }
    }
}
