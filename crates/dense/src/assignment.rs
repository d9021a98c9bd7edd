//! One-to-one assignment in floating point, with the contract of SciPy's function.

use edgecsp_core::{Stop, Stopped};
use rayon::prelude::*;

use crate::Matrix;
use crate::kernel::{self, Failure, Rows};

/// Why there is no assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AssignmentError {
    /// An entry is NaN, or infinitely good.
    #[error("the entry in row {row} and column {column} is not a number, or infinitely good")]
    InvalidEntry {
        /// Its row, from 0.
        row: usize,
        /// Its column, from 0.
        column: usize,
    },
    /// Every assignment takes an infinitely bad entry.
    #[error("every assignment takes a forbidden pair")]
    Infeasible,
    /// The run was cancelled, or its time ran out.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

/// The lines of one side of a matrix, times a factor.
struct Lines<'a> {
    matrix: &'a Matrix<'a>,
    side: usize,
    factor: f64,
}

impl Rows for Lines<'_> {
    fn row<'b>(&'b self, index: usize, buffer: &'b mut [f64]) -> &'b [f64] {
        self.matrix.line(self.side, index, self.factor, buffer)
    }
}

/// Gives each row its own column at the least total, or each column its own row if they are fewer.
/// The pairs are sorted by row.
///
/// The total is the best but for the rounding of 64-bit floats; [`solve`](crate::solve) is exact.
/// The answer is the same on every processor.
pub fn linear_sum_assignment(
    matrix: &Matrix,
    maximize: bool,
    stop: &Stop,
) -> Result<Vec<[u32; 2]>, AssignmentError> {
    let (shape, major) = (matrix.shape(), matrix.major_side());
    let side = if shape[major] <= shape[1 - major] {
        major
    } else {
        1 - major
    };
    let sign = if maximize { -1.0 } else { 1.0 };
    // Sums of costs near the greatest float overflow, so a failure is confirmed on smaller ones.
    for factor in [sign, sign / (1_u64 << 40) as f64] {
        let lines = Lines {
            matrix,
            side,
            factor,
        };
        match kernel::solve(&lines, [shape[side], shape[1 - side]], stop) {
            Ok(solution) => return Ok(solution.pairs(side)),
            Err(Failure::Stopped(stopped)) => return Err(stopped.into()),
            Err(Failure::Unsolved) if has_huge_entry(matrix, sign)? => {}
            Err(Failure::Unsolved) => break,
        }
    }
    Err(AssignmentError::Infeasible)
}

/// [`linear_sum_assignment`] of each matrix, in parallel on the current `rayon` pool.
pub fn linear_sum_assignments(
    matrices: &[Matrix],
    maximize: bool,
    stop: &Stop,
) -> Vec<Result<Vec<[u32; 2]>, AssignmentError>> {
    let solve = |matrix| linear_sum_assignment(matrix, maximize, stop);
    matrices.par_iter().map(solve).collect()
}

/// Whether sums of the entries could overflow. Fails at the first invalid entry.
fn has_huge_entry(matrix: &Matrix, sign: f64) -> Result<bool, AssignmentError> {
    let [rows, columns] = matrix.shape();
    let (mut buffer, mut is_huge) = (vec![0.0; columns], false);
    for row in 0..rows {
        for (column, &cost) in matrix.line(0, row, sign, &mut buffer).iter().enumerate() {
            if cost.is_nan() || cost == f64::NEG_INFINITY {
                return Err(AssignmentError::InvalidEntry { row, column });
            }
            is_huge |= cost.is_finite() && cost.abs() > 1e290;
        }
    }
    Ok(is_huge)
}
