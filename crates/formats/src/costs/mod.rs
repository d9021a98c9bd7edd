//! Matrices of costs, and points.
//!
//! The caller says what the file [`Holds`], so only the labels have to be found. Every number is a
//! cost, 0 included. Rows, columns and points keep the order of the file, and certificates depend
//! on that.
//!
//! ```
//! use edgecsp_formats::costs::{self, CostOptions, Holds, Values};
//!
//! let file = costs::read("worker,Paint,Weld\nAda,4,0\nBen,2,x\n", &CostOptions::new(Holds::Matrix))?;
//! assert!(matches!(file.values, Values::Matrix { rows: 2, columns: 2, .. }));
//! assert_eq!(file.names.get(2).to_string(), "Paint");
//! # Ok::<(), edgecsp_formats::Error>(())
//! ```

mod block;
mod columns;
mod frame;
#[cfg(feature = "json")]
mod json;
mod labels;
mod matrix;
mod points;
mod table;
pub(crate) mod tsplib;

use edgecsp_core::objective::{Number, Weights};

use crate::error::quoted;
use crate::graph::table::words;
use crate::graph::{Delimiter, Entry, Repeats, matrix_market};
use crate::{Error, ErrorKind, Format, Names, Result, Warning, limits};
use block::Block;
pub use table::resembles;

/// What a file is said to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Holds {
    /// The cost of each row with each column.
    Matrix,
    /// The coordinates of one point in each row.
    Points,
    /// A square matrix with the cost of each two members of one set.
    Distances,
    /// One of the last two, whichever the file shows.
    PointsOrDistances,
}

impl Holds {
    fn may_be_points(self) -> bool {
        matches!(self, Self::Points | Self::PointsOrDistances)
    }

    fn may_be_distances(self) -> bool {
        matches!(self, Self::Distances | Self::PointsOrDistances)
    }
}

/// How to read costs. What is `None` or empty is worked out from the file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CostOptions {
    /// What the file holds.
    pub holds: Holds,
    /// The format. Every format of a table is read alike.
    pub format: Option<Format>,
    /// Whether the first row names the columns.
    pub header: Option<bool>,
    /// How many columns of labels stand before the numbers.
    pub labels: Option<usize>,
    /// What separates the fields.
    pub delimiter: Option<Delimiter>,
    /// The columns to use, each by its name in the header or by its number from 1.
    pub columns: Vec<String>,
    /// The values that forbid a pair, besides blanks, marks such as `NA`, and the worst infinity.
    pub forbid: Vec<Entry>,
    /// The greatest cost of a pair that is not forbidden.
    pub max_cost: Option<Number>,
    /// The distance of two members whose two directions differ. Without it, they must agree.
    pub repeats: Option<Repeats>,
    /// Whether more is better, which decides the worst infinity.
    pub maximize: bool,
    /// Whether points are latitudes and longitudes in degrees, if the user has named a metric.
    pub on_sphere: Option<bool>,
}

impl CostOptions {
    /// The options for a file that `holds` this.
    pub fn new(holds: Holds) -> Self {
        Self {
            holds,
            format: None,
            header: None,
            labels: None,
            delimiter: None,
            columns: Vec::new(),
            forbid: Vec::new(),
            max_cost: None,
            repeats: None,
            maximize: false,
            on_sphere: None,
        }
    }

    /// Sets the option that has this `name` in a [`Setting`](crate::Setting), from its `value` as
    /// text. Several columns or forbidden values have commas between them.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let fault = || Error::expected(format_args!("a value for the option {name}"), value);
        let parts = || value.split(',').map(str::trim);
        match name {
            "format" => self.format = Some(value.parse()?),
            "header" => self.header = Some(value.parse().map_err(|_| fault())?),
            "labels" => self.labels = Some(value.parse().map_err(|_| fault())?),
            "delimiter" => self.delimiter = Some(value.parse()?),
            "columns" => self.columns = parts().map(str::to_owned).collect(),
            "forbid" => self.forbid = parts().map(str::parse).collect::<Result<_>>()?,
            "repeats" => self.repeats = Some(value.parse()?),
            "metric" => self.on_sphere = Some(value == "haversine"),
            "points" => self.holds = Holds::Points,
            "distances" => self.holds = Holds::Distances,
            _ => return Err(Error::malformed(format!("{name} is no option for costs"))),
        }
        Ok(())
    }
}

