//! The embedded SAT solver, for what is outside the theory.

use edgecsp_core::Instance;

use crate::error::{Error, Result};

/// A value for each variable of `instance` that satisfies it, or none if there is no solution.
pub fn solve(_instance: &Instance) -> Result<Option<Vec<bool>>> {
    Err(Error::no_answer("the fallback is not built yet"))
}
