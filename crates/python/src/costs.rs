//! Assignments and pairings, on NumPy arrays that are borrowed and never copied.

use std::ops::Range;

use edgecsp_solver::dense::{self, AssignmentError, Count, Entries, Matrix};
use edgecsp_solver::{self as solver, Costs, Proved, Rules, Stop, VerifyError};
use numpy::prelude::*;
use numpy::{PyArray1, PyArrayDyn, PyReadonlyArrayDyn, PyUntypedArray};
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::call::{
    CertificateError, afford, borrowing, exception, internal, invalid, without_panic,
};
use crate::certificate::Certificate;
use crate::problem::Problem;
use crate::question::{Sets, degrees};
use crate::solver::Settings;
use crate::weights::Weights;

/// A matrix with at most so many cells is solved sooner than another thread would start.
const FEW_CELLS: usize = 1 << 15;
/// What a call needs for each row and column.
const BYTES_OF_A_MEMBER: u128 = 160;

type Indices<'py> = Bound<'py, PyArray1<isize>>;

/// An array of one of the types that the kernel takes as they are.
enum Array<'py> {
    F64(PyReadonlyArrayDyn<'py, f64>),
    I64(PyReadonlyArrayDyn<'py, i64>),
    F32(PyReadonlyArrayDyn<'py, f32>),
    I32(PyReadonlyArrayDyn<'py, i32>),
}

impl<'py> Array<'py> {
    fn of(array: &Bound<'py, PyAny>) -> Option<Self> {
        fn typed<'py, T: numpy::Element>(
            array: &Bound<'py, PyAny>,
        ) -> Option<PyReadonlyArrayDyn<'py, T>> {
            array.cast::<PyArrayDyn<T>>().ok()?.try_readonly().ok()
        }
        (typed(array).map(Self::F64))
            .or_else(|| typed(array).map(Self::I64))
            .or_else(|| typed(array).map(Self::F32))
            .or_else(|| typed(array).map(Self::I32))
    }

    /// Some cells in the order of memory, unless the array has gaps or is not aligned.
    fn entries(&self, cells: Range<usize>) -> Option<Entries<'_>> {
        Some(match self {
            Self::F64(array) => array.as_slice().ok()?[cells].into(),
            Self::I64(array) => array.as_slice().ok()?[cells].into(),
            Self::F32(array) => array.as_slice().ok()?[cells].into(),
            Self::I32(array) => array.as_slice().ok()?[cells].into(),
        })
    }

    /// The matrix with this `index` among those of `layout`, which is the same array.
    fn matrix(&self, layout: &Bound<PyUntypedArray>, index: usize) -> Option<Matrix<'_>> {
        let &[rows, columns] = layout.shape().last_chunk()?;
        let entries = self.entries(index * rows * columns..(index + 1) * rows * columns)?;
        match layout.is_c_contiguous() {
            true => Matrix::new(rows, columns, entries).ok(),
            false if layout.ndim() == 2 => {
                Some(Matrix::new(columns, rows, entries).ok()?.transposed())
            }
            false => None,
        }
    }
}

/// The rows and the columns, one matrix after another. None if `costs` must first be converted.
#[pyfunction]
pub fn linear_sum_assignment<'py>(
    costs: &Bound<'py, PyAny>,
    maximize: bool,
) -> PyResult<Option<(Indices<'py>, Indices<'py>)>> {
    let (py, Some(array), Ok(layout)) =
        (costs.py(), Array::of(costs), costs.cast::<PyUntypedArray>())
    else {
        return Ok(None);
    };
    let is_batch = layout.ndim() == 3;
    let count = if is_batch { layout.shape()[0] } else { 1 };
    let Some(matrices) =
        Option::<Vec<_>>::from_iter((0..count).map(|index| array.matrix(layout, index)))
    else {
        return Ok(None);
    };
    let found = match &matrices[..] {
        [matrix] if layout.len() <= FEW_CELLS => {
            let solve = || dense::linear_sum_assignment(matrix, maximize, &Stop::default());
            vec![py.detach(|| without_panic(|| Ok(solve())))?]
        }
        _ => borrowing(py, |stop| {
            Ok(dense::linear_sum_assignments(&matrices, maximize, &stop))
        })?,
    };
    let (mut rows, mut columns) = (Vec::new(), Vec::new());
    for (index, pairs) in found.into_iter().enumerate() {
        // The words are SciPy's.
        let pairs = pairs.map_err(|error| {
            let place = format!(" (matrix {index} of the batch)");
            let place = if is_batch { &place } else { "" };
            match error {
                AssignmentError::InvalidEntry { .. } => invalid(format_args!(
                    "matrix contains invalid numeric entries{place}"
                )),
                AssignmentError::Infeasible => {
                    invalid(format_args!("cost matrix is infeasible{place}"))
                }
                _ => internal(error),
            }
        })?;
        rows.extend(pairs.iter().map(|pair| pair[0] as isize));
        columns.extend(pairs.iter().map(|pair| pair[1] as isize));
    }
    Ok(Some((rows.to_pyarray(py), columns.to_pyarray(py))))
}

