//! Costs in what stands before a colon: `01=3`, `2=4` and `else 5`.

use dmatroid::{Table, Tuple, Valued};
use edgecsp_core::objective::{CountCosts, Number};
use hashbrown::HashMap;

use super::{RelationSpec, is_separator};
use crate::error::quoted;
use crate::{Error, Result};

/// Cuts `part`, a slice of `text`, into a relation and the cost after its `else`.
pub(super) fn split_else<'a>(text: &str, part: &'a str) -> Result<(&'a str, Option<Number>)> {
    match CountCosts::split_else(part) {
        (hard, Some(cost)) => Ok((hard, Some(number(text, cost)?))),
        (hard, None) => Ok((hard, None)),
    }
}

fn number(text: &str, word: &str) -> Result<Number> {
    let cost = word.parse();
    cost.map_err(|_| Error::expected("a finite number as the cost", word).at_part(text, word))
}

/// Parses counts with costs, such as `0=0,1..2=3`, in `part`, a slice of `text`.
pub(crate) fn count_costs(text: &str, part: &str) -> Result<CountCosts> {
    (CountCosts::parse(part))
        .map_err(|(culprit, message)| Error::malformed(message).at_part(text, culprit))
}

/// Parses tuples with costs, such as `00 01=3`, in `part`, a slice of `text`.
pub(super) fn table_costs(text: &str, part: &str) -> Result<Valued<Number>> {
    let words = part
        .split(is_separator)
        .flat_map(|word| word.split_inclusive('='));
    let words =
        words.flat_map(|word| <[&str; 2]>::from(word.split_at(word.trim_end_matches('=').len())));
    let mut words = words.filter(|word| !word.is_empty()).peekable();
    let (mut rows, mut arity) = (HashMap::<Tuple, Number>::new(), None);
    while let Some(word) = words.next() {
        let tuple = word
            .parse::<Table>()
            .ok()
            .and_then(|table| table.tuples().first().cloned());
        let Some(tuple) = tuple.filter(|tuple| tuple.len() == *arity.get_or_insert(tuple.len()))
        else {
            let length = arity.map_or(String::new(), |len| {
                format!(" of length {len}, like the first")
            });
            return Err(
                Error::expected(format!("a tuple of 0s and 1s{length}"), word).at_part(text, word),
            );
        };
        let cost = match words.next_if_eq(&"=") {
            // In `00= 11`, the cost is missing and 11 is the next tuple.
            Some(sign) if is_trailing(part, sign) => number(text, &sign[1..])?,
            Some(sign) => number(text, words.next().unwrap_or(&sign[1..]))?,
            None => Number::ZERO,
        };
        if let Some(earlier) = rows
            .insert(tuple, cost.clone())
            .filter(|earlier| *earlier != cost)
        {
            let message = format!(
                "the tuple {} has two costs, {earlier} and {cost}",
                quoted(word)
            );
            return Err(Error::malformed(message).at_part(text, word));
        }
    }
    Valued::table(arity.unwrap_or(0), rows).map_err(|error| Error::malformed(error.to_string()))
}

/// Whether `sign`, a slice of `part`, touches the word before it but not the one after.
fn is_trailing(part: &str, sign: &str) -> bool {
    let (before, after) = part.split_at(sign.as_ptr().addr() - part.as_ptr().addr());
    !before.ends_with(is_separator) && after[1..].starts_with(is_separator)
}

impl RelationSpec {
    /// The relation on `arity` variables with its costs, if it has any. It is an error if a count
    /// with a cost exceeds the arity, or a soft table exceeds [`dmatroid::SOFT_ARITY`].
    pub fn costs(&self, arity: usize) -> Result<Option<Valued<Number>>> {
        Ok(Some(match self {
            Self::CountCosts(costs) => {
                match costs.last_with_cost().filter(|&count| count > arity) {
                    Some(count) => {
                        return Err(Error::malformed(format!(
                            "the count {count} has a cost, but the relation is applied to only {arity} variable{}",
                            if arity == 1 { "" } else { "s" }
                        )));
                    }
                    None => costs.with_arity(arity),
                }
            }
            Self::TableCosts(costs) => self.unless_other_arity(arity).map(|()| costs.clone())?,
            Self::Soft(hard, cost) => {
                let hard = match hard.costs(arity)? {
                    Some(costs) => costs,
                    None => Valued::free(hard.with_arity(arity)?),
                };
                let too_wide =
                    || Error::too_many("variables in a table with `else`", dmatroid::SOFT_ARITY);
                hard.or_else(cost.clone()).ok_or_else(too_wide)?
            }
            _ => return Ok(None),
        }))
    }
}

/// How `valued` is written. A count's negated positions are left to its literals.
impl From<&Valued<Number>> for RelationSpec {
    fn from(valued: &Valued<Number>) -> Self {
        match valued.relation() {
            dmatroid::Relation::Table(table) if table.is_empty() => Self::Table(table.clone()),
            dmatroid::Relation::Table(_) => Self::TableCosts(valued.clone()),
            _ => {
                let cost = |count| Some((count, valued.at(count)?.clone()));
                Self::CountCosts((0..valued.costs().len()).filter_map(cost).collect())
            }
        }
    }
}
