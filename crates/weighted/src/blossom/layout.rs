//! Turns a network into ports, with one exact count at each vertex.
//!
//! A vertex must count exactly its greatest allowed number. *Filler* edges of cost 0 make up the
//! difference to the smaller ones: an edge with a free end for each step of a range, and a loop
//! for each step of a parity range.

use edgecsp_core::collections::{Id, IdVec};

use super::ids::{PortId, VertexId};
use super::number::Number;
use super::port::Port;
use super::{End, Error, Network, Step};

/// A vertex, which must count `count` of the ports `first..end`.
#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub first: u32,
    pub end: u32,
    pub count: u32,
}

impl Vertex {
    pub fn ports(self) -> impl Iterator<Item = PortId> {
        (self.first as usize..self.end as usize).map(PortId::at)
    }
}

/// Every edge is false. Costs are doubled, and shared equally by the two ends.
pub(super) struct Layout<N> {
    pub vertices: IdVec<VertexId, Vertex>,
    pub ports: IdVec<PortId, Port<N>>,
    /// For each edge of the network, the port of its first end that is not free.
    pub port_of_edge: Vec<PortId>,
    /// The number of vertices with filler loops.
    pub parities: usize,
}

impl<N: Number> Layout<N> {
    /// `None` if some vertex has no allowed count. Every edge must meet a vertex.
    pub fn new(network: &Network, cost: impl Fn(usize) -> i128) -> Result<Option<Self>, Error> {
        // In a loop of its own, the scattered reads overlap.
        let mut costs = Vec::with_capacity(network.edges.len());
        for edge in 0..network.edges.len() {
            costs.push(N::from_cost(cost(edge)).ok_or(Error::TooLarge)?);
        }
        let Some(mut layout) = Self::without_edges(network) else {
            return Ok(None);
        };
        for (ends, cost) in network.edges.iter().zip(costs) {
            let place = |end: End| Some((end.vertex()?, end.is_negated()));
            let port = match [place(ends[0]), place(ends[1])] {
                [Some(first), Some(second)] => layout.add_edge(first, second, cost),
                [Some(only), None] | [None, Some(only)] => layout.add_free_edge(only, cost),
                [None, None] => return Err(Error::Internal("an edge of a part meets no vertex")),
            };
            layout.port_of_edge.push(port);
        }
        for (vertex, counts) in network.counts.iter().enumerate() {
            let fillers = layout.vertices.items()[vertex].count - counts.least;
            let end = (vertex, false);
            layout.parities += usize::from(counts.step == Step::Two && fillers > 0);
            match counts.step {
                Step::One => (0..fillers).for_each(|_| _ = layout.add_free_edge(end, N::ZERO)),
                Step::Two => (0..fillers / 2).for_each(|_| _ = layout.add_edge(end, end, N::ZERO)),
            }
        }
        Ok(Some(layout))
    }

    /// Leaves room after each vertex's `end` for all its ports.
    fn without_edges(network: &Network) -> Option<Self> {
        let mut degrees = vec![0; network.counts.len()];
        let ends = network.edges.as_flattened().iter();
        for vertex in ends.filter_map(|end| end.vertex()) {
            degrees[vertex] += 1;
        }
        let (mut vertices, mut first) = (Vec::with_capacity(degrees.len()), 0);
        for (counts, degree) in network.counts.iter().zip(degrees) {
            let (count, end) = (counts.greatest(degree)?, first);
            vertices.push(Vertex { first, end, count });
            first += degree + count - counts.least;
        }
        Some(Self {
            vertices: vertices.into(),
            ports: vec![Port::unused(); first as usize].into(),
            port_of_edge: Vec::with_capacity(network.edges.len()),
            parities: 0,
        })
    }

    #[inline]
    fn next_port(&mut self, vertex: usize) -> PortId {
        let end = &mut self.vertices.items_mut()[vertex].end;
        *end += 1;
        PortId::at(*end as usize - 1)
    }

    /// Each end is a vertex, and whether it is negated.
    #[inline]
    fn add_edge(&mut self, first: (usize, bool), second: (usize, bool), cost: N) -> PortId {
        let (port, twin) = (self.next_port(first.0), self.next_port(second.0));
        self.ports[port] = Port::new(cost, twin, second.0, first.1);
        self.ports[twin] = Port::new(cost, port, first.0, second.1);
        port
    }

    #[inline]
    fn add_free_edge(&mut self, (vertex, negated): (usize, bool), cost: N) -> PortId {
        let port = self.next_port(vertex);
        self.ports[port] = Port::new(cost + cost, port, vertex, negated);
        port
    }
}
