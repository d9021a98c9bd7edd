//! A search that outlives its answer, and takes changes to the edges and counts.
//!
//! A change first opens the blossoms around its vertices. Then only their twins refer to the ports
//! of those vertices, so the ports can move.

use edgecsp_core::collections::{Id, IdVec};

use super::Search;
use super::node::Node;
use crate::blossom::ids::{PortId, VertexId};
use crate::blossom::layout::{Layout, Vertex};
use crate::blossom::number::Number;
use crate::blossom::parts::{self, Part};
use crate::blossom::port::Port;
use crate::blossom::start::Start;
use crate::blossom::{Counts, End, Error, Network, Optimum, Options, Statistics, Step};

/// What the ports of a vertex stand for.
#[derive(Clone, Copy)]
struct Shape {
    /// The exact count, which fillers of this `step` make up.
    count: u32,
    step: Step,
    /// The number of ports that are no fillers.
    degree: u32,
    /// The ports can grow up to here without moving.
    room_end: u32,
}

/// Its methods take the caller's numbers for vertices and edges.
pub(in crate::blossom) struct Editable<N> {
    search: Search<N>,
    vertex_ids: Vec<VertexId>,
    shapes: IdVec<VertexId, Shape>,
    /// For each edge, the port of its first end that is not free.
    port_of_edge: Vec<Option<PortId>>,
    /// A filler has no edge.
    edge_of_port: IdVec<PortId, Option<u32>>,
    /// The edges that have been flipped since they were last read, and the vertices of all flips.
    flipped_edges: Vec<usize>,
    flipped_vertices: Vec<VertexId>,
}

impl<N: Number> Editable<N> {
    /// `None` if some vertex has no allowed count.
    pub fn new(
        network: &Network,
        costs: &[i128],
        options: &Options,
    ) -> Result<Option<Self>, Error> {
        let part = parts::split(network, usize::MAX).remove(0);
        let cost = |edge: usize| costs[part.edges[edge] as usize];
        let Some(mut layout) = Layout::<N>::new(&part.network, cost)? else {
            return Ok(None);
        };
        let search = Search::new(&mut layout, options);
        let mut vertex_ids = vec![VertexId::at(0); network.counts.len()];
        for (id, &vertex) in layout.vertices.ids().zip(&part.vertices) {
            vertex_ids[vertex as usize] = id;
        }
        let mut port_of_edge = vec![None; network.edges.len()];
        let mut edge_of_port = IdVec::filled(None, search.ports.len());
        for (&edge, &port) in part.edges.iter().zip(&layout.port_of_edge) {
            port_of_edge[edge as usize] = Some(port);
            (edge_of_port[port], edge_of_port[search.ports[port].twin]) = (Some(edge), Some(edge));
        }
        let vertices = layout.vertices.items().iter().zip(&part.network.counts);
        let shapes = vertices.map(|(vertex, counts)| Shape {
            count: vertex.count,
            step: counts.step,
            degree: vertex.end - vertex.first - (vertex.count - counts.least),
            room_end: vertex.end,
        });
        Ok(Some(Self {
            flipped_edges: (0..network.edges.len()).collect(),
            flipped_vertices: vertex_ids.clone(),
            shapes: shapes.collect(),
            search,
            vertex_ids,
            port_of_edge,
            edge_of_port,
        }))
    }

    /// Repairs every deficiency. Returns the edges whose values may have changed since the last
    /// solution, or `None` if there is none.
    pub fn run(&mut self, options: &Options) -> Result<Option<Vec<usize>>, Error> {
        self.search.options = options.clone();
        self.search.statistics = Search::<N>::no_statistics();
        let is_solved = self.search.run()?;
        // The first search needs no notes, as all edges count as flipped.
        self.search.flips.get_or_insert_default();
        self.collect_flips();
        if !is_solved {
            return Ok(None);
        }
        for vertex in std::mem::take(&mut self.flipped_vertices) {
            self.search.catch_up(self.search.nodes[vertex].top);
        }
        self.collect_flips();
        self.flipped_vertices.clear();
        Ok(Some(std::mem::take(&mut self.flipped_edges)))
    }

