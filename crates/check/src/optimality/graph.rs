//! Optimal matchings, factors and cuts, checked from a plain edge list.
//!
//! Variable `i` is edge `i`. For a matching or a factor, constraint `v` is vertex `v`. For a cut, an
//! edge is true when its ends are on different sides, and constraint `w` says that closed walk `w`
//! has an even number of true edges. Every cut obeys that, in any graph and for any closed walks.

use dmatroid::Relation;

use crate::graph::{factor_problem, incidence};
use crate::objective::{Size, Subject, Verdict, Weights};
use crate::planar::{self, Reduction, Rule};
use crate::{Certificate, Fingerprint, Problem, ProblemError, Question, Rejection};

impl Certificate {
    /// Checks a [`Claim::Optimum`](crate::Claim::Optimum) whose question is
    /// [`Question::Matching`], [`Question::Factor`] or [`Question::Cut`].
    pub fn check_graph_optimum(
        &self,
        vertex_count: usize,
        edges: &[[u32; 2]],
        weights: &Weights,
    ) -> Result<Verdict, Rejection> {
        let optimum = self.expect_optimum(Fingerprint::of_graph(vertex_count, edges), weights)?;
        let check =
            |problem, values, subject| optimum.check(&problem, values, weights, subject, |_| false);
        match &self.question {
            &Question::Matching(capacity) => {
                let is_perfect = optimum.goal.size == Size::Perfect;
                let allowed = (if is_perfect { capacity } else { 0 }..=capacity).into();
                let relation = |degree| Relation::count(degree, &allowed);
                let problem = incidence(vertex_count, edges, relation)?;
                check(problem, &optimum.values, Subject::Matching(capacity))
            }
            Question::Factor(degrees) => {
                let problem = factor_problem(vertex_count, edges, degrees)?;
                check(problem, &optimum.values, Subject::Factor)
            }
            Question::Cut(walks) => {
                let across = edges_across(vertex_count, edges, &optimum.values)?;
                check(
                    walk_problem(vertex_count, edges, walks)?,
                    &across,
                    Subject::Cut,
                )
            }
            _ => Err(Rejection::OtherQuestion),
        }
    }
}

fn edges_across(
    expected: usize,
    edges: &[[u32; 2]],
    sides: &[bool],
) -> Result<Vec<bool>, Rejection> {
    let found = sides.len();
    if found != expected {
        return Err(Rejection::AssignmentLength { expected, found });
    }
    let side = |vertex: u32| {
        let side = sides.get(vertex as usize);
        side.ok_or(ProblemError::UnknownVertex(vertex as usize))
    };
    (edges.iter().map(|&[u, v]| Ok(side(u)? != side(v)?))).collect()
}

/// A cut is a planar instance with no constraint, whose reduction has only walks.
fn walk_problem(
    vertex_count: usize,
    edges: &[[u32; 2]],
    walks: &[Vec<u32>],
) -> Result<Problem, Rejection> {
    let mut reduction = Reduction::new(edges.to_vec());
    (walks.iter()).for_each(|walk| reduction.push(Rule::Walk, walk.iter().copied()));
    (reduction.derive(&Problem::new(vertex_count)?)).map_err(|fault| match fault {
        planar::Rejection::NotDerived { constraint: walk } => Rejection::OpenWalk { walk },
        planar::Rejection::BadEdge { edge } => ProblemError::UnknownVariable(edge).into(),
        planar::Rejection::Claim(fault) => fault,
        _ => Rejection::OtherQuestion,
    })
}
