//! The OPB files that VeriPB reads: one constraint on each line, and a number before each literal.

use edgecsp_core::{Lit, Var};
use hashbrown::HashMap;

use super::{SPACES, Unreadable, lines};
use crate::veripb::inequality::{Inequality, Weight};
use crate::veripb::writer::{Known, Label};

pub(super) struct File {
    /// The inequalities of each constraint. An equation has two.
    pub(super) rows: Vec<Vec<Known>>,
    pub(super) has_objective: bool,
}

/// What is left of one line.
struct Line<'a> {
    number: usize,
    rest: &'a str,
    variables: &'a HashMap<&'a str, Var>,
}

/// Reads `text`, in which variable `i` has the name `names[i]`.
pub(super) fn read(text: &str, names: &[String]) -> Result<File, Unreadable> {
    let variables = names
        .iter()
        .map(String::as_str)
        .zip((0..).map(Var::new))
        .collect();
    let (mut rows, mut has_objective, mut count) = (Vec::new(), false, 0);
    for (number, rest) in lines(text).filter(|(_, line)| !line.is_empty() && !line.starts_with('*'))
    {
        let variables = &variables;
        let mut line = Line {
            number,
            rest,
            variables,
        };
        if line.take("min:") || line.take("max:") {
            has_objective = true;
            line.terms()?;
        } else {
            let labelled = line.constraint()?.into_iter().map(|inequality| {
                count += 1;
                let label = Label::File(count);
                Known { inequality, label }
            });
            rows.push(labelled.collect());
        }
        line.finish()?;
    }
    Ok(File {
        rows,
        has_objective,
    })
}

impl<'a> Line<'a> {
    fn constraint(&mut self) -> Result<Vec<Inequality>, Unreadable> {
        let is_labelled = self.take("@");
        if is_labelled && self.run(is_in_label).is_empty() {
            return Err(self.unreadable());
        }
        let terms = self.terms()?;
        let operator = [">=", "<=", "="]
            .into_iter()
            .find(|operator| self.take(operator));
        let (Some(operator), Some(degree)) = (operator, self.number()) else {
            return Err(self.unreadable());
        };
        let is_empty = terms.is_empty();
        let at_least = Inequality::new(terms, degree);
        let at_most = at_least.reversed();
        match operator {
            ">=" => Ok(vec![at_least]),
            "<=" if !(is_labelled && is_empty) => Ok(vec![at_most]),
            "=" if !is_labelled => Ok(vec![at_least, at_most]),
            _ => Err(Unreadable::new(
                self.number,
                "a label on this kind of constraint",
            )),
        }
    }

    fn terms(&mut self) -> Result<Vec<(Lit, Weight)>, Unreadable> {
        let mut terms = Vec::new();
        loop {
            let start = self.rest;
            let Some(weight) = self.number() else {
                return Ok(terms);
            };
            let is_negated = self.take("~");
            let name = self.run(|c| is_in_label(c) || c == '-');
            match self.variables.get(name) {
                Some(&var) if name.len() > 1 => terms.push((Lit::new(var, is_negated), weight)),
                Some(_) => {
                    return Err(Unreadable::new(
                        self.number,
                        format!("the one-letter name `{name}`"),
                    ));
                }
                None => {
                    return Err(Self {
                        rest: start,
                        ..*self
                    }
                    .unreadable());
                }
            }
        }
    }

    /// Takes the `;`. VeriPB passes over whatever follows it.
    fn finish(&mut self) -> Result<(), Unreadable> {
        match self.take(";") && (self.take("*") || self.rest.is_empty()) {
            true => Ok(()),
            false => Err(self.unreadable()),
        }
    }

    fn take(&mut self, symbol: &str) -> bool {
        self.rest = self.rest.trim_start_matches(SPACES);
        let rest = self.rest.strip_prefix(symbol);
        rest.inspect(|rest| self.rest = rest).is_some()
    }

    fn run(&mut self, is_part: fn(char) -> bool) -> &'a str {
        let start = self.rest.trim_start_matches(SPACES);
        self.rest = start.trim_start_matches(is_part);
        &start[..start.len() - self.rest.len()]
    }

    fn number(&mut self) -> Option<Weight> {
        let start = self.rest;
        let number = self
            .run(|c| c.is_ascii_digit() || c == '+' || c == '-')
            .parse::<i64>();
        number
            .inspect_err(|_| self.rest = start)
            .ok()
            .map(Weight::from)
    }

    fn unreadable(&self) -> Unreadable {
        match self.rest.split(SPACES).find(|word| !word.is_empty()) {
            Some(word) => Unreadable::word(self.number, word),
            None => Unreadable::new(self.number, "a constraint that does not end with `;`"),
        }
    }
}

fn is_in_label(c: char) -> bool {
    c.is_ascii_alphanumeric() || "_^[]{}".contains(c)
}
