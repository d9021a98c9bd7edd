//! Formulas: the edge CSP that they encode, or else the methods for what is outside the theory.

use edgecsp_check::Claim;
use edgecsp_check::formula::Evidence;
use edgecsp_formula::{self as formula, Formula, LinearObjective, Optimizable, Recovered};

use super::weighted::is_plainly_infeasible;
use super::{Job, evidence};
use crate::answer::{Derived, Kind};
use crate::error::Result;
use crate::{Answer, Decimal, Error, Phase, Problem, Reason, Score, Solver};

impl Solver {
    /// Finds a model of `formula`, with a value for each of its variables.
    pub fn formula(&self, formula: &Formula) -> Result<Answer<Vec<bool>>> {
        Job::new(self).any_model(formula)
    }

    /// Finds the best model under `objective`, if the constraints are an edge CSP. Otherwise it
    /// finds any model, and the answer's [`score`](crate::Outcome::score) is not optimal.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the objective has a variable that the formula lacks.
    pub fn best_model(
        &self,
        formula: &Formula,
        objective: &LinearObjective,
    ) -> Result<Answer<Vec<bool>>> {
        let job = Job::new(self);
        let (on_variables, constant) = crate::problem::on_variables(formula, objective)
            .ok_or_else(|| {
                Error::invalid(
                    "the objective has a variable that the formula lacks, or is too large",
                )
            })?;
        job.enter(Phase::Recovering);
        let optimizable = match Optimizable::new(formula, &on_variables, &job.stop) {
            Ok(optimizable) => optimizable,
            Err(obstacle) => {
                let mut answer = job.any_model(formula)?;
                let value = answer
                    .solution()
                    .map(|model| Decimal::new(objective.value(model), 0));
                answer.outcome.score = Some(Score {
                    value,
                    ..Score::new(&on_variables)
                });
                answer
                    .outcome
                    .reason
                    .get_or_insert(Reason::NoEdgeCsp(obstacle));
                return Ok(answer);
            }
        };
        let options = job.weighted_options()?;
        if constant != 0 || optimizable.has_forced_weight() {
            // The optimiser's running totals lack a constant, and would mislead.
            job.enter(Phase::Optimising);
        }
        let (mut found, steps) = optimizable.optimize(&options)?;
        if is_plainly_infeasible(&found) {
            let mut answer = job.solve_recovered(formula, optimizable.recovered())?;
            answer.outcome.score = Some(Score::new(&on_variables));
            return answer.without_solution();
        }
        for total in [&mut found.value, &mut found.bound].into_iter().flatten() {
            *total = Decimal::new(total.units() + constant, 0);
        }
        let mut answer = job.weighted_answer(found, &on_variables)?;
        let outcome = &mut answer.outcome;
        job.solved(outcome, Kind::Formula);
        let problem = Problem::WeightedFormula(formula, objective);
        job.prove_weighted(outcome, problem, &on_variables.weights, || {
            let certificate = formula.certificate(steps, Claim::Nothing);
            (certificate.question, certificate.input)
        })?;
        outcome.derived = Some(Derived::Recovered(
            optimizable.recovered().instance().clone(),
        ));
        Ok(answer)
    }
}

impl Job<'_> {
    fn any_model(&self, formula: &Formula) -> Result<Answer<Vec<bool>>> {
        self.enter(Phase::TakingTurns);
        let mut decision = formula::decide(formula, &self.decide_options())?;
        if let formula::Answer::EdgeCsp(recovered) = &decision.answer {
            return self.solve_recovered(formula, recovered);
        }
        let reason = decision
            .obstacle
            .take()
            .map_or(Reason::Ungrouped, Reason::NoEdgeCsp);
        let (mut answer, steps) = self.decided(
            decision,
            (!self.solver.fallback_alone).then_some(reason),
            None,
        )?;
        let claim = answer.outcome.claim.take().unwrap_or(Claim::Nothing);
        self.conclude(formula, &mut answer, |_| (steps, claim))?;
        Ok(answer)
    }

    fn solve_recovered(
        &self,
        formula: &Formula,
        recovered: &Recovered,
    ) -> Result<Answer<Vec<bool>>> {
        let instance = recovered.instance();
        let mut answer = self.solve(instance)?;
        // A solution that cannot be restored becomes one that fails its check.
        let restore = |values: Vec<bool>| recovered.restore(&values).unwrap_or_default();
        answer.solution = answer.solution.take().map(restore);
        self.conclude(formula, &mut answer, |outcome| {
            (
                recovered.evidence(),
                evidence::claim(outcome, None, instance),
            )
        })?;
        self.explain(&mut answer.outcome, instance, |_, _| None)?;
        answer.outcome.derived = Some(Derived::Recovered(instance.clone()));
        Ok(answer)
    }

    /// Checks the model, and certifies it; or if there is none, certifies the `refutation`.
    fn conclude(
        &self,
        formula: &Formula,
        Answer { solution, outcome }: &mut Answer<Vec<bool>>,
        refutation: impl FnOnce(&mut crate::Outcome) -> (Evidence, Claim),
    ) -> Result<()> {
        if solution
            .as_ref()
            .is_some_and(|model| !formula.is_model(model))
        {
            return Err(Error::internal("the solution breaks the formula"));
        }
        self.solved(outcome, Kind::Formula);
        self.certify(outcome, formula.into(), |outcome| {
            let (steps, claim) = match solution {
                Some(model) => (Evidence::default(), Claim::Assignment(model.clone())),
                None => refutation(outcome),
            };
            formula.certificate(steps, claim)
        })
    }
}
