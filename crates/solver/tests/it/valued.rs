//! Costs on constraints and degrees, totalled from the numbers as they were given.

use edgecsp_solver::check::{Claim, Question as Asked, planar};
use edgecsp_solver::{
    ConstraintCosts, CountCosts, Degrees, Graph, Instance, Method, Number, Objective, Question,
    Reason, Relation, Sense, Solver, Valued, Var, VerifyError, Weights, verify,
};
use edgecsp_testkit::seeded::{self, Mix};
use edgecsp_testkit::{assignments, seeds};
use fastrand::Rng;

fn soft(hard: Relation, cost: i64) -> Valued<Number> {
    Valued::free(hard).or_else(cost.into()).unwrap()
}

fn on_faces(faces: &[(Valued<Number>, &[usize])]) -> (Instance, Objective) {
    let (mut instance, mut costs) = (Instance::new(), ConstraintCosts::default());
    for (valued, scope) in faces {
        costs
            .add(
                &mut instance,
                valued.clone(),
                scope.iter().copied().map(Var::new),
            )
            .unwrap();
    }
    let nothing = Objective::minimize(vec![0; instance.variable_count()].into());
    (instance, nothing.with_costs(costs).unwrap())
}

#[test]
fn costs_of_any_size_give_the_optimum_of_exhaustive_search() {
    let (mut stand_ins, mut split) = (0, 0);
    for seed in seeds(400) {
        let rng = &mut Rng::with_seed(seed).fork();
        let is_planar = rng.bool();
        let (instance, costs) = match is_planar {
            true => seeded::costs::faces(true, rng.usize(..4), rng),
            false => seeded::costs::with_costs(&seeded::planted(Mix::default(), true, rng), 2, rng),
        };
        let scales = ["1", "0.25", "1e80"].map(|scale| scale.parse::<Number>().unwrap());
        let costs =
            costs.map(|at, valued| valued.map(|cost| cost * &scales[at % (1 + seed as usize % 3)]));
        let reach = if is_planar && rng.u8(..4) > 0 { 0 } else { 9 };
        let weights = Vec::from_iter(instance.variables().map(|_| rng.i64(-reach..=reach)));
        let sense = [Sense::Minimize, Sense::Maximize][rng.usize(..2)];
        let value = |values: &[bool]| {
            let chosen = weights
                .iter()
                .zip(values)
                .filter(|pair| *pair.1)
                .map(|pair| pair.0);
            let paid = instance
                .constraints()
                .filter_map(|own| costs.paid(&instance, own, values));
            paid.fold(
                Number::from(chosen.sum::<i64>()),
                |total, cost| match sense {
                    Sense::Minimize => &total + cost,
                    Sense::Maximize => &total - cost,
                },
            )
        };
        let solutions = assignments(weights.len()).filter(|values| instance.is_solution(values));
        let values = solutions.map(|values| value(&values));
        let best = if sense == Sense::Minimize {
            values.min()
        } else {
            values.max()
        };

        let objective = Objective::new(sense, weights.clone().into())
            .with_costs(costs.clone())
            .unwrap();
        let question = if is_planar {
            Question::planar(&instance)
        } else {
            Question::instance(&instance)
        };
        let question = question.objective(objective.clone());
        let answer = Solver::new().answer(&question).unwrap();
        assert_eq!(answer.exact_value(), best.as_ref(), "seed {seed}");
        assert!(
            answer.is_certified() && question.verify(answer.certificate()).is_ok(),
            "seed {seed}"
        );
        for (constraint, cost) in answer.paid() {
            let values = answer.solution().unwrap().values().unwrap();
            assert_eq!(costs.paid(&instance, *constraint, values), Some(cost));
        }
        stand_ins += usize::from(objective.weights.are_stand_ins() && best.is_some());
        split += usize::from(answer.method() == Some(Method::Splitting));
    }
    assert!(stand_ins > 30 && split > 30, "{stand_ins} {split}");
}

