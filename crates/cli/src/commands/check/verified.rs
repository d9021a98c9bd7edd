//! A claim that the checker accepted, and how `check` prints it.

use std::io::{self, Write};

use edgecsp_check::Verdict;
use serde_json::{Map, Value, json};

use crate::error::{Exit, Result};
use crate::terminal::{self, Name, Output, Text};

/// A verified claim.
pub struct Verified {
    /// The claim as a sentence.
    claim: String,
    /// Further keys of its JSON object.
    fields: Vec<(&'static str, Value)>,
}

impl Verified {
    /// A `claim` about this kind of `problem`.
    pub fn new(problem: &'static str, claim: String) -> Self {
        let fields = vec![("problem", problem.into())];
        Self { claim, fields }
    }

    /// As [`new`](Self::new), with the status and the bounds of `verdict`.
    pub fn of(verdict: Verdict, problem: &'static str, claim: String) -> Self {
        let status = match verdict.is_satisfiable() {
            Some(true) => "sat",
            Some(false) => "unsat",
            None => "unknown",
        };
        let mut verified = Self::new(problem, claim).with("status", status);
        if let Some(optimum) = verdict.optimum() {
            verified = verified.with("inconsistent", optimum);
        }
        if let Verdict::Inconsistent { lower, upper } = verdict {
            verified = verified.with("lower_bound", lower);
            verified = verified.with("upper_bound", upper);
        }
        verified
    }

    /// Adds a JSON key.
    pub fn with(mut self, key: &'static str, value: impl Into<Value>) -> Self {
        self.fields.push((key, value.into()));
        self
    }
}

/// Prints the claim about each problem of the input, which was read under `options`.
pub fn print(
    claims: &[Option<Verified>],
    options: &[(String, String)],
    json: bool,
) -> Result<Exit> {
    let is_whole = claims.iter().all(Option::is_some);
    terminal::print(|out| match json {
        true => write_json(claims, options, out),
        false => write_text(claims, options, is_whole, out),
    })?;
    Ok(match is_whole {
        true => Exit::Answered,
        false => Exit::NoAnswer,
    })
}

fn write_text(
    claims: &[Option<Verified>],
    options: &[(String, String)],
    is_whole: bool,
    out: &mut Output,
) -> io::Result<()> {
    for (name, value) in options {
        writeln!(out, "c read with {name} = {}", Name(value))?;
    }
    for (index, verified) in claims.iter().enumerate() {
        let claim = Text(verified.as_ref().map_or("nothing is claimed", |v| &v.claim));
        match claims.len() {
            1 => writeln!(out, "c {claim}")?,
            _ => writeln!(out, "c graph {}: {claim}", index + 1)?,
        }
    }
    writeln!(out, "s {}", if is_whole { "VERIFIED" } else { "UNKNOWN" })
}

fn write_json(
    claims: &[Option<Verified>],
    options: &[(String, String)],
    out: &mut Output,
) -> io::Result<()> {
    let options = options
        .iter()
        .map(|(name, text)| (name.clone(), json!(text)));
    let options = Value::Object(options.collect::<Map<_, _>>());
    for verified in claims {
        write!(out, "{{\"verified\":{},", verified.is_some())?;
        if let Some(Verified { claim, fields }) = verified {
            write!(out, "\"claim\":{},", json!(claim))?;
            for (key, value) in fields {
                write!(out, "\"{key}\":{value},")?;
            }
        }
        writeln!(out, "\"options\":{options}}}")?;
    }
    Ok(())
}
