//! The suites. Each gives a piece of Markdown: a table, and what it shows.

mod alone;
mod trials;
mod versus;

use anyhow::Result;
use clap::ValueEnum;

use super::runner::Runner;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Suite {
    /// Maximum matchings, beside LEMON
    Match,
    /// Graphs that are hard for blossom algorithms, beside LEMON
    Hard,
    /// 2-factors, beside LEMON on Tutte's gadget graph
    TwoFactor,
    /// Degree sets with gaps, beside CP-SAT
    Gaps,
    /// Degree sets with interference and no factor, beside `match` on the same graph
    Trials,
    /// The CNF files of --corpus that are edge CSPs, beside Kissat
    Formulas,
    /// Not-all-equal on a triangulation, beside Kissat
    Planar,
    /// Random even tables, beside the reference algorithm
    Tables,
    /// The time for ten times the size
    Growth,
    /// Peak memory on large inputs
    Memory,
    /// The time to read a file
    Reading,
    /// The gain from a second thread
    Threads,
    /// The time to check a certificate
    Checker,
}

impl Suite {
    /// The name on the command line and in the page's markers.
    pub fn name(self) -> String {
        let value = self.to_possible_value().expect("no suite is skipped");
        value.get_name().to_owned()
    }

    /// The heading of the suite's bars, if it has a peer.
    pub fn plot_title(self) -> Option<&'static str> {
        Some(match self {
            Self::Match => "Matching, against LEMON",
            Self::Hard => "Hard graphs, against LEMON",
            Self::TwoFactor => "2-factors, against LEMON on gadgets",
            Self::Gaps => "Degree sets with gaps, against CP-SAT",
            Self::Formulas => "CNF formulas, against Kissat",
            Self::Planar => "Planar not-all-equal, against Kissat",
            Self::Tables => "Even tables, against the reference algorithm",
            _ => return None,
        })
    }

    pub fn run(self, runner: &mut Runner) -> Result<String> {
        eprintln!("measuring {}", self.name());
        match self {
            Self::Match => versus::matching(runner),
            Self::Hard => versus::hard(runner),
            Self::TwoFactor => versus::two_factor(runner),
            Self::Gaps => versus::gaps(runner),
            Self::Trials => trials::trials(runner),
            Self::Formulas => versus::formulas(runner),
            Self::Planar => versus::planar(runner),
            Self::Tables => versus::tables(runner),
            Self::Growth => alone::growth(runner),
            Self::Memory => alone::memory(runner),
            Self::Reading => alone::reading(runner),
            Self::Threads => alone::threads(runner),
            Self::Checker => alone::checker(runner),
        }
    }
}
