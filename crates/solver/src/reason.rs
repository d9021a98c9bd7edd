//! Why the blossom algorithm did not answer, with a witness.

use std::time::Duration;

use dmatroid::{CountSet, Coverability, ExchangeViolation, NoCover, Relation, Undecided};
use edgecsp_core::{ConstraintId, Instance, SolveError, Stop, Stopped, Var};

use crate::error::{Error, Result};

/// Why the blossom algorithm did not answer. It prints as a sentence that calls things by their
/// indices; [`Named::reason`](crate::Named::reason) uses the caller's names.
///
/// For a formula, constraints are those of the answer's [`edge_csp`](crate::Outcome::edge_csp).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// This constraint allows no tuple, so there is no solution.
    NoTuple(ConstraintId),
    /// A vertex has too few edges for any of its degrees, so there is no solution.
    #[non_exhaustive]
    NoDegree {
        /// The vertex.
        vertex: usize,
        /// How many edges it has.
        edges: usize,
        /// The degrees that it may have.
        allowed: CountSet,
    },
    /// A variable occurs more than twice, so this is not an edge CSP.
    #[non_exhaustive]
    TooManyOccurrences {
        /// The variable.
        variable: Var,
        /// How often it occurs.
        count: usize,
        /// The constraints of its first three occurrences.
        constraints: [ConstraintId; 3],
    },
    /// A count or a degree set skips two numbers in a row, so it is not a Δ-matroid.
    #[non_exhaustive]
    LongGap {
        /// The constraint or vertex.
        constraint: ConstraintId,
        /// The allowed number below the gap.
        below: usize,
        /// The allowed number above the gap.
        above: usize,
    },
    /// This constraint's relation breaks the exchange axiom.
    NotDeltaMatroid(ConstraintId, Option<ExchangeViolation>),
    /// This constraint's relation is a Δ-matroid that has no cover.
    NotCoverable(ConstraintId, Option<NoCover>),
    /// This constraint's relation is a Δ-matroid for which the search for a cover gave up.
    CoverUndecided(ConstraintId, Option<Undecided>),
    /// This constraint has too many tuples for the reference algorithm to list.
    TooManyTuples(ConstraintId),
    /// No edge CSP was found in the formula.
    NoEdgeCsp(edgecsp_formula::Obstacle),
    /// The formula is large, and the run ended before its clauses were grouped.
    Ungrouped,
    /// The instance is not planar, or is outside the tractable cases of the planar dichotomy.
    Planar(edgecsp_planar::Error),
    /// The graph of a cut is not planar, as this subgraph shows.
    NotPlanar(edgecsp_planar::Kuratowski),
    /// Some constraints or variables had to be relaxed and split, which can take exponential time.
    Relaxed(edgecsp_weighted::Outside),
    /// The same, where the costs of the first such constraint break the exchange rule.
    NoGadget(edgecsp_weighted::Outside, ExchangeViolation),
    /// The search was given up. The duration is the solver's time limit, if that was reached.
    Stopped(Stopped, Option<Duration>),
}

impl Reason {
    /// What the engine's `error` says about `instance`. A stop is the caller's to handle.
    pub(crate) fn of(error: SolveError, instance: &Instance, stop: &Stop) -> Result<Self> {
        let coverability = |constraint| match instance.relation(constraint) {
            Relation::Table(table) => {
                dmatroid::find_covering_until(table, &|| stop.check().is_err())
            }
            _ => None,
        };
        Ok(match error {
            SolveError::NoTuple { constraint } => Self::NoTuple(constraint),
            SolveError::TooManyOccurrences { variable, .. } => {
                Self::occurrences(instance, variable)?
            }
            SolveError::NotDeltaMatroid { constraint } => Self::exchange(instance, constraint),
            SolveError::NotCoverable { constraint } => match coverability(constraint) {
                Some(Coverability::NotCoverable(proof)) => {
                    Self::NotCoverable(constraint, Some(proof))
                }
                _ => Self::NotCoverable(constraint, None),
            },
            SolveError::CoverUndecided { constraint } => match coverability(constraint) {
                Some(Coverability::Undecided(limit)) => {
                    Self::CoverUndecided(constraint, Some(limit))
                }
                _ => Self::CoverUndecided(constraint, None),
            },
            SolveError::TooManyTuples { constraint } => Self::TooManyTuples(constraint),
            SolveError::InvalidStart => return Err(Error::invalid(error)),
            SolveError::Internal(defect) => return Err(Error::internal(defect)),
            _ => return Err(Error::internal(error)),
        })
    }

    fn occurrences(instance: &Instance, variable: Var) -> Result<Self> {
        let places = Vec::from_iter(instance.constraints().flat_map(|constraint| {
            let scope = instance.scope(constraint).iter();
            (scope.filter(|literal| literal.var() == variable)).map(move |_| constraint)
        }));
        let first = places.first_chunk();
        Ok(Self::TooManyOccurrences {
            variable,
            count: places.len(),
            constraints: *first.ok_or_else(|| Error::internal("a variable was miscounted"))?,
        })
    }

    fn exchange(instance: &Instance, constraint: ConstraintId) -> Self {
        let relation = instance.relation(constraint);
        if let Relation::Count(count) = relation
            && let Some((below, above)) = count.allowed().long_gap()
        {
            return Self::LongGap {
                constraint,
                below,
                above,
            };
        }
        Self::NotDeltaMatroid(constraint, relation.exchange_violation())
    }

    /// The constraint or vertex that allows no tuple, if that is the reason.
    pub(crate) fn empty_constraint(&self) -> Option<ConstraintId> {
        match *self {
            Self::NoTuple(constraint) => Some(constraint),
            Self::NoDegree { vertex, .. } => Some(ConstraintId::new(vertex)),
            _ => None,
        }
    }

    /// Whether the problem is outside the theory, so that a general method should try it.
    pub(crate) fn is_outside_the_theory(&self) -> bool {
        // The engine could answer what the reference algorithm cannot list.
        self.empty_constraint().is_none()
            && !matches!(self, Self::TooManyTuples(_) | Self::Stopped(..))
    }
}
