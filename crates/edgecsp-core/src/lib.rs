#![doc = include_str!("../README.md")]

pub mod engine;
mod error;
pub mod graph;
mod ids;
mod instance;
mod labeling;
pub mod paper;
pub mod reductions;

pub use dmatroid;
pub use error::{BuildError, SolveError};
pub use ids::{ConstraintId, Lit, Port, RelationId, Var};
pub use instance::Instance;
pub use labeling::Labeling;
