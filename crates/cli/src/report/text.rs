//! A report in the style of SAT solvers: `c`, `o`, `s` and `v` lines, and `e` lines for edges.

use std::borrow::Cow;
use std::io::{self, Write};

use edgecsp_solver::Status;

use super::Report;
use crate::terminal::{Name, Output, Text};

/// A `v` line is ended once it has this many bytes.
const LINE_WIDTH: usize = 72;

pub(super) fn write(report: &Report, out: &mut Output) -> io::Result<()> {
    let (answer, outcome) = (&report.answer, report.answer.outcome());
    let comments = (report.comments.iter().cloned())
        .chain(answer.summary())
        .chain(report.remarks.iter().cloned())
        .chain(answer.certification())
        .chain(answer.explanation("--json"))
        .chain(answer.reason());
    for comment in comments {
        writeln!(out, "c {}", Text(&comment))?;
    }
    if let Some(method) = outcome.method().filter(|_| answer.states_status()) {
        writeln!(out, "c method: {}", method.name())?;
    }
    // With an objective, the `o` line is its value and nothing else.
    match (answer.value(), outcome.inconsistent()) {
        (Some(value), _) => writeln!(out, "o {value}")?,
        (None, Some(fewest)) if answer.shows_inconsistent() => writeln!(out, "o {fewest}")?,
        _ => {}
    }
    let is_optimal = outcome.score().is_some_and(|score| score.is_optimal);
    match report.status() {
        Some(Status::Satisfiable) if is_optimal => writeln!(out, "s OPTIMUM FOUND")?,
        Some(Status::Satisfiable) => writeln!(out, "s SATISFIABLE")?,
        Some(Status::Unsatisfiable) => writeln!(out, "s UNSATISFIABLE")?,
        Some(Status::Unknown) => writeln!(out, "s UNKNOWN")?,
        None => {}
    }
    if let Some(assignment) = answer.assignment() {
        write_values(assignment, report.closing_zero, out)?;
    }
    for ends in answer.edges().into_iter().flatten() {
        out.write_all(b"e")?;
        for name in ends {
            out.write_all(b" ")?;
            write_name(&name, out)?;
        }
        out.write_all(b"\n")?;
    }
    Ok(())
}

fn write_values<'a>(
    assignment: impl Iterator<Item = (Cow<'a, str>, bool)>,
    closing_zero: bool,
    out: &mut Output,
) -> io::Result<()> {
    let mut line = Vec::new();
    for (name, value) in assignment {
        if line.len() >= LINE_WIDTH {
            write_value_line(&line, out)?;
            line.clear();
        }
        line.extend_from_slice(if value { b" " } else { b" -" });
        write_name(&name, &mut line)?;
    }
    if closing_zero {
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

fn write_name(name: &str, out: &mut impl Write) -> io::Result<()> {
    match Name(name).is_bare() {
        true => out.write_all(name.as_bytes()),
        false => write!(out, "{}", Name(name)),
    }
}
