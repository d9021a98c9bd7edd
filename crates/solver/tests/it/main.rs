//! The solver through its public API, held against exhaustive search.

mod graphs;
mod instances;
#[cfg(all(feature = "files", feature = "serde", feature = "fallback"))]
mod named;
mod pairs;
#[cfg(feature = "fallback")]
mod questions;
mod stopping;
mod support;
mod valued;
