//! What stands before the colon of a constraint.

use std::fmt;
use std::str::FromStr;

use dmatroid::{CountSet, Relation, Table, Valued};
use edgecsp_core::objective::{Costs, CountCosts, Number};
use edgecsp_core::{Instance, RelationId};

use super::costs::{count_costs, split_else, table_costs};
use super::is_separator;
use crate::{Error, Result};

/// A relation as it is written, before a scope fixes its arity.
///
/// It parses from `nae`, `even`, `odd`, `count 1,3..4`, `table 01 10` or the bare tuples `01 10`.
/// A count or a tuple may have a cost, as in `01=3`, and `else 5` after any relation makes it soft.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RelationSpec {
    /// `nae`: the variables are not all equal.
    NotAllEqual,
    /// `even`: an even number of variables is true.
    Even,
    /// `odd`: an odd number of variables is true.
    Odd,
    /// `count SET`: the number of true variables is in the set.
    Count(CountSet),
    /// `table TUPLES`. A table with no tuple fits any arity.
    Table(Table),
    /// `count 0=0,1=1,2=4`.
    CountCosts(CountCosts),
    /// `table 00 01=3`.
    TableCosts(Valued<Number>),
    /// `RELATION else COST`: every other tuple is allowed too, at this cost.
    Soft(Box<RelationSpec>, Number),
}

/// A relation that is stored in an instance, and the position of its costs if it has any.
pub(super) type Meaning = (RelationId, Option<usize>);

impl RelationSpec {
    /// The one arity that the relation has, or `None` if it fits any.
    pub fn arity(&self) -> Option<usize> {
        match self {
            Self::Table(table) if !table.is_empty() => Some(table.arity()),
            Self::TableCosts(costs) => Some(costs.relation().arity()),
            Self::Soft(hard, _) => hard.arity(),
            _ => None,
        }
    }

    /// The relation on `arity` variables, without its [`costs`](Self::costs). It is an error if a
    /// table has another arity.
    pub fn with_arity(&self, arity: usize) -> Result<Relation> {
        self.unless_other_arity(arity)?;
        Ok(match self {
            Self::NotAllEqual => Relation::not_all_equal(arity),
            Self::Even => Relation::parity(arity, false),
            Self::Odd => Relation::parity(arity, true),
            Self::Count(allowed) => Relation::count(arity, allowed),
            Self::Table(table) if table.is_empty() => Table::from_words(arity, []).into(),
            Self::Table(table) => table.clone().into(),
            _ => (self
                .costs(arity)?
                .expect("the other forms have costs")
                .relation())
            .clone(),
        })
    }

    pub(super) fn unless_other_arity(&self, arity: usize) -> Result<()> {
        match self.arity().filter(|&own| own != arity) {
            Some(own) => Err(Error::malformed(format!(
                "the relation has arity {own}, but is applied to {arity} variable{}",
                if arity == 1 { "" } else { "s" }
            ))),
            None => Ok(()),
        }
    }

    /// Stores the relation on `arity` variables in `instance`, and any costs that it has in `costs`.
    /// Returns the relation, and the position of the costs.
    pub fn intern(
        &self,
        arity: usize,
        instance: &mut Instance,
        costs: &mut Costs<Number>,
    ) -> Result<(RelationId, Option<usize>)> {
        Ok(match self.costs(arity)? {
            Some(valued) => (
                instance.intern(valued.relation().clone()),
                Some(costs.store(valued)),
            ),
            None => (instance.intern(self.with_arity(arity)?), None),
        })
    }

    /// The soft form if there is a `cost`, and otherwise the relation as it is.
    pub(super) fn or_else(self, cost: Option<Number>) -> Self {
        cost.into_iter()
            .fold(self, |hard, cost| Self::Soft(Box::new(hard), cost))
    }

    /// Parses `part`, a slice of `text`; errors are placed in `text`.
    pub(super) fn parse_part(text: &str, part: &str) -> Result<Self> {
        let (hard, cost) = split_else(text, part)?;
        Ok(Self::parse_hard(text, hard)?.or_else(cost))
    }

