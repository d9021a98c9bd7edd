//! Certificates that must be rejected.

use std::collections::BTreeSet;

use edgecsp_dense::edgecsp_check::dense::{Fault, Proof};
use edgecsp_dense::edgecsp_check::{Certificate, Claim, Question, Rejection};
use edgecsp_dense::{Costs, Count, Matrix, Options, Problem, Rules, solve};
use fastrand::Rng;

use crate::seeded::Case;

/// The certificate of one problem, passed off as one about another.
fn certificate_of(solved: &Problem, claimed: &Problem) -> Option<Certificate> {
    let claim = solve(solved, &Options::default().certificate(true))
        .unwrap()
        .certificate?
        .claim;
    let question = Question::Pairs(claimed.rules().clone().into());
    Some(Certificate::new(question, claimed.fingerprint(), claim))
}

/// Whatever is accepted must be true.
fn judge(
    case: &Case,
    problem: &Problem,
    certificate: &Certificate,
    seed: u64,
) -> Option<Rejection> {
    let verdict = match certificate.check_pairs(problem) {
        Ok(verdict) => verdict,
        Err(rejection) => return Some(rejection),
    };
    let best = solve(problem, &Options::default()).unwrap();
    assert_eq!(verdict.pairs.is_some(), best.pairs.is_some(), "seed {seed}");
    if let Some((pairs, best_pairs)) = verdict.pairs.zip(best.pairs) {
        assert!(pairs.len() == best_pairs.len() || matches!(case.rules.count, Count::Unmatched(_)));
        let is_exact = verdict.is_exact && best.error_bound.is_zero();
        assert!(
            !is_exact || Some(case.value(&pairs)) == best.value,
            "seed {seed}"
        );
    }
    None
}

#[test]
fn an_optimum_of_only_some_pairs_is_rejected() {
    let mut rejected = [0; 2];
    for seed in edgecsp_testkit::seeds(600) {
        let case = Case::new(seed);
        let problem = Problem::new(&case.costs, &case.rules).unwrap();
        let best = solve(&problem, &Options::default())
            .unwrap()
            .pairs
            .unwrap_or_default();
        let Some(&pair) = Rng::with_seed(seed)
            .choice(&best)
            .filter(|_| case.rules.forbid.is_none())
        else {
            continue;
        };
        // Hide one of the best pairs from the solver.
        let mut fewer = case.rules.clone();
        fewer.forbid = format!(
            "{:e}",
            edgecsp_dense::cost(&problem, pair).unwrap().to_f64()
        )
        .parse()
        .ok();
        let certificate = certificate_of(&Problem::new(&case.costs, &fewer).unwrap(), &problem);
        if let Some(rejection) = certificate.and_then(|proof| judge(&case, &problem, &proof, seed))
        {
            assert!(
                matches!(rejection, Rejection::Pairs(Fault::Slack(_))),
                "{rejection}"
            );
            rejected[usize::from(matches!(case.costs, Costs::Points(_)))] += 1;
        }
    }
    assert!(rejected.iter().all(|&count| count > 50), "{rejected:?}");
}

fn mutate(rng: &mut Rng, proof: &mut Proof) {
    let mut change = |number: &mut i128| {
        let step = rng
            .choice([1, proof.cap >> 8, proof.cap, i128::MAX])
            .unwrap();
        *number = number.saturating_add(if rng.bool() { step } else { -step });
    };
    let mut numbers = [0; 2];
    numbers.iter_mut().for_each(&mut change);
    let at = rng.usize(..1 << 16);
    let pick = |length: usize| at % length.max(1);
    let (pair, vertex, set) = (
        pick(proof.pairs.len()),
        pick(proof.potentials.len()),
        pick(proof.parents.len()),
    );
    let add = |number: &mut i128| *number = number.saturating_add(numbers[0]);
    match rng.usize(..11) {
        0 => add(&mut proof.bonus),
        1 => add(&mut proof.cap),
        2 => proof.unit += rng.i16(-99..99),
        3 => proof.potentials.get_mut(vertex).into_iter().for_each(add),
        4 => proof.multipliers.get_mut(set).into_iter().for_each(add),
        5 => proof
            .innermost
            .get_mut(vertex)
            .into_iter()
            .for_each(|set| *set = rng.u32(..4)),
        6 => proof
            .parents
            .get_mut(set)
            .into_iter()
            .for_each(|set| *set = rng.u32(..4)),
        7 => proof
            .pairs
            .get_mut(pair)
            .into_iter()
            .for_each(|pair| pair[1] = rng.u32(..9)),
        8 => proof.pairs.truncate(pair),
        9 => proof.potentials.truncate(vertex),
        _ => (proof.unit, proof.bonus, proof.cap) = (2000, 8, 0),
    }
}

#[test]
fn no_mutant_proves_a_falsehood() {
    let mut kinds = BTreeSet::new();
    for seed in edgecsp_testkit::seeds(500) {
        let (case, rng) = (Case::new(seed), &mut Rng::with_seed(!seed));
        let problem = Problem::new(&case.costs, &case.rules).unwrap();
        // The second is right for another count.
        let mut other = case.rules.clone();
        other.count = Count::Exactly(rng.usize(..4));
        let other = Problem::new(&case.costs, &other).unwrap();
        for certificate in [&problem, &other]
            .map(|solved| certificate_of(solved, &problem))
            .iter()
            .flatten()
        {
            for mutations in [0, 1, 1, 1, 1, 2, 3] {
                let mut mutant = certificate.clone();
                let Claim::Pairs(proof) = &mut mutant.claim else {
                    unreachable!()
                };
                (0..mutations).for_each(|_| mutate(rng, proof));
                let name =
                    judge(&case, &problem, &mutant, seed).map(|rejection| format!("{rejection:?}"));
                kinds.extend(name.map(|name| {
                    name.replace("Pairs(", "")
                        .replace(|c: char| !c.is_alphabetic(), "")
                }));
            }
        }
    }
    let expected =
        "NegativeMultiplierset NumberTooLarge Pair Potential Rounding Set Shape Slack WeakBound";
    assert_eq!(Vec::from_iter(kinds).join(" "), expected);
}

#[test]
fn a_certificate_is_about_the_entries_and_not_their_storage() {
    let matrix = |rows, columns, entries: Vec<f64>| Matrix::new(rows, columns, entries).unwrap();
    let costs = [
        matrix(2, 3, vec![1.0, 2.0, 3.0, 4.0, 9.0, 8.0]),
        Matrix::new(3, 2, vec![1_f32, 4.0, 2.0, 9.0, 3.0, 8.0])
            .unwrap()
            .transposed(),
        matrix(2, 3, vec![1.0, 2.0, 3.0, 4.0, 8.0, 9.0]),
    ]
    .map(Costs::from);
    let mut rules = Rules::default();
    let problems = costs
        .each_ref()
        .map(|costs| Problem::new(costs, &rules).unwrap());
    let certificate = certificate_of(&problems[0], &problems[0]).unwrap();
    let faults = problems
        .each_ref()
        .map(|problem| certificate.check_pairs(problem).err());
    assert_eq!(faults, [None, None, Some(Rejection::OtherInput)]);
    rules.maximize = true;
    let other = Problem::new(&costs[0], &rules).unwrap();
    assert_eq!(
        certificate.check_pairs(&other),
        Err(Rejection::OtherQuestion)
    );
}
