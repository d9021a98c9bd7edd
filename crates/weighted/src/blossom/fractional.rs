//! The cheapest way to meet exact counts if an edge may also be half true.
//!
//! This is a flow on two copies of each vertex: what leaves the first copy adds to the count, and
//! so does what enters the second. Each edge is two arcs, each worth half. The copies of a bipartite
//! component fall apart into mirror images, so there one image is enough and no edge is half true.

use edgecsp_core::Stop;
use edgecsp_core::collections::{Groups, UnionFind};

use super::flow::Flow;
use super::number::Number;
use super::{End, Error};

/// Every edge starts false. Making it true adds 1 at each end, or −1 at a negated end.
#[derive(Default)]
pub(super) struct Problem<N> {
    /// What the edges must add at each vertex.
    pub deficiencies: Vec<i32>,
    /// Each has its first end at a vertex. No loop is negated at one end alone.
    pub edges: Vec<[End; 2]>,
    pub costs: Vec<N>,
}

pub(super) struct Solution {
    /// Optimal duals for twice the costs, at the vertices that have an edge.
    pub duals: Vec<Option<i128>>,
    /// The optimal values, with the halves rounded. Each odd cycle of them misses one count by 1.
    pub values: Vec<bool>,
}

impl<N: Number> Problem<N> {
    /// `None` if even halves cannot meet the counts. A vertex with no edge is ignored.
    pub fn solve(&self, stop: &Stop) -> Result<Option<Solution>, Error> {
        match self.solve_in::<i64>(stop) {
            Err(Error::TooLarge) => self.solve_in::<i128>(stop),
            outcome => outcome,
        }
    }

    /// The node for all free ends. The copies of vertex v among n are v and n + v.
    fn ground(&self) -> usize {
        2 * self.deficiencies.len()
    }

    /// The tail and head of both arcs of an edge.
    #[inline]
    fn arcs(&self, [first, second]: [End; 2]) -> [(usize, usize); 2] {
        let copy = |end: End, mirrored: bool| match end.vertex() {
            Some(vertex) if end.is_negated() == mirrored => vertex,
            Some(vertex) => self.deficiencies.len() + vertex,
            None => self.ground(),
        };
        let arc = |from, to| (copy(from, false), copy(to, true));
        [arc(first, second), arc(second, first)]
    }

    /// The number of arcs at each node, which is 0 in an image that is left out.
    fn degrees(&self) -> Vec<u32> {
        let (order, ground) = (self.deficiencies.len(), self.ground());
        let (mut images, mut degrees) = (UnionFind::new(ground), vec![0; ground + 1]);
        for &ends in &self.edges {
            let [arc, mirror] = self.arcs(ends);
            if arc.1 != ground && images.union(arc.0, arc.1) {
                images.union(mirror.0, mirror.1);
            }
            (ends.iter().filter_map(|end| end.vertex())).for_each(|vertex| degrees[vertex] += 1);
        }
        for vertex in 0..order {
            let [first, second] = [vertex, order + vertex].map(|copy| images.find(copy));
            degrees[order + vertex] = if second <= first { degrees[vertex] } else { 0 };
            degrees[vertex] = if first <= second { degrees[vertex] } else { 0 };
        }
        let free = self.edges.iter().filter(|ends| ends[1] == End::FREE);
        let copies = free
            .filter_map(|ends| ends[0].vertex())
            .flat_map(|v| [v, order + v]);
        degrees[ground] = copies.filter(|&copy| degrees[copy] > 0).count() as u32;
        degrees
    }

    fn solve_in<M: Number>(&self, stop: &Stop) -> Result<Option<Solution>, Error> {
        let (degrees, order, ground) = (self.degrees(), self.deficiencies.len(), self.ground());
        let is_kept = |(tail, head): (usize, usize)| degrees[tail] > 0 && degrees[head] > 0;
        let mut excesses = vec![0; ground + 1];
        for (vertex, &deficiency) in self.deficiencies.iter().enumerate() {
            for (copy, excess) in [(vertex, deficiency), (order + vertex, -deficiency)] {
                excesses[copy] = if degrees[copy] > 0 { excess } else { 0 };
                excesses[ground] -= excesses[copy];
            }
        }
        let mut flow = Flow::<M>::new(&excesses, &degrees);
        for (edge, (&ends, &cost)) in self.edges.iter().zip(&self.costs).enumerate() {
            for (tail, head) in self.arcs(ends) {
                if is_kept((tail, head)) {
                    flow.add_arc(tail, head, cost.into(), edge)?;
                }
            }
        }
        let Some(prices) = flow.solve(stop)? else {
            return Ok(None);
        };

        let price =
            |node: usize| (degrees[node] > 0).then(|| prices[node].into() - prices[ground].into());
        let duals = (0..order).map(|vertex| match (price(vertex), price(order + vertex)) {
            (Some(first), Some(second)) => Some(first - second),
            (None, None) => None,
            (first, second) => Some(2 * (first.unwrap_or(0) - second.unwrap_or(0))),
        });
        let mut halves = vec![0; self.edges.len()];
        for edge in flow.used() {
            let has_both = self.arcs(self.edges[edge]).into_iter().all(is_kept);
            halves[edge] += if has_both { 1 } else { 2 };
        }
        Ok(Some(Solution {
            duals: duals.collect(),
            values: self.round(halves),
        }))
    }

    /// Each vertex meets an even number of half edges, so they form trails that are closed or have
    /// free ends. Along a trail, each edge is rounded so as to make up for the one before.
    fn round(&self, mut halves: Vec<u8>) -> Vec<bool> {
        let mut open: Vec<usize> = (0..halves.len())
            .filter(|&edge| halves[edge] == 1)
            .collect();
        open.sort_by_key(|&edge| self.edges[edge][1] != End::FREE);
        let ends = open.iter().flat_map(|&edge| [(edge, 0), (edge, 1)]);
        let ends =
            ends.filter_map(|(edge, side)| Some((self.edges[edge][side].vertex()?, (edge, side))));
        let ends = Groups::new(self.deficiencies.len(), ends);
        let mut unused: Vec<_> = ends.iter().map(<[_]>::iter).collect();
        // By how many halves rounding has raised each count.
        let mut surplus = vec![0; self.deficiencies.len()];
        for edge in open {
            let mut next = (halves[edge] == 1).then_some((edge, 1));
            while let Some((edge, side)) = next {
                let [from, to] = [side, 1 - side].map(|side| self.edges[edge][side]);
                let value =
                    from.vertex().is_some_and(|vertex| surplus[vertex] < 0) != from.is_negated();
                halves[edge] = if value { 2 } else { 0 };
                for end in [from, to] {
                    if let Some(vertex) = end.vertex() {
                        surplus[vertex] += if value != end.is_negated() { 1 } else { -1 };
                    }
                }
                next = to
                    .vertex()
                    .and_then(|vertex| unused[vertex].find(|end| halves[end.0] == 1))
                    .copied();
            }
        }
        halves.into_iter().map(|halves| halves == 2).collect()
    }
}
