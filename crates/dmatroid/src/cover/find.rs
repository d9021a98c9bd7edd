//! Deciding whether a table is coverable, or an even-zebra.

use std::fmt;

use hashbrown::HashMap;

use super::search::{Budget, Outcome, SEARCH_ARITY, SEARCH_STEPS, search};
use super::{Construction, Covered};
use crate::{Table, Tuple};

/// The answer of [`find_covering`] or [`find_zebra_covering`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Coverability {
    /// Here is a covering.
    Covered(Covered),
    /// The table is empty, or breaks the exchange axiom.
    NotDeltaMatroid,
    /// The table is a Δ-matroid, and an exhaustive search proved that it has no covering.
    NotCoverable(NoCover),
    /// No construction applies, and the search is past its limits.
    Undecided(Undecided),
}

impl Coverability {
    /// The covering, if one was found.
    pub fn covered(self) -> Option<Covered> {
        match self {
            Self::Covered(covered) => Some(covered),
            _ => None,
        }
    }

    /// Whether there is a covering, if that is known.
    pub fn verdict(&self) -> Option<bool> {
        match self {
            Self::Covered(_) => Some(true),
            Self::NotDeltaMatroid | Self::NotCoverable(_) => Some(false),
            Self::Undecided(_) => None,
        }
    }
}

/// A tuple α for which no set meets the three conditions on M_α.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NoCover {
    /// The tuple that has no cover.
    pub alpha: Tuple,
    /// The tuples that its cover would have to hold.
    pub required: Table,
}

impl fmt::Display for NoCover {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no even Δ-matroid covers {}: ", self.alpha.brief())?;
        if self.required.len() * self.required.arity() <= 64 {
            write!(f, "each one that holds {}", self.required)?;
        } else {
            write!(
                f,
                "each one that holds the {} tuples it must",
                self.required.len()
            )?;
        }
        f.write_str(" adds a tuple that condition 3 forbids")
    }
}

/// The limit at which the search for a cover stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Undecided {
    /// More than [`SEARCH_ARITY`] variables would have to be searched.
    TooWide,
    /// The search made [`SEARCH_STEPS`] comparisons.
    OutOfSteps,
}

impl fmt::Display for Undecided {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("no construction gives a cover, and the search for one ")?;
        match self {
            Self::TooWide => write!(f, "takes at most {SEARCH_ARITY} variables"),
            Self::OutOfSteps => write!(f, "stopped after {SEARCH_STEPS} steps"),
        }
    }
}

/// Finds a covering of `table`, or proves that there is none.
///
/// It tries, in this order: even, interference-free, co-independent, symmetric up to a twist, each
/// direct factor on its own, the reachable tuples themselves, and an exact search within
/// [`SEARCH_ARITY`] and [`SEARCH_STEPS`]. The same table always gets the same covers.
pub fn find_covering(table: &Table) -> Coverability {
    find_within(table, &mut Budget::new(&|| false))
}

/// As [`find_covering`], but gives up and returns `None` once `stopped` returns true.
pub fn find_covering_until(table: &Table, stopped: &dyn Fn() -> bool) -> Option<Coverability> {
    let mut budget = Budget::new(stopped);
    let found = find_within(table, &mut budget);
    (!budget.was_stopped()).then_some(found)
}

fn find_within(table: &Table, budget: &mut Budget) -> Coverability {
    if !table.is_delta_matroid() {
        return Coverability::NotDeltaMatroid;
    }
    if let Some(covered) = construct(table) {
        return Coverability::Covered(covered);
    }
    match direct_factors(table) {
        Some(factors) => cover_factors(table, factors, budget),
        None => cover_reachable(table, budget),
    }
}

/// As [`find_covering`], for a covering that shows `table` to be an even-zebra.
///
/// That asks more: one cover must serve all the tuples of a parity.
pub fn find_zebra_covering(table: &Table) -> Coverability {
    if !table.is_delta_matroid() {
        return Coverability::NotDeltaMatroid;
    }
    if let Some(covered) = construct(table) {
        return Coverability::Covered(covered);
    }
    let classes = [false, true].map(|odd| table.with_parity(odd));
    match cover_classes(table, &classes, &mut Budget::new(&|| false)) {
        Ok(covers) => {
            let cover = move |odd| covers[usize::from(odd)].clone();
            Coverability::Covered(Covered::by_parity(table, Construction::Zebra, cover))
        }
        Err(failure) => failure,
    }
}