    fn parse_hard(text: &str, part: &str) -> Result<Self> {
        let table = |rest: &str| match rest.contains('=') {
            true => table_costs(text, rest).map(Self::TableCosts),
            false => table_part(text, rest).map(Self::Table),
        };
        let (keyword, rest) = split_keyword(part);
        let spec = match keyword.to_ascii_lowercase().as_str() {
            "count" if rest.contains('=') => return count_costs(text, rest).map(Self::CountCosts),
            "count" => return count_set_part(text, rest).map(Self::Count),
            "table" => return table(rest),
            "" if part.starts_with(['0', '1', '(']) => return table(part),
            "nae" => Self::NotAllEqual,
            "even" => Self::Even,
            "odd" => Self::Odd,
            _ => {
                let what = "a relation: table, count, even, odd, nae or a list of tuples";
                return Err(Error::expected(what, part).at_part(text, part));
            }
        };
        match rest.trim_start() {
            "" => Ok(spec),
            rest => {
                Err(Error::expected(format!("nothing after `{keyword}`"), rest).at_part(text, rest))
            }
        }
    }
}

/// The letters that start `part`, and the rest.
pub(super) fn split_keyword(part: &str) -> (&str, &str) {
    part.split_at(part.bytes().take_while(u8::is_ascii_alphabetic).count())
}

fn table_part(text: &str, part: &str) -> Result<Table> {
    part.parse().map_err(|error: dmatroid::Error| {
        // The culprit is the first word that is no tuple, or not as long as the first.
        let mut words = part.split(is_separator).filter(|word| !word.is_empty());
        let arity = |word: &str| word.parse::<Table>().ok().map(|table| table.arity());
        let first = words.clone().next().and_then(arity);
        let culprit = words.find(|word| first.is_none() || arity(word) != first);
        match (culprit, first) {
            (Some(word), Some(len)) => {
                let what = format!("a tuple of 0s and 1s of length {len}, like the first");
                Error::expected(what, word).at_part(text, word)
            }
            (Some(word), None) => Error::expected("a tuple of 0s and 1s", word).at_part(text, word),
            (None, _) => Error::malformed(error.to_string()).at_part(text, part),
        }
    })
}

/// Parses a set of counts as it is written after `count`: `1`, `0,2..3`, `1..`, `..2` or `none`.
/// Ranges include both ends, and braces may stand around the set.
pub fn parse_count_set(text: &str) -> Result<CountSet> {
    count_set_part(text, text)
}

/// Parses `part`, a slice of `text`; errors are placed in `text`.
fn count_set_part(text: &str, part: &str) -> Result<CountSet> {
    let costs = count_costs(text, part)?;
    match costs.has_costs() {
        true => Err(Error::expected("counts without costs", part).at_part(text, part)),
        false => Ok(costs.allowed()),
    }
}

impl FromStr for RelationSpec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse_part(text, text)
    }
}

impl fmt::Display for RelationSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAllEqual => f.write_str("nae"),
            Self::Even => f.write_str("even"),
            Self::Odd => f.write_str("odd"),
            Self::Count(allowed) => write!(f, "count {allowed}"),
            Self::Table(table) if table.is_empty() => f.write_str("table"),
            Self::Table(table) => write!(f, "table {table}"),
            Self::CountCosts(costs) => write!(f, "count {costs}"),
            Self::TableCosts(costs) => {
                let row = |(tuple, cost): (&dmatroid::Tuple, _)| match tuple.is_empty() {
                    true => format!("()={cost}"),
                    false => format!("{tuple}={cost}"),
                };
                let mut rows = Vec::from_iter(costs.rows().map(row));
                rows.sort_unstable();
                write!(f, "table {}", rows.join(" "))
            }
            Self::Soft(hard, cost) => write!(f, "{hard} else {cost}"),
        }
    }
}
