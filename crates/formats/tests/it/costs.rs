//! Matrices of costs, and points. The cases are in `costs.txt`.

use edgecsp_formats::Format;
use edgecsp_formats::costs::{self, CostOptions, Holds, NamedCosts, Values};
use edgecsp_testkit::seeds;

use crate::readers::check_costs;

/// The options, the text and the outcome of each case.
fn cases() -> impl Iterator<Item = (CostOptions, String, &'static str)> {
    let lines = include_str!("costs.txt").lines();
    let lines = lines.filter(|line| !line.is_empty() && !line.starts_with("//"));
    let cases = lines.map(|line| {
        let [settings, text, outcome] = Vec::from_iter(line.split(" § ")).try_into().expect(line);
        let mut options = CostOptions::new(match settings.starts_with("matrix") {
            true => Holds::Matrix,
            false => Holds::PointsOrDistances,
        });
        for (name, value) in settings.split(' ').filter_map(|word| word.split_once('=')) {
            options.set(name, value).unwrap();
        }
        (options, text.replace('¶', "\n") + "\n", outcome)
    });
    cases.filter(|case| cfg!(feature = "json") || !case.1.starts_with(['[', '{']))
}

fn shown(file: &NamedCosts) -> String {
    let (width, cells) = match &file.values {
        Values::Matrix {
            columns,
            costs,
            forbidden,
            ..
        } => {
            let cell = |index: usize| match forbidden[index] {
                true => "-".to_owned(),
                false => costs
                    .exact(index)
                    .to_string()
                    .replace(&"0".repeat(100), "e100"),
            };
            (*columns, Vec::from_iter((0..costs.len()).map(cell)))
        }
        Values::Points {
            dimension,
            coordinates,
            ..
        } => (*dimension, coordinates.iter().map(f64::to_string).collect()),
        _ => unreachable!(),
    };
    let names = Vec::from_iter(file.names.iter().map(|name| name.to_string()));
    let rows = Vec::from_iter(cells.chunks(width).map(|row| row.join(" ")));
    format!("{}: {}", names.join(" "), rows.join(" / "))
}

#[test]
fn every_case_is_read_as_listed() {
    let mut faults = Vec::new();
    for (options, text, outcome) in cases() {
        let mut parts = outcome.split(" ? ");
        let (expected, doubts) = (parts.next().unwrap(), Vec::from_iter(parts));
        match (costs::read(&text, &options), expected.strip_prefix("! ")) {
            (Err(error), Some(words)) if error.to_string().contains(words) => {}
            (Err(error), _) => faults.push(format!("{text}gives {error}")),
            (Ok(file), _) => {
                let warnings = Vec::from_iter(file.warnings.iter().map(ToString::to_string));
                let are_listed = warnings.len() == doubts.len()
                    && (warnings.iter().zip(doubts)).all(|(found, words)| found.contains(words));
                if shown(&file) != expected || !are_listed {
                    faults.push(format!("{text}gives {} {warnings:?}", shown(&file)));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn every_layout_of_tsplib_gives_the_same_matrix() {
    for (layouts, numbers) in [
        ("FULL_MATRIX", "0 1 2 3 1 0 4 5 2 4 0 6 3 5 6 0"),
        ("UPPER_ROW LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_ROW UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ] {
        for layout in layouts.split(' ') {
            let text = format!(
                "NAME: t\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout} \n\
                 EDGE_WEIGHT_SECTION\n{numbers}\nDISPLAY_DATA_SECTION\n1 0 0\nEOF\n"
            );
            assert_eq!(Format::detect(None, &text), Ok(Format::Tsplib));
            let file = costs::read(&text, &CostOptions::new(Holds::PointsOrDistances)).unwrap();
            let matrix = "1 2 3 4: - 1 2 3 / 1 - 4 5 / 2 4 - 6 / 3 5 6 -";
            assert_eq!(shown(&file), matrix, "{layout}");
        }
    }
}

#[test]
fn a_second_set_of_points_gets_the_order_of_the_first() {
    let read = |text| costs::read(text, &CostOptions::new(Holds::Points)).unwrap();
    let first = read("age,income\n30,5\n");
    let mut second = read("Income,age\n6,40\n");
    second.align_with(&first).unwrap();
    assert_eq!(shown(&second), "1: 40 6");
    assert!(read("5,7,9\n").align_with(&first).is_err());
}

#[test]
fn damaged_cases_are_refused_or_keep_their_shape() {
    let cases = Vec::from_iter(cases());
    let pieces = [
        "",
        ",",
        "\n",
        " ",
        "\"",
        "x",
        "0",
        "-",
        "[",
        "}",
        "é",
        "99999999999",
        ";",
        "\t",
    ];
    let [mut read, mut refused] = [0; 2];
    for seed in seeds(20_000) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut text = random.choice(&cases).unwrap().1.clone();
        for _ in 0..random.usize(1..4) {
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            let end = text.floor_char_boundary(start + random.usize(..8));
            text.replace_range(start..end, random.choice(pieces).unwrap());
        }
        match check_costs(&text, &random.choice(&cases).unwrap().0) {
            Ok(()) => read += 1,
            Err(_) => refused += 1,
        }
        costs::resembles(&text, Format::Csv);
    }
    assert!(read > 2000 && refused > 2000, "{read} {refused}");
}
