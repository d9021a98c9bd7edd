//! Shortest augmenting paths, by Dijkstra's method over the shortlists.
//!
//! The rest of a row waits in the queue at the row's threshold, and is scanned only if the search
//! gets that far. No column is queued that is as far as the nearest free one.
//!
//! An unused column must end with the lowest price. From equal prices that comes by itself. From
//! others, a *pool* holds as many of the cheapest columns as stay unused, like a row of zeros.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::shortlists::Shortlists;
use super::{Choice, Failure};
use crate::lanes;

const FREE: u32 = u32::MAX;
const POOL: u32 = u32::MAX - 1;
/// Marks the rest of a row in the queue, which comes after the columns at the same distance.
const REST: u32 = 1 << 31;

pub(super) struct Paths {
    pub choices: Vec<Choice>,
    /// Minus infinity once a column is settled.
    distances: Vec<f64>,
    /// For each row that the search has reached, its distance less its best value.
    bases: Vec<f64>,
    /// For each row, the last search that refreshed its shortlist.
    refreshed: Vec<u64>,
    searches: u64,
    settled: Vec<(u32, f64)>,
    frontier: Frontier,
}

/// The columns that a search has reached.
struct Frontier {
    owners: Vec<u32>,
    /// The row that reached each column, and its cost there.
    sources: Vec<(u32, f64)>,
    reached: Vec<u32>,
    queue: BinaryHeap<Reverse<u128>>,
    nearest_free: u32,
}

impl Frontier {
    /// Takes a column whose distance has just fallen below `limit`, the distance of the nearest free.
    #[inline]
    fn reach(&mut self, column: usize, source: (u32, f64), distance: f64, limit: &mut f64) {
        self.sources[column] = source;
        self.reached.push(column as u32);
        if self.owners[column] == FREE {
            (self.nearest_free, *limit) = (column as u32, distance);
        } else {
            self.push(distance, column as u32);
        }
    }

    #[inline]
    fn push(&mut self, distance: f64, item: u32) {
        let key = in_order(distance.to_bits()) ^ 1 << 63;
        self.queue
            .push(Reverse(u128::from(key) << 64 | u128::from(item)));
    }

    #[inline]
    fn pop(&mut self) -> Option<(f64, u32)> {
        let Reverse(entry) = self.queue.pop()?;
        let bits = in_order((entry >> 64) as u64 ^ 1 << 63);
        Some((f64::from_bits(bits), entry as u32))
    }
}

/// Turns the bits of floats into signed integers of the same order, and back.
#[inline]
fn in_order(bits: u64) -> u64 {
    bits ^ (bits as i64 >> 63) as u64 >> 1
}

impl Paths {
    pub fn new([rows, columns]: [usize; 2]) -> Self {
        Self {
            choices: vec![Choice::default(); rows],
            distances: vec![f64::INFINITY; columns],
            bases: vec![0.0; rows],
            refreshed: vec![0; rows],
            searches: 0,
            settled: Vec::with_capacity(columns),
            frontier: Frontier {
                owners: vec![FREE; columns],
                sources: vec![(FREE, 0.0); columns],
                reached: Vec::with_capacity(columns),
                queue: BinaryHeap::with_capacity(columns),
                nearest_free: FREE,
            },
        }
    }

    /// Assigns every row afresh, unless that takes much longer than `patience` scans for each.
    pub fn assign_all(&mut self, lists: &mut Shortlists, patience: u64) -> Result<bool, Failure> {
        let (rows, owners) = (self.choices.len(), &mut self.frontier.owners);
        owners.fill(FREE);
        if let Some(level) = (self.searches > 0).then(|| lists.level()).flatten() {
            let cheapest = owners
                .iter_mut()
                .zip(&lists.prices)
                .filter(|(_, price)| **price == level);
            (cheapest.take(lists.prices.len() - rows)).for_each(|(owner, _)| *owner = POOL);
        }
        let (start, allowance) = (lists.work, patience.saturating_mul(lists.scan_work() + 256));
        for root in 0..rows {
            // The last rows take the most work, so a slow start is a reason to give up early.
            let share = (root + 16) as f64 / rows as f64;
            let budget = allowance as f64 * rows as f64 * (share / 2.0 + share.powi(8));
            if (lists.work - start) as f64 > budget {
                return Ok(false);
            }
            self.augment(lists, root)?;
        }
        Ok(true)
    }

