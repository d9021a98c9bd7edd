//! A graph, an instance or a formula, with its objective if it has one.

use std::sync::Arc;

use edgecsp_solver::formats::ecsp::RelationSpec;
use edgecsp_solver::formats::limits;
use edgecsp_solver::{
    ConstraintId, Formula, Graph, Instance, LinearObjective, Lit, Naming, Objective,
    Problem as View, Sense, Var,
};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::call::{internal, invalid, out_of_range, without_panic};
use crate::weights::Weights;

/// Clones share their data, so a worker thread can own one.
#[pyclass(frozen, module = "edgecsp._native")]
#[derive(Clone)]
pub struct Problem {
    /// The problem with the names of its file, if it has one. Any objective in it is not used.
    pub input: Arc<dyn Naming + Send + Sync>,
    pub objective: Option<Arc<Objective>>,
    /// The objective of a formula, which has a form of its own.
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
            let mut interned = vec![None; relations.len()];
            for (index, (relation, scope)) in constraints.into_iter().enumerate() {
                let id = match interned[relation] {
                    Some(id) => id,
                    None => {
                        let spec = relations[relation].parse::<RelationSpec>();
                        let built = spec.and_then(|spec| spec.with_arity(scope.len()));
                        instance.intern(built.map_err(|error| {
                            invalid(format_args!("constraint {index}: {}", error.message()))
                        })?)
                    }
                };
                interned[relation] = Some(id);
                (instance.add_interned(id, scope.into_iter().map(literal))).map_err(invalid)?;
            }
            Ok(Self::new(instance))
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
            Ok(Self::new(formula))
        })
    }

    fn with_objective(&self, weights: Option<&Weights>, minimize: bool) -> PyResult<Self> {
        let sense = match minimize {
            true => Sense::Minimize,
            false => Sense::Maximize,
        };
        let (mut objective, mut linear) = (None, None);
        match (weights, self.view()) {
            (None, _) => {}
            (Some(Weights(weights)), View::Formula(_) | View::WeightedFormula(..)) => {
                let term = |index| {
                    let weight = i64::try_from(weights.units(index))
                        .map_err(|_| out_of_range("a formula's weights must fit in 64 bits"))?;
                    Ok((weight, Lit::from(Var::new(index))))
                };
                let terms = (0..weights.len()).map(term).collect::<PyResult<_>>()?;
                linear = Some(Arc::new(LinearObjective::new(sense, terms)));
            }
            (Some(Weights(weights)), _) => {
                objective = Some(Arc::new(Objective::new(sense, weights.clone())));
            }
        }
        Ok(Self {
            input: self.input.clone(),
            objective,
            linear,
        })
    }

    /// This problem with other weights to show. A formula shows none.
    fn with_weights(&self, weights: &Weights) -> Self {
        let reweighted = |own: &Objective| Arc::new(Objective::new(own.sense, weights.0.clone()));
        Self {
            objective: self.objective.as_deref().map(reweighted),
            ..self.clone()
        }
    }

    fn weights(&self) -> Option<Weights> {
        self.view().weights().cloned().map(Weights)
    }

    fn ends<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        Ok(packed(py, self.as_graph()?.edges()))
    }

    /// The names of the vertices of a graph, or of the variables of anything else.
    fn names(&self) -> Vec<String> {
        let vertex = |index| self.input.constraint(ConstraintId::new(index)).into_owned();
        let variable = |index| self.input.variable(Var::new(index)).into_owned();
        match self.view().graph() {
            Some(graph) => (0..graph.vertex_count()).map(vertex).collect(),
            None => (0..self.variable_count()).map(variable).collect(),
        }
    }

    /// The variables that a file declares and the problem lacks.
    fn unused_names(&self) -> Vec<String> {
        let declared = self.input.declared_variables().into_iter().flatten();
        let unused = declared.filter(|(_, variable)| variable.is_none());
        unused.map(|(name, _)| name).collect()
    }
}

fn literal(number: i32) -> Lit {
    Lit::new(Var::new(number.unsigned_abs() as usize - 1), number < 0)
}

pub fn packed<'py>(py: Python<'py>, edges: &[[u32; 2]]) -> Bound<'py, PyBytes> {
    let ends = Vec::from_iter(edges.as_flattened().iter().map(|end| end.to_ne_bytes()));
    PyBytes::new(py, ends.as_flattened())
}
