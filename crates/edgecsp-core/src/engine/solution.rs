//! What the engine returns.

use super::{Obstruction, Statistics, Step};
use crate::Labeling;

/// The part of the theory that the instance needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Every relation is even or interference-free.
    Blossom,
    /// Some relation has interference, and was searched through its covers.
    Covers,
}

/// An optimal labeling, checked against the instance.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// A valid labeling with the fewest inconsistent variables.
    pub labeling: Labeling,
    /// How many variables are inconsistent; 0 exactly when the instance is satisfiable.
    pub inconsistent: usize,
    /// The part of the theory that was used.
    pub method: Method,
    /// The sets that prove a lower bound, if they were asked for.
    pub obstruction: Option<Obstruction>,
    /// The steps of the run, if they were asked for.
    pub steps: Vec<Step>,
    /// How often each kind of step happened.
    pub statistics: Statistics,
}
