//! Planar certificates written by hand: each kind is accepted, and each way of spoiling it is not.

use edgecsp_check::dmatroid::{Count, Relation, Table, Tuple};
use edgecsp_check::planar::{self, Equation, Evidence, PortValue, Reduction, Rejection, Rule};
use edgecsp_check::{
    Bound, Certificate, CertificateFile, Claim, Fingerprint, Literal, Problem, Question, Sets,
};

/// Scopes are numbered from 1, with a minus sign for a negation.
fn problem(constraints: &[(Relation, &[i32])]) -> Problem {
    let variables = constraints
        .iter()
        .flat_map(|constraint| constraint.1)
        .map(|literal| literal.unsigned_abs());
    let mut problem = Problem::new(variables.max().unwrap_or(0) as usize).unwrap();
    for (relation, scope) in constraints {
        let relation = problem.add_relation(relation.clone());
        let scope = scope
            .iter()
            .map(|&literal| Literal::new(literal.unsigned_abs() as usize - 1, literal < 0));
        problem.add_constraint(relation, scope).unwrap();
    }
    problem
}

/// Checks the certificate whose lines, separated by `;`, are `evidence` and `claim`.
fn check(problem: &Problem, evidence: &str, claim: Claim) -> Result<bool, Rejection> {
    let bare = Certificate::new(
        Question::Planar(Evidence::Direct),
        Fingerprint::of_problem(problem),
        claim,
    );
    let mut text = Vec::new();
    CertificateFile::from(bare).write(&mut text).unwrap();
    let lines = format!("question planar\n{}\n", evidence.replace(';', "\n"));
    let text = String::from_utf8(text)
        .unwrap()
        .replace("question planar\n", &lines);
    planar::check(
        problem,
        &text.parse::<CertificateFile>().unwrap().certificates[0],
    )
}

fn table(text: &str) -> Relation {
    text.parse::<Table>().unwrap().into()
}

fn clause(arity: usize) -> Relation {
    Relation::count(arity, &(1..=arity).into())
}

#[test]
fn an_assignment_is_checked_on_the_input() {
    let input = problem(&[(Relation::not_all_equal(2), &[1, 2])]);
    assert_eq!(
        check(&input, "", Claim::Assignment(vec![true, false])),
        Ok(true)
    );
    let violated = edgecsp_check::Rejection::Violated { constraint: 0 };
    assert_eq!(
        check(&input, "", Claim::Assignment(vec![true; 2])),
        Err(violated.into())
    );
    assert_eq!(
        check(&input, "", Claim::Nothing),
        Err(edgecsp_check::Rejection::NoClaim.into())
    );

    let other = Certificate::new(
        Question::Planar(Evidence::Direct),
        Fingerprint::of([]),
        Claim::Nothing,
    );
    assert_eq!(
        planar::check(&input, &other),
        Err(edgecsp_check::Rejection::OtherInput.into())
    );
}

#[test]
fn propagation() {
    let input = problem(&[
        (table("1"), &[1]),
        (clause(2), &[-1, 2]),
        (Relation::parity(2, true), &[1, 2]),
    ]);
    let steps = |text: &str| check(&input, &format!("by propagation;{text}"), Claim::Nothing);
    assert_eq!(steps("force 0 1;force 2 1;conflict 2"), Ok(false));
    assert_eq!(steps("force 0 1;force 4 0;conflict 1"), Ok(false));
    assert_eq!(
        steps("force 2 1;conflict 2"),
        Err(Rejection::NotImplied { step: 0 })
    );
    assert_eq!(
        steps("force 0 1;force 2 0;conflict 1"),
        Err(Rejection::NotImplied { step: 1 })
    );
    assert_eq!(
        steps("force 0 1;force 0 1;conflict 2"),
        Err(Rejection::OutOfSequence { step: 1 })
    );
    assert_eq!(
        steps("force 0 1;conflict 2"),
        Err(Rejection::NoContradiction)
    );
    assert_eq!(
        steps("force 5 1;conflict 2"),
        Err(Rejection::BadPort { port: 5 })
    );
    assert_eq!(
        steps("conflict 3"),
        Err(edgecsp_check::Rejection::UnknownConstraint { constraint: 3 }.into())
    );
    let claimed = check(
        &input,
        "by propagation;force 0 1;force 2 1;conflict 2",
        Claim::EmptyConstraint(0),
    );
    assert_eq!(claimed, Err(Rejection::NeedlessClaim));
}

