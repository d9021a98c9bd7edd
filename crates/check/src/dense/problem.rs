//! Costs under rules: which pairs are allowed, and what each costs when less is better.

use super::matrix::Entry;
use super::{Amount, Cost, Count, Invalid, Matrix, Metric, Points, Rules};
use crate::Fingerprint;

/// A cost for each row and column.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Costs<'a> {
    /// The costs are listed.
    Matrix(Matrix<'a>),
    /// The costs are distances.
    Points(Points),
}

impl<'a> From<Matrix<'a>> for Costs<'a> {
    fn from(matrix: Matrix<'a>) -> Self {
        Self::Matrix(matrix)
    }
}

impl From<Points> for Costs<'_> {
    fn from(points: Points) -> Self {
        Self::Points(points)
    }
}

impl Costs<'_> {
    /// The numbers of rows and of columns.
    pub fn shape(&self) -> [usize; 2] {
        match self {
            Self::Matrix(matrix) => matrix.shape(),
            Self::Points(points) => points.shape(),
        }
    }

    /// Whether the costs are floats that need not be whole, as those of TSPLIB's metrics are.
    pub fn are_floats(&self) -> bool {
        match self {
            Self::Matrix(matrix) => matrix.places().is_none(),
            Self::Points(points) => (points.metric() as u8) < Metric::TsplibEuclidean as u8,
        }
    }

    /// The decimal places of integer entries, or `None` for floats.
    pub fn places(&self) -> Option<u32> {
        match self {
            Self::Matrix(matrix) => matrix.places(),
            Self::Points(_) => None,
        }
    }
}

/// Costs and rules that fit together. When maximising, every cost that it gives is negated.
///
/// Its *vertices* are the rows and then the columns, or the one set.
#[derive(Clone, Debug)]
pub struct Problem<'a> {
    costs: &'a Costs<'a>,
    rules: Rules,
    loads: Vec<[usize; 2]>,
    /// The greatest entry that is allowed and one that is forbidden, for integer entries.
    whole_bans: (i128, Option<i128>),
    /// The same for floats, and for the estimates of integers. NaN forbids nothing.
    float_bans: (f64, f64),
    saving: Option<Cost>,
    extent: [f64; 2],
    /// Whether a matrix's lines are their own estimates, as no pair is forbidden in another way
    /// than by an infinity.
    is_plain: bool,
}

impl<'a> Problem<'a> {
    /// Checks the rules, and each entry of a matrix.
    pub fn new(costs: &'a Costs<'a>, rules: &Rules) -> Result<Self, Invalid> {
        let [rows, columns] = costs.shape();
        let are_two_sets = matches!(costs, Costs::Points(points) if !points.is_one_set());
        if rules.within && (rows != columns || are_two_sets) {
            return Err(Invalid::NotSquare);
        }
        let float = |amount: Option<Amount>| amount.map_or(f64::NAN, Amount::to_f64);
        let mut problem = Self {
            costs,
            rules: rules.clone(),
            loads: rules.ranges([rows, columns])?,
            whole_bans: (i128::MAX, None),
            float_bans: (float(rules.max_cost), float(rules.forbid)),
            saving: None,
            extent: [0.0; 2],
            is_plain: !rules.within && rules.max_cost.is_none() && rules.forbid.is_none(),
        };
        if let Some(places) = costs.places() {
            problem.ban_whole_entries(places);
        }
        if let Count::Unmatched(amount) = rules.count {
            problem.saving = Some(saving(amount, costs.places()).ok_or(Invalid::Amount)?);
        }
        match costs {
            Costs::Matrix(matrix) => problem.inspect(matrix)?,
            Costs::Points(points) => {
                let most = points.diameter.min(problem.float_bans.0).max(0.0);
                problem.extent = if rules.maximize {
                    [-most, 0.0]
                } else {
                    [0.0, most]
                };
            }
        }
        Ok(problem)
    }

