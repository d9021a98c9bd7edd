//! The OPB reader, for the competition format and its older dialects.

use std::ops::Bound;

use edgecsp_core::objective::Sense;
use edgecsp_core::{Lit, Var};

use super::declared::{Declared, in_natural_order};
use super::{Formula, NamedFormula, Objective};
use crate::error::{line_at, quoted};
use crate::names::Interner;
use crate::{Error, ErrorKind, Result, Warning, limits};

struct Constraint {
    terms: Vec<(i64, Lit)>,
    sums: (Bound<i64>, Bound<i64>),
    offset: usize,
}

/// What a `-` means that has a name before it and no space around it.
#[derive(Clone, Copy, PartialEq)]
enum Hyphen {
    /// `red-car` is one name, as in the competition format.
    InName,
    /// `a-b` is a difference, as in dialects that leave out coefficients.
    Minus,
}

struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
    names: Interner,
    hyphen: Hyphen,
    /// The first name that has a hyphen.
    first_hyphenated: Option<&'a str>,
    has_term_without_coefficient: bool,
}

/// Reads OPB: linear constraints, each closed by `;` or the end of its line.
///
/// Variables may have any names, coefficients may be unsigned, left out or joined by `*`, and a
/// constraint may have a label. Products of variables and soft constraints are refused.
///
/// A name may have hyphens if every term has a coefficient; otherwise `a-b` is a difference. The
/// header's number of variables settles a doubt, and without it there is a warning.
pub fn read_opb(text: &str) -> Result<NamedFormula> {
    limits::check_size(text.len())?;
    let mut reader = Reader::new(text, Hyphen::InName);
    let joined = reader.file();
    let Some(word) = reader.first_hyphenated else {
        return joined;
    };
    let is_confirmed =
        |file: &NamedFormula| announced(text, "#variable=") == Some(file.names.len());
    let (mut file, reading) = match (joined, Reader::new(text, Hyphen::Minus).file()) {
        (Ok(file), Err(_)) | (Err(_), Ok(file)) => return Ok(file),
        (Err(error), Err(_)) => return Err(error),
        (Ok(joined), Ok(apart)) => match (is_confirmed(&joined), is_confirmed(&apart)) {
            (true, false) => return Ok(joined),
            (false, true) => return Ok(apart),
            _ if reader.has_term_without_coefficient => (
                apart,
                "a difference; for one name, give every term a coefficient",
            ),
            _ => (
                joined,
                "one name; for a difference, put a space before the minus",
            ),
        },
    };
    let line = line_at(text, word.as_ptr().addr() - text.as_ptr().addr());
    let warning = Warning::new(format!("{} is read as {reading}", quoted(word)));
    file.warnings.push(warning.at_line(line));
    Ok(file)
}

/// The number after `key` on the first line.
fn announced(text: &str, key: &str) -> Option<usize> {
    let (_, rest) = text.lines().next()?.split_once(key)?;
    rest.split_ascii_whitespace().next()?.parse().ok()
}

