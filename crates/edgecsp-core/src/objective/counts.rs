//! A set of counts or degrees with costs, before an arity is known.

use std::fmt;
use std::ops::RangeInclusive;

use dmatroid::{CountSet, Relation, Valued};

use super::Number;

/// Allowed counts, some of which have costs. It prints as it is written: `0=0,1..2=1.5 else 9`.
///
/// ```
/// use edgecsp_core::objective::CountCosts;
///
/// let squares = (0..4).map(|load| (load as usize, (load * load).into()));
/// assert_eq!(CountCosts::from_iter(squares).to_string(), "0=0,1=1,2=4,3=9");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CountCosts {
    /// The counts that do not cost `otherwise`.
    listed: CountSet,
    /// Nothing, or all of those as disjoint ranges in increasing order, each with its cost.
    costs: Vec<(RangeInclusive<usize>, Number)>,
    otherwise: Option<Number>,
}

/// The first bare number in `list` that follows a whole cost with only a comma between, as in `1=2,5`.
fn after_decimal_comma(list: &str) -> Option<&str> {
    let mut neighbours = list
        .split(',')
        .zip(list.split(',').skip(1).map(str::trim_end));
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    neighbours.find_map(|(item, next)| {
        let cost = item.split_once('=')?.1.trim_start_matches([' ', '-', '+']);
        (is_digits(cost) && is_digits(next)).then_some(next)
    })
}

impl CountCosts {
    /// Reads what [`Display`](fmt::Display) writes, or any [`CountSet`]. A count without a cost has
    /// 0, and braces may stand around the counts. The error is the part of `text` at fault, and why.
    pub fn parse(text: &str) -> Result<Self, (&str, String)> {
        fn number(word: &str) -> Result<Number, (&str, String)> {
            let fault = |_| {
                (
                    word,
                    format!(
                        "expected a finite number as the cost, found `{}`",
                        word.escape_debug()
                    ),
                )
            };
            word.parse().map_err(fault)
        }
        fn set(part: &str) -> Result<CountSet, (&str, String)> {
            part.parse()
                .map_err(|error: dmatroid::Error| (part, error.to_string()))
        }
        let (list, otherwise) = Self::split_else(text);
        let braced = list
            .strip_prefix('{')
            .and_then(|rest| rest.strip_suffix('}'));
        let mut costs = match braced.map_or(list, str::trim) {
            "" if braced.is_some() => Self::default(),
            list if !list.contains('=') => set(list)?.into(),
            list => {
                if let Some(digits) = after_decimal_comma(list) {
                    return Err((
                        digits,
                        format!(
                            "`{digits}` may be a count, or the end of a cost with a decimal comma; write \
                         a decimal point, or `{digits}=0` for the count"
                        ),
                    ));
                }
                let items = Vec::from_iter(list.split(',').map(str::trim));
                let ranges = items.iter().map(|&item| {
                    let (counts, cost) = item.split_once('=').unwrap_or((item, "0"));
                    // To many readers, `2..=5` is the counts from 2 to 5.
                    let is_open = counts.trim_end().ends_with("..") && counts != item;
                    let counts = set(counts)?;
                    let mut ranges = counts.ranges();
                    match (ranges.next(), ranges.next()) {
                        (Some(range), None) if !is_open => Ok((range, number(cost.trim())?)),
                        _ => Err((item, format!(
                            "a cost follows a count or a range with an end, as in `2..4=5`, but \
                             found `{item}`; `else` gives the cost of all other counts"
                        ))),
                    }
                });
                Self::from_ranges(ranges.collect::<Result<_, _>>()?).map_err(|at| {
                    (
                        items[at],
                        format!("`{}` gives a count a second cost", items[at]),
                    )
                })?
            }
        };
        costs.otherwise = otherwise.map(number).transpose()?;
        Ok(costs)
    }

    /// What stands before the word `else` in `text`, and what follows it if it is there.
    #[doc(hidden)]
    pub fn split_else(text: &str) -> (&str, Option<&str>) {
        let text = text.trim();
        let starts = text
            .match_indices(char::is_whitespace)
            .map(|(at, space)| at + space.len());
        let mut cuts = starts.filter_map(|at| {
            let (word, rest) = text[at..].split_at_checked(4)?;
            (word.eq_ignore_ascii_case("else") && !rest.starts_with(char::is_alphabetic))
                .then(|| (text[..at].trim_end(), Some(rest.trim_start())))
        });
        cuts.next().unwrap_or((text, None))
    }

