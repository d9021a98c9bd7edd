//! The options of one run of the engine.

use std::fmt;

use edgecsp_core::Labeling;
use edgecsp_core::engine::{Options, Start};
use fastrand::Rng;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Given,
    Plain,
    Greedy,
}

/// Each choice takes its own path through the engine, and all must reach the same optimum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Run {
    origin: Origin,
    single_root: bool,
    pub always_reroute: bool,
    pub obstruction: bool,
    pub steps: bool,
}

impl Run {
    /// One run from each start, with and without the obstruction.
    pub fn mix(rng: &mut Rng) -> Vec<Self> {
        let first = rng.bool();
        let runs = [
            (Origin::Given, 0.75, first),
            (Origin::Plain, 0.5, rng.bool()),
            (Origin::Greedy, 0.2, !first),
        ];
        let run = |(origin, single_root_share, obstruction)| Self {
            origin,
            single_root: rng.f32() < single_root_share,
            always_reroute: rng.f32() < 0.2,
            obstruction,
            steps: rng.f32() < 0.1,
        };
        runs.map(run).into()
    }

    /// The run that [`Display`](fmt::Display) wrote as `text`.
    pub fn parse(text: &str) -> Self {
        let has = |word| text.split_whitespace().any(|other| other == word);
        Self {
            origin: match (has("given"), has("plain")) {
                (true, _) => Origin::Given,
                (_, true) => Origin::Plain,
                _ => Origin::Greedy,
            },
            single_root: has("single_root"),
            always_reroute: has("always_reroute"),
            obstruction: has("obstruction"),
            steps: has("steps"),
        }
    }

    pub fn options(self, given: &Labeling) -> Options {
        let start = match self.origin {
            Origin::Given => Start::Given(given.clone()),
            Origin::Plain => Start::Plain,
            Origin::Greedy => Start::Greedy,
        };
        Options::default()
            .start(start)
            .single_root(self.single_root)
            .always_reroute(self.always_reroute)
            .obstruction(self.obstruction)
            .steps(self.steps)
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = [
            ("given", self.origin == Origin::Given),
            ("plain", self.origin == Origin::Plain),
            ("greedy", self.origin == Origin::Greedy),
            ("single_root", self.single_root),
            ("always_reroute", self.always_reroute),
            ("obstruction", self.obstruction),
            ("steps", self.steps),
        ];
        let set = words.iter().filter(|word| word.1).map(|word| word.0);
        f.write_str(&set.collect::<Vec<_>>().join(" "))
    }
}
