//! The check of a solution.

use crate::{Problem, Rejection, Verdict};

pub(crate) fn check_assignment(problem: &Problem, values: &[bool]) -> Result<Verdict, Rejection> {
    let (expected, found) = (problem.variable_count(), values.len());
    if found != expected {
        return Err(Rejection::AssignmentLength { expected, found });
    }
    for constraint in 0..problem.constraint_count() {
        if !(problem.relation(constraint)).contains(&problem.tuple(constraint, values)) {
            return Err(Rejection::Violated { constraint });
        }
    }
    Ok(Verdict::Satisfiable)
}
