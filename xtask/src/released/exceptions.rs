//! The releases, and what in their tests no longer holds.
//!
//! An exception is for one result that was wrong, one addition that a test forbids, or one reworded
//! message. Today's version of the test holds the right result. Use `Fails` only for a test about
//! that one thing. Where a test or a page holds other results too, `Edit` the one that changed.

use super::release::Exception::{self, Edit, Fails, Without};
use super::release::Release;

/// From the oldest to the newest.
pub const RELEASES: &[Release] = &[
    Release {
        commit: "489e7728878b6b5147b913c99397d08899adc2ad",
        exceptions: &[OF_489E772, OF_BOTH],
    },
    Release {
        commit: "72a11beb3e00bf5f4aa73790600da2ca0427955e",
        exceptions: &[OF_72A11BE, OF_BOTH],
    },
];

#[rustfmt::skip]
const OF_489E772: &[(Exception, &str)] = &[
    (Edit("crates/formats/tests/it/detection.rs", r#"("{\"nodes\": []}\n", "JSON"),"#, ""),
     "JSON was refused, and is read now"),
    (Edit("crates/formats/tests/it/detection.rs", r#"("graph [\nnode [\n", "GML"),"#, ""),
     "GML was refused, and is read now"),
    (Edit("crates/formats/tests/it/detection.rs", r#"("*Vertices 2\n", "Pajek"),"#, ""),
     "Pajek was refused, and is read now"),
    (Edit("crates/formats/tests/it/detection.rs", "Ambiguous,\n        \"--format\",", "Ambiguous, \"\","),
     "the library's error named the command's flag"),
    (Edit("crates/formats/tests/it/graphs.rs",
          "Format::ALL.iter().filter(|format| format.is_graph()) {\n        let file = read(format, \" \\n\")",
          "Format::ALL.iter().filter(|&&f| f.is_graph() && !format!(\"{f:?}\").ends_with('6')) {\n        let file = read(format, \" \\n\")"),
     "an empty file of the graph6 family was counted as one graph, but it holds none"),
    (Edit("crates/formats/tests/it/tables.rs", r#"&format!("--{name}")"#, "&name[..0]"),
     "the library's errors named the command's flags, and now carry typed hints"),
    (Edit("crates/formats/tests/it/tables.rs",
          "assert_refused(\n        read(Csv, \"0,1,1\\n1,0,0\\n1,0,0\\n\", \"\"),", "let _ = (\n"),
     "adjacency matrices were refused, and are read now"),
    (Edit("crates/formats/tests/it/tables.rs",
          "assert_refused(\n        read(Csv, \",a,b,c\\na,0,1,1\\nb,1,0,0\\nc,1,0,0\\n\", \"\"),", "let _ = (\n"),
     "adjacency matrices with names were refused, and are read now"),
    (Edit("crates/formats/tests/it/graphs.rs",
          "(\n            MatrixMarket,\n            \"%%MatrixMarket matrix array real general\\n\",\n            \
           Unsupported,\n            \"coordinate\",\n        ),", ""),
     "Matrix Market arrays were refused, and are read now"),
    (Edit("crates/formats/tests/it/graphs.rs", r#"(Graph6, ":Fa@x^\n", Unsupported, "sparse6"),"#, ""),
     "sparse6 was refused, and is read now"),
    (Fails("cli-it endings::the_time_limit_stops_the_fallback"),
     "its instance had to time out, and a relaxation now refutes it"),
    (Edit("crates/cli/tests/it/formulas.rs", r#"answer["certified"], status == "sat""#, r#"answer["certified"], true"#),
     "the fallback's \"no\" for a formula had to be uncertified, and now has a proof"),
    (Edit("crates/cli/tests/it/formulas.rs",
          r#"(scratch.run("edgecsp convert out.cnf out.cnf.gz").exits(2)).complains("--to");"#, ""),
     "converting to a name in .cnf.gz had to be refused, and now compresses"),
    (Fails("cli-it certificates::a_bound_that_is_not_tight_is_not_called_certified"),
     "an answer with interference had to be uncertified, and now has patches"),
    (Fails("check-it text::other_versions_are_named"),
     "version 2 of the certificate format had to be unknown, and is read now"),
    (Without("fixtures/errors/missing-end.csv"),
     "the error now also advises reading the rows as lists of neighbours"),
    (Edit("docs/formulas.md",
          "is not optimised: edgecsp only decides whether the constraints have a solution",
          "is not optimised; --optimize does that"),
     "the warning said that objectives are never optimised"),
];

#[rustfmt::skip]
const OF_72A11BE: &[(Exception, &str)] = &[
    (Edit("crates/weighted/tests/splitting.rs", "weights.extend([-3, 1]);\n            allowed = \"0,2,3\";",
          "scope.push(weights.len() + 2); weights.extend([-3, 1, 0]);\n allowed = \"0,3..\";"),
     "a single gap was split, and needs no split now; a longer one with the same optimum still does"),
    (Edit("crates/weighted/tests/splitting.rs", "stages[..2], [[None, None], [None, Some(-6)]]",
          "[stages[0][1], stages[1][1]], [None, Some(-6)]"),
     "a spent budget left no solution, although one was easy to find"),
    (Fails("check-it text::other_versions_are_named"),
     "version 3 of the certificate format had to be unknown, and is read now"),
    (Fails("cli-it formulas::an_objective_outside_the_theory_is_only_decided"),
     "such an objective had to be ignored, and is optimised now"),
    (Edit("crates/cli/tests/it/objectives.rs", r#".complains("plays no part")"#, ".exits(0)"),
     "`planar` had to ignore an objective, and optimises it now"),
    (Edit("crates/formats/tests/it/objectives.rs", "\"1e99 a\",\n        \"1e30 a, 1e-30 b\",", ""),
     "an objective beyond 128 bits was refused, and is read now"),
    (Fails("formats-tables weights::weights_take_128_bits_and_no_more"),
     "weights beyond 128 bits were refused, and are read now"),
    (Edit("crates/formats/tests/tables/weights.rs",
          "1.250,5\\n\",\n            \"thousands separators", "1.25,5\\n\",\n            \"expected a finite number"),
     "1.250,5 was refused, and is read now"),
    (Edit("crates/formats/tests/tables/weights.rs", r"1,250\nb;c;0.5", r"1,250\nb;c;2.500"),
     "1,250 beside 0.5 was refused, and is read now"),
    (Edit("crates/formats/tests/tables/weights.rs",
          "(\n            \"csv\",\n            \",a,b\\na,inf,2\\nb,inf,inf\\n\",\n            \
           \"line 3: expected a finite number\",\n        ),", ""),
     "inf in a matrix was refused, and now means no edge"),
    (Edit("crates/formula/tests/it/installed.rs", r#"("echo s UNKNOWN", "gave no answer"),"#, ""),
     "an installed solver's UNKNOWN was an error, and is an answer now"),
    (Edit("crates/python/tests/test_numbers.py", "assert 50 < rounded < 180 and inexact > 10", "pass"),
     "floats far apart had to be rounded, often to a wrong optimum, and most are exact now"),
    (Edit("docs/python.md", "0 < edgecsp.matching(path, [1.0,", "0 == edgecsp.matching(path, [1.0,"),
     "1e-60 beside 1.0 was rounded away, and is exact now"),
    (Edit("crates/python/tests/test_numbers.py", r#"([1, 2**118, 1], OverflowError, "add up"),"#, ""),
     "integers beyond 118 bits were refused, and are taken now"),
    (Edit("crates/python/tests/test_numbers.py", r#"([1, TINY**2, 1], edgecsp.RangeError, "add up"),"#, ""),
     "fractions beyond 118 bits were refused, and are taken now"),
    (Edit("crates/python/tests/test_numbers.py", r#"-math.inf]), ValueError, "weight 2 is -inf""#,
          r#"math.inf]), ValueError, "weight 2 is inf""#),
     "an infinity on the losing side was refused, and now means no edge"),
    (Edit("crates/python/tests/test_backend.py", "[10**50, math.inf]", "[math.inf]"),
     "the backend had to decline 10**50, and takes it now"),
];

#[rustfmt::skip]
const OF_BOTH: &[(Exception, &str)] = &[
    (Edit("crates/formats/tests/it/decoding.rs",
          r#"message().contains("--encoding")"#, r#"to_string().contains("encoding=")"#),
     "the library's warning named the command's flag"),
    (Edit("crates/cli/tests/it/planar.rs",
          r#"one-in-three.ecsp", "sat","#, r#"one-in-three.ecsp", "blossom","#),
     "an edge CSP outside the dichotomy went to the SAT solver, and now goes to the engine"),
    (Edit("crates/cli/tests/it/planar.rs",
          ".exits(3);\n    hard.prints(\"NP-hard\").prints(\"s UNKNOWN\");", ".exits(0);\n    hard.prints(\"NP-hard\");"),
     "without the fallback that instance had to stay unknown"),
    (Edit("crates/cli/tests/it/planar.rs",
          "run.complains(\"was not written\").json();\n    assert_eq!(\n        [&answer[\"status\"], &answer[\"method\"]",
          "run.json();\n    assert_eq!(\n        [&answer[\"status\"], &answer[\"method\"]"),
     "a \"no\" outside the dichotomy had to lack a proof"),
    (Edit("crates/cli/tests/it/planar.rs", r#"&json!("sat"), &json!(false)]"#, r#"&json!("blossom"), &json!(true)]"#),
     "the engine now gives that \"no\", with a proof"),
    (Edit("crates/cli/tests/it/certificates.rs",
          "no.exits(0).complains(\"not written\").json()[\"certified\"],\n        false\n    );\n    \
           scratch.run(\"edgecsp check yes.ecsp proof\")",
          "no.exits(0).json()[\"certified\"], true);\n    scratch.run(\"edgecsp check no.ecsp proof\")"),
     "a small instance's \"no\" had to be uncertified, and now has a proof"),
    (Fails("cli-it certificates::a_graph_without_a_proof_keeps_its_place"),
     "its second graph had to lack a proof, and now has one"),
    (Edit("crates/cli/tests/it/relations.rs", "denied.len(), 8", "denied.len(), 9"),
     "`relation` tests one more property"),
    (Edit("docs/relations.md", "$ edgecsp relation \"000 011 101 110 111\"",
          "$ edgecsp relation \"000 011 101 110 111\" | grep -v ^matching"),
     "`relation` has a row for it"),
    (Edit("docs/relations.md", "-e pairing", "-e ^passes"),
     "that row can mention the pairing test"),
    (Edit("docs/relations.md", "$ edgecsp census 5", "$ edgecsp census 5 | grep -v realized"),
     "`census` counts one more class"),
    (Edit("docs/relations.md", "$ edgecsp census 6", "$ edgecsp census 6 | grep -v realized"),
     "it does so for six elements too"),
];
