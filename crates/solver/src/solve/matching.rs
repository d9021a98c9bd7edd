//! Matchings, and subgraphs with degrees at most a capacity.

use edgecsp_check::{Certificate, Question};
use edgecsp_core::Instance;
use edgecsp_core::explain::Barrier;
use edgecsp_core::graph::Graph;
use edgecsp_core::objective::{Decimal, Objective, Sense};
use edgecsp_weighted::Size;

use super::factor::{checked_subgraph, fingerprint};
use super::weighted::is_plainly_infeasible;
use super::{Job, evidence};
use crate::answer::{Derived, Kind, favours_nothing};
use crate::error::Result;
use crate::{Answer, Error, Proved, Reason, Score, Solver, Status, Subgraph};

/// Which matching is wanted. The default is a maximum matching.
#[derive(Clone, Debug)]
pub struct MatchingGoal {
    capacity: usize,
    perfect: bool,
    largest: bool,
    objective: Option<Objective>,
}

impl Default for MatchingGoal {
    fn default() -> Self {
        Self {
            capacity: 1,
            perfect: false,
            largest: false,
            objective: None,
        }
    }
}

impl MatchingGoal {
    /// Allows this many chosen edges at each vertex, and not only one.
    pub fn capacity(mut self, capacity: usize) -> Self {
        self.capacity = capacity;
        self
    }

    /// Demands that every vertex is full. If that cannot be, the answer is "no", with the
    /// certificate of a largest matching. Its barrier is then given even by a solver that is not
    /// to explain.
    pub fn perfect(mut self, demanded: bool) -> Self {
        self.perfect = demanded;
        self
    }

    /// Asks for the best total weight, with one weight for each edge, in place of the most edges.
    pub fn objective(mut self, objective: impl Into<Option<Objective>>) -> Self {
        self.objective = objective.into();
        self
    }

    /// Applies the objective only among the matchings with the most edges.
    pub fn largest(mut self, demanded: bool) -> Self {
        self.largest = demanded;
        self
    }

    /// Which matchings compete under the objective.
    fn size(&self) -> Size {
        match (self.perfect, self.largest) {
            (true, _) => Size::Perfect,
            (false, true) => Size::Largest,
            (false, false) => Size::Any,
        }
    }

    fn kind(&self) -> Kind {
        Kind::Matching {
            capacity: self.capacity,
            perfect: self.perfect,
            largest: self.largest,
        }
    }
}

impl Solver {
    /// Finds a maximum matching, with its Tutte–Berge [`barrier`](crate::Outcome::barrier).
    pub fn matching(&self, graph: &Graph) -> Result<Answer<Subgraph>> {
        self.matching_with(graph, &MatchingGoal::default())
    }

    /// Finds the matching that `goal` describes, in polynomial time.
    ///
    /// ```
    /// use edgecsp_solver::{Graph, MatchingGoal, Objective, Solver};
    ///
    /// let path = Graph::from_edges([[0, 1], [1, 2], [2, 3]])?;
    /// let goal = MatchingGoal::default().objective(Objective::maximize(vec![2, 5, 2].into()));
    /// let heaviest = Solver::new().matching_with(&path, &goal)?;
    /// assert_eq!(heaviest.value(), Some(5.into()));
    /// let among_largest = Solver::new().matching_with(&path, &goal.largest(true))?;
    /// assert_eq!(among_largest.value(), Some(4.into()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn matching_with(&self, graph: &Graph, goal: &MatchingGoal) -> Result<Answer<Subgraph>> {
        let job = Job::new(self);
        match &goal.objective {
            Some(objective) => job.best_matching(graph, goal, objective),
            None => job.largest_matching(graph, goal),
        }
    }
}

