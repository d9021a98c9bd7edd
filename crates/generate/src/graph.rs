//! A generated graph and its file forms.

use std::io::{self, Write};

use crate::rng::Rng;

/// A graph without loops or repeated edges on vertices that are numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SimpleGraph {
    pub(crate) order: u32,
    pub(crate) edges: Vec<[u32; 2]>,
}

impl SimpleGraph {
    /// The most vertices that graph6 counts in a single byte.
    pub const GRAPH6_ORDER: u32 = 62;

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.order as usize
    }

    /// The ends of each edge.
    pub fn edges(&self) -> &[[u32; 2]] {
        &self.edges
    }

    /// Renames the vertices and reorders the edges at random.
    pub(crate) fn shuffle(&mut self, rng: &mut Rng) {
        let mut names: Vec<u32> = (0..self.order).collect();
        rng.shuffle(&mut names);
        for end in self.edges.as_flattened_mut() {
            *end = names[*end as usize];
        }
        rng.shuffle(&mut self.edges);
    }

    /// The degree of each vertex in the subgraph of the edges that `keep` accepts.
    pub(crate) fn degrees(&self, mut keep: impl FnMut() -> bool) -> Vec<u32> {
        let mut degrees = vec![0; self.order as usize];
        for &end in self.edges.iter().filter(|_| keep()).flatten() {
            degrees[end as usize] += 1;
        }
        degrees
    }

    /// Writes a DIMACS file, whose vertices are numbered from 1.
    pub fn write_dimacs(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "p edge {} {}", self.order, self.edges.len())?;
        for [u, v] in &self.edges {
            writeln!(out, "e {} {}", u + 1, v + 1)?;
        }
        Ok(())
    }

    /// Writes one line of graph6. It fails for more than [`Self::GRAPH6_ORDER`] vertices.
    pub fn write_graph6(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.order > Self::GRAPH6_ORDER {
            let message = "too many vertices for the short form of graph6";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
        }
        let mut line = vec![63_u8; 1 + pairs(self.order).div_ceil(6) as usize];
        line[0] += self.order as u8;
        for &[u, v] in &self.edges {
            let bit = pairs(u.max(v)) as usize + u.min(v) as usize;
            line[1 + bit / 6] += 32 >> (bit % 6);
        }
        line.push(b'\n');
        out.write_all(&line)
    }
}

/// The number of edges of the complete graph on `order` vertices.
pub fn pairs(order: u32) -> u64 {
    u64::from(order) * u64::from(order.saturating_sub(1)) / 2
}
