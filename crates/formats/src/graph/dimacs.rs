//! DIMACS graphs: `p edge VERTICES EDGES`, then `e U V` lines.
//!
//! The `a U V` lines of the flow and path formats and the bare `U V` lines of PACE are edges too.
//! A number after the ends is the edge's weight.

use super::builder::{Builder, Sides};
use super::{NamedGraph, TableOptions};
use crate::scan::Scanner;
use crate::{Format, Names, Result, Warning, limits};

const COMMENTS: &[u8] = b"cC#%";
const HEADER: &str = "the header `p edge VERTICES EDGES`";

pub(super) fn read(text: &str, options: &TableOptions) -> Result<NamedGraph> {
    let mut scanner = Scanner::new(text)?;
    scanner.find_content(COMMENTS);
    let header = scanner.clone();
    if !scanner.word().eq_ignore_ascii_case("p") {
        return Err(header.expected(HEADER));
    }
    if scanner.clone().word().to_ascii_lowercase().contains("nf") {
        return Err(scanner.expected("a graph, not a formula"));
    }
    let is_flow_with_costs = scanner.peek().is_ascii_alphabetic() && scanner.word() == "min";
    let vertices = scanner.count("vertices", limits::VERTICES)?;
    let announced = scanner.count("edges", limits::EDGES)?;
    scanner.skip_line();

    let mut builder = Builder::new(text, Format::Dimacs, options);
    builder.reserve(announced.min(scanner.remaining() / 4));
    let mut weight_field = None;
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
        if builder.listed() == 0 {
            weight_field =
                builder.choose_weights(attributes(scanner.clone(), is_flow_with_costs))?;
        }
        builder.edge([u, v]);
        if let Some(field) = weight_field {
            (0..field).for_each(|_| _ = scanner.word());
            builder.weight(scanner.word(), scanner.offset())?;
        } else if builder.wants_weights()
            && !attributes(scanner.clone(), is_flow_with_costs).is_empty()
        {
            return Err(scanner.expected("no weight, as the first edge has none"));
        }
        scanner.skip_line();
    }

    let listed = builder.listed();
    if listed < announced {
        return Err(scanner.truncated("edges", announced, listed));
    }
    let mut graph = builder.finish(Names::numbered(1, vertices), Sides::Ordered)?;
    if announced != listed && announced != graph.graph.edges().len() {
        let message = format!("the header announces {announced} edges, but {listed} are listed");
        graph
            .warnings
            .push(Warning::new(message).at_line(header.line()));
    }
    Ok(graph)
}

/// The names of the fields that follow the ends of an edge.
fn attributes(mut rest: Scanner, is_flow_with_costs: bool) -> &'static [(&'static str, bool)] {
    let fields = rest.take_line().split_whitespace();
    let is_comment = |field: &&str| matches!(*field, "c" | "C") || field.starts_with(['#', '%']);
    match fields.take_while(|field| !is_comment(field)).count() {
        0 => &[],
        3 if is_flow_with_costs => &[("lower", false), ("capacity", false), ("cost", true)],
        _ => &[("weight", true)],
    }
}
