//! What a run returns.

use std::fmt;

use edgecsp_check::Certificate;
use edgecsp_core::objective::Number;
use edgecsp_weighted::{Status, blossom};

/// The answer, or as much of it as was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// How the run ended.
    pub status: Status,
    /// The solution in order, checked against the input: a row and a column for each pair, or the
    /// lower and the higher of one set. A run that is stopped may have one that is not the best.
    pub pairs: Option<Vec<[u32; 2]>>,
    /// The exact [`value`](crate::value()) of the solution.
    pub value: Option<Number>,
    /// No solution is better by more. It is 0 unless the costs span more than about 90 bits.
    pub error_bound: Number,
    /// Those that could have a pair and have none. If there is no solution, those that fall short of
    /// their least load in a best attempt.
    pub left_over: Vec<LeftOver>,
    /// The proof of a finished run, if it was asked for and the error bound is at most 2^−53 of the
    /// pairs' total. [`Certificate::check_pairs`] verifies it.
    pub certificate: Option<Certificate>,
    /// How much work was done.
    pub statistics: Statistics,
}

/// A row, a column or a member of the one set that is left over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LeftOver {
    /// It is 1 for a column, and otherwise 0.
    pub side: usize,
    /// Its number within its side.
    pub index: usize,
    /// Why it is left over.
    pub reason: Reason,
}

/// Why one is left over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// All its pairs are forbidden.
    NoPartner,
    /// It can have a partner only if another loses one.
    Outnumbered,
    /// Pairing it would not make up for its unmatched cost.
    TooDear,
    /// The number of pairs that was asked for is reached without it.
    Enough,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoPartner => "no partner is allowed",
            Self::Outnumbered => "there are too few partners",
            Self::TooDear => "pairing would not improve the total",
            Self::Enough => "there are enough pairs",
        })
    }
}

/// How much work a run did. The counts are the same on every machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Times that the candidates were solved.
    pub rounds: u64,
    /// The pairs that became candidates.
    pub candidates: u64,
    /// Times that the solver started again, with another unit or bonus.
    pub restarts: u64,
    /// The counters of the primal-dual solver, over all rounds.
    pub blossom: blossom::Statistics,
}
