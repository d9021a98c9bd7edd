//! The generated inputs, and what is asked of each.

/// A family of `edgecsp generate` and the command that solves its members.
#[derive(Clone, Copy)]
pub struct Family {
    pub label: &'static str,
    /// The arguments of `generate`, without the size.
    pub generate: &'static str,
    pub job: Job,
    /// The answer that follows from the construction.
    pub status: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Job {
    Match,
    MatchMany,
    /// The lightest perfect matching.
    Lightest,
    /// The heaviest matching.
    Heaviest,
    /// The heaviest subgraph with degrees at most 2.
    HeaviestPaths,
    /// The lightest factor with degree 2.
    LightestCycles,
    /// The lightest factor with the generated degree sets.
    LightestFactor,
    Cut,
    /// `factor` with this set at every vertex.
    Factor(&'static str),
    /// `factor` with odd degrees on an odd number of vertices.
    OddFactor,
    /// `factor` with the generated degree sets.
    Planted,
    Planar,
    Solve,
}

impl Job {
    /// The extension of the input file.
    pub fn extension(self) -> &'static str {
        match self {
            Self::MatchMany => "g6",
            Self::Planar => "off",
            Self::Solve => "ecsp",
            _ => "col",
        }
    }

    pub fn has_degrees_file(self) -> bool {
        matches!(self, Self::Planted | Self::LightestFactor)
    }

    /// The command and the options that follow the file.
    pub fn command(self) -> (&'static str, Vec<&'static str>) {
        match self {
            Self::Match | Self::MatchMany => ("match", vec![]),
            Self::Factor(degrees) => ("factor", vec!["--degrees", degrees]),
            Self::OddFactor => ("factor", vec!["--degrees", "1,3"]),
            // The degrees file overrides this set at every vertex.
            Self::Planted => ("factor", vec!["--degrees", "0"]),
            Self::LightestFactor => ("factor", vec!["--degrees", "0", "--minimize", "weight"]),
            Self::LightestCycles => ("factor", vec!["--degrees", "2", "--minimize", "weight"]),
            Self::Lightest => ("match", vec!["--minimize", "weight", "--perfect"]),
            Self::Heaviest => ("match", vec!["--maximize", "weight"]),
            Self::HeaviestPaths => ("match", vec!["--maximize", "weight", "--capacity", "2"]),
            Self::Cut => ("cut", vec![]),
            Self::Planar => ("planar", vec![]),
            Self::Solve => ("solve", vec![]),
        }
    }
}

const fn family(label: &'static str, generate: &'static str, job: Job) -> Family {
    Family {
        label,
        generate,
        job,
        status: None,
    }
}

const fn graph(label: &'static str, generate: &'static str) -> Family {
    family(label, generate, Job::Match)
}

const fn planted(label: &'static str, generate: &'static str) -> Family {
    family(label, generate, Job::Planted).known("sat")
}

impl Family {
    const fn known(mut self, status: &'static str) -> Self {
        self.status = Some(status);
        self
    }
}

pub const RANDOM: Family = graph("random", "random --degree 3");
pub const CUBIC: Family = graph("cubic", "cubic");
pub const TRIANGLES: Family = graph("triangles", "triangles --shuffle");
pub const MATCHING: [Family; 7] = [
    RANDOM,
    CUBIC,
    graph("grid", "grid --removed 2"),
    graph("geometric", "geometric --degree 6"),
    graph("Delaunay", "delaunay"),
    TRIANGLES,
    graph("dense", "dense"),
];

pub const COMPONENTS: Family = graph("components", "components");
pub const UNMATCHED: Family = graph("unmatched", "unmatched");
pub const HARD: [Family; 7] = [
    graph("odd cycle", "odd-cycle --shuffle"),
    graph("nested", "nested"),
    graph("nested and shuffled", "nested --shuffle"),
    UNMATCHED,
    graph("hubs", "hubs"),
    graph("star", "star"),
    COMPONENTS,
];

pub const TWO_FACTOR: Family = family("2-factor", "regular --degree 5", Job::Factor("2"));

pub const MIXED_SETS: Family = planted("mixed sets", "planted --shape mixed");
pub const PLANTED: [Family; 5] = [
    planted("{d}", "planted --shape exact"),
    planted("{d, d+2}", "planted --shape pair"),
    planted("{d, d+2, d+3}", "planted --shape above"),
    planted("{d−3, d−1, d}", "planted --shape below"),
    MIXED_SETS,
];
pub const ODD_DEGREES: Family = family("degrees 1,3", "connected", Job::OddFactor).known("unsat");

pub const MESH: Family = family("not-all-equal", "mesh", Job::Planar).known("sat");

pub const PLANTED_TABLES: Family =
    family("planted tables", "tables --planted", Job::Solve).known("sat");
pub const TABLES: [Family; 2] = [PLANTED_TABLES, family("tables", "tables", Job::Solve)];
pub const PARITY: Family = family("wide parity", "parity", Job::Solve).known("unsat");

pub const MANY_GRAPHS: Family = family("many graphs", "graph6", Job::MatchMany);

/// Each with the size that gives it about a million edges.
pub const WEIGHTED: [(Family, u32); 6] = [
    (
        family("weighted random", "weighted random", Job::Lightest),
        222_000,
    ),
    (
        family("weighted dense", "weighted dense", Job::Lightest),
        1_000_000,
    ),
    (
        family("Delaunay lengths", "weighted delaunay", Job::Lightest),
        333_000,
    ),
    (
        family("coarse lengths", "weighted coarse", Job::Lightest),
        333_000,
    ),
    (
        family("neighbours", "weighted neighbours", Job::Lightest),
        196_000,
    ),
    (
        family("Kasteleyn", "weighted kasteleyn", Job::Lightest),
        500_000,
    ),
];
pub const CYCLES: Family = family("shortest 2-factor", "weighted cycles", Job::LightestCycles);
pub const ASSIGNMENT: Family = family("assignment", "weighted assignment", Job::LightestFactor);
pub const JOIN: Family = family("T-join", "weighted join", Job::LightestFactor);
pub const RANGES: Family = family("ranges", "weighted ranges", Job::LightestFactor);
pub const RANGES_AND_GAPS: Family =
    family("ranges and 20 gaps", "weighted gaps", Job::LightestFactor);
pub const SPIN_GLASS: Family = family("cut of a grid", "weighted spin-glass", Job::Cut);

pub const RANKS: Family = family("ranks", "weighted ranks", Job::LightestFactor);
pub const FINE_RANKS: Family = family("fine ranks", "weighted fine-ranks", Job::LightestFactor);
pub const MANY_RANKS: Family = family("many ranks", "weighted many-ranks", Job::LightestFactor);
pub const REVIEWS: Family = family("reviews", "weighted reviews", Job::LightestFactor);
pub const COMPLETE: [Family; 4] = [
    family(
        "lightest differences",
        "weighted differences",
        Job::Lightest,
    ),
    family(
        "heaviest differences",
        "weighted differences",
        Job::Heaviest,
    ),
    family("lightest products", "weighted products", Job::Lightest),
    family("heaviest products", "weighted products", Job::Heaviest),
];
pub const HUBS: [Family; 5] = [
    RANKS,
    FINE_RANKS,
    family("wide counts", "weighted wide-counts", Job::LightestFactor),
    family("cut of a wheel", "weighted wheel", Job::Cut),
    family(
        "wheel with capacity 2",
        "weighted wheel",
        Job::HeaviestPaths,
    ),
];

/// Every unweighted family whose file holds one problem.
pub fn single_problems() -> impl Iterator<Item = Family> {
    let factors = [TWO_FACTOR, ODD_DEGREES].into_iter().chain(PLANTED);
    let instances = TABLES.into_iter().chain([PARITY, MESH]);
    MATCHING
        .into_iter()
        .chain(HARD)
        .chain(factors)
        .chain(instances)
}
