//! From rows to clauses. Every variable that is added is a function of the earlier ones, so the
//! clauses have exactly as many models as the rows.

use std::collections::VecDeque;

use dmatroid::{CountSet, Table};
use edgecsp_core::{Lit, Var};

use super::Formula;
use super::allowed::Allowed;
use super::rows::{Row, Rows, Term, having, normalise};

/// A count is written without new variables if that takes at most this many clauses a literal.
const DIRECT_CLAUSES_PER_LITERAL: usize = 8;
/// A totalizer takes about as many clauses a literal as the highest count that it must tell.
/// Beyond this count, adders take its place.
const TOTALIZER_HEIGHT: usize = 64;
/// The longest parity that is written without new variables.
const DIRECT_PARITY: usize = 4;

/// Collects rows, and numbers the variables that it adds.
pub(super) struct Encoder {
    variable_count: usize,
    rows: Rows,
    scratch: Vec<Term>,
}

impl Encoder {
    pub(super) fn new(variable_count: usize) -> Self {
        Self {
            variable_count,
            rows: Rows::default(),
            scratch: Vec::new(),
        }
    }

    pub(super) fn finish(self) -> Formula {
        Formula {
            variable_count: self.variable_count,
            rows: self.rows,
        }
    }

    /// Adds a row without encoding it, unless it always holds.
    pub(super) fn keep(&mut self, terms: impl IntoIterator<Item = Term>, allowed: &Allowed) {
        self.scratch.clear();
        self.scratch.extend(terms);
        let allowed = normalise(&mut self.scratch, allowed);
        if !allowed.covers(0, self.scratch.iter().map(|term| term.1).sum()) {
            self.rows.push(&self.scratch, allowed);
        }
    }

