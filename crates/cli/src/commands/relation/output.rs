//! The facts about a relation as text, or as one JSON object.

use std::io::{self, Write};

use dmatroid::Table;
use edgecsp_solver::{Cover, Finding, RelationFacts};

use super::read::Subject;
use crate::terminal::{Name, Output};

pub fn write_text(subject: &Subject, facts: &RelationFacts, out: &mut Output) -> io::Result<()> {
    let mut row = |label: &str, value: &str, detail: &str| {
        let line = format!("{label:24} {value:4} {detail}");
        writeln!(out, "{}", line.trim_end())
    };
    let listed = |table: Option<&Table>| table.map(Table::to_string).unwrap_or_default();
    if let Some(name) = &subject.name {
        row("relation", &Name(name).to_string(), "")?;
    }
    if let Some(line) = subject.line {
        row("first used on line", &line.to_string(), "")?;
    }
    row("arity", &facts.arity.to_string(), "")?;
    let tuples = match facts.tuple_count {
        Some(tuples) => tuples.to_string(),
        None => format!("at least 2^{}", usize::BITS),
    };
    row("tuples", &tuples, &listed(facts.table.as_ref()))?;
    for property in &facts.properties {
        let verdict = match property.finding {
            Finding::Yes => "yes",
            Finding::No => "no",
            Finding::Undecided => "undecided:",
            Finding::NotApplicable => "n/a",
        };
        row(property.label, verdict, &property.witness)?;
        for Cover { of, tuples, .. } in &property.covers {
            row("", "", &format!("for {of}: {tuples}"))?;
        }
    }
    match &facts.differences {
        Some(dr) => row("dR", &dr.len().to_string(), &dr.to_string()),
        None => Ok(()),
    }
}

pub fn write_json(subject: &Subject, facts: &RelationFacts, out: &mut Output) -> io::Result<()> {
    let mut object = serde_json::to_value(facts)?;
    if let Some(name) = &subject.name {
        object["name"] = name.as_str().into();
    }
    if let Some(line) = subject.line {
        object["line"] = line.into();
    }
    writeln!(out, "{object}")
}
