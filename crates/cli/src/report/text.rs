//! A report in the style of SAT solvers: `c`, `o`, `s` and `v` lines, and `e` lines for edges.

use std::io::{self, Write};

use super::{Assignment, Report, Status, Subgraph};
use crate::terminal::{Name, Output, Text};

/// A `v` line is ended once it has this many bytes.
const LINE_WIDTH: usize = 72;

pub(super) fn write(report: &Report, out: &mut Output) -> io::Result<()> {
    for comment in report.comments.iter().chain(&report.reason) {
        match comment.is_empty() {
            true => writeln!(out, "c")?,
            false => writeln!(out, "c {}", Text(comment))?,
        }
    }
    if let Some(method) = report.method {
        writeln!(out, "c method: {method}")?;
    }
    if let Some(inconsistent) = report.inconsistent {
        writeln!(out, "o {inconsistent}")?;
    }
    match report.status {
        Some(Status::Satisfiable) => writeln!(out, "s SATISFIABLE")?,
        Some(Status::Unsatisfiable) => writeln!(out, "s UNSATISFIABLE")?,
        Some(Status::Unknown) => writeln!(out, "s UNKNOWN")?,
        None => {}
    }
    if let Some(assignment) = &report.assignment {
        write_values(assignment, out)?;
    }
    if let Some(subgraph) = &report.subgraph {
        write_edges(subgraph, out)?;
    }
    Ok(())
}

fn write_values(assignment: &Assignment, out: &mut Output) -> io::Result<()> {
    let mut line = Vec::new();
    for (index, &value) in assignment.values.iter().enumerate() {
        if line.len() >= LINE_WIDTH {
            write_value_line(&line, out)?;
            line.clear();
        }
        line.extend_from_slice(if value { b" " } else { b" -" });
        write_name(&(assignment.name)(index), &mut line)?;
    }
    if assignment.closing_zero {
        line.extend_from_slice(b" 0");
    }
    match line.is_empty() {
        true => Ok(()),
        false => write_value_line(&line, out),
    }
}

fn write_value_line(values: &[u8], out: &mut Output) -> io::Result<()> {
    out.write_all(b"v")?;
    out.write_all(values)?;
    out.write_all(b"\n")
}

fn write_edges(subgraph: &Subgraph, out: &mut Output) -> io::Result<()> {
    for ends in &subgraph.edges {
        out.write_all(b"e")?;
        for &vertex in ends {
            out.write_all(b" ")?;
            write_name(&(subgraph.name)(vertex as usize), out)?;
        }
        out.write_all(b"\n")?;
    }
    Ok(())
}

fn write_name(name: &str, out: &mut impl Write) -> io::Result<()> {
    match Name(name).is_bare() {
        true => out.write_all(name.as_bytes()),
        false => write!(out, "{}", Name(name)),
    }
}
