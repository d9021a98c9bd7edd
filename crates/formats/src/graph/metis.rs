//! METIS graphs: `VERTICES EDGES [FORMAT [WEIGHTS]]`, then the neighbours of each vertex on a line.
//!
//! Each edge is listed at both ends. It is kept at the lower one, and the second listing is not
//! counted as a repeat. A blank line is a vertex with no neighbour.

use super::NamedGraph;
use super::simplify::{fingerprint, random_odd};
use crate::scan::Scanner;
use crate::{Error, Names, Result, Warning, limits};

const COMMENTS: &[u8] = b"%#";

struct Header {
    vertices: usize,
    edges: usize,
    /// How many numbers stand before a vertex's neighbours.
    leading: u64,
    has_edge_weights: bool,
}

impl Header {
    fn read(scanner: &mut Scanner) -> Result<Self> {
        let vertices = scanner.count("vertices", limits::VERTICES)?;
        let edges = scanner.count("edges", limits::EDGES)?;
        let start = scanner.clone();
        let format = scanner.try_number().unwrap_or(0);
        let weights = scanner.try_number().unwrap_or(1).max(1);
        if ![0, 1, 10, 11, 100, 101, 110, 111].contains(&format) || !scanner.at_line_end() {
            return Err(start.expected("a format such as 0, 1, 10 or 11 to end the header"));
        }
        scanner.skip_line();
        Ok(Self {
            vertices,
            edges,
            leading: (format / 10 % 10 * weights).saturating_add(format / 100),
            has_edge_weights: format % 10 == 1,
        })
    }

    /// Calls `visit` with each vertex and neighbour, and returns the number of vertex lines.
    fn each_entry(
        &self,
        scanner: &mut Scanner,
        mut visit: impl FnMut(u32, u32, &Scanner) -> Result<()>,
    ) -> Result<usize> {
        let mut vertex = 0;
        while vertex < self.vertices && !scanner.at_end() {
            if !COMMENTS.contains(&scanner.peek()) {
                for _ in 0..self.leading {
                    weight(scanner, "the weight of the vertex")?;
                }
                while !scanner.at_line_end() {
                    let neighbour = scanner.index("a vertex", 1, self.vertices)?;
                    visit(vertex as u32, neighbour, scanner)?;
                    if self.has_edge_weights {
                        weight(scanner, "the weight of the edge")?;
                    }
                }
                vertex += 1;
            }
            scanner.skip_line();
        }
        Ok(vertex)
    }

    /// Finds an entry whose mirror image is missing.
    #[cold]
    fn find_one_sided(&self, body: &Scanner) -> Result<()> {
        let mut entries = Vec::new();
        self.each_entry(&mut body.clone(), |u, v, _| {
            entries.push([u, v]);
            Ok(())
        })?;
        entries.sort_unstable();
        self.each_entry(&mut body.clone(), |u, v, place| {
            entries.binary_search(&[v, u]).map(drop).map_err(|_| {
                let (u, v) = (u + 1, v + 1);
                let message = format!(
                    "vertex {u} lists {v}, but {v} does not list {u} \
                     (in METIS every line is a vertex, even a blank one)"
                );
                Error::malformed(message).at_line(place.line())
            })
        })?;
        Ok(())
    }
}

#[inline]
fn weight(scanner: &mut Scanner, what: &str) -> Result<()> {
    if scanner.at_line_end() {
        return Err(scanner.expected(what));
    }
    scanner.skip_to_blank();
    Ok(())
}

pub(super) fn read(text: &str) -> Result<NamedGraph> {
    let mut scanner = Scanner::new(text)?;
    scanner.find_content(COMMENTS);
    let header_place = scanner.clone();
    let header = Header::read(&mut scanner)?;
    let body = scanner.clone();

    let mut entries = Vec::with_capacity(header.edges.min(scanner.remaining() / 4));
    // Each edge's hash is added at one end and subtracted at the other.
    let (odd, mut balance, mut listed) = (random_odd(), 0u64, 0);
    let lines = header.each_entry(&mut scanner, |u, v, _| {
        let hash = fingerprint([u, v], odd);
        let sign = i64::from(u < v) - i64::from(u > v);
        balance = balance.wrapping_add((hash ^ hash >> 29).wrapping_mul(sign as u64));
        listed += 1;
        entries.push([u, v]);
        entries.truncate(entries.len() - usize::from(u > v));
        Ok(())
    })?;
    // Editors strip the blank lines of isolated vertices from the end, which loses no edge.
    if lines < header.vertices && listed < 2 * header.edges {
        return Err(scanner.truncated("vertices", header.vertices, lines));
    }
    if scanner.find_content(COMMENTS) {
        return Err(scanner.expected(format!(
            "the end of the file after {lines} vertices \
             (in METIS every line is a vertex, even a blank one)"
        )));
    }
    if balance != 0 {
        header.find_one_sided(&body)?;
    }

    let found = entries.len();
    let mut graph = NamedGraph::from_entries(entries, Names::numbered(1, header.vertices))?;
    if header.edges != found && header.edges != graph.graph.edges().len() {
        let announced = header.edges;
        let message = format!("the header announces {announced} edges, but {found} are listed");
        graph
            .warnings
            .push(Warning::new(message).at_line(header_place.line()));
    }
    Ok(graph)
}

/// Whether `text` is a METIS graph with some edge, and agrees with its header in every way.
pub(crate) fn is_consistent(text: &str) -> bool {
    read(text).is_ok_and(|file| {
        file.warnings.is_empty() && file.loops == 0 && !file.graph.edges().is_empty()
    })
}
