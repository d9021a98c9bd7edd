//! One run: a first solution, the first relaxation, and the repair of what that breaks.

use std::borrow::Cow;

use edgecsp_check::Claim;
use edgecsp_check::cases::{Cases, Step};
use edgecsp_core::objective::{Decimal, Objective, Sense};
use edgecsp_core::{Instance, Var};

use super::case::Case;
use super::choice;
use super::dive::dive;
use super::part::Part;
use super::region::Root;
use super::repair::Repair;
use crate::cost::Cost;
use crate::outcome::Halt;
use crate::relax::{Method, Relaxer, Series, Subproblem};
use crate::{Error, Options, Outcome, Outside, Size, Status, claim};

/// The search for a first solution may take the work of this many relaxations, and these steps more.
const FIRST_RELAXATIONS: u64 = 4;
const FIRST_STEPS: u64 = 1 << 10;

pub(super) fn run(
    instance: &Instance,
    goal: Option<(&Objective, Size)>,
    cost: &Cost,
    method: Method,
    options: &Options,
) -> Result<Outcome, Error> {
    let _span = tracing::info_span!("relax and split").entered();
    let mut run = Run {
        instance,
        goal,
        cost,
        relaxer: Relaxer::new(method, options),
        outcome: Outcome::new(Status::Infeasible),
        solution: None,
    };
    if let Err(halt) = run.solve() {
        run.outcome.status = halt.status()?;
    }
    let mut outcome = run.outcome;
    match run.solution.filter(|values| instance.is_solution(values)) {
        Some(values) => {
            let value = goal.map(|(objective, _)| {
                let counted = objective.counted(instance, &values);
                (objective.weights).total((0..counted.len()).filter(|&index| counted[index]))
            });
            outcome.set_solution(values, value);
        }
        None if outcome.status == Status::Solved => {
            return Err(Error::Internal("the solution breaks a constraint"));
        }
        None => {}
    }
    if let Some(progress) = options
        .progress
        .as_ref()
        .filter(|_| !outcome.outside.is_empty())
    {
        progress.publish(outcome.value, outcome.bound);
    }
    outcome.statistics = run.relaxer.statistics;
    tracing::info!(status = ?outcome.status, statistics = ?outcome.statistics, "searched");
    Ok(outcome)
}

struct Run<'a> {
    instance: &'a Instance,
    goal: Option<(&'a Objective, Size)>,
    /// The goal as a least cost.
    cost: &'a Cost,
    relaxer: Relaxer<'a>,
    outcome: Outcome,
    /// The best solution so far.
    solution: Option<Vec<bool>>,
}

