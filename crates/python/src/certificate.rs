//! Reading a certificate, and running the checker on it.

use std::sync::Arc;

use edgecsp_solver::check::Question;
use edgecsp_solver::{self as solver, CertificateFile};
use pyo3::prelude::*;

use crate::call::{CertificateError, in_background, internal};
use crate::names::Names;
use crate::problem::Problem;

#[pyclass(frozen, module = "edgecsp._native")]
pub struct Certificate(Arc<solver::Certificate>);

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
            Question::Instance => "instance",
            Question::Planar(_) => "planar",
            Question::Formula(_) => "formula",
            _ => "graph",
        }
    }

    /// What is proved about `problem`, as JSON.
    fn verify(
        &self,
        py: Python,
        problem: &Problem,
        labels: Option<Vec<String>>,
    ) -> PyResult<String> {
        let (certificate, problem) = (self.0.clone(), problem.clone());
        in_background(py, move |_| {
            let names = Names { problem, labels };
            match solver::verify(&names, &*certificate) {
                Ok(proved) => serde_json::to_string(&proved.named(&names)).map_err(internal),
                Err(fault) => Err(CertificateError::new_err(fault.describe(&names))),
            }
        })
    }
}
