//! Solving an edge CSP after weakening the relations that the polynomial methods do not take.

mod convex;
pub(crate) mod hull;
mod layout;
mod loose;
mod product;
mod refute;
mod sketch;
mod unweighted;
mod weighted;

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use dmatroid::{Covering, Relation, Tuple, Valued};
use edgecsp_check::cases::Step;
use edgecsp_check::objective::Duals;
use edgecsp_core::objective::Costs;
use edgecsp_core::{ConstraintId, Instance, Stop, Stopped};

use self::hull::Hull;
pub(crate) use self::weighted::Series;
use crate::cost::Cost;
use crate::outcome::Halt;
use crate::{Options, Statistics, Status, blossom};

/// How many relations of earlier cases are kept, since a long search meets ever new ones.
const REMEMBERED: usize = 1 << 14;
/// Relaxations are chosen again until so many rounds in a row have not broken fewer constraints.
const IDLE_ROUNDS: usize = 2;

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
#[derive(Clone)]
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

    /// The total, which no solution is cheaper than, if the first variables cost `costs`.
    pub fn cost(&self, costs: &[i128]) -> i128 {
        let chosen = costs.iter().zip(&self.values).filter(|pair| *pair.1);
        chosen.map(|pair| pair.0).chain(&self.paid).sum()
    }

    /// Whether `constraint` forbids the values, or costs more than they paid.
    pub fn breaks(&self, instance: &Instance, costs: &Costs, constraint: ConstraintId) -> bool {
        let tuple = tuple(instance, constraint, &self.values);
        match costs.of(constraint) {
            Some(valued) => valued
                .cost(&tuple)
                .is_none_or(|&cost| cost > self.paid_at(constraint)),
            None => !instance.relation(constraint).contains(&tuple),
        }
    }
}

/// What the relation of `constraint` sees under `values`.
pub(crate) fn tuple(instance: &Instance, constraint: ConstraintId, values: &[bool]) -> Tuple {
    let scope = instance.scope(constraint);
    Tuple::from_fn(scope.len(), |i| {
        values[scope[i].var().index()] != scope[i].is_negated()
    })
}

/// An edge CSP with its costs, to be relaxed.
pub(crate) struct Subproblem<'a> {
    pub edge_csp: &'a Instance,
    /// The costs of the first variables.
    pub variables: &'a [i128],
    pub constraints: &'a Costs,
    /// For each port, a guess at its price in halves, which chooses the gadget where a relation has
    /// no exact one. There are none without an objective.
    pub hints: Vec<i128>,
}

impl<'a> Subproblem<'a> {
    /// The first guess is that each port pays half of its variable's cost.
    pub fn new(edge_csp: &'a Instance, cost: &'a Cost, has_hints: bool) -> Self {
        let ports = edge_csp
            .constraints()
            .filter(|_| has_hints)
            .flat_map(|own| edge_csp.scope(own));
        let costs = ports.map(|lit| cost.variables.get(lit.var().index()).copied().unwrap_or(0));
        Self {
            edge_csp,
            variables: &cost.variables,
            constraints: &cost.constraints,
            hints: costs
                .map(|cost| cost.clamp(-loose::PRICE_LIMIT, loose::PRICE_LIMIT))
                .collect(),
        }
    }
}

/// Solves one relaxation after another, and keeps the account of the work.
pub(crate) struct Relaxer<'a> {
    pub method: Method,
    pub options: &'a Options,
    pub statistics: Statistics,
    /// Whether the [patience](Options::patience) still applies, since no solution is known.
    pub is_impatient: bool,
    known: HashMap<Relation, Rc<StandIn>>,
    known_costs: HashMap<Valued, Rc<StandIn>>,
}

