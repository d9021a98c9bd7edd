//! Objectives with exact decimal numbers: weights on variables, and costs on constraints.

mod costs;
#[cfg(feature = "big-numbers")]
mod counts;
mod decimal;
#[cfg(feature = "big-numbers")]
mod given;
#[cfg(feature = "big-numbers")]
mod number;
mod terms;
#[cfg(feature = "big-numbers")]
mod tiers;
mod weights;

use std::sync::Arc;

pub use costs::Costs;
#[cfg(feature = "big-numbers")]
pub use counts::CountCosts;
pub use decimal::{Decimal, DecimalError};
#[cfg(feature = "big-numbers")]
pub use number::Number;
pub use weights::{TooManyDigits, Weights};

/// Whether less or more is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sense {
    /// Less is better.
    Minimize,
    /// More is better.
    Maximize,
}

/// The total weight of the true variables, or of the chosen edges, and which way to push it.
/// [Costs on constraints](Self::costs) count against it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Objective {
    /// Whether less or more is better. Costs take their sign from it, so after changing it, [set them
    /// again](Self::with_costs).
    pub sense: Sense,
    /// One weight for each variable or edge. Any costs on constraints [follow them](Self::counted).
    pub weights: Weights,
    terms: Option<Arc<terms::Terms>>,
}

impl Objective {
    /// The objective with this sense and these weights.
    pub fn new(sense: Sense, weights: Weights) -> Self {
        Self {
            sense,
            weights,
            terms: None,
        }
    }

    /// The least total weight.
    pub fn minimize(weights: Weights) -> Self {
        Self::new(Sense::Minimize, weights)
    }

    /// The greatest total weight.
    pub fn maximize(weights: Weights) -> Self {
        Self::new(Sense::Maximize, weights)
    }

    /// What `variable` costs in [units](Weights::units), with the sign that makes less better.
    #[inline]
    pub fn cost(&self, variable: usize) -> i128 {
        match self.sense {
            Sense::Minimize => self.weights.units(variable),
            Sense::Maximize => -self.weights.units(variable),
        }
    }
}