fn check_header(text: &str, formula: &Formula, has_objective: bool) -> Result<Vec<Warning>> {
    match (announced(text, "#constraint="), formula.row_count()) {
        (None, 0) if !has_objective => {
            Err(Error::malformed("there is no header and no constraint"))
        }
        (Some(announced), found) if announced != found => {
            let message =
                format!("the header announces {announced} constraints, but there are {found}");
            Ok(vec![Warning::new(message).at_line(1)])
        }
        _ => Ok(Vec::new()),
    }
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, hyphen: Hyphen) -> Self {
        Self {
            text,
            rest: text,
            names: Interner::default(),
            hyphen,
            first_hyphenated: None,
            has_term_without_coefficient: false,
        }
    }

    fn file(&mut self) -> Result<NamedFormula> {
        let text = self.text;
        let (mut constraints, mut objective) = (Vec::new(), None);
        while self.skip_comments() {
            let offset = self.offset();
            match self.label().map(str::to_ascii_lowercase).as_deref() {
                Some("min" | "max") if objective.is_some() => {
                    return Err(Error::malformed("a second objective").at_offset(text, offset));
                }
                Some(label @ ("min" | "max")) => {
                    let sense = if label == "max" {
                        Sense::Maximize
                    } else {
                        Sense::Minimize
                    };
                    objective.insert(Objective::new(sense, self.terms()?)).line =
                        line_at(text, offset);
                    if !self.take(";") {
                        return Err(self.expected("a term or `;`"));
                    }
                }
                Some("soft") => return Err(self.unsupported("soft constraints")),
                _ => constraints.push(self.constraint(offset)?),
            }
        }

        let (names, numbers) = in_natural_order(std::mem::take(&mut self.names).into_names());
        let renumber = |&(coefficient, lit): &(i64, Lit)| {
            (
                coefficient,
                Lit::new(numbers[lit.var().index()], lit.is_negated()),
            )
        };
        let mut formula = Formula::new();
        formula.declare_variables(names.len())?;
        for constraint in constraints {
            let added = formula.add_linear(constraint.terms.iter().map(renumber), constraint.sums);
            added.map_err(|error| error.at_offset(text, constraint.offset))?;
        }
        if let Some(objective) = &mut objective {
            objective.terms = objective.terms.iter().map(renumber).collect();
        }
        Ok(NamedFormula {
            warnings: check_header(text, &formula, objective.is_some())?,
            declared: announced(text, "#variable=").and_then(|count| Declared::new(count, &names)),
            formula,
            names,
            objective,
        })
    }

    /// Takes the name that is next.
    fn name(&mut self) -> &'a str {
        let start = self.offset();
        self.run();
        let continues = |rest: &str| {
            rest.strip_prefix('-')
                .is_some_and(|rest| rest.starts_with(|c: char| c.is_alphanumeric() || c == '_'))
        };
        let first_end = self.offset();
        while self.hyphen == Hyphen::InName && continues(self.rest) {
            self.rest = &self.rest[1..];
            self.run();
        }
        let name = &self.text[start..self.offset()];
        if self.offset() > first_end {
            self.first_hyphenated.get_or_insert(name);
        }
        name
    }

    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    /// Skips spaces and comments. False at the end of the text.
    fn skip_comments(&mut self) -> bool {
        loop {
            self.rest = self.rest.trim_ascii_start();
            if !self.rest.starts_with('*') {
                return !self.rest.is_empty();
            }
            self.rest = &self.rest[self.rest.find('\n').unwrap_or(self.rest.len())..];
        }
    }

    fn take(&mut self, symbol: &str) -> bool {
        self.skip_comments();
        self.take_adjacent(symbol)
    }

    /// Takes `symbol` if it is next on this line.
    fn take_adjacent(&mut self, symbol: &str) -> bool {
        let rest = self
            .rest
            .trim_start_matches([' ', '\t'])
            .strip_prefix(symbol);
        rest.inspect(|rest| self.rest = rest).is_some()
    }

    /// Takes the run of characters that is next, up to a space or an operator.
    fn run(&mut self) -> &'a str {
        self.skip_comments();
        let ends = |byte: u8| byte.is_ascii_whitespace() || b"+-*~<>=!;:".contains(&byte);
        let end = self.rest.bytes().position(ends).unwrap_or(self.rest.len());
        let (run, rest) = self.rest.split_at(end);
        self.rest = rest;
        run
    }

    fn at_name(&mut self) -> bool {
        self.skip_comments();
        self.rest
            .starts_with(|c: char| c.is_alphabetic() || c == '_')
    }

    fn label(&mut self) -> Option<&'a str> {
        let start = self.rest;
        let label = self.run();
        if self.take_adjacent(":") || label.starts_with('@') {
            return Some(label);
        }
        self.rest = start;
        None
    }

    fn constraint(&mut self, offset: usize) -> Result<Constraint> {
        if self.rest.starts_with('[') {
            return Err(self.unsupported("soft constraints"));
        }
        let terms = self.terms()?;
        let operators = [">=", "<=", "==", "=", ">", "<"];
        let operator = operators.into_iter().find(|operator| self.take(operator));
        let operator =
            operator.ok_or_else(|| self.expected("a term or a comparison such as >="))?;
        let sign = self.sign().unwrap_or(1);
        let limit = sign
            * self
                .number()?
                .ok_or_else(|| self.expected("a whole number"))?;
        // A number at the very end of the text may have lost digits.
        if !["\n", "\r", ";"]
            .into_iter()
            .any(|end| self.take_adjacent(end))
        {
            return Err(self.expected("`;`"));
        }
        self.take(";");
        let sums = match operator {
            ">=" => (Bound::Included(limit), Bound::Unbounded),
            "<=" => (Bound::Unbounded, Bound::Included(limit)),
            ">" => (Bound::Excluded(limit), Bound::Unbounded),
            "<" => (Bound::Unbounded, Bound::Excluded(limit)),
            _ => (Bound::Included(limit), Bound::Included(limit)),
        };
        Ok(Constraint {
            terms,
            sums,
            offset,
        })
    }

    fn terms(&mut self) -> Result<Vec<(i64, Lit)>> {
        let mut terms = Vec::new();
        loop {
            let (sign, coefficient) = (self.sign(), self.number()?);
            if coefficient.is_some() {
                self.take_adjacent("*");
            }
            let is_bare = sign.is_none() && coefficient.is_none();
            let is_negated = self.take("~");
            match self.at_name() {
                false if is_bare && !is_negated => return Ok(terms),
                false => return Err(self.expected("a variable")),
                true if is_bare && !terms.is_empty() => {
                    return Err(self.unsupported("products of variables"));
                }
                true => {}
            }
            self.has_term_without_coefficient |= coefficient.is_none();
            let name = self.name();
            let lit = Lit::new(Var::new(self.names.intern(name)), is_negated);
            terms.push((sign.unwrap_or(1) * coefficient.unwrap_or(1), lit));
            if self.take_adjacent("*") {
                return Err(self.unsupported("products of variables"));
            }
        }
    }

    /// The product of the signs that are next, as in `+ -2`.
    fn sign(&mut self) -> Option<i64> {
        let mut sign = None;
        while let Some((_, factor)) = [("+", 1), ("-", -1)].into_iter().find(|s| self.take(s.0)) {
            sign = Some(sign.unwrap_or(1) * factor);
        }
        sign
    }

    fn number(&mut self) -> Result<Option<i64>> {
        self.skip_comments();
        let length = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        let (digits, rest) = self.rest.split_at(length);
        if digits.is_empty() {
            return Ok(None);
        }
        // `2x` is a term, but `2e3` is no coefficient 2 of a variable `e3`.
        if rest.starts_with(['.', ',', 'e', 'E']) {
            return Err(self.expected("a whole number"));
        }
        let number = digits.parse().map_err(|_| {
            let message = format!("the number is larger than {}", i64::MAX);
            Error::new(ErrorKind::TooLarge, message).at_offset(self.text, self.offset())
        })?;
        self.rest = rest;
        Ok(Some(number))
    }

    fn expected(&self, what: &str) -> Error {
        match self.rest.split_ascii_whitespace().next() {
            Some(found) => Error::expected(what, found).at_part(self.text, found),
            None => {
                let message = format!("expected {what}, but the file ends; it may be cut short");
                let last = line_at(self.text, self.text.trim_ascii_end().len());
                Error::new(ErrorKind::Truncated, message).at_line(last)
            }
        }
    }

    fn unsupported(&self, things: &str) -> Error {
        let message = format!("{things} are not supported: only hard, linear constraints are");
        Error::new(ErrorKind::Unsupported, message).at_offset(self.text, self.offset())
    }
}
