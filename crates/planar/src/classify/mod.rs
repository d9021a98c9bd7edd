//! The dichotomy for planar Boolean CSPs (the paper's section "Implications").

mod exchange;

use dmatroid::{Relation, Tuple};
use edgecsp_core::{ConstraintId, Instance};
use edgecsp_schaefer::{Class, Language, Violation};

/// The complexity of the planar CSP of a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Complexity {
    /// Polynomial even without planarity. The class is the first that holds every relation.
    Schaefer(Class),
    /// Polynomial because every relation R is self-complementary and dR is an even Δ-matroid.
    EvenDeltaMatroid,
    /// NP-hard.
    NpHard,
}

/// A condition of the dichotomy that a relation breaks, with the tuples that show it.
/// Tuples give the values of the variables, so a negated literal is already accounted for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Breach {
    /// The relation is outside a class.
    Class(Class, Violation),
    /// The relation holds this tuple but not its complement.
    Complement(Tuple),
    /// dR breaks the exchange axiom: no flip of `position` and one more place where `from` and
    /// `to` differ leads from `from` to a tuple of dR.
    Exchange {
        /// A tuple of dR.
        from: Tuple,
        /// Another tuple of dR.
        to: Tuple,
        /// A position where they differ, counted from 0.
        position: usize,
    },
}

/// The verdict of the dichotomy, with its witnesses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classification {
    /// The verdict.
    pub complexity: Complexity,
    /// For each condition that was tried before the verdict, the first constraint that breaks it.
    pub breaches: Vec<(ConstraintId, Breach)>,
}

/// Classifies the language of `instance`: the relations of its constraints, with each negated
/// literal taken as part of the relation.
///
/// An empty relation only makes an instance unsatisfiable, so it does not count against dR.
pub fn classify(instance: &Instance) -> Classification {
    with_language(instance).0
}

/// The classification, and the language, which can solve the instance if it is in a class.
pub(crate) fn with_language(instance: &Instance) -> (Classification, Language<'_>) {
    let _span = tracing::info_span!("classify").entered();
    let mut language = Language::of(instance);
    let breach = |(constraint, (class, violation))| (constraint, Breach::Class(class, violation));
    let mut breaches: Vec<_> = language.violations.drain(..).map(breach).collect();
    let complement = |relation: &Relation| relation.complement_violation().map(Breach::Complement);
    let complexity = if let Some(class) = language.class {
        Complexity::Schaefer(class)
    } else if let Some(breach) = (language.first_breach(true, complement))
        .or_else(|| language.first_breach(true, exchange::breach))
    {
        breaches.push(breach);
        Complexity::NpHard
    } else {
        Complexity::EvenDeltaMatroid
    };
    let classification = Classification {
        complexity,
        breaches,
    };
    (classification, language)
}

/// Whether a relation on several variables keeps `language` out of the blossom algorithm's case.
pub(crate) fn is_hard_without_fixing(language: &Language) -> bool {
    let is_outside = |relation: &Relation| {
        relation.arity() > 1
            && (!relation.is_self_complementary() || exchange::breach(relation).is_some())
    };
    (language.first_breach(true, |relation| is_outside(relation).then_some(()))).is_some()
}
