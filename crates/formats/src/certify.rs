//! From the solver's instances and answers to the checker's problems and claims.

pub use edgecsp_core::certify::{claim, labeling_claim, problem};
pub use edgecsp_planar::certify::certificate as planar;
