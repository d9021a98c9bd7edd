//! What stands before the colon of a constraint.

use std::fmt;
use std::str::FromStr;

use dmatroid::{CountSet, Relation, Table, Tuple};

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

/// How the tuple of no variables is written.
const EMPTY_TUPLE: &str = "()";
/// How the set of no counts is written.
const EMPTY_SET: &str = "none";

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

fn items(part: &str) -> impl Iterator<Item = &str> {
    let items = part.split(|c: char| c == ',' || c.is_whitespace());
    items.filter(|item| !item.is_empty())
}

fn table_part(text: &str, part: &str) -> Result<Table> {
    let mut tuples: Vec<Tuple> = Vec::new();
    for item in items(part) {
        let expected = |what: &str| Error::expected(what, item).at_part(text, item);
        let digits = if item == EMPTY_TUPLE { "" } else { item };
        let tuple: Tuple = digits
            .parse()
            .map_err(|_| expected("a tuple of the digits 0 and 1"))?;
        if let Some(first) = tuples.first().filter(|first| first.len() != tuple.len()) {
            let what = format!("a tuple of length {}, like the first", first.len());
            return Err(expected(&what));
        }
        tuples.push(tuple);
    }
    Table::new(tuples.first().map_or(0, Tuple::len), tuples)
        .map_err(|error| Error::malformed(error.to_string()).at_part(text, part))
}

/// Parses a set of counts as it is written after `count`: `1`, `0,2..3`, `1..`, `..2` or `none`.
/// Ranges include both ends.
pub fn parse_count_set(text: &str) -> Result<CountSet> {
    count_set_part(text, text)
}

/// Parses `part`, a slice of `text`; errors are placed in `text`.
pub(crate) fn count_set_part(text: &str, part: &str) -> Result<CountSet> {
    let part = part.trim();
    let braced = part.strip_prefix('{').and_then(|p| p.strip_suffix('}'));
    if part.eq_ignore_ascii_case(EMPTY_SET) || braced == Some("") {
        return Ok(CountSet::default());
    }
    let expected = |what: &str, found: &str| Error::expected(what, found).at_part(text, found);
    const COUNTS: &str = "counts such as 1, 0,2..3, 1.. or ..2";
    let mut ranges = Vec::new();
    // Only commas separate items, or `1 .. 3` would be three of them and allow every count.
    for item in braced.unwrap_or(part).split(',').map(str::trim) {
        let count = |digits: &str| digits.parse::<usize>().map_err(|_| expected(COUNTS, item));
        let bound = |digits: &str, open| match digits.trim() {
            "" => Ok(open),
            digits => count(digits),
        };
        if let Some((low, high)) = item.split_once("..") {
            let range = bound(low, 0)?..=bound(high, usize::MAX)?;
            if range.is_empty() {
                return Err(expected("a range from low to high", item));
            }
            ranges.push(range);
        } else {
            for word in item.split_whitespace() {
                ranges.push(count(word).map(|count| count..=count)?);
            }
        }
    }
    if ranges.is_empty() {
        return Err(expected(COUNTS, part));
    }
    Ok(CountSet::from_ranges(ranges))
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
            Self::Count(allowed) if allowed.is_empty() => write!(f, "count {EMPTY_SET}"),
            Self::Count(allowed) => allowed.ranges().enumerate().try_for_each(|(i, range)| {
                f.write_str(if i == 0 { "count " } else { "," })?;
                match range.into_inner() {
                    (low, usize::MAX) => write!(f, "{low}.."),
                    (low, high) if low == high => write!(f, "{low}"),
                    (low, high) => write!(f, "{low}..{high}"),
                }
            }),
            Self::Table(table) => {
                f.write_str("table")?;
                table
                    .tuples()
                    .iter()
                    .try_for_each(|tuple| match tuple.len() {
                        0 => write!(f, " {EMPTY_TUPLE}"),
                        _ => write!(f, " {tuple}"),
                    })
            }
        }
    }
}
