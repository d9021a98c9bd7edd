//! Keeps the neighbours of a hub, a very wide vertex, out of its trees.
//!
//! A neighbour that joins the hub's tree stays tight with it, and so joins every later tree too.
//! That would cost the square of the hub's degree. Moving the neighbour's dual away instead is
//! free, because the neighbour has its exact count.

use super::Search;
use crate::blossom::ids::{PortId, VertexId};
use crate::blossom::number::Number;

/// A vertex joins the tree after so many retreats. Its room may grow as fast as it is used, and
/// then retreating would never end.
const MOST_RETREATS: u8 = 64;

impl<N: Number> Search<'_, N> {
    #[inline]
    pub(super) fn is_hub(&self, node: VertexId) -> bool {
        self.nodes[node].port_range().len() > self.options.tuning.hub_limit as usize
    }

    /// Tries to make the tight edge at `port` slack again, by moving the dual of the vertex at its
    /// other end halfway to where another of its edges would be tight.
    pub(super) fn retreat(&mut self, port: PortId) -> bool {
        let (entry, vertex) = (self.ports[port].twin, self.ports[port].head());
        if !self.may_retreat(vertex) {
            return false;
        }
        let (record, counted) = (self.nodes[vertex], self.ports[entry].is_counted());
        let ahead = (record.ports()).filter(|&id| self.ports[id].is_counted() != counted);
        let room = ahead.map(|id| self.slack(id)).min();
        let Some(step) = room.map(|room| room >> 1).filter(|&step| step > N::ZERO) else {
            return false;
        };
        // The clock's limit does not bound a retreat, so it needs its own guard against overflow.
        let y = record.y - step.negated_if(counted);
        if y.max(-y) > N::LAST_TIME >> 1 {
            return false;
        }
        self.statistics.retreats += 1;
        self.nodes[vertex].retreats += 1;
        self.nodes[vertex].y = y;
        for id in record.ports() {
            if id == entry || self.ports[id].price < self.potential(vertex, id).value {
                self.share(vertex, id);
            }
        }
        true
    }

    fn may_retreat(&self, vertex: VertexId) -> bool {
        let record = &self.nodes[vertex];
        let is_free = record.top == vertex && record.blossom.is_none() && record.tree.is_none();
        is_free
            && record.deficiency == 0
            && record.retreats < MOST_RETREATS
            && self.port_count(vertex) <= self.options.tuning.scan_limit
    }
}
