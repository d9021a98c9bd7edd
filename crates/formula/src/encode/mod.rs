//! From rows to clauses. Every variable that is added is a function of the earlier ones, so the
//! clauses have exactly as many models as the rows.

mod adders;
mod count;

use dmatroid::{CountSet, Table};
use edgecsp_core::{Lit, Var};

use crate::Formula;
use crate::allowed::Allowed;
use crate::rows::{Row, Rows, Term, having, normalise};

/// The longest parity that is written without new variables.
const DIRECT_PARITY: usize = 4;

/// Collects rows, and numbers the variables that it adds.
pub(crate) struct Encoder {
    variable_count: usize,
    rows: Rows,
    scratch: Vec<Term>,
}

impl Encoder {
    pub(crate) fn new(variable_count: usize) -> Self {
        Self {
            variable_count,
            rows: Rows::default(),
            scratch: Vec::new(),
        }
    }

    pub(crate) fn finish(self) -> Formula {
        Formula::from_rows(self.variable_count, self.rows)
    }

    /// Adds a row without encoding it, unless it always holds.
    pub(crate) fn keep(&mut self, terms: impl IntoIterator<Item = Term>, allowed: &Allowed) {
        self.scratch.clear();
        self.scratch.extend(terms);
        let allowed = normalise(&mut self.scratch, allowed);
        if !allowed.covers(0, self.scratch.iter().map(|term| term.1).sum()) {
            self.rows.push(&self.scratch, allowed);
        }
    }

    /// Adds clauses for `row`.
    pub(crate) fn encode(&mut self, row: Row) {
        match *row.allowed {
            _ if row.is_clause() => self.clause(row.lits.iter().copied()),
            _ if row.is_trivial() => {}
            _ if !row.allowed.meets(0, row.total()) => self.clause([]),
            Allowed::Parity(odd) => self.parity(row.lits, odd),
            _ if row.is_count() => self.count(row.lits, row.allowed),
            _ => self.adders(row.terms(), &row.allowed.up_to(row.total()), row.total()),
        }
    }

    /// Adds a clause for each shortest prefix that starts no tuple of `table`.
    pub(crate) fn table(&mut self, table: &Table, scope: &[Lit]) {
        let mut branches = vec![(table.tuples().iter().collect::<Vec<_>>(), Vec::new())];
        while let Some((tuples, clause)) = branches.pop() {
            let position = clause.len();
            if tuples.is_empty() {
                self.clause(clause);
            } else if position < scope.len() {
                let (ones, zeros) = tuples.iter().partition(|tuple| tuple.get(position));
                branches.push((ones, [&clause[..], &[!scope[position]]].concat()));
                branches.push((zeros, [&clause[..], &[scope[position]]].concat()));
            }
        }
    }

    fn clause(&mut self, lits: impl IntoIterator<Item = Lit>) {
        let terms = lits.into_iter().map(|lit| (lit, 1));
        self.keep(terms, &Allowed::CLAUSE);
    }

    fn fresh(&mut self) -> Lit {
        self.variable_count += 1;
        Var::new(self.variable_count - 1).into()
    }

    /// A chain of short parities.
    fn parity(&mut self, lits: &[Lit], odd: bool) {
        let mut rest = lits.to_vec();
        while rest.len() > DIRECT_PARITY {
            let mut link = rest.split_off(rest.len() + 1 - DIRECT_PARITY);
            let sum = self.fresh();
            link.push(sum);
            rest.push(sum);
            self.short_parity(&link, false);
        }
        self.short_parity(&rest, odd);
    }

    fn short_parity(&mut self, lits: &[Lit], odd: bool) {
        for tuple in (0u32..1 << lits.len()).filter(|tuple| (tuple.count_ones() % 2 == 1) != odd) {
            self.clause(
                (lits.iter().enumerate()).map(|(i, &lit)| having(lit, tuple >> i & 1 == 0)),
            );
        }
    }
}

/// The first and last sum of each run in `0..=total` that is not in `sums`.
fn gaps(sums: &CountSet, total: usize) -> Vec<(usize, usize)> {
    let firsts = [0].into_iter().chain(sums.ranges().map(|r| r.end() + 1));
    let ends = sums.ranges().map(|r| *r.start()).chain([total + 1]);
    let runs = firsts.zip(ends).filter(|(first, end)| first < end);
    runs.map(|(first, end)| (first, end - 1)).collect()
}
