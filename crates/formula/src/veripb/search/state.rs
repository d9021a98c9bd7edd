//! A partial assignment to the variables of some inequalities, which can be extended and undone.

use edgecsp_core::{Lit, Var};
use hashbrown::HashMap;

use crate::veripb::inequality::{Inequality, Weight};

/// Twice a variable's place in the order of branching, plus 1 for a negation.
type Code = usize;

/// The position of an inequality among those of a [`State`].
pub(super) type Slot = usize;

struct Row {
    terms: Vec<(Code, Weight)>,
    heaviest: Weight,
    /// The weight that true literals must still add. The row is *live* while this is positive.
    need: Weight,
    /// The weight that may still become false.
    slack: Weight,
}

pub(super) struct State {
    variables: Vec<Var>,
    places: HashMap<Var, usize>,
    rows: Vec<Row>,
    /// For each literal: the rows that have it, with its weight there.
    uses: Vec<Vec<(Slot, Weight)>>,
    /// For each literal: how many live rows have it.
    live_uses: Vec<usize>,
    is_true: Vec<bool>,
    trail: Vec<Code>,
    /// Rows whose slack has fallen, and literals that may have lost their last live row.
    tightened: Vec<Slot>,
    unneeded: Vec<Code>,
}

impl State {
    /// Variables are ordered as in `order`, and after those as they appear.
    pub(super) fn new<'a>(rows: impl Iterator<Item = &'a Inequality>, order: &[Var]) -> Self {
        let (mut variables, mut places) = (Vec::new(), HashMap::new());
        let mut place = |var: Var| {
            *places.entry(var).or_insert_with(|| {
                variables.push(var);
                variables.len() - 1
            })
        };
        order.iter().for_each(|&var| _ = place(var));
        let rows = rows.map(|row| {
            let mut code = |lit: Lit| 2 * place(lit.var()) + usize::from(lit.is_negated());
            Row {
                terms: row
                    .terms
                    .iter()
                    .map(|term| (code(term.0), term.1))
                    .collect(),
                heaviest: row.terms.iter().map(|term| term.1).max().unwrap_or(0),
                need: row.degree,
                slack: row.total() - row.degree,
            }
        });
        let rows: Vec<Row> = rows.collect();
        let mut uses = vec![Vec::new(); 2 * variables.len()];
        for (slot, row) in rows.iter().enumerate().filter(|(_, row)| row.need > 0) {
            (row.terms.iter()).for_each(|&(code, weight)| uses[code].push((slot, weight)));
        }
        Self {
            live_uses: uses.iter().map(Vec::len).collect(),
            is_true: vec![false; uses.len()],
            trail: Vec::new(),
            tightened: (0..rows.len()).collect(),
            unneeded: (0..uses.len()).collect(),
            variables,
            places,
            rows,
            uses,
        }
    }

    pub(super) fn value(&self, lit: Lit) -> Option<bool> {
        let code = 2 * self.places[&lit.var()] + usize::from(lit.is_negated());
        (!self.is_open(code)).then_some(self.is_true[code])
    }

    pub(super) fn is_live(&self, slot: Slot) -> bool {
        self.rows[slot].need > 0
    }

    /// How many variables are assigned. [`undo`](Self::undo) goes back to such a moment.
    pub(super) fn moment(&self) -> usize {
        self.trail.len()
    }

    /// The first open variable at or after the place `from`, and its place.
    pub(super) fn next_open(&self, from: usize) -> Option<(usize, Var)> {
        let place = (from..self.variables.len()).find(|place| self.is_open(2 * place))?;
        Some((place, self.variables[place]))
    }

    /// The live rows with a variable that was assigned since `moment`, in order.
    pub(super) fn shortened_since(&self, moment: usize) -> Vec<Slot> {
        let codes = self.trail[moment..]
            .iter()
            .flat_map(|&code| [code, code ^ 1]);
        let slots = codes.flat_map(|code| &self.uses[code]).map(|term| term.0);
        let mut slots: Vec<Slot> = slots.filter(|&slot| self.is_live(slot)).collect();
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    pub(super) fn decide(&mut self, place: usize, value: bool) {
        self.assign(2 * place + usize::from(!value));
    }

    /// Assigns forced values, and adds each row that forces or fails to `reasons`. If none fails,
    /// makes true every literal whose negation no live row has, and returns true. That forces
    /// nothing more, as it lowers the slack of no live row.
    pub(super) fn simplify(&mut self, reasons: &mut Vec<Slot>) -> bool {
        while let Some(slot) = self.tightened.pop() {
            let row = &self.rows[slot];
            if row.need <= 0 || row.slack >= row.heaviest {
                continue;
            }
            if row.slack < 0 {
                reasons.push(slot);
                return false;
            }
            let forced = (row.terms.iter()).filter(|t| t.1 > row.slack && self.is_open(t.0));
            let forced: Vec<Code> = forced.map(|term| term.0).collect();
            reasons.extend((!forced.is_empty()).then_some(slot));
            forced.into_iter().for_each(|code| self.assign(code));
        }
        while let Some(code) = self.unneeded.pop() {
            if self.is_open(code) && self.live_uses[code] == 0 {
                self.assign(code ^ 1);
            }
        }
        self.tightened.clear();
        true
    }

    pub(super) fn undo(&mut self, moment: usize) {
        self.tightened.clear();
        self.unneeded.clear();
        for code in self.trail.drain(moment..) {
            self.is_true[code] = false;
            for &(slot, weight) in &self.uses[code] {
                let row = &mut self.rows[slot];
                row.need += weight;
                if (1..=weight).contains(&row.need) {
                    row.terms
                        .iter()
                        .for_each(|term| self.live_uses[term.0] += 1);
                }
            }
            for &(slot, weight) in &self.uses[code ^ 1] {
                self.rows[slot].slack += weight;
            }
        }
    }

    fn assign(&mut self, code: Code) {
        self.is_true[code] = true;
        self.trail.push(code);
        for &(slot, weight) in &self.uses[code] {
            let row = &mut self.rows[slot];
            if (1..=weight).contains(&row.need) {
                for &(other, _) in &row.terms {
                    self.live_uses[other] -= 1;
                    self.unneeded
                        .extend((self.live_uses[other] == 0).then_some(other));
                }
            }
            row.need -= weight;
        }
        for &(slot, weight) in &self.uses[code ^ 1] {
            self.rows[slot].slack -= weight;
            self.tightened.push(slot);
        }
    }

    fn is_open(&self, code: Code) -> bool {
        !self.is_true[code] && !self.is_true[code ^ 1]
    }
}
