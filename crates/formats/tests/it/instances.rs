use dmatroid::{Relation, Table};
use edgecsp_core::{ConstraintId, Instance, Var};
use edgecsp_formats::ErrorKind::Malformed;
use edgecsp_formats::Names;
use edgecsp_formats::ecsp::{self, RelationSpec};

use crate::assert_refused;

fn written(instance: &Instance, names: &Names) -> String {
    let mut bytes = Vec::new();
    ecsp::write(&mut bytes, instance, names).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn every_kind_of_line_is_read() {
    let text = "# a comment\nRELATION Y = 001 010 100 111  # named\nY: a b c\n\n\
                table 00,11 : a,d\nCount 0,2..: b\u{a0}d !é\nodd:\nnae: a a a\nY: !c É é";
    let file = ecsp::read(text).unwrap();
    assert_eq!(file.lines, [3, 5, 6, 7, 8, 9]);
    assert_eq!(file.relation_name(ConstraintId::new(5)), Some("Y"));
    assert_eq!(file.relation_name(ConstraintId::new(1)), None);
    assert_eq!(
        written(&file.instance, &file.names),
        "relation R1 = 001 010 100 111\nR1: a b c\ntable 00 11: a d\ncount 0,2..3: b d !é\n\
         odd:\ncount 1..2: a a a\nR1: !c É é\n"
    );
}

#[test]
fn the_first_digit_is_the_first_variable() {
    let file = ecsp::read("table 10: a b").unwrap();
    assert!(file.instance.is_solution(&[true, false]));
    assert!(!file.instance.is_solution(&[false, true]));
}

#[test]
fn a_relation_is_parsed_alone_and_given_an_arity() {
    let relation = |text: &str, arity| text.parse::<RelationSpec>()?.with_arity(arity);
    let different = Relation::from(Table::from_words(2, [1, 2]));
    assert_eq!(relation("NAE", 4), Ok(Relation::not_all_equal(4)));
    assert_eq!(relation(" odd ", 3), Ok(Relation::parity(3, true)));
    assert_eq!(relation("count 1,2", 3), Ok(Relation::not_all_equal(3)));
    assert_eq!(relation("table 01 10", 2), Ok(different.clone()));
    assert_eq!(relation("10,01", 2), Ok(different));
    assert!(relation("table", 5).unwrap().is_empty());
    assert_refused(relation("01 10", 3), Malformed, "arity 2");
    assert_refused(relation("xor", 3), Malformed, "expected a relation");
}

#[test]
fn awkward_names_are_repaired_and_stay_distinct() {
    let names = Names::from_iter(["a b", "a_b", "!c", "", "d#:", "a_b"]);
    let mut instance = Instance::new();
    instance
        .add(Relation::parity(6, false), (0..6).map(Var::new))
        .unwrap();
    assert_eq!(
        written(&instance, &names),
        "even: a_b_0 a_b _!c _ d__ a_b_5\n"
    );
}

#[test]
fn faults_are_placed() {
    for (text, words) in [
        (
            "even a b",
            "line 1, column 1: expected `RELATION: VARIABLES`",
        ),
        ("\nX: a", "line 2, column 1: expected table, count"),
        (": a", "line 1, column 1"),
        (
            "table 01 1: a b",
            "column 10: expected a tuple of 0s and 1s of length 2",
        ),
        ("table 02: a b", "column 7"),
        ("table 01: a", "arity 2"),
        ("count: a", "expected a count"),
        ("count 3..1: a", "3..1"),
        ("count -1: a", "column 7"),
        ("even 2: a", "nothing after `even`"),
        ("odd: a ! b", "column 8"),
        ("odd: a even: b", "one constraint a line"),
        ("relation X 01", "`NAME = TUPLES`"),
        ("relation Odd = 1", "keyword"),
        ("relation X = 1\nrelation X = 0", "line 2, column 10"),
    ] {
        assert_refused(ecsp::read(text), Malformed, words);
    }
}