/// The attributes of `edgecsp._costs.Source`.
#[derive(FromPyObject)]
pub struct Source<'py> {
    shape: [usize; 2],
    matrix: Option<Bound<'py, PyUntypedArray>>,
    /// The exact cells, and a byte for each that is not 0 if it is forbidden.
    exact: Option<(Bound<'py, Weights>, Vec<u8>)>,
    points: Vec<PyReadonlyArrayDyn<'py, f64>>,
    metric: String,
}

impl Source<'_> {
    /// Calls `work` in the background. Returns also the costs, or none of them if they are borrowed.
    fn run<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&Costs, Stop) -> PyResult<T> + Send,
    ) -> PyResult<(T, Costs<'static>)> {
        let [rows, columns] = self.shape;
        afford((rows as u128 + columns as u128) * BYTES_OF_A_MEMBER)?;
        let sets = self
            .points
            .iter()
            .map(|set| set.as_slice().map_err(internal));
        let dimension = self.points.first().map_or(0, |set| set.shape()[1]);
        let metric = Costs::metric(&self.metric).map_err(exception)?;
        let owned = match (&self.exact, &sets.collect::<PyResult<Vec<_>>>()?[..]) {
            (Some((cells, forbidden)), _) => {
                let forbidden = Vec::from_iter(forbidden.iter().map(|&byte| byte != 0));
                Costs::exact(rows, columns, &cells.get().weights, &forbidden)
            }
            (_, [set]) => Costs::points(metric, dimension, set),
            (_, [first, second]) => Costs::between(metric, dimension, first, second),
            _ => Costs::matrix(0, 0, Vec::<f64>::new()),
        };
        let owned = owned.map_err(exception)?;
        let found = match &self.matrix {
            Some(layout) => {
                let array = Array::of(layout);
                let matrix = array.as_ref().and_then(|array| array.matrix(layout, 0));
                let costs = matrix
                    .ok_or_else(|| invalid("the matrix is too large"))?
                    .into();
                borrowing(py, |stop| work(&costs, stop))?
            }
            None => borrowing(py, |stop| work(&owned, stop))?,
        };
        Ok((found, owned))
    }
}

/// The attributes of `edgecsp._pairing.Rules`.
#[derive(FromPyObject)]
pub struct GivenRules {
    within: bool,
    maximize: bool,
    max_cost: Option<String>,
    unmatched_cost: Option<String>,
    pairs: Option<usize>,
    loads: Vec<Sets>,
}

#[pyfunction]
pub fn pairs(
    py: Python,
    source: Source,
    rules: GivenRules,
    settings: Settings,
) -> PyResult<Answer> {
    let amount =
        |text: &Option<String>| text.as_deref().map(str::parse).transpose().map_err(invalid);
    let (given, mut rules) = (rules, Rules::default());
    (rules.maximize, rules.max_cost) = (given.maximize, amount(&given.max_cost)?);
    let unmatched = amount(&given.unmatched_cost)?.map(Count::Unmatched);
    rules.count = given
        .pairs
        .map(Count::Exactly)
        .or(unmatched)
        .unwrap_or(rules.count);
    for (loads, sets) in rules.loads.iter_mut().zip(&given.loads) {
        *loads = solver::planar::edgecsp_core::certify::degrees(&degrees(sets, &1.into())?);
    }
    let (found, costs) = source.run(py, |costs, stop| {
        let question = match given.within {
            true => solver::Question::pair(costs, rules),
            false => solver::Question::assign(costs, rules),
        };
        settings
            .solver()
            .stop(stop)
            .answer(&question)
            .map_err(exception)
    })?;
    Ok(Answer::new(found, Problem::new(costs)))
}

/// What `certificate` proves about `source`, as JSON.
#[pyfunction]
pub fn verify_pairs(py: Python, source: Source, certificate: &Certificate) -> PyResult<String> {
    let checked = source.run(py, |costs, _| {
        let proved: Proved = match solver::verify(costs, &*certificate.0) {
            Ok(proved) => proved,
            // The gap is the error bound, which the claim states.
            Err(VerifyError::Partial(proved)) => *proved,
            Err(fault) => return Err(CertificateError::new_err(fault.to_string())),
        };
        serde_json::to_string(&proved.named(costs)).map_err(internal)
    });
    Ok(checked?.0)
}
