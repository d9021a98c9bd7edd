//! Maximum cuts of planar graphs.
//!
//! Give each edge a variable that says whether its ends are on different sides. In a planar graph,
//! those values come from a cut exactly when each face has an even number of true edges. An edge
//! borders two faces, or one face twice, so this is the reduction of an instance with no
//! constraint, and the weights are an objective on its edges.

use edgecsp_check::{Certificate, Fingerprint, Question};
use edgecsp_core::graph::Graph;
use edgecsp_core::objective::{Decimal, Objective, Weights};
use edgecsp_core::{Stop, Stopped};
use edgecsp_weighted::{self as weighted, Options, Status};

use crate::{GraphEmbedding, Kuratowski, Reduction, ValuedReduction};

/// A cut of the best weight.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cut {
    /// The side of each vertex. The first vertex of each component has `false`.
    pub sides: Vec<bool>,
    /// The total weight of the edges whose ends are on different sides.
    pub value: Decimal,
    /// The proof for [`Certificate::check_graph_optimum`], if it was asked for.
    pub certificate: Option<Certificate>,
}

/// Why no cut is returned.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CutError {
    /// The graph is not planar, and on such graphs the problem is NP-hard.
    #[error("the graph is not planar")]
    NotPlanar(Kuratowski),
    /// The run was cancelled, or reached its time limit.
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// The weights do not fit the graph or exact arithmetic, or a self-check failed.
    #[error(transparent)]
    Weighted(#[from] weighted::Error),
}

/// Finds a maximum cut of a planar graph, with weights of either sign, in polynomial time. The
/// budget of `options` does not apply.
///
/// ```
/// use edgecsp_planar::edgecsp_core::{graph::Graph, objective::Weights};
///
/// let triangle = Graph::new(3, vec![[0, 1], [1, 2], [2, 0]])?;
/// let weights = Weights::from(vec![5, -1, 2]);
/// let cut = edgecsp_planar::maximum_cut(&triangle, &weights, &Default::default())?;
/// assert_eq!((cut.sides, cut.value), (vec![false, true, true], 7.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn maximum_cut(graph: &Graph, weights: &Weights, options: &Options) -> Result<Cut, CutError> {
    best_cut(graph, &Objective::maximize(weights.clone()), options)
}

/// As [`maximum_cut`], in either sense. The lightest cut may be empty.
pub fn best_cut(graph: &Graph, objective: &Objective, options: &Options) -> Result<Cut, CutError> {
    let _span = tracing::info_span!("cut").entered();
    let reduced = ValuedReduction {
        reduction: reduce(graph, options.stop_token())?,
        objective: objective.clone(),
    };
    let outcome = reduced.optimize(&options.clone().budget(u64::MAX))?;
    let (sides, value) = match (outcome.status, outcome.values, outcome.value) {
        (Status::Solved, Some(sides), Some(value)) => (sides, value),
        (Status::Stopped(stopped), ..) => return Err(stopped.into()),
        _ => return Err(weighted::Error::Internal("the faces allow no cut").into()),
    };
    let certificate = outcome.claim.map(|claim| {
        let faces = reduced.reduction.edge_csp();
        let walk = |face| faces.scope(face).iter().map(|lit| lit.var().index() as u32);
        let walks = faces.constraints().map(|face| walk(face).collect());
        let input = Fingerprint::of_graph(graph.vertex_count(), graph.edges());
        Certificate::new(Question::Cut(walks.collect()), input, claim)
            .weighted(&weighted::checker_weights(&objective.weights))
    });
    Ok(Cut {
        sides,
        value,
        certificate,
    })
}

fn reduce(graph: &Graph, stop: &Stop) -> Result<Reduction, CutError> {
    stop.check()?;
    match GraphEmbedding::find_or_crossing(graph) {
        Ok(embedding) => {
            Ok(Reduction::of_graph(graph, &embedding).map_err(|_| weighted::Error::TooLarge)?)
        }
        Err(crossing) => Err(CutError::NotPlanar(Kuratowski::find(
            graph, crossing, stop,
        )?)),
    }
}
