//! The calls that solve.

use std::time::Duration;

use edgecsp_solver::formats::ecsp::{RelationSpec, parse_count_set};
use edgecsp_solver::planar::GraphEmbedding;
use edgecsp_solver::{self as solver, Degrees, MatchingGoal, Problem as View};
use pyo3::prelude::*;

use crate::answer::{Answer, Found};
use crate::call::{exception, in_background, internal, invalid};
use crate::problem::Problem;

#[pyclass(frozen, module = "edgecsp._native")]
pub struct Solver(solver::Solver);

impl Solver {
    fn answer(
        &self,
        py: Python,
        problem: &Problem,
        solve: impl FnOnce(solver::Solver, &Problem) -> PyResult<Found> + Send + 'static,
    ) -> PyResult<Answer> {
        let (solver, problem) = (self.0.clone(), problem.clone());
        in_background(py, move |stop| {
            Ok(Answer::new(solve(solver.stop(stop), &problem)?, problem))
        })
    }
}

#[pymethods]
impl Solver {
    #[new]
    fn new(time_limit: Option<f64>, certify: bool, explain: bool, fallback: bool) -> Self {
        let solver = solver::Solver::new().certify(certify).explain(explain);
        let solver = solver.fallback(fallback);
        // A limit too long for a `Duration` is none.
        match time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()) {
            Some(limit) => Self(solver.time_limit(limit)),
            None => Self(solver),
        }
    }

    fn matching(
        &self,
        py: Python,
        problem: &Problem,
        capacity: usize,
        perfect: bool,
        largest: bool,
    ) -> PyResult<Answer> {
        self.answer(py, problem, move |solver, problem| {
            let goal = MatchingGoal::default().capacity(capacity).perfect(perfect);
            let goal = (goal.largest(largest)).objective(problem.objective.as_deref().cloned());
            let answer = solver.matching_with(problem.as_graph()?, &goal);
            answer.map(Found::Edges).map_err(exception)
        })
    }

    /// Each of the `overrides` is a set of degrees with the vertices that have it.
    fn factor(
        &self,
        py: Python,
        problem: &Problem,
        default: String,
        overrides: Vec<(String, Vec<usize>)>,
    ) -> PyResult<Answer> {
        self.answer(py, problem, move |solver, problem| {
            let parse = |text: &str| {
                parse_count_set(text).map_err(|error| {
                    invalid(format_args!("the degrees {text:?}: {}", error.message()))
                })
            };
            let mut degrees = Degrees::new(parse(&default)?);
            for (text, vertices) in overrides {
                let allowed = parse(&text)?;
                for vertex in vertices {
                    degrees.set(vertex, &allowed);
                }
            }
            let answer = match &problem.objective {
                Some(objective) => solver.best_factor(problem.as_graph()?, &degrees, objective),
                None => solver.factor(problem.as_graph()?, &degrees),
            };
            answer.map(Found::Edges).map_err(exception)
        })
    }

    /// Solves an instance or a formula. For a graph with weights, it finds a maximum cut.
    fn solve(&self, py: Python, problem: &Problem) -> PyResult<Answer> {
        self.answer(py, problem, |solver, problem| {
            let answer = match problem.view() {
                View::WeightedGraph(graph, weights) => solver.cut(graph, weights),
                View::Instance(instance) => solver.instance(instance),
                View::WeightedInstance(instance, goal) => solver.best_solution(instance, goal),
                View::Formula(formula) => solver.formula(formula),
                View::WeightedFormula(formula, goal) => solver.best_model(formula, goal),
                _ => return Err(internal("a cut needs weights")),
            };
            answer.map(Found::Values).map_err(exception)
        })
    }

    fn planar(&self, py: Python, problem: &Problem) -> PyResult<Answer> {
        self.answer(py, problem, |solver, problem| {
            let instance = problem.view().instance();
            let answer = solver.planar(instance.ok_or_else(|| internal("not an instance"))?);
            answer.map(Found::Values).map_err(exception)
        })
    }
}

/// For each end of an edge, the next one around its vertex, if the graph is planar.
#[pyfunction]
pub fn embedding(py: Python, problem: &Problem) -> PyResult<Option<Vec<usize>>> {
    let problem = problem.clone();
    in_background(py, move |_| {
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
        let relation = spec.with_arity(arity).map_err(invalid)?;
        let facts = solver::examine(&relation, false).map_err(exception)?;
        serde_json::to_string(&facts).map_err(internal)
    })
}
