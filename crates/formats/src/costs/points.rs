//! A block as points, and whether it holds points at all.

use super::block::Block;
use super::matrix::{above_diagonal, agreed, column_of_each_row, only_triangle, permute};
use super::{CostOptions, Holds, NamedCosts, Values};
use crate::error::quoted;
use crate::graph::Entry;
use crate::graph::table::words::split_words;
use crate::{Error, Format, Result, Setting, Warning};

/// How many names of coordinates are printed.
const MOST_SHOWN: usize = 8;

/// A column that its name shows to be a coordinate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Axis {
    X,
    Y,
    Z,
    Latitude,
    Longitude,
}

impl Axis {
    /// The axis of a column called `x`, `pos_y`, `Latitude (deg)` or the like.
    pub(super) fn named(label: &str) -> Option<Self> {
        let on_sphere = |word: &String| match word.trim_end_matches("coord") {
            "lat" | "latitude" => Some(Self::Latitude),
            "lon" | "lng" | "long" | "longitude" => Some(Self::Longitude),
            _ => None,
        };
        // Digits do not end these words, since `x1` is just one of many coordinates.
        let in_space = |word: &str| match word.trim_end_matches("coord") {
            "x" | "easting" => Some(Self::X),
            "y" | "northing" => Some(Self::Y),
            "z" => Some(Self::Z),
            _ => None,
        };
        let lower = label.to_lowercase();
        let found = split_words(label).iter().find_map(on_sphere);
        found.or_else(|| {
            lower
                .split(|c: char| !c.is_alphanumeric())
                .find_map(in_space)
        })
    }

    /// The positions of the `labels` that together place a point: a latitude and a longitude, or
    /// else x, y and perhaps z.
    pub(super) fn find<'s>(labels: impl Iterator<Item = &'s str>) -> Option<Vec<usize>> {
        let axes = Vec::from_iter(labels.map(Self::named));
        let only = |axis| {
            let mut found = (0..axes.len()).filter(|&index| axes[index] == Some(axis));
            found.next().filter(|_| found.next().is_none())
        };
        let sphere = || Some(vec![only(Self::Latitude)?, only(Self::Longitude)?]);
        let space = || {
            Some(
                [only(Self::X)?, only(Self::Y)?]
                    .into_iter()
                    .chain(only(Self::Z))
                    .collect(),
            )
        };
        let mut found: Vec<usize> = sphere().or_else(space)?;
        found.sort_unstable();
        Some(found)
    }
}

/// Which of the two `block` holds.
pub(super) fn or_distances(block: &mut Block, options: &CostOptions) -> Result<Holds> {
    let (height, width) = (block.height, block.width);
    let is_row =
        |label: &&String| block.row_labels.contains(label) && label.parse::<f64>().is_err();
    let shared = block.column_labels.iter().take(10).filter(is_row).count();
    if shared > 1 || block.format == Format::MatrixMarket && height == width {
        return Ok(Holds::Distances);
    }
    let has_axes = Axis::find(block.column_labels.iter().map(String::as_str)).is_some();
    if has_axes || options.on_sphere.is_some() || height == 0 {
        return Ok(Holds::Points);
    }
    if height != width {
        if width > 3 && height < 2 * width {
            let message =
                format!("the matrix is not square, so its {height} rows were read as points");
            let warning = Warning::new(message).with_hint([Setting::Points], "if they are");
            block.warnings.push(warning);
        }
        return Ok(Holds::Points);
    }
    let is_void = |entry: &Entry| match entry {
        Entry::Number(number) => number.is_zero() || options.forbid.contains(entry),
        _ => true,
    };
    let is_hollow = (0..width).all(|index| is_void(block.get(index, index)));
    let is_symmetric =
        above_diagonal(width).all(|(a, b)| agreed(block.get(a, b), block.get(b, a)).is_some());
    let is_one_set = is_symmetric || only_triangle(block).is_some();
    let is_shuffled = column_of_each_row(block).is_some_and(|order| !order.is_sorted());
    match (is_hollow, is_one_set) {
        (true, true) => Ok(Holds::Distances),
        _ if is_shuffled || options.repeats.is_some() => Ok(Holds::Distances),
        (true, false) if width > 2 => Ok(Holds::Distances),
        (false, true) if is_symmetric && width > 2 => Ok(Holds::Distances),
        _ => Err(Error::ambiguous(format!(
            "these {height} rows of {width} numbers could be points or distances"
        ))
        .with_hint([Setting::Points], "")
        .with_hint([Setting::Distances], "")),
    }
}

