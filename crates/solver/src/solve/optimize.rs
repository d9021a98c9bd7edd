//! Questions with an objective. Each kind of problem says how the weighted solver is called, and
//! [`search`](Job::search) is the one route from there.

use std::sync::Arc;

use edgecsp_check::Claim;
use edgecsp_check::objective::Size;
use edgecsp_core::Instance;
use edgecsp_core::objective::{Decimal, Sense};
use edgecsp_formula::{Formula, Optimizable};
use edgecsp_weighted::{self as weighted, Options, Status as Ending};

use super::{Draft, Job};
use crate::answer::Derived;
use crate::error::Result;
use crate::progress::Counters;
use crate::question::{Goal, Input};
use crate::{Algorithm, Answer, Error, Method, Phase, Reason, Score, Status};

/// How long splitting may go without a solution: enough for a small problem, and for a few
/// relaxations of a large one.
const FIRST_STEPS: u64 = 1 << 19;
const FIRST_STEPS_PER_VARIABLE: u64 = 16;

impl From<weighted::Error> for Error {
    fn from(error: weighted::Error) -> Self {
        match error {
            weighted::Error::WeightCount { .. } | weighted::Error::OtherCosts => {
                Self::invalid(error)
            }
            weighted::Error::TooLarge => Self::TooLarge(error.to_string()),
            weighted::Error::Internal(defect) => Self::internal(defect),
            _ => Self::internal(error),
        }
    }
}

