//! Shares the slack of an edge between its two ends.
//!
//! A rising end takes the slack that the other end does not need. So when a node's label changes,
//! its neighbours need not be told, unless it stops falling.

use std::hint::select_unpredictable;

use edgecsp_core::collections::Id;

use super::Search;
use super::node::{Label, Potential};
use crate::blossom::ids::{CellId, PortId, VertexId};
use crate::blossom::number::Number;

/// A link in a node's list of falling ports whose edges are suspended.
#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    pub port: Option<PortId>,
    pub next: Option<CellId>,
}

impl<N: Number> Search<N> {
    /// The least margin among the rising ports of `node` that are not suspended, with its vertex
    /// and port.
    #[inline]
    pub(super) fn least_margin(&mut self, node: VertexId) -> Option<(N, VertexId, PortId)> {
        let record = &self.nodes[node];
        if record.blossom.is_some() && record.label == Label::Inner {
            let base = self
                .base(node)
                .filter(|&base| !self.ports[base].is_suspended())?;
            let vertex = self.owner(base);
            let margin = self.ports[base].price - self.potential(vertex, base).value;
            Some((margin, vertex, base))
        } else if record.heaps.is_some() || self.port_count(node) > self.options.tuning.scan_limit {
            self.least_in_heaps(node)
        } else if record.blossom.is_some() {
            self.scan_blossom(node)
        } else {
            self.scan_vertex(node)
        }
    }

    #[inline]
    fn scan_vertex(&self, vertex: VertexId) -> Option<(N, VertexId, PortId)> {
        let record = &self.nodes[vertex];
        let counted = record.label == Label::Inner;
        let (mut least, mut position) = (N::MAX, 0);
        for (index, port) in self.ports.items()[record.port_range()].iter().enumerate() {
            let price = select_unpredictable(port.is_active(counted), port.price, N::MAX);
            position = select_unpredictable(price < least, index, position);
            least = least.min(price);
        }
        let potential = (record.y + record.drift(self.now())).negated_if(counted);
        let port = PortId::at(record.first_port as usize + position);
        (least != N::MAX).then(|| (least - potential, vertex, port))
    }

    fn scan_blossom(&mut self, node: VertexId) -> Option<(N, VertexId, PortId)> {
        let base = self.base(node);
        let mut least = (N::MAX, node, PortId::at(0));
        self.for_members(node, |search, vertex| {
            let (y, z) = (search.nodes[vertex].y, search.z_sum(vertex));
            let (potentials, range) = ([z + y, z - y], search.nodes[vertex].port_range());
            for place in range {
                let port = &search.ports.items()[place];
                let margin = port.price - potentials[usize::from(port.is_counted())];
                if select_unpredictable(port.is_suspended(), N::MAX, margin) >= least.0 {
                    continue;
                }
                let id = PortId::at(place);
                let has_twin = port.twin != id;
                if Some(id) == base || has_twin && port.head() == vertex {
                    continue;
                } else if has_twin && search.across(id) == node {
                    search.suspend(id);
                } else {
                    least = (margin, vertex, id);
                }
            }
        });
        (least.0 != N::MAX).then_some(least)
    }

    /// Shares out the slack for a rising port that has this `margin`. Returns the time until the
    /// edge is tight, or `None` if it has been suspended.
    #[inline]
    pub(super) fn claim_slack(&mut self, vertex: VertexId, port: PortId, margin: N) -> Option<N> {
        if self.ports[port].head() == vertex {
            return Some(margin);
        }
        let here = Potential {
            value: self.ports[port].price - margin,
            rate: 1,
            node: self.nodes[vertex].top,
        };
        self.share_given(vertex, port, here)
    }

    /// Suspends the edge at `port`, or gives its ends prices that suit their present rates.
    #[inline]
    pub(super) fn share(&mut self, vertex: VertexId, port: PortId) {
        // Loops and edges with a free end have nothing to share, and keep their prices.
        if self.ports[port].head() == vertex {
            return self.push_to_heaps(vertex, port);
        }
        let here = self.potential(vertex, port);
        if let Some(margin) = self
            .share_given(vertex, port, here)
            .filter(|_| here.rate > 0)
        {
            self.schedule_port(here.node, self.now() + margin, Some(port));
        }
    }

