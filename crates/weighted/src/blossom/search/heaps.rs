//! Heaps of ports, so that a wide vertex or a large blossom finds its least margin without a scan.
//!
//! A port is pushed again whenever its price changes. An entry that no longer tells the truth is
//! dropped when it comes to the top.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use edgecsp_core::collections::Id;

use super::Search;
use super::node::Label;
use crate::blossom::ids::{HeapsId, PortId, VertexId};
use crate::blossom::number::Number;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry<N> {
    /// The margin, plus the potential that a port of the same kind has at the vertex that names the
    /// node. It does not change as the node's dual moves, nor when the node becomes a heavy child.
    key: N,
    /// Among equal keys, a free end goes first as it ends the walk, and a port that was just tried
    /// goes last.
    arrival: u32,
    port: PortId,
}

/// Ports whose potentials move together. A loop matters only while its vertex is in no blossom.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Kind {
    counted: bool,
    is_loop: bool,
}

impl Kind {
    fn index(self) -> usize {
        usize::from(self.counted) + 2 * usize::from(self.is_loop)
    }
}

/// A heap for each [`Kind`].
#[derive(Default)]
pub(super) struct Heaps<N> {
    by_kind: [BinaryHeap<Reverse<Entry<N>>>; 4],
    arrivals: u32,
}

impl<N: Number> Search<N> {
    /// What the heaps of its node should hold for a port of `vertex`.
    #[inline]
    fn kind_and_key(&self, vertex: VertexId, id: PortId) -> Option<(Kind, N)> {
        let (port, own) = (&self.ports[id], &self.nodes[vertex]);
        let kind = Kind {
            counted: port.is_counted(),
            is_loop: port.head() == vertex && port.twin != id,
        };
        if port.is_suspended() {
            None
        } else if own.top == vertex {
            Some((kind, port.price))
        } else {
            let y_offset = (own.y - self.nodes[own.top].y).negated_if(kind.counted);
            (!kind.is_loop).then_some((kind, port.price - y_offset - own.z))
        }
    }

    /// Enters a port of `vertex` in the heaps of its node, if that has any.
    #[inline(always)]
    pub(super) fn push_to_heaps(&mut self, vertex: VertexId, port: PortId) {
        if let Some(heaps) = self.nodes[self.nodes[vertex].top].heaps {
            self.push_entry(heaps, vertex, port);
        }
    }

    fn push_entry(&mut self, id: HeapsId, vertex: VertexId, port: PortId) {
        let Some((kind, key)) = self.kind_and_key(vertex, port) else {
            return;
        };
        let heaps = &mut self.heaps[id];
        heaps.arrivals = heaps.arrivals.wrapping_add(1);
        let arrival = if self.ports[port].twin == port {
            0
        } else {
            heaps.arrivals
        };
        let heap = &mut heaps.by_kind[kind.index()];
        heap.push(Reverse(Entry { key, arrival, port }));
        // Once most entries are stale, it pays to build the heaps anew when they are next needed.
        let (length, node) = (heap.len(), self.nodes[vertex].top);
        self.note_steps(node, 1);
        if length > 3 * self.port_count(node) as usize {
            self.drop_heaps(node);
        }
    }

    /// Large blossoms have heaps too, but a flow would not help with those.
    #[inline]
    fn note_steps(&mut self, node: VertexId, steps: usize) {
        if self.is_wide(node) {
            self.pace.note_wide_steps(steps);
        }
    }

    #[inline]
    pub(super) fn is_wide(&self, vertex: VertexId) -> bool {
        self.nodes[vertex].port_range().len() > self.options.tuning.scan_limit as usize
    }

    pub(super) fn drop_heaps(&mut self, node: VertexId) {
        if let Some(heaps) = self.nodes[node].heaps.take() {
            self.heaps[heaps].by_kind = Default::default();
            self.heaps.release(heaps);
        }
    }

    fn build_heaps(&mut self, node: VertexId) -> HeapsId {
        let mut entries: [Vec<_>; 4] = Default::default();
        self.for_members(node, |search, vertex| {
            for port in search.nodes[vertex].ports() {
                if let Some((kind, key)) = search.kind_and_key(vertex, port) {
                    let arrival = u32::from(search.ports[port].twin != port);
                    entries[kind.index()].push(Reverse(Entry { key, arrival, port }));
                }
            }
        });
        // Many heaps are a sign of trouble, but one hub's is not.
        self.note_steps(node, self.port_count(node).min(2000) as usize / 8);
        let heaps = self.heaps.take();
        self.heaps[heaps].by_kind = entries.map(BinaryHeap::from);
        self.nodes[node].heaps = Some(heaps);
        heaps
    }

    /// [`least_margin`](Self::least_margin) for a vertex or an outer blossom.
    pub(super) fn least_in_heaps(&mut self, node: VertexId) -> Option<(N, VertexId, PortId)> {
        let heaps = self.nodes[node]
            .heaps
            .unwrap_or_else(|| self.build_heaps(node));
        self.note_steps(node, 1);
        let record = self.nodes[node];
        let drift = record.drift(self.now());
        let (y, z, rising) = match record.blossom {
            Some(_) => (record.y, record.z + drift, [(false, false), (true, false)]),
            None => {
                let counted = record.label == Label::Inner;
                (
                    record.y + drift,
                    N::ZERO,
                    [(counted, true), (counted, false)],
                )
            }
        };
        let tops = rising.into_iter().filter_map(|(counted, is_loop)| {
            let (key, vertex, port) = self.peek(node, heaps, Kind { counted, is_loop })?;
            Some((key - y.negated_if(counted) - z, vertex, port))
        });
        // On a tie a loop goes first, as it makes every other port rise.
        tops.min_by_key(|top| top.0)
    }

    fn peek(
        &mut self,
        node: VertexId,
        heaps: HeapsId,
        kind: Kind,
    ) -> Option<(N, VertexId, PortId)> {
        let record = &self.nodes[node];
        let (own_ports, base) = (record.port_range(), self.base(node));
        loop {
            let Reverse(Entry { key, port, .. }) =
                *self.heaps[heaps].by_kind[kind.index()].peek()?;
            let is_own = own_ports.contains(&port.index());
            let vertex = if is_own { node } else { self.owner(port) };
            if self.nodes[vertex].top == node
                && Some(port) != base
                && self.kind_and_key(vertex, port) == Some((kind, key))
            {
                return Some((key, vertex, port));
            }
            self.heaps[heaps].by_kind[kind.index()].pop();
        }
    }

    /// Whether the heaps of its node hold all that they should for a port of `vertex`.
    #[cfg(test)]
    pub(super) fn is_in_heaps(&self, vertex: VertexId, port: PortId) -> bool {
        let heaps = self.nodes[self.nodes[vertex].top].heaps;
        let (Some(heaps), Some((kind, key))) = (heaps, self.kind_and_key(vertex, port)) else {
            return true;
        };
        let mut entries = self.heaps[heaps].by_kind[kind.index()].iter();
        entries.any(|Reverse(entry)| (entry.key, entry.port) == (key, port))
    }
}
