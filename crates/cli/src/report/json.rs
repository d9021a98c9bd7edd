//! A report as one JSON object on one line.

use std::io::{self, Write};

use serde_json::Value;

use super::{Assignment, Report, Status, Subgraph};
use crate::terminal::{Name, Output};

pub(super) fn write(report: &Report, out: &mut Output) -> io::Result<()> {
    let status = report.status.map(|status| match status {
        Status::Satisfiable => "sat",
        Status::Unsatisfiable => "unsat",
        Status::Unknown => "unknown",
    });
    let common = [
        ("status", Value::from(status)),
        ("method", Value::from(report.method)),
        ("inconsistent", Value::from(report.inconsistent)),
        ("reason", Value::from(report.reason.as_deref())),
    ];
    out.write_all(b"{")?;
    let known = common.iter().filter(|(_, value)| !value.is_null());
    for (key, value) in known.chain(&report.fields) {
        write!(out, "\"{key}\":{value},")?;
    }
    if let Some(assignment) = &report.assignment {
        write_assignment(assignment, out)?;
    }
    if let Some(subgraph) = &report.subgraph {
        write_subgraph(subgraph, out)?;
    }
    write!(out, "\"certified\":{},\"seconds\":{{", report.certified)?;
    separated(&report.seconds, out, |(phase, seconds), out| {
        write!(out, "\"{phase}\":{seconds:.6}")
    })?;
    out.write_all(b"}}\n")
}

fn write_assignment(assignment: &Assignment, out: &mut Output) -> io::Result<()> {
    out.write_all(b"\"assignment\":{")?;
    let values = assignment.values.iter().enumerate();
    separated(values, out, |(index, &value), out| {
        write_name(&(assignment.name)(index), out)?;
        out.write_all(if value { b":1" } else { b":0" })
    })?;
    out.write_all(b"},")
}

fn write_subgraph(subgraph: &Subgraph, out: &mut Output) -> io::Result<()> {
    write!(out, "\"size\":{},\"subgraph\":[", subgraph.edges.len())?;
    separated(&subgraph.edges, out, |ends, out| {
        out.write_all(b"[")?;
        separated(ends, out, |&vertex, out| {
            write_name(&(subgraph.name)(vertex as usize), out)
        })?;
        out.write_all(b"]")
    })?;
    out.write_all(b"],")
}

/// Writes `name` as a JSON string, with everything that a terminal would act on escaped.
fn write_name(name: &str, out: &mut Output) -> io::Result<()> {
    match Name(name).is_bare() {
        true => Ok(serde_json::to_writer(out, name)?),
        false => write!(out, "{}", Name(name)),
    }
}

/// Writes `items` with commas between them.
fn separated<T>(
    items: impl IntoIterator<Item = T>,
    out: &mut Output,
    mut write_item: impl FnMut(T, &mut Output) -> io::Result<()>,
) -> io::Result<()> {
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.write_all(b",")?;
        }
        write_item(item, out)?;
    }
    Ok(())
}
