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
            Self::Match | Self::Factor(_) | Self::OddFactor | Self::Planted => "col",
            Self::MatchMany => "g6",
            Self::Planar => "off",
            Self::Solve => "ecsp",
        }
    }

    /// The command and the options that follow the file.
    pub fn command(self) -> (&'static str, Vec<&'static str>) {
        match self {
            Self::Match | Self::MatchMany => ("match", vec![]),
            Self::Factor(degrees) => ("factor", vec!["--degrees", degrees]),
            Self::OddFactor => ("factor", vec!["--degrees", "1,3"]),
            // The degrees file overrides this set at every vertex.
            Self::Planted => ("factor", vec!["--degrees", "0"]),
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

/// Every family whose file holds one problem.
pub fn single_problems() -> impl Iterator<Item = Family> {
    let factors = [TWO_FACTOR, ODD_DEGREES].into_iter().chain(PLANTED);
    let instances = TABLES.into_iter().chain([PARITY, MESH]);
    MATCHING
        .into_iter()
        .chain(HARD)
        .chain(factors)
        .chain(instances)
}
