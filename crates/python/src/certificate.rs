//! Reading a certificate, and running the checker on it.

use std::sync::Arc;

use edgecsp_solver::check::objective::Size;
use edgecsp_solver::check::{Claim, Question as Recorded};
use edgecsp_solver::{self as solver, CertificateFile, Proved, VerifyError};
use pyo3::prelude::*;

use crate::call::{CertificateError, in_background, internal};
use crate::names::Names;
use crate::problem::Problem;
use crate::question::Question;

#[pyclass(frozen, module = "edgecsp._native")]
pub struct Certificate(pub Arc<solver::Certificate>);

#[pymethods]
impl Certificate {
    #[new]
    fn new(py: Python, text: String) -> PyResult<Self> {
        in_background(py, move |_| {
            let file = text.parse::<CertificateFile>();
            let file = file.map_err(|error| CertificateError::new_err(error.to_string()))?;
            match <[_; 1]>::try_from(file.certificates) {
                Ok([certificate]) => Ok(Self(Arc::new(certificate))),
                Err(all) => Err(CertificateError::new_err(format!(
                    "expected one certificate, found {}",
                    all.len()
                ))),
            }
        })
    }

    fn subject(&self) -> &'static str {
        match self.0.question {
            Recorded::Instance => "instance",
            Recorded::Planar(_) => "planar",
            Recorded::Formula(_) => "formula",
            Recorded::Factor(_) => "factor",
            Recorded::Cut(_) => "cut",
            Recorded::Pairs(ref rules) if rules.within => "pairing",
            Recorded::Pairs(_) => "assignment",
            _ => "matching",
        }
    }

    /// Whether it is about a factor whose degrees have costs.
    fn has_costs(&self) -> bool {
        matches!(&self.0.question, Recorded::Factor(degrees) if !degrees.costs.is_empty())
    }

    /// If the claim is about an optimum: whether it is the least, and whether it is among the
    /// largest or among the perfect subgraphs.
    fn goal(&self) -> Option<(bool, bool, bool)> {
        let Claim::Optimum(optimum) = &self.0.claim else {
            return None;
        };
        let (maximize, size) = (optimum.goal.maximize, optimum.goal.size);
        Some((!maximize, size == Size::Largest, size == Size::Perfect))
    }

    /// Whether the claim is about the greatest total of an assignment or a pairing.
    fn is_maximal(&self) -> bool {
        matches!(&self.0.question, Recorded::Pairs(rules) if rules.maximize)
    }

    /// What is proved about `problem`, as JSON, and the error bound if its weights were rounded.
    /// With a `question`, only an answer to that one is accepted.
    fn verify(
        &self,
        py: Python,
        problem: &Problem,
        question: Option<Question>,
        labels: Option<Vec<String>>,
    ) -> PyResult<(String, Option<String>)> {
        let certificate = self.0.clone();
        problem.in_background(py, move |problem, _| {
            let names = Names { problem, labels };
            let checked = match question {
                Some(question) => {
                    (question.about(&names.problem, Some(&certificate))?).verify(&*certificate)
                }
                None => solver::verify(&names, &*certificate),
            };
            let mut proved = match checked {
                Ok(proved) => proved,
                // The gap is the error bound, which the caller is told.
                Err(VerifyError::Partial(proved)) if matches!(*proved, Proved::Optimum(_)) => {
                    *proved
                }
                Err(fault) => return Err(CertificateError::new_err(fault.describe(&names))),
            };
            let mut error_bound = None;
            if let (Proved::Optimum(optimum), Claim::Optimum(claim)) =
                (&mut proved, &certificate.claim)
            {
                if let Some(totals) = names.problem.true_totals(Some(&claim.values)).flatten() {
                    (optimum.exact_value, optimum.error_bound) = totals;
                }
                error_bound = optimum.error_bound.as_ref().map(ToString::to_string);
            }
            let json = serde_json::to_string(&proved.named(&names)).map_err(internal)?;
            Ok((json, error_bound))
        })
    }
}
