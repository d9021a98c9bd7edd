//! The best pairs of a matrix or of points, with a proof whose size follows the vertices.
//!
//! The proof rounds each cost down to a whole number of units and lowers it to a cap. That makes no
//! solution dearer, so one that is best for these costs and loses nothing by them is best. It gives
//! a potential p to each vertex, a bonus λ to every pair, and a multiplier z ≥ 0 to each of some
//! nested or disjoint odd sets. The *slack* of a pair is
//!
//! ```text
//! cost − λ − p(u) − p(v) + Σ z of the sets that hold both
//! ```
//!
//! The chosen pairs have no positive slack, and all other allowed pairs no negative one. A vertex
//! with a negative potential has its greatest load, and one with a positive potential at most its
//! least. Each set holds as many chosen pairs as it can. Adding up slacks then shows that a solution
//! with j more pairs costs at least λ·j more, plus p for each pair that a vertex now lacks of its
//! least load. No solution costs more than the cap for each pair, so a large enough λ or p also
//! shows that there is no larger solution, or none at all.

mod matrix;
mod number;
mod points;
mod problem;
mod rules;
mod scan;
mod slack;
mod text;

use std::fmt;

pub use matrix::{Entries, Matrix};
pub use number::{Amount, Cost};
pub use points::{Metric, Points};
pub use problem::{Costs, Problem};
pub use rules::{Count, Invalid, Rules};
use slack::Slack;

use crate::{Certificate, Claim, Question, Rejection};

/// Pairs, and the duals that prove them best. If the pairs miss a least load or the count, the duals
/// prove that there is no solution. Duals are in quarters of a unit.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// Each is a row and a column, or the lower and the higher of one set. They are in order.
    pub pairs: Vec<[u32; 2]>,
    /// The unit of the costs is 2 to this power.
    pub unit: i16,
    /// No cost counts as more units.
    pub cap: i128,
    /// The dual λ of the number of pairs.
    pub bonus: i128,
    /// The dual p of each vertex.
    pub potentials: Vec<i128>,
    /// For each set, the smallest other that holds it, which comes earlier. Sets count from 1, and 0
    /// is no set.
    pub parents: Vec<u32>,
    /// The dual z of each set.
    pub multipliers: Vec<i128>,
    /// For each vertex, the smallest set that holds it. It is empty if there are no sets.
    pub innermost: Vec<u32>,
}

/// What an accepted [`Proof`] shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// The best solution, or `None` if there is no solution.
    pub pairs: Option<Vec<[u32; 2]>>,
    /// If this is not set, another solution may be better by up to 2^−53 of the pairs' total.
    pub is_exact: bool,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match (&self.pairs, self.is_exact) {
            (None, _) => "no choice of pairs is a solution",
            (_, true) => "the pairs are a solution, and none is better",
            (_, false) => "the pairs are a solution, and none is better by 2^-53 of their total",
        })
    }
}

/// The first condition that a [`Proof`] fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The lists do not have a potential for each vertex, or do not describe nested sets.
    #[error("the duals do not fit the problem")]
    Shape,
    /// A chosen pair is out of order or range, is forbidden, or overloads a vertex.
    #[error("the pair {0:?} cannot be chosen")]
    Pair([u32; 2]),
    /// The slack of this pair has the wrong sign.
    #[error("the duals leave room for a better solution that differs in the pair {0:?}")]
    Slack([u32; 2]),
    /// The potential of this vertex has the wrong sign for its load.
    #[error("the potential of vertex {0} does not suit its load")]
    Potential(usize),
    /// This set is not odd, or has room for another pair.
    #[error("set {0} is not an odd set that is full of pairs")]
    Set(usize),
    /// The costs of the chosen pairs are beyond the cap, or lose too much by rounding.
    #[error("the unit and the cap do not suit the costs of the chosen pairs")]
    Rounding,
}

impl Certificate {
    /// Checks a certificate whose question is [`Question::Pairs`], over all pairs of `problem`.
    pub fn check_pairs(&self, problem: &Problem) -> Result<Verdict, Rejection> {
        match (&self.question, &self.claim) {
            (Question::Pairs(rules), Claim::Pairs(proof)) if **rules == *problem.rules() => {
                self.expect_input(problem.fingerprint())?;
                proof.check(problem)
            }
            _ => Err(Rejection::OtherQuestion),
        }
    }
}

