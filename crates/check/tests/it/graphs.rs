//! Claims about graphs, in terms of their subgraphs.

use edgecsp_check::graph::Degrees;
use edgecsp_check::{Certificate, Claim, Fingerprint, ProblemError, Question, Rejection, Verdict};

use crate::small::{bits, bound};

const TRIANGLE: [[u32; 2]; 3] = [[0, 1], [1, 2], [2, 0]];

fn matching(edges: &[[u32; 2]], capacity: usize, claim: Claim) -> Result<[usize; 2], Rejection> {
    let input = Fingerprint::of_graph(3, edges);
    let certificate = Certificate::new(Question::Matching(capacity), input, claim);
    let verdict = certificate.check_matching(3, edges)?;
    Ok([verdict.size, verdict.at_most])
}

fn factor(degrees: Degrees, claim: Claim) -> Result<Verdict, Rejection> {
    let input = Fingerprint::of_graph(3, &TRIANGLE);
    Certificate::new(Question::Factor(degrees), input, claim).check_factor(3, &TRIANGLE)
}

fn odd_triangle() -> Claim {
    bound(&bits("10 10 01"), 1, &[(None, vec![0, 1, 2])])
}

#[test]
fn the_capacity_is_part_of_the_problem() {
    assert_eq!(matching(&TRIANGLE, 1, odd_triangle()), Ok([1, 1]));
    assert!(matching(&TRIANGLE, 2, odd_triangle()).is_err());
    let whole = Claim::Assignment(bits("111"));
    assert_eq!(matching(&TRIANGLE, usize::MAX, whole), Ok([3, 3]));
}

#[test]
fn a_poor_matching_is_not_called_largest() {
    let claim = bound(&bits("10 01 01"), 3, &[(None, vec![0, 1, 2])]);
    assert_eq!(matching(&TRIANGLE, 1, claim), Ok([0, 1]));
}

#[test]
fn a_loop_counts_twice() {
    let claim = bound(&bits("10"), 1, &[(None, vec![0])]);
    assert_eq!(matching(&[[1, 1]], 1, claim), Ok([0, 0]));
    assert!(matching(&[[1, 1]], 1, Claim::Assignment(bits("1"))).is_err());
    let claim = Claim::Assignment(bits("1"));
    assert_eq!(matching(&[[1, 1]], 2, claim), Ok([1, 1]));
}

#[test]
fn overrides_are_part_of_the_problem() {
    let mut degrees = Degrees::new((1..=1).into());
    let verdict = factor(degrees.clone(), odd_triangle()).unwrap();
    assert_eq!(verdict.optimum(), Some(1));

    degrees.overrides.insert(2, (0..=1).into());
    let rejection = Rejection::Excess { constraint: 2 };
    assert_eq!(factor(degrees.clone(), odd_triangle()), Err(rejection));

    degrees.overrides.insert(2, (3..=usize::MAX).into());
    let outcome = factor(degrees, Claim::EmptyConstraint(2));
    assert_eq!(outcome, Ok(Verdict::EmptyConstraint(2)));
}

#[test]
fn unknown_vertices_are_refused() {
    let unknown = Rejection::Problem(ProblemError::UnknownVertex(3));
    assert_eq!(matching(&[[0, 3]], 1, odd_triangle()), Err(unknown.clone()));
    let mut degrees = Degrees::new((1..=1).into());
    degrees.overrides.insert(3, (1..=1).into());
    assert_eq!(factor(degrees, odd_triangle()), Err(unknown));
}

#[test]
fn another_graph_or_question_is_refused() {
    let input = Fingerprint::of_graph(3, &TRIANGLE);
    let certificate = Certificate::new(Question::Matching(1), input, odd_triangle());
    let outcome = certificate.check_matching(4, &TRIANGLE);
    assert_eq!(outcome, Err(Rejection::OtherInput));
    let outcome = certificate.check_factor(3, &TRIANGLE);
    assert_eq!(outcome, Err(Rejection::OtherQuestion));
}
