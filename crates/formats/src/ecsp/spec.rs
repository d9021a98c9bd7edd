//! What stands before the colon of a constraint.

use std::fmt;
use std::str::FromStr;

use dmatroid::{CountSet, Relation, Table};

use super::is_separator;
use crate::{Error, Result};

/// A relation as it is written, before a scope fixes its arity.
///
/// It parses from `nae`, `even`, `odd`, `count 1,3..4`, `table 01 10` or the bare tuples `01 10`.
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
}

impl RelationSpec {
    /// The one arity that the relation has, or `None` if it fits any.
    pub fn arity(&self) -> Option<usize> {
        match self {
            Self::Table(table) if !table.is_empty() => Some(table.arity()),
            _ => None,
        }
    }

    /// The relation on `arity` variables. It is an error if a table has another arity.
    pub fn with_arity(&self, arity: usize) -> Result<Relation> {
        Ok(match self {
            Self::NotAllEqual => Relation::not_all_equal(arity),
            Self::Even => Relation::parity(arity, false),
            Self::Odd => Relation::parity(arity, true),
            Self::Count(allowed) => Relation::count(arity, allowed),
            Self::Table(table) if table.is_empty() => Table::from_words(arity, []).into(),
            Self::Table(table) if table.arity() == arity => table.clone().into(),
            Self::Table(table) => {
                return Err(Error::malformed(format!(
                    "the relation has arity {}, but is applied to {arity} variable{}",
                    table.arity(),
                    if arity == 1 { "" } else { "s" }
                )));
            }
        })
    }

    /// Parses `part`, a slice of `text`; errors are placed in `text`.
    pub(super) fn parse_part(text: &str, part: &str) -> Result<Self> {
        let part = part.trim();
        let (keyword, rest) = split_keyword(part);
        let spec = match keyword.to_ascii_lowercase().as_str() {
            "count" => return count_set_part(text, rest).map(Self::Count),
            "table" => return table_part(text, rest).map(Self::Table),
            "" if part.starts_with(['0', '1', '(']) => {
                return table_part(text, part).map(Self::Table);
            }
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
    let part = part.trim();
    let braced = part.strip_prefix('{').and_then(|p| p.strip_suffix('}'));
    match braced.map(str::trim) {
        Some("") => Ok(CountSet::default()),
        _ => braced
            .unwrap_or(part)
            .parse()
            .map_err(|error: dmatroid::Error| {
                Error::malformed(error.to_string()).at_part(text, part)
            }),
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
        }
    }
}
