//! Claims about matchings and factors, checked from a plain edge list.
//!
//! Variable `i` is edge `i`, constraint `v` is vertex `v`, and a vertex lists its edges in
//! increasing order. A loop has two ports at its vertex.

use std::collections::BTreeMap;

use dmatroid::{CountSet, Relation};

use crate::{Certificate, Fingerprint, Literal, Problem, ProblemError};
use crate::{Question, Rejection, Verdict};

/// The degrees that each vertex of a factor may have.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Degrees {
    /// The degrees of every vertex without an override.
    pub default: CountSet,
    /// The degrees of particular vertices.
    pub overrides: BTreeMap<u32, CountSet>,
    /// The sets that have costs, as they were written, by vertex, or by `None` for the default. They mean
    /// nothing to this crate: whoever reads them passes their numbers [with the
    /// weights](crate::objective::Weights::with_costs).
    pub costs: BTreeMap<Option<u32>, String>,
}

impl Degrees {
    /// The same degrees at every vertex.
    pub fn new(default: CountSet) -> Self {
        Self {
            default,
            overrides: BTreeMap::new(),
            costs: BTreeMap::new(),
        }
    }
}

/// What is proved about the largest subgraph with degrees at most a capacity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MatchingVerdict {
    /// The greatest degree allowed; 1 for a matching.
    pub capacity: usize,
    /// The number of edges of the subgraph that the certificate holds.
    pub size: usize,
    /// No such subgraph has more edges. The certificate's is a largest if this equals `size`.
    pub at_most: usize,
}

impl Certificate {
    /// Checks a certificate whose question is [`Question::Matching`].
    ///
    /// In the problem, each vertex takes exactly `min(capacity, degree)` of its ports. The edges
    /// taken at both ends form a subgraph within the capacity, and any such subgraph extends to a
    /// valid labeling. The ports taken number twice those edges plus the inconsistent ones, so a
    /// lower bound on the inconsistent edges is an upper bound on the size.
    pub fn check_matching(
        &self,
        vertex_count: usize,
        edges: &[[u32; 2]],
    ) -> Result<MatchingVerdict, Rejection> {
        let Question::Matching(capacity) = self.question else {
            return Err(Rejection::OtherQuestion);
        };
        self.expect_input(Fingerprint::of_graph(vertex_count, edges))?;
        let problem = incidence(vertex_count, edges, |degree| {
            Relation::exactly(degree, capacity.min(degree))
        })?;
        let (lower, upper) = match self.claim.check(&problem)? {
            Verdict::Satisfiable => (0, 0),
            Verdict::Inconsistent { lower, upper } => (lower, upper),
            Verdict::EmptyConstraint(constraint) => return Err(Rejection::NotEmpty { constraint }),
            Verdict::Refuted => return Err(Rejection::OtherQuestion),
        };
        let taken = (0..vertex_count).map(|vertex| capacity.min(problem.ports(vertex).len()));
        let taken: usize = taken.sum();
        Ok(MatchingVerdict {
            capacity,
            size: (taken - upper) / 2,
            at_most: (taken - lower) / 2,
        })
    }

    /// Checks a certificate whose question is [`Question::Factor`]. In the verdict, variables are
    /// edges and constraints are vertices.
    pub fn check_factor(
        &self,
        vertex_count: usize,
        edges: &[[u32; 2]],
    ) -> Result<Verdict, Rejection> {
        let Question::Factor(degrees) = &self.question else {
            return Err(Rejection::OtherQuestion);
        };
        self.expect_input(Fingerprint::of_graph(vertex_count, edges))?;
        self.claim
            .check(&factor_problem(vertex_count, edges, degrees)?)
    }
}

/// The problem in which each vertex has one of its `degrees`.
pub(crate) fn factor_problem(
    vertex_count: usize,
    edges: &[[u32; 2]],
    degrees: &Degrees,
) -> Result<Problem, ProblemError> {
    let mut problem = incidence(vertex_count, edges, |degree| {
        Relation::count(degree, &degrees.default)
    })?;
    for (&vertex, allowed) in &degrees.overrides {
        let vertex = vertex as usize;
        if vertex >= vertex_count {
            return Err(ProblemError::UnknownVertex(vertex));
        }
        let relation = Relation::count(problem.ports(vertex).len(), allowed);
        problem.relation_of[vertex] = problem.add_relation(relation) as u32;
    }
    Ok(problem)
}

/// The problem in which each vertex has `relation(degree)` on its edges.
pub(crate) fn incidence(
    vertex_count: usize,
    edges: &[[u32; 2]],
    relation: impl Fn(usize) -> Relation,
) -> Result<Problem, ProblemError> {
    let ends = edges.as_flattened();
    if vertex_count.max(ends.len()) > Problem::LIMIT {
        return Err(ProblemError::TooLarge);
    }
    let mut degrees = vec![0_u32; vertex_count];
    for vertex in ends.iter().map(|&end| end as usize) {
        let degree = degrees.get_mut(vertex);
        *degree.ok_or(ProblemError::UnknownVertex(vertex))? += 1;
    }

    let mut problem = Problem::new(edges.len())?;
    let greatest = degrees.iter().max().map_or(0, |&degree| degree as usize);
    let mut relation_of_degree = vec![None; greatest + 1];
    for (vertex, &degree) in degrees.iter().enumerate() {
        let index = *relation_of_degree[degree as usize]
            .get_or_insert_with(|| problem.add_relation(relation(degree as usize)) as u32);
        problem.relation_of.push(index);
        problem.starts.push(problem.starts[vertex] + degree);
    }

    let mut next_port = degrees;
    next_port.copy_from_slice(&problem.starts[..vertex_count]);
    problem.literals = vec![Literal::new(0, false); ends.len()];
    for (end, &vertex) in ends.iter().enumerate() {
        let port = &mut next_port[vertex as usize];
        problem.literals[*port as usize] = Literal::new(end / 2, false);
        *port += 1;
    }
    Ok(problem)
}
