//! Δ-matroid parity and matroid parity.

use dmatroid::{Relation, Table, Tuple};

use super::ReductionError;
use super::bases::require_equal_sizes;
use crate::engine::{self, Options};
use crate::{ConstraintId, Instance, Var};

/// A tuple that splits as few pairs as possible.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParitySolution {
    /// A tuple of the relation.
    pub tuple: Tuple,
    /// The number of pairs in which one element is 1 and the other 0.
    pub split_pairs: usize,
    /// The number of pairs in which both elements are 1.
    pub full_pairs: usize,
}

/// The instance with `relation` as constraint 0, on one variable for each element, and an equality
/// on each of the `pairs`. Its optimum is the fewest split pairs.
pub fn parity_instance(
    relation: &Relation,
    pairs: &[[usize; 2]],
) -> Result<Instance, ReductionError> {
    let mut is_paired = vec![false; relation.arity()];
    for &element in pairs.as_flattened() {
        match is_paired.get_mut(element) {
            Some(is_paired @ false) => *is_paired = true,
            _ => return Err(ReductionError::NotAPairing { element }),
        }
    }
    if let Some(element) = is_paired.iter().position(|is_paired| !is_paired) {
        return Err(ReductionError::NotAPairing { element });
    }
    let mut instance = Instance::new();
    instance.add(relation.clone(), (0..relation.arity()).map(Var::new))?;
    let equality = instance.intern(Table::from_words(2, [0b00, 0b11]).into());
    for pair in pairs {
        instance.add_interned(equality, pair.map(Var::new))?;
    }
    Ok(instance)
}

/// Δ-matroid parity: a tuple of `relation` whose values differ on as few of the `pairs` as
/// possible. The pairs partition the elements, and the relation is a coverable Δ-matroid.
///
/// ```
/// use edgecsp_core::dmatroid::Table;
/// use edgecsp_core::reductions::delta_matroid_parity;
///
/// let relation: Table = "1000 0100 1110 1101 0010 0001".parse()?;
/// let best = delta_matroid_parity(&relation.into(), &[[0, 1], [2, 3]])?;
/// assert_eq!(best.split_pairs, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn delta_matroid_parity(
    relation: &Relation,
    pairs: &[[usize; 2]],
) -> Result<ParitySolution, ReductionError> {
    let instance = parity_instance(relation, pairs)?;
    let solution = engine::solve(&instance, &Options::default())?;
    let tuple = solution.labeling.tuple(&instance, ConstraintId::new(0));
    let pairs_with = |ones: usize| {
        let count = |pair: &[usize; 2]| pair.iter().filter(|&&element| tuple.get(element)).count();
        pairs.iter().filter(|pair| count(pair) == ones).count()
    };
    Ok(ParitySolution {
        split_pairs: pairs_with(1),
        full_pairs: pairs_with(2),
        tuple,
    })
}

/// Matroid parity: one of the `bases` that holds as many whole `pairs` as possible.
///
/// Bases have one size, so the one with the fewest split pairs has the most full ones.
///
/// ```
/// use edgecsp_core::dmatroid::Relation;
/// use edgecsp_core::reductions::matroid_parity;
///
/// let any_five_of_eight = Relation::exactly(8, 5);
/// let best = matroid_parity(&any_five_of_eight, &[[0, 7], [1, 6], [2, 5], [3, 4]])?;
/// assert_eq!(best.full_pairs, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn matroid_parity(
    bases: &Relation,
    pairs: &[[usize; 2]],
) -> Result<ParitySolution, ReductionError> {
    require_equal_sizes(bases)?;
    delta_matroid_parity(bases, pairs)
}
