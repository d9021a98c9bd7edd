//! The options that say how costs and points are read, and the reading.

use std::path::Path;

use edgecsp_formats::costs::{CostOptions, Holds, NamedCosts};
use edgecsp_formats::graph::{Delimiter, Entry};
use edgecsp_solver::{CostFile, Rules, read_costs};

use super::messages::FileName;
use super::options::{InputOptions, Recorded, record};
use super::text_file::open;
use crate::error::{Error, Result};
use crate::files;

/// How a table of costs or points is read.
#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
#[command(mut_arg("sheet", |arg| arg.hide(false).help("The sheet of a workbook [default: the first table]")))]
#[command(mut_arg("format", |arg| arg.help("The format: csv, tsv, matrix, xlsx, json, mtx or tsplib [default: from the content]")))]
pub struct CostInput {
    #[command(flatten)]
    pub file: InputOptions,

    /// The first row names the columns [default: detected]
    #[arg(long, conflicts_with = "no_header")]
    header: bool,

    /// The first row holds numbers
    #[arg(long)]
    no_header: bool,

    /// What separates the fields: one character, or tab, space or comma [default: detected]
    #[arg(long)]
    delimiter: Option<Delimiter>,

    /// The columns of costs or coordinates, by name or by number from 1 [default: detected]
    #[arg(long, value_name = "A,B,...")]
    columns: Option<String>,

    /// A cell with this value, such as -1 or 9999, forbids its pair; may be given again
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    forbid: Vec<Entry>,

    #[command(flatten)]
    points: PointOptions,
}

/// Those of the options that graphs do not have.
#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct PointOptions {
    /// How many columns of labels stand before the numbers [default: detected]
    #[arg(long, value_name = "N")]
    labels: Option<usize>,

    /// The distance between points; haversine takes degrees and gives kilometres [default: euclidean]
    #[arg(long, value_parser = ["euclidean", "squared", "manhattan", "haversine", "mahalanobis"])]
    metric: Option<String>,

    /// Each row is a point [default: detected]
    #[arg(long)]
    points: bool,

    /// The file is a matrix
    #[arg(long, conflicts_with_all = ["points", "metric"])]
    distances: bool,
}

impl PointOptions {
    /// The options that were given.
    pub fn recorded(&self) -> Recorded {
        record([
            (
                "labels",
                self.labels.map(|count| count.to_string()).as_deref(),
            ),
            ("metric", self.metric.as_deref()),
            ("points", self.points.then_some("true")),
            ("distances", self.distances.then_some("true")),
        ])
    }
}

impl CostInput {
    /// The options that were given.
    pub fn recorded(&self) -> Recorded {
        let header = (self.header || self.no_header).then(|| self.header.to_string());
        let forbid = Vec::from_iter(self.forbid.iter().map(Entry::to_string)).join(",");
        let own = record([
            ("header", header.as_deref()),
            (
                "delimiter",
                self.delimiter.map(|mark| mark.to_string()).as_deref(),
            ),
            ("columns", self.columns.as_deref()),
            ("forbid", Some(&*forbid).filter(|all| !all.is_empty())),
        ]);
        [self.file.recorded(), own, self.points.recorded()].concat()
    }
}

/// The costs of one file or two, and how each file was taken.
pub struct CostReading {
    pub file: CostFile,
    pub lines: Vec<String>,
    pub format: &'static str,
}

impl CostReading {
    /// Reads `path`, and the points at `to`, under the `recorded` options and for these `rules`.
    pub fn open(
        path: &Path,
        to: Option<&Path>,
        recorded: &Recorded,
        rules: &Rules,
    ) -> Result<Self> {
        let given = |name: &str| recorded.iter().find(|own| own.0 == name).map(|own| &*own.1);
        let wrong = |error| Error::input(format_args!("an option is wrong: {error}"));
        let mut options = CostOptions::new(Holds::PointsOrDistances);
        for (name, value) in recorded
            .iter()
            .filter(|own| own.0 != "encoding" && own.0 != "sheet")
        {
            options.set(name, value).map_err(wrong)?;
        }
        options.maximize = rules.maximize;
        options.max_cost = rules
            .max_cost
            .and_then(|limit| limit.to_string().parse().ok());
        let metric = given("metric");
        let means_points = options.holds == Holds::Points || metric.is_some();
        options.holds = match (rules.within, to) {
            (true, None) => options.holds,
            (false, None) if !means_points => Holds::Matrix,
            (false, None) => {
                return Err(Error::usage(
                    "points are assigned to other points: name their file with --to",
                ));
            }
            (false, Some(_)) if options.holds != Holds::Distances => Holds::Points,
            (_, Some(_)) => return Err(Error::usage("--to is for assigning points to points")),
        };
        if files::is_standard_stream(path) && to.is_some_and(files::is_standard_stream) {
            return Err(Error::usage("only one of the files can be standard input"));
        }
        let encoding = given("encoding")
            .map(str::parse)
            .transpose()
            .map_err(wrong)?;
        let read = |path| -> Result<(FileName, NamedCosts)> {
            open(path, |bytes| {
                read_costs(bytes, encoding, given("sheet"), &options)
            })
        };
        let (name, first) = read(path)?;
        name.warn(&first.warnings);
        let (mut lines, format) = (vec![first.reading.clone()], first.format.name());
        let second = to.map(|path| {
            let (name, mut second) = read(path)?;
            second
                .align_with(&first)
                .map_err(|error| name.refused(error))?;
            name.warn(&second.warnings);
            lines.push(format!("the second file was {}", second.reading));
            Ok::<_, Error>(second)
        });
        let file =
            CostFile::new(first, second.transpose()?, metric).map_err(|error| name.error(error))?;
        Ok(Self {
            file,
            lines,
            format,
        })
    }
}