#[test]
fn a_certificate_for_costs_on_degrees_settles_only_its_own_question() {
    let star = Graph::from_edges([[0, 1], [0, 2], [0, 3]]).unwrap();
    let factor =
        |text: &str| Question::factor(&star, Degrees::from(CountCosts::parse(text).unwrap()));
    let ones = Objective::minimize(Weights::ones(3));
    let questions = [
        (factor("0=2,1=0,2=1,3=5"), 3),
        (factor("0=2,1=0,2=1,3=5").objective(ones), 5),
        (factor("0=2,1=0,2=1,3=5").largest(true), 5),
        (factor("1 else 2"), 2),
    ];
    for (index, (question, value)) in questions.iter().enumerate() {
        let answer = Solver::new().answer(question).unwrap();
        assert_eq!(answer.value(), Some((*value).into()));
        assert!(verify(&star, answer.certificate()).is_ok());
        for (other, (demanded, _)) in questions.iter().enumerate() {
            assert_eq!(
                demanded.verify(answer.certificate()).is_ok(),
                index == other
            );
        }
        // The claim would state costs that were not those of the proof.
        let mut forged = answer.certificate().unwrap().clone();
        let Asked::Factor(degrees) = &mut forged.question else {
            panic!("not a factor")
        };
        degrees.costs.insert(None, "0..3=0".into());
        assert!(verify(&star, &forged).is_err());
    }
}

#[test]
fn a_reward_for_one_colour_is_split_with_the_failed_exchange_as_the_reason() {
    let (instance, objective) =
        on_faces(&[(soft(Relation::not_all_equal(5), -3), &[0, 1, 2, 3, 4])]);
    let answer = Solver::new()
        .answer(&Question::instance(&instance).objective(objective.clone()))
        .unwrap();
    assert!(matches!(answer.reason(), Some(Reason::NoGadget(..))));
    let planar = Solver::new()
        .answer(&Question::planar(&instance).objective(objective))
        .unwrap();
    let reason = planar.named(&instance).reason().unwrap();
    assert!(
        reason.contains("every exchange between 00000 and 11110"),
        "{reason}"
    );
    assert_eq!([answer.value(), planar.value()], [Some((-3).into()); 2]);
}

#[test]
fn costs_are_refused_on_any_other_constraints() {
    let (_, objective) = on_faces(&[(soft(Relation::not_all_equal(2), 1), &[0, 1])]);
    let (mut hard, graph) = (
        Instance::new(),
        Graph::from_edges([[0, 1], [1, 2]]).unwrap(),
    );
    hard.add(Relation::not_all_equal(2), [0, 1].map(Var::new))
        .unwrap();
    for question in [
        Question::instance(&hard),
        Question::planar(&hard),
        Question::matching(&graph, 1),
        Question::cut(&graph),
    ] {
        assert!(
            Solver::new()
                .answer(&question.objective(objective.clone()))
                .is_err()
        );
    }
}

/// Each forgery would let the edge CSP cost more than the instance does.
#[test]
fn a_reduction_must_count_each_face_once_in_an_order_that_keeps_its_costs() {
    let uneven = |row: usize| Number::from(i64::from(row % 4 == 1 || row % 4 == 2) * 3 - 4);
    let uneven = Valued::from_fn(
        edgecsp_solver::dmatroid::Table::from_words(4, 0..16),
        uneven,
    );
    let (instance, objective) = on_faces(&[(uneven, &[0, 1, 2, 3])]);
    let answer = Solver::new()
        .answer(&Question::planar(&instance).objective(objective.clone()))
        .unwrap();
    let real = answer.certificate().unwrap();
    assert!(matches!(real.claim, Claim::Optimum(_)));
    let refusal = |change: &dyn Fn(&mut planar::Reduction)| {
        let mut forged = real.clone();
        let Asked::Planar(planar::Evidence::Reduction(reduction)) = &mut forged.question else {
            panic!("not through the plane")
        };
        change(reduction);
        match verify((&instance, &objective), &forged) {
            Err(VerifyError::Planar(rejection)) => rejection.to_string(),
            other => panic!("{other:?}"),
        }
    };
    let twice = refusal(&|reduction| reduction.push(planar::Rule::Face(0), 0..4));
    let never = refusal(&|reduction| *reduction = planar::Reduction::new(Vec::new()));
    assert!(
        [twice, never]
            .iter()
            .all(|text| text.contains("not counted exactly once"))
    );
    let reordered = |order: [u32; 4]| {
        refusal(&|reduction| {
            *reduction =
                planar::Reduction::new((0..4).map(|i| [order[i], order[(i + 1) % 4]]).collect());
            reduction.push(planar::Rule::Face(0), 0..4);
            reduction.reorder(0, order.to_vec());
        })
    };
    assert!(
        [[0, 2, 1, 3], [0, 1, 2, 2]]
            .into_iter()
            .all(|order| reordered(order).contains("does not follow"))
    );
}
