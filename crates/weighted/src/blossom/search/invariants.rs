//! The invariants of the search, which tests check after every event.

use super::Search;
use super::node::Label;
use crate::blossom::ids::{PortId, VertexId};
use crate::blossom::number::Number;

impl<N: Number> Search<N> {
    /// Larger networks are left to the certificate's checker, as this takes linear time.
    pub(super) fn check_invariants(&self) {
        if self.ports.len() > 400 {
            return;
        }
        for vertex in self.nodes.ids() {
            let record = &self.nodes[vertex];
            assert!(!record.marked);
            assert_eq!(record.label == Label::Free, record.tree.is_none());
            if record.top == vertex {
                self.check_node(vertex);
            } else {
                assert_eq!((record.label, record.due), (Label::Free, N::MAX));
            }
            record
                .ports()
                .for_each(|port| self.check_port(vertex, port));
        }
    }

    fn check_node(&self, node: VertexId) {
        let record = &self.nodes[node];
        if let Some(blossom) = record.blossom {
            assert!(self.z_sum(node) >= self.blossoms[blossom].z_below);
            assert_eq!(self.base(node).is_none(), record.deficiency == 1);
        }
        if let Some(z) = self.falling_z(node) {
            assert!(record.due <= self.now() + z);
        }
        if record.tree.is_some() {
            assert_eq!(record.parent.is_none(), record.deficiency != 0);
        }
        if let Some(port) = record.parent {
            let twin = self.ports[port].twin;
            let rates = [port, twin].map(|port| self.potential(self.owner(port), port).rate);
            assert_eq!((rates, self.slack(port)), ([-1, 1], N::ZERO));
            assert_eq!(self.nodes[self.across(port)].tree, record.tree);
        }
    }

    fn check_port(&self, vertex: VertexId, id: PortId) {
        let (port, here) = (&self.ports[id], self.potential(vertex, id));
        assert_eq!(port.is_suspended(), self.ports[port.twin].is_suspended());
        if here.rate != 0 {
            assert_eq!(here.value.is_odd(), self.now().is_odd());
        }
        let is_inside = port.twin != id && self.across(id) == here.node;
        if is_inside && self.nodes[here.node].blossom.is_some() {
            return;
        }
        assert!(self.is_in_heaps(vertex, id) || self.base(here.node) == Some(id));
        assert!(self.slack(id) >= N::ZERO);
        if port.is_suspended() {
            let ends = [id, port.twin];
            assert!(is_inside || ends.into_iter().any(|end| self.is_remembered(end)));
        } else {
            let margin = port.price - here.value;
            assert!(margin >= N::ZERO);
            assert!(here.rate <= 0 || self.nodes[here.node].due <= self.now() + margin);
        }
    }

    fn is_remembered(&self, port: PortId) -> bool {
        let here = self.potential(self.owner(port), port);
        let record = &self.nodes[here.node];
        let has_port = |first| {
            let mut cells = std::iter::successors(first, |&cell| self.cells[cell].next);
            cells.any(|cell| self.cells[cell].port == Some(port))
        };
        here.rate < 0 && (record.parent == Some(port) || has_port(record.suspended))
            || self.waiting.iter().any(|&first| has_port(Some(first)))
    }
}