impl<'a> Relaxer<'a> {
    pub fn new(method: Method, options: &'a Options) -> Self {
        Self {
            method,
            options,
            statistics: Statistics::default(),
            is_impatient: true,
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

    /// The optimum of the best relaxation of `problem` that is found, whose hints it is left with.
    /// The rounds end early if one costs `cutoff` or has no solution. They count against the budget.
    pub fn solve(
        &mut self,
        problem: &mut Subproblem,
        series: &mut Series,
        cutoff: i128,
        duals: bool,
    ) -> Result<Option<Relaxed>, Halt> {
        let mut options = self.spend(problem.edge_csp, duals)?;
        let stand_ins = self.stand_ins(problem.edge_csp, problem.constraints)?;
        if stand_ins.first_empty().is_some() {
            return Ok(None);
        }
        if self.method != Method::Weighted {
            return unweighted::solve(&stand_ins, &self.options.stop);
        }
        let (mut hints, mut best) = (problem.hints.clone(), None::<(i128, Relaxed)>);
        let (mut fewest, mut idle) = (usize::MAX, 0);
        loop {
            let costs = (problem.variables, &hints[..]);
            let relaxed = match series.solve(&stand_ins, costs, &options, &mut self.statistics) {
                // An earlier round still gives a bound.
                Err(Halt::Unfinished(_)) if best.is_some() => return Ok(best.map(|best| best.1)),
                solved => solved?,
            };
            let Some(relaxed) = relaxed else {
                problem.hints = hints;
                return Ok(None);
            };
            // The bound may fall from one round to the next.
            let cost = relaxed.cost(problem.variables);
            let is_best = best.as_ref().is_none_or(|best| cost >= best.0);
            if is_best {
                problem.hints.clone_from(&hints);
            }
            let broken = series.choose_again(&stand_ins, &relaxed, &mut hints);
            if is_best {
                best = Some((cost, relaxed));
            }
            (fewest, idle) = if broken < fewest {
                (broken, 0)
            } else {
                (fewest, idle + 1)
            };
            let is_final = broken == 0 || idle == IDLE_ROUNDS || cost >= cutoff;
            match (!is_final).then(|| self.spend(problem.edge_csp, duals)) {
                Some(Ok(next)) => options = next,
                _ => return Ok(best.map(|best| best.1)),
            }
        }
    }

    /// Counts one more relaxation of `edge_csp` if there are steps left, and gives its settings.
    fn spend(&mut self, edge_csp: &Instance, duals: bool) -> Result<blossom::Options, Halt> {
        let patience = self.options.patience.as_ref().filter(|_| self.is_impatient);
        let mut limits = self.options.budget.iter().chain(patience);
        if limits.any(|&limit| self.statistics.steps >= limit) {
            return Err(Halt::Unfinished(Status::OverBudget));
        }
        self.options.stop.check()?;
        let is_first = self.statistics.relaxations == 0;
        self.statistics.relaxations += 1;
        self.statistics.steps += (edge_csp.port_count() + edge_csp.constraint_count()) as u64;
        (self.options.progress.iter()).for_each(|progress| progress.count_relaxation());
        Ok(self.options.for_blossom(duals, is_first))
    }

    /// The duals that bound the cost of `problem`, whose relaxation is known to have a solution.
    pub fn bound(&mut self, problem: &Subproblem, series: &mut Series) -> Result<Step, Halt> {
        let stand_ins = self.stand_ins(problem.edge_csp, problem.constraints)?;
        let (costs, options) = (
            (problem.variables, &problem.hints[..]),
            self.options.for_blossom(true, false),
        );
        let relaxed = series.solve(&stand_ins, costs, &options, &mut Statistics::default())?;
        let duals = relaxed.and_then(|relaxed| relaxed.duals);
        duals
            .map(Step::Duals)
            .ok_or(Halt::internal("a relaxation lost its solution"))
    }

    /// The proof for `problem`, whose relaxation is known to have no solution. Without hints there
    /// is none where the engine's sets fall short, which has been seen only with interference.
    pub fn refute(&mut self, problem: &Subproblem) -> Result<Option<Step>, Halt> {
        let (stand_ins, stop) = (
            self.stand_ins(problem.edge_csp, problem.constraints)?,
            &self.options.stop,
        );
        if let Some(constraint) = stand_ins.first_empty() {
            return Ok(Some(Step::Empty(constraint.index() as u32)));
        }
        if problem.hints.is_empty() {
            return Ok(unweighted::refute(&stand_ins, stop)?.map(Step::Bound));
        }
        let mut layout = layout::Layout::default();
        layout.update(&stand_ins, &[], &problem.hints)?;
        Ok(Some(Step::Bound(refute::refute(
            &layout, &stand_ins, stop,
        )?)))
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
