//! Damaged files are read or refused, and never cause a panic.

use edgecsp_formats::graph::TableOptions;
use edgecsp_formats::{Format, decode};
use fastrand::Rng;

use crate::readers::{self, SAMPLES};
use crate::seeds;

const PIECES: [&str; 22] = [
    "\n",
    "\r",
    " ",
    "\t",
    ",",
    ";",
    "\"",
    "#",
    "%",
    ":",
    "!",
    "-",
    "..",
    "\\",
    "0",
    "1",
    "~",
    "é",
    "\u{a0}",
    "\u{feff}",
    "4294967296",
    "18446744073709551616",
];

pub fn mutate(rng: &mut Rng, bytes: &mut Vec<u8>) {
    let start = rng.usize(..=bytes.len());
    let end = rng.usize(start..=bytes.len().min(start + 12));
    let (removed, inserted) = match rng.u8(..5) {
        0 => (start..end, Vec::new()),
        1 => (start..start, bytes[start..end].to_vec()),
        2 => (start..end.min(start + 1), vec![rng.u8(..)]),
        3 => (start..bytes.len(), Vec::new()),
        _ => (start..start, rng.choice(PIECES).unwrap().into()),
    };
    bytes.splice(removed, inserted);
}

#[test]
fn no_reader_panics() {
    let options = TableOptions::default();
    for (own_format, sample) in SAMPLES {
        let mut outcomes = [0; 2];
        for seed in seeds(600) {
            let mut rng = Rng::with_seed(seed);
            let mut bytes = sample.as_bytes().to_vec();
            (0..rng.usize(1..4)).for_each(|_| mutate(&mut rng, &mut bytes));
            let Ok(decoded) = decode(bytes.as_slice(), None) else {
                continue;
            };
            let text = decoded.text;
            outcomes[usize::from(readers::check(&text, own_format, &options).is_ok())] += 1;
            let others = [
                Format::detect(None, &text).ok(),
                rng.choice(Format::ALL).copied(),
            ];
            for format in others.into_iter().flatten() {
                readers::check(&text, format, &options).ok();
            }
            readers::check_degrees(&text);
        }
        assert!(
            outcomes.iter().all(|&count| count > 10),
            "{own_format}: {outcomes:?}"
        );
    }
}

#[test]
fn a_file_that_announces_its_size_cannot_lose_a_line() {
    let announcing = [
        Format::Dimacs,
        Format::MatrixMarket,
        Format::Metis,
        Format::EdgeList,
        Format::Off,
    ];
    for (format, sample) in SAMPLES
        .into_iter()
        .filter(|(format, _)| announcing.contains(format))
    {
        for (end, _) in sample.trim_end().match_indices('\n') {
            let cut = &sample[..=end];
            assert!(
                readers::check(cut, format, &TableOptions::default()).is_err(),
                "{cut:?}"
            );
        }
    }
}
