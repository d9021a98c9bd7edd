//! From the last round to the outcome.

use edgecsp_check::{Certificate, Claim, Question};
use edgecsp_core::Stopped;
use edgecsp_core::objective::Number;
use edgecsp_weighted::blossom;

use super::Pricing;
use super::duals::Duals;
use super::scan::Scanner;
use crate::{Count, LeftOver, Outcome, Reason, Status, value};

impl Pricing<'_> {
    /// The last round's pairs, if they are a solution.
    pub(super) fn unfinished(&self, stopped: Stopped) -> Outcome {
        self.outcome(Status::Stopped(stopped))
    }

    fn outcome(&self, status: Status) -> Outcome {
        let pairs = self.pairs.clone().filter(|_| self.is_solution());
        Outcome {
            status,
            value: pairs.as_ref().and_then(|pairs| value(self.problem, pairs)),
            pairs,
            error_bound: Number::ZERO,
            left_over: Vec::new(),
            certificate: None,
            statistics: self.statistics,
        }
    }

    /// `duals` must price all pairs.
    pub(super) fn finish(&self, duals: &Duals) -> Result<Outcome, blossom::Error> {
        let (problem, unit, is_solution) = (self.problem, duals.scale.unit, self.is_solution());
        let mut outcome = self.outcome(if is_solution {
            Status::Solved
        } else {
            Status::Infeasible
        });
        if is_solution && outcome.value.is_none() {
            return Err(blossom::Error::Internal("a forbidden pair was chosen"));
        }
        let rounded = self
            .chosen_costs()
            .filter(|cost| is_solution && !cost.is_multiple(unit));
        let rounded = rounded.count() as i128;
        if rounded > 0 {
            outcome.error_bound = value::number(problem, rounded, unit);
        }
        outcome.left_over = self.left_over(duals, is_solution)?;
        let total: i128 = self
            .chosen_costs()
            .map(|cost| duals.scale.quarters(cost) / 4)
            .sum();
        if self.options.certificate && total.abs() >> 53 >= rounded {
            let question = Question::Pairs(problem.rules().clone().into());
            let claim = Claim::Pairs(duals.proof(self.pairs.clone().unwrap_or_default()));
            outcome.certificate = Some(Certificate::new(question, problem.fingerprint(), claim));
        }
        Ok(outcome)
    }

    fn left_over(&self, duals: &Duals, is_solution: bool) -> Result<Vec<LeftOver>, Stopped> {
        let problem = self.problem;
        let usual = match problem.rules().count {
            Count::Exactly(_) if is_solution => Reason::Enough,
            Count::Unmatched(_) if is_solution && duals.bonus < duals.scale.huge => Reason::TooDear,
            _ => Reason::Outnumbered,
        };
        let is_left = |&vertex: &usize| {
            let [least, most] = problem.loads()[vertex];
            self.loads[vertex] < if is_solution { most.min(1) } else { least }
        };
        let mut left_over = Vec::new();
        for side in 0..if problem.rules().within { 1 } else { 2 } {
            let left: Vec<usize> = problem.vertices(side).filter(is_left).collect();
            let is_alone = self.without_partner(duals, side, &left)?;
            left_over.extend(left.into_iter().map(|vertex| LeftOver {
                side,
                index: vertex - problem.vertices(side).start,
                reason: if is_alone[vertex] {
                    Reason::NoPartner
                } else {
                    usual
                },
            }));
        }
        Ok(left_over)
    }

    /// Marks those of some `vertices` of one side that have no allowed pair.
    fn without_partner(
        &self,
        duals: &Duals,
        side: usize,
        vertices: &[usize],
    ) -> Result<Vec<bool>, Stopped> {
        let (problem, mut is_alone) = (self.problem, vec![false; self.loads.len()]);
        for &vertex in vertices
            .iter()
            .filter(|&&vertex| self.candidates.degrees[vertex] == 0)
        {
            let mut first_pair = [0; 2];
            first_pair[side] = vertex - problem.vertices(side).start;
            is_alone[vertex] =
                problem.vertices(1 - side).is_empty() || problem.cost(first_pair).is_none();
        }
        if is_alone.contains(&true) {
            // Under these duals every allowed pair is underpriced.
            let level = Duals::new(duals.scale, duals.scale.huge, self.loads.iter().map(|_| 0));
            let quota = |vertex: usize| usize::from(is_alone[vertex]);
            let mut scanner = Scanner::new(problem, side);
            let found = scanner.scan(
                &level,
                &self.candidates,
                (quota, |_| usize::MAX),
                (0, true),
                &self.options.stop,
            )?;
            found
                .into_iter()
                .for_each(|[vertex, _]| is_alone[vertex] = false);
        }
        Ok(is_alone)
    }
}