impl Run<'_> {
    fn solve(&mut self) -> Result<(), Halt> {
        let (instance, goal, cost) = (self.instance, self.goal, self.cost);
        let outside = self.find_outside()?;
        self.outcome.outside = outside;
        let edge_csp = match outside.variables {
            0 => Cow::Borrowed(instance),
            _ => Cow::Owned(Case::new(instance).edge_csp()?),
        };
        let may_split = goal.is_some() && !outside.is_empty();
        if may_split {
            self.find_first_solution()?;
        }
        let needs_duals = self.relaxer.options.certificate || !outside.is_empty();
        let mut problem = Subproblem::new(&edge_csp, cost, may_split);
        let mut series = Series::new(outside.is_empty());
        let Some(mut relaxed) =
            self.relaxer
                .solve(&mut problem, &mut series, i128::MAX, needs_duals)?
        else {
            return self.conclude(Status::Infeasible, |run| run.refute_relaxation(&problem));
        };
        let first = may_split.then(|| relaxed.clone());
        relaxed.values.truncate(instance.variable_count());

        let broken = match outside.is_empty() {
            true => Vec::new(),
            false => choice::broken(instance, cost, &relaxed),
        };
        if broken.is_empty() {
            self.solution = Some(relaxed.values.clone());
            return self.conclude(Status::Solved, |_| {
                Ok(Some(match goal.zip(relaxed.duals) {
                    Some(((objective, size), duals)) => {
                        claim::optimum(objective, size, &relaxed.values, claim::unsplit(duals))
                    }
                    None => Claim::Assignment(relaxed.values),
                }))
            });
        }
        self.outcome.bound = weight_of_cost(goal, relaxed.cost(&cost.variables));
        self.publish();
        if let Some((known, first)) = self.solution.clone().zip(first) {
            let start = (first, problem.hints.clone());
            let dived = dive(
                (instance, cost),
                start,
                &known,
                &mut series,
                &mut self.relaxer,
            )?;
            self.offer(&dived);
        }
        drop(series);
        let known = self.solution.clone();
        let root = Root {
            instance,
            cost,
            relaxed,
            hints: problem.hints,
            known: known.as_deref(),
        };
        self.repair(Repair::new(root, &edge_csp, &broken))
    }

    /// Takes the start of the options, or else decides the instance if that is quick.
    fn find_first_solution(&mut self) -> Result<(), Halt> {
        let (instance, options) = (self.instance, self.relaxer.options);
        options.start.iter().for_each(|start| self.offer(start));
        if self.solution.is_none() {
            let size = (instance.port_count() + instance.constraint_count()) as u64;
            let brief = Options::default()
                .stop(options.stop.clone())
                .budget(FIRST_STEPS + FIRST_RELAXATIONS * size);
            let decided = run(instance, None, &Cost::default(), Method::Engine, &brief)
                .map_err(Halt::Failed)?;
            decided.values.iter().for_each(|values| self.offer(values));
        }
        Ok(())
    }

    /// Keeps `values` if they are a solution, and no dearer than the best so far.
    fn offer(&mut self, values: &[bool]) {
        let cost = |values: &[bool]| self.cost.of_solution(self.instance, values);
        if self.instance.is_solution(values)
            && self
                .solution
                .as_deref()
                .is_none_or(|old| cost(values) <= cost(old))
        {
            (self.solution, self.relaxer.is_impatient) = (Some(values.to_vec()), false);
            self.publish();
        }
    }

    fn publish(&self) {
        if let Some(progress) = &self.relaxer.options.progress {
            let cost = self
                .solution
                .as_deref()
                .map(|own| self.cost.of_solution(self.instance, own));
            progress.publish(
                cost.and_then(|cost| weight_of_cost(self.goal, cost)),
                self.outcome.bound,
            );
        }
    }

    fn repair(&mut self, mut repair: Repair) -> Result<(), Halt> {
        let (goal, progress) = (self.goal, &self.relaxer.options.progress);
        let known = self
            .solution
            .as_deref()
            .map(|own| self.cost.of_solution(self.instance, own));
        let weight = |cost| weight_of_cost(goal, cost);
        let ended = repair.run(&mut self.relaxer, |best, bound| {
            if let Some(progress) = progress {
                progress.publish(
                    best.into_iter().chain(known).min().and_then(weight),
                    weight(bound),
                );
            }
        });
        if let Some(region) = repair.infeasible() {
            self.outcome.bound = None;
            return self.conclude(Status::Infeasible, |run| {
                Ok(region.refutation(&mut run.relaxer)?.map(Claim::Cases))
            });
        }
        self.outcome.bound = weight(repair.bound);
        self.offer(&repair.values);
        ended?;
        self.solution = Some(repair.values.clone());
        self.conclude(Status::Solved, |run| {
            let Some((objective, size)) = goal else {
                return Ok(Some(Claim::Assignment(repair.values)));
            };
            let proof = repair.proof(&mut run.relaxer)?;
            Ok(proof.map(|proof| claim::optimum(objective, size, &repair.values, proof)))
        })
    }

    /// Records the answer, and its claim if that is wanted. A stop from here on loses only the claim.
    fn conclude(
        &mut self,
        status: Status,
        claim: impl FnOnce(&mut Self) -> Result<Option<Claim>, Halt>,
    ) -> Result<(), Halt> {
        self.outcome.status = status;
        if self.relaxer.options.certificate {
            self.outcome.claim = match claim(self) {
                Err(Halt::Unfinished(_)) => None,
                claim => claim?,
            };
        }
        Ok(())
    }

    /// The claim for an instance whose first relaxation has no solution. If nothing was relaxed,
    /// it is one that version 1 of the certificates has.
    fn refute_relaxation(&mut self, problem: &Subproblem) -> Result<Option<Claim>, Halt> {
        let instance = self.instance;
        let mut constraints = instance.constraints();
        if let Some(empty) = constraints.find(|&c| instance.relation(c).is_empty()) {
            return Ok(Some(Claim::EmptyConstraint(empty.index())));
        }
        if self.outcome.outside.is_empty() {
            return Ok(match self.relaxer.refute(problem)? {
                Some(Step::Bound(bound)) => Some(Claim::Bound(bound)),
                _ => None,
            });
        }
        let part = Part::new(instance, instance.constraints().collect())?;
        let (case, mut series) = (Case::new(&part.instance), Series::default());
        let leaf = case.prove(
            self.cost,
            &problem.hints,
            false,
            &mut series,
            &mut self.relaxer,
        )?;
        Ok(leaf.map(|leaf| Claim::Cases(Cases::new(part.numbers(), vec![leaf]))))
    }

    fn find_outside(&mut self) -> Result<Outside, Halt> {
        let instance = self.instance;
        let mut ports = vec![0_u8; instance.variable_count()];
        for lit in instance.constraints().flat_map(|c| instance.scope(c)) {
            let count = &mut ports[lit.var().index()];
            *count = count.saturating_add(1);
        }
        let weakened = self.relaxer.weakened(instance, &self.cost.constraints)?;
        Ok(Outside {
            constraints: weakened.len(),
            variables: ports.iter().filter(|&&count| count > 2).count(),
            first_constraint: weakened.first().copied(),
            first_variable: ports.iter().position(|&count| count > 2).map(Var::new),
        })
    }
}

/// The value that a `cost` stands for. Among the largest there is none, as it has the bonus in it.
fn weight_of_cost(goal: Option<(&Objective, Size)>, cost: i128) -> Option<Decimal> {
    let (objective, _) = goal.filter(|goal| goal.1 == Size::Any)?;
    let units = match objective.sense {
        Sense::Minimize => cost,
        Sense::Maximize => -cost,
    };
    Some(Decimal::new(units, objective.weights.places()))
}
