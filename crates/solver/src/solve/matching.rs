//! Matchings, and subgraphs with degrees at most a capacity.

use edgecsp_check::{Certificate, Question};
use edgecsp_core::Instance;
use edgecsp_core::explain::Barrier;
use edgecsp_core::graph::Graph;

use super::factor::{checked_subgraph, fingerprint};
use super::{Job, evidence};
use crate::answer::{Derived, Kind};
use crate::error::Result;
use crate::{Answer, Error, Proved, Reason, Solver, Status, Subgraph};

/// Which matching is wanted. The default is a maximum matching.
#[derive(Clone, Debug)]
pub struct MatchingGoal {
    capacity: usize,
    perfect: bool,
}

impl Default for MatchingGoal {
    fn default() -> Self {
        Self {
            capacity: 1,
            perfect: false,
        }
    }
}

impl MatchingGoal {
    /// Allows this many chosen edges at each vertex, and not only one.
    pub fn capacity(mut self, capacity: usize) -> Self {
        self.capacity = capacity;
        self
    }

    /// Demands that every vertex is full. If that cannot be, the answer is "no", with the barrier
    /// and the certificate of a largest matching.
    pub fn perfect(mut self, demanded: bool) -> Self {
        self.perfect = demanded;
        self
    }

    fn kind(&self) -> Kind {
        Kind::Matching {
            capacity: self.capacity,
            perfect: self.perfect,
        }
    }
}

impl Solver {
    /// Finds a maximum matching, with its Tutte–Berge [`barrier`](crate::Outcome::barrier).
    pub fn matching(&self, graph: &Graph) -> Result<Answer<Subgraph>> {
        self.matching_with(graph, &MatchingGoal::default())
    }

    /// Finds the matching that `goal` describes.
    pub fn matching_with(&self, graph: &Graph, goal: &MatchingGoal) -> Result<Answer<Subgraph>> {
        Job::new(self).largest_matching(graph, goal)
    }
}

impl Job<'_> {
    fn largest_matching(&self, graph: &Graph, goal: &MatchingGoal) -> Result<Answer<Subgraph>> {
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
