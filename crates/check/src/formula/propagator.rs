//! Unit propagation on rows and clauses, for [`super::learnt`].
//!
//! A clause is visited only when one of its first two literals, which are *watched*, becomes
//! false. Any other row keeps the least and the greatest sum that it can still have.
//!
//! Invariant: between calls, the trail holds the values that are forced with nothing assumed.

use super::{Allowed, Row};
use crate::Literal;

/// Twice a variable's number among those that occur, plus 1 for a negation.
type Code = u32;

/// Where a clause starts in `Propagator::clauses`.
#[derive(Clone, Copy)]
pub(super) struct Handle(usize);

/// The handle of the clauses that need no storage, as they force a value or are true for good.
const UNSTORED: Handle = Handle(0);

#[derive(Clone, Copy)]
struct Watch {
    clause: Handle,
    /// A literal of the clause. While it is true, the clause is not looked at.
    blocker: Code,
}

/// A row that is no clause.
struct Sum<'a> {
    terms: Vec<(Code, usize)>,
    allowed: &'a Allowed,
    heaviest: usize,
    low: usize,
    high: usize,
}

/// A term of a [`Sum`], seen from its variable.
#[derive(Clone, Copy)]
struct Use {
    sum: usize,
    code: Code,
    weight: usize,
}

#[derive(Default)]
pub(super) struct Propagator<'a> {
    /// For each variable of the formula: 1 more than its number here, or 0 if it is in no row.
    numbers: Vec<u32>,
    is_true: Vec<bool>,
    /// The true literals in order. The first `visited` have had their consequences drawn.
    trail: Vec<Code>,
    visited: usize,
    /// Each clause as its length and its literals. A clause that was removed has the length 0.
    clauses: Vec<u32>,
    watches: Vec<Vec<Watch>>,
    sums: Vec<Sum<'a>>,
    uses: Vec<Vec<Use>>,
    has_conflict: bool,
}

