//! Items that other crates define, and that are public under this crate's name too.

pub use edgecsp_input::{Error, ErrorKind, Hint, Name, Names, Result, Setting, Warning, limits};

pub(crate) mod formula {
    pub use edgecsp_formula::{Clauses, Formula, Obstacle, Recovered, recover};
}

pub(crate) mod graph {
    pub use edgecsp_core::graph::Degrees;
}
