#![doc = include_str!("../README.md")]

mod allowed;
mod certify;
mod decide;
mod encode;
#[cfg(feature = "fallback")]
pub mod fallback;
mod formula;
#[cfg(feature = "fallback")]
mod learnt;
mod objective;
mod optimize;
mod recover;
mod rows;
mod subsets;
mod turns;
pub mod veripb;

pub use decide::{
    Answer, Decision, Error, Method, Options, Outside, Refutation, decide, decide_instance,
};
pub use edgecsp_core::{Lit, Var};
pub use formula::{Clauses, Formula, Linear, LinearRow};
pub use objective::LinearObjective;
pub use optimize::Optimizable;
pub use recover::{Obstacle, Recovered, recover, recover_until};
pub use turns::Activity;