#[test]
fn cycle() {
    let input = problem(&[
        (table("00 11"), &[1, 2]),
        (Relation::exactly(2, 1), &[1, 2]),
    ]);
    let steps = |text: &str| check(&input, &format!("by cycle;{text}"), Claim::Nothing);
    assert_eq!(
        steps("imply 0 0 1 0;imply 3 0 2 1;imply 0 1 1 1;imply 3 1 2 0"),
        Ok(false)
    );
    assert_eq!(
        steps("imply 0 0 1 0;imply 3 0 2 1"),
        Err(Rejection::OutOfSequence { step: 0 })
    );
    assert_eq!(
        steps("imply 0 0 1 0;imply 1 0 0 0"),
        Err(Rejection::NoContradiction)
    );
    assert_eq!(steps(""), Err(Rejection::NoContradiction));
    assert_eq!(
        steps("imply 0 0 1 1"),
        Err(Rejection::NotImplied { step: 0 })
    );
    assert_eq!(
        steps("imply 0 0 3 0"),
        Err(Rejection::NotImplied { step: 0 })
    );
    assert_eq!(
        steps("imply 2 0 2 1;imply 2 1 2 0"),
        Err(Rejection::NotImplied { step: 0 })
    );
}

#[test]
fn sum() {
    let input = problem(&[
        (Relation::parity(3, false), &[1, 2, 3]),
        (table("0"), &[3]),
        (Relation::exactly(2, 1), &[1, 2]),
    ]);
    let steps = |text: &str| check(&input, &format!("by sum;{text}"), Claim::Nothing);
    assert_eq!(
        steps("equation 0 0 0 1 2;equation 1 0 3;equation 2 1 4 5"),
        Ok(false)
    );
    assert_eq!(
        steps("equation 0 0 0 1 2;equation 2 1 4 5"),
        Err(Rejection::NoContradiction)
    );
    assert_eq!(
        steps("equation 1 0 3;equation 1 0 3"),
        Err(Rejection::NoContradiction)
    );
    assert_eq!(
        steps("equation 0 0 0 1;equation 2 1 4 5"),
        Err(Rejection::NotImplied { step: 0 })
    );
    assert_eq!(
        steps("equation 1 0 3;equation 1 1 3"),
        Err(Rejection::NotImplied { step: 1 })
    );
    assert_eq!(
        steps("equation 2 1 4 4"),
        Err(Rejection::BadPort { port: 4 })
    );
    assert_eq!(
        steps("equation 2 1 3 4"),
        Err(Rejection::BadPort { port: 3 })
    );
}

/// One edge, on which the two ports of the derived problem disagree.
fn disagreement(labels: &[u8], edge: u32) -> Claim {
    let mut sets = Sets::default();
    sets.push(None, [edge]);
    Claim::Bound(Bound::new(
        labels.iter().map(|&label| label == 1).collect(),
        1,
        sets,
    ))
}

#[test]
fn reduction() {
    let input = problem(&[
        (Relation::parity(2, true), &[1, 2]),
        (table("01 10"), &[1, -2]),
        (clause(1), &[3]),
    ]);
    let by = |text: &str, claim| check(&input, &format!("by reduction;edge 0 1;{text}"), claim);
    assert_eq!(by("sum 0 0;sum 1 0", disagreement(&[1, 0], 0)), Ok(false));
    assert_eq!(
        by(
            "edge 1 0;edge 0 1;face 0 0 1;face 1 0 2",
            disagreement(&[1, 1, 0, 0], 0)
        ),
        Ok(false)
    );
    // The edge CSP may well have a solution when it leaves constraints out.
    assert_eq!(
        by("sum 0 0", Claim::Assignment(vec![true])),
        Err(Rejection::Undecided)
    );

    let not_derived = Err(Rejection::NotDerived { constraint: 1 });
    for rule in ["walk 0", "face 1 0", "face 1 0 1", "sum 1 1", "sum 2 0"] {
        assert_eq!(
            by(
                &format!("edge 1 2;sum 0 0;{rule}"),
                disagreement(&[1, 0], 0)
            ),
            not_derived,
            "{rule}"
        );
    }
    assert_eq!(
        by("walk 0 1", Claim::Nothing),
        Err(Rejection::BadEdge { edge: 1 })
    );
    assert_eq!(
        by("edge 0 3", Claim::Nothing),
        Err(Rejection::BadEdge { edge: 1 })
    );
}

