//! The findings as text, or as one JSON object.

use std::io::{self, Write};

use dmatroid::{Table, Tuple};
use serde_json::json;

use super::findings::{Cover, Findings, Verdict};
use super::read::Subject;
use crate::terminal::{Name, Output};

pub fn write_text(subject: &Subject, findings: &Findings, out: &mut Output) -> io::Result<()> {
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
    row("arity", &subject.relation.arity().to_string(), "")?;
    let tuples = match subject.relation.tuple_count() {
        Some(tuples) => tuples.to_string(),
        None => format!("at least 2^{}", usize::BITS),
    };
    row("tuples", &tuples, &listed(findings.table.as_ref()))?;
    for answer in &findings.answers {
        let verdict = match answer.verdict {
            Verdict::Yes => "yes",
            Verdict::No => "no",
            Verdict::Undecided => "undecided:",
            Verdict::NotApplicable => "n/a",
        };
        row(answer.label, verdict, &answer.witness)?;
        for Cover { of, tuples } in &answer.covers {
            row("", "", &format!("for {of}: {tuples}"))?;
        }
    }
    match &findings.differences {
        Some(dr) => row("dR", &dr.len().to_string(), &dr.to_string()),
        None => Ok(()),
    }
}

pub fn write_json(subject: &Subject, findings: &Findings, out: &mut Output) -> io::Result<()> {
    let mut object = json!({
        "arity": subject.relation.arity(),
        "tuples": subject.relation.tuple_count(),
        "dr": findings.differences.as_ref().map(words),
        "witnesses": {},
        "covers": {},
    });
    if let Some(name) = &subject.name {
        object["name"] = name.as_str().into();
    }
    if let Some(line) = subject.line {
        object["line"] = line.into();
    }
    for answer in &findings.answers {
        object[answer.key] = match answer.verdict {
            Verdict::Yes => true.into(),
            Verdict::No => false.into(),
            Verdict::Undecided | Verdict::NotApplicable => json!(null),
        };
        if !answer.witness.is_empty() {
            object["witnesses"][answer.key] = answer.witness.as_str().into();
        }
        if !answer.covers.is_empty() {
            let entry =
                |cover: &Cover| json!({ "for": words(&cover.of), "cover": words(&cover.tuples) });
            object["covers"][answer.key] = answer.covers.iter().map(entry).collect();
        }
    }
    writeln!(out, "{object}")
}

fn words(table: &Table) -> Vec<String> {
    let mut words: Vec<String> = table.tuples().iter().map(Tuple::to_string).collect();
    words.sort_unstable();
    words
}