    fn augment(&mut self, lists: &mut Shortlists, root: usize) -> Result<(), Failure> {
        self.searches += 1;
        self.bases[root] = 0.0;
        let (mut limit, mut pool_entry) = (f64::INFINITY, FREE);
        self.relax_listed(lists, root, &mut limit)?;
        while let Some((distance, item)) = self.frontier.pop().filter(|entry| entry.0 < limit) {
            let index = (item & !REST) as usize;
            if item & REST != 0 {
                if std::mem::replace(&mut self.refreshed[index], self.searches) == self.searches {
                    self.relax_all(lists, item & !REST, self.bases[index], &mut limit)?;
                } else {
                    lists.refresh(index)?;
                    self.relax_listed(lists, index, &mut limit)?;
                }
            } else if self.distances[index] != distance {
                continue;
            } else if self.frontier.owners[index] == POOL {
                pool_entry = item;
                for column in 0..self.distances.len() {
                    if self.frontier.owners[column] == POOL {
                        self.settle(column, distance);
                    }
                }
                self.relax_all(lists, POOL, distance - lists.prices[index], &mut limit)?;
            } else {
                let row = self.frontier.owners[index] as usize;
                self.settle(index, distance);
                self.bases[row] = distance - (self.choices[row].cost + lists.prices[index]);
                self.relax_listed(lists, row, &mut limit)?;
            }
        }
        if !limit.is_finite() {
            return Err(Failure::Unsolved);
        }
        lists.spend(4 * self.frontier.reached.len() as u64)?;
        for (column, distance) in self.settled.drain(..) {
            lists.prices[column as usize] += limit - distance;
            self.distances[column as usize] = f64::INFINITY;
        }
        (self.frontier.reached.drain(..))
            .for_each(|at| self.distances[at as usize] = f64::INFINITY);
        self.frontier.queue.clear();
        self.flip(root as u32, pool_entry);
        Ok(())
    }

    #[inline]
    fn settle(&mut self, column: usize, distance: f64) {
        self.distances[column] = f64::NEG_INFINITY;
        self.settled.push((column as u32, distance));
    }

    #[inline]
    fn relax_listed(
        &mut self,
        lists: &mut Shortlists,
        row: usize,
        limit: &mut f64,
    ) -> Result<(), Failure> {
        let base = self.bases[row];
        for choice in lists.of(row) {
            let column = choice.column as usize;
            let distance = base + (choice.cost + lists.prices[column]);
            if distance < self.distances[column].min(*limit) {
                self.distances[column] = distance;
                self.frontier
                    .reach(column, (row as u32, choice.cost), distance, limit);
            }
        }
        if base + lists.thresholds[row] < *limit {
            self.frontier
                .push(base + lists.thresholds[row], row as u32 | REST);
        }
        lists.spend(lists.of(row).len() as u64 + 8)
    }

    fn relax_all(
        &mut self,
        lists: &mut Shortlists,
        row: u32,
        base: f64,
        limit: &mut f64,
    ) -> Result<(), Failure> {
        let (costs, values) = lists.whole((row != POOL).then_some(row as usize));
        let is_nearer = |value, old, limit| (base + value < old) & (base + value < limit);
        lanes::filter(
            values,
            &mut self.distances,
            limit,
            is_nearer,
            |column, distance, limit| {
                if base + values[column] < *limit {
                    *distance = base + values[column];
                    self.frontier
                        .reach(column, (row, costs[column]), *distance, limit);
                }
            },
        );
        lists.spend(lists.scan_work())
    }

    /// Hands each column of the path to the row that reached it.
    fn flip(&mut self, root: u32, pool_entry: u32) {
        let mut column = self.frontier.nearest_free;
        loop {
            let (row, cost) = self.frontier.sources[column as usize];
            self.frontier.owners[column as usize] = row;
            column = match row {
                POOL => pool_entry,
                _ => {
                    std::mem::replace(&mut self.choices[row as usize], Choice { cost, column })
                        .column
                }
            };
            if row == root {
                return;
            }
        }
    }
}
