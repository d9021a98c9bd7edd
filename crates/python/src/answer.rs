//! What the solver found, by index, and its text and picture in the caller's names.

use std::sync::Arc;

use edgecsp_solver::{self as solver, CertificateFile, Found, Number, Reason, Weights};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::call::{internal, invalid, out_of_range};
use crate::names::Names;
use crate::problem::{Problem, packed};
use crate::weights::number;

#[pyclass(frozen, module = "edgecsp._native")]
pub struct Answer {
    found: Arc<solver::Answer<Found>>,
    problem: Problem,
}

type Indices = Vec<usize>;
type Total = Option<String>;

impl Answer {
    pub fn new(mut found: solver::Answer<Found>, problem: Problem) -> Self {
        if let Some(totals) = problem.true_totals(found.solution().and_then(Found::values)) {
            let (value, error_bound) = totals.unzip();
            // An error bound holds only for the best model under the stand-ins.
            let is_best = found.score().is_some_and(|score| score.is_optimal);
            found = found.with_totals(value, None, error_bound.flatten().filter(|_| is_best));
        }
        let found = Arc::new(found);
        Self { found, problem }
    }
}

#[pymethods]
impl Answer {
    fn status(&self) -> &'static str {
        self.found.status().name()
    }

    fn method(&self) -> Option<&'static str> {
        self.found.method().map(solver::Method::name)
    }

    fn inconsistent(&self) -> Option<usize> {
        self.found.inconsistent()
    }

    fn is_certified(&self) -> bool {
        let is_rough = self.found.error_bound().is_some() && self.found.warning().is_some();
        self.found.is_certified() && !is_rough
    }

    /// The value, the bound, the error bound, and whether the value is optimal.
    fn score(&self) -> Option<(Total, Total, Total, bool)> {
        let score = self.found.score()?;
        Some((
            self.found.exact_value().map(Number::to_string),
            score.bound.map(|bound| bound.to_string()),
            self.found.error_bound().map(Number::to_string),
            score.is_optimal,
        ))
    }

    /// The constraints or vertices that cost anything, each with that cost.
    fn paid(&self) -> Vec<(usize, String)> {
        let paid = self.found.paid().iter();
        paid.map(|(own, cost)| (own.index(), cost.to_string()))
            .collect()
    }

    fn warning(&self) -> Option<String> {
        self.found.warning()
    }

    /// The chosen edges, the edges of the cut, or the true variables.
    fn counted(&self) -> Option<Indices> {
        let found = self.found.solution()?;
        let Some(values) = found.values() else {
            return Some(found.subgraph()?.edges().to_vec());
        };
        Some(match self.problem.view().graph() {
            Some(graph) => (0..graph.edges().len())
                .filter(|&edge| {
                    let [u, v] = graph.edges()[edge];
                    values[u as usize] != values[v as usize]
                })
                .collect(),
            None => (0..values.len()).filter(|&index| values[index]).collect(),
        })
    }

    fn ends<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyBytes>> {
        Some(packed(py, self.found.solution()?.subgraph()?.ends()))
    }

    /// A byte for each variable, or for the side of each vertex.
    fn values<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyBytes>>> {
        let packed = |values: &[bool]| {
            PyBytes::new_with(py, values.len(), |bytes| {
                (bytes.iter_mut().zip(values)).for_each(|(byte, &value)| *byte = value.into());
                Ok(())
            })
        };
        self.found
            .solution()
            .and_then(Found::values)
            .map(packed)
            .transpose()
    }

    fn barrier(&self) -> Option<(Indices, Indices, Vec<Indices>, usize)> {
        let barrier = self.found.barrier()?.clone();
        let deficiency = barrier.deficiency();
        let components = barrier.odd_components;
        Some((barrier.vertices, barrier.needy, components, deficiency))
    }

    /// The lower bound, the constraints and the variables of each conflict.
    fn conflicts(&self) -> Vec<(usize, Indices, Indices)> {
        let outcome = &self.found;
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

    /// The side, the index and the reason of each member that is left over.
    fn left_over(&self) -> Vec<(usize, usize, String)> {
        let members = self
            .found
            .pairing()
            .into_iter()
            .flat_map(|found| &found.left_over);
        Vec::from_iter(members.map(|member| (member.side, member.index, member.reason.to_string())))
    }

    fn kuratowski_edges(&self) -> Option<&[usize]> {
        match self.found.reason()? {
            Reason::NotPlanar(witness) => Some(&witness.edges),
            _ => None,
        }
    }

    fn certificate(&self, py: Python) -> PyResult<Option<String>> {
        let found = self.found.clone();
        self.problem.in_background(py, move |_, _| {
            let Some(certificate) = found.certificate() else {
                return Ok(None);
            };
            let mut text = Vec::new();
            CertificateFile::from(certificate.clone()).write(&mut text)?;
            String::from_utf8(text).map(Some).map_err(internal)
        })
    }

    /// This answer with other numbers to show: `terms` for the weights at `positions`, a value, a
    /// bound and an error bound, and the costs that are `paid`. Every other weight is 0.
    fn restated(
        &self,
        positions: Indices,
        terms: Vec<String>,
        totals: [Total; 3],
        paid: Vec<String>,
    ) -> PyResult<Self> {
        let [value, bound, error] = totals.map(|total| total.as_deref().map(number).transpose());
        let found = solver::Answer::clone(&self.found).with_totals(value?, bound?, error?);
        let found = found.with_paid(
            paid.iter()
                .map(|cost| number(cost))
                .collect::<PyResult<_>>()?,
        );
        let mut problem = self.problem.clone();
        if let Some(objective) = &self.problem.objective {
            let mut numbers = vec![Number::ZERO; objective.weights.len()];
            for (position, term) in positions.into_iter().zip(terms) {
                numbers[position] = number(&term)?;
            }
            let weights = Weights::from_numbers(numbers).map_err(out_of_range)?;
            problem.objective = Some(Arc::new(solver::Objective::new(objective.sense, weights)));
        }
        let found = Arc::new(found);
        Ok(Self { found, problem })
    }

    fn __deepcopy__<'py>(this: Bound<'py, Self>, _memo: Bound<PyAny>) -> Bound<'py, Self> {
        this
    }

    fn render(
        &self,
        py: Python,
        form: String,
        labels: Option<Vec<String>>,
    ) -> PyResult<Option<String>> {
        let found = self.found.clone();
        self.problem.in_background(py, move |problem, _| {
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
