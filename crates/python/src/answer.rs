//! What the solver found, by index, and its text and picture in the caller's names.

use std::sync::Arc;

use edgecsp_solver::{self as solver, CertificateFile, Decimal, Named, Outcome, Reason, Subgraph};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::call::{in_background, internal, invalid};
use crate::names::Names;
use crate::problem::{Problem, packed};

#[derive(Clone)]
pub enum Found {
    Edges(solver::Answer<Subgraph>),
    Values(solver::Answer<Vec<bool>>),
}

impl Found {
    fn outcome(&self) -> &Outcome {
        match self {
            Self::Edges(answer) => answer,
            Self::Values(answer) => answer,
        }
    }

    fn named<'a>(&'a self, names: &'a Names) -> Named<'a> {
        match self {
            Self::Edges(answer) => answer.named(names),
            Self::Values(answer) => answer.named(names),
        }
    }

    fn subgraph(&self) -> Option<&Subgraph> {
        match self {
            Self::Edges(answer) => answer.solution(),
            Self::Values(_) => None,
        }
    }
}

#[pyclass(frozen, module = "edgecsp._native")]
pub struct Answer {
    found: Arc<Found>,
    problem: Problem,
}

type Indices = Vec<usize>;

impl Answer {
    pub fn new(found: Found, problem: Problem) -> Self {
        let found = Arc::new(found);
        Self { found, problem }
    }
}

#[pymethods]
impl Answer {
    fn status(&self) -> &'static str {
        self.found.outcome().status().name()
    }

    fn method(&self) -> Option<&'static str> {
        self.found.outcome().method().map(solver::Method::name)
    }

    fn inconsistent(&self) -> Option<usize> {
        self.found.outcome().inconsistent()
    }

    fn is_certified(&self) -> bool {
        self.found.outcome().is_certified()
    }

    /// The value, the bound, and whether the value is optimal.
    fn score(&self) -> Option<(Option<String>, Option<String>, bool)> {
        let score = self.found.outcome().score()?;
        let text = |number: Option<Decimal>| number.map(|number| number.to_string());
        Some((text(score.value), text(score.bound), score.is_optimal))
    }

    fn edges(&self) -> Option<&[usize]> {
        self.found.subgraph().map(Subgraph::edges)
    }

    fn ends<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyBytes>> {
        Some(packed(py, self.found.subgraph()?.ends()))
    }

    fn values(&self) -> Option<&[bool]> {
        match &*self.found {
            Found::Values(answer) => answer.solution().map(Vec::as_slice),
            Found::Edges(_) => None,
        }
    }

    fn barrier(&self) -> Option<(Indices, Indices, Vec<Indices>, usize)> {
        let barrier = self.found.outcome().barrier()?.clone();
        let deficiency = barrier.deficiency();
        let components = barrier.odd_components;
        Some((barrier.vertices, barrier.needy, components, deficiency))
    }

    /// The lower bound, the constraints and the variables of each conflict.
    fn conflicts(&self) -> Vec<(usize, Indices, Indices)> {
        let outcome = self.found.outcome();
        let is_derived = outcome.core().or(outcome.edge_csp()).is_some();
        let has_own_constraints = !is_derived || self.problem.view().graph().is_some();
        let conflicts = outcome.conflicts().into_iter().flatten();
        let by_index = |conflict: &solver::Conflict| {
            let constraints = conflict.constraints.iter().filter(|_| has_own_constraints);
            (
                conflict.lower_bound,
                constraints.map(|constraint| constraint.index()).collect(),
                conflict.variables.iter().map(|var| var.index()).collect(),
            )
        };
        conflicts.map(by_index).collect()
    }

    fn kuratowski_edges(&self) -> Option<&[usize]> {
        match self.found.outcome().reason()? {
            Reason::NotPlanar(witness) => Some(&witness.edges),
            _ => None,
        }
    }

    fn certificate(&self, py: Python) -> PyResult<Option<String>> {
        let found = self.found.clone();
        in_background(py, move |_| {
            let Some(certificate) = found.outcome().certificate() else {
                return Ok(None);
            };
            let mut text = Vec::new();
            CertificateFile::from(certificate.clone()).write(&mut text)?;
            String::from_utf8(text).map(Some).map_err(internal)
        })
    }

    /// This answer with other numbers to show: the weights of `problem`, a value and a bound.
    fn restated(&self, problem: &Problem, totals: [Option<String>; 2]) -> PyResult<Self> {
        let [value, bound] = totals.map(|total| total.map(|text| text.parse()).transpose());
        let (value, bound) = (value.map_err(invalid)?, bound.map_err(invalid)?);
        let found = match Found::clone(&self.found) {
            Found::Edges(answer) => Found::Edges(answer.restated(value, bound)),
            Found::Values(answer) => Found::Values(answer.restated(value, bound)),
        };
        Ok(Self::new(found, problem.clone()))
    }

    fn render(
        &self,
        py: Python,
        form: String,
        labels: Option<Vec<String>>,
    ) -> PyResult<Option<String>> {
        let (found, problem) = (self.found.clone(), self.problem.clone());
        in_background(py, move |_| {
            let names = Names { problem, labels };
            let named = found.named(&names);
            Ok(match form.as_str() {
                "summary" => Some(named.summary().join("\n")),
                "reason" => named.reason(),
                "explanation" => Some(named.explanation("to_dict()").join("\n")),
                "json" => Some(serde_json::to_string(&named).map_err(internal)?),
                "svg" => named.to_svg().transpose().map_err(invalid)?,
                "dot" => named.to_dot(),
                _ => return Err(internal("an unknown form")),
            })
        })
    }
}
