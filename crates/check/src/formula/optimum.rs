//! The claim that a model of a formula is optimal.
//!
//! Every model has the values that the steps fix, and solves the constraints that they pick. So a
//! model that is cheapest among all solutions of those constraints is the cheapest model. The
//! fixed variables cost the same in every model, and the proof gives them the cost 0.

use super::{Error, Row, check_model, fingerprint};
use crate::objective::{Subject, Verdict, Weights};
use crate::{Certificate, Question, Rejection};

/// Checks a [`Claim::Optimum`](crate::Claim::Optimum) for the formula with these `rows` on
/// `variable_count` variables, which have these `weights`.
pub fn check_optimum(
    variable_count: usize,
    rows: &[Row],
    weights: &Weights,
    certificate: &Certificate,
) -> Result<Verdict, Error> {
    let Question::Formula(evidence) = &certificate.question else {
        return Err(Rejection::OtherQuestion.into());
    };
    let optimum = certificate.expect_optimum(fingerprint(variable_count, rows), weights)?;
    if let Some(row) = rows.iter().position(|row| !row.fits(variable_count)) {
        return Err(Error::UnknownVariable(row));
    }
    let values = &optimum.values;
    check_model(variable_count, rows, values)?;
    let (problem, fixed) = evidence.derive(variable_count, rows)?;
    let is_fixed = |variable: usize| fixed[variable].is_some();
    Ok(optimum.check(&problem, values, weights, Subject::Solution, is_fixed)?)
}
