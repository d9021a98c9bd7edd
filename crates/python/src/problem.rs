//! A graph, an instance or a formula, with its objective if it has one.

use std::sync::Arc;

use edgecsp_solver::formats::ecsp::RelationSpec;
use edgecsp_solver::formats::limits;
use edgecsp_solver::{
    ConstraintCosts, ConstraintId, Formula, Graph, Instance, LinearObjective, Lit, Naming, Number,
    Objective, Problem as View, Sense, Stop, Var,
};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::call::{afford, in_background, internal, invalid, out_of_range, without_panic};
use crate::names::Numbered;
use crate::question::sense;
use crate::weights::{Weights, number};

/// What a call needs for each vertex, or for each variable with a weight, as measured.
const BYTES_OF_A_VERTEX: u128 = 160;
/// The same for a variable without a weight.
const BYTES_OF_A_VARIABLE: u128 = 24;

/// Clones share their data, so a worker thread can own one.
#[pyclass(frozen, module = "edgecsp._native")]
#[derive(Clone)]
pub struct Problem {
    /// The problem with the names of its file, if it has one. Any objective in it is not used.
    pub input: Arc<dyn Naming + Send + Sync>,
    pub objective: Option<Arc<Objective>>,
    /// A formula's objective in the form that the solver takes. It has the stand-ins of `objective`,
    /// if there are any.
    pub linear: Option<Arc<LinearObjective>>,
}

impl Problem {
    pub fn new(input: impl Naming + Send + Sync + 'static) -> Self {
        Self {
            input: Arc::new(input),
            objective: None,
            linear: None,
        }
    }

    pub fn view(&self) -> View<'_> {
        let input = self.input.problem();
        let objective = self.objective.as_deref();
        match (input, input.graph(), input.instance()) {
            (View::Formula(formula) | View::WeightedFormula(formula, _), ..) => {
                let weighted = |linear| View::WeightedFormula(formula, linear);
                self.linear.as_deref().map_or(formula.into(), weighted)
            }
            (_, Some(graph), _) => objective.map_or(graph.into(), |own| (graph, own).into()),
            (.., Some(instance)) => objective.map_or(instance.into(), |own| (instance, own).into()),
            _ => input,
        }
    }

    pub fn as_graph(&self) -> PyResult<&Graph> {
        self.view().graph().ok_or_else(|| internal("not a graph"))
    }

    /// Runs `work` on a clone, as [`in_background`] does, if there is memory for it. A number in the
    /// input can declare any amount of vertices or variables.
    pub fn in_background<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(Self, Stop) -> PyResult<T> + Send + 'static,
    ) -> PyResult<T> {
        let problem = self.clone();
        let is_heavy = self.view().graph().is_some() || self.has_objective();
        let each = if is_heavy {
            BYTES_OF_A_VERTEX
        } else {
            BYTES_OF_A_VARIABLE
        };
        in_background(py, move |stop| {
            afford(problem.name_count() as u128 * each)?;
            work(problem, stop)
        })
    }

    /// If the solver saw only stand-ins for a formula's weights: the true total of the model with
    /// these `values`, and its error bound if the weights were rounded.
    pub fn true_totals(&self, values: Option<&[bool]>) -> Option<Option<(Number, Option<Number>)>> {
        let Objective { sense, weights, .. } = self.objective.as_deref()?;
        (self.linear.is_some() && weights.are_stand_ins()).then(|| {
            let values = values?;
            let total = weights.exact_total((0..values.len()).filter(|&index| values[index]));
            let error_bound = || weights.error_bound(*sense, |index| values[index]);
            Some((total, weights.are_rounded().then(error_bound)))
        })
    }

    /// `objective` with any `costs`, which are minimised if it is none.
    fn with_costs(
        &self,
        objective: Option<Objective>,
        costs: ConstraintCosts<Number>,
    ) -> PyResult<Option<Objective>> {
        if costs.is_empty() {
            return Ok(objective);
        }
        let objective = Objective::of_costs(objective.as_ref(), self.variable_count(), costs);
        objective.map(Some).map_err(out_of_range)
    }

    /// The costs on the constraints, each multiplied by `factor`.
    fn costs(&self, factor: &Number) -> ConstraintCosts<Number> {
        let own = self.objective.as_deref().and_then(Objective::exact_costs);
        own.map_or_else(ConstraintCosts::default, |own| {
            own.map(|_, valued| valued.map(|cost| cost * factor))
        })
    }

    fn variable_count(&self) -> usize {
        match self.view() {
            View::Formula(formula) | View::WeightedFormula(formula, _) => formula.variable_count(),
            view => view.instance().map_or(0, Instance::variable_count),
        }
    }
}

#[pymethods]
impl Problem {
    #[staticmethod]
    fn graph(vertex_count: usize, ends: &[u8]) -> PyResult<Self> {
        afford(vertex_count as u128 * BYTES_OF_A_VARIABLE)?;
        let pairs = ends.as_chunks::<4>().0.as_chunks::<2>().0.iter();
        let edges = pairs.map(|pair| pair.map(u32::from_ne_bytes)).collect();
        let graph = Graph::new(vertex_count, edges).map_err(invalid)?;
        Ok(Self::new(graph))
    }