    fn ban_whole_entries(&mut self, places: u32) {
        let most = self.rules.max_cost.map_or(i128::MAX, |amount| {
            let beyond = if amount.is_negative() {
                i128::MIN
            } else {
                i128::MAX
            };
            amount.floor(1, places).map_or(beyond, |(most, _)| most)
        });
        let banned = self.rules.forbid.and_then(|amount| amount.floor(1, places));
        let banned = banned.and_then(|(entry, is_exact)| is_exact.then_some(entry));
        // From 2^53 on, several integers have one estimate.
        let distinct = banned.filter(|entry| entry.unsigned_abs() < 1 << 53);
        self.whole_bans = (most, banned);
        self.float_bans = (most as f64, distinct.map_or(f64::NAN, |entry| entry as f64));
    }

    fn inspect(&mut self, matrix: &Matrix) -> Result<(), Invalid> {
        let (side, shape) = (matrix.major_side(), matrix.shape());
        let mut buffer = vec![0.0; shape[1 - side]];
        for index in 0..shape[side] {
            let line = self.estimates(side, index, &mut buffer);
            let (extent, has_nan) = extent(line, self.extent);
            if extent[0] == f64::NEG_INFINITY {
                let mut pair = [index; 2];
                pair[1 - side] = line.iter().take_while(|&&x| x != extent[0]).count();
                let [row, column] = pair;
                return Err(Invalid::Entry { row, column });
            }
            self.extent = extent;
            self.is_plain &= !has_nan;
        }
        for row in (0..shape[0]).filter(|_| self.rules.within) {
            let value = |pair| self.cost(pair).map(Cost::lowest_terms);
            let differs = |&column: &usize| value([row, column]) != value([column, row]);
            if let Some(column) = (row + 1..shape[0]).find(differs) {
                return Err(Invalid::NotSymmetric { row, column });
            }
        }
        Ok(())
    }

    /// The costs as they were given.
    pub fn costs(&self) -> &'a Costs<'a> {
        self.costs
    }

    /// The rules.
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// The least and the greatest load of each vertex. `usize::MAX` is no limit.
    pub fn loads(&self) -> &[[usize; 2]] {
        &self.loads
    }

    /// The vertices of one side.
    #[inline]
    pub fn vertices(&self, side: usize) -> std::ops::Range<usize> {
        let [rows, columns] = self.costs.shape();
        if side == 0 || self.rules.within {
            0..rows
        } else {
            rows..rows + columns
        }
    }

    /// The most pairs that the loads of one side allow.
    pub fn capacity(&self, side: usize) -> u64 {
        let partners = self.costs.shape()[1 - side];
        let loads = self.loads[self.vertices(side)].iter();
        let places: u64 = loads.map(|load| load[1].min(partners) as u64).sum();
        if self.rules.within {
            places / 2
        } else {
            places
        }
    }

    /// What one more pair saves in unmatched costs, if there are any.
    pub fn saving(&self) -> Option<Cost> {
        self.saving
    }

    /// A range that holds 0 and the finite [`estimates`](Self::estimates).
    #[doc(hidden)]
    pub fn extent(&self) -> [f64; 2] {
        self.extent
    }

    /// The exact cost of a row and a column, unless the pair is forbidden. Panics if there is no
    /// such row or column.
    #[inline]
    pub fn cost(&self, pair: [usize; 2]) -> Option<Cost> {
        let [rows, columns] = self.costs.shape();
        assert!(pair[0] < rows && pair[1] < columns, "there is no such pair");
        if self.rules.within && pair[0] == pair[1] {
            return None;
        }
        let matrix = match self.costs {
            Costs::Matrix(matrix) => matrix,
            Costs::Points(points) => {
                let [a, b] = [0, 1].map(|side| points.place(side, pair[side]));
                return Cost::of_float(self.estimate(points.distance(a, b)));
            }
        };
        let (most, banned) = self.whole_bans;
        match matrix.entry(pair) {
            Entry::Float(float) => Cost::of_float(self.estimate(float)),
            Entry::Whole(entry) if entry > most || Some(entry) == banned => None,
            Entry::Whole(entry) => Some(Cost {
                mantissa: if self.rules.maximize { -entry } else { entry },
                exponent: 0,
            }),
        }
    }