    fn collect_flips(&mut self) {
        let flips = self.search.flips.as_mut().map(std::mem::take);
        for port in flips.into_iter().flatten() {
            self.flipped_edges
                .extend(self.edge_of_port[port].map(|edge| edge as usize));
            self.flipped_vertices
                .extend([self.search.owner(port), self.search.ports[port].head()]);
        }
    }

    /// The value of an edge with these `ends`, unless it meets no vertex.
    pub fn value(&self, edge: usize, ends: [End; 2]) -> Option<bool> {
        Some(self.search.value(ends, (*self.port_of_edge.get(edge)?)?))
    }

    pub fn statistics(&self) -> Statistics {
        self.search.statistics
    }

    /// The last solution, as that of a part. This opens the blossoms of a copy.
    pub fn finish(&self, network: &Network) -> (Part, Optimum) {
        let (mut part, mut ports) = (Part::default(), Vec::new());
        part.vertices = vec![0; self.vertex_ids.len()];
        (0..)
            .zip(&self.vertex_ids)
            .for_each(|(vertex, id)| part.vertices[id.index()] = vertex);
        let mut edges = Vec::new();
        for (edge, port) in (0..).zip(&self.port_of_edge) {
            if let Some(port) = *port {
                part.edges.push(edge);
                edges.push(network.edges[edge as usize]);
                ports.push(port);
            }
        }
        (part, self.search.copy().finish(&edges, &ports))
    }

    /// Adds a vertex with no port and the count 0.
    pub fn add_vertex(&mut self) {
        let id = self.search.next_member.next_id();
        let vertex = Vertex {
            first: 0,
            end: 0,
            count: 0,
        };
        let start = Start {
            y: N::ZERO,
            deficiency: 0,
        };
        self.search.nodes.push(Node::new(id, vertex, start));
        self.search.next_member.push(id);
        self.vertex_ids.push(id);
        self.shapes.push(Shape {
            count: 0,
            step: Step::One,
            degree: 0,
            room_end: 0,
        });
    }

    /// Gives `edge`, which had the ends `old`, those of `network` and a new cost.
    pub fn set_edge(
        &mut self,
        network: &Network,
        edge: usize,
        old: [End; 2],
        cost: i128,
    ) -> Result<(), Error> {
        let (ends, cost) = (
            network.edges[edge],
            N::from_cost(cost).ok_or(Error::TooLarge)?,
        );
        let vertices = || old.into_iter().chain(ends).filter_map(End::vertex);
        vertices().for_each(|vertex| self.search.expose(self.vertex_ids[vertex]));
        self.collect_flips();
        self.port_of_edge.resize(network.edges.len(), None);
        self.flipped_edges.push(edge);
        // Keeping the value on a tie spares a search.
        let value = old == ends && self.value(edge, old) == Some(true);
        if let Some(port) = self.port_of_edge[edge].take() {
            self.remove(port);
        }
        let place = |end: End| Some((self.vertex_ids[end.vertex()?], end.is_negated() != value));
        let [first, second] = ends.map(place);
        if let Some(end) = first.or(second) {
            self.insert(
                Some(edge as u32),
                end,
                first.and(second),
                cost.negated_if(value),
            )?;
        }
        vertices().try_for_each(|vertex| self.set_counts(vertex, network.counts[vertex]))
    }

    /// Fits the exact count of `vertex` and its fillers to `counts` and to its present degree.
    pub fn set_counts(&mut self, vertex: usize, counts: Counts) -> Result<(), Error> {
        let id = self.vertex_ids[vertex];
        self.search.expose(id);
        self.collect_flips();
        let Shape {
            count,
            step,
            degree,
            ..
        } = self.shapes[id];
        // If no count is allowed, the vertex gets one that it cannot meet.
        let greatest = counts.greatest(degree);
        let (exact, fillers) = greatest.map_or((degree + 1, 0), |most| (most, most - counts.least));
        (self.shapes[id].count, self.shapes[id].step) = (exact, counts.step);
        self.search.add_deficiency(id, exact as i32 - count as i32);
        let kept = if step == counts.step { fillers } else { 0 };
        let mut place = self.search.nodes[id].end_port;
        while self.search.port_count(id) > degree + kept {
            place = place.min(self.search.nodes[id].end_port) - 1;
            if self.edge_of_port[PortId::at(place as usize)].is_none() {
                self.remove(PortId::at(place as usize));
            }
        }
        while self.search.port_count(id) < degree + fillers {
            let other = (counts.step == Step::Two).then_some((id, false));
            self.insert(None, (id, false), other, N::ZERO)?;
        }
        Ok(())
    }

