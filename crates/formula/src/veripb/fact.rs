//! A row together with inequalities of the proof that imply it.

use std::borrow::Cow;

use edgecsp_core::{Lit, Var};
use hashbrown::HashMap;

use super::inequality::Inequality;
use super::parity::Equation;
use super::writer::{Expression, Known, Label, Writer};
use crate::allowed::Allowed;
use crate::rows::{Term, having};

/// The literals that are known to be true, by variable, each with the unit clause that says so.
pub(super) type Units = HashMap<Var, (Lit, Label)>;

#[derive(Clone)]
pub(super) struct Fact {
    /// In the order of the certificate, which is the order of a constraint's ports.
    pub(super) terms: Vec<Term>,
    pub(super) allowed: Allowed,
    /// Together they imply the row. They may have variables of the proof's own.
    pub(super) known: Vec<Known>,
    /// Whether the first two of `known` are the [`Equation`] of a parity.
    pub(super) is_parity: bool,
}

impl Fact {
    pub(super) fn contradiction(label: Label) -> Self {
        let inequality = Inequality::FALSE;
        Self {
            terms: Vec::new(),
            allowed: Allowed::nothing(),
            known: vec![Known { inequality, label }],
            is_parity: false,
        }
    }

    pub(super) fn lits(&self) -> impl Iterator<Item = Lit> + Clone {
        self.terms.iter().map(|term| term.0)
    }

    pub(super) fn total(&self) -> usize {
        self.terms.iter().map(|term| term.1).sum()
    }

    /// What the row says about its other variables when `units` are put in.
    pub(super) fn given(&self, units: &Units, writer: &mut Writer) -> Cow<'_, Self> {
        if !self.lits().any(|lit| units.contains_key(&lit.var())) {
            return Cow::Borrowed(self);
        }
        let (mut terms, mut sum) = (Vec::new(), 0);
        for &(lit, weight) in &self.terms {
            match units.get(&lit.var()) {
                None => terms.push((lit, weight)),
                Some(unit) if unit.0 == lit => sum += weight,
                Some(_) => {}
            }
        }
        // Both sides of an equation are needed, even if one always holds.
        let is_needed = |known: &&Known| self.is_parity || !known.left_by(units).is_trivial();
        let known = self.known.iter().filter(is_needed);
        Cow::Owned(Self {
            allowed: self
                .allowed
                .after(sum, terms.iter().map(|term| term.1).sum()),
            known: known.map(|known| known.given(units, writer)).collect(),
            is_parity: self.is_parity,
            terms,
        })
    }

    /// An equation in which the row's variables, and no others, have odd weights. There is one
    /// for a parity, and for a count that is known to have one value.
    pub(super) fn equation(&self, writer: &mut Writer) -> Option<Equation> {
        if self.is_parity {
            return Some([self.known[0].clone(), self.known[1].clone()]);
        }
        let sides = [true, false].map(|value| self.least_count(value));
        let degrees = sides.map(|side| side.map_or(0, |known| known.inequality.degree));
        if degrees[0] + degrees[1] != self.terms.len() as i128 {
            return None;
        }
        Some([(sides[0], true), (sides[1], false)].map(|(side, value)| {
            side.cloned().unwrap_or_else(|| {
                let lits = self.lits().map(|lit| having(lit, value));
                let axioms = Expression::sum(lits.clone().map(|lit| writer.axiom(lit)));
                Known {
                    inequality: Inequality::count(lits, 0),
                    label: writer.pol(axioms),
                }
            })
        }))
    }

    /// The best known lower bound on how many of the row's literals have `value`.
    pub(super) fn least_count(&self, value: bool) -> Option<&Known> {
        let count = Inequality::count(self.lits().map(|lit| having(lit, value)), 0);
        let bounds = (self.known.iter()).filter(|known| known.inequality.terms == count.terms);
        bounds.max_by_key(|known| known.inequality.degree)
    }
}

impl Known {
    /// Derives what is left of the inequality when `units` are put in.
    pub(super) fn given(&self, units: &Units, writer: &mut Writer) -> Self {
        let inequality = self.left_by(units);
        if inequality.terms.len() == self.inequality.terms.len() {
            return self.clone();
        }
        let cancelling = self.inequality.terms.iter().filter_map(|&(lit, weight)| {
            let opposite = match *units.get(&lit.var())? {
                (unit, _) if unit == lit => writer.axiom(!lit),
                (_, label) => label.into(),
            };
            Some(opposite.times(weight))
        });
        let expression = Expression::from(self.label).plus(Expression::sum(cancelling));
        let label = writer.pol(expression);
        Self { inequality, label }
    }

    fn left_by(&self, units: &Units) -> Inequality {
        (self.inequality).given(|lit| Some(units.get(&lit.var())?.0 == lit))
    }
}
