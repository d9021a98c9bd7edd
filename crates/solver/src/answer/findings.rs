//! The status, the method and the explanation of an answer.

use edgecsp_core::explain::{Barrier, Conflict};
use edgecsp_core::{ConstraintId, engine};
use edgecsp_planar::{Class, Refutation};

/// Whether a problem has a solution. The order is from best known to least known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Status {
    /// There is a solution, and the answer holds it.
    Satisfiable,
    /// There is no solution.
    Unsatisfiable,
    /// The question is open. The answer's [`Reason`](crate::Reason) says why.
    Unknown,
}

impl Status {
    /// `sat`, `unsat` or `unknown`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Satisfiable => "sat",
            Self::Unsatisfiable => "unsat",
            Self::Unknown => "unknown",
        }
    }

    pub(crate) fn of(is_satisfiable: Option<bool>) -> Self {
        match is_satisfiable {
            Some(true) => Self::Satisfiable,
            Some(false) => Self::Unsatisfiable,
            None => Self::Unknown,
        }
    }
}

/// How an answer was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The blossom algorithm.
    Blossom,
    /// The blossom algorithm, searching through the covers of relations with interference.
    Covers,
    /// The algorithm of one of Schaefer's classes.
    Schaefer(Class),
    /// The blossom algorithm on relaxations, with splits where those are not enough.
    Splitting,
    /// Components were solved separately, or one that is an edge CSP has no solution.
    Components,
    /// Some of the constraints, or weaker ones, make an edge CSP with no solution.
    Relaxation,
    /// The SAT solver.
    Fallback,
}

impl Method {
    /// `blossom`, `covers`, `split`, `components`, `relaxation`, `sat` or the name of Schaefer's class.
    pub fn name(self) -> &'static str {
        match self {
            Self::Blossom => "blossom",
            Self::Covers => "covers",
            Self::Schaefer(class) => class.name(),
            Self::Splitting => "split",
            Self::Components => "components",
            Self::Relaxation => "relaxation",
            Self::Fallback => "sat",
        }
    }
}

impl From<engine::Method> for Method {
    fn from(method: engine::Method) -> Self {
        match method {
            engine::Method::Covers => Self::Covers,
            _ => Self::Blossom,
        }
    }
}

/// Why there is no solution, or no better one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Explanation {
    /// A count on the graph, in the manner of Tutte and Berge.
    Barrier(Barrier),
    /// Groups of constraints that cannot agree, smallest first. They are constraints of the
    /// answer's [`core`](crate::Outcome::core) or [`edge_csp`](crate::Outcome::edge_csp) if it has one.
    Conflicts(Vec<Conflict>),
    /// A constraint that allows no tuple, or a vertex with no possible degree.
    EmptyConstraint(ConstraintId),
    /// A short proof in one of Schaefer's classes.
    Refutation(Refutation),
    /// Each weight is shared between two constraints so that neither gains by another choice. The
    /// prices themselves are in the certificate.
    #[non_exhaustive]
    Prices {
        /// How many odd sets, the blossoms of a matching, have a multiplier in the proof.
        odd_sets: usize,
    },
    /// The solutions split into cases, each of which is bounded by prices or refuted.
    Cases,
    /// Prices on the members of an assignment or a pairing, which hold for every pair.
    AllPairs,
}
