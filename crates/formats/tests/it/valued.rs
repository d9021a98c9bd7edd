//! Costs in `.ecsp` files and in degree sets, and CNF files as faces.

use dmatroid::Tuple;
use edgecsp_formats::ecsp::{self, NamedInstance, RelationSpec};
use edgecsp_formats::graph::read_degrees;
use edgecsp_formats::{ErrorKind, Names};

use crate::assert_refused;

/// The cost of each tuple of each constraint, in the order of the tuples' words. `-` is forbidden.
fn costs(file: &NamedInstance) -> Vec<String> {
    let all = file.objective.as_ref().and_then(|own| own.exact_costs());
    let of = |constraint| {
        let (relation, arity) = (
            file.instance.relation(constraint),
            file.instance.scope(constraint).len(),
        );
        let cost = |word| {
            let tuple = Tuple::from_word(arity, word);
            match all.and_then(|all| all.of(constraint)?.cost(&tuple)) {
                Some(cost) => cost.to_string(),
                None => if relation.contains(&tuple) { "0" } else { "-" }.to_owned(),
            }
        };
        Vec::from_iter((0..1 << arity).map(cost)).join(" ")
    };
    file.instance.constraints().map(of).collect()
}

#[test]
fn every_form_gives_its_costs_and_is_written_back() {
    for (text, expected) in [
        ("table 00 01=3 10=2 11=-0.5: a b", "0 2 3 -0.5"),
        ("01 = 3, 10=1e2 01=3: a b", "- 100 3 -"),
        ("count 0=0,1=1,2=4: a b", "0 1 1 4"),
        ("count {..1=2, 2..}: a b", "2 2 2 0"),
        ("count 1=1 ELSE -2: a b", "-2 1 1 -2"),
        ("nae else 5: a b", "5 0 0 5"),
        ("even else 2: a !b", "0 2 2 0"),
        ("table else 4: a", "4 4"),
        ("relation R = 01=3 10\nR else 1: a b", "1 0 3 1"),
        ("relation else = 01\nelse else 1: a b", "1 1 0 1"),
        (
            "relation soft = odd else 1e100\nsoft: a\nmaximize: 0.5 a",
            &format!("1{} 0", "0".repeat(100)),
        ),
    ] {
        let file = ecsp::read(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(costs(&file), [expected], "{text}");
        let mut written = Vec::new();
        ecsp::write_with(
            &mut written,
            &file.instance,
            file.objective.as_ref(),
            &file.names,
        )
        .unwrap();
        let again = ecsp::read(str::from_utf8(&written).unwrap()).unwrap();
        assert_eq!(again.objective, file.objective, "{text}");
        assert!(
            ecsp::write_objective(Vec::new(), &again.objective.unwrap(), &again.names).is_err()
        );
    }
}

#[test]
fn a_relation_prints_as_it_is_read() {
    for text in [
        "table 00=0 01=3",
        "count 0=1,1..3=2,5..",
        "nae else -0.5",
        "count 1=2 else 3",
    ] {
        assert_eq!(text.parse::<RelationSpec>().unwrap().to_string(), text);
    }
}

#[test]
fn bad_costs_are_refused_with_their_place() {
    for (line, place, words) in [
        ("table 01=3 10 01=4: a b", 15, "two costs, 3 and 4"),
        ("table 01 01=4: a b", 10, "two costs, 0 and 4"),
        ("table 01=3 1=2: a b", 12, "of length 2"),
        ("table 01=x: a b", 10, "a finite number"),
        ("table 01=inf: a b", 10, "a finite number"),
        ("table 01=: a b", 10, "a finite number"),
        ("count 0=1,1=nan: a b", 13, "a finite number"),
        ("count 0..2=1,1=2: a b", 14, "a second cost"),
        ("count 1,1=2: a b", 9, "a second cost"),
        ("count 0..=2: a b", 7, "a range with an end"),
        ("count odd=2: a b", 7, "a range with an end"),
        ("count 0=0,3=9: a b", 1, "the count 3 has a cost"),
        ("nae else: a b", 9, "a finite number"),
        ("nae else 1 else 2: a b", 10, "a finite number"),
    ] {
        let text = format!("nae: a b\n{line}");
        assert_refused(ecsp::read(&text), ErrorKind::Malformed, words);
        let error = ecsp::read(&text).unwrap_err();
        assert_eq!(
            (error.line(), error.column()),
            (Some(2), Some(place)),
            "{line}"
        );
    }
    let wide = format!("{} else 1: {}", "0".repeat(17), "a ".repeat(17));
    assert_refused(
        ecsp::read(&wide),
        ErrorKind::TooLarge,
        "a table with `else`",
    );
}

#[test]
fn a_degree_file_keeps_the_costs_of_each_vertex() {
    let names: Names = ["Ann Ray", "Bo", "Cy"].into_iter().collect();
    for text in [
        "Ann Ray 0=0,1=1.5\nBo: 1..2 else 5\nCy 2.0\n",
        "vertex,degrees\nAnn Ray,0=0,1=1.5\nBo,1..2 else 5\nCy,2\n",
    ] {
        let degrees = read_degrees(text, &names).unwrap();
        let given = [0, 1, 2].map(|vertex| degrees.given(Some(vertex)).unwrap().to_string());
        assert_eq!(given, ["0=0,1=1.5", "1..2 else 5", "2"]);
    }
    assert_refused(
        read_degrees("Bo 1=1\nBo 1=2", &names),
        ErrorKind::Malformed,
        "another set",
    );
}

#[test]
fn complementary_clauses_become_one_face_and_the_others_stay_clauses() {
    let text = "p cnf 3 6\n1 -2 0\nc between\n2 3 0 2 -1 0\n\n3 0\n3 0\nx1 3 0\n";
    let file = ecsp::from_cnf(text, None).unwrap();
    assert_eq!(costs(&file), ["- 0 0 -", "- 0 0 0", "- 0", "- 0 0 -"]);
    assert_eq!(file.lines, [2, 4, 6, 8]);
    // A soft clause that is written twice is paid twice.
    let soft = ecsp::from_cnf(text, Some(&"nae else 2".parse().unwrap())).unwrap();
    assert_eq!(costs(&soft), ["4 0 0 4", "2 0 0 2", "4 4", "- 0 0 -"]);
}
