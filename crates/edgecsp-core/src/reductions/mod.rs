//! Classical problems as edge CSPs, by the paper's reductions, solved with the [engine](crate::engine).
//!
//! A matroid is given as the [`Relation`](dmatroid::Relation) of its bases. Each problem has a
//! function that solves it and, for use with other options or solvers, one that builds its instance.

mod bases;
mod error;
mod matroid_matching;
mod parity;
mod realization;

pub use error::ReductionError;
pub use matroid_matching::{MatroidMatching, matroid_matching, matroid_matching_instance};
pub use parity::{ParitySolution, delta_matroid_parity, matroid_parity, parity_instance};
pub use realization::{TERMINAL_LIMIT, realized_relation};