impl Proof {
    fn check(&self, problem: &Problem) -> Result<Verdict, Rejection> {
        let slack = Slack::new(self, problem)?;
        let mut degrees = vec![0; self.potentials.len()];
        let (mut total, mut rounded, mut previous) = (0, 0, None);
        for &pair in &self.pairs {
            let cost = self.admit(problem, pair, &mut degrees);
            let cost = cost.filter(|_| previous.replace(pair) < Some(pair));
            let cost = cost.ok_or(Fault::Pair(pair))?;
            let units = cost.floor(self.unit.into());
            if units.abs() > self.cap {
                return Err(Fault::Rounding.into());
            } else if slack.of(cost, slack.ends(pair)) > 0 {
                return Err(Fault::Slack(pair).into());
            }
            total += units;
            rounded += if cost.is_multiple(self.unit.into()) {
                0
            } else {
                1
            };
        }
        let lack = self.price_of_lack(problem, &degrees)?;
        slack.check_sets()?;
        scan::check_all_pairs(problem, &slack)?;

        let count = self.pairs.len() as i128;
        let most = i128::from(problem.capacity(0).min(problem.capacity(1)));
        let excess = lack.unwrap_or(0) + 4 * (total - count * self.cap);
        // This is linear in the size, so it holds between any two sizes for which it holds.
        let is_impossible = |size: i128| {
            let change = (self.bonus - 4 * self.cap).saturating_mul(size - count);
            size < 0 || size > most || excess.saturating_add(change) > 0
        };
        let (is_solution, is_proved) = match problem.rules().count {
            Count::Exactly(size) if lack.is_some() || size != self.pairs.len() => {
                (false, is_impossible(size as i128))
            }
            Count::Exactly(_) => (true, true),
            _ if lack.is_some() => (false, is_impossible(0) && is_impossible(most)),
            _ => {
                let saving = self.saving(problem);
                let no_more = self.bonus >= saving || is_impossible(count + 1);
                (
                    true,
                    no_more && (self.bonus <= saving || is_impossible(count - 1)),
                )
            }
        };
        if !is_proved {
            return Err(Rejection::WeakBound);
        } else if is_solution && total.abs() >> 53 < rounded {
            return Err(Fault::Rounding.into());
        }
        Ok(Verdict {
            pairs: is_solution.then(|| self.pairs.clone()),
            is_exact: rounded == 0 || !is_solution,
        })
    }

    /// The cost of a pair that may be chosen, which is then counted in `degrees`.
    fn admit(&self, problem: &Problem, pair: [u32; 2], degrees: &mut [usize]) -> Option<Cost> {
        for (side, index) in pair.into_iter().enumerate() {
            let vertex = problem.vertices(side).nth(index as usize)?;
            degrees[vertex] += 1;
            (degrees[vertex] <= problem.loads()[vertex][1]).then_some(())?;
        }
        let is_backwards = problem.rules().within && pair[0] > pair[1];
        (problem.cost(pair.map(|index| index as usize))).filter(|_| !is_backwards)
    }

    /// Checks the signs of the potentials. If least loads are missed, returns at most the sum of the
    /// potentials of all that is lacking.
    fn price_of_lack(&self, problem: &Problem, degrees: &[usize]) -> Result<Option<i128>, Fault> {
        let mut lack = None;
        for (vertex, (&degree, &[least, most])) in degrees.iter().zip(problem.loads()).enumerate() {
            let potential = self.potentials[vertex];
            if potential < 0 && degree < most || potential > 0 && degree > least {
                return Err(Fault::Potential(vertex));
            } else if degree < least {
                let price = potential.saturating_mul((least - degree) as i128);
                lack = Some(price.saturating_add(lack.unwrap_or(0)).min(1 << 124));
            }
        }
        Ok(lack)
    }

    /// What one more pair saves, in quarter units. The least cost of k pairs is whole and convex in
    /// k, so a saving between two whole units has the optima of the one in the middle.
    fn saving(&self, problem: &Problem) -> i128 {
        problem.saving().map_or(i128::MAX, |saving| {
            let half = if saving.is_multiple(self.unit.into()) {
                0
            } else {
                2
            };
            4 * saving.floor(self.unit.into()) + half
        })
    }
}
