//! Solving an edge CSP after weakening the relations that the polynomial methods do not take.

mod convex;
pub(crate) mod hull;
mod product;
mod unweighted;
mod weighted;

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use dmatroid::{Covering, Relation, Valued};
use edgecsp_check::cases::Step;
use edgecsp_check::objective::Duals;
use edgecsp_core::objective::Costs;
use edgecsp_core::{ConstraintId, Instance, Stop, Stopped};

use self::hull::Hull;
use crate::cost::Cost;
use crate::outcome::Halt;
use crate::{Options, Statistics, Status};

/// How many relations of earlier cases are kept, since a long search meets ever new ones.
const REMEMBERED: usize = 1 << 14;

/// Who solves the relaxations.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    /// The primal-dual solver, on hulls.
    Weighted,
    /// The engine, which takes coverable Δ-matroids as they are and hulls for the rest.
    Engine,
    /// The engine on hulls alone, where its refutations always have a proof.
    EngineOnHulls,
}

/// What stands in for a relation.
enum StandIn {
    Empty,
    Hull(Hull),
    /// The relation itself, with its covering if it is a table.
    Itself(Option<Arc<dyn Covering>>),
}

/// The optimum of a relaxation.
pub(crate) struct Relaxed {
    pub values: Vec<bool>,
    /// What each constraint costs in the relaxation; nothing at all if none has costs.
    pub paid: Vec<i128>,
    pub duals: Option<Duals>,
}

impl Relaxed {
    pub fn paid_at(&self, constraint: ConstraintId) -> i128 {
        self.paid.get(constraint.index()).copied().unwrap_or(0)
    }

    /// The total, which no solution is cheaper than.
    pub fn cost(&self, cost: &Cost) -> i128 {
        cost.of_variables(&self.values) + self.paid.iter().sum::<i128>()
    }
}

/// Solves one relaxation after another, and keeps the account of the work.
pub(crate) struct Relaxer<'a> {
    pub method: Method,
    pub options: &'a Options,
    pub statistics: Statistics,
    known: HashMap<Relation, Rc<StandIn>>,
    known_costs: HashMap<Valued, Rc<StandIn>>,
}

impl<'a> Relaxer<'a> {
    pub fn new(method: Method, options: &'a Options) -> Self {
        Self {
            method,
            options,
            statistics: Statistics::default(),
            known: HashMap::new(),
            known_costs: HashMap::new(),
        }
    }

    /// The constraints of `instance` whose relation is weakened.
    pub fn weakened(
        &mut self,
        instance: &Instance,
        costs: &Costs,
    ) -> Result<Vec<ConstraintId>, Stopped> {
        let stand_ins = self.stand_ins(instance, costs)?;
        let is_weakened = |&constraint: &ConstraintId| matches!(stand_ins.of(constraint), StandIn::Hull(hull) if !hull.is_exact);
        Ok(instance.constraints().filter(is_weakened).collect())
    }

    /// The optimum of the relaxation of `edge_csp`, if it has a solution. The costs are those of its
    /// first variables and of its constraints. The work counts against the budget.
    pub fn solve(
        &mut self,
        edge_csp: &Instance,
        (variables, costs): (&[i128], &Costs),
        duals: bool,
    ) -> Result<Option<Relaxed>, Halt> {
        if (self.options.budget).is_some_and(|budget| self.statistics.steps >= budget) {
            return Err(Halt::Unfinished(Status::OverBudget));
        }
        let is_first = self.statistics.relaxations == 0;
        self.statistics.relaxations += 1;
        self.statistics.steps += (edge_csp.port_count() + edge_csp.constraint_count()) as u64;
        (self.options.progress.iter()).for_each(|progress| progress.count_relaxation());
        let stand_ins = self.stand_ins(edge_csp, costs)?;
        if stand_ins.first_empty().is_some() {
            return Ok(None);
        }
        if self.method != Method::Weighted {
            return unweighted::solve(&stand_ins, &self.options.stop);
        }
        let options = self.options.for_blossom(duals, is_first);
        weighted::solve(&stand_ins, variables, &options, &mut self.statistics)
    }

