//! Maximum cuts of planar graphs.

use edgecsp_core::graph::Graph;
use edgecsp_core::objective::{Objective, Weights};
use edgecsp_planar::{CutError, maximum_cut};

use super::Job;
use crate::answer::Kind;
use crate::error::Result;
use crate::{Answer, Error, Method, Reason, Score, Solver};

impl Solver {
    /// Gives each vertex of a planar graph a side, so that the edges between the sides have the
    /// greatest total weight. Weights may have either sign.
    ///
    /// If the graph is not planar the answer is "unknown", and its reason holds a Kuratowski subgraph.
    ///
    /// ```
    /// use edgecsp_solver::{Graph, Solver, Weights, verify};
    ///
    /// let triangle = Graph::from_edges([[0, 1], [1, 2], [2, 0]])?;
    /// let weights = Weights::from(vec![5, -1, 2]);
    /// let answer = Solver::new().cut(&triangle, &weights)?;
    /// assert_eq!(answer.solution().unwrap(), &[false, true, true]);
    /// assert_eq!(answer.value(), Some(7.into()));
    /// verify((&triangle, &weights), answer.certificate())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn cut(&self, graph: &Graph, weights: &Weights) -> Result<Answer<Vec<bool>>> {
        Error::unless_weights_fit(weights, graph.edges().len())?;
        let job = Job::new(self);
        let mut score = Score::new(&Objective::maximize(weights.clone()));
        let (mut answer, certificate) = match maximum_cut(graph, weights, &job.weighted_options()?)
        {
            Ok(cut) => {
                if weights.total(crossing_edges(graph, &cut.sides)) != cut.value {
                    return Err(Error::internal("the cut has another weight"));
                }
                score = score.optimal(cut.value);
                (
                    Answer::decided(Some(cut.sides), Method::Blossom),
                    cut.certificate,
                )
            }
            Err(CutError::NotPlanar(witness)) => {
                (Answer::unknown(Reason::NotPlanar(witness)), None)
            }
            Err(CutError::Stopped(stopped)) => (job.stopped(stopped), None),
            Err(CutError::Weighted(error)) => return Err(error.into()),
            Err(error) => return Err(Error::internal(error)),
        };
        let outcome = &mut answer.outcome;
        outcome.score = Some(score);
        job.solved(outcome, Kind::Cut);
        let problem = (graph, weights).into();
        match certificate {
            Some(certificate) => job.prove_optimum(outcome, problem, certificate)?,
            None => job.prove_weighted(outcome, problem, weights, || {
                let question = edgecsp_check::Question::Cut(Vec::new());
                (question, super::factor::fingerprint(graph))
            })?,
        }
        Ok(answer)
    }
}

/// The edges whose ends have different `sides`.
pub(crate) fn crossing_edges(graph: &Graph, sides: &[bool]) -> impl Iterator<Item = usize> {
    let crosses = |&edge: &usize| {
        let [u, v] = graph.edges()[edge];
        sides[u as usize] != sides[v as usize]
    };
    (0..graph.edges().len()).filter(crosses)
}
