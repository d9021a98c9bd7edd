//! Assignments and pairings, which `edgecsp-dense` solves without an instance being made.

use std::sync::Arc;

use edgecsp_dense::{self as dense, Rules};
use edgecsp_weighted::Status as Ending;

use super::Job;
use crate::answer::is_negligible;
use crate::costs::{Priced, sense};
use crate::error::Result;
use crate::progress::Counters;
use crate::verify::check_pairs;
use crate::{
    Algorithm, Answer, Costs, Error, Explanation, Found, Method, Objective, Outcome, Pairing,
    Phase, Question, Score, Solver, Status, Subgraph, Weights,
};

impl Solver {
    /// Assigns rows to columns: as many as possible at the least cost, unless `rules` say otherwise.
    ///
    /// ```
    /// use edgecsp_solver::{Costs, Solver};
    ///
    /// let costs = Costs::matrix(2, 3, &[4.0, 0.5, 3.0, 2.0, 0.0, 5.0][..])?;
    /// let answer = Solver::new().assign(&costs, Default::default())?;
    /// assert_eq!(answer.pairing().unwrap().pairs, [[0, 1], [1, 0]]);
    /// assert_eq!(answer.value(), Some("2.5".parse()?));
    /// assert!(answer.is_certified());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn assign(&self, costs: &Costs, rules: Rules) -> Result<Answer<Subgraph>> {
        self.subgraph(Question::assign(costs, rules))
    }

    /// The same within one set: points, or a symmetric matrix.
    pub fn pair(&self, costs: &Costs, rules: Rules) -> Result<Answer<Subgraph>> {
        self.subgraph(Question::pair(costs, rules))
    }
}

impl Job<'_> {
    pub(super) fn pairs(&self, costs: &Costs, rules: &Rules) -> Result<Answer<Found>> {
        if self.solver.algorithm != Algorithm::Fast {
            return Err(Error::invalid("the reference algorithm takes no costs"));
        }
        let problem = costs.problem(rules)?;
        let counters = Arc::default();
        self.enter_counted(Phase::Optimising, Counters::Pricing(Arc::clone(&counters)));
        let options = (dense::Options::default().stop(self.stop.clone()))
            .certificate(self.solver.certify)
            .progress(counters);
        let found = dense::solve(&problem, &options)?;

        if costs.given.is_some() && !found.error_bound.is_zero() {
            return Err(Error::TooLarge(
                "the costs span too many digits: round them".to_owned(),
            ));
        }

        let mut outcome = match (found.status, &found.pairs) {
            (_, Some(_)) => Outcome::new(Status::Satisfiable, Some(Method::Blossom)),
            (Ending::Infeasible, _) => Outcome::new(Status::Unsatisfiable, Some(Method::Blossom)),
            _ => Outcome::new(Status::Unknown, None),
        };
        outcome.kind = self.question.kind();
        if let Ending::Stopped(stopped) = found.status {
            outcome.reason = Some(self.reason_for(stopped));
        } else if self.solver.explain {
            outcome.explanation = Some(Explanation::AllPairs);
        }
        let mut score = Score {
            is_size: false,
            ..Score::new(&Objective::new(sense(rules), Weights::ones(0)))
        };
        let mut pairing = Pairing {
            pairs: Vec::new(),
            costs: Vec::new(),
            left_over: found.left_over,
            rules: rules.clone(),
            shape: costs.shape(),
            are_floats: costs.costs.are_floats(),
        };
        let mut subgraph = None;
        if let Some(pairs) = found.pairs {
            let broken = || Error::internal("the solution has a forbidden pair");
            let Priced {
                pairs,
                costs,
                value,
                error_bound,
            } = costs.priced(&problem, pairs).ok_or_else(broken)?;
            let error_bound = &error_bound + &found.error_bound;
            let is_solved = found.status == Ending::Solved;
            score.is_optimal = is_solved && is_negligible(&error_bound, &value);
            score.value = value.to_decimal();
            score.bound = score.value.filter(|_| score.is_optimal);
            outcome.error_bound = Some(error_bound).filter(|bound| is_solved && !bound.is_zero());
            outcome.exact_value = Some(value);
            let ends = |&[row, column]: &[u32; 2]| [row, pairing.vertex(1, column as usize) as u32];
            let vertices = pairing.vertex(1, pairing.shape[1]);
            subgraph = Some(Subgraph::of_pairs(
                vertices,
                pairs.iter().map(ends).collect(),
            ));
            (pairing.pairs, pairing.costs) = (pairs, costs);
        }
        outcome.score = Some(score);
        outcome.solving_time = self.started.elapsed();

        outcome.certified = self.solver.certify.then_some(false);
        if let Some(certificate) = found.certificate.filter(|_| self.solver.certify) {
            self.enter(Phase::Checking);
            let proved = check_pairs(costs, &problem, &certificate).map_err(Error::refused)?;
            if proved.pairs.as_ref() != subgraph.as_ref().map(|_| &pairing.pairs) {
                return Err(Error::refused("the certificate is for other pairs"));
            }
            let proved = crate::Proved::Pairs(Box::new(proved));
            outcome.certified = Some(proved.is_whole());
            (outcome.proved, outcome.certificate) = (Some(proved), Some(certificate));
        }
        outcome.pairing = Some(Box::new(pairing));
        Ok(Answer::new(subgraph.map(Found::Subgraph), outcome))
    }
}
