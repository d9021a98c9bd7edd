//! One end of an edge, as the search stores it.

use edgecsp_core::collections::Id;

use super::ids::{PortId, VertexId};
use super::number::Number;

const COUNTED: u32 = 1;
const SUSPENDED: u32 = 2;

/// One end of an edge. An edge with a free end has a single port, which is its own twin.
#[derive(Clone, Copy, Debug)]
pub(super) struct Port<N> {
    /// This end's share of what it costs to flip the edge. The two shares add up to that cost.
    pub price: N,
    /// The port at the other end.
    pub twin: PortId,
    /// The twin's vertex, above the two flags.
    packed: u32,
}

impl<N: Number> Port<N> {
    #[inline]
    pub fn new(price: N, twin: PortId, head: usize, counted: bool) -> Self {
        let packed = (head as u32) << 2 | u32::from(counted);
        Self {
            price,
            twin,
            packed,
        }
    }

    /// A place that holds no port. It is suspended, so a heap ignores its old entries for it.
    pub fn unused() -> Self {
        Self {
            price: N::ZERO,
            twin: PortId::at(0),
            packed: SUSPENDED,
        }
    }

    /// The vertex of the twin.
    #[inline]
    pub fn head(&self) -> VertexId {
        VertexId::at(self.packed as usize >> 2)
    }

    /// Whether the port's own vertex counts it.
    #[inline]
    pub fn is_counted(&self) -> bool {
        self.packed & COUNTED != 0
    }

    /// Whether the edge cannot become tight for now, so that its prices are not kept current.
    #[inline]
    pub fn is_suspended(&self) -> bool {
        self.packed & SUSPENDED != 0
    }

    /// Whether the port is not suspended, and counted or not as given.
    #[inline]
    pub fn is_active(&self, counted: bool) -> bool {
        self.packed & (SUSPENDED | COUNTED) == u32::from(counted)
    }

    #[inline]
    pub fn set_suspended(&mut self, suspended: bool) {
        self.packed = self.packed & !SUSPENDED | u32::from(suspended) << 1;
    }

    /// Changes this end's value. Flipping it back would then earn what this flip cost.
    #[inline]
    pub fn flip(&mut self) {
        self.packed ^= COUNTED;
        self.price = -self.price;
    }
}