    /// Each end is an exposed vertex and whether it counts the port. A flip of the edge costs `cost`.
    fn insert(
        &mut self,
        edge: Option<u32>,
        first: (VertexId, bool),
        second: Option<(VertexId, bool)>,
        cost: N,
    ) -> Result<(), Error> {
        let other = second.unwrap_or(first);
        self.make_room(first.0)?;
        self.make_room(other.0)?;
        let port = self.next_port(edge, first);
        let twin = second.map_or(port, |end| self.next_port(edge, end));
        let price = if twin == port { cost + cost } else { cost };
        self.search.ports[port] = Port::new(price, twin, other.0.index(), first.1);
        self.search.ports[twin] = Port::new(price, port, first.0.index(), other.1);
        // A loop that is counted at one end alone stays suspended.
        if first.0 == other.0 && first.1 != other.1 {
            self.search.suspend(port);
        }
        edge.inspect(|&edge| self.port_of_edge[edge as usize] = Some(port));
        self.search.unsettled.push(port);
        self.search.settle_edges();
        self.collect_flips();
        Ok(())
    }

    fn next_port(&mut self, edge: Option<u32>, (vertex, counted): (VertexId, bool)) -> PortId {
        let port = PortId::at(self.search.nodes[vertex].end_port as usize);
        self.search.nodes[vertex].end_port += 1;
        self.search.add_deficiency(vertex, -i32::from(counted));
        self.shapes[vertex].degree += u32::from(edge.is_some());
        self.edge_of_port[port] = edge;
        port
    }

    /// Makes room for two more ports, if need be by moving all to a place of twice their size.
    fn make_room(&mut self, vertex: VertexId) -> Result<(), Error> {
        let record = self.search.nodes[vertex];
        if record.end_port + 2 <= self.shapes[vertex].room_end {
            return Ok(());
        }
        let (first, count) = (self.search.ports.len(), record.port_range().len());
        let room_end =
            i32::try_from(first as u64 + 2 * count as u64 + 2).or(Err(Error::TooLarge))?;
        self.search
            .ports
            .extend((first..room_end as usize).map(|_| Port::unused()));
        self.edge_of_port
            .extend((first..room_end as usize).map(|_| None));
        self.shapes[vertex].room_end = room_end as u32;
        self.search.drop_heaps(vertex);
        for (from, to) in record.ports().zip(first..) {
            self.move_port(vertex, from, PortId::at(to));
        }
        let record = &mut self.search.nodes[vertex];
        (record.first_port, record.end_port) = (first as u32, (first + count) as u32);
        Ok(())
    }

    /// Takes away the edge at `port`, whose vertices are exposed.
    fn remove(&mut self, port: PortId) {
        let twin = self.search.ports[port].twin;
        let mut ends = vec![
            (port, self.search.owner(port)),
            (twin, self.search.owner(twin)),
        ];
        // The later port goes first, so that filling its gap does not move the other.
        ends.sort_unstable();
        ends.dedup();
        for (port, vertex) in ends.into_iter().rev() {
            self.search
                .add_deficiency(vertex, self.search.ports[port].is_counted().into());
            self.shapes[vertex].degree -= u32::from(self.edge_of_port[port].is_some());
            self.search.ports[port] = Port::unused();
            self.search.nodes[vertex].end_port -= 1;
            let last = PortId::at(self.search.nodes[vertex].end_port as usize);
            if last != port {
                self.move_port(vertex, last, port);
            }
        }
    }

    fn move_port(&mut self, vertex: VertexId, from: PortId, to: PortId) {
        let ports = &mut self.search.ports;
        ports[to] = std::mem::replace(&mut ports[from], Port::unused());
        let twin = Some(ports[to].twin).filter(|&twin| twin != from);
        ports[twin.unwrap_or(to)].twin = to;
        self.edge_of_port[to] = self.edge_of_port[from];
        if let Some(edge) = self.edge_of_port[to]
            && self.port_of_edge[edge as usize] == Some(from)
        {
            self.port_of_edge[edge as usize] = Some(to);
        }
        self.search.push_to_heaps(vertex, to);
    }
}
