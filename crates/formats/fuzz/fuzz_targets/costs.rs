#![no_main]

use edgecsp_formats::costs::{self, CostOptions, Holds};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The length picks the options, so that any file serves as a seed.
    let pick = |choices: usize| text.len() % choices;
    for holds in [
        Holds::Matrix,
        Holds::PointsOrDistances,
        Holds::Points,
        Holds::Distances,
    ] {
        let mut options = CostOptions::new(holds);
        options.header = [None, Some(true), Some(false), None][pick(4)];
        options.labels = [None, None, None, Some(0), Some(2)][pick(5)];
        options.repeats = ["", "min", "sum"][pick(3)].parse().ok();
        options.on_sphere = (pick(7) == 0).then_some(true);
        if pick(11) == 0 {
            options.columns = vec!["3".to_owned(), "x".to_owned()];
        }
        edgecsp_formats_fuzz::readers::check_costs(text, &options).ok();
    }
    costs::resembles(text, edgecsp_formats::Format::Csv);
});
