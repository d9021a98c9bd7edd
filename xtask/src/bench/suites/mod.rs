//! The suites. Each gives a [`Report`]: a table, what it shows, and its targets.

mod all_gaps;
mod alone;
mod comparison;
mod costs;
mod dense;
mod outside;
mod python;
mod trials;
mod versus;
mod weighted;

use anyhow::Result;
use clap::ValueEnum;

use super::families::Job;
use super::report::Report;
use super::runner::Runner;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Suite {
    /// Lightest perfect matchings with a million edges, beside LEMON
    Lightest,
    /// The same with five million edges
    LightestLarge,
    /// Heaviest matchings with a million edges, beside LEMON
    Heaviest,
    /// The same with five million edges
    HeaviestLarge,
    /// The weighted graphs of --corpus, beside LEMON
    WeightedCorpus,
    /// Cheapest factors, beside LEMON, OR-Tools and PyMatching
    BestFactors,
    /// Ranked choices, loads and complete graphs, beside OR-Tools and LEMON
    Ties,
    /// Objectives on tables, faces and degrees, beside OR-Tools and a cut
    Costs,
    /// Objectives with a gap at every constraint, beside CP-SAT and HiGHS
    AllGaps,
    /// Heaviest matchings from Python, beside NetworkX, rustworkx and the Rust call
    Python,
    /// One-to-one assignment from Python, beside SciPy, lapx and POT
    Assignment,
    /// Exact assignment and pairing of matrices and points, from Python
    Dense,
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
    /// Formulas that are no edge CSP, beside the fallback alone and Kissat
    Outside,
    /// Not-all-equal on a triangulation, beside Kissat
    Planar,
    /// Random even tables, beside the reference algorithm
    Tables,
    /// The time for ten times the size
    Growth,
    /// The same with weights
    WeightedGrowth,
    /// The same with hubs and wide counts
    HubGrowth,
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

    /// The work and the peer, if the suite has a place on the page. The other suites only guard
    /// targets, and are printed alone.
    pub fn title(self) -> Option<[&'static str; 2]> {
        Some(match self {
            Self::Lightest => ["Lightest perfect matching, 10⁶ edges", "LEMON"],
            Self::LightestLarge => ["Lightest perfect matching, 5·10⁶ edges", "LEMON"],
            Self::Heaviest => ["Heaviest matching, 10⁶ edges", "LEMON"],
            Self::HeaviestLarge => ["Heaviest matching, 5·10⁶ edges", "LEMON"],
            Self::BestFactors => [
                "Cheapest 2-factor, assignment, T-join and general factor",
                "LEMON, OR-Tools, PyMatching",
            ],
            Self::Ties => [
                "Ranked choices, loads and complete graphs",
                "OR-Tools, LEMON",
            ],
            Self::Costs => ["Weighted tables and squared loads", "OR-Tools"],
            Self::AllGaps => ["Objectives with gaps everywhere", "CP-SAT, HiGHS"],
            Self::Match => ["Maximum matching, size 10⁶", "LEMON"],
            Self::Hard => ["Maximum matching on awkward graphs", "LEMON"],
            Self::TwoFactor => ["Any 2-factor", "LEMON on Tutte's gadget"],
            Self::Gaps => ["Degree sets with gaps", "CP-SAT"],
            Self::Formulas => ["Pigeonhole, parity and similar formulas", "Kissat"],
            Self::Outside => ["Formulas outside the theory", "Kissat"],
            Self::Python => [
                "Heaviest matching from Python",
                "NetworkX, rustworkx, our own Rust call",
            ],
            Self::Assignment => [
                "One-to-one assignment of a matrix",
                "the fastest of SciPy, lapx and POT",
            ],
            Self::Dense => ["Exact assignment and pairing", "none"],
            Self::Planar => ["Planar not-all-equal", "Kissat"],
            Self::Memory => ["Memory", "none"],
            _ => return None,
        })
    }

    pub fn needs_corpus(self) -> bool {
        matches!(self, Self::Formulas | Self::WeightedCorpus)
    }

    pub fn run(self, runner: &mut Runner) -> Result<Report> {
        eprintln!("measuring {}", self.name());
        match self {
            Self::Lightest => weighted::matchings(runner, Job::Lightest, 1),
            Self::LightestLarge => weighted::matchings(runner, Job::Lightest, 5),
            Self::Heaviest => weighted::matchings(runner, Job::Heaviest, 1),
            Self::HeaviestLarge => weighted::matchings(runner, Job::Heaviest, 5),
            Self::WeightedCorpus => weighted::corpus(runner, runner.args.corpus()?),
            Self::BestFactors => weighted::factors(runner),
            Self::Ties => weighted::ties(runner),
            Self::HubGrowth => alone::hub_growth(runner),
            Self::Costs => costs::costs(runner),
            Self::AllGaps => all_gaps::all_gaps(runner),
            Self::WeightedGrowth => alone::weighted_growth(runner),
            Self::Python => python::callers(runner),
            Self::Assignment => dense::assignment(runner),
            Self::Dense => dense::exact(runner),
            Self::Match => versus::matching(runner),
            Self::Hard => versus::hard(runner),
            Self::TwoFactor => versus::two_factor(runner),
            Self::Gaps => versus::gaps(runner),
            Self::Trials => trials::trials(runner),
            Self::Formulas => versus::formulas(runner),
            Self::Outside => outside::outside(runner),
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
