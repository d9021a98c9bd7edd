//! The fast solver.

mod obstruction;
mod options;
mod solution;
mod statistics;
mod step;

pub use obstruction::{Obstruction, VariableSet};
pub use options::{Options, Progress, Start};
pub use solution::{Method, Solution};
pub use statistics::Statistics;
pub use step::Step;

use crate::{Instance, SolveError};

/// Finds a valid labeling with the fewest inconsistent variables.
pub fn solve(_instance: &Instance, _options: &Options) -> Result<Solution, SolveError> {
    Err(SolveError::Internal("the engine is not built yet"))
}
