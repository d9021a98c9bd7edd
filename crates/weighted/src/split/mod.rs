//! Any Boolean CSP, exactly: relax it to an edge CSP that has a polynomial method, and split what
//! the optimum of that breaks.
//!
//! [`repair`] draws regions around the broken constraints on a [`map`], and each [`region`] runs a
//! [`search`] through the [`case`]s of its own splits. If nothing is broken, as when nothing had to
//! be relaxed, the first relaxation is the whole run.

mod case;
mod choice;
mod map;
mod part;
mod propagate;
mod region;
mod repair;
mod search;

use std::borrow::Cow;

use dmatroid::Valued;
use edgecsp_check::Claim;
use edgecsp_check::cases::{Cases, Step};
use edgecsp_core::objective::{Decimal, Objective, Sense, Weights};
use edgecsp_core::{Instance, Var};

use self::case::Case;
use self::part::Part;
use self::region::Root;
use self::repair::Repair;
use crate::cost::Cost;
use crate::outcome::Halt;
use crate::relax::hull::Hull;
use crate::relax::{Method, Relaxer};
use crate::{Error, Options, Outcome, Outside, Size, Status, claim};

/// The best solution of `instance`, which may have any relations and any number of occurrences.
///
/// This takes polynomial time if no variable occurs more than twice, and every relation is a range
/// of counts, every second count of a range, a table with a [gadget](dmatroid::Table::gadget), or a
/// product of those, with any negations. Any costs on them must [have a gadget](has_gadget) too.
/// Anything else is [`Outside`], and can take exponential time.
pub fn optimize(
    instance: &Instance,
    objective: &Objective,
    options: &Options,
) -> Result<Outcome, Error> {
    optimize_among(instance, Size::Any, objective, options)
}

/// As [`optimize`], but among the solutions of this `size`, counted in true variables.
pub(crate) fn optimize_among(
    instance: &Instance,
    size: Size,
    objective: &Objective,
    options: &Options,
) -> Result<Outcome, Error> {
    Error::unless_weights_fit(objective, instance.variable_count())?;
    if !objective.costs().is_none_or(|costs| costs.fits(instance)) {
        return Err(Error::OtherCosts);
    }
    let cost = Cost::new(objective, size);
    let mut absolute = cost.variables.iter().map(|cost| cost.unsigned_abs());
    let total = absolute.try_fold(0, u128::checked_add);
    total
        .filter(|&total| total <= Weights::LIMIT)
        .ok_or(Error::TooLarge)?;
    run(
        instance,
        Some((objective, size)),
        &cost,
        Method::Weighted,
        options,
    )
}

/// Whether [`optimize`] takes a constraint with these costs as it is, and never has to split it.
pub fn has_gadget(valued: &Valued) -> bool {
    Hull::with_costs(valued).is_none_or(|hull| hull.is_exact)
}

/// Some solution of `instance`, which may have any relations and any number of occurrences.
///
/// The engine solves each relaxation, so only relations that are no coverable Δ-matroids and
/// variables that occur more than twice are [`Outside`]. A variable's occurrences are relaxed in
/// pairs, in the order of the constraints, so those that form an edge CSP should come first.
pub fn decide(instance: &Instance, options: &Options) -> Result<Outcome, Error> {
    let free = Cost::default();
    let mut outcome = run(instance, None, &free, Method::Engine, options)?;
    if options.certificate && outcome.status == Status::Infeasible && outcome.claim.is_none() {
        // The engine's sets fell short on a relation with interference, so that is split too.
        outcome.claim = run(instance, None, &free, Method::EngineOnHulls, options)?.claim;
    }
    Ok(outcome)
}

fn run(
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
    /// The best values so far, which are not yet checked.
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
        let needs_duals = self.relaxer.options.certificate || !outside.is_empty();
        let costs = (&cost.variables[..], &cost.constraints);
        let Some(mut relaxed) = self.relaxer.solve(&edge_csp, costs, needs_duals)? else {
            return self.conclude(Status::Infeasible, Self::refute_relaxation);
        };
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
        let root = Root {
            instance,
            cost,
            relaxed,
        };
        self.repair(Repair::new(root, &edge_csp, &broken))
    }

    fn repair(&mut self, mut repair: Repair) -> Result<(), Halt> {
        let (goal, progress) = (self.goal, &self.relaxer.options.progress);
        // Among the largest, a cost has the bonus in it.
        let objective = goal.filter(|goal| goal.1 == Size::Any).map(|goal| goal.0);
        let weight = |cost| objective.map(|objective| weight_of_cost(objective, cost));
        let ended = repair.run(&mut self.relaxer, |best, bound| {
            if let Some(progress) = progress {
                progress.publish(best.and_then(weight), weight(bound));
            }
        });
        if let Some(region) = repair.infeasible() {
            return self.conclude(Status::Infeasible, |run| {
                Ok(region.refutation(&mut run.relaxer)?.map(Claim::Cases))
            });
        }
        self.solution = Some(repair.values.clone());
        self.outcome.bound = weight(repair.bound);
        ended?;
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
    fn refute_relaxation(&mut self) -> Result<Option<Claim>, Halt> {
        let (instance, costs) = (self.instance, &self.cost.constraints);
        let mut constraints = instance.constraints();
        if let Some(empty) = constraints.find(|&c| instance.relation(c).is_empty()) {
            return Ok(Some(Claim::EmptyConstraint(empty.index())));
        }
        if self.outcome.outside.is_empty() {
            return Ok(match self.relaxer.refute(instance, costs)? {
                Some(Step::Bound(bound)) => Some(Claim::Bound(bound)),
                _ => None,
            });
        }
        let part = Part::new(instance, instance.constraints().collect())?;
        let leaf = self
            .relaxer
            .refute(&Case::new(&part.instance).edge_csp()?, costs)?;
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

fn weight_of_cost(objective: &Objective, cost: i128) -> Decimal {
    let units = match objective.sense {
        Sense::Minimize => cost,
        Sense::Maximize => -cost,
    };
    Decimal::new(units, objective.weights.places())
}
