//! Objectives on tables that have matching gadgets, against exhaustive search and the checker.

use dmatroid::{CensusScope, Table, census};
use edgecsp_check::objective::Proof;
use edgecsp_check::{Certificate, Claim, Fingerprint, Question, cases::Step};
use edgecsp_core::objective::Objective;
use edgecsp_core::{Instance, Lit, Var, certify};
use edgecsp_testkit::{Csp, seeded::graphs::chosen, seeds};
use edgecsp_weighted::{Options, Status, checker_weights, optimize};
use fastrand::Rng;

/// An edge CSP of `count` of the `tables`, with a few free ends. It has a solution if `is_planted`.
fn instance(tables: &[Table], count: usize, is_planted: bool, rng: &mut Rng) -> Instance {
    let chosen = Vec::from_iter((0..count).map(|_| &tables[rng.usize(..tables.len())]));
    let ports: usize = chosen.iter().map(|table| table.arity()).sum();
    let mut variables = Vec::from_iter((0..ports).map(|port| port.div_ceil(2)));
    rng.shuffle(&mut variables);
    let planted = Vec::from_iter((0..=ports).map(|_| rng.bool()));
    let (mut instance, mut variables) = (Instance::new(), variables.into_iter());
    for table in chosen {
        let tuple = &table.tuples()[rng.usize(..table.len())];
        let scope = tuple.iter().zip(&mut variables).map(|(value, variable)| {
            let negated = if is_planted {
                value != planted[variable]
            } else {
                rng.bool()
            };
            Lit::new(Var::new(variable), negated)
        });
        instance.add(table.clone(), Vec::from_iter(scope)).unwrap();
    }
    instance
}

#[test]
fn optima_are_exact_and_certified_and_only_tables_without_a_gadget_are_relaxed() {
    let classes = |elements, scope| census(elements, scope, |_, _| {}).unwrap().classes;
    let all = [classes(4, CensusScope::All), classes(6, CensusScope::Even)].concat();
    let realized = Vec::from_iter(all.iter().filter(|table| table.gadget().is_some()).cloned());
    let mut rng = Rng::with_seed(1);
    let [mut refuted, mut relaxed, mut nested] = [0; 3];
    for round in seeds(2_000) {
        let (is_small, is_realized) = (round % 4 != 0, round % 4 != 1);
        let tables = if is_realized { &realized } else { &all };
        let count = rng.usize(1..if is_small { 5 } else { 60 });
        let instance = instance(tables, count, !is_small || rng.bool(), &mut rng);
        let variables = instance.variable_count();
        let weights = Vec::from_iter((0..variables).map(|_| rng.i64(-9..10)));
        let objective = Objective::minimize(weights.clone().into());
        let found = optimize(&instance, &objective, &Options::default().certificate(true)).unwrap();
        assert!(found.outside.is_empty() || !is_realized, "{round}");
        if is_small {
            let weight = |values: Vec<bool>| chosen(&values).iter().map(|&i| weights[i]).sum();
            let least: Option<i64> = Csp::of(&instance).solutions().map(weight).min();
            assert_eq!(found.value, least.map(Into::into), "{round}");
        }
        let (problem, claim) = (certify::problem(&instance), found.claim.unwrap());
        if let Claim::Optimum(optimum) = &claim
            && let Proof::Whole(steps) = &optimum.proof
            && let [Step::Duals(duals)] = &steps[..]
        {
            nested += usize::from(duals.sets.iter().any(|set| set.parent.is_some()));
        }
        let certificate =
            Certificate::new(Question::Instance, Fingerprint::of_problem(&problem), claim);
        if found.status == Status::Infeasible {
            assert_eq!(
                certificate.check(&problem).unwrap().is_satisfiable(),
                Some(false)
            );
            refuted += 1;
        } else {
            let weights = checker_weights(&objective.weights);
            let verdict = certificate
                .weighted(&weights)
                .check_optimum(&problem, &weights);
            assert_eq!(
                Some(verdict.unwrap().value),
                found.value.map(|value| value.units())
            );
        }
        relaxed += usize::from(!found.outside.is_empty());
    }
    assert!(
        refuted.min(relaxed).min(nested) > 20,
        "{refuted} {relaxed} {nested}"
    );
}