impl Job<'_> {
    fn best_matching(
        &self,
        graph: &Graph,
        goal: &MatchingGoal,
        objective: &Objective,
    ) -> Result<Answer<Subgraph>> {
        Error::unless_weights_fit(&objective.weights, graph.edges().len())?;
        let (capacity, size, score) = (goal.capacity, goal.size(), Score::new(objective));
        let largest = || {
            let mut answer = self.largest_matching(graph, goal)?;
            let value = answer
                .solution()
                .map(|found| Decimal::new(found.len() as i128, 0));
            answer.outcome.score = Some(value.map_or(score, |value| score.optimal(value)));
            Ok(answer)
        };
        if score.is_size && (objective.sense == Sense::Maximize || size != Size::Any) {
            return largest();
        }
        let found = edgecsp_weighted::matching(
            graph,
            capacity,
            size,
            objective,
            &self.weighted_options()?,
        )?;
        if is_plainly_infeasible(&found) {
            return largest().and_then(Answer::without_solution);
        }
        let Answer {
            solution,
            mut outcome,
        } = self.weighted_answer(found, objective)?;
        let allows = |_, degree| degree == capacity || (degree < capacity && !goal.perfect);
        let subgraph = checked_subgraph(graph, solution.as_deref(), allows)?;
        if let Some(score) = &mut outcome.score {
            score.is_trivial = size == Size::Any && favours_nothing(objective);
        }
        self.solved(&mut outcome, goal.kind());
        self.prove_weighted(
            &mut outcome,
            (graph, objective).into(),
            &objective.weights,
            || (Question::Matching(capacity), fingerprint(graph)),
        )?;
        Ok(Answer::new(subgraph, outcome))
    }

    fn largest_matching(&self, graph: &Graph, goal: &MatchingGoal) -> Result<Answer<Subgraph>> {
        if goal.perfect && !self.solver.explain {
            let solver = &self.solver.clone().explain(true);
            let (stop, started) = (self.stop.clone(), self.started);
            return Job {
                solver,
                stop,
                started,
            }
            .largest_matching(graph, goal);
        }
        let capacity = goal.capacity;
        let instance = tracing::info_span!("build").in_scope(|| graph.matching_instance(capacity));
        let mut outcome = self.solve_within_theory(&instance)?.outcome;
        // The edges that both ends take form a largest matching, however many others disagree.
        let values = (outcome.run.as_ref()).map(|run| run.labeling.assignment(&instance));
        let largest = checked_subgraph(graph, values.as_deref(), |_, degree| degree <= capacity)?;
        outcome.inconsistent = None;
        if let Some(largest) = &largest {
            let is_full = || largest.has_degrees(|_, degree| degree == capacity);
            outcome.status = Status::of(Some(!goal.perfect || is_full()));
        }
        self.solved(&mut outcome, goal.kind());

        self.certify(&mut outcome, graph.into(), |outcome| {
            let claim = evidence::claim(outcome, None, &instance);
            Certificate::new(Question::Matching(capacity), fingerprint(graph), claim)
        })?;
        if let Some(Proved::Matching(verdict)) = outcome.proved
            && Some(verdict.size) != largest.as_ref().map(Subgraph::len)
        {
            return Err(Error::refused(
                "the certificate is for a subgraph of another size",
            ));
        }
        if outcome.status == Status::Unsatisfiable && capacity > 1 {
            outcome.reason = vertex_with_too_few_edges(&instance, capacity);
        }
        self.explain(
            &mut outcome,
            &instance,
            |labeling, obstruction| match capacity {
                1 => Barrier::of_matching(graph, &instance, labeling, obstruction),
                _ => Barrier::of_factor(graph, &instance, labeling, obstruction),
            },
        )?;
        outcome.derived = Some(Derived::Graph(instance));
        let solution = largest.filter(|_| outcome.status == Status::Satisfiable);
        Ok(Answer::new(solution, outcome))
    }
}

/// A barrier counts only the edges that a vertex has, so it does not show such a vertex.
fn vertex_with_too_few_edges(instance: &Instance, capacity: usize) -> Option<Reason> {
    let edges = |vertex| instance.scope(vertex).len();
    let vertex = instance.constraints().find(|&v| edges(v) < capacity)?;
    Some(Reason::NoDegree {
        vertex: vertex.index(),
        edges: edges(vertex),
        allowed: (capacity..=capacity).into(),
    })
}
