//! The input of an assignment or a pairing, and the pairs that were chosen.

use edgecsp_core::objective::{Number, Sense, Weights};
use edgecsp_dense::{
    self as dense, Count, Entries, Invalid, LeftOver, Matrix, Metric, Points, Rules,
};

use crate::error::Result;
use crate::{Error, Naming, Problem};

/// Stand-ins within so many bits are not rounded again. That error would be in no unit of the user's.
const STAND_IN_BITS: u32 = 84;

/// A cost for every pair: a matrix, or points with a metric. It is never made a list of edges.
///
/// As vertices, the rows come first and the columns after them.
#[derive(Clone, Debug)]
pub struct Costs<'a> {
    pub(crate) costs: dense::Costs<'a>,
    /// The cells as they were given, if the matrix holds only stand-ins for them.
    pub(crate) given: Option<Weights>,
    /// Where each point is drawn. It is empty for a matrix.
    #[cfg_attr(not(feature = "draw"), expect(dead_code))]
    pub(crate) places: Vec<[f64; 2]>,
}

impl<'a> Costs<'a> {
    /// A matrix that is stored row by row. A slice is borrowed. For another order, convert a
    /// [`Matrix`].
    pub fn matrix(rows: usize, columns: usize, entries: impl Into<Entries<'a>>) -> Result<Self> {
        Ok(Matrix::new(rows, columns, entries)?.into())
    }

    /// A matrix of exact decimals of any size, row by row, without its `forbidden` cells.
    pub fn exact(rows: usize, columns: usize, cells: &Weights, forbidden: &[bool]) -> Result<Self> {
        if cells.len() != forbidden.len() {
            return Err(Invalid::Shape.into());
        }
        let total: u128 = (0..cells.len())
            .map(|cell| cells.units(cell).unsigned_abs())
            .sum();
        let mut cells = cells.clone();
        if cells.are_stand_ins() && total > 1 << STAND_IN_BITS {
            let numbers = (0..cells.len()).map(|cell| cells.exact(cell)).collect();
            let refitted = Weights::from_numbers_within(numbers, STAND_IN_BITS);
            cells = refitted.map_err(|fault| Error::TooLarge(fault.to_string()))?;
        }
        let units = (0..cells.len()).map(|cell| match forbidden[cell] {
            true => Matrix::FORBIDDEN,
            false => cells.units(cell),
        });
        let narrow = Result::<Vec<_>, _>::from_iter(units.clone().map(i64::try_from));
        let entries: Entries = narrow.map_or_else(|_| Vec::from_iter(units).into(), Into::into);
        Ok(Self {
            given: cells.are_stand_ins().then(|| cells.clone()),
            ..Matrix::new(rows, columns, entries)?
                .with_places(cells.places())
                .into()
        })
    }

    /// One set of points, each with `dimension` of the `coordinates`.
    pub fn points(metric: Metric, dimension: usize, coordinates: &[f64]) -> Result<Self> {
        let points = Points::new(metric, dimension, coordinates)?;
        Ok(Self::drawn(points, metric, dimension, [coordinates, &[]]))
    }

    /// Two sets of points, which are the rows and the columns.
    pub fn between(
        metric: Metric,
        dimension: usize,
        rows: &[f64],
        columns: &[f64],
    ) -> Result<Self> {
        let points = Points::between(metric, dimension, rows, columns)?;
        Ok(Self::drawn(points, metric, dimension, [rows, columns]))
    }

    /// The metric of this `name`: `euclidean`, `squared`, `manhattan`, `haversine`, `mahalanobis`, or
    /// an `EDGE_WEIGHT_TYPE` of TSPLIB.
    pub fn metric(name: &str) -> Result<Metric> {
        Ok(match name {
            "euclidean" => Metric::Euclidean,
            "squared" => Metric::Squared,
            "manhattan" => Metric::Manhattan,
            "haversine" => Metric::Haversine,
            "mahalanobis" => Metric::Mahalanobis,
            "EUC_2D" | "EUC_3D" => Metric::TsplibEuclidean,
            "MAN_2D" | "MAN_3D" => Metric::TsplibManhattan,
            "MAX_2D" | "MAX_3D" => Metric::TsplibMaximum,
            "CEIL_2D" => Metric::TsplibCeiling,
            "GEO" => Metric::TsplibGeo,
            "ATT" => Metric::TsplibAtt,
            _ => {
                return Err(Error::invalid(format_args!(
                    "{name:?} is no metric: use euclidean, squared, manhattan, haversine or mahalanobis"
                )));
            }
        })
    }

