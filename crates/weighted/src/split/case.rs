//! What the splits on a path assume, and the edge CSP that is left.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use dmatroid::{Count, CountSet, Relation, Tuple};
use edgecsp_check::cases::{Split, Step};
use edgecsp_core::objective::Costs;
use edgecsp_core::{BuildError, ConstraintId, Instance, Lit, Port, Var};

use crate::cost::Cost;
use crate::outcome::Halt;
use crate::relax::{Relaxed, Relaxer, Series, Subproblem};

/// An instance in which some variables are fixed and some counts are limited.
pub(super) struct Case<'a> {
    pub instance: &'a Instance,
    fixed: Vec<Option<bool>>,
    limits: HashMap<ConstraintId, RangeInclusive<usize>>,
}

impl<'a> Case<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            fixed: vec![None; instance.variable_count()],
            limits: HashMap::new(),
        }
    }

    /// Takes the first or the `second` case of `split`. The order of the splits does not matter.
    pub fn assume(&mut self, split: Split, second: bool) {
        match split {
            Split::Variable(variable) => self.fix(Var::new(variable as usize), second),
            Split::Count {
                constraint,
                at_most,
            } => {
                let limits = self.limits.entry(ConstraintId::new(constraint as usize));
                let limits = limits.or_insert(0..=usize::MAX);
                let (least, most) = limits.clone().into_inner();
                *limits = match second {
                    false => least..=most.min(at_most as usize),
                    true => least.max(at_most as usize + 1)..=most,
                };
            }
            _ => unreachable!("the search makes no other split"),
        }
    }

    pub fn fix(&mut self, variable: Var, value: bool) {
        self.fixed[variable.index()] = Some(value);
    }

    pub fn is_open(&self, variable: Var) -> bool {
        self.fixed[variable.index()].is_none()
    }

    pub fn fixes_any(&self) -> bool {
        self.fixed.iter().any(Option::is_some)
    }

    /// The literals of `constraint` whose variables are not fixed.
    pub fn open_scope(&self, constraint: ConstraintId) -> impl Iterator<Item = Lit> + '_ {
        let scope = self.instance.scope(constraint).iter().copied();
        scope.filter(|lit| self.is_open(lit.var()))
    }

    /// The positions of `constraint` whose variables are fixed, with the values that it sees there.
    fn known(&self, constraint: ConstraintId) -> Vec<(usize, bool)> {
        let scope = self.instance.scope(constraint).iter().enumerate();
        let known = scope.filter_map(|(position, lit)| {
            Some((position, self.fixed[lit.var().index()]? != lit.is_negated()))
        });
        known.collect()
    }

    /// Solves the relaxation of this case. `hints` are for the ports of the whole instance, and end
    /// as those of the best round. Returns the case's edge CSP too.
    pub fn solve(
        &self,
        cost: &Cost,
        hints: &mut [i128],
        cutoff: i128,
        series: &mut Series,
        relaxer: &mut Relaxer,
    ) -> Result<(Option<Relaxed>, Instance), Halt> {
        let edge_csp = self.edge_csp()?;
        let costs = self.costs(&cost.constraints, &edge_csp);
        let mut problem = self.subproblem(&edge_csp, (&cost.variables, &costs), hints);
        let relaxed = relaxer.solve(&mut problem, series, cutoff, false)?;
        (self.open_ports().zip(problem.hints)).for_each(|(port, hint)| hints[port] = hint);
        Ok((relaxed, edge_csp))
    }

    /// The proof for the relaxation that `hints` choose: its duals, or that it has no solution.
    pub fn prove(
        &self,
        cost: &Cost,
        hints: &[i128],
        has_solution: bool,
        series: &mut Series,
        relaxer: &mut Relaxer,
    ) -> Result<Option<Step>, Halt> {
        let edge_csp = self.edge_csp()?;
        let costs = self.costs(&cost.constraints, &edge_csp);
        let problem = self.subproblem(&edge_csp, (&cost.variables, &costs), hints);
        match has_solution {
            true => relaxer.bound(&problem, series).map(Some),
            false => relaxer.refute(&problem),
        }
    }

    fn subproblem<'s>(
        &self,
        edge_csp: &'s Instance,
        (variables, constraints): (&'s [i128], &'s Costs),
        hints: &[i128],
    ) -> Subproblem<'s> {
        let hints = self
            .open_ports()
            .map_while(|port| hints.get(port).copied())
            .collect();
        Subproblem {
            edge_csp,
            variables,
            constraints,
            hints,
        }
    }

    /// The ports of the variables that are not fixed. They are the first of the edge CSP, in order.
    fn open_ports(&self) -> impl Iterator<Item = usize> {
        (0..self.instance.port_count())
            .filter(|&port| self.is_open(self.instance.literal(Port::new(port)).var()))
    }

    /// What is left of the instance's `costs` in `edge_csp`, the edge CSP of this case.
    fn costs(&self, costs: &Costs, edge_csp: &Instance) -> Costs {
        let mut left = costs.clone();
        for (constraint, position) in costs.uses() {
            let (valued, relation) = (&costs.relations()[position], edge_csp.relation(constraint));
            if relation != valued.relation() {
                let minor = left.store(valued.on_minor(relation.clone(), &self.known(constraint)));
                left.assign(constraint, minor);
            }
        }
        left
    }

    /// The relation on the open scope of `constraint`, if it is not the original.
    pub fn narrowed(&self, constraint: ConstraintId) -> Option<Relation> {
        let known = self.known(constraint);
        let limits = self.limits.get(&constraint);
        (limits.is_some() || !known.is_empty())
            .then(|| minor(self.instance.relation(constraint), &known, limits))
    }

    /// The edge CSP of this case, numbered as [`edgecsp_check::cases`] defines it: the ports of a
    /// variable are taken in pairs, and each pair after the first is a new variable.
    pub fn edge_csp(&self) -> Result<Instance, BuildError> {
        let (whole, mut edge_csp) = (self.instance, Instance::new());
        let mut interned = vec![None; whole.relations().len()];
        // The variable that takes the next port of each, unless that port starts a new pair.
        let mut takers: Vec<Option<Var>> = whole.variables().map(Some).collect();
        let mut has_odd_ports = vec![false; takers.len()];
        let mut new_variables = (whole.variable_count()..).map(Var::new);
        edge_csp.declare_variables(whole.variable_count())?;
        for constraint in whole.constraints() {
            let relation = match self.narrowed(constraint) {
                Some(narrowed) => edge_csp.intern(narrowed),
                None => *interned[whole.relation_id(constraint).index()]
                    .get_or_insert_with(|| edge_csp.intern(whole.relation(constraint).clone())),
            };
            let scope = self.open_scope(constraint).filter_map(|lit| {
                let index = lit.var().index();
                let taker = takers[index].or_else(|| new_variables.next())?;
                has_odd_ports[index] ^= true;
                takers[index] = has_odd_ports[index].then_some(taker);
                Some(Lit::new(taker, lit.is_negated()))
            });
            edge_csp.add_interned(relation, scope)?;
        }
        let is_true = edge_csp.intern(Relation::exactly(1, 1));
        for (variable, value) in whole.variables().zip(&self.fixed) {
            if let Some(value) = value {
                edge_csp.add_interned(is_true, [Lit::new(variable, !value)])?;
            }
        }
        Ok(edge_csp)
    }
}

