//! A file of costs or points, or two files of points, as a problem with their names.

use std::borrow::Cow;
use std::io::Read;

use edgecsp_core::ConstraintId;
use edgecsp_formats::costs::{self, CostOptions, NamedCosts, Values};
use edgecsp_formats::{Encoding, Names};

use super::naming::name_of;
use super::{Document, ReadError};
use crate::{Costs, Error, Naming, Problem};

/// What [`Solver::assign`](crate::Solver::assign) and [`pair`](crate::Solver::pair) solve, as files
/// gave it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CostFile {
    /// The costs.
    pub costs: Costs<'static>,
    /// The name of each row, and then of each column if there are two sides.
    pub names: Names,
}

impl CostFile {
    /// The costs in `file`, or between its points and those of `to`, which
    /// [`align_with`](NamedCosts::align_with) has accepted. Without the name of a `metric`, points have the
    /// distances that their file defines, or else Euclidean ones.
    pub fn new(
        file: NamedCosts,
        to: Option<NamedCosts>,
        metric: Option<&str>,
    ) -> Result<Self, Error> {
        let costs = match (&file.values, to.as_ref().map(|to| &to.values)) {
            (Values::Matrix { .. }, _) if metric.is_some() => {
                return Err(Error::invalid(
                    "a metric is for points, and the file holds a matrix",
                ));
            }
            (
                Values::Matrix {
                    rows,
                    columns,
                    costs,
                    forbidden,
                    ..
                },
                None,
            ) => Costs::exact(*rows, *columns, costs, forbidden)?,
            (
                Values::Points {
                    dimension,
                    coordinates,
                    formula,
                    ..
                },
                to,
            ) => {
                let metric = Costs::metric(metric.or(formula.as_deref()).unwrap_or("euclidean"))?;
                match to {
                    Some(Values::Points {
                        coordinates: others,
                        ..
                    }) => Costs::between(metric, *dimension, coordinates, others)?,
                    None => Costs::points(metric, *dimension, coordinates)?,
                    _ => return Err(Error::invalid("both files must hold points")),
                }
            }
            _ => return Err(Error::invalid("both files must hold points")),
        };
        let names = match to {
            Some(to) => (file.names.iter().chain(to.names.iter()))
                .map(|name| name.to_string())
                .collect(),
            None => file.names,
        };
        Ok(Self { costs, names })
    }
}

impl Naming for CostFile {
    fn problem(&self) -> Problem<'_> {
        Problem::Costs(&self.costs)
    }

    fn constraint(&self, vertex: ConstraintId) -> Cow<'_, str> {
        name_of(&self.names, vertex.index())
    }
}

/// Reads the costs or points in `input`, which may be compressed, or be a workbook with this `sheet`.
/// Unlike [`Document::read`], it does not guess among the formats that rows of numbers could have.
pub fn read_costs(
    input: impl Read,
    encoding: Option<Encoding>,
    sheet: Option<&str>,
    options: &CostOptions,
) -> Result<NamedCosts, ReadError> {
    let decoded = match sheet {
        Some(sheet) => edgecsp_formats::decode_sheet(input, sheet)?,
        None => edgecsp_formats::decode(input, encoding)?,
    };
    let mut options = options.clone();
    options.format = options.format.or(decoded
        .is_workbook()
        .then_some(edgecsp_formats::Format::Xlsx));
    let mut file = costs::read(&decoded.text, &options)?;
    file.warnings.splice(..0, decoded.warnings);
    Ok(file)
}

impl Document {
    /// What this table seems to hold if it is no graph: a matrix of costs, or points.
    pub fn resembles_costs(&self) -> Option<costs::Holds> {
        costs::resembles(&self.text, self.format)
    }
}