    /// Each range at its cost. The error is the position of a range that gives some count a second
    /// cost.
    fn from_ranges(ranges: Vec<(RangeInclusive<usize>, Number)>) -> Result<Self, usize> {
        let listed = CountSet::from_ranges(ranges.iter().map(|range| range.0.clone()));
        let mut ranges = Vec::from_iter(ranges.into_iter().enumerate());
        ranges.retain(|(_, (range, _))| !range.is_empty());
        ranges.sort_by_key(|(_, (range, _))| *range.start());
        let (mut costs, mut previous) = (Vec::<(RangeInclusive<usize>, Number)>::new(), 0);
        for (position, (range, cost)) in ranges {
            match costs.last_mut() {
                Some((last, same))
                    if *range.start() <= last.end().saturating_add(1) && *same == cost =>
                {
                    *last = *last.start()..=*last.end().max(range.end());
                }
                Some((last, _)) if range.start() <= last.end() => {
                    return Err(position.max(previous));
                }
                _ => costs.push((range, cost)),
            }
            previous = position;
        }
        Ok(Self {
            listed,
            costs,
            otherwise: None,
        })
    }

    /// The same counts, with every cost multiplied by `factor`.
    #[must_use]
    pub fn times(mut self, factor: &Number) -> Self {
        let costs = self.costs.iter_mut().map(|(_, cost)| cost);
        costs
            .chain(&mut self.otherwise)
            .for_each(|cost| *cost = &*cost * factor);
        self
    }

    /// The counts for deciding whether a solution may need edges: any from 1 if there are costs,
    /// since those can make any count the best.
    #[doc(hidden)]
    pub fn demanded(&self) -> CountSet {
        match self.has_costs() {
            true => (1..=usize::MAX).into(),
            false => self.allowed(),
        }
    }

    /// Whether this is more than a set of counts.
    pub fn has_costs(&self) -> bool {
        !self.costs.is_empty() || self.otherwise.is_some()
    }

    /// The greatest count that is listed with a cost other than 0.
    pub fn last_with_cost(&self) -> Option<usize> {
        let last = self.costs.iter().rfind(|(_, cost)| !cost.is_zero());
        last.map(|(range, _)| *range.end())
    }

    /// The counts that are allowed, at any cost.
    pub fn allowed(&self) -> CountSet {
        match self.otherwise {
            Some(_) => (0..=usize::MAX).into(),
            None => self.listed.clone(),
        }
    }

    /// The cost of `count`, if that is allowed.
    pub fn cost(&self, count: usize) -> Option<Number> {
        let next = self
            .costs
            .partition_point(|(range, _)| *range.end() < count);
        match self.costs.get(next) {
            Some((range, cost)) if range.contains(&count) => Some(cost.clone()),
            _ if self.listed.contains(count) => Some(Number::ZERO),
            _ => self.otherwise.clone(),
        }
    }

    /// The relation on `arity` variables. Greater counts are dropped.
    pub fn with_arity(&self, arity: usize) -> Valued<Number> {
        let relation = Relation::count(arity, &self.allowed());
        Valued::from_fn(relation, |count| self.cost(count).unwrap_or_default())
    }
}

impl From<CountSet> for CountCosts {
    fn from(listed: CountSet) -> Self {
        Self {
            listed,
            ..Self::default()
        }
    }
}

/// Counts with their costs. A repeated count has the last of its costs.
impl FromIterator<(usize, Number)> for CountCosts {
    fn from_iter<I: IntoIterator<Item = (usize, Number)>>(pairs: I) -> Self {
        let pairs = std::collections::BTreeMap::from_iter(pairs).into_iter();
        let ranges = pairs.map(|(count, cost)| (count..=count, cost));
        Self::from_ranges(ranges.collect()).expect("the counts are distinct")
    }
}

impl fmt::Display for CountCosts {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let item = |(range, cost): &(RangeInclusive<usize>, Number)| {
            let counts = CountSet::from(range.clone());
            match *range.end() == usize::MAX && cost.is_zero() {
                true => counts.to_string(),
                false => format!("{counts}={cost}"),
            }
        };
        let items = Vec::from_iter(self.costs.iter().map(item));
        match items.is_empty() {
            true => write!(f, "{}", self.listed)?,
            false => f.write_str(&items.join(","))?,
        }
        (self.otherwise.iter()).try_for_each(|cost| write!(f, " else {cost}"))
    }
}
