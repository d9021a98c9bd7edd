//! Linear inequalities on literals, in the normal form that VeriPB keeps them in.

use edgecsp_core::Lit;

use crate::rows::Term;

/// Wide enough for any sum of a few rows and their multiples.
pub(super) type Weight = i128;

/// The weights of the true literals add up to at least `degree`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Inequality {
    /// Sorted by variable, with no variable twice and every weight positive.
    pub(super) terms: Vec<(Lit, Weight)>,
    pub(super) degree: Weight,
}

impl Inequality {
    pub(super) const FALSE: Self = Self {
        terms: Vec::new(),
        degree: 1,
    };

    /// The normal form of any terms, whatever their signs and repeats.
    pub(super) fn new(terms: impl IntoIterator<Item = (Lit, Weight)>, mut degree: Weight) -> Self {
        // A negation is 1 less its variable. Move all weight to variables, then back where negative.
        let on_variable = |(lit, weight): (Lit, Weight)| match lit.is_negated() {
            true => {
                degree -= weight;
                (!lit, -weight)
            }
            false => (lit, weight),
        };
        let mut terms: Vec<_> = terms.into_iter().map(on_variable).collect();
        terms.sort_unstable();
        terms.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                kept.1 += next.1;
            }
            next.0 == kept.0
        });
        terms.retain(|term| term.1 != 0);
        for term in terms.iter_mut().filter(|term| term.1 < 0) {
            degree -= term.1;
            *term = (!term.0, -term.1);
        }
        Self { terms, degree }
    }

    pub(super) fn at_least(terms: &[Term], sum: usize) -> Self {
        Self::new(terms.iter().map(|t| (t.0, t.1 as Weight)), sum as Weight)
    }

    pub(super) fn at_most(terms: &[Term], sum: usize) -> Self {
        Self::at_least(terms, sum).reversed()
    }

    /// At least `count` of `lits` are true.
    pub(super) fn count(lits: impl IntoIterator<Item = Lit>, count: usize) -> Self {
        Self::new(lits.into_iter().map(|lit| (lit, 1)), count as Weight)
    }

    pub(super) fn clause(lits: impl IntoIterator<Item = Lit>) -> Self {
        Self::count(lits, 1)
    }

    pub(super) fn total(&self) -> Weight {
        self.terms.iter().map(|term| term.1).sum()
    }

    pub(super) fn is_trivial(&self) -> bool {
        self.degree <= 0
    }

    pub(super) fn is_contradiction(&self) -> bool {
        self.degree > self.total()
    }

    pub(super) fn is_clause(&self) -> bool {
        self.degree == 1
    }

    /// The same two sides, compared the other way.
    pub(super) fn reversed(&self) -> Self {
        Self {
            terms: self.terms.iter().map(|term| (!term.0, term.1)).collect(),
            degree: self.total() - self.degree,
        }
    }

    pub(super) fn negation(&self) -> Self {
        let mut negation = self.reversed();
        negation.degree += 1;
        negation
    }

    pub(super) fn sum<'a>(parts: impl Iterator<Item = &'a Self> + Clone) -> Self {
        let degree = parts.clone().map(|part| part.degree).sum();
        Self::new(parts.flat_map(|part| part.terms.iter().copied()), degree)
    }

    /// Either `escape` is true or this inequality, which is not trivial, holds.
    pub(super) fn unless(&self, escape: Lit) -> Self {
        let terms = self.terms.iter().copied().chain([(escape, self.degree)]);
        Self::new(terms, self.degree)
    }

    /// What is left when the literals that have a `value` are put in.
    pub(super) fn given(&self, value: impl Fn(Lit) -> Option<bool>) -> Self {
        let (mut terms, mut degree) = (Vec::new(), self.degree);
        for &(lit, weight) in &self.terms {
            match value(lit) {
                None => terms.push((lit, weight)),
                Some(true) => degree -= weight,
                Some(false) => {}
            }
        }
        Self { terms, degree }
    }

    /// Whether `other` follows by raising weights, and by lowering weights and the degree alike.
    pub(super) fn weakens_to(&self, other: &Self) -> bool {
        let lost = |&(lit, weight): &(Lit, Weight)| (weight - other.weight(lit)).max(0);
        self.degree - self.terms.iter().map(lost).sum::<Weight>() >= other.degree
    }

    /// Whether this is broken as soon as all literals of `clause` are false.
    pub(super) fn needs_one_of(&self, clause: &Self) -> bool {
        let others = self.terms.iter().filter(|term| clause.weight(term.0) == 0);
        others.map(|term| term.1).sum::<Weight>() < self.degree
    }

    fn weight(&self, lit: Lit) -> Weight {
        let found = self.terms.binary_search_by_key(&lit, |term| term.0);
        found.map_or(0, |position| self.terms[position].1)
    }
}

#[cfg(test)]
mod tests {
    use edgecsp_core::Var;

    use super::*;

    fn holds(terms: &[(Lit, Weight)], degree: Weight, bits: usize) -> bool {
        let is_true = |lit: Lit| (bits >> lit.var().index() & 1 == 1) != lit.is_negated();
        let counted = terms.iter().filter(|term| is_true(term.0));
        counted.map(|term| term.1).sum::<Weight>() >= degree
    }

    #[test]
    fn each_operation_agrees_with_the_truth_table() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut random = || {
            let term = |_| {
                (
                    Lit::new(Var::new(rng.usize(..3)), rng.bool()),
                    rng.i128(-3..=3),
                )
            };
            let terms: Vec<_> = (0..4).map(term).collect();
            let degree = rng.i128(-3..=3);
            let normal = Inequality::new(terms.clone(), degree);
            let agrees =
                |bits| holds(&terms, degree, bits) == holds(&normal.terms, normal.degree, bits);
            assert!((0..8).all(agrees) && normal.terms.iter().all(|term| term.1 > 0));
            normal
        };
        let table = |i: &Inequality| {
            (0..8).fold(0u8, |t, bits| {
                t << 1 | u8::from(holds(&i.terms, i.degree, bits))
            })
        };
        let mut weakenings = 0;
        for _ in 0..2000 {
            let (a, b) = (random(), random());
            assert_eq!(table(&a.negation()), !table(&a));
            assert_eq!(a.is_contradiction(), table(&a) == 0);
            let clause = Inequality::clause(b.terms.iter().map(|term| term.0));
            assert_eq!(a.needs_one_of(&clause), table(&a) & !table(&clause) == 0);
            if a.weakens_to(&b) && !b.is_trivial() {
                assert_eq!(table(&a) & !table(&b), 0);
                weakenings += 1;
            }
        }
        assert!(weakenings > 50);
    }
}
