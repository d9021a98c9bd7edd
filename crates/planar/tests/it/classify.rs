//! The classifier against the definitions, applied to lists of tuples.

use dmatroid::{Count, CountSet, Relation, Table, Tuple};
use edgecsp_core::{Instance, Lit, Var};
use edgecsp_planar::{Breach, Class, Complexity, classify};
use fastrand::Rng;

use crate::shapes::words;

pub fn operation(class: Class, arity: usize, [a, b, c]: [u64; 3]) -> u64 {
    match class {
        Class::ZeroValid => 0,
        Class::OneValid => (1 << arity) - 1,
        Class::Horn => a & b,
        Class::DualHorn => a | b,
        Class::Bijunctive => a & b | a & c | b & c,
        Class::Affine => a ^ b ^ c,
    }
}

fn is_in(class: Class, arity: usize, tuples: &[u64]) -> bool {
    let holds = |members| {
        tuples
            .binary_search(&operation(class, arity, members))
            .is_ok()
    };
    match class {
        Class::ZeroValid | Class::OneValid => holds([0; 3]),
        _ => tuples.iter().all(|&a| {
            tuples
                .iter()
                .all(|&b| tuples.iter().all(|&c| holds([a, b, c])))
        }),
    }
}

pub fn meets_planar_condition(arity: usize, tuples: &[u64]) -> bool {
    let mut in_dr = vec![false; 1 << arity];
    for tuple in tuples {
        in_dr[(tuple ^ (tuple >> 1 | (tuple & 1) << arity >> 1)) as usize] = true;
    }
    let dr: Vec<usize> = (0..in_dr.len()).filter(|&tuple| in_dr[tuple]).collect();
    let exchanges = |a: usize, b: usize| {
        let differing = (0..arity).map(|i| 1 << i).filter(|bit| (a ^ b) & bit != 0);
        differing
            .clone()
            .all(|u| differing.clone().any(|v| in_dr[a ^ (u | v)]))
    };
    tuples
        .iter()
        .all(|tuple| tuples.binary_search(&(tuple ^ ((1 << arity) - 1))).is_ok())
        && dr.iter().all(|&a| dr.iter().all(|&b| exchanges(a, b)))
}

fn assert_witness(relation: &Relation, breach: &Breach) {
    match breach {
        Breach::Class(class, violation) => {
            assert!(
                violation
                    .members
                    .iter()
                    .all(|member| relation.contains(member)),
                "{relation:?}"
            );
            assert!(
                !relation.contains(&violation.missing),
                "{relation:?} {breach:?}"
            );
            for position in 0..relation.arity() {
                let bit = |i: usize| {
                    violation
                        .members
                        .get(i)
                        .is_some_and(|tuple| tuple.get(position))
                };
                let result = operation(*class, 1, [0, 1, 2].map(|i| bit(i).into()));
                assert_eq!(violation.missing.get(position), result == 1);
            }
        }
        Breach::Complement(tuple) => {
            assert!(relation.contains(tuple) && !relation.contains(&tuple.complement()));
        }
        Breach::Exchange { from, to, position } => {
            let in_dr = |changes: &Tuple| {
                let tuple = Tuple::from_fn(changes.len(), |i| {
                    changes.iter().take(i).fold(false, |a, b| a != b)
                });
                !changes.is_odd() && relation.contains(&tuple)
            };
            assert!(
                in_dr(from) && in_dr(to) && from.get(*position) != to.get(*position),
                "{relation:?}"
            );
            let mut partners = from.differences(to).filter(|other| other != position);
            assert!(
                !partners.any(|other| in_dr(&from.flipped(*position).flipped(other))),
                "{relation:?}"
            );
        }
    }
}

/// The verdict on `relation` with the literals in `negated`, and the `others`, after a check of its witnesses.
fn verdict(relation: &Relation, negated: &Tuple, others: &[Relation]) -> Complexity {
    let mut instance = Instance::new();
    let scope = negated
        .iter()
        .enumerate()
        .map(|(i, negated)| Lit::new(Var::new(i), negated));
    instance.add(relation.clone(), scope).unwrap();
    let mut language = vec![relation.twist(negated).unwrap()];
    for other in others {
        instance
            .add(other.clone(), (0..other.arity()).map(Var::new))
            .unwrap();
        language.push(other.clone());
    }
    let classification = classify(&instance);
    for (constraint, breach) in &classification.breaches {
        assert_witness(&language[constraint.index()], breach);
    }
    let tried = match classification.complexity {
        Complexity::Schaefer(class) => Class::ALL.iter().position(|&other| other == class).unwrap(),
        Complexity::EvenDeltaMatroid => 6,
        Complexity::NpHard => 7,
    };
    assert_eq!(classification.breaches.len(), tried);
    classification.complexity
}

