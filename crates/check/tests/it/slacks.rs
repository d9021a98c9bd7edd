//! The check of duals against its definition, tuple by tuple and set by set.

use edgecsp_check::cases::Step;
use edgecsp_check::dmatroid::{Relation, Table, Tuple};
use edgecsp_check::objective::{Duals, Goal, Optimum, Proof, Set, Size, Weights};
use edgecsp_check::{Certificate, Claim, Fingerprint, Problem, Question};
use edgecsp_testkit::{Csp, Literal, relations, tuples};
use fastrand::Rng;

use crate::small::problem_of;
use crate::soundness::seeds;

/// Whether the checker accepts that the values of `duals` are optimal at no cost.
fn accepts(problem: &Problem, duals: &Duals) -> bool {
    let proof = Proof::Whole(vec![Step::Duals(duals.clone())]);
    let optimum = Optimum::new(Goal::new(false, Size::Any), duals.values.clone(), proof);
    let (input, claim) = (Fingerprint::of_problem(problem), Claim::Optimum(optimum));
    let weights = Weights::new(vec![0; duals.values.len()], 0);
    let certificate = Certificate::new(Question::Instance, input, claim).weighted(&weights);
    certificate.check_optimum(problem, &weights).is_ok()
}

/// The slack of `tuple` at constraint 0, which has the first port of every variable.
fn slack(duals: &Duals, scope: &[Literal], tuple: &Tuple) -> i128 {
    let mut is_odd = vec![false; duals.sets.len()];
    let mut slack = 0;
    for (literal, seen) in scope.iter().zip(tuple.iter()) {
        let (variable, value) = (literal.variable, seen != literal.is_negated);
        if value != duals.values[variable] {
            slack += duals.prices[variable] * if value { 1 } else { -1 };
            let holds = |set: &Set| set.variables.contains(&(variable as u32));
            let mut set = duals.sets.iter().position(holds);
            while let Some(index) = set {
                is_odd[index] ^= true;
                set = duals.sets[index].parent.map(|parent| parent as usize);
            }
        }
    }
    let odd = duals.sets.iter().zip(is_odd).filter(|pair| pair.1);
    let signed = odd.map(|(set, _)| set.multiplier * if set.base == 0 { 1 } else { -1 });
    slack + signed.sum::<i128>()
}

fn random_duals(values: Vec<bool>, random: &mut Rng) -> Duals {
    let mut sets: Vec<Set> = Vec::new();
    for index in 0..random.u32(1..20) {
        let parent = index.checked_sub([1, 1, 1, 2, 3, 9][random.usize(..6)]);
        sets.push(Set::new(parent, random.u32(..2), random.i128(0..3), vec![]));
    }
    for variable in 0..values.len() as u32 {
        let set = random.usize(..sets.len() + 2);
        (sets.get_mut(set).into_iter()).for_each(|set| set.variables.push(variable));
    }
    let price = |&value: &bool| random.i128(-1..5) * if value { -1 } else { 1 };
    let prices = values.iter().map(price).collect();
    Duals::new(values, prices, vec![random.i128(-2..=2), 0], sets)
}

#[test]
fn counts_are_checked_soundly_by_a_shift_and_all_else_exactly() {
    let (mut holding, mut failing, mut counts_accepted, mut only_with_gaps) = (0, 0, 0, 0);
    for seed in seeds() {
        let random = &mut Rng::with_seed(seed);
        let arity = random.usize(1..=6);
        let relation = relations::any(arity, random);
        let scope: Vec<Literal> = (0..arity).map(|v| Literal::new(v, random.bool())).collect();
        let tuples = tuples(&relation);
        let own = random.choice(&tuples).unwrap();
        let values = own.iter().zip(&scope).map(|(seen, l)| seen != l.is_negated);
        let mut duals = random_duals(values.collect(), random);
        // The second ports go to a constraint that allows f alone, so its slack is 0.
        let accepts_with = |relation: Relation, duals: &Duals| {
            let only = Table::new(arity, [own.clone()]).unwrap().into();
            let constraints = vec![(relation, scope.clone()), (only, scope.clone())];
            let variables = arity;
            accepts(
                &problem_of(&Csp {
                    variables,
                    constraints,
                }),
                duals,
            )
        };

        let holds = tuples.iter().all(|tuple| slack(&duals, &scope, tuple) >= 0);
        let table = Table::new(arity, tuples.clone()).unwrap();
        assert_eq!(accepts_with(table.into(), &duals), holds, "seed {seed}");
        if accepts_with(relation.clone(), &duals) {
            assert!(holds, "seed {seed}");
            counts_accepted += usize::from(matches!(relation, Relation::Count(_)));
        }
        if let Relation::Count(_) = relation {
            let needs_gaps = holds && !accepts_with(relation.clone(), &duals);
            duals.has_gaps = true;
            assert_eq!(accepts_with(relation, &duals), holds, "seed {seed}");
            only_with_gaps += usize::from(needs_gaps);
        } else if let Relation::Parity(_) = relation {
            duals.shifts[0] = 0;
            assert_eq!(accepts_with(relation, &duals), holds, "seed {seed}");
        }
        *(if holds { &mut holding } else { &mut failing }) += 1;
    }
    assert!(holding.min(failing) > 300 && counts_accepted > 100 && only_with_gaps > 10);
}

/// Every constraint meets the deepest set and a shallow one, so a check that climbed from set to
/// set would take billions of steps.
#[test]
fn sets_may_nest_as_deep_as_the_problem_is_long() {
    const LENGTH: u32 = 60_000;
    let mut problem = Problem::new(2 * LENGTH as usize).unwrap();
    let even = problem.add_relation(Relation::parity(4, false));
    let mut sets = Vec::new();
    for index in 0..LENGTH {
        let next = (index + 1) % LENGTH;
        let scope = [index, next, LENGTH + index, LENGTH + next];
        problem
            .add_constraint(
                even,
                scope.map(|v| edgecsp_check::Literal::new(v as usize, false)),
            )
            .unwrap();
        sets.push(Set::new(index.checked_sub(1), index, 0, Vec::new()));
    }
    sets[LENGTH as usize - 1].variables.extend(0..LENGTH);
    sets.push(Set::new(Some(0), 0, 0, (LENGTH..2 * LENGTH).collect()));
    let zeros = |count: u32| vec![0; count as usize];
    let values = vec![false; 2 * LENGTH as usize];
    let mut duals = Duals::new(values, zeros(2 * LENGTH), zeros(LENGTH), sets);
    assert!(accepts(&problem, &duals));
    duals.sets[LENGTH as usize / 2].multiplier = 1;
    assert!(!accepts(&problem, &duals));
}