    /// Adds clauses for `row`.
    pub(super) fn encode(&mut self, row: Row) {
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
    pub(super) fn table(&mut self, table: &Table, scope: &[Lit]) {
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

    fn count(&mut self, lits: &[Lit], allowed: &Allowed) {
        let arity = lits.len();
        let negated: Vec<Lit> = lits.iter().map(|&lit| !lit).collect();
        let mut allowed = allowed.clone();
        if let Allowed::Between(mut low, mut high) = allowed {
            if self.at_least_directly(lits, low) {
                low = 0;
            }
            if self.at_least_directly(&negated, arity - high) {
                high = arity;
            }
            allowed = Allowed::Between(low, high);
        }
        // Count the true or the false literals, whichever needs the lower totalizer.
        let sides = [(lits, allowed.clone()), (&negated, allowed.mirrored(arity))];
        let sides = sides.map(|(lits, allowed)| {
            let changes = |&count: &usize| allowed.contains(count) != allowed.contains(count - 1);
            ((1..=arity).rev().find(changes).unwrap_or(0), lits, allowed)
        });
        let (height, lits, allowed) = &sides[usize::from(sides[1].0 < sides[0].0)];
        if *height > TOTALIZER_HEIGHT {
            self.adders(
                lits.iter().map(|&lit| (lit, 1)),
                &allowed.up_to(arity),
                arity,
            );
        } else if *height > 0 {
            let above = self.totalizer(lits, *height);
            for (first, last) in gaps(&allowed.up_to(*height), *height) {
                let is_below = first.checked_sub(1).map(|count| !above[count]);
                self.clause(is_below.into_iter().chain(above.get(last).copied()));
            }
        }
    }

    /// Says that `low` literals are true by a clause on every `n - low + 1`, if those are few.
    fn at_least_directly(&mut self, lits: &[Lit], low: usize) -> bool {
        let (arity, width) = (lits.len(), lits.len() + 1 - low);
        if low == 0 {
            return true;
        }
        let few = |clauses: &usize| *clauses <= DIRECT_CLAUSES_PER_LITERAL * arity;
        let clauses = (0..width.min(low - 1)).try_fold(1usize, |ways, i| {
            Some(ways * (arity - i) / (i + 1)).filter(few)
        });
        // Each literal left out once makes few clauses, but long ones.
        if clauses.is_none() || (low == 2 && arity > 2 * DIRECT_CLAUSES_PER_LITERAL) {
            return false;
        }
        let mut subset: Vec<usize> = (0..width).collect();
        loop {
            self.clause(subset.iter().map(|&position| lits[position]));
            if !super::subsets::advance(&mut subset, arity) {
                return true;
            }
        }
    }

    /// Literals of which the one at `i` is true exactly when more than `i` of `lits` are.
    fn totalizer(&mut self, lits: &[Lit], height: usize) -> Vec<Lit> {
        if lits.len() == 1 {
            return lits.to_vec();
        }
        let (left, right) = lits.split_at(lits.len() / 2);
        let (left, right) = (self.totalizer(left, height), self.totalizer(right, height));
        let above: Vec<Lit> = (0..height.min(lits.len())).map(|_| self.fresh()).collect();
        let is_below = |unary: &[Lit], count: usize| count.checked_sub(1).map(|i| !unary[i]);
        for i in 0..=left.len() {
            for j in (0..=right.len()).take_while(|j| i + j <= above.len()) {
                if i + j > 0 {
                    let reached = Some(above[i + j - 1]);
                    let clause = [is_below(&left, i), is_below(&right, j), reached];
                    self.clause(clause.into_iter().flatten());
                }
                if let Some(&beyond) = above.get(i + j) {
                    let clause = [left.get(i), right.get(j), Some(&!beyond)];
                    self.clause(clause.into_iter().flatten().copied());
                }
            }
        }
        above
    }

    /// Adds the terms up in binary, and excludes each gap as a few aligned blocks of sums.
    fn adders(&mut self, terms: impl Iterator<Item = Term>, sums: &CountSet, total: usize) {
        let bits = self.binary_sum(terms, total);
        for (mut first, last) in gaps(sums, total) {
            // Sums above the total never occur, so the last gap may as well run to a round end.
            let last = if last == total {
                (1 << bits.len()) - 1
            } else {
                last
            };
            while first <= last {
                let block = first.trailing_zeros().min((last - first + 1).ilog2()) as usize;
                let wanted = (block..bits.len()).map(|i| (bits[i], first >> i & 1 == 1));
                if wanted.clone().all(|(bit, is_set)| bit.is_some() || !is_set) {
                    self.clause(wanted.filter_map(|(bit, is_set)| Some(having(bit?, !is_set))));
                }
                first += 1 << block;
            }
        }
    }

    /// The bits of the sum, lowest first; none where a bit is always 0.
    fn binary_sum(&mut self, terms: impl Iterator<Item = Term>, total: usize) -> Vec<Option<Lit>> {
        let width = total.ilog2() as usize + 1;
        let mut columns = vec![VecDeque::new(); width + 1];
        for (lit, weight) in terms {
            for bit in (0..width).filter(|bit| weight >> bit & 1 == 1) {
                columns[bit].push_back(lit);
            }
        }
        for bit in 0..width {
            while let waiting @ 2.. = columns[bit].len() {
                let inputs: Vec<Lit> = columns[bit].drain(..waiting.min(3)).collect();
                let (sum, carry) = (self.fresh(), self.fresh());
                self.short_parity(&[&inputs[..], &[sum]].concat(), false);
                self.carry(&inputs, carry);
                columns[bit].push_back(sum);
                columns[bit + 1].push_back(carry);
            }
        }
        (columns[..width]
            .iter()
            .map(|column| column.front().copied()))
        .collect()
    }

    /// Makes `carry` true exactly when at least two of the two or three `inputs` are.
    fn carry(&mut self, inputs: &[Lit], carry: Lit) {
        for (i, &input) in inputs.iter().enumerate() {
            let others = inputs.iter().filter(|&&other| other != input);
            self.clause(others.copied().chain([!carry]));
            for &earlier in &inputs[..i] {
                self.clause([!earlier, !input, carry]);
            }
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