pub(super) fn finish(mut block: Block, options: &CostOptions) -> Result<NamedCosts> {
    let (count, dimension) = (block.height, block.width);
    let latitude = latitude(&mut block, options)?;
    let coordinate = |(cell, entry): (usize, &Entry)| match entry {
        Entry::Number(number) if !options.forbid.contains(entry) => match number.to_f64() {
            value if value.is_infinite() => Err(block.fault(cell, "is too large for a coordinate")),
            value if value.abs() > 90.0 && Some(cell % dimension) == latitude => Err(block.fault(
                cell,
                format_args!("is {number}, but a latitude is within ±90"),
            )),
            value => Ok(value),
        },
        _ => Err(block.fault(cell, "must be a finite number, as it is a coordinate")),
    };
    let cells = block.cells.entries.iter().enumerate();
    let mut coordinates = cells.map(coordinate).collect::<Result<Vec<_>>>()?;
    if latitude == Some(1) {
        permute(&mut coordinates, &[1, 0]);
        block.column_labels.reverse();
    }
    let shown =
        Vec::from_iter((block.column_labels.iter().take(MOST_SHOWN)).map(|name| quoted(name)));
    let axes = match (shown.len(), latitude) {
        (0, Some(_)) => "latitude and longitude".to_owned(),
        (listed, _) if listed == dimension && listed > 0 => shown.join(", "),
        _ if dimension == 1 => "1 dimension".to_owned(),
        _ => format!("{dimension} dimensions"),
    };
    Ok(NamedCosts {
        values: Values::Points {
            dimension,
            coordinates,
            formula: None,
        },
        names: block.row_names(),
        format: block.format,
        reading: block.reading(format!(
            "{count} point{} in {axes}",
            if count == 1 { "" } else { "s" }
        )),
        axes: block.column_labels,
        warnings: block.warnings,
    })
}

/// The column of the latitudes, if the points are on the sphere.
fn latitude(block: &mut Block, options: &CostOptions) -> Result<Option<usize>> {
    let axes = Vec::from_iter(block.column_labels.iter().map(|label| Axis::named(label)));
    if options.on_sphere.is_none() && axes.contains(&Some(Axis::Latitude)) {
        let warning = Warning::new("degrees of latitude and longitude were read as lengths");
        let metric = |name| [Setting::Metric(name)];
        block.warnings.push(
            (warning.with_hint(metric("haversine"), "for kilometres on the Earth"))
                .with_hint(metric("euclidean"), "if the reading is right"),
        );
    }
    if options.on_sphere != Some(true) || block.height == 0 {
        return Ok(None);
    }
    match axes[..] {
        _ if block.width != 2 => Err(Error::malformed(format!(
            "a point on the sphere has a latitude and a longitude, but these have {} coordinates",
            block.width
        ))),
        [Some(Axis::Longitude), _] | [_, Some(Axis::Latitude)] => Ok(Some(1)),
        [Some(Axis::X), Some(Axis::Y)] if options.columns.is_empty() => {
            let message = "either of x and y could be the latitude";
            Err(Error::ambiguous(message)
                .with_hint([Setting::Axes("y,x")], "if y is")
                .with_hint([Setting::Axes("x,y")], "if x is"))
        }
        _ => Ok(Some(0)),
    }
}

impl NamedCosts {
    /// Gives these points the coordinates of the `first` set, in its order.
    ///
    /// # Errors
    ///
    /// If the two sets have different numbers of coordinates, or different formulas.
    pub fn align_with(&mut self, first: &Self) -> Result<()> {
        let (
            Values::Points {
                dimension,
                coordinates,
                formula,
            },
            Values::Points {
                dimension: wanted,
                coordinates: others,
                formula: first_formula,
            },
        ) = (&mut self.values, &first.values)
        else {
            return Err(Error::malformed("both files must hold points"));
        };
        if dimension != wanted && !coordinates.is_empty() && !others.is_empty() {
            return Err(Error::malformed(format!(
                "these points have {dimension} coordinates, and those of the first file have {wanted}"
            )));
        }
        if formula != first_formula {
            return Err(Error::malformed("the two files define different distances"));
        }
        let is_same = |a: &str, b: &str| {
            a.eq_ignore_ascii_case(b)
                || *wanted < 4 && Axis::named(a).is_some_and(|axis| Axis::named(b) == Some(axis))
        };
        let position = |name: &String| self.axes.iter().position(|own| is_same(own, name));
        let order = Vec::from_iter(first.axes.iter().filter_map(position));
        if (0..*dimension).all(|column| order.contains(&column)) {
            permute(coordinates, &order);
        } else if !self.axes.is_empty() && !first.axes.is_empty() {
            let message = "the two files name their coordinates differently, so these were matched by position";
            self.warnings.push(Warning::new(message));
        }
        Ok(())
    }
}
