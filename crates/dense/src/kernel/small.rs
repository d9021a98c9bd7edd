//! Plain shortest augmenting paths, for matrices so small that shortlists and a queue cost more than
//! they save. Rows have a fixed width, so that their scans have no loop and no branch.

use std::hint::select_unpredictable as select;

use pulp::Arch;

use super::{Choice, Failure, Rows, Solution};
use crate::lanes;

/// There may be at most `WIDTH` columns, which is a multiple of 4 and at most 128.
pub(super) fn solve<const WIDTH: usize>(
    rows: &dyn Rows,
    [count, columns]: [usize; 2],
) -> Result<Solution, Failure> {
    let (mut costs, mut buffer) = (vec![[f64::INFINITY; WIDTH]; count], [0.0; WIDTH]);
    for (row, costs) in costs.iter_mut().enumerate() {
        costs[..columns].copy_from_slice(rows.row(row, &mut buffer[..columns]));
    }
    if !lanes::are_valid(costs.as_flattened()) {
        return Err(Failure::Unsolved);
    }
    let mut solution = Arch::new()
        .dispatch(
            #[inline(always)]
            || assign(&costs),
        )
        .ok_or(Failure::Unsolved)?;
    solution.prices.truncate(columns);
    Ok(solution)
}

#[inline(always)]
fn assign<const WIDTH: usize>(costs: &[[f64; WIDTH]]) -> Option<Solution> {
    let mut choices = vec![Choice::default(); costs.len()];
    let (mut prices, mut owners, mut free) = ([0.0; WIDTH], [0; WIDTH], u128::MAX);
    for root in 0..costs.len() {
        // A settled column gets NaN, which fails every comparison.
        let (mut distances, mut settled) = ([f64::INFINITY; WIDTH], [f64::INFINITY; WIDTH]);
        let (mut sources, mut row, mut base) = ([0_u64; WIDTH], root, 0.0);
        let (mut column, limit) = loop {
            let mut least = [f64::INFINITY; 4];
            for column in 0..WIDTH {
                let new = base + (costs[row][column] + prices[column]);
                let is_nearer = new < distances[column];
                sources[column] = select(is_nearer, row as u64, sources[column]);
                distances[column] = select(is_nearer, new, distances[column]);
            }
            for four in distances.as_chunks::<4>().0 {
                least = std::array::from_fn(|lane| {
                    select(four[lane] < least[lane], four[lane], least[lane])
                });
            }
            let distance = least
                .into_iter()
                .fold(f64::INFINITY, |a, b| select(b < a, b, a));
            if !distance.is_finite() {
                return None;
            }
            let mut nearest = 0;
            for (half, distances) in distances.chunks(64).enumerate() {
                let mut set = 0;
                for (column, &other) in distances.iter().enumerate() {
                    set |= u64::from(other == distance) << column;
                }
                nearest |= u128::from(set) << (64 * half);
            }
            if nearest & free != 0 {
                break ((nearest & free).trailing_zeros() as usize, distance);
            }
            let column = nearest.trailing_zeros() as usize;
            (distances[column], settled[column], row) = (f64::NAN, distance, owners[column]);
            base = distance - (choices[row].cost + prices[column]);
        };
        (prices.iter_mut().zip(settled))
            .for_each(|(price, at)| *price += select(at < limit, limit - at, 0.0));
        free &= !(1 << column);
        loop {
            let row = sources[column] as usize;
            let choice = Choice {
                cost: costs[row][column],
                column: column as u32,
            };
            owners[column] = row;
            column = std::mem::replace(&mut choices[row], choice).column as usize;
            if row == root {
                break;
            }
        }
    }
    Some(Solution {
        choices,
        prices: prices.to_vec(),
    })
}
