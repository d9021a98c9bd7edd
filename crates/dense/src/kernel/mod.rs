//! One-to-one assignment in floating point, for no more rows than columns.
//!
//! Each column has a price, and a row values it at its cost plus its price. Shortest augmenting
//! `paths` keep every assigned row at a column that it values best, from any prices. They are fast
//! from prices of 0 unless the costs have structure. If they take too long, an `auction` finds
//! better prices and they start again. Prices only rise, so that both can work from `shortlists`.

mod auction;
mod paths;
mod shortlists;

use edgecsp_core::{Stop, Stopped};
use tracing::debug;

use self::paths::Paths;
use self::shortlists::Shortlists;

/// Costs, of which infinity is forbidden.
pub(crate) trait Rows {
    /// The costs of one row, which may be written to `buffer`.
    fn row<'b>(&'b self, index: usize, buffer: &'b mut [f64]) -> &'b [f64];
}

pub(crate) enum Failure {
    /// There is no assignment, a cost is NaN or minus infinity, or a sum has overflowed.
    Unsolved,
    Stopped(Stopped),
}

/// A column with its cost for some row.
#[derive(Clone, Copy, Default)]
pub(crate) struct Choice {
    pub cost: f64,
    pub column: u32,
}

/// An optimal assignment.
pub(crate) struct Solution {
    pub choices: Vec<Choice>,
    /// No price is lower than that of an unused column.
    pub prices: Vec<f64>,
}

impl Solution {
    /// The pairs in order, for a matrix in which the kernel's rows are this `side`.
    pub fn pairs(&self, side: usize) -> Vec<[u32; 2]> {
        let pairs = (0..)
            .zip(&self.choices)
            .map(|(row, choice)| [row, choice.column]);
        let mut pairs: Vec<_> = pairs.map(|pair| [pair[side], pair[1 - side]]).collect();
        pairs.sort_unstable();
        pairs
    }
}

pub(crate) fn solve(rows: &dyn Rows, shape: [usize; 2], stop: &Stop) -> Result<Solution, Failure> {
    let mut lists = Shortlists::new(rows, shape, stop);
    let mut paths = Paths::new(shape);
    let (mut patience, mut step) = (knob("PAT", 4.0) as u64, f64::INFINITY);
    while !paths.assign_all(&mut lists, patience)? {
        // The prices so far give the scale, which costs that stand for "forbidden" would not.
        let spread = lists
            .prices
            .iter()
            .fold(0.0, |most, &price| price.max(most));
        step = step.min(spread / knob("STEP", 4.0));
        debug!(work = lists.work, step, "auction");
        for _ in 0..knob("PHASES", 6.0) as usize {
            auction::run_phase(&mut lists, step, spread)?;
            step /= knob("FALL", 4.0);
        }
        patience = patience.saturating_mul(2);
    }
    debug!(work = lists.work, "assigned");
    let (choices, prices) = (paths.choices, lists.prices);
    let values = choices
        .iter()
        .map(|choice| choice.cost + prices[choice.column as usize]);
    if values.fold(true, |all, value| all & (value.abs() < 1e305)) {
        Ok(Solution { choices, prices })
    } else {
        Err(Failure::Unsolved)
    }
}

pub(crate) fn knob(_: &str, usual: f64) -> f64 {
    usual
}