/// What `relation` asks of its other positions, when those in `known` have the given values and a
/// count must stay within `limits`.
fn minor(
    relation: &Relation,
    known: &[(usize, bool)],
    limits: Option<&RangeInclusive<usize>>,
) -> Relation {
    let ones = |negated: &Tuple| known.iter().filter(|k| k.1 != negated.get(k.0)).count();
    let arity = relation.arity();
    match relation {
        Relation::Table(table) => table.minor(known).expect("positions of the scope").into(),
        Relation::Parity(parity) => {
            let total = usize::from(parity.is_odd()) + ones(&Tuple::zeros(arity));
            Relation::parity(arity - known.len(), total % 2 == 1)
        }
        Relation::Count(count) => {
            let spent = ones(count.negated());
            let (least, most) = limits.map_or((0, arity), |range| range.clone().into_inner());
            let allowed = count.allowed().ranges().filter_map(|range| {
                let (low, high) = (least.max(spent).max(*range.start()), most.min(*range.end()));
                (low <= high).then(|| low - spent..=high - spent)
            });
            let is_open = |position: &usize| known.binary_search_by_key(position, |k| k.0).is_err();
            let negated = (0..arity).filter(is_open).map(|i| count.negated().get(i));
            Count::with_negated(negated.collect(), &CountSet::from_ranges(allowed)).into()
        }
    }
}
