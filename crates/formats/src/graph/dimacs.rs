//! DIMACS graphs: `p edge VERTICES EDGES`, then `e U V` lines.
//!
//! The `a U V` lines of the flow and path formats and the bare `U V` lines of PACE are edges too.

use super::NamedGraph;
use crate::scan::Scanner;
use crate::{Names, Result, Warning, limits};

const COMMENTS: &[u8] = b"cC#%";
const HEADER: &str = "the header `p edge VERTICES EDGES`";

pub(super) fn read(text: &str) -> Result<NamedGraph> {
    let mut scanner = Scanner::new(text)?;
    scanner.find_content(COMMENTS);
    let header = scanner.clone();
    if !scanner.word().eq_ignore_ascii_case("p") {
        return Err(header.expected(HEADER));
    }
    if scanner.clone().word().to_ascii_lowercase().contains("nf") {
        return Err(scanner.expected("a graph, not a formula"));
    }
    if scanner.peek().is_ascii_alphabetic() {
        scanner.word();
    }
    let vertices = scanner.count("vertices", limits::VERTICES)?;
    let announced = scanner.count("edges", limits::EDGES)?;
    scanner.skip_line();

    let mut entries = Vec::with_capacity(announced.min(scanner.remaining() / 4));
    while scanner.find_content(COMMENTS) {
        let kind = scanner.peek();
        if !kind.is_ascii_digit() {
            let start = scanner.clone();
            let is_letter = kind.is_ascii() && scanner.take(kind) && scanner.at_word_end();
            match kind.to_ascii_lowercase() {
                b'e' | b'a' if is_letter => {}
                // Weights, positions and parameters.
                b'n' | b'v' | b'd' | b'x' if is_letter => {
                    scanner.skip_line();
                    continue;
                }
                _ => return Err(start.expected("an edge `e U V`")),
            }
        }
        let u = scanner.index("a vertex", 1, vertices)?;
        let v = scanner.index("a vertex", 1, vertices)?;
        entries.push([u, v]);
        scanner.skip_line();
    }

    let listed = entries.len();
    if listed < announced {
        return Err(scanner.truncated("edges", announced, listed));
    }
    let mut graph = NamedGraph::from_entries(entries, Names::numbered(1, vertices))?;
    if announced != listed && announced != graph.graph.edges().len() {
        let message = format!("the header announces {announced} edges, but {listed} are listed");
        graph
            .warnings
            .push(Warning::new(message).at_line(header.line()));
    }
    Ok(graph)
}
