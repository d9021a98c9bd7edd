//! Some of the constraints as a problem of their own.

use std::collections::HashMap;

use crate::{Literal, Problem, Rejection};

/// The problem of these `constraints`, and the variables of `problem` that it has, in order. Its
/// costs are in halves.
pub(crate) fn restrict(
    problem: &Problem,
    constraints: &[u32],
) -> Result<(Problem, Vec<usize>), Rejection> {
    if !constraints.is_sorted_by(|a, b| a < b) {
        return Err(Rejection::UnorderedPart);
    }
    let constraints = constraints.iter().map(|&constraint| constraint as usize);
    let mut variables = Vec::new();
    for constraint in constraints.clone() {
        if constraint >= problem.constraint_count() {
            return Err(Rejection::UnknownConstraint { constraint });
        }
        variables.extend(problem.scope(constraint).iter().map(|l| l.variable()));
    }
    variables.sort_unstable();
    variables.dedup();

    let mut part = Problem::new(variables.len())?;
    let mut copies = HashMap::new();
    for constraint in constraints {
        let relation = *copies
            .entry(problem.relation_of[constraint])
            .or_insert_with(|| match problem.valued(constraint) {
                Some(valued) => part.add_valued(valued.map(|cost| 2 * cost)),
                None => part.add_relation(problem.relation(constraint).clone()),
            });
        let scope = problem.scope(constraint).iter().map(|literal| {
            let variable = variables.partition_point(|&other| other < literal.variable());
            Literal::new(variable, literal.is_negated())
        });
        part.add_constraint(relation, scope)?;
    }
    Ok((part, variables))
}