    fn drawn(points: Points, metric: Metric, dimension: usize, sets: [&[f64]; 2]) -> Self {
        let place = |point: &[f64]| match (metric, point.get(1)) {
            (Metric::Haversine | Metric::TsplibGeo, Some(&longitude)) => [longitude, point[0]],
            (_, second) => [point[0], second.copied().unwrap_or(0.0)],
        };
        let all = sets.iter().flat_map(|set| set.chunks(dimension.max(1)));
        Self {
            costs: points.into(),
            given: None,
            places: all.map(place).collect(),
        }
    }

    /// The numbers of rows and of columns. One set of n points is n by n.
    pub fn shape(&self) -> [usize; 2] {
        self.costs.shape()
    }

    /// These costs under `rules`, if the two fit.
    pub(crate) fn problem(&self, rules: &Rules) -> Result<dense::Problem<'_>> {
        let has_amount =
            rules.max_cost.or(rules.forbid).is_some() || matches!(rules.count, Count::Unmatched(_));
        if self.given.is_some() && has_amount {
            return Err(Error::TooLarge(
                "the costs span too many digits to be weighed against a limit or an unmatched cost: \
                 forbid the huge ones, or round them to fewer places"
                    .to_owned(),
            ));
        }
        Ok(dense::Problem::new(&self.costs, rules)?)
    }

    /// What `pairs` cost in the given numbers, if `problem` allows them.
    pub(crate) fn priced(&self, problem: &dense::Problem, pairs: Vec<[u32; 2]>) -> Option<Priced> {
        let cell = |[row, column]: [u32; 2]| row as usize * self.shape()[1] + column as usize;
        let (mut value, mut error_bound) = (dense::value(problem, &pairs)?, Number::ZERO);
        let cost = |&pair: &_| match &self.given {
            Some(given) => Some(given.exact(cell(pair))),
            None => dense::cost(problem, pair),
        };
        let costs = pairs.iter().map(cost).collect::<Option<_>>()?;
        if let Some(given) = &self.given {
            let mut cells = Vec::from_iter(pairs.iter().copied().map(cell));
            cells.sort_unstable();
            let is_chosen = |cell| cells.binary_search(&cell).is_ok();
            error_bound = given.error_bound(sense(problem.rules()), is_chosen);
            value = given.exact_total(cells);
        }
        Some(Priced {
            pairs,
            costs,
            value,
            error_bound,
        })
    }
}

/// Pairs with their costs, their total, and how much rounding the costs can have lost.
pub(crate) struct Priced {
    pub pairs: Vec<[u32; 2]>,
    pub costs: Vec<Number>,
    pub value: Number,
    pub error_bound: Number,
}

pub(crate) fn sense(rules: &Rules) -> Sense {
    match rules.maximize {
        true => Sense::Maximize,
        false => Sense::Minimize,
    }
}

impl<'a> From<Matrix<'a>> for Costs<'a> {
    fn from(matrix: Matrix<'a>) -> Self {
        Self {
            costs: matrix.into(),
            given: None,
            places: Vec::new(),
        }
    }
}

impl Naming for Costs<'_> {
    fn problem(&self) -> Problem<'_> {
        Problem::Costs(self)
    }
}

impl From<Invalid> for Error {
    fn from(fault: Invalid) -> Self {
        match fault {
            Invalid::TooLarge => Self::TooLarge(fault.to_string()),
            _ => Self::invalid(fault),
        }
    }
}

/// What an assignment or a pairing came to, by row and column.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pairing {
    /// The chosen pairs in order, as `[row, column]`, or within one set as `[lower, higher]`. It is
    /// empty if there is no solution.
    pub pairs: Vec<[u32; 2]>,
    /// The exact cost of each pair.
    pub costs: Vec<Number>,
    /// Who has no pair, and why. If there is no solution: who falls short in the best attempt.
    pub left_over: Vec<LeftOver>,
    pub(crate) rules: Rules,
    pub(crate) shape: [usize; 2],
    pub(crate) are_floats: bool,
}

impl Pairing {
    /// The vertex of the member with this `index` on a `side`, which is 0 for the rows.
    pub(crate) fn vertex(&self, side: usize, index: usize) -> usize {
        match side == 0 || self.rules.within {
            true => index,
            false => self.shape[0] + index,
        }
    }

    /// `amount` as it is printed. Where the costs are floats, that is the nearest float.
    pub fn shown(&self, amount: &Number) -> Number {
        shown(amount, self.are_floats)
    }
}

pub(crate) fn shown(amount: &Number, is_of_floats: bool) -> Number {
    let nearest = (is_of_floats && amount.places() > 0).then(|| format!("{:e}", amount.to_f64()));
    (nearest.and_then(|text| text.parse().ok())).unwrap_or_else(|| amount.clone())
}
