//! Count and parity constraints, as the set of allowed counts.

use dmatroid::{CountSet, Parity};

/// The allowed counts. No two values in a row are missing between `min` and `max`.
#[derive(Clone)]
pub(super) struct Counts {
    pub min: u32,
    pub max: u32,
    shape: Shape,
}

#[derive(Clone)]
enum Shape {
    /// Every second count: an even Δ-matroid.
    Alternate,
    /// Every count: interference-free.
    Interval,
    /// Both a gap and two neighbours, so there is interference.
    Gapped(CountSet),
}

impl Counts {
    /// `None` if `allowed` is empty or has a longer gap, and so is no Δ-matroid.
    pub fn new(allowed: &CountSet) -> Option<Self> {
        let (min, max) = (allowed.at_or_above(0)?, allowed.at_or_below(usize::MAX)?);
        let mut neighbours = allowed.ranges().zip(allowed.ranges().skip(1));
        if neighbours.any(|(low, high)| high.start() - low.end() > 2) {
            return None;
        }
        let shape = if allowed.ranges().all(|range| range.start() == range.end()) {
            Shape::Alternate
        } else if allowed.ranges().nth(1).is_none() {
            Shape::Interval
        } else {
            Shape::Gapped(allowed.clone())
        };
        Some(Self {
            min: min as u32,
            max: max as u32,
            shape,
        })
    }

    /// The parity must allow a tuple.
    pub fn of_parity(parity: &Parity) -> Self {
        let (min, arity) = (u32::from(parity.is_odd()), parity.arity() as u32);
        Self::alternate(min, arity - (arity - min) % 2)
    }

    pub fn alternate(min: u32, max: u32) -> Self {
        Self {
            min,
            max,
            shape: Shape::Alternate,
        }
    }

    pub fn interval(min: u32, max: u32) -> Self {
        Self {
            min,
            max,
            shape: Shape::Interval,
        }
    }

    pub fn has_interference(&self) -> bool {
        matches!(self.shape, Shape::Gapped(_))
    }

    /// Whether `count` lies between the smallest and the largest allowed count. The cover of an
    /// allowed count consists of the counts of its parity that do.
    #[inline]
    pub fn spans(&self, count: i64) -> bool {
        (i64::from(self.min)..=i64::from(self.max)).contains(&count)
    }

    #[inline]
    pub fn allows(&self, count: i64) -> bool {
        self.spans(count)
            && match &self.shape {
                Shape::Alternate => (count - i64::from(self.min)) % 2 == 0,
                Shape::Interval => true,
                Shape::Gapped(allowed) => allowed.contains(count as usize),
            }
    }

    /// The counts with which a walk can end inside a constraint that now has `count`. A walk first
    /// takes the count over any number of gaps, and then one step further, so there are at most two.
    pub fn endings(&self, count: u32) -> impl Iterator<Item = u32> {
        [-1, 1].into_iter().filter_map(move |step| {
            let mut ending = i64::from(count) + step;
            while self.spans(ending) && !self.allows(ending) {
                ending += 2 * step;
            }
            self.spans(ending).then_some(ending as u32)
        })
    }
}

/// How the count changes when a port that holds `value` is flipped.
#[inline]
pub(super) fn change(value: bool) -> i64 {
    if value { -1 } else { 1 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_walk_ends_just_beyond_the_gaps_around_the_count() {
        let counts = Counts::new(&"1,2,4,6,7,9".parse().unwrap()).unwrap();
        let endings = |count| counts.endings(count).collect::<Vec<_>>();
        assert_eq!(endings(1), [2]);
        assert_eq!(endings(2), [1, 7]);
        assert_eq!(endings(4), [1, 7]);
        assert_eq!(endings(9), [6]);
    }
}
