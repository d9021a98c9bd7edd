//! Whether a certificate settles one particular question.

use edgecsp_check::{Certificate, Claim, Question as Asked};
use edgecsp_core::certify;
use edgecsp_core::graph::Degrees;
use edgecsp_core::objective::{CountCosts, Sense};

use super::check;
use crate::question::{Goal, Input};
use crate::{Problem, Proved, Question, Status, VerifyError};

impl<'a> Question<'a> {
    /// The kind of question that `certificate` is for, with its capacity or degrees, and with the
    /// objective of `problem` if that has one. It serves a caller who demands only the rest.
    pub fn recorded(
        problem: impl Into<Problem<'a>>,
        certificate: &Certificate,
    ) -> Result<Self, VerifyError> {
        let problem = problem.into();
        let input = match (problem.without_weights(), &certificate.question) {
            (Problem::Graph(graph), Asked::Matching(capacity)) => Input::Matching(graph, *capacity),
            (Problem::Graph(graph), Asked::Factor(recorded)) => {
                let mut degrees = Degrees::new(recorded.default.clone());
                for (&vertex, allowed) in &recorded.overrides {
                    if vertex as usize >= graph.vertex_count() {
                        return Err(VerifyError::OtherDegrees);
                    }
                    degrees.set(vertex as usize, allowed);
                }
                for (vertex, costs) in &recorded.costs {
                    let is_listed = vertex.is_none_or(|own| recorded.overrides.contains_key(&own));
                    let costs = CountCosts::parse(costs).ok().filter(|_| is_listed);
                    let costs = costs.ok_or(VerifyError::OtherDegrees)?;
                    degrees.set_costs(vertex.map(|own| own as usize), &costs);
                }
                if certify::degrees(&degrees) != *recorded {
                    return Err(VerifyError::OtherDegrees);
                }
                Input::Factor(graph, degrees)
            }
            (Problem::Graph(graph), Asked::Cut(_)) => Input::Cut(graph),
            (Problem::Instance(instance), Asked::Instance) => Input::Instance(instance),
            (Problem::Instance(instance), Asked::Planar(_)) => Input::Planar(instance),
            (Problem::Formula(formula), Asked::Formula(_)) => match problem {
                Problem::WeightedFormula(_, objective) => Input::Formula(formula, Some(objective)),
                _ => Input::Formula(formula, None),
            },
            (Problem::Costs(costs), Asked::Pairs(rules)) => Input::Pairs(costs, rules.clone()),
            _ => return Err(VerifyError::OtherKind),
        };
        Ok(Self::new(input).objective(problem.objective().cloned()))
    }

    /// Runs the independent checker on `certificate`. `Ok` means that it proves the whole answer to
    /// this very question, be that "yes" or "no": [`Proved::status`] says which.
    pub fn verify<'c>(
        &self,
        certificate: impl Into<Option<&'c Certificate>>,
    ) -> Result<Proved, VerifyError> {
        let certificate = certificate.into().ok_or(VerifyError::NoClaim)?;
        let is_same = match (&self.input, &certificate.question) {
            (Input::Matching(_, capacity), asked) => *asked == Asked::Matching(*capacity),
            (Input::Factor(_, degrees), asked) => {
                *asked == Asked::Factor(certify::degrees(degrees))
            }
            (Input::Cut(_), Asked::Matching(_) | Asked::Factor(_)) => {
                return Err(VerifyError::OtherKind);
            }
            (Input::Pairs(_, rules), Asked::Pairs(recorded)) if rules.loads == recorded.loads => {
                if rules != recorded {
                    return Err(VerifyError::OtherGoal);
                }
                true
            }
            (Input::Pairs(..), Asked::Pairs(_)) => false,
            _ => true,
        };
        if !is_same {
            return Err(VerifyError::OtherDegrees);
        }
        let goal = self.goal().map_err(|_| VerifyError::OtherGoal)?;
        if goal.is_none() && matches!(certificate.claim, Claim::Optimum(_)) {
            return Err(VerifyError::OtherGoal);
        }
        // Without an objective, costs on degrees stand alone: the edges weigh 0, and not 1.
        let proved = match (&self.input, &goal) {
            (Input::Factor(graph, _), Some(goal)) if goal.objective.costs().is_some() => {
                check((*graph, &goal.objective).into(), certificate)?
            }
            _ => check(self.problem(), certificate)?,
        };
        let settled = self.settle(proved, goal.as_ref())?;
        match settled.is_whole() {
            true => Ok(settled),
            false => Err(VerifyError::Partial(Box::new(settled))),
        }
    }

    /// What `proved` says about this question under `goal`, unless it is about another goal.
    pub(crate) fn settle(
        &self,
        proved: Proved,
        goal: Option<&Goal>,
    ) -> Result<Proved, VerifyError> {
        let proved = match (proved, &self.input) {
            (Proved::Matching(verdict), Input::Matching(graph, _)) if self.perfect => {
                let full = verdict.capacity.saturating_mul(graph.vertex_count());
                let exists = [verdict.size, verdict.at_most].map(|edges| 2 * edges >= full);
                Proved::PerfectMatching(
                    verdict,
                    Status::of((exists[0] == exists[1]).then_some(exists[0])),
                )
            }
            (proved, _) => proved,
        };
        let settles = match (&proved, goal) {
            (Proved::Optimum(optimum), goal) => goal.is_some_and(|goal| {
                let maximize = goal.objective.sense == Sense::Maximize;
                (optimum.verdict.goal.maximize, optimum.verdict.goal.size) == (maximize, goal.size)
            }),
            (_, None) => true,
            // No objective changes a "no".
            _ if proved.status() == Status::Unsatisfiable => true,
            (Proved::Matching(_) | Proved::PerfectMatching(..), Some(goal)) => {
                goal.is_met_by_any_largest()
            }
            _ => false,
        };
        settles.then_some(proved).ok_or(VerifyError::OtherGoal)
    }
}
