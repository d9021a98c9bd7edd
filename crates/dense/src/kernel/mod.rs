//! One-to-one assignment in floating point, for no more rows than columns.
//!
//! Each column has a price, and a row values it at its cost plus its price. Shortest augmenting
//! `paths` keep every assigned row at a column that it values best, from any prices. They are fast
//! from prices of 0 unless the costs have structure. If they take too long, an `auction` finds
//! better prices and they start again. Prices only rise, so that both can work from `shortlists`.
//! A `small` matrix needs neither.

mod auction;
mod paths;
mod shortlists;
mod small;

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
    stop.check().map_err(Failure::Stopped)?;
    let solution = match shape[1] {
        ..=8 => small::solve::<8>(rows, shape),
        9..=24 => small::solve::<24>(rows, shape),
        25..=40 => small::solve::<40>(rows, shape),
        41..=64 => small::solve::<64>(rows, shape),
        65..=96 => small::solve::<96>(rows, shape),
        97..=128 => small::solve::<128>(rows, shape),
        _ => solve_large(rows, shape, stop),
    }?;
    let value = |choice: &Choice| choice.cost + solution.prices[choice.column as usize];
    let is_clear_of_overflow = solution
        .choices
        .iter()
        .all(|choice| value(choice).abs() < 1e305);
    is_clear_of_overflow
        .then_some(solution)
        .ok_or(Failure::Unsolved)
}

fn solve_large(rows: &dyn Rows, shape: [usize; 2], stop: &Stop) -> Result<Solution, Failure> {
    let mut lists = Shortlists::new(rows, shape, stop);
    let mut paths = Paths::new(shape);
    let (mut patience, mut step) = (3_u64, f64::INFINITY);
    while !paths.assign_all(&mut lists, patience)? {
        debug!(work = lists.work, "auction");
        step = auction::run(&mut lists, step)?;
        patience = patience.saturating_mul(2);
    }
    debug!(work = lists.work, "assigned");
    let (choices, prices) = (paths.choices, lists.prices);
    Ok(Solution { choices, prices })
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Rows for Vec<Vec<f64>> {
        fn row<'b>(&'b self, index: usize, _: &'b mut [f64]) -> &'b [f64] {
            &self[index]
        }
    }

    #[test]
    fn paths_reach_the_optimum_from_any_prices() {
        let total = |choices: &[Choice]| choices.iter().map(|choice| choice.cost).sum::<f64>();
        for seed in edgecsp_testkit::seeds(300) {
            let (mut rng, stop) = (fastrand::Rng::with_seed(seed), Stop::default());
            let (columns, most) = (rng.usize(1..128), rng.choice([3, 1000]).unwrap());
            let shape = [rng.usize(1..=columns), columns];
            let mut row = || Vec::from_iter((0..columns).map(|_| f64::from(rng.i32(0..most))));
            let (rows, noise) = (Vec::from_iter((0..shape[0]).map(|_| row())), row());
            let best = total(&small::solve::<128>(&rows, shape).ok().unwrap().choices);

            // After the first time, the unused columns need the pool.
            let (mut lists, mut paths) = (Shortlists::new(&rows, shape, &stop), Paths::new(shape));
            for _ in 0..3 {
                assert_eq!(paths.assign_all(&mut lists, u64::MAX).ok(), Some(true));
                assert_eq!(total(&paths.choices), best, "seed {seed}");
                (lists.prices.iter_mut().zip(&noise)).for_each(|(price, rise)| *price += rise);
                assert!(auction::run(&mut lists, f64::INFINITY).is_ok());
            }
        }
    }
}
