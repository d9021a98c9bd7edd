//! The rule for every other lemma: no case satisfies the premises and breaks the lemma.
//!
//! The variables are split on one at a time, the lemma's first and in its order. A case keeps only
//! what matters for the rest: which variables are open, and the sum so far of each row that can
//! still fail. Equal cases are one, which keeps them few for the usual encodings of a count.
//!
//! Invariant: if the rows have a common solution, then so does one of the cases.

use std::collections::{BTreeSet, HashMap};

use super::{Allowed, Row};

/// The most words that the cases of one lemma may hold at a time, and in all.
const WORDS_AT_ONCE: usize = 1 << 25;
const WORDS_IN_ALL: usize = 1 << 31;

/// In place of the sum of a row that holds whatever the open variables become.
const SETTLED: usize = usize::MAX;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Case {
    sums: Vec<usize>,
    open: Vec<bool>,
}

/// A term seen from its row, where `other` is its variable, or from its variable, where it is its row.
#[derive(Clone, Copy)]
struct Term {
    other: usize,
    negated: bool,
    weight: usize,
}

/// Rows on variables that are numbered in order of appearance.
#[derive(Default)]
struct System<'a> {
    allowed: Vec<&'a Allowed>,
    of_row: Vec<Vec<Term>>,
    of_variable: Vec<Vec<Term>>,
}

/// Whether `lemma` is shown to follow from `premises`, within the limits above.
pub(super) fn follows(lemma: &Row, premises: &[Row]) -> bool {
    let negation = lemma.negation();
    let system = System::new([&negation].into_iter().chain(premises));
    let (rows, variables) = (system.of_row.len(), system.of_variable.len());
    let start = Case {
        sums: vec![0; rows],
        open: vec![true; variables],
    };
    let mut cases = BTreeSet::from_iter(system.simplify(start, (0..rows).collect()));
    let (size, mut words) = (rows + variables, 0);
    for variable in 0..variables {
        words += cases.len() * size;
        if cases.len() * size > WORDS_AT_ONCE || words > WORDS_IN_ALL {
            return false;
        }
        for case in std::mem::take(&mut cases) {
            if !case.open[variable] {
                cases.insert(case);
                continue;
            }
            for (mut case, value) in [(case.clone(), false), (case, true)] {
                let mut changed = BTreeSet::new();
                system.assign(&mut case, variable, value, &mut changed);
                cases.extend(system.simplify(case, changed));
            }
        }
    }
    cases.is_empty()
}

impl<'a> System<'a> {
    fn new(rows: impl Iterator<Item = &'a Row>) -> Self {
        let mut system = Self::default();
        let mut numbers = HashMap::new();
        for (index, row) in rows.enumerate() {
            let terms = row.terms.iter().map(|&(literal, weight)| {
                let variable = *numbers.entry(literal.variable()).or_insert_with(|| {
                    system.of_variable.push(Vec::new());
                    system.of_variable.len() - 1
                });
                let negated = literal.is_negated();
                let term = |other| Term {
                    other,
                    negated,
                    weight,
                };
                system.of_variable[variable].push(term(index));
                term(variable)
            });
            system.of_row.push(terms.collect());
            system.allowed.push(&row.allowed);
        }
        system
    }

    fn assign(&self, case: &mut Case, variable: usize, value: bool, changed: &mut BTreeSet<usize>) {
        case.open[variable] = false;
        for term in &self.of_variable[variable] {
            let (row, sum) = (term.other, &mut case.sums[term.other]);
            if *sum != SETTLED {
                *sum += term.weight * usize::from(value != term.negated);
                if matches!(self.allowed[row], Allowed::Parity(_)) {
                    *sum %= 2;
                }
                changed.insert(row);
            }
        }
    }

    /// Assigns the values that are forced or harmless. There is no case left if a row fails.
    fn simplify(&self, mut case: Case, mut changed: BTreeSet<usize>) -> Option<Case> {
        let mut touched = BTreeSet::new();
        loop {
            while let Some(row) = changed.pop_last() {
                let (allowed, (low, high)) = (self.allowed[row], self.range(&case, row));
                if !allowed.meets(low, high) {
                    return None;
                }
                if allowed.covers(low, high) {
                    case.sums[row] = SETTLED;
                }
                for term in &self.of_row[row] {
                    if !case.open[term.other] {
                        continue;
                    }
                    match allowed.forces(term.weight, low, high) {
                        Some(is_true) => self.assign(
                            &mut case,
                            term.other,
                            is_true != term.negated,
                            &mut changed,
                        ),
                        None => _ = touched.insert(term.other),
                    }
                }
            }
            let Some(variable) = touched.pop_last() else {
                return Some(case);
            };
            let harmless = |&value: &bool| self.is_harmless(&case, variable, value);
            if case.open[variable]
                && let Some(value) = [false, true].into_iter().find(harmless)
            {
                self.assign(&mut case, variable, value, &mut changed);
            }
        }
    }

    /// Whether every solution of `case` stays one when `variable` is changed to `value`.
    fn is_harmless(&self, case: &Case, variable: usize, value: bool) -> bool {
        let unsettled = self.of_variable[variable].iter();
        let mut unsettled = unsettled.filter(|term| case.sums[term.other] != SETTLED);
        unsettled.all(|term| {
            let Allowed::Sums(sums) = self.allowed[term.other] else {
                return false;
            };
            // The sums that are still possible and allowed must run on to the end that it nears.
            let (low, high) = self.range(case, term.other);
            let run = match value != term.negated {
                true => sums.at_or_above(low).map(|first| (first, high)),
                false => sums.at_or_below(high).map(|last| (low, last)),
            };
            run.is_some_and(|(first, last)| self.allowed[term.other].covers(first, last))
        })
    }

    /// The least and the greatest sum that `row` can still have.
    fn range(&self, case: &Case, row: usize) -> (usize, usize) {
        let open = self.of_row[row].iter().filter(|term| case.open[term.other]);
        let low = case.sums[row];
        (low, low + open.map(|term| term.weight).sum::<usize>())
    }
}
