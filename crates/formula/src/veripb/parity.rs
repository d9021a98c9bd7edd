//! Reasoning modulo 2 in cutting planes.
//!
//! A parity is kept as a linear equation in which its variables, and no others, have odd weights.

use edgecsp_core::{Lit, Var};
use hashbrown::{HashMap, HashSet};

use super::inequality::{Inequality, Weight};
use super::writer::{Expression, Known, Label, Writer};
use crate::rows::having;

/// An inequality and its [reverse](Inequality::reversed).
pub(super) type Equation = [Known; 2];

/// A literal that is true exactly when an odd number of some literals is.
#[derive(Clone)]
pub(super) struct ParityBit {
    pub(super) is_odd: Lit,
    /// Their sum, written in binary. A single literal is its own parity bit, and needs none.
    pub(super) equation: Option<Equation>,
}

/// The parity bits defined so far, by their sorted variables.
#[derive(Default)]
pub(super) struct ParityBits(HashMap<Vec<Var>, ParityBit>);

impl ParityBits {
    /// The parity bit of one or more literals on distinct variables.
    pub(super) fn of(&mut self, lits: &[Lit], writer: &mut Writer) -> ParityBit {
        if let &[is_odd] = lits {
            let equation = None;
            return ParityBit { is_odd, equation };
        }
        let mut variables: Vec<Var> = lits.iter().map(|lit| lit.var()).collect();
        variables.sort_unstable();
        let entry = self.0.entry(variables);
        let mut bit = (entry.or_insert_with_key(|variables| define(variables, writer))).clone();
        let negations = lits.iter().filter(|lit| lit.is_negated()).count();
        bit.is_odd = having(bit.is_odd, negations % 2 == 0);
        bit
    }
}

/// Takes the binary digits off the sum, the highest first. What is left after the digit of weight
/// w is between 0 and w − 1, so after the last it is 0.
fn define(variables: &[Var], writer: &mut Writer) -> ParityBit {
    let mut rest: Vec<(Lit, Weight)> = variables.iter().map(|&var| (var.into(), 1)).collect();
    let mut weight: Weight = 1 << variables.len().ilog2();
    loop {
        let digit = writer.fresh();
        rest.push((digit, -weight));
        let not_negative = writer.define(Inequality::new(rest.clone(), 0), !digit);
        let below_weight = writer.define(Inequality::new(rest.clone(), weight).negation(), digit);
        if weight == 1 {
            return ParityBit {
                is_odd: digit,
                equation: Some([not_negative, below_weight]),
            };
        }
        weight /= 2;
    }
}

/// Whether the sum of `equations` has the wrong parity wherever an even number of `lits` is true.
pub(super) fn need_odd(equations: &[&Equation], lits: &[Lit]) -> bool {
    let sides = equations.iter().map(|equation| &equation[0].inequality);
    let odd_terms = sides
        .clone()
        .flat_map(|side| &side.terms)
        .filter(|term| term.1 % 2 == 1);
    let mut is_odd = sides.filter(|side| side.degree % 2 != 0).count() % 2 == 1;
    let mut left = HashSet::new();
    for lit in odd_terms.map(|term| term.0).chain(lits.iter().copied()) {
        is_odd ^= lit.is_negated();
        if !left.remove(&lit.var()) {
            left.insert(lit.var());
        }
    }
    is_odd && left.is_empty()
}

/// Derives that the sum of `lits` is at least 1, where [`need_odd`] holds.
///
/// The equations' first sides and `lits` add up to even weights and an odd degree, so halving and
/// doubling gains 1. Their second sides then cancel everything but `lits`.
pub(super) fn at_least_one(equations: &[&Equation], lits: &[Lit], writer: &mut Writer) -> Label {
    let side = |side: usize| Expression::sum(equations.iter().map(|e| e[side].label));
    let axioms = Expression::sum(lits.iter().map(|&lit| writer.axiom(lit)));
    writer.pol(side(0).plus(axioms).divided(2).times(2).plus(side(1)))
}