impl<'a> Propagator<'a> {
    /// Starts from `rows`, which fit the variables of `fixed`, and from the values in `fixed`.
    pub(super) fn new(rows: &[&'a Row], fixed: &[Option<bool>]) -> Self {
        let mut this = Self {
            numbers: vec![0; fixed.len()],
            clauses: vec![0],
            ..Self::default()
        };
        let mut units = Vec::new();
        for variable in rows
            .iter()
            .flat_map(|row| row.literals().map(Literal::variable))
        {
            if this.numbers[variable] == 0 {
                this.uses.push(Vec::new());
                this.numbers[variable] = this.uses.len() as u32;
                units.extend(fixed[variable].map(|value| Literal::new(variable, !value)));
            }
        }
        this.is_true = vec![false; 2 * this.uses.len()];
        this.watches = vec![Vec::new(); 2 * this.uses.len()];
        let is_clause = |row: &&Row| !row.allowed.contains(0) && row.allowed.covers(1, row.total());
        let (clauses, sums): (Vec<&Row>, Vec<&Row>) = rows.iter().copied().partition(is_clause);
        sums.into_iter().for_each(|row| this.add_sum(row));
        this.has_conflict =
            !((0..this.sums.len()).all(|sum| this.visit_sum(sum)) && this.propagate());
        for unit in units {
            this.add_clause(this.codes([unit].into_iter()).collect());
        }
        for row in clauses {
            this.add_clause(this.codes(row.literals()).collect());
        }
        this
    }

    /// Whether forced values alone break a row or a clause.
    pub(super) fn has_conflict(&self) -> bool {
        self.has_conflict
    }

    /// Adds `clause` if propagation refutes its negation.
    pub(super) fn add_if_implied(&mut self, clause: &[Literal]) -> Option<Handle> {
        let codes: Vec<Code> = self.codes(clause.iter().copied()).collect();
        let forced = self.trail.len();
        let is_implied = self.has_conflict
            || !(codes.iter().all(|&code| self.assign(code ^ 1)) && self.propagate());
        self.backtrack(forced);
        is_implied.then(|| self.add_clause(codes))
    }

    /// Removes a clause. The values that it has forced stay, as they follow from the rows.
    pub(super) fn remove(&mut self, clause: Handle) {
        self.clauses[clause.0] = 0;
    }

    /// Leaves out the literals that are in no row, which can only make a clause harder to imply.
    fn codes(&self, literals: impl Iterator<Item = Literal>) -> impl Iterator<Item = Code> {
        literals.filter_map(|literal| {
            let number = self.numbers.get(literal.variable())?.checked_sub(1)?;
            Some(2 * number + u32::from(literal.is_negated()))
        })
    }

    fn add_sum(&mut self, row: &'a Row) {
        let weights = || row.terms.iter().map(|term| term.1);
        let terms: Vec<_> = self.codes(row.literals()).zip(weights()).collect();
        let sum = self.sums.len();
        for &(code, weight) in &terms {
            self.uses[code as usize / 2].push(Use { sum, code, weight });
        }
        self.sums.push(Sum {
            terms,
            allowed: &row.allowed,
            heaviest: weights().max().unwrap_or(0),
            low: 0,
            high: row.total(),
        });
    }

    fn add_clause(&mut self, mut codes: Vec<Code>) -> Handle {
        if self.has_conflict || codes.iter().any(|&code| self.is_true[code as usize]) {
            return UNSTORED;
        }
        codes.retain(|&code| !self.is_true[code as usize ^ 1]);
        // Solvers put the literals that are best to watch first, so the order is kept if it can be.
        let mut distinct = codes.clone();
        distinct.sort_unstable();
        distinct.dedup();
        if distinct.len() < codes.len() {
            codes = distinct;
        }
        match codes[..] {
            [] => self.has_conflict = true,
            [unit] => self.has_conflict = !(self.assign(unit) && self.propagate()),
            [first, second, ..] => {
                let clause = Handle(self.clauses.len());
                self.clauses.push(codes.len() as u32);
                self.clauses.extend(codes);
                for (watched, blocker) in [(first, second), (second, first)] {
                    self.watches[watched as usize].push(Watch { clause, blocker });
                }
                return clause;
            }
        }
        UNSTORED
    }

    /// Makes `code` true. Returns false, as do the functions below, if there is a conflict.
    fn assign(&mut self, code: Code) -> bool {
        if self.is_true[code as usize ^ 1] {
            return false;
        }
        if !std::mem::replace(&mut self.is_true[code as usize], true) {
            self.trail.push(code);
            for term in &self.uses[code as usize / 2] {
                match term.code == code {
                    true => self.sums[term.sum].low += term.weight,
                    false => self.sums[term.sum].high -= term.weight,
                }
            }
        }
        true
    }

    fn backtrack(&mut self, length: usize) {
        for code in self.trail.drain(length..) {
            self.is_true[code as usize] = false;
            for term in &self.uses[code as usize / 2] {
                match term.code == code {
                    true => self.sums[term.sum].low -= term.weight,
                    false => self.sums[term.sum].high += term.weight,
                }
            }
        }
        self.visited = length;
    }

    fn propagate(&mut self) -> bool {
        while let Some(&code) = self.trail.get(self.visited) {
            self.visited += 1;
            let variable = code as usize / 2;
            let mut uses = 0..self.uses[variable].len();
            if !(self.visit_clauses(code ^ 1)
                && uses.all(|i| self.visit_sum(self.uses[variable][i].sum)))
            {
                return false;
            }
        }
        true
    }

    /// Finds another literal to watch, or else a forced one, in each clause that watches `falsified`.
    fn visit_clauses(&mut self, falsified: Code) -> bool {
        let mut watches = std::mem::take(&mut self.watches[falsified as usize]);
        let mut is_consistent = true;
        watches.retain_mut(|watch| {
            if !is_consistent || self.is_true[watch.blocker as usize] {
                return true;
            }
            let start = watch.clause.0;
            let length = self.clauses[start] as usize;
            let [first, second, rest @ ..] = &mut self.clauses[start + 1..][..length] else {
                return false;
            };
            if *first == falsified {
                std::mem::swap(first, second);
            }
            watch.blocker = *first;
            if self.is_true[*first as usize] {
                return true;
            }
            if let Some(open) = rest
                .iter_mut()
                .find(|code| !self.is_true[**code as usize ^ 1])
            {
                std::mem::swap(second, open);
                self.watches[*second as usize].push(*watch);
                return false;
            }
            is_consistent = self.assign(watch.blocker);
            true
        });
        self.watches[falsified as usize] = watches;
        is_consistent
    }

    fn visit_sum(&mut self, index: usize) -> bool {
        let sum = &self.sums[index];
        let (allowed, low, high) = (sum.allowed, sum.low, sum.high);
        if !allowed.meets(low, high) {
            return false;
        }
        // If the heaviest literal is free to take either value, so are the lighter ones.
        if allowed
            .forces(sum.heaviest.min(high - low), low, high)
            .is_none()
        {
            return true;
        }
        let is_open = |code: Code| !self.is_true[code as usize] && !self.is_true[code as usize ^ 1];
        let open = sum.terms.iter().filter(|term| is_open(term.0));
        let forced = open.filter_map(|&(code, weight)| {
            Some(code ^ u32::from(!allowed.forces(weight, low, high)?))
        });
        Vec::from_iter(forced)
            .into_iter()
            .all(|code| self.assign(code))
    }
}
