//! Bertsekas' auction, of which only the prices are kept. Any prices are correct, so it may stop early.

use super::Failure;
use super::shortlists::Shortlists;

/// The step falls by this factor from phase to phase.
const FALL: f64 = 4.0;
const PHASES: usize = 7;
/// A phase ends after so many bids for each row, as it would never end without an assignment.
const MOST_BIDS: usize = 100;
const FIRST_BIDS: usize = 16;

/// Runs phases from at most `step` down, and returns the step to go on with.
pub(super) fn run(lists: &mut Shortlists, step: f64) -> Result<f64, Failure> {
    // The prices so far give the scale, which costs that stand for "forbidden" would not.
    let mut spread = (lists.prices.iter()).fold(0.0, |most, &price| price.max(most));
    let (mut step, mut phases) = (step.min(spread / 2.0), PHASES);
    // A first phase that takes long shows that the scale is larger.
    for _ in 0..3 {
        if run_phase(lists, step, spread, FIRST_BIDS)? {
            break;
        }
        (step, spread, phases) = (step * FALL, spread * FALL, phases + 1);
    }
    for _ in 1..phases {
        step /= FALL;
        run_phase(lists, step, spread, MOST_BIDS)?;
    }
    Ok(step)
}

/// Lets rows outbid each other by at least `step`, and by at most `spread` more. Returns whether
/// each has a column after so many `bids` for each.
fn run_phase(lists: &mut Shortlists, step: f64, spread: f64, bids: usize) -> Result<bool, Failure> {
    let rows = lists.thresholds.len();
    lists.level();
    let mut owners = vec![None; lists.prices.len()];
    let mut bidders: std::collections::VecDeque<u32> = (0..rows as u32).collect();
    for _ in 0..bids * rows {
        let Some(row) = bidders.pop_front().map(|row| row as usize) else {
            break;
        };
        let (mut column, mut values) = two_best(lists, row);
        if values[0] > lists.thresholds[row] + step || values[0] == f64::INFINITY {
            lists.refresh(row)?;
            (column, values) = two_best(lists, row);
        }
        if values[0] == f64::INFINITY {
            return Err(Failure::Unsolved);
        }
        let margin = values[1].min(lists.thresholds[row]) - values[0];
        lists.prices[column] += margin.min(spread).max(0.0) + step;
        bidders.extend(owners[column].replace(row as u32));
        lists.spend(lists.of(row).len() as u64)?;
    }
    Ok(bidders.is_empty())
}

/// The best column of a row's shortlist, and the two best values.
#[inline]
fn two_best(lists: &Shortlists, row: usize) -> (usize, [f64; 2]) {
    let (mut column, mut best, mut second) = (0, f64::INFINITY, f64::INFINITY);
    for choice in lists.of(row) {
        let value = choice.cost + lists.prices[choice.column as usize];
        let worse = if value > best { value } else { best };
        second = if worse < second { worse } else { second };
        column = std::hint::select_unpredictable(value < best, choice.column, column);
        best = if value < best { value } else { best };
    }
    (column as usize, [best, second])
}