/// The constructions that need no search. All of them give even-zebras.
fn construct(table: &Table) -> Option<Covered> {
    if table.interference_minor().is_none() {
        Some(Covered::by_own_tuples(table))
    } else if table.is_co_independent() {
        Some(Covered::by_all_tuples(table))
    } else {
        Some(Covered::by_counts(table, table.as_count()?))
    }
}

/// The table as a direct product of two or more factors, each with its positions.
fn direct_factors(table: &Table) -> Option<Vec<(Vec<usize>, Table)>> {
    // In a product, the flips that lead in from a hole all belong to one factor.
    let blocks = table.joined_by_holes(table.arity(), |flip| flip.position);
    if blocks.len() < 2 {
        return None;
    }
    let factors: Vec<Table> = blocks.iter().map(|block| table.projection(block)).collect();
    let size = factors
        .iter()
        .try_fold(1usize, |size, factor| size.checked_mul(factor.len()));
    (size == Some(table.len())).then(|| blocks.into_iter().zip(factors).collect())
}

/// A product is coverable exactly when its factors are: fixing the others turns a cover of the
/// product into a cover of one factor.
fn cover_factors(
    table: &Table,
    factors: Vec<(Vec<usize>, Table)>,
    budget: &mut Budget,
) -> Coverability {
    let mut covered = Vec::new();
    let mut undecided = None;
    for (positions, factor) in factors {
        let found = construct(&factor).map(Coverability::Covered);
        match found.unwrap_or_else(|| cover_reachable(&factor, budget)) {
            Coverability::Covered(factor) => covered.push((positions, factor)),
            Coverability::NotCoverable(NoCover { alpha: part, .. }) => {
                let mut alpha = table.tuples()[0].clone();
                let wrong: Vec<usize> = part.differences(&alpha.select(&positions)).collect();
                wrong.into_iter().for_each(|i| alpha.flip(positions[i]));
                let required = table
                    .reachable(&alpha)
                    .expect("a product holds any mix of parts");
                return Coverability::NotCoverable(NoCover { alpha, required });
            }
            other => undecided = Some(other),
        }
    }
    undecided.unwrap_or_else(|| Coverability::Covered(Covered::by_factors(table, covered)))
}

fn cover_reachable(table: &Table, budget: &mut Budget) -> Coverability {
    let classes = table.reachable_classes();
    let covers = match cover_classes(table, &classes, budget) {
        Ok(covers) => covers,
        Err(failure) => return failure,
    };
    let construction = match covers == classes {
        true => Construction::Reachable,
        false => Construction::Search,
    };
    let mut class_of = HashMap::with_capacity(table.len());
    for (index, class) in classes.iter().enumerate() {
        class_of.extend(class.tuples().iter().map(|tuple| (tuple.clone(), index)));
    }
    let covering = move |alpha: &Tuple| Ok(covers[class_of[alpha]].clone());
    Coverability::Covered(Covered::trusted(table.clone(), construction, covering))
}

/// A cover for each of `classes`. A class with none outranks one that is undecided.
fn cover_classes(
    table: &Table,
    classes: &[Table],
    budget: &mut Budget,
) -> Result<Vec<Table>, Coverability> {
    let mut covers = Vec::new();
    let mut undecided = None;
    for class in classes {
        match search(table, class, budget) {
            Outcome::Found(cover) => covers.push(cover),
            Outcome::TooWide => undecided = Some(Undecided::TooWide),
            Outcome::OutOfSteps => undecided = Some(Undecided::OutOfSteps),
            Outcome::Impossible => {
                let (alpha, required) = (class.tuples()[0].clone(), class.clone());
                return Err(Coverability::NotCoverable(NoCover { alpha, required }));
            }
        }
    }
    undecided.map_or(Ok(covers), |limit| Err(Coverability::Undecided(limit)))
}
