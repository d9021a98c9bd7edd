use edgecsp_check::Claim;
use edgecsp_core::dmatroid::{Relation, Table};
use edgecsp_core::engine::{self, Options, Start};
use edgecsp_core::{Instance, Lit, Var, certify};

fn relation(rng: &mut fastrand::Rng, kinds: usize) -> Relation {
    let count = |arity, allowed: &str| Relation::count(arity, &allowed.parse().unwrap());
    let table = |tuples: &str| tuples.parse::<Table>().unwrap().into();
    match rng.usize(..kinds) {
        0..=9 => count(rng.usize(1..5), "1"),
        10..=12 => count(2, "0,2"),
        13 => count(if rng.u8(..20) == 0 { 150 } else { 4 }, "2"),
        14..=16 => table("10000 01000 00100 00010 11001 10101 10011"),
        17 => table("000 110 101 011 111"),
        _ => count(4, "0,2,3"),
    }
}

/// Many random components, with their constraints shuffled together.
fn many_components(rng: &mut fastrand::Rng, kinds: usize) -> Instance {
    let (mut constraints, mut variables) = (Vec::new(), 0);
    for _ in 0..100 {
        let relations: Vec<Relation> = (0..rng.usize(1..60))
            .map(|_| relation(rng, kinds))
            .collect();
        let ports: usize = relations.iter().map(Relation::arity).sum();
        let literal = |port| Lit::new(Var::new(variables + port / 2), rng.u8(..8) == 0);
        let mut literals: Vec<Lit> = (0..ports).map(literal).collect();
        rng.shuffle(&mut literals);
        variables += ports.div_ceil(2);
        for relation in relations {
            let scope = literals.split_off(literals.len() - relation.arity());
            constraints.push((relation, scope));
        }
    }
    rng.shuffle(&mut constraints);
    let mut instance = Instance::new();
    for (relation, scope) in constraints {
        instance.add(relation, scope).unwrap();
    }
    instance
}

#[test]
fn the_answer_is_the_same_at_any_number_of_threads() {
    let pools = [1, 2, 5].map(|n| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(n)
            .build()
            .unwrap()
    });
    let mut rng = fastrand::Rng::with_seed(3);
    let (mut trials, mut patches) = (0, 0);
    for kinds in [14, 17, 19].repeat(6) {
        let instance = many_components(&mut rng, kinds);
        let plain = Options::default().start(Start::Plain);
        let given = engine::solve(&instance, &plain).unwrap().labeling;
        for start in [Start::Greedy, Start::Plain, Start::Given(given)] {
            let options = Options::default().start(start).obstruction(true);
            let [one, two, five] = pools.each_ref().map(|pool| {
                let solution = pool.install(|| engine::solve(&instance, &options)).unwrap();
                trials += solution.statistics.successful_trials;
                if let claim @ Claim::Patched(patched) = &certify::claim(&instance, &solution) {
                    let verdict = claim.check(&certify::problem(&instance)).unwrap();
                    assert_eq!(verdict.optimum(), Some(solution.inconsistent));
                    patches += patched.patches.len();
                }
                (
                    solution.labeling,
                    solution.inconsistent,
                    solution.obstruction,
                )
            });
            assert!(one == two && one == five);
        }
    }
    assert!(trials > 0 && patches > 0);
}
