//! Every variant against the weighted solver on the list of all pairs, and against the checker.

use std::collections::BTreeMap;

use edgecsp_dense::edgecsp_check::CertificateFile;
use edgecsp_dense::{Count, Options, Outcome, Problem, Reason, Status, solve};

use crate::seeded::Case;

#[test]
fn every_variant_agrees_with_the_complete_graph() {
    let mut tally: BTreeMap<&str, u64> = BTreeMap::new();
    for seed in edgecsp_testkit::seeds(2000) {
        let case = Case::new(seed);
        let problem = Problem::new(&case.costs, &case.rules).unwrap();
        let outcome = solve(&problem, &Options::default().certificate(true));
        let outcome = outcome.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let optimum = case.optimum();
        assert_eq!(
            outcome.status == Status::Solved,
            optimum.is_some(),
            "seed {seed}"
        );
        if let (Some(pairs), Some((best, error_bound))) = (&outcome.pairs, &optimum) {
            let value = case.value(pairs);
            assert_eq!(outcome.value.as_ref(), Some(&value), "seed {seed}");
            let excess = &value - &case.value(best);
            let excess = if case.rules.maximize {
                -&excess
            } else {
                excess
            };
            assert!(
                excess <= outcome.error_bound && -&excess <= *error_bound,
                "seed {seed}"
            );
            assert!(pairs.len() == best.len() || matches!(case.rules.count, Count::Unmatched(_)));
            check_left_over(&case, &outcome, pairs);
        }
        if let Some(certificate) = outcome.certificate.clone() {
            let mut text = Vec::new();
            CertificateFile::from(certificate.clone())
                .write(&mut text)
                .unwrap();
            let file: CertificateFile = str::from_utf8(&text).unwrap().parse().unwrap();
            assert_eq!((file.version(), &file.certificates[0]), (3, &certificate));
            let verdict = certificate.check_pairs(&problem);
            let verdict = verdict.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            assert_eq!(
                (&verdict.pairs, verdict.is_exact),
                (&outcome.pairs, outcome.error_bound.is_zero())
            );
        } else {
            assert!(!outcome.error_bound.is_zero(), "seed {seed}");
        }
        let statistics = outcome.statistics;
        for (branch, is_reached) in [
            ("infeasible", optimum.is_none()),
            ("three rounds", statistics.rounds >= 3),
            (
                "restarted with a solution",
                statistics.restarts > 0 && optimum.is_some(),
            ),
            ("rounded", !outcome.error_bound.is_zero()),
            ("nested blossoms", statistics.blossom.nested_blossoms > 0),
            (
                "no partner",
                outcome
                    .left_over
                    .iter()
                    .any(|left| left.reason == Reason::NoPartner),
            ),
            (
                "exact on both sides",
                outcome.error_bound.is_zero() && optimum.is_some_and(|best| best.1.is_zero()),
            ),
        ] {
            *tally.entry(branch).or_default() += u64::from(is_reached);
        }
    }
    println!("{tally:?}");
    assert!(tally.values().all(|&count| count >= 5), "{tally:?}");
    assert!(
        tally["exact on both sides"] > edgecsp_testkit::rounds(1400),
        "{tally:?}"
    );
}

fn check_left_over(case: &Case, outcome: &Outcome, pairs: &[[u32; 2]]) {
    let ([rows, columns], within) = (case.costs.shape(), case.rules.within);
    let mut expected = Vec::new();
    for (vertex, load) in case.loads().into_iter().enumerate() {
        let (side, index) = if vertex < rows {
            (0, vertex)
        } else {
            (1, vertex - rows)
        };
        let is_in =
            |pair: &[u32; 2]| pair[side] == index as u32 || within && pair[1] == index as u32;
        let entry =
            |other: usize| &case.entries[[index * columns + other, other * columns + index][side]];
        let mut others = (0..[columns, rows][side]).filter(|&other| !within || other != index);
        if load[1] > 0 && !pairs.iter().any(is_in) {
            expected.push((side, index, others.all(|other| entry(other).is_none())));
        }
    }
    let found = (outcome.left_over.iter())
        .map(|left| (left.side, left.index, left.reason == Reason::NoPartner));
    assert_eq!(Vec::from_iter(found), expected);
}
