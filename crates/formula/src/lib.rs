#![doc = include_str!("../README.md")]

mod allowed;
mod certify;
mod encode;
#[cfg(feature = "fallback")]
pub mod fallback;
mod formula;
mod recover;
mod rows;
mod subsets;

pub use edgecsp_core::{Lit, Var};
pub use formula::{Clauses, Formula, Linear, LinearRow};
pub use recover::{Obstacle, Recovered, recover, recover_until};
