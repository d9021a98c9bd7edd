//! The tuples that a constraint can have during an augmenting walk, and at its end.
//!
//! A step from one reachable tuple to the next flips two ports, of which the first may not flip
//! alone. So it keeps a count, or takes it over a gap to the next allowed count. The run of counts
//! that gaps join therefore holds every reachable tuple, and one more flip gives an allowed count
//! only just beyond either end of the run.

use dmatroid::{Count, Relation, Tuple};

use super::{Context, Ending};
use crate::bound::{BestTuples, Group};

/// Some tuples of one constraint.
pub(super) enum Tuples<'a> {
    Listed(&'a [Tuple]),
    /// All those with `low`, `low + 2`, … or `high` ones.
    Counts {
        low: usize,
        high: usize,
    },
}

impl<'a> Tuples<'a> {
    pub fn of(ending: &'a Ending) -> Self {
        match *ending {
            Ending::Count(count) => Self::Counts {
                low: count,
                high: count,
            },
            Ending::Tuple(ref tuple) => Self::Listed(std::slice::from_ref(tuple)),
        }
    }

    /// Whether one of these tuples has the `fixed` values and a positive excess over `reference`.
    /// No position is both fixed and in a group.
    pub fn have_excess<'g>(
        &self,
        reference: &Tuple,
        fixed: &[(usize, bool)],
        groups: impl Iterator<Item = Group<'g>> + Clone,
    ) -> bool {
        match *self {
            Self::Listed(tuples) => (tuples.iter())
                .filter(|tuple| fixed.iter().all(|&(i, value)| tuple.get(i) == value))
                .any(|tuple| Group::excess(groups.clone(), tuple, reference) > 0),
            Self::Counts { low, high } => {
                let free = reference.len() - fixed.len();
                let fixed_ones = fixed.iter().filter(|(_, value)| *value).count();
                let best = BestTuples::new(free, groups, |group| group.has_odd_ones(reference));
                let counts = (low..=high).step_by(2);
                let mut free_ones = counts.filter_map(|count| count.checked_sub(fixed_ones));
                free_ones.any(|ones| ones <= free && best.has_excess(ones))
            }
        }
    }
}

impl Context<'_> {
    /// The tuple that f gives `constraint` once the `flipped` ports are flipped. For a count
    /// constraint, its ones are the positions that are counted.
    pub(super) fn tuple(&self, constraint: usize, flipped: impl Fn(usize) -> bool) -> Tuple {
        let (ports, scope) = (
            self.problem.ports(constraint),
            self.problem.scope(constraint),
        );
        let relation = self.problem.relation(constraint);
        Tuple::from_fn(scope.len(), |i| {
            let counts_zero = matches!(relation, Relation::Count(count) if count.negated().get(i));
            let label = self.bound.labeling[ports.start + i] != flipped(ports.start + i);
            label ^ scope[i].is_negated() ^ counts_zero
        })
    }

    /// Tuples that include all those which `constraint` can reach from f.
    pub(super) fn reachable(&self, constraint: usize) -> Tuples<'_> {
        let current = self.tuple(constraint, |_| false);
        let (low, high) = match self.problem.relation(constraint) {
            Relation::Count(count) => run(count, current.count_ones()),
            Relation::Parity(parity) => (usize::from(parity.is_odd()), parity.arity()),
            Relation::Table(table) => {
                let classes = &self.classes[self.problem.relation_of[constraint] as usize];
                let mut classes = classes.get_or_init(|| table.reachable_classes()).iter();
                let class = classes.find(|class| class.contains(&current));
                return Tuples::Listed(class.unwrap_or(table).tuples());
            }
        };
        Tuples::Counts { low, high }
    }

    /// Endings that include all those which `constraint` allows one flip from a reachable tuple.
    pub(super) fn endings(&self, constraint: usize) -> Vec<Ending> {
        let current = self.tuple(constraint, |_| false);
        match self.problem.relation(constraint) {
            Relation::Count(count) => {
                let (low, high) = run(count, current.count_ones());
                let beyond = low.checked_sub(1).into_iter().chain([high + 1]);
                let allowed = beyond.filter(|&ones| count.allowed().contains(ones));
                allowed.map(Ending::Count).collect()
            }
            Relation::Parity(_) => Vec::new(),
            Relation::Table(table) => (table.tuples().iter())
                .filter(|tuple| tuple.is_odd() != current.is_odd())
                .map(|tuple| Ending::Tuple(tuple.clone()))
                .collect(),
        }
    }
}

/// The least and the greatest count that gaps join to the allowed count `current`.
fn run(count: &Count, current: usize) -> (usize, usize) {
    let allows = |ones: usize| ones <= count.arity() && count.allowed().contains(ones);
    let (mut low, mut high) = (current, current);
    while low >= 2 && !allows(low - 1) && allows(low - 2) {
        low -= 2;
    }
    while !allows(high + 1) && allows(high + 2) {
        high += 2;
    }
    (low, high)
}
