//! The certificate of an assignment or a pairing.

use edgecsp_check::{Certificate, Question as Asked};
use edgecsp_core::objective::Number;
use edgecsp_dense::{self as dense, Rules};

use crate::{Costs, VerifyError};

/// What the checker has proved about an assignment or a pairing, over all pairs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProvedPairs {
    /// The question that the certificate answers.
    pub rules: Rules,
    /// The best pairs, or none if the rules cannot be met.
    pub pairs: Option<Vec<[u32; 2]>>,
    /// Their exact total, which is 0 if there are none.
    pub value: Number,
    /// If the costs had to be rounded: how much better a solution can be.
    pub error_bound: Option<Number>,
    /// If false, a solution may also be better by 2^−53 of what the pairs cost.
    pub is_exact: bool,
    pub(crate) are_floats: bool,
}

/// What `certificate` proves about `costs`, under the rules that it states.
pub(super) fn check_recorded(
    costs: &Costs,
    certificate: &Certificate,
) -> Result<ProvedPairs, VerifyError> {
    let Asked::Pairs(rules) = &certificate.question else {
        return Err(VerifyError::OtherKind);
    };
    let problem = costs
        .problem(rules)
        .map_err(|_| VerifyError::OtherObjective)?;
    check_pairs(costs, &problem, certificate)
}

pub(crate) fn check_pairs(
    costs: &Costs,
    problem: &dense::Problem,
    certificate: &Certificate,
) -> Result<ProvedPairs, VerifyError> {
    let verdict = certificate.check_pairs(problem)?;
    if costs.given.is_some() && !verdict.is_exact {
        return Err(VerifyError::OtherObjective);
    }
    let mut proved = ProvedPairs {
        rules: problem.rules().clone(),
        pairs: None,
        value: Number::ZERO,
        error_bound: None,
        is_exact: verdict.is_exact,
        are_floats: costs.costs.are_floats(),
    };
    if let Some(pairs) = verdict.pairs {
        let priced = costs
            .priced(problem, pairs)
            .ok_or(VerifyError::OtherObjective)?;
        proved.error_bound = Some(priced.error_bound).filter(|bound| !bound.is_zero());
        (proved.pairs, proved.value) = (Some(priced.pairs), priced.value);
    }
    Ok(proved)
}
