//! The census against known counts, and against counting with no use of symmetry.

use std::sync::Mutex;

use dmatroid::{Census, CensusScope, Error, Table, census, find_covering, find_zebra_covering};

use crate::definitions as defined;
use crate::families::*;

fn count(elements: usize, scope: CensusScope) -> Census {
    census(elements, scope, |_, _| {}).unwrap()
}

#[test]
fn known_counts() {
    let all = [1, 2, 3, 4, 5].map(|elements| count(elements, CensusScope::All));
    let row = |class: fn(&Census) -> u64| all.each_ref().map(class);
    assert_eq!(
        row(|c| c.delta_matroids.labelled),
        [3, 15, 155, 5_959, 4_980_259]
    );
    assert_eq!(row(|c| c.even.labelled), [2, 6, 30, 294, 7_966]);
    assert_eq!(row(|c| c.matroids.labelled), [2, 5, 16, 68, 406]);
    assert_eq!(
        row(|c| c.interference_free.labelled)[..4],
        [3, 15, 147, 3_983]
    );
    assert_eq!(row(|c| c.not_coverable.labelled)[..4], [0, 0, 0, 64]);
    let decided = row(|c| c.coverable.labelled + c.not_coverable.labelled);
    assert_eq!(decided, row(|c| c.delta_matroids.labelled));
    // The paper: every even Δ-matroid of arity at most 5 is matching realizable, and not so at 6.
    assert_eq!(row(|c| c.even_without_pairing.labelled), [0; 5]);

    let six = count(6, CensusScope::Even);
    assert_eq!(
        (six.even.labelled, six.matroids.labelled),
        (1_562_422, 3_807)
    );
    assert!(six.even_without_pairing.labelled > 0);
}

/// Compares each class with a count of `tables`, one by one.
fn assert_counts(census: &Census, tables: impl Iterator<Item = Table>) {
    let mut counted = [0; 6];
    for table in tables {
        let classes = [
            true,
            table.interference_minor().is_none(),
            table.is_co_independent(),
            table.is_self_complementary(),
            find_zebra_covering(&table).verdict().unwrap(),
            find_covering(&table).verdict().unwrap(),
        ];
        counted
            .iter_mut()
            .zip(classes)
            .for_each(|(count, holds)| *count += u64::from(holds));
    }
    let tallies = [
        census.delta_matroids,
        census.interference_free,
        census.co_independent,
        census.self_complementary,
        census.zebras,
        census.coverable,
    ];
    assert_eq!(tallies.map(|tally| tally.labelled), counted);
}

#[test]
fn orbits_add_up_to_the_tables() {
    for elements in 0..=4 {
        assert_counts(
            &count(elements, CensusScope::All),
            delta_matroids(elements).iter().cloned(),
        );
        let even = delta_matroids(elements)
            .iter()
            .filter(|m| defined::is_even(&family(m)));
        assert_counts(&count(elements, CensusScope::Even), even.cloned());
    }
}

#[test]
#[ignore = "classifies five million tables"]
fn orbits_add_up_to_the_tables_on_five_elements() {
    let mut halves: Vec<Vec<u64>> = vec![Vec::new()];
    halves.extend(
        delta_matroids(4)
            .iter()
            .map(|half| Vec::from_iter(family(half))),
    );
    let tables = halves.iter().flat_map(|low| {
        let words =
            |high: &[u64]| [low.clone(), high.iter().map(|word| word | 16).collect()].concat();
        halves
            .iter()
            .map(move |high| Table::from_words(5, words(high)))
    });
    assert_counts(
        &count(5, CensusScope::All),
        tables.filter(Table::is_delta_matroid),
    );
}

#[test]
fn progress_reaches_its_total() {
    let calls = Mutex::new(Vec::new());
    census(4, CensusScope::All, |done, total| {
        calls.lock().unwrap().push((done, total))
    })
    .unwrap();
    let mut calls = calls.into_inner().unwrap();
    calls.sort_unstable();
    assert_eq!(calls, Vec::from_iter((1..=16).map(|done| (done, 16))));
}

#[test]
fn sizes_that_cannot_finish_are_refused() {
    for (arity, scope) in [(6, CensusScope::All), (7, CensusScope::Even)] {
        let limit = arity - 1;
        assert_eq!(
            census(arity, scope, |_, _| {}),
            Err(Error::TooLarge { arity, limit })
        );
    }
}
