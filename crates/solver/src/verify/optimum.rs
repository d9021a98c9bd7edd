//! The check of an optimum, under the objective that the problem and the certificate make together.

use edgecsp_check::objective::Optimum;
use edgecsp_check::{Certificate, Question as Asked, Rejection, formula, planar};
use edgecsp_core::certify;
use edgecsp_core::objective::{Objective, Sense, Weights};
use edgecsp_weighted::{checker_objective, checker_weights};

use super::{ProvedOptimum, VerifyError};
use crate::problem::on_variables;
use crate::question::{Input, positions};
use crate::{Formula, LinearObjective, Problem, Question};

pub(super) fn check(
    problem: Problem,
    certificate: &Certificate,
    optimum: &Optimum,
) -> Result<ProvedOptimum, VerifyError> {
    let sense = match optimum.goal.maximize {
        true => Sense::Maximize,
        false => Sense::Minimize,
    };
    let check = |objective| check_under(problem, objective, certificate, optimum);
    let proved = match (problem, problem.objective(), problem.graph()) {
        (Problem::WeightedFormula(formula, objective), ..) => {
            return check_best_model(formula, objective, certificate);
        }
        (_, Some(objective), _) => {
            return check(objective.clone()).and_then(|proved| match objective.sense == sense {
                true => Ok(proved),
                false => Err(VerifyError::OtherObjective),
            });
        }
        (Problem::WeightedGraph(_, weights), ..) => check(Objective::new(sense, weights.clone())),
        (.., Some(graph)) => {
            check(Objective::new(sense, Weights::ones(graph.edges().len()))).map(|proved| {
                ProvedOptimum {
                    is_size: true,
                    ..proved
                }
            })
        }
        _ => return Err(VerifyError::OtherObjective),
    };
    match (proved, problem, &certificate.question) {
        // Costs on the degrees may be the whole objective.
        (Err(VerifyError::OtherObjective), Problem::Graph(graph), Asked::Factor(degrees))
            if !degrees.costs.is_empty() =>
        {
            check(Objective::new(sense, vec![0; graph.edges().len()].into()))
        }
        (proved, ..) => proved,
    }
}

/// `objective` is that of `problem`, but for the costs on degrees that the certificate records.
fn check_under(
    problem: Problem,
    mut objective: Objective,
    certificate: &Certificate,
    optimum: &Optimum,
) -> Result<ProvedOptimum, VerifyError> {
    let recorded = Question::recorded(problem, certificate)?;
    if let Input::Factor(graph, degrees) = &recorded.input {
        let costs = degrees.costs_in(graph);
        if !costs.is_empty() {
            objective = objective
                .with_costs(costs)
                .map_err(|_| VerifyError::OtherObjective)?;
        }
    }
    let weights = checker_objective(&objective);
    let (verdict, question) = match (problem.without_weights(), &certificate.question) {
        (Problem::Graph(graph), question) => {
            let verdict =
                certificate.check_graph_optimum(graph.vertex_count(), graph.edges(), &weights);
            match question {
                Asked::Cut(_) => (verdict, Asked::Cut(Vec::new())),
                _ => (verdict, question.clone()),
            }
        }
        (Problem::Instance(instance), Asked::Instance) => (
            certificate.check_optimum(&certify::problem(instance), &weights),
            Asked::Instance,
        ),
        (Problem::Instance(instance), Asked::Planar(_)) => {
            let verdict =
                match planar::check_optimum(&certify::problem(instance), &weights, certificate) {
                    Err(planar::Rejection::Claim(fault @ Rejection::OtherInput)) => Err(fault),
                    verdict => Ok(verdict?),
                };
            (verdict, Asked::Planar(Default::default()))
        }
        _ => return Err(VerifyError::OtherKind),
    };
    let mut proved = match verdict {
        // One fingerprint covers the input and its weights.
        Err(Rejection::OtherInput) => return Err(VerifyError::OtherObjective),
        verdict => ProvedOptimum::new(verdict?, question),
    };
    let weights = &objective.weights;
    if weights.are_stand_ins() {
        let (counted, _) = recorded.tally(&objective, &optimum.values);
        proved.exact_value = weights.exact_total(positions(&counted));
        proved.value = proved.exact_value.nearest_decimal();
        proved.error_bound = (weights.are_rounded())
            .then(|| weights.error_bound(objective.sense, |index| counted[index]));
    }
    Ok(proved)
}

fn check_best_model(
    formula: &Formula,
    objective: &LinearObjective,
    certificate: &Certificate,
) -> Result<ProvedOptimum, VerifyError> {
    let (on_variables, constant) =
        on_variables(formula, objective).ok_or(VerifyError::OtherObjective)?;
    let mut verdict =
        match formula.check_optimum(&checker_weights(&on_variables.weights), certificate) {
            Ok(verdict) if verdict.goal.maximize == objective.is_maximised => verdict,
            Ok(_) | Err(formula::Error::Claim(Rejection::OtherInput)) => {
                return Err(VerifyError::OtherObjective);
            }
            Err(fault) => return Err(fault.into()),
        };
    verdict.value += constant;
    Ok(ProvedOptimum::new(
        verdict,
        Asked::Formula(Default::default()),
    ))
}
