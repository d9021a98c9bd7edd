//! Objectives on relations with gaps, and the file for a MIP solver.

use crate::harness::Scratch;

/// The optimum of an LP file as `convert` writes it, found by trying every point.
fn optimum(text: &str) -> Option<i64> {
    let words = |from: &str, to: &str| {
        let part = text.split_once(from).unwrap().1.split_once(to).unwrap().0;
        Vec::from_iter(part.split_whitespace())
    };
    let number = |word: &str| word.trim_start_matches('x').parse::<i64>().unwrap();
    let limits = words("x0 = 1\n", "General");
    let mut points = vec![vec![1]];
    for limit in limits.chunks(5).map(|bound| number(bound[4])) {
        let extended = |point: Vec<i64>| (0..=limit).map(move |own| [&point[..], &[own]].concat());
        points = points.into_iter().flat_map(extended).collect();
    }
    let (rows, objective) = (words("Subject To", "Bounds"), words("value:", "Subject To"));
    let term = |point: &[i64], pair: &[&str]| number(pair[0]) * point[number(pair[1]) as usize];
    points.retain(|point| {
        let mut sum = 0;
        rows.chunks(2).all(|pair| match pair[0] {
            "=" => std::mem::take(&mut sum) == number(pair[1]),
            "<=" => std::mem::take(&mut sum) <= number(pair[1]),
            ">=" => std::mem::take(&mut sum) >= number(pair[1]),
            _ => {
                sum += term(point, pair);
                true
            }
        })
    });
    let values = points
        .iter()
        .map(|point| objective.chunks(2).map(|pair| term(point, pair)).sum());
    if text.contains("Maximize") {
        values.max()
    } else {
        values.min()
    }
}

#[test]
fn the_lp_file_has_the_optimum_of_its_input() {
    let scratch = Scratch::new();
    for (name, text, options, value) in [
        (
            "gap.ecsp",
            "count 0,2,3: a b c\ncount 0..1: a !c\nmaximize: 5 a, -1 b, -2 c",
            "",
            Some(3),
        ),
        (
            "parity.ecsp",
            "odd: a !b c\neven: a c\nminimize: -1 a, -4 b, -2 c",
            "",
            Some(-3),
        ),
        (
            "costs.ecsp",
            "table 01=3 10=7: a !b\nnae else 9: a b\nmaximize: 5 a",
            "",
            Some(-11),
        ),
        (
            "none.ecsp",
            "count 1: a b\neven: a b\nminimize: a",
            "",
            None,
        ),
        (
            "sum.opb",
            "min: +2 x1 +3 ~x2 +4 x3 ;\n+3 x1 +2 ~x2 +2 x3 >= 4 ;\n",
            "",
            Some(5),
        ),
        (
            "star.txt",
            "h a 1\nh b -2\nh c 4\n",
            "--degrees 0,1,3 --maximize weight",
            Some(4),
        ),
        ("path.txt", "a b\nb c\n", "--degrees 0=5,1=1,2=2", Some(4)),
    ] {
        scratch.write(name, text);
        scratch
            .run(&format!("edgecsp convert {name} out.lp {options}"))
            .exits(0);
        assert_eq!(optimum(&scratch.read("out.lp")), value, "{name}");
    }
}

#[test]
fn gaps_at_every_vertex_are_optimised_and_certified() {
    let scratch = Scratch::new();
    scratch
        .run("edgecsp generate weighted spin-glass 400 -o g.col")
        .exits(0);
    for degrees in ["0,2,3", "0,1,3"] {
        let line = format!(
            "edgecsp factor g.col --degrees {degrees} --maximize weight --certificate p --json"
        );
        let answer = scratch.run(&line).exits(0).json();
        let checked = scratch.run("edgecsp check g.col p --json").exits(0).json();
        assert!(answer["objective"]["value"].is_number());
        assert_eq!(checked["objective"]["value"], answer["objective"]["value"]);
    }
}

#[test]
fn a_stored_certificate_needs_its_check_count_by_count() {
    let scratch = Scratch::with_fixtures();
    let proof = scratch.read("fixtures/certificates/version-3/gaps.proof");
    scratch
        .write("whole", &proof)
        .write("cut", proof.replace("\ngaps\n", "\n"));
    let check = |proof| {
        scratch.run(&format!(
            "edgecsp check fixtures/certificates/gap.ecsp {proof}"
        ))
    };
    check("whole").exits(0).prints("solution is 4");
    check("cut").exits(1);
}
