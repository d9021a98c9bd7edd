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
    /// Optimal duals for twice the costs.
    pub duals: Vec<i128>,
    /// The optimal values, with the halves rounded. Each odd cycle of them misses one count by 1.
    pub values: Vec<bool>,
}

impl<N: Number> Problem<N> {
    /// `None` if even halves cannot meet the counts.
    pub fn solve(&self, stop: &Stop) -> Result<Option<Solution>, Error> {
        match self.solve_in::<i64>(stop) {
            Err(Error::TooLarge) => self.solve_in::<i128>(stop),
            outcome => outcome,
        }
    }

    /// The node for all free ends. The copies of vertex v are 2v and 2v + 1.
    fn ground(&self) -> usize {
        2 * self.deficiencies.len()
    }

    /// The tail and head of both arcs of an edge.
    #[inline]
    fn arcs(&self, [first, second]: [End; 2]) -> [(usize, usize); 2] {
        let copy = |end: End, mirrored: bool| match end.vertex() {
            Some(vertex) => 2 * vertex + usize::from(end.is_negated() != mirrored),
            None => self.ground(),
        };
        [(first, second), (second, first)].map(|(from, to)| (copy(from, false), copy(to, true)))
    }

    /// For each node, whether it is needed.
    fn needed_nodes(&self) -> Vec<bool> {
        let mut images = UnionFind::new(self.ground());
        for &ends in self.edges.iter().filter(|ends| ends[1] != End::FREE) {
            self.arcs(ends)
                .into_iter()
                .for_each(|(tail, head)| _ = images.union(tail, head));
        }
        let copies = (0..self.ground()).map(|node| images.find(node) <= images.find(node ^ 1));
        copies.chain([true]).collect()
    }

    fn solve_in<M: Number>(&self, stop: &Stop) -> Result<Option<Solution>, Error> {
        let (needed, ground) = (self.needed_nodes(), self.ground());
        let needed_arcs = |ends| {
            self.arcs(ends)
                .into_iter()
                .filter(|&(tail, head)| needed[tail] && needed[head])
        };
        let (mut excesses, mut degrees) = (vec![0; ground + 1], vec![0; ground + 1]);
        for node in (0..ground).filter(|&node| needed[node]) {
            excesses[node] = self.deficiencies[node / 2] * [1, -1][node % 2];
            excesses[ground] -= excesses[node];
        }
        for &ends in &self.edges {
            for (tail, head) in needed_arcs(ends) {
                degrees[tail] += 1;
                degrees[head] += 1;
            }
        }
        let mut flow = Flow::<M>::new(&excesses, &degrees);
        for (edge, (&ends, &cost)) in self.edges.iter().zip(&self.costs).enumerate() {
            for (tail, head) in needed_arcs(ends) {
                flow.add_arc(tail, head, cost.into(), edge)?;
            }
        }
        let Some(prices) = flow.solve(stop)? else {
            return Ok(None);
        };

        let price = |node: usize| prices[node].into() - prices[ground].into();
        let mirrored = |node: usize| {
            if needed[node] {
                price(node)
            } else {
                -price(node ^ 1)
            }
        };
        let duals = (0..ground / 2).map(|vertex| mirrored(2 * vertex) - mirrored(2 * vertex + 1));
        let mut halves = vec![0; self.edges.len()];
        for edge in flow.used() {
            halves[edge] += 2 / needed_arcs(self.edges[edge]).count() as u8;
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
