//! From a file to an answer in the file's names.

use std::path::Path;

use edgecsp_solver::{Content, Document, Graph, ReadError, Solver, Status, read, verify};
use serde_json::json;

fn document(text: &str) -> Document {
    Document::read(text.as_bytes(), None, None, None).unwrap()
}

#[test]
fn any_formula_file_gets_a_verified_answer() {
    for (text, status) in [
        ("p cnf 1 2\n1 0\n-1 0\n", Status::Unsatisfiable),
        ("p cnf 3 3\n1 0\n-1 2 0\n-2 -3 0\n", Status::Satisfiable),
        ("p cnf 2 0\n", Status::Satisfiable),
        ("p cnf 1 1\n0\n", Status::Unsatisfiable),
        (
            "* #variable= 2 #constraint= 1\n+1 x1 +1 x2 >= 2 ;\n",
            Status::Satisfiable,
        ),
    ] {
        let file = document(text).formula().unwrap();
        let answer = Solver::new().formula(&file.formula).unwrap();
        assert_eq!(
            verify(&file, answer.certificate()).unwrap().status(),
            status,
            "{text}"
        );
    }
}

#[test]
fn a_path_is_read_whatever_it_holds() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures");
    let graph = read(fixtures.join("graphs/bowtie.col")).unwrap();
    assert_eq!(graph.graph().unwrap().graph.edges().len(), 6);
    let wrong = graph.formula().unwrap_err();
    assert!(matches!(
        wrong,
        ReadError::OtherContent {
            found: Content::Graph,
            ..
        }
    ));
    assert!(matches!(
        read(fixtures.join("missing")),
        Err(ReadError::File(_))
    ));
}

#[test]
fn json_uses_the_names_or_else_the_indices() {
    let file = document("source,target\nAda,Ben\nAda,Cy\n")
        .graph()
        .unwrap();
    let answer = Solver::new().matching(&file.graph).unwrap();
    let named = serde_json::to_value(answer.named(&file)).unwrap();
    assert_eq!(named["explanation"]["barrier"], json!(["Ada"]));
    assert_eq!(
        (&named["size"], &named["certified"]),
        (&json!(1), &json!(true))
    );
    let graph: &Graph = &file.graph;
    let numbered = serde_json::to_value(answer.named(graph)).unwrap();
    assert_eq!(
        numbered["explanation"]["odd_components"],
        json!([["1"], ["2"]])
    );
}

#[test]
fn json_keeps_every_digit_of_a_value() {
    let text = "count 2: a b\nmaximize: 100000000000000000000 a, 0.000000000001 b\n";
    let file = document(text).instance().unwrap();
    let answer = Solver::new().best_solution(&file.instance, file.objective.as_ref().unwrap());
    let printed = serde_json::to_string(&answer.unwrap().named(&file)).unwrap();
    assert!(
        printed.contains(r#""value":100000000000000000000.000000000001,"#),
        "{printed}"
    );
}
