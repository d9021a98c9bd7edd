//! The engine and the graph problems through the public API. `cargo xtask soak` has the random
//! comparisons with exhaustive search, the reference algorithm and the checker.

mod engine;
mod graph;
mod instance;
mod stop;
mod threads;
