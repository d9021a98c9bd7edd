//! Matching realizable relations.

use dmatroid::{CountSet, Table};

use super::ReductionError;
use crate::SolveError;
use crate::engine::{self, Options};
use crate::graph::Graph;

/// The most terminals that [`realized_relation`] takes. It solves a matching problem for half of
/// their subsets.
pub const TERMINAL_LIMIT: usize = 20;

/// The paper's M(G, v₁, …, vₐ): the sets of `terminals` whose deletion leaves `graph` with a
/// perfect matching. It is an even Δ-matroid, or empty.
///
/// ```
/// use edgecsp_core::graph::Graph;
/// use edgecsp_core::reductions::realized_relation;
///
/// let triangle = Graph::new(3, vec![[0, 1], [1, 2], [2, 0]])?;
/// assert_eq!(realized_relation(&triangle, &[0, 1, 2])?, "001 010 100 111".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn realized_relation(graph: &Graph, terminals: &[usize]) -> Result<Table, ReductionError> {
    if terminals.len() > TERMINAL_LIMIT {
        return Err(ReductionError::TooManyTerminals);
    }
    let mut bits = vec![0u64; graph.vertex_count()];
    for (position, &vertex) in terminals.iter().enumerate() {
        match bits.get_mut(vertex) {
            Some(bit @ 0) => *bit = 1 << position,
            _ => return Err(ReductionError::BadTerminal { vertex }),
        }
    }
    let degrees = [CountSet::from(0..=0), CountSet::from(1..=1)];
    let leaves_even_rest = |set: &u64| set.count_ones() as usize % 2 == graph.vertex_count() % 2;
    let mut tuples = Vec::new();
    for deleted in (0..1 << terminals.len()).filter(leaves_even_rest) {
        let instance = graph.factor_instance(|v| &degrees[usize::from(bits[v] & deleted == 0)]);
        match engine::solve(&instance, &Options::default()) {
            Ok(solution) if solution.inconsistent == 0 => tuples.push(deleted),
            Ok(_) | Err(SolveError::NoTuple { .. }) => {}
            Err(other) => return Err(other.into()),
        }
    }
    Ok(Table::from_words(terminals.len(), tuples))
}
