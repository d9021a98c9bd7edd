//! Parities and linear rows as a theory for batsat, so that it learns clauses on their variables.
//!
//! A row forces a value exactly when the checker's rule does. So each learnt clause follows by
//! unit propagation from the rows themselves, and no encoding needs a proof.

use batsat::{Lit, Theory, TheoryArg, lbool};

use crate::allowed::Allowed;

struct Sum<'a> {
    terms: Vec<(Lit, usize)>,
    allowed: &'a Allowed,
    heaviest: usize,
    /// The least and the greatest sum that the literals seen so far leave.
    low: usize,
    high: usize,
    /// Those literals as they were assigned, and whether each adds to the sum.
    seen: Vec<(Lit, bool)>,
}

/// Why a value was forced: by this row, when it had seen this many literals.
#[derive(Clone, Copy, Default)]
struct Reason {
    sum: usize,
    seen: usize,
    adds: bool,
}

#[derive(Default)]
pub(super) struct Sums<'a> {
    sums: Vec<Sum<'a>>,
    /// For each variable: its rows, with its literal and weight in each.
    uses: Vec<Vec<(usize, Lit, usize)>>,
    reasons: Vec<Reason>,
    /// The part of batsat's trail that the rows have seen, and its length at each decision.
    trail: Vec<Lit>,
    levels: Vec<usize>,
    /// Rows that must be looked at again.
    changed: Vec<usize>,
    explanation: Vec<Lit>,
}

impl<'a> Sums<'a> {
    pub(super) fn new(variable_count: usize) -> Self {
        Self {
            uses: vec![Vec::new(); variable_count],
            reasons: vec![Reason::default(); variable_count],
            ..Self::default()
        }
    }

    /// Adds a row that allows some sum between 0 and its total.
    pub(super) fn add(&mut self, terms: Vec<(Lit, usize)>, allowed: &'a Allowed) {
        let index = self.sums.len();
        for &(lit, weight) in &terms {
            self.uses[lit.var().idx() as usize].push((index, lit, weight));
        }
        let total = terms.iter().map(|term| term.1).sum();
        self.changed.push(index);
        self.sums.push(Sum {
            heaviest: terms.iter().map(|term| term.1).max().unwrap_or(0),
            terms,
            allowed,
            low: 0,
            high: total,
            seen: Vec::new(),
        });
    }

    fn see(&mut self, assigned: Lit) {
        self.trail.push(assigned);
        for &(index, lit, weight) in &self.uses[assigned.var().idx() as usize] {
            let sum = &mut self.sums[index];
            match lit == assigned {
                true => sum.low += weight,
                false => sum.high -= weight,
            }
            sum.seen.push((assigned, lit == assigned));
            self.changed.push(index);
        }
    }

    /// Tells batsat what the row forces, or that it is broken.
    fn visit(&mut self, index: usize, solver: &mut TheoryArg) {
        let sum = &self.sums[index];
        let (allowed, low, high) = (sum.allowed, sum.low, sum.high);
        if !allowed.meets(low, high) {
            let is_too_low = !allowed.meets(0, high);
            let clause: Vec<Lit> = sum
                .culprits(sum.seen.len(), is_too_low)
                .map(|lit| !lit)
                .collect();
            return solver.raise_conflict(&clause, false);
        }
        if allowed
            .forces(sum.heaviest.min(high - low), low, high)
            .is_none()
        {
            return;
        }
        for &(lit, weight) in &sum.terms {
            if solver.value(lit.var()) == lbool::UNDEF
                && let Some(adds) = allowed.forces(weight, low, high)
            {
                let (sum, seen) = (index, sum.seen.len());
                self.reasons[lit.var().idx() as usize] = Reason { sum, seen, adds };
                solver.propagate(if adds { lit } else { !lit });
            }
        }
    }
}

impl Sum<'_> {
    /// Those of the first `seen` literals that are to blame if the sum would be too low, or else
    /// too high. Where the allowed sums have gaps, all are.
    fn culprits(&self, seen: usize, is_too_low: bool) -> impl Iterator<Item = Lit> {
        let has_gaps = !matches!(self.allowed, Allowed::Between(..));
        let seen = self.seen[..seen].iter();
        seen.filter(move |(_, adds)| has_gaps || *adds != is_too_low)
            .map(|entry| entry.0)
    }
}

impl Theory for Sums<'_> {
    fn partial_check(&mut self, solver: &mut TheoryArg) {
        while let Some(&assigned) = solver.model().get(self.trail.len()) {
            self.see(assigned);
        }
        while let Some(index) = self.changed.pop() {
            if solver.is_ok() {
                self.visit(index, solver);
            }
        }
    }

    fn final_check(&mut self, solver: &mut TheoryArg) {
        self.partial_check(solver);
    }

    /// batsat decides only after a check that forced nothing, so the whole trail has been seen.
    fn create_level(&mut self) {
        self.levels.push(self.trail.len());
    }

    fn pop_levels(&mut self, count: usize) {
        let level = self.levels.len() - count;
        for assigned in self.trail.drain(self.levels[level]..) {
            for &(index, lit, weight) in &self.uses[assigned.var().idx() as usize] {
                let sum = &mut self.sums[index];
                match lit == assigned {
                    true => sum.low -= weight,
                    false => sum.high += weight,
                }
                sum.seen.pop();
            }
        }
        self.levels.truncate(level);
    }

    fn n_levels(&self) -> usize {
        self.levels.len()
    }

    fn explain_propagation(&mut self, forced: Lit) -> &[Lit] {
        let Reason { sum, seen, adds } = self.reasons[forced.var().idx() as usize];
        self.explanation.clear();
        self.explanation.extend(self.sums[sum].culprits(seen, adds));
        &self.explanation
    }
}
