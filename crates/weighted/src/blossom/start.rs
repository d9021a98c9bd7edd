//! The first duals and the first values.
//!
//! Any duals will do, provided that each edge takes the value that is cheaper under them. The
//! counts may then be missed in either direction, which the search repairs.

use edgecsp_core::collections::IdVec;

use super::ids::{PortId, VertexId};
use super::layout::{Layout, Vertex};
use super::number::Number;
use super::port::Port;

/// The state of a vertex before the search.
#[derive(Clone, Copy)]
pub(super) struct Start<N> {
    pub y: N,
    /// How many more ports the vertex must count. It is negative if it counts too many.
    pub deficiency: i32,
}

/// Chooses the duals, sets the values and prices of the ports to agree with them, and flips the
/// tight edges that help at both ends.
pub(super) fn choose<N: Number>(layout: &mut Layout<N>) -> IdVec<VertexId, Start<N>> {
    let Layout {
        vertices, ports, ..
    } = layout;
    let mut scratch = Vec::new();
    let starts = vertices.items().iter().map(|vertex| {
        let ports = &ports.items()[vertex.first as usize..vertex.end as usize];
        let counted = ports.iter().filter(|port| port.is_counted()).count();
        Start {
            y: marginal_price(ports, vertex.count as usize, &mut scratch),
            deficiency: vertex.count as i32 - counted as i32,
        }
    });
    let mut starts: IdVec<VertexId, Start<N>> = starts.collect::<Vec<_>>().into();
    for vertex in vertices.ids() {
        for port in vertices[vertex].ports() {
            if port <= ports[port].twin {
                settle(ports, &mut starts, vertex, port);
            }
        }
    }
    for vertex in vertices.ids() {
        flip_tight_edges(ports, &mut starts, vertex, vertices[vertex]);
    }
    starts
}

/// The price of the dearest port that a vertex would count if it could choose alone.
fn marginal_price<N: Number>(ports: &[Port<N>], count: usize, scratch: &mut Vec<N>) -> N {
    let prices = ports
        .iter()
        .map(|port| port.price.negated_if(port.is_counted()));
    if count <= 1 {
        return prices.min().unwrap_or(N::ZERO);
    }
    scratch.clear();
    scratch.extend(prices);
    *scratch.select_nth_unstable(count - 1).1
}

#[inline]
fn margin<N: Number>(port: &Port<N>, start: &Start<N>) -> N {
    port.price - start.y.negated_if(port.is_counted())
}

/// Gives an edge its cheaper value, and each of its ends half of the slack.
#[inline]
fn settle<N: Number>(
    ports: &mut IdVec<PortId, Port<N>>,
    starts: &mut IdVec<VertexId, Start<N>>,
    vertex: VertexId,
    port: PortId,
) {
    let (twin, head) = (ports[port].twin, ports[port].head());
    let own = margin(&ports[port], &starts[vertex]);
    let slack = own + margin(&ports[twin], &starts[head]);
    let excess = own - (slack >> 1);
    ports[port].price -= excess;
    ports[twin].price += excess;
    // A loop that is negated at one end always counts once, so only its cost decides its value.
    if head == vertex && ports[port].is_counted() != ports[twin].is_counted() {
        ports[port].set_suspended(true);
        ports[twin].set_suspended(true);
    }
    if slack < N::ZERO {
        flip(ports, starts, vertex, port);
    }
}

fn flip_tight_edges<N: Number>(
    ports: &mut IdVec<PortId, Port<N>>,
    starts: &mut IdVec<VertexId, Start<N>>,
    vertex: VertexId,
    span: Vertex,
) {
    for port in span.ports() {
        let deficiency = starts[vertex].deficiency;
        if deficiency == 0 {
            return;
        }
        let here = &ports[port];
        if !here.is_active(deficiency < 0) || margin(here, &starts[vertex]) != N::ZERO {
            continue;
        }
        let (there, other) = (&ports[here.twin], &starts[here.head()]);
        let helps = if here.head() == vertex {
            here.twin == port || deficiency.abs() >= 2
        } else {
            other.deficiency != 0 && there.is_counted() == (other.deficiency < 0)
        };
        if helps && margin(there, other) == N::ZERO {
            flip(ports, starts, vertex, port);
        }
    }
}

fn flip<N: Number>(
    ports: &mut IdVec<PortId, Port<N>>,
    starts: &mut IdVec<VertexId, Start<N>>,
    vertex: VertexId,
    port: PortId,
) {
    let (twin, head) = (ports[port].twin, ports[port].head());
    let ends = [(vertex, port), (head, twin)];
    for &(vertex, port) in &ends[..if twin == port { 1 } else { 2 }] {
        ports[port].flip();
        starts[vertex].deficiency += if ports[port].is_counted() { -1 } else { 1 };
    }
}
