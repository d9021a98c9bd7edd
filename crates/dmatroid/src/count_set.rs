//! Sets of allowed counts.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::Error;

/// A set of natural numbers, stored as ranges. An open range ends at `usize::MAX`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CountSet {
    /// Sorted, non-empty, and with a missing value between any two.
    ranges: Vec<(usize, usize)>,
}

impl CountSet {
    /// The union of `ranges`.
    pub fn from_ranges(ranges: impl IntoIterator<Item = RangeInclusive<usize>>) -> Self {
        let ranges = ranges.into_iter().filter(|range| !range.is_empty());
        let mut ranges: Vec<(usize, usize)> = ranges.map(RangeInclusive::into_inner).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1.saturating_add(1);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self { ranges }
    }

    /// The maximal ranges, in increasing order.
    pub fn ranges(&self) -> impl DoubleEndedIterator<Item = RangeInclusive<usize>> + '_ {
        self.ranges.iter().map(|&(low, high)| low..=high)
    }

    /// Whether `count` is in the set.
    #[inline]
    pub fn contains(&self, count: usize) -> bool {
        self.at_or_above(count) == Some(count)
    }

    /// The smallest member that is at least `count`.
    #[inline]
    pub fn at_or_above(&self, count: usize) -> Option<usize> {
        let index = self.ranges.partition_point(|range| range.1 < count);
        self.ranges.get(index).map(|range| range.0.max(count))
    }

    /// The largest member that is at most `count`.
    #[inline]
    pub fn at_or_below(&self, count: usize) -> Option<usize> {
        let index = self.ranges.partition_point(|range| range.0 <= count);
        self.ranges[..index].last().map(|range| range.1.min(count))
    }

    /// Whether the set has no member.
    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// The members that are at most `limit`.
    pub fn up_to(&self, limit: usize) -> Self {
        let kept = self.ranges.iter().take_while(|range| range.0 <= limit);
        Self {
            ranges: kept.map(|&(low, high)| (low, high.min(limit))).collect(),
        }
    }

    /// The first two consecutive members with at least two missing values between them.
    ///
    /// A non-empty count relation is a Δ-matroid exactly when there are none.
    pub fn long_gap(&self) -> Option<(usize, usize)> {
        let mut gaps = self.ranges.windows(2).map(|pair| (pair[0].1, pair[1].0));
        gaps.find(|(below, above)| above - below > 2)
    }
}

/// Reads counts and ranges separated by commas: `0,2..3`, `1..`, `..2`. The empty set is `none`.
impl FromStr for CountSet {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text.trim().eq_ignore_ascii_case("none") {
            return Ok(Self::default());
        }
        let ranges = text.split(',').map(|item| parse_range(item.trim()));
        Ok(Self::from_ranges(ranges.collect::<Result<Vec<_>, _>>()?))
    }
}

fn parse_range(item: &str) -> Result<RangeInclusive<usize>, Error> {
    let number = |text: &str| text.parse().map_err(|_| Error::NotACount(item.to_owned()));
    let end = |text: &str, open: usize| match text.trim() {
        "" => Ok(open),
        digits => number(digits),
    };
    let (low, high) = match item.split_once("..") {
        Some((low, high)) => (end(low, 0)?, end(high, usize::MAX)?),
        None => (number(item)?, number(item)?),
    };
    if low > high {
        return Err(Error::BackwardRange { low, high });
    }
    Ok(low..=high)
}

/// Writes what [`FromStr`] reads.
impl fmt::Display for CountSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("none");
        }
        for (index, &(low, high)) in self.ranges.iter().enumerate() {
            let comma = if index == 0 { "" } else { "," };
            match high {
                usize::MAX => write!(f, "{comma}{low}..")?,
                _ if low == high => write!(f, "{comma}{low}")?,
                _ => write!(f, "{comma}{low}..{high}")?,
            }
        }
        Ok(())
    }
}

impl FromIterator<usize> for CountSet {
    fn from_iter<I: IntoIterator<Item = usize>>(counts: I) -> Self {
        Self::from_ranges(counts.into_iter().map(|count| count..=count))
    }
}

impl From<RangeInclusive<usize>> for CountSet {
    fn from(range: RangeInclusive<usize>) -> Self {
        Self::from_ranges([range])
    }
}
