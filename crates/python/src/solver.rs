//! The calls that solve.

use std::time::Duration;

use edgecsp_solver::formats::ecsp::RelationSpec;
use edgecsp_solver::planar::GraphEmbedding;
use edgecsp_solver::{self as solver, Solver};
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::call::{afford, exception, in_background, internal, invalid};
use crate::problem::Problem;
use crate::question::Question;

/// What examining a relation needs for each position, as measured.
const BYTES_OF_A_POSITION: u128 = 24;

/// The attributes of `edgecsp._question.Settings`.
#[derive(FromPyObject)]
pub struct Settings {
    time_limit: Option<f64>,
    certify: bool,
    explain: bool,
    fallback: bool,
}

impl Settings {
    pub fn solver(&self) -> Solver {
        let solver = Solver::new().certify(self.certify).explain(self.explain);
        let solver = solver.fallback(self.fallback);
        // A limit too long for a `Duration` is none.
        match (self.time_limit).and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()) {
            Some(limit) => solver.time_limit(limit),
            None => solver,
        }
    }
}

#[pyfunction]
pub fn answer(
    py: Python,
    problem: &Problem,
    question: Question,
    settings: Settings,
) -> PyResult<Answer> {
    problem.in_background(py, move |problem, stop| {
        let question = question.about(&problem, None)?;
        let found = settings.solver().stop(stop).answer(&question);
        Ok(Answer::new(found.map_err(exception)?, problem))
    })
}

/// For each end of an edge, the next one around its vertex, if the graph is planar.
#[pyfunction]
pub fn embedding(py: Python, problem: &Problem) -> PyResult<Option<Vec<usize>>> {
    problem.in_background(py, move |problem, _| {
        let graph = problem.as_graph()?;
        let darts = 0..2 * graph.edges().len();
        let found = GraphEmbedding::find(graph);
        Ok(found.map(|found| darts.map(|dart| found.next_around_vertex(dart)).collect()))
    })
}

/// The facts about a relation, as JSON.
#[pyfunction]
pub fn relation_facts(py: Python, text: String, arity: Option<usize>) -> PyResult<String> {
    in_background(py, move |_| {
        let spec = text.parse::<RelationSpec>();
        let spec = spec.map_err(|error| invalid(error.message()))?;
        let arity = arity.or(spec.arity()).ok_or_else(|| {
            invalid(format_args!(
                "`{spec}` fits any number of variables: give one with arity="
            ))
        })?;
        afford(arity as u128 * BYTES_OF_A_POSITION)?;
        let relation = spec.with_arity(arity).map_err(invalid)?;
        let facts = match spec.costs(arity).map_err(invalid)? {
            Some(costs) => solver::examine_costs(&costs, false),
            None => solver::examine(&relation, false),
        };
        serde_json::to_string(&facts.map_err(exception)?).map_err(internal)
    })
}
