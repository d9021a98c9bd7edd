//! The steps as lines of a certificate file.

use std::io::{self, Write};

use super::{Allowed, Evidence, LearntClauses, Row, Step};
use crate::text::{Line, Lines, write_counts, write_numbers};
use crate::{Literal, ParseError};

impl Evidence {
    /// Reads the lines between `question formula` and `input`.
    pub(crate) fn read(lines: &mut Lines) -> Result<Self, ParseError> {
        let mut steps = Vec::new();
        loop {
            let (step, line) = if let Some(mut line) = lines.take("propagate") {
                (Step::Propagate(line.number()?), line)
            } else if let Some(mut line) = lines.take("lemma") {
                (read_lemma(&mut line)?, line)
            } else if let Some(mut line) = lines.take("constraint") {
                (Step::Constraint(line.number()?), line)
            } else if let Some(clauses) = LearntClauses::read(lines)? {
                steps.push(Step::Learn(clauses));
                continue;
            } else {
                return Ok(Self { steps });
            };
            line.finish()?;
            steps.push(step);
        }
    }

    /// Writes the lines between `question formula` and `input`.
    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        self.steps.iter().try_for_each(|step| match step {
            Step::Propagate(row) => writeln!(out, "propagate {row}"),
            Step::Lemma(row, premises) => write_lemma(out, row, premises),
            Step::Constraint(row) => writeln!(out, "constraint {row}"),
            Step::Learn(clauses) => clauses.write(out),
        })
    }
}

fn read_lemma(line: &mut Line) -> Result<Step, ParseError> {
    let allowed = match line.word() {
        "sum" => Allowed::Sums(line.counts()?),
        "odd" => Allowed::Parity(true),
        "even" => Allowed::Parity(false),
        other => return Err(line.unexpected("`sum`, `odd` or `even`", other)),
    };
    match line.word() {
        "of" => {}
        other => return Err(line.unexpected("`of`", other)),
    }
    let mut terms = Vec::new();
    loop {
        let word = line.word();
        if word == "from" {
            break;
        }
        let expected = "a term such as 4, !4 or 2*!4, or `from`";
        terms.push(read_term(word).ok_or_else(|| line.unexpected(expected, word))?);
    }
    let expected = "distinct variables with weights in range before `from`";
    let row = Row::new(terms, allowed).ok_or_else(|| line.unexpected(expected, "from"))?;
    let mut premises = Vec::new();
    while !line.is_empty() {
        premises.push(line.number()?);
    }
    Ok(Step::Lemma(row, premises))
}

fn read_term(word: &str) -> Option<(Literal, usize)> {
    let (weight, literal) = word.split_once('*').unwrap_or(("1", word));
    Some((read_literal(literal)?, weight.parse().ok()?))
}

pub(super) fn read_literal(word: &str) -> Option<Literal> {
    let variable = word.strip_prefix('!').unwrap_or(word).parse().ok()?;
    Some(Literal::new(variable, word.starts_with('!')))
}

fn write_lemma(out: &mut impl Write, row: &Row, premises: &[u32]) -> io::Result<()> {
    match &row.allowed {
        Allowed::Parity(true) => write!(out, "lemma odd")?,
        Allowed::Parity(false) => write!(out, "lemma even")?,
        Allowed::Sums(sums) => {
            write!(out, "lemma sum ")?;
            write_counts(out, sums)?;
        }
    }
    write!(out, " of")?;
    for &(literal, weight) in &row.terms {
        let sign = if literal.is_negated() { "!" } else { "" };
        match weight {
            1 => write!(out, " {sign}{}", literal.variable())?,
            _ => write!(out, " {weight}*{sign}{}", literal.variable())?,
        }
    }
    write!(out, " from")?;
    write_numbers(out, premises.iter().copied())?;
    writeln!(out)
}