/// The numbers of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Values {
    /// A matrix. One of distances is symmetric, and its diagonal is forbidden.
    #[non_exhaustive]
    Matrix {
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        columns: usize,
        /// The cells, row by row, with 0 where the pair is forbidden.
        costs: Weights,
        /// Whether each cell is forbidden.
        forbidden: Vec<bool>,
    },
    /// Points. On the sphere, the latitude comes first.
    #[non_exhaustive]
    Points {
        /// The number of coordinates of a point.
        dimension: usize,
        /// The floats nearest to the coordinates, point by point.
        coordinates: Vec<f64>,
        /// The `EDGE_WEIGHT_TYPE` of a TSPLIB file, such as `EUC_2D`.
        formula: Option<String>,
    },
}

/// Costs or points, with the names that their file gave them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NamedCosts {
    /// The numbers.
    pub values: Values,
    /// The name of each row, and then of each column if the file holds a [`Holds::Matrix`].
    pub names: Names,
    /// The name of each coordinate, if the file holds points and names them.
    pub axes: Vec<String>,
    /// The format.
    pub format: Format,
    /// How the file was taken, in one line, for the user to hold against what they meant.
    pub reading: String,
    /// What was odd about the file.
    pub warnings: Vec<Warning>,
}

/// Reads the costs or points in `text`.
pub fn read(text: &str, options: &CostOptions) -> Result<NamedCosts> {
    limits::check_size(text.len())?;
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    match options.format.map_or_else(|| detect(text), Ok)? {
        Format::Tsplib => tsplib::read(text, options),
        Format::MatrixMarket => finish(read_matrix_market(text, options.holds)?, options),
        #[cfg(feature = "json")]
        Format::Json => json::read(text, options),
        #[cfg(not(feature = "json"))]
        Format::Json => Err(crate::format::needs_feature("JSON", "json")),
        format @ (Format::EdgeList | Format::Csv | Format::Tsv | Format::Matrix | Format::Xlsx) => {
            finish(table::read(text, format, options)?, options)
        }
        format => {
            let message = format!("expected costs or points, but the format is {format}");
            Err(Error::new(ErrorKind::Unsupported, message))
        }
    }
}

/// Rows of numbers can pass for several formats, so only a format's own opening counts.
fn detect(text: &str) -> Result<Format> {
    let start = text.trim_start();
    let opens_list = (start.strip_prefix('['))
        .is_some_and(|rest| rest.trim_start().starts_with(['[', '{', ']']));
    let is_json = opens_list || start.starts_with('{');
    let otherwise = if is_json {
        Format::Json
    } else {
        Format::Matrix
    };
    Ok(Format::declared(text)?.unwrap_or(otherwise))
}

fn finish(block: Block, options: &CostOptions) -> Result<NamedCosts> {
    let mut block = block.settled()?;
    let mut last_labels = (block.row_labels.last().into_iter()).chain(block.column_labels.last());
    if let Some(label) = last_labels.find(|label| words::names_margin(label)) {
        let label = quoted(label);
        let message =
            format!("{label} was read as a member; remove it if it holds totals or loads");
        block.warnings.push(Warning::new(message));
    }
    let holds = match options.holds {
        Holds::PointsOrDistances => points::or_distances(&mut block, options)?,
        holds => holds,
    };
    match holds {
        Holds::Points => points::finish(block, options),
        _ => matrix::finish(block, holds == Holds::Distances, options),
    }
}

fn read_matrix_market(text: &str, holds: Holds) -> Result<Block<'_>> {
    let mut block = Block::new(text, Format::MatrixMarket);
    let mut places = Vec::new();
    let [rows, columns] = matrix_market::each_value(text, |place, value, offset| {
        places.push(place);
        block.push(value, offset)
    })?;
    let unlisted = rows.saturating_mul(columns).saturating_sub(places.len());
    block.scatter([rows, columns], &places)?;
    // Distances need no diagonal.
    if unlisted > if holds == Holds::Matrix { 0 } else { rows } {
        let message = "the cells that are not listed were read as forbidden, and not as 0";
        block.warnings.push(Warning::new(message));
    }
    Ok(block)
}