    /// Returns the new margin of `port`, unless the edge is suspended.
    #[inline(always)]
    fn share_given(&mut self, vertex: VertexId, port: PortId, here: Potential<N>) -> Option<N> {
        let (twin, head) = (self.ports[port].twin, self.ports[port].head());
        let there = self.potential(head, twin);
        if here.node == there.node || here.rate * there.rate < 0 {
            self.suspend(port);
            if here.node != there.node {
                self.statistics.suspensions += 1;
                let (node, falling) = if here.rate < 0 {
                    (here.node, port)
                } else {
                    (there.node, twin)
                };
                self.remember_suspended(node, falling);
            }
            return None;
        }
        let slack = self.ports[port].price - here.value + (self.ports[twin].price - there.value);
        debug_assert!(slack >= N::ZERO);
        let margin = match (here.rate > 0, there.rate > 0) {
            (true, false) => slack,
            (false, true) => N::ZERO,
            _ => slack >> 1,
        };
        if self.ports[port].price != here.value + margin || self.ports[port].is_suspended() {
            self.set_price(vertex, port, here.value + margin);
            self.set_price(head, twin, there.value + (slack - margin));
            if there.rate > 0 {
                self.schedule_port(there.node, self.now() + (slack - margin), Some(twin));
            }
        }
        Some(margin)
    }

    #[inline(always)]
    fn set_price(&mut self, vertex: VertexId, port: PortId, price: N) {
        self.ports[port].price = price;
        self.ports[port].set_suspended(false);
        self.push_to_heaps(vertex, port);
    }

    #[inline]
    pub(super) fn suspend(&mut self, port: PortId) {
        let twin = self.ports[port].twin;
        self.ports[port].set_suspended(true);
        self.ports[twin].set_suspended(true);
    }

    fn remember_suspended(&mut self, node: VertexId, port: PortId) {
        if self.nodes[node].parent != Some(port) {
            let cell = self.cells.take();
            let next = self.nodes[node].suspended.replace(cell);
            let port = Some(port);
            self.cells[cell] = Cell { port, next };
        }
    }

    /// Shares again the edges on a list that was taken from a node whose ports stopped falling.
    #[inline]
    pub(super) fn resume(&mut self, mut list: Option<CellId>) {
        while let Some(cell) = list {
            list = self.resume_cell(cell);
        }
    }

    /// Resumes a waiting edge, or returns false if there is none.
    #[inline]
    pub(super) fn resume_one(&mut self) -> bool {
        let Some(cell) = self.waiting.pop() else {
            return false;
        };
        let rest = self.resume_cell(cell);
        self.waiting.extend(rest);
        true
    }

    /// Returns the rest of the list.
    #[inline]
    fn resume_cell(&mut self, cell: CellId) -> Option<CellId> {
        let Cell { port, next } = self.cells[cell];
        self.cells.release(cell);
        if let Some(port) = port.filter(|&port| self.ports[port].is_suspended()) {
            self.share(self.owner(port), port);
        }
        next
    }

    /// What flipping the edge at `port` would cost beyond what the duals pay; twice that if it has
    /// a free end.
    pub(super) fn slack(&self, port: PortId) -> N {
        let margin = |port| self.ports[port].price - self.potential(self.owner(port), port).value;
        margin(port) + margin(self.ports[port].twin)
    }

    #[inline]
    pub(super) fn note_flip(&mut self, port: PortId) {
        if let Some(flips) = &mut self.flips {
            flips.push(port);
        }
    }

    /// Changes the value of a tight edge. The caller shares it again once its nodes are in order.
    #[inline]
    pub(super) fn flip(&mut self, port: PortId) {
        let twin = self.ports[port].twin;
        self.ports[port].flip();
        self.note_flip(port);
        if twin != port {
            self.ports[twin].flip();
        }
        let vertex = self.ports[port].head();
        if vertex == self.ports[twin].head() {
            self.push_to_heaps(vertex, port);
            self.push_to_heaps(vertex, twin);
        } else {
            self.suspend(port);
        }
    }
}
