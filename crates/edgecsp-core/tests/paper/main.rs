//! The paper's objects, its algorithm and its reductions.

mod definitions;
mod lemmas;
mod random;
mod reductions;
mod solving;