impl Job<'_> {
    /// Answers the question under its `goal`. The draft's score lacks the goal's constant.
    pub(super) fn optimize(&self, goal: &Goal) -> Result<Draft> {
        let Goal {
            objective, size, ..
        } = goal;
        let draft_of = |found| Ok(self.weighted_draft(found, goal));
        let mut draft = match &self.question.input {
            Input::Matching(..) if goal.is_met_by_any_largest() => {
                let mut draft = self.decide()?;
                draft.outcome.score = Some(Score {
                    is_optimal: draft.solution.is_some(),
                    ..Score::new(objective)
                });
                draft
            }
            Input::Matching(graph, capacity) => self.search(goal, |options| {
                draft_of(weighted::matching(
                    graph, *capacity, *size, objective, options,
                )?)
            })?,
            Input::Factor(graph, degrees) => self.search(goal, |options| {
                let allowed = |vertex| degrees.of(vertex);
                draft_of(match size {
                    Size::Largest => weighted::largest_factor(graph, allowed, objective, options)?,
                    _ => weighted::factor(graph, allowed, objective, options)?,
                })
            })?,
            Input::Cut(graph) => self.best_cut(graph, goal)?,
            Input::Instance(instance) => self.best_solution(instance, goal)?,
            Input::Planar(instance) => self.best_in_plane(instance, goal)?,
            Input::Formula(formula, _) => self.best_model(formula, goal)?,
            Input::Pairs(..) => unreachable!("pairs take their own route"),
        };
        let score = draft.outcome.score.get_or_insert(Score::new(objective));
        score.is_trivial = score.is_optimal && self.gains_nothing_from_edges(goal);
        Ok(draft)
    }

    /// Lets `run` find the optimum. Under a time limit, or if that is slow to find any solution, the
    /// question is first decided without its objective. That may refute it, or give a solution to
    /// improve on.
    pub(super) fn search(
        &self,
        goal: &Goal,
        run: impl Fn(&Options) -> Result<Draft>,
    ) -> Result<Draft> {
        let options = self.weighted_options(goal)?;
        let steps = FIRST_STEPS + FIRST_STEPS_PER_VARIABLE * goal.objective.weights.len() as u64;
        let attempt = self
            .solver
            .time_limit
            .is_none()
            .then(|| run(&options.patience(steps)));
        let early = match attempt.transpose()? {
            // Nothing was relaxed, so the engine has the better answer, with an explanation.
            Some(early) if early.status == Status::Unsatisfiable && early.reason.is_none() => {
                return self.decide()?.without_solution();
            }
            Some(early) if early.status != Status::Unknown || early.is_stopped() => {
                return Ok(early);
            }
            _ => self.decide()?,
        };
        if early.status == Status::Unsatisfiable {
            return self.with_proof(early, || run(&self.weighted_options(goal)?));
        }
        let options = self.weighted_options(goal)?;
        let best = run(&early
            .solution
            .iter()
            .fold(options, |options, known| options.start(known)))?;
        if best.status == Status::Unsatisfiable {
            early.without_solution()?;
        } else if best.is_stopped() {
            return Ok(completed(best, early));
        }
        Ok(best)
    }

    /// The SAT solver can prove its "no" only for a formula. For anything else, `split` replaces a
    /// `refutation` that needs a proof, unless it is stopped.
    fn with_proof(
        &self,
        refutation: Draft,
        split: impl FnOnce() -> Result<Draft>,
    ) -> Result<Draft> {
        let lacks_proof = refutation.method == Some(Method::Fallback)
            && !matches!(self.question.input, Input::Formula(..));
        match (self.solver.certify && lacks_proof)
            .then(split)
            .transpose()?
        {
            Some(proved) if proved.status != Status::Unknown => proved.without_solution(),
            _ => Ok(refutation),
        }
    }

    /// The options for a run of the weighted solver that starts now.
    pub(super) fn weighted_options(&self, goal: &Goal) -> Result<Options> {
        if self.solver.algorithm != Algorithm::Fast {
            return Err(Error::invalid("the reference algorithm takes no objective"));
        }
        let counters = Arc::default();
        // The running totals would mislead if they were not those of the user's objective.
        let is_in_own_terms = goal.constant == 0
            && goal.size != Size::Largest
            && !goal.objective.weights.are_stand_ins();
        self.enter_counted(
            Phase::Optimising,
            Counters::Weighted(Arc::clone(&counters), is_in_own_terms),
        );
        Ok(Options::default()
            .stop(self.stop.clone())
            .certificate(self.wants_evidence())
            .progress(counters))
    }

    pub(super) fn weighted_draft(&self, found: weighted::Outcome, goal: &Goal) -> Draft {
        let (method, reason) = match found.outside.is_empty() {
            true => (Method::Blossom, None),
            false => (Method::Splitting, Some(why_relaxed(found.outside, goal))),
        };
        let is_decided = found.values.is_some() || found.status == Ending::Infeasible;
        let mut draft = Answer::decided(found.values, method);
        let outcome = &mut draft.outcome;
        if !is_decided {
            (outcome.status, outcome.method) = (Status::Unknown, None);
        }
        outcome.reason = match found.status {
            Ending::Stopped(stopped) => Some(self.reason_for(stopped)),
            _ => reason,
        };
        outcome.claim = Some(found.claim.unwrap_or(Claim::Nothing));
        outcome.score = Some(Score {
            value: found.value,
            is_optimal: found.status == Ending::Solved,
            bound: found.bound,
            outside: found.outside,
            ..Score::new(&goal.objective)
        });
        draft
    }

    pub(super) fn best_solution(&self, instance: &Instance, goal: &Goal) -> Result<Draft> {
        self.search(goal, |options| {
            Ok(self.weighted_draft(
                weighted::optimize(instance, &goal.objective, options)?,
                goal,
            ))
        })
    }

    fn best_model(&self, formula: &Formula, goal: &Goal) -> Result<Draft> {
        self.enter(Phase::Recovering);
        let optimizable = match Optimizable::new(formula, &goal.objective, &self.stop) {
            Ok(optimizable) => optimizable,
            Err(obstacle) => {
                let mut draft = self.decide()?;
                (draft.outcome.reason).get_or_insert(Reason::NoEdgeCsp(obstacle));
                return Ok(draft);
            }
        };
        self.search(goal, |options| {
            if optimizable.has_forced_weight() {
                // The optimiser's running totals leave that weight out.
                self.enter(Phase::Optimising);
            }
            let (found, derivation) = optimizable.optimize(options)?;
            let mut draft = self.weighted_draft(found, goal);
            let instance = optimizable.recovered().instance().clone();
            draft.outcome.derived = Some(Derived::Recovered(instance));
            draft.outcome.derivation = derivation;
            Ok(draft)
        })
    }

    /// Whether the empty subgraph is a solution, and no edge improves on it.
    fn gains_nothing_from_edges(&self, goal: &Goal) -> bool {
        let Goal { objective, .. } = goal;
        let count = objective.weights.len();
        let favours_nothing = count > 0 && (0..count).all(|edge| objective.cost(edge) >= 0);
        (goal.size == Size::Any && favours_nothing && objective.costs().is_none())
            && match &self.question.input {
                Input::Matching(..) => true,
                Input::Factor(graph, degrees) => {
                    (0..graph.vertex_count()).all(|vertex| degrees.of(vertex).contains(0))
                }
                Input::Cut(_) => objective.sense == Sense::Minimize,
                _ => false,
            }
    }
}

/// Why something had to be split, with the failed exchange if it is a constraint with costs.
fn why_relaxed(outside: weighted::Outside, goal: &Goal) -> Reason {
    let costs = (goal.objective.costs()).zip(outside.first_constraint);
    let violation = costs.and_then(|(costs, first)| costs.of(first)?.exchange_violation());
    violation.map_or(Reason::Relaxed(outside), |found| {
        Reason::NoGadget(outside, found)
    })
}

/// The draft of a search that was `stopped`, with the solution of an `early` one if it has none.
fn completed(mut stopped: Draft, early: Draft) -> Draft {
    if stopped.solution.is_none() {
        (stopped.outcome.status, stopped.outcome.method) = (early.status, early.method);
        stopped.solution = early.solution;
    }
    stopped
}

impl Goal {
    /// Whether the goal is about size alone, in a way that every largest matching meets.
    pub(crate) fn is_met_by_any_largest(&self) -> bool {
        (self.objective.sense == Sense::Maximize || self.size != Size::Any)
            && self.objective.weights.are_all_one()
    }

    /// `total` with the constant added. Only whole weights have a constant.
    pub(crate) fn shifted(&self, total: Decimal) -> Decimal {
        Decimal::new(total.units() + self.constant, total.places())
    }
}
