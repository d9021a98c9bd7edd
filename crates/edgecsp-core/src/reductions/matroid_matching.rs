//! Matroid matching.

use dmatroid::{Relation, Tuple};

use super::ReductionError;
use super::bases::require_equal_sizes;
use crate::engine::{self, Options};
use crate::graph::Graph;
use crate::{ConstraintId, Instance, Lit, Var};

/// A largest matching whose vertices are independent in a matroid.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MatroidMatching {
    /// A basis that holds every matched vertex.
    pub basis: Tuple,
    /// The matching, as increasing indices into the graph's edges.
    pub edges: Vec<usize>,
}

/// The instance with a variable for each vertex and then each edge, `bases` as constraint 0, and
/// a constraint for each vertex: it has one chosen edge if it is in the basis, and none otherwise.
/// The optimum is the rank minus twice the size of a largest matching.
pub fn matroid_matching_instance(
    graph: &Graph,
    bases: &Relation,
) -> Result<Instance, ReductionError> {
    require_equal_sizes(bases)?;
    let vertices = (0..graph.vertex_count()).map(Var::new);
    let mut instance = Instance::new();
    instance.add(bases.clone(), vertices.clone())?;
    let mut scopes: Vec<Vec<Lit>> = vertices.map(|vertex| vec![!Lit::from(vertex)]).collect();
    for (edge, ends) in graph.edges().iter().enumerate() {
        for &end in ends {
            scopes[end as usize].push(Var::new(graph.vertex_count() + edge).into());
        }
    }
    for scope in scopes {
        instance.add(Relation::exactly(scope.len(), 1), scope)?;
    }
    Ok(instance)
}

/// Matroid matching: a largest matching of `graph` whose vertices all lie in one of the `bases`.
///
/// ```
/// use edgecsp_core::dmatroid::Relation;
/// use edgecsp_core::graph::Graph;
/// use edgecsp_core::reductions::matroid_matching;
///
/// let path = Graph::new(6, vec![[0, 1], [1, 2], [2, 3], [3, 4], [4, 5]])?;
/// let best = matroid_matching(&path, &Relation::exactly(6, 5))?;
/// assert_eq!(best.edges.len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn matroid_matching(
    graph: &Graph,
    bases: &Relation,
) -> Result<MatroidMatching, ReductionError> {
    let instance = matroid_matching_instance(graph, bases)?;
    let labeling = engine::solve(&instance, &Options::default())?.labeling;
    // Each vertex of the basis that this leaves unmatched has an inconsistent variable of its own,
    // so the matching is as large as the optimum promises.
    let values = labeling.assignment(&instance);
    let is_matched = |&edge: &usize| {
        let ends = graph.edges()[edge];
        values[graph.vertex_count() + edge] && ends.iter().all(|&end| values[end as usize])
    };
    Ok(MatroidMatching {
        basis: labeling.tuple(&instance, ConstraintId::new(0)),
        edges: (0..graph.edges().len()).filter(is_matched).collect(),
    })
}
