//! Why the engine did not answer, in the user's own names and with a witness.

use dmatroid::{Coverability, Relation, find_covering};
use edgecsp_core::{ConstraintId, SolveError, Var};

use super::Outcome;
use crate::error::{Error, Result};
use crate::problem::{Origin, Problem};
use crate::terminal::{Name, counted};

pub(super) fn outcome_of(error: &SolveError, problem: &Problem) -> Result<Outcome> {
    let subject = |constraint| problem.names.describe(constraint);
    let reason = match *error {
        SolveError::NoTuple { constraint } => {
            let reason = no_tuple(problem, constraint);
            return Ok(Outcome::NoTuple { constraint, reason });
        }
        SolveError::TooManyOccurrences {
            variable,
            constraint,
        } => too_many_occurrences(problem, variable, constraint),
        SolveError::NotDeltaMatroid { constraint } => not_delta_matroid(problem, constraint),
        SolveError::NotCoverable { constraint } => format!(
            "{} is a Δ-matroid with no cover{}",
            subject(constraint),
            cover_witness(problem.instance.relation(constraint))
        ),
        SolveError::CoverUndecided { constraint } => format!(
            "{} is a Δ-matroid with no known cover{}",
            subject(constraint),
            cover_witness(problem.instance.relation(constraint))
        ),
        SolveError::TooManyTuples { constraint } => {
            let subject = subject(constraint);
            let reason = format!("{subject} has too many tuples for the reference algorithm");
            return Ok(Outcome::TooWide { reason });
        }
        SolveError::Internal(defect) => return Err(Error::internal(defect)),
        _ => return Err(Error::internal(error)),
    };
    Ok(Outcome::Unknown { reason })
}

fn no_tuple(problem: &Problem, constraint: ConstraintId) -> String {
    let subject = problem.names.describe(constraint);
    match problem.origin {
        Origin::Factor { degrees, .. } => format!(
            "{subject} has no possible degree: it has {}, and its set is {}",
            counted(problem.instance.scope(constraint).len(), "edge", "edges"),
            degrees.of(constraint.index())
        ),
        _ => format!("{subject} allows no tuple"),
    }
}

fn too_many_occurrences(problem: &Problem, variable: Var, third: ConstraintId) -> String {
    let Problem {
        instance, names, ..
    } = problem;
    let mut places = instance.constraints().flat_map(|constraint| {
        let scope = instance.scope(constraint).iter();
        (scope.filter(|literal| literal.var() == variable)).map(move |_| constraint)
    });
    let earlier: Vec<_> = (places.by_ref().take(2))
        .map(|constraint| names.constraint(constraint))
        .collect();
    format!(
        "not an edge CSP: variable {} occurs {} times, the third in {} (after {})",
        Name(&names.variable(variable)),
        earlier.len() + places.count(),
        names.describe(third),
        earlier.join(" and "),
    )
}

fn not_delta_matroid(problem: &Problem, constraint: ConstraintId) -> String {
    let subject = problem.names.describe(constraint);
    let relation = problem.instance.relation(constraint);
    if let Relation::Count(count) = relation
        && let Some((below, above)) = count.allowed().long_gap()
    {
        let what = match problem.origin {
            Origin::Factor { .. } => "degrees",
            _ => "counts",
        };
        return format!(
            "{subject} is not a Δ-matroid: it allows the {what} {below} and {above} and none \
             between, and a gap of two or more makes the problem NP-hard in general"
        );
    }
    let witness = relation.exchange_violation();
    let witness = witness.map_or(String::new(), |violation| format!(": {violation}"));
    format!("{subject} is not a Δ-matroid{witness}")
}

fn cover_witness(relation: &Relation) -> String {
    let Relation::Table(table) = relation else {
        return String::new();
    };
    match find_covering(table) {
        Coverability::NotCoverable(proof) => format!(": {proof}"),
        Coverability::Undecided(limit) => format!(": {limit}"),
        _ => String::new(),
    }
}