    /// The duals that bound the cost of `edge_csp`, whose relaxation is known to have a solution.
    pub fn bound(
        &mut self,
        edge_csp: &Instance,
        (variables, costs): (&[i128], &Costs),
    ) -> Result<Step, Halt> {
        let (stand_ins, options) = (
            self.stand_ins(edge_csp, costs)?,
            self.options.for_blossom(true, false),
        );
        let relaxed = weighted::solve(&stand_ins, variables, &options, &mut Statistics::default())?;
        let duals = relaxed.and_then(|relaxed| relaxed.duals);
        duals
            .map(Step::Duals)
            .ok_or(Halt::internal("a relaxation lost its solution"))
    }

    /// The proof for `edge_csp`, whose relaxation is known to have no solution. There is none where
    /// the engine's sets fall short, which has been seen only on relations with interference.
    pub fn refute(&mut self, edge_csp: &Instance, costs: &Costs) -> Result<Option<Step>, Halt> {
        let stand_ins = self.stand_ins(edge_csp, costs)?;
        match stand_ins.first_empty() {
            Some(constraint) => Ok(Some(Step::Empty(constraint.index() as u32))),
            None => Ok(unweighted::refute(&stand_ins, &self.options.stop)?.map(Step::Bound)),
        }
    }

    fn stand_ins<'i>(
        &mut self,
        instance: &'i Instance,
        costs: &'i Costs,
    ) -> Result<StandIns<'i>, Stopped> {
        self.options.stop.check()?;
        if self.known.len() > REMEMBERED + instance.relations().len() {
            self.known.clear();
        }
        if self.known_costs.len() > REMEMBERED + costs.relations().len() {
            self.known_costs.clear();
        }
        let mut all = Vec::new();
        for relation in instance.relations() {
            if !self.known.contains_key(relation) {
                let stand_in = StandIn::new(relation, self.method, &self.options.stop)?;
                self.known.insert(relation.clone(), Rc::new(stand_in));
            }
            all.push(Rc::clone(&self.known[relation]));
        }
        for valued in costs.relations() {
            if !self.known_costs.contains_key(valued) {
                self.options.stop.check()?;
                let stand_in = Hull::with_costs(valued).map_or(StandIn::Empty, StandIn::Hull);
                self.known_costs.insert(valued.clone(), Rc::new(stand_in));
            }
            all.push(Rc::clone(&self.known_costs[valued]));
        }
        Ok(StandIns {
            instance,
            costs,
            all,
        })
    }
}

impl StandIn {
    fn new(relation: &Relation, method: Method, stop: &Stop) -> Result<Self, Stopped> {
        stop.check()?;
        if method == Method::Engine && !relation.is_empty() {
            match relation {
                Relation::Count(count) if count.allowed().long_gap().is_some() => {}
                Relation::Count(_) | Relation::Parity(_) => return Ok(Self::Itself(None)),
                Relation::Table(table) => {
                    let found = dmatroid::find_covering_until(table, &|| stop.check().is_err());
                    stop.check()?;
                    if let Some(covering) = found.and_then(|found| found.covered()) {
                        return Ok(Self::Itself(Some(Arc::new(covering))));
                    }
                }
            }
        }
        Ok(Hull::new(relation).map_or(Self::Empty, Self::Hull))
    }
}

/// An instance, and what stands in for each of its relations.
struct StandIns<'a> {
    instance: &'a Instance,
    costs: &'a Costs,
    /// By [kind](Costs::kind).
    all: Vec<Rc<StandIn>>,
}

impl StandIns<'_> {
    fn of(&self, constraint: ConstraintId) -> &StandIn {
        &self.all[self.costs.kind(self.instance, constraint)]
    }

    fn first_empty(&self) -> Option<ConstraintId> {
        let mut constraints = self.instance.constraints();
        constraints.find(|&constraint| matches!(self.of(constraint), StandIn::Empty))
    }
}