#[test]
fn a_wide_count_is_not_listed() {
    let input = problem(&[(Relation::exactly(40, 20), &[1; 40])]);
    let evidence = format!("by reduction;edge 0 0;face 0{}", " 0".repeat(40));
    assert_eq!(
        check(&input, &evidence, Claim::Nothing),
        Err(Rejection::TooManyTuples { constraint: 0 })
    );
}

/// Random evidence on random problems: whatever is accepted has no solution.
#[test]
fn no_refutation_of_a_satisfiable_problem_is_accepted() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut accepted = [0; 4];
    for _ in 0..3000 {
        let constraints = [(); 2].map(|()| {
            let arity = rng.usize(1..4);
            let relation = match rng.usize(..3) {
                0 => Table::from_words(arity, [rng.u64(..), rng.u64(..)]).into(),
                1 => Count::with_negated(
                    Tuple::from_word(arity, rng.u64(..)),
                    &[(); 2].map(|()| rng.usize(..=arity)).into_iter().collect(),
                )
                .into(),
                _ => Relation::parity(arity, rng.bool()),
            };
            (
                relation,
                Vec::from_iter((0..arity).map(|_| [-2, -1, 1, 2][rng.usize(..4)])),
            )
        });
        let input = problem(
            &constraints
                .each_ref()
                .map(|(relation, scope)| (relation.clone(), &scope[..])),
        );
        let values = |word: usize| {
            Claim::Assignment(
                (0..input.variable_count())
                    .map(|i| word >> i & 1 == 1)
                    .collect(),
            )
        };
        let satisfiable = (0..4).any(|word| values(word).check(&input).is_ok());
        for kind in (0..4).cycle().take(200) {
            let (evidence, claim) = random_evidence(&mut rng, &input, kind);
            let certificate = Certificate::new(
                Question::Planar(evidence),
                Fingerprint::of_problem(&input),
                claim,
            );
            if let Ok(answer) = planar::check(&input, &certificate) {
                assert!(!answer && !satisfiable, "{input:?} {certificate:?}");
                accepted[kind] += 1;
            }
        }
    }
    assert!(accepted.iter().all(|&count| count > 10), "{accepted:?}");
}

fn random_evidence(rng: &mut fastrand::Rng, input: &Problem, kind: usize) -> (Evidence, Claim) {
    let ports = input.port_count() as u32;
    let at = |rng: &mut fastrand::Rng| PortValue {
        port: rng.u32(..ports),
        value: rng.bool(),
    };
    let evidence = match kind {
        0 => Evidence::Propagation {
            forced: (0..rng.usize(..3)).map(|_| at(rng)).collect(),
            conflict: rng.u32(..2),
        },
        1 => Evidence::Cycle((0..2).map(|_| [at(rng), at(rng)]).collect()),
        2 => {
            let split = input.scope(0).len() as u32;
            let equations = (0..)
                .zip([0..split, split..ports])
                .map(|(constraint, own)| Equation {
                    constraint,
                    ports: own.filter(|_| rng.bool()).collect(),
                    odd: rng.bool(),
                });
            Evidence::Sum(equations.collect())
        }
        _ => {
            let mut reduction =
                Reduction::new((0..3).map(|_| [rng.u32(..2), rng.u32(..2)]).collect());
            let mut labels = Vec::new();
            for constraint in 0..2 {
                let (rule, size) = match rng.usize(..4) {
                    0 => (Rule::Walk, 1),
                    1 => (Rule::Sum(constraint), 1),
                    _ => (
                        Rule::Face(constraint),
                        input.scope(constraint as usize).len() as u32,
                    ),
                };
                reduction.push(rule, 0..size);
                labels.extend((0..size).map(|_| rng.u8(..2)));
            }
            return (Evidence::Reduction(reduction), disagreement(&labels, 0));
        }
    };
    (evidence, Claim::Nothing)
}
