//! Weights from Python's integers, and from arrays of integers or floats.

use edgecsp_solver as solver;
use pyo3::prelude::*;

use crate::call::{invalid, out_of_range, without_panic};

#[pyclass(frozen, module = "edgecsp._native")]
pub struct Weights(pub solver::Weights);

#[pymethods]
impl Weights {
    #[new]
    fn new(units: Vec<i128>, places: u32) -> PyResult<Self> {
        let weights = solver::Weights::from_units(units, places);
        Ok(Self(weights.map_err(out_of_range)?))
    }

    #[staticmethod]
    fn of_integers(bytes: &[u8]) -> Self {
        let integers = bytes.as_chunks().0.iter().copied().map(i64::from_ne_bytes);
        Self(Vec::from_iter(integers).into())
    }

    /// The floats as multiples of a power of two, none of which is above 2^`bits`. Returns them with
    /// the power's exponent and the number of floats that had to be rounded.
    #[staticmethod]
    fn of_floats(bytes: &[u8], bits: i32) -> PyResult<(Self, i32, usize)> {
        let floats = || bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes);
        if let Some((index, float)) = floats().enumerate().find(|(_, float)| !float.is_finite()) {
            return Err(invalid(format_args!("weight {index} is {float}")));
        }
        without_panic(|| {
            let binaries = || floats().map(Binary::new);
            let nonzero = || binaries().filter(|binary| binary.odd != 0);
            let exact = nonzero().map(|binary| binary.exponent).fold(0, i32::min);
            let fitting = nonzero().map(|binary| binary.top() - bits).max();
            let exponent = exact.max(fitting.unwrap_or(0));
            let units = binaries().map(|binary| binary.units(exponent)).collect();
            let rounded = nonzero().filter(|binary| binary.exponent < exponent);
            Ok((Self::new(units, 0)?, exponent, rounded.count()))
        })
    }

    fn units(&self) -> Vec<i128> {
        (0..self.0.len()).map(|index| self.0.units(index)).collect()
    }

    fn places(&self) -> u32 {
        self.0.places()
    }
}

/// A finite float as `odd` · 2^`exponent`. For zero, `odd` is 0.
#[derive(Clone, Copy)]
struct Binary {
    odd: i64,
    exponent: i32,
}

impl Binary {
    fn new(float: f64) -> Self {
        let bits = float.to_bits() as i64;
        let (biased, fraction) = (((bits >> 52) & 0x7ff) as i32, bits & ((1 << 52) - 1));
        let significand = match biased {
            0 => fraction,
            _ => fraction | (1 << 52),
        };
        let zeros = significand.trailing_zeros().min(52);
        Self {
            odd: (significand >> zeros) * bits.signum(),
            exponent: biased.max(1) - 1075 + zeros as i32,
        }
    }

    /// The least power of two that is above the absolute value, as its exponent.
    fn top(self) -> i32 {
        self.exponent + (i64::BITS - self.odd.abs().leading_zeros()) as i32
    }

    /// The nearest multiple of 2^`exponent`, in that unit. Halves go away from zero.
    fn units(self, exponent: i32) -> i128 {
        let size = i128::from(self.odd.abs());
        let size = match self.exponent - exponent {
            ..-64 => 0,
            shift @ ..0 => ((size >> (-shift - 1)) + 1) >> 1,
            shift => size.unbounded_shl(shift as u32),
        };
        size * i128::from(self.odd.signum())
    }
}