    /// Each constraint is an index into `relations` and a scope of literals, as in DIMACS.
    #[staticmethod]
    fn instance(
        variable_count: usize,
        relations: Vec<String>,
        constraints: Vec<(usize, Vec<i32>)>,
    ) -> PyResult<Self> {
        without_panic(|| {
            let mut instance = Instance::new();
            (instance.declare_variables(variable_count)).map_err(out_of_range)?;
            let (mut interned, mut costs) =
                (vec![None; relations.len()], ConstraintCosts::default());
            for (index, (relation, scope)) in constraints.into_iter().enumerate() {
                let (id, position) = match interned[relation] {
                    Some(known) => known,
                    None => (relations[relation].parse::<RelationSpec>())
                        .and_then(|spec| spec.intern(scope.len(), &mut instance, &mut costs))
                        .map_err(|error| {
                            invalid(format_args!("constraint {index}: {}", error.message()))
                        })?,
                };
                interned[relation] = Some((id, position));
                let added = instance
                    .add_interned(id, scope.into_iter().map(literal))
                    .map_err(invalid)?;
                position
                    .into_iter()
                    .for_each(|position| costs.assign(added, position));
            }
            let problem = Self::new(instance);
            let objective = problem.with_costs(None, costs)?.map(Arc::new);
            Ok(Self {
                objective,
                ..problem
            })
        })
    }

    /// `clauses` holds 32-bit literals, with a 0 after each clause.
    #[staticmethod]
    fn formula(
        variable_count: usize,
        clauses: &[u8],
        at_most: Vec<(Vec<i32>, i64)>,
    ) -> PyResult<Self> {
        if variable_count > limits::VARIABLES {
            let limit = limits::VARIABLES;
            return Err(out_of_range(format_args!("more than {limit} variables")));
        }
        without_panic(|| {
            let mut formula = Formula::new();
            (formula.declare_variables(variable_count)).map_err(out_of_range)?;
            let mut clause = Vec::new();
            for &bytes in clauses.as_chunks().0 {
                match i32::from_ne_bytes(bytes) {
                    0 => formula.add_clause(clause.drain(..)).map_err(invalid)?,
                    number => clause.push(literal(number)),
                }
            }
            for (numbers, bound) in at_most {
                let terms = numbers.into_iter().map(|number| (1, literal(number)));
                formula.add_linear(terms, ..=bound).map_err(invalid)?;
            }
            Ok(Self::new(Numbered(formula)))
        })
    }

    /// This problem with other `weights`. A cost of 1 on a constraint is `factor` in their unit.
    #[pyo3(signature = (weights, minimize, factor = "1"))]
    fn with_objective(
        &self,
        weights: Option<&Weights>,
        minimize: bool,
        factor: &str,
    ) -> PyResult<Self> {
        afford(weights.map_or(0, |given| given.weights.len()) as u128 * BYTES_OF_A_VARIABLE)?;
        let objective = weights.map(|given| Objective::new(sense(minimize), given.weights.clone()));
        let objective = self.with_costs(objective, self.costs(&number(factor)?))?;
        let mut linear = None;
        if let (
            Some(Objective { sense, weights, .. }),
            View::Formula(_) | View::WeightedFormula(..),
        ) = (&objective, self.view())
        {
            let term = |index| {
                let weight = i64::try_from(weights.units(index)).map_err(internal)?;
                Ok((weight, Lit::from(Var::new(index))))
            };
            let terms = (0..weights.len()).map(term).collect::<PyResult<_>>()?;
            linear = Some(Arc::new(LinearObjective::new(*sense, terms)));
        }
        Ok(Self {
            input: self.input.clone(),
            objective: objective.map(Arc::new),
            linear,
        })
    }

    /// This problem, with its objective to be made least.
    fn minimized(&self) -> PyResult<Self> {
        let mut problem = self.clone();
        if let Some(objective) = problem.objective.as_mut().map(Arc::make_mut) {
            objective.sense = Sense::Minimize;
            // Costs are stored with the sign that the sense gives them.
            if let Some(costs) = objective.exact_costs() {
                *objective = objective.with_costs(costs.clone()).map_err(out_of_range)?;
            }
        }
        if let Some(linear) = &mut problem.linear {
            Arc::make_mut(linear).is_maximised = false;
        }
        Ok(problem)
    }

    fn has_objective(&self) -> bool {
        self.objective.is_some() || self.linear.is_some()
    }

    fn weights(&self) -> Option<Weights> {
        self.view().weights().cloned().map(Weights::from)
    }

    fn ends<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        Ok(packed(py, self.as_graph()?.edges()))
    }

    /// The number of vertices of a graph, or of variables of anything else.
    fn name_count(&self) -> usize {
        (self.view().graph()).map_or_else(|| self.variable_count(), Graph::vertex_count)
    }

    /// The names of some of those.
    fn names(&self, start: usize, end: usize) -> Vec<String> {
        let is_graph = self.view().graph().is_some();
        let name = |index| match is_graph {
            true => self.input.constraint(ConstraintId::new(index)),
            false => self.input.variable(Var::new(index)),
        };
        let indices = start..end.min(self.name_count());
        indices.map(|index| name(index).into_owned()).collect()
    }

    /// The number of variables, with those that a file declares and the problem lacks.
    fn declared_count(&self) -> usize {
        let declared = self.input.declared_variables();
        declared.map_or(self.variable_count(), |all| all.size_hint().0)
    }

    /// The names of the latter.
    fn unused_names(&self) -> PyResult<Vec<String>> {
        afford((self.declared_count() - self.variable_count()) as u128 * BYTES_OF_A_VERTEX)?;
        let declared = self.input.declared_variables().into_iter().flatten();
        let unused = declared.filter(|(_, variable)| variable.is_none());
        Ok(unused.map(|(name, _)| name).collect())
    }
}

fn literal(number: i32) -> Lit {
    Lit::new(Var::new(number.unsigned_abs() as usize - 1), number < 0)
}

pub fn packed<'py>(py: Python<'py>, edges: &[[u32; 2]]) -> Bound<'py, PyBytes> {
    let ends = Vec::from_iter(edges.as_flattened().iter().map(|end| end.to_ne_bytes()));
    PyBytes::new(py, ends.as_flattened())
}
