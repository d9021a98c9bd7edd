#![doc = include_str!("../README.md")]

pub mod blossom;
mod claim;
mod cost;
mod graph;
mod options;
mod outcome;
mod relax;
mod split;

pub use claim::{checker_objective, checker_weights};
pub use edgecsp_check;
pub use edgecsp_check::objective::Size;
pub use edgecsp_core;
pub use graph::{factor, largest_factor, matching};
pub use options::{Options, Progress};
pub use outcome::{Error, Outcome, Outside, Statistics, Status};
pub use split::{decide, has_gadget, optimize};
