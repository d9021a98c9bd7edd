//! The interference Δ-matroid `000 011 101 110 111` as a minor, up to flipping variables.

use std::fmt;

use crate::lookup::Lookup;
use crate::{Count, Relation, Table, Tuple};

/// Three positions on which a relation is the interference Δ-matroid once the others are fixed.
///
/// Flipping none, two or all three of the positions of `base` gives a tuple of the relation.
/// Flipping exactly one does not.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InterferenceMinor {
    /// The tuple that plays the part of `000`.
    pub base: Tuple,
    /// In increasing order, counted from 0. Messages count from 1.
    pub positions: [usize; 3],
}

impl fmt::Display for InterferenceMinor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y, z] = self.positions.map(|position| position + 1);
        write!(
            f,
            "in {}, any two or all three of positions {x}, {y} and {z} can be flipped, but not one alone",
            self.base.brief(),
        )
    }
}

impl Table {
    /// A minor that is the interference Δ-matroid. A Δ-matroid with none is *interference-free*.
    pub fn interference_minor(&self) -> Option<InterferenceMinor> {
        if self.len() < 5 || self.is_even() {
            return None;
        }
        if let Some(count) = self.as_count() {
            return count.interference_minor();
        }
        let lookup = Lookup::new(self);
        let mut rows = self.tuples().iter().enumerate();
        rows.find_map(|(row, top)| minor_below(top, |flips| lookup.stays_inside(row, flips)))
    }
}

/// A minor in which `top` plays `111`: there single flips stay inside, and double flips do not.
fn minor_below(top: &Tuple, stays_inside: impl Fn(&[usize]) -> bool) -> Option<InterferenceMinor> {
    let single: Vec<usize> = (0..top.len()).filter(|&i| stays_inside(&[i])).collect();
    let mut clashing = Vec::new();
    for (index, &x) in single.iter().enumerate() {
        clashing.clear();
        clashing.extend(
            single[index + 1..]
                .iter()
                .filter(|&&y| !stays_inside(&[x, y])),
        );
        for (index, &y) in clashing.iter().enumerate() {
            for &z in &clashing[index + 1..] {
                if stays_inside(&[x, y, z]) && !stays_inside(&[y, z]) {
                    return Some(InterferenceMinor {
                        base: top.flipped(x).flipped(y).flipped(z),
                        positions: [x, y, z],
                    });
                }
            }
        }
    }
    None
}

impl Count {
    /// Minors of a count are counts, so this looks for 0,2,3 or 0,1,3 shifted by a constant.
    fn interference_minor(&self) -> Option<InterferenceMinor> {
        let allowed = self.allowed();
        let minor = |base: usize, first: usize| InterferenceMinor {
            base: self.first_counted(base),
            positions: [first, first + 1, first + 2],
        };
        let ends = allowed.ranges().map(|range| *range.end());
        ends.filter(|end| allowed.contains(end + 2))
            .find_map(|end| {
                if allowed.contains(end + 3) {
                    Some(minor(end, end))
                } else {
                    (end > 0 && allowed.contains(end - 1)).then(|| minor(end + 2, end - 1))
                }
            })
    }
}

impl Relation {
    /// A minor that is the interference Δ-matroid. A Δ-matroid with none is *interference-free*.
    pub fn interference_minor(&self) -> Option<InterferenceMinor> {
        match self {
            Self::Table(table) => table.interference_minor(),
            Self::Count(count) => count.interference_minor(),
            Self::Parity(_) => None,
        }
    }
}
