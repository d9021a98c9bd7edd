//! The prices, and for each row the few columns that it valued best when it was last scanned.
//!
//! A row values every other column at its *threshold* or above. That stays true as prices rise.

use edgecsp_core::Stop;

use super::{Choice, Failure, Rows};
use crate::lanes;

const CAPACITY: usize = 32;
/// The work between two looks at the clock.
const POLL: u64 = 1 << 16;

pub(super) struct Shortlists<'a> {
    rows: &'a dyn Rows,
    stop: &'a Stop,
    pub prices: Vec<f64>,
    /// Minus infinity for a row that has not been scanned.
    pub thresholds: Vec<f64>,
    lengths: Vec<u8>,
    lists: Vec<[Choice; CAPACITY]>,
    buffer: Vec<f64>,
    values: Vec<f64>,
    /// The work so far, in about the time that one listed column takes.
    pub work: u64,
    next_poll: u64,
}

impl<'a> Shortlists<'a> {
    pub fn new(rows: &'a dyn Rows, [count, columns]: [usize; 2], stop: &'a Stop) -> Self {
        Self {
            rows,
            stop,
            prices: vec![0.0; columns],
            thresholds: vec![f64::NEG_INFINITY; count],
            lengths: vec![0; count],
            lists: vec![Default::default(); count],
            buffer: vec![0.0; columns],
            values: vec![0.0; columns],
            work: 0,
            next_poll: 0,
        }
    }

    #[inline]
    pub fn of(&self, row: usize) -> &[Choice] {
        &self.lists[row][..self.lengths[row].into()]
    }

    /// The work of scanning one row.
    pub fn scan_work(&self) -> u64 {
        self.prices.len() as u64 / 4 + 64
    }

    #[inline]
    pub fn spend(&mut self, work: u64) -> Result<(), Failure> {
        self.work += work;
        if self.work >= self.next_poll {
            self.next_poll = self.work + POLL;
            self.stop.check().map_err(Failure::Stopped)?;
        }
        Ok(())
    }

    /// All the costs of a row, or zeros for `None`, and how it values each column.
    pub fn whole(&mut self, row: Option<usize>) -> (&[f64], &[f64]) {
        let Some(row) = row else {
            self.buffer.fill(0.0);
            return (&self.buffer, &self.prices);
        };
        let costs = self.rows.row(row, &mut self.buffer);
        lanes::add_prices(costs, &self.prices, &mut self.values);
        (costs, &self.values)
    }

    /// Lists the columns that a row now values best.
    pub fn refresh(&mut self, row: usize) -> Result<(), Failure> {
        self.spend(self.scan_work())?;
        let costs = self.rows.row(row, &mut self.buffer);
        let mut threshold = lanes::add_prices(costs, &self.prices, &mut self.values);
        if self.thresholds[row] == f64::NEG_INFINITY && !lanes::are_valid(costs) {
            return Err(Failure::Unsolved);
        }
        let (list, prices, mut length) = (&mut self.lists[row], &self.prices, 0);
        let value = |choice: &Choice| choice.cost + prices[choice.column as usize];
        let mut bound = threshold.min(f64::MAX);
        // Each row starts at another column, so that rows list different ones of those that tie.
        for part in [row..costs.len(), 0..row] {
            let (start, values) = (part.start, &mut self.values[part.clone()]);
            let is_good = |_, value, bound| value <= bound;
            lanes::filter(&costs[part], values, &mut bound, is_good, |at, _, bound| {
                let (cost, column) = (costs[start + at], (start + at) as u32);
                list[length] = Choice { cost, column };
                length += 1;
                if length == CAPACITY {
                    list.sort_by(|a, b| value(a).total_cmp(&value(b)));
                    length = CAPACITY / 2;
                    threshold = threshold.min(value(&list[length]));
                    *bound = threshold.next_down();
                }
            });
        }
        (self.lengths[row], self.thresholds[row]) = (length as u8, threshold);
        Ok(())
    }

    /// Raises the lowest prices until as many are equal as columns stay unused, and returns that price.
    pub fn level(&mut self) -> Option<f64> {
        let last = (self.prices.len() - self.thresholds.len()).checked_sub(1)?;
        self.values.copy_from_slice(&self.prices);
        let level = *self.values.select_nth_unstable_by(last, f64::total_cmp).1;
        (self.prices.iter_mut()).for_each(|price| *price = price.max(level));
        Some(level)
    }
}