    /// The cost of a pair with this distance or float entry, or infinity if it is forbidden.
    #[doc(hidden)]
    #[inline]
    pub fn estimate(&self, float: f64) -> f64 {
        let (most, banned) = self.float_bans;
        let cost = if self.rules.maximize { -float } else { float };
        if (float > most) | (float == banned) | float.is_nan() {
            f64::INFINITY
        } else {
            cost
        }
    }

    /// At most the cost from `place` to any in a box, or infinity if all such pairs are forbidden.
    /// The box has a least and a greatest coordinate on each axis.
    #[doc(hidden)]
    #[inline(always)]
    pub fn least_cost(&self, points: &Points, place: &[f64], bounds: &[[f64; 2]]) -> f64 {
        let greater = |a: f64, b: f64| if a > b { a } else { b };
        let axes = place.iter().zip(bounds);
        let gaps = (axes.clone()).map(|(x, [low, high])| greater(greater(low - x, x - high), 0.0));
        let nearest = points.bound(gaps, false);
        if nearest > self.float_bans.0 {
            f64::INFINITY
        } else if self.rules.maximize {
            let gaps = axes.map(|(x, [low, high])| greater(x - low, high - x));
            -points.bound(gaps, true).min(self.float_bans.0)
        } else {
            nearest
        }
    }

    /// The floats nearest to the costs of one row or column, which may be written to `buffer`.
    /// A forbidden pair has infinity, unless its entry is an integer beyond 2^53.
    #[doc(hidden)]
    pub fn estimates<'b>(&'b self, side: usize, index: usize, buffer: &'b mut [f64]) -> &'b [f64] {
        match self.costs {
            Costs::Matrix(matrix) if self.is_plain => {
                let sign = if self.rules.maximize { -1.0 } else { 1.0 };
                return matrix.line(side, index, sign, buffer);
            }
            Costs::Matrix(matrix) => matrix.copy_line(side, index, 1.0, buffer),
            Costs::Points(points) => {
                let own = points.place(side, index);
                for (other, distance) in buffer.iter_mut().enumerate() {
                    *distance = points.distance(own, points.place(1 - side, other));
                }
            }
        }
        buffer.iter_mut().for_each(|x| *x = self.estimate(*x));
        if self.rules.within {
            buffer[index] = f64::INFINITY;
        }
        buffer
    }

    /// The digest of the costs.
    pub fn fingerprint(&self) -> Fingerprint {
        let digest = match self.costs {
            Costs::Matrix(matrix) => matrix.fingerprint(),
            Costs::Points(points) => points.fingerprint(),
        };
        (self.costs.shape().into_iter()).fold(digest, |digest, count| digest.then(count as u64))
    }
}

/// Twice the unmatched cost. Among integer costs, all savings between two integers have the same
/// optima, so the one in the middle stands for them.
fn saving(amount: Amount, places: Option<u32>) -> Option<Cost> {
    let Some(places) = places else {
        let mut cost = Cost::of_float(amount.to_f64())?;
        cost.exponent += 1;
        return Some(cost);
    };
    let (whole, is_exact) = amount.floor(2, places)?;
    let mantissa = whole.checked_mul(2)? + if is_exact { 0 } else { 1 };
    let exponent = -1;
    Some(Cost { mantissa, exponent })
}

/// Widens a range by the numbers below infinity in `line`, and says whether one is NaN.
fn extent(line: &[f64], [least, most]: [f64; 2]) -> ([f64; 2], bool) {
    // Eight independent lanes let the compiler use vector instructions.
    let (mut least, mut most, mut has_nan) = ([least; 8], [most; 8], false);
    let (chunks, rest) = line.as_chunks::<8>();
    let last = std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(0.0));
    for chunk in chunks.iter().chain([&last]) {
        for (lane, &x) in chunk.iter().enumerate() {
            let finite = if x < f64::INFINITY { x } else { 0.0 };
            least[lane] = if x < least[lane] { x } else { least[lane] };
            most[lane] = if finite > most[lane] {
                finite
            } else {
                most[lane]
            };
        }
    }
    line.iter().for_each(|x| has_nan |= x.is_nan());
    let extent = [
        least.into_iter().fold(0.0, f64::min),
        most.into_iter().fold(0.0, f64::max),
    ];
    (extent, has_nan)
}
