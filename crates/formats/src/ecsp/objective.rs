//! The objective line: `minimize: 3 a, -2.5 b, c`.

use std::io::{self, BufWriter, Write};

use edgecsp_core::objective::{DecimalError, Number, Objective, Sense, Weights};

use super::write::writable;
use crate::error::quoted;
use crate::names::Interner;
use crate::{Error, ErrorKind, Names, Result, Warning};

/// The sense that `head`, the text before a colon, stands for.
pub(super) fn sense_of(head: &str) -> Option<Sense> {
    let is = |words: [&str; 2]| words.iter().any(|word| word.eq_ignore_ascii_case(head));
    if is(["minimize", "minimise"]) {
        Some(Sense::Minimize)
    } else {
        is(["maximize", "maximise"]).then_some(Sense::Maximize)
    }
}

/// An objective line. Its terms are read last, so that it does not change the variables' numbers.
pub(super) struct ObjectiveLine<'a> {
    pub sense: Sense,
    pub terms: &'a str,
    pub line: u32,
}

impl ObjectiveLine<'_> {
    /// Reads the terms, which are a slice of `text`. A name that is new becomes a free variable.
    pub(super) fn read(
        &self,
        text: &str,
        variables: &mut Interner,
        warnings: &mut Vec<Warning>,
    ) -> Result<Objective> {
        let known = variables.len();
        let mut terms = Vec::new();
        for term in self
            .terms
            .split(',')
            .map(str::trim)
            .filter(|term| !term.is_empty())
        {
            let (weight, name) =
                parse_term(term, variables).map_err(|error| error.at_part(text, term))?;
            let variable = variables.intern(name);
            if variable >= known && warnings.is_empty() {
                let message = format!(
                    "the objective's variable {} is in no constraint",
                    quoted(name)
                );
                warnings.push(Warning::new(message).at_line(self.line as usize));
            }
            terms.push((variable, weight));
        }
        let weights = add_up(terms, variables.len()).ok_or_else(too_many_digits);
        Ok(Objective::new(
            self.sense,
            weights.map_err(|error| error.at_line(self.line as usize))?,
        ))
    }
}

/// Reads `WEIGHT NAME`, `NAME` or `-NAME`.
fn parse_term<'a>(term: &'a str, variables: &Interner) -> Result<(Number, &'a str)> {
    let is_variable = |name| variables.find(name).is_some();
    let mut words = term.split_whitespace();
    let (weight, name) = match [words.next(), words.next(), words.next()] {
        [Some(name), None, _] if is_variable(name) => (1.into(), name),
        [Some(word), None, _] if word.parse::<Number>().is_ok() => {
            let what = "a variable after the weight, and a point as the decimal mark";
            return Err(Error::expected(what, term));
        }
        [Some(word), None, _] => {
            let negated = word.strip_prefix('-');
            let name = negated.unwrap_or(word);
            // `3a` and `-3*a` are surely not meant as new variables.
            let is_numeric = |c: char| c.is_ascii_digit() || "+-.".contains(c);
            if !is_variable(name) && name.chars().next().is_none_or(is_numeric) {
                return Err(Error::expected("a weight, a space and a variable", term));
            }
            (negated.map_or(1, |_| -1).into(), name)
        }
        [Some(weight), Some(name), None] => match weight.parse() {
            Ok(weight) => (weight, name),
            Err(DecimalError::TooManyDigits) => return Err(too_many_digits()),
            Err(_) => {
                return Err(Error::expected(
                    "a finite weight, and commas between terms",
                    term,
                ));
            }
        },
        _ => {
            return Err(Error::expected(
                "`WEIGHT VARIABLE`, with commas between terms",
                term,
            ));
        }
    };
    if name.starts_with('!') {
        return Err(Error::malformed(
            "an objective weighs variables, not negations: `-3 a` has the optima of `3 !a`",
        ));
    }
    if name.contains(':') {
        return Err(Error::expected("terms, and one statement a line", term));
    }
    Ok((weight, name))
}

/// The weight of each of `count` variables, unless they take too much memory.
fn add_up(terms: Vec<(usize, Number)>, count: usize) -> Option<Weights> {
    let places = terms.iter().map(|(_, weight)| weight.places()).max();
    let mut sums = vec![Number::ZERO; count];
    for (variable, weight) in terms {
        let sum = &mut sums[variable];
        *sum = if sum.is_zero() {
            weight
        } else {
            &*sum + &weight
        };
    }
    Some(
        Weights::from_numbers(sums)
            .ok()?
            .refined_to(places.unwrap_or(0)),
    )
}

pub(super) fn too_many_digits() -> Error {
    let message =
        "the weights have too many digits: round them to fewer places, or scale them down";
    Error::new(ErrorKind::TooLarge, message)
}

/// Writes the line for `objective`, to follow what [`write`](super::write) wrote with the same
/// `names`. It is an error if there are fewer names than weights, or if there are costs on
/// constraints, which need [`write_with`](super::write_with).
pub fn write_objective(output: impl Write, objective: &Objective, names: &Names) -> io::Result<()> {
    if objective.costs().is_some() {
        let message = "the objective line cannot hold costs on constraints";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
    }
    write_line(output, objective, names)
}

pub(super) fn write_line(
    output: impl Write,
    objective: &Objective,
    names: &Names,
) -> io::Result<()> {
    let (weights, count) = (&objective.weights, objective.variable_count());
    if names.len() < count {
        let message = "there are fewer names than weights";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
    }
    let (names, mut output) = (writable(names), BufWriter::new(output));
    output.write_all(match objective.sense {
        Sense::Minimize => b"minimize:",
        Sense::Maximize => b"maximize:",
    })?;
    let mut separator = "";
    let terms = (0..count).map(|variable| (weights.exact(variable), names.get(variable)));
    for (weight, name) in terms.filter(|(weight, _)| !weight.is_zero()) {
        write!(output, "{separator} {weight} {name}")?;
        separator = ",";
    }
    writeln!(output)?;
    output.flush()
}
