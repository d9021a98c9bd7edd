//! The rule for a SAT solver's refutation: reverse unit propagation.
//!
//! A clause follows from what is known if making all its literals false, and then assigning forced
//! values, breaks a row or an earlier clause. After the last clause, forced values alone must break
//! one. Forgetting a clause only makes later steps quicker, and harder to pass.

use std::io::{self, Write};

use super::propagator::Propagator;
use super::{Error, Row};
use crate::text::{Lines, write_numbers};
use crate::{Literal, ParseError};

/// The clauses that a SAT solver learnt and forgot, in order. They are numbered from 0 as learnt.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LearntClauses {
    literals: Vec<Literal>,
    /// Clause `i` ends at `ends[i]` in `literals`.
    ends: Vec<usize>,
    /// How many clauses had been learnt when one was forgotten, and its number.
    forgotten: Vec<(usize, u32)>,
}

/// One line of [`LearntClauses`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<'a> {
    /// One of these literals is true.
    Learn(&'a [Literal]),
    /// The learnt clause with this number is not used again.
    Forget(u32),
}

impl LearntClauses {
    /// Adds a clause, and returns its number.
    pub fn learn(&mut self, clause: impl IntoIterator<Item = Literal>) -> usize {
        self.literals.extend(clause);
        self.ends.push(self.literals.len());
        self.ends.len() - 1
    }

    /// Notes that the learnt clause with this `number` is not used from here on.
    pub fn forget(&mut self, number: u32) {
        self.forgotten.push((self.ends.len(), number));
    }

    /// The literals of the learnt clause with this `number`.
    ///
    /// # Panics
    ///
    /// If there is no such clause, as indexing a slice does.
    pub fn clause(&self, number: usize) -> &[Literal] {
        let start = self.ends[..number].last().copied().unwrap_or(0);
        &self.literals[start..self.ends[number]]
    }

    /// What was learnt and forgotten, in order.
    pub fn events(&self) -> impl Iterator<Item = Event<'_>> {
        let (mut learnt, mut forgotten) = (0, self.forgotten.iter().peekable());
        std::iter::from_fn(move || {
            if let Some(&(_, number)) = forgotten.next_if(|&&(time, _)| time <= learnt) {
                return Some(Event::Forget(number));
            }
            learnt += 1;
            (learnt <= self.ends.len()).then(|| Event::Learn(self.clause(learnt - 1)))
        })
    }

    /// Checks that the clauses refute `rows` with the `fixed` values. They are this `step`.
    pub(super) fn check(
        &self,
        rows: &[&Row],
        fixed: &[Option<bool>],
        step: usize,
    ) -> Result<(), Error> {
        let mut propagator = Propagator::new(rows, fixed);
        let mut handles = Vec::new();
        for event in self.events() {
            match event {
                Event::Learn(literals) => {
                    let clause = handles.len();
                    let handle = propagator.add_if_implied(literals);
                    handles.push(Some(handle.ok_or(Error::NotImplied { step, clause })?));
                }
                Event::Forget(number) => {
                    let clause = number as usize;
                    let handle = handles.get_mut(clause).and_then(Option::take);
                    propagator.remove(handle.ok_or(Error::UnknownClause { step, clause })?);
                }
            }
        }
        match propagator.has_conflict() {
            true => Ok(()),
            false => Err(Error::NoConflict(step)),
        }
    }

    /// Reads `learn` and `forget` lines up to `conflict`, if one of the three is next.
    pub(super) fn read(lines: &mut Lines) -> Result<Option<Self>, ParseError> {
        let mut clauses = Self::default();
        loop {
            if let Some(mut line) = lines.take("learn") {
                while !line.is_empty() {
                    let word = line.word();
                    let literal = super::text::read_literal(word);
                    let expected = "a literal such as 4 or !4";
                    (clauses.literals)
                        .push(literal.ok_or_else(|| line.unexpected(expected, word))?);
                }
                clauses.learn([]);
            } else if let Some(mut line) = lines.take("forget") {
                clauses.forget(line.number()?);
                while !line.is_empty() {
                    clauses.forget(line.number()?);
                }
            } else if let Some(line) = lines.take("conflict") {
                return line.finish().map(|()| Some(clauses));
            } else if clauses == Self::default() {
                return Ok(None);
            } else {
                return Err(lines.unexpected("`learn`, `forget` or `conflict`"));
            }
        }
    }

    pub(super) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let mut was_forgetting = false;
        let mut separator = "";
        for event in self.events() {
            match event {
                Event::Learn(literals) => {
                    write!(out, "{separator}learn")?;
                    for literal in literals {
                        let sign = if literal.is_negated() { "!" } else { "" };
                        write!(out, " {sign}{}", literal.variable())?;
                    }
                }
                Event::Forget(number) => {
                    if !was_forgetting {
                        write!(out, "{separator}forget")?;
                    }
                    write_numbers(out, [number])?;
                }
            }
            was_forgetting = matches!(event, Event::Forget(_));
            separator = "\n";
        }
        writeln!(out, "{separator}conflict")
    }
}