/// Compares each class, the verdict, and the verdict beside not-all-equal, which leaves only dR.
fn assert_as_defined(relation: &Relation, negated: u64) -> Complexity {
    let arity = relation.arity();
    let mut tuples: Vec<u64> = words(relation).iter().map(|word| word ^ negated).collect();
    tuples.sort_unstable();
    let negated = Tuple::from_word(arity, negated);
    let signed = relation.twist(&negated).unwrap();
    let mut classes = Vec::new();
    for class in Class::ALL {
        let violation = class.violation(&signed);
        assert_eq!(
            violation.is_none(),
            is_in(class, arity, &tuples),
            "{class} {signed:?}"
        );
        match violation {
            Some(violation) => assert_witness(&signed, &Breach::Class(class, violation)),
            None => classes.push(class),
        }
    }
    let planar = match meets_planar_condition(arity, &tuples) {
        true => Complexity::EvenDeltaMatroid,
        false => Complexity::NpHard,
    };
    assert_eq!(
        verdict(relation, &negated, &[Relation::not_all_equal(3)]),
        planar,
        "{signed:?}"
    );
    let expected = classes
        .first()
        .map_or(planar, |&class| Complexity::Schaefer(class));
    assert_eq!(verdict(relation, &negated, &[]), expected, "{signed:?}");
    expected
}

fn members(set: u64) -> impl Iterator<Item = u64> {
    (0..64).filter(move |member| set >> member & 1 == 1)
}

#[test]
fn every_relation_of_arity_up_to_four() {
    let mut seen = Vec::new();
    for arity in 0..=4 {
        for set in 0..1u64 << (1 << arity) {
            let complexity = assert_as_defined(&Table::from_words(arity, members(set)).into(), 0);
            if !seen.contains(&complexity) {
                seen.push(complexity);
            }
        }
    }
    assert_eq!(seen.len(), 8, "{seen:?}");
}

#[test]
fn every_count_and_parity_of_arity_up_to_six_with_negations() {
    let mut rng = Rng::with_seed(1);
    for arity in 0..=6 {
        for negations in 0..=arity {
            let mut signs: Vec<bool> = (0..arity).map(|i| i < negations).collect();
            rng.shuffle(&mut signs);
            let negated = Tuple::from_fn(arity, |i| signs[i]).as_word().unwrap();
            for set in 0..2 << arity {
                // The negations are split between the count and its literals.
                let own = rng.u64(..1 << arity);
                let allowed = members(set).map(|total| total as usize).collect();
                let count = Count::with_negated(Tuple::from_word(arity, own), &allowed);
                assert_as_defined(&count.into(), negated ^ own);
            }
            for odd in [false, true] {
                assert_as_defined(&Relation::parity(arity, odd), negated);
            }
        }
    }
}

#[test]
fn tables_closed_under_an_operation_with_a_tuple_more_or_less() {
    let mut rng = Rng::with_seed(2);
    for round in 0..1200 {
        let arity = rng.usize(5..8);
        let mut tuples = crate::agreement::closed_set(&mut rng, Class::ALL[2 + round % 4], arity);
        match round % 3 {
            0 => tuples.push(rng.u64(..1 << arity)),
            1 => drop(tuples.swap_remove(rng.usize(..tuples.len()))),
            _ => {}
        }
        assert_as_defined(
            &Table::from_words(arity, tuples).into(),
            rng.u64(..1 << arity),
        );
    }
}

/// A "no" is proved by its witness. A "yes" is compared with the table while that is small, and
/// with the rule that the manual states.
#[test]
fn self_complementary_counts_are_tractable_when_they_forbid_a_progression() {
    for arity in 1..=22usize {
        for half in 1..2u64 << (arity / 2) {
            let totals = members(half).flat_map(|total| [total as usize, arity - total as usize]);
            let allowed: CountSet = totals.collect();
            let relation = Relation::count(arity, &allowed);
            let found = verdict(
                &relation,
                &Tuple::zeros(arity),
                &[Relation::not_all_equal(3)],
            );
            let forbidden: Vec<usize> = (0..=arity)
                .filter(|&total| !allowed.contains(total))
                .collect();
            let is_progression = match forbidden[..] {
                [first, second, ..] => forbidden
                    .iter()
                    .copied()
                    .eq((first % (second - first)..=arity).step_by(second - first)),
                _ => true,
            };
            let is_tractable = found == Complexity::EvenDeltaMatroid;
            assert_eq!(is_tractable, is_progression || half == 1, "{relation:?}");
            if is_tractable && arity <= 11 {
                assert!(
                    meets_planar_condition(arity, &words(&relation)),
                    "{relation:?}"
                );
            }
        }
    }
}

#[test]
fn wide_relations_are_not_listed() {
    let arity = 2000;
    let plain = Tuple::zeros(arity);
    assert_eq!(
        verdict(&Relation::not_all_equal(arity), &plain, &[]),
        Complexity::EvenDeltaMatroid
    );
    assert_eq!(
        verdict(&Relation::exactly(arity, 1), &plain, &[]),
        Complexity::NpHard
    );
    assert_eq!(
        verdict(&Relation::exactly(arity, arity / 2), &plain, &[]),
        Complexity::NpHard
    );
    assert_eq!(
        verdict(&Relation::parity(arity, true), &plain, &[]),
        Complexity::Schaefer(Class::Affine)
    );
}
