//! Factors: subgraphs in which every vertex has one of its allowed degrees.

use edgecsp_check::{Certificate, Fingerprint, Question};
use edgecsp_core::certify;
use edgecsp_core::explain::Barrier;
use edgecsp_core::graph::{Degrees, Graph};
use edgecsp_core::objective::Objective;

use super::weighted::is_plainly_infeasible;
use super::{Job, evidence};
use crate::answer::{Derived, Kind, favours_nothing};
use crate::error::Result;
use crate::{Answer, Error, Reason, Score, Solver, Subgraph};

impl Solver {
    /// Finds a subgraph in which every vertex has one of its `degrees`. A set that skips two
    /// degrees in a row is outside the theory.
    ///
    /// ```
    /// use edgecsp_solver::{Degrees, Graph, Solver, Status};
    ///
    /// let triangle = Graph::from_edges([[0, 1], [1, 2], [2, 0]])?;
    /// let answer = Solver::new().factor(&triangle, &Degrees::new(1..=1))?;
    /// assert_eq!(answer.status(), Status::Unsatisfiable);
    /// assert_eq!(answer.barrier().unwrap().odd_components, [[0, 1, 2]]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if `degrees` has a set for a vertex that the graph lacks.
    pub fn factor(&self, graph: &Graph, degrees: &Degrees) -> Result<Answer<Subgraph>> {
        check_degrees(graph, degrees)?;
        Job::new(self).any_factor(graph, degrees)
    }

    /// Finds the best such subgraph under `objective`, which has a weight for each edge.
    ///
    /// That takes polynomial time if every set is a range, or every second number of one. Other
    /// sets are solved as in [`best_solution`](Self::best_solution).
    ///
    /// ```
    /// use edgecsp_solver::{Degrees, Graph, Objective, Solver};
    ///
    /// // The lightest edge cover of a triangle.
    /// let triangle = Graph::from_edges([[0, 1], [1, 2], [2, 0]])?;
    /// let objective = Objective::minimize(vec![4, 1, 2].into());
    /// let answer = Solver::new().best_factor(&triangle, &Degrees::new(1..=2), &objective)?;
    /// assert_eq!(answer.solution().unwrap().edges(), [1, 2]);
    /// assert!(answer.is_certified());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn best_factor(
        &self,
        graph: &Graph,
        degrees: &Degrees,
        objective: &Objective,
    ) -> Result<Answer<Subgraph>> {
        check_degrees(graph, degrees)?;
        let job = Job::new(self);
        let allowed = |vertex| degrees.of(vertex);
        let found = edgecsp_weighted::factor(graph, allowed, objective, &job.weighted_options()?)?;
        if is_plainly_infeasible(&found) {
            let mut answer = job.any_factor(graph, degrees)?;
            answer.outcome.score = Some(Score::new(objective));
            return answer.without_solution();
        }
        let Answer {
            solution,
            mut outcome,
        } = job.weighted_answer(found, objective)?;
        let allows = |vertex, degree| allowed(vertex).contains(degree);
        let subgraph = checked_subgraph(graph, solution.as_deref(), allows)?;
        if let Some(score) = &mut outcome.score {
            let allows_none = (0..graph.vertex_count()).all(|vertex| allows(vertex, 0));
            score.is_trivial = allows_none && favours_nothing(objective);
        }
        job.solved(&mut outcome, Kind::Factor);
        job.prove_weighted(
            &mut outcome,
            (graph, objective).into(),
            &objective.weights,
            || {
                (
                    Question::Factor(certify::degrees(degrees)),
                    fingerprint(graph),
                )
            },
        )?;
        Ok(Answer::new(subgraph, outcome))
    }
}

impl Job<'_> {
    fn any_factor(&self, graph: &Graph, degrees: &Degrees) -> Result<Answer<Subgraph>> {
        let build = tracing::info_span!("build");
        let instance = build.in_scope(|| graph.factor_instance(|vertex| degrees.of(vertex)));
        let Answer {
            solution,
            mut outcome,
        } = self.solve(&instance)?;
        let allows = |vertex, degree| degrees.of(vertex).contains(degree);
        let subgraph = checked_subgraph(graph, solution.as_deref(), allows)?;
        if let Some(Reason::NoTuple(constraint)) = outcome.reason {
            outcome.reason = Some(Reason::NoDegree {
                vertex: constraint.index(),
                edges: instance.scope(constraint).len(),
                allowed: degrees.of(constraint.index()).clone(),
            });
        }
        self.solved(&mut outcome, Kind::Factor);
        self.certify(&mut outcome, graph.into(), |outcome| {
            let claim = evidence::claim(outcome, solution.as_deref(), &instance);
            let question = Question::Factor(certify::degrees(degrees));
            Certificate::new(question, fingerprint(graph), claim)
        })?;
        self.explain(&mut outcome, &instance, |labeling, obstruction| {
            let barrier = || Barrier::of_factor(graph, &instance, labeling, obstruction);
            (obstruction.lower_bound() > 0).then(barrier)?
        })?;
        outcome.derived = Some(Derived::Graph(instance));
        Ok(Answer::new(subgraph, outcome))
    }
}

fn check_degrees(graph: &Graph, degrees: &Degrees) -> Result<()> {
    let mut vertices = degrees.overrides().map(|(vertex, _)| vertex);
    match vertices.find(|&vertex| vertex >= graph.vertex_count()) {
        Some(vertex) => Err(Error::invalid(format_args!(
            "degrees are given for vertex {vertex}, which the graph does not have"
        ))),
        None => Ok(()),
    }
}

/// The edges whose `values` are true, once `allows(vertex, degree)` is known to hold everywhere.
pub(super) fn checked_subgraph(
    graph: &Graph,
    values: Option<&[bool]>,
    allows: impl Fn(usize, usize) -> bool,
) -> Result<Option<Subgraph>> {
    match values.map(|values| Subgraph::new(graph, values)) {
        Some(subgraph) if !subgraph.has_degrees(allows) => {
            Err(Error::internal("a vertex has a degree that is not allowed"))
        }
        subgraph => Ok(subgraph),
    }
}

pub(super) fn fingerprint(graph: &Graph) -> Fingerprint {
    Fingerprint::of_graph(graph.vertex_count(), graph.edges())
}
