//! The dichotomy for planar Boolean CSPs (the paper's section "Implications").

mod exchange;

use std::borrow::Cow;

use dmatroid::{Relation, Tuple};
use edgecsp_core::{ConstraintId, Instance};
use hashbrown::HashSet;

use crate::tuples::negations;
use crate::{Class, Violation};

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
    let _span = tracing::info_span!("classify").entered();
    let language = Language::of(instance);
    let mut breaches = Vec::new();
    for class in Class::ALL {
        let ignores_signs = matches!(class, Class::Bijunctive | Class::Affine);
        let test = |relation: &Relation| Some(Breach::Class(class, class.violation(relation)?));
        match language.first_breach(ignores_signs, test) {
            Some(breach) => breaches.push(breach),
            None => {
                return Classification {
                    complexity: Complexity::Schaefer(class),
                    breaches,
                };
            }
        }
    }
    let breach = language
        .first_breach(true, |relation| {
            relation.complement_violation().map(Breach::Complement)
        })
        .or_else(|| language.first_breach(true, exchange::breach));
    let complexity = match breach {
        Some(_) => Complexity::NpHard,
        None => Complexity::EvenDeltaMatroid,
    };
    breaches.extend(breach);
    Classification {
        complexity,
        breaches,
    }
}

/// The first constraint with each relation and pattern of negations.
struct Language<'a> {
    instance: &'a Instance,
    /// Each with whether it is also the first with its relation.
    members: Vec<(ConstraintId, bool)>,
}

impl<'a> Language<'a> {
    fn of(instance: &'a Instance) -> Self {
        let mut relation_seen = vec![false; instance.relations().len()];
        let mut plain_seen = relation_seen.clone();
        let mut signed_seen = HashSet::new();
        let members = instance.constraints().filter_map(|constraint| {
            let (relation, scope) = (
                instance.relation_id(constraint).index(),
                instance.scope(constraint),
            );
            let is_new = if scope.iter().any(|lit| lit.is_negated()) {
                signed_seen.insert((relation, negations(scope)))
            } else {
                !std::mem::replace(&mut plain_seen[relation], true)
            };
            is_new.then(|| {
                (
                    constraint,
                    !std::mem::replace(&mut relation_seen[relation], true),
                )
            })
        });
        Self {
            instance,
            members: members.collect(),
        }
    }

    /// A `test` that `ignores_signs` is run only once for each relation.
    fn first_breach(
        &self,
        ignores_signs: bool,
        test: impl Fn(&Relation) -> Option<Breach>,
    ) -> Option<(ConstraintId, Breach)> {
        let mut members = self
            .members
            .iter()
            .filter(|&&(_, first)| first || !ignores_signs);
        members.find_map(|&(constraint, _)| Some((constraint, test(&self.signed(constraint))?)))
    }

    fn signed(&self, constraint: ConstraintId) -> Cow<'a, Relation> {
        let (relation, flips) = (
            self.instance.relation(constraint),
            negations(self.instance.scope(constraint)),
        );
        match flips.count_ones() {
            0 => Cow::Borrowed(relation),
            _ => Cow::Owned(relation.twist(&flips).expect("a scope fits its relation")),
        }
    }
}
