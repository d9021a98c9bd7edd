#![doc = include_str!("../README.md")]

mod allowed;
mod certify;
mod encode;
#[cfg(feature = "fallback")]
pub mod fallback;
mod formula;
#[cfg(feature = "fallback")]
mod learnt;
mod recover;
mod rows;
mod subsets;
pub mod veripb;

pub use edgecsp_core::{Lit, Var};
pub use formula::{Clauses, Formula, Linear, LinearRow};
pub use recover::{Obstacle, Recovered, recover, recover_until};
