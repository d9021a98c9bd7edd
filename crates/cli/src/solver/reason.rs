//! Why the engine did not answer, in the user's own names and with a witness.

use edgecsp_core::SolveError;

use super::Outcome;
use crate::error::{Error, Result};
use crate::problem::Problem;

pub(super) fn outcome_of(error: &SolveError, problem: &Problem) -> Result<Outcome> {
    match *error {
        SolveError::NoTuple { constraint } => Ok(Outcome::NoTuple {
            constraint,
            reason: format!("{} allows no tuple", problem.names.describe(constraint)),
        }),
        SolveError::Internal(_) => Err(Error::no_answer(error)),
        _ => Ok(Outcome::Unknown {
            reason: error.to_string(),
        }),
    }
}
