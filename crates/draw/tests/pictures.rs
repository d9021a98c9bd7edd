//! What the pictures show for each kind of answer.

use edgecsp_core::dmatroid::Relation;
use edgecsp_core::engine::{self, Options};
use edgecsp_core::graph::Graph;
use edgecsp_core::objective::Weights;
use edgecsp_core::{ConstraintId, Instance, Var};
use edgecsp_draw::{Culprits, MAX_NODES, Picture, PlanarPicture, Subject, TraceError, admit_svg};

fn star() -> Graph {
    Graph::new(4, vec![[0, 1], [0, 2], [0, 3]]).unwrap()
}

fn numbered(instance: &Instance, subject: Subject) -> Picture<'_> {
    let variable = |variable: Var| format!("x{}", variable.index());
    Picture::new(instance, subject, variable, |c| format!("c{}", c.index()))
}

#[test]
fn a_matching_is_shown_with_its_barrier_and_its_run() {
    let instance = star().matching_instance(1);
    let solution = engine::solve(&instance, &Options::default().steps(true)).unwrap();
    let [centre, leaves @ ..] = [0, 1, 2, 3].map(ConstraintId::new);
    let picture = numbered(&instance, Subject::Matching { capacity: 1 })
        .labeling(&solution.labeling)
        .barrier(&[centre], &[], &leaves);
    let dot = picture.to_dot();
    assert!(dot.contains("Maximum matching: 1 edge\""), "{dot}");
    assert_eq!(dot.matches("penwidth").count(), 1);
    assert!(picture.to_svg().unwrap().contains(">odd component<"));
    let page = picture.to_trace(&solution.steps, "try again").unwrap();
    assert_eq!(
        page.matches("<li data-changes").count(),
        solution.steps.len() + 1
    );
    assert_eq!(picture.to_trace(&[], ""), Err(TraceError::NoRun));
}

#[test]
fn a_cut_marks_the_edges_that_cross_and_shows_their_weights() {
    let weights = Weights::from_units(vec![25, -10, 0], 1).unwrap();
    let picture = Picture::of_graph(&star(), |vertex| format!("<{vertex}>"))
        .weights(&weights)
        .sides(&[true, false, true, false]);
    let dot = picture.to_dot();
    for line in [
        "Cut: 2 edges",
        "n0 -- n1 [label=\"2.5\", color",
        "n0 -- n2 [label=\"-1\"];",
    ] {
        assert!(dot.contains(line), "{line} in {dot}");
    }
    let svg = picture.to_svg().unwrap();
    assert!(svg.contains(">side 1<") && svg.contains("&lt;3&gt;"));
}

#[test]
fn a_variable_shows_its_weight_once_however_often_it_occurs() {
    let [once, twice, thrice] = [0, 1, 2].map(Var::new);
    let mut instance = Instance::new();
    for scope in [&[once, twice, thrice][..], &[twice, thrice], &[thrice]] {
        let relation = Relation::exactly(scope.len(), 1);
        instance.add(relation, scope.iter().copied()).unwrap();
    }
    let weights = Weights::from_units(vec![77, 88, 99], 0).unwrap();
    let dot = numbered(&instance, Subject::Instance)
        .weights(&weights)
        .to_dot();
    for label in [r"x0\n77", "x1: 88", r"x2\n99"] {
        assert_eq!(dot.matches(label).count(), 1, "{label} in {dot}");
    }
}

#[test]
fn a_planar_picture_explains_only_the_marks_that_it_has() {
    let mut instance = Instance::new();
    (instance.add(Relation::exactly(3, 1), [0, 1, 2].map(Var::new))).unwrap();
    let plain = || PlanarPicture::new(&instance, |variable| variable.index().to_string());
    let solved = plain().solution(&[true, false, false]).to_svg().unwrap();
    assert!(solved.contains("A solution: 3 variables, 1 constraint<"));
    assert!(solved.contains("value 1") && !solved.contains("conflict"));
    let marked = [ConstraintId::new(0)];
    let refuted = plain()
        .unsatisfiable()
        .culprits(Culprits::Conflict, &marked);
    let refuted = refuted.to_svg().unwrap();
    assert!(!refuted.contains("value 1") && refuted.contains("conflict"));
}

#[test]
fn a_picture_past_the_limit_is_refused_alike_before_and_after_it_is_made() {
    let instance = Graph::new(MAX_NODES + 1, vec![[0, 1]])
        .unwrap()
        .matching_instance(1);
    let refusal = admit_svg(&instance).unwrap_err();
    assert_eq!((refusal.nodes, refusal.lines), (MAX_NODES + 1, 1));
    assert_eq!(numbered(&instance, Subject::Factor).to_svg(), Err(refusal));
}

#[test]
#[should_panic(expected = "one value a variable")]
fn a_solution_of_another_graph_is_not_drawn() {
    let _ = Picture::of_graph(&star(), |vertex| vertex.to_string()).solution(&[true; 4]);
}
