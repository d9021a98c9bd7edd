//! Items that other crates define, and that are public under this crate's name too.

pub use edgecsp_input::{Error, ErrorKind, Hint, Name, Names, Result, Setting, Warning, limits};

/// From the solver's instances and answers to the checker's problems and claims.
pub mod certify {
    pub use edgecsp_core::certify::{claim, labeling_claim, problem};
    pub use edgecsp_planar::certify::certificate as planar;
}

pub(crate) mod formula {
    pub use edgecsp_formula::{
        Clauses, Formula, LinearObjective as Objective, Obstacle, Recovered, recover,
    };
}

pub(crate) mod graph {
    pub use edgecsp_core::graph::Degrees;
}
