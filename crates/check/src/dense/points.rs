//! Points, and the formulas of their distances.
//!
//! A distance is the 64-bit float that its formula gives, with sums taken in the order of the
//! coordinates. Trigonometry comes from `libm`, so that the bits are the same on every machine.

use super::Invalid;
use crate::Fingerprint;

/// The mean radius of the Earth, in kilometres.
const EARTH_RADIUS: f64 = 6371.0088;
/// The radius of the Earth and the value of π that TSPLIB prescribes.
const TSPLIB_RADIUS: f64 = 6378.388;
#[expect(clippy::approx_constant)]
const TSPLIB_PI: f64 = 3.141592;

/// How far apart two points are. Certificates hold the numbers of these variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Metric {
    /// The root of the sum of the squared differences.
    Euclidean = 0,
    /// The sum of the squared differences.
    Squared = 1,
    /// The sum of the absolute differences.
    Manhattan = 2,
    /// Kilometres along a great circle, between latitudes and longitudes in degrees.
    Haversine = 3,
    /// Euclidean, once the sample covariance of all the points has been made the identity.
    Mahalanobis = 4,
    /// TSPLIB's `EUC_2D` and `EUC_3D`.
    TsplibEuclidean = 5,
    /// TSPLIB's `CEIL_2D`.
    TsplibCeiling = 6,
    /// TSPLIB's `MAN_2D` and `MAN_3D`.
    TsplibManhattan = 7,
    /// TSPLIB's `MAX_2D` and `MAX_3D`.
    TsplibMaximum = 8,
    /// TSPLIB's `ATT`.
    TsplibAtt = 9,
    /// TSPLIB's `GEO`.
    TsplibGeo = 10,
}

/// One or two sets of points, whose distances are the costs.
#[derive(Clone, Debug)]
pub struct Points {
    metric: Metric,
    dimensions: usize,
    /// The rows' points, and then the columns' if they are others.
    coordinates: Vec<f64>,
    /// The number of each side's first point.
    first: [usize; 2],
    shape: [usize; 2],
    /// No distance is greater.
    pub(super) diameter: f64,
}

impl Points {
    /// One set, which is both the rows and the columns. `coordinates` go point by point.
    pub fn new(metric: Metric, dimensions: usize, coordinates: &[f64]) -> Result<Self, Invalid> {
        let mut points = Self::between(metric, dimensions, coordinates, &[])?;
        (points.first, points.shape) = ([0; 2], [points.shape[0]; 2]);
        Ok(points)
    }

    /// Two sets.
    pub fn between(
        metric: Metric,
        dimensions: usize,
        rows: &[f64],
        columns: &[f64],
    ) -> Result<Self, Invalid> {
        if dimensions == 0
            || dimensions != 2 && matches!(metric, Metric::Haversine | Metric::TsplibGeo)
        {
            return Err(Invalid::Dimensions);
        }
        for (side, list) in [rows, columns].into_iter().enumerate() {
            for (point, place) in list.chunks(dimensions).enumerate() {
                if place.len() < dimensions {
                    return Err(Invalid::Shape);
                } else if !place.iter().all(|x| x.is_finite()) {
                    return Err(Invalid::Coordinate { side, point });
                } else if metric == Metric::Haversine && place[0].abs() > 90.0 {
                    return Err(Invalid::Latitude { side, point });
                }
            }
        }
        let shape = Invalid::unless_small([rows, columns].map(|list| list.len() / dimensions))?;
        let given = [rows, columns].concat();
        let (dimensions, coordinates) = match metric {
            Metric::Haversine => (3, given.chunks(2).flat_map(on_unit_sphere).collect()),
            Metric::Mahalanobis => (dimensions, whitened(given, dimensions)?),
            Metric::TsplibGeo => (2, given.into_iter().map(tsplib_radians).collect()),
            _ => (dimensions, given),
        };
        let mut points = Self {
            metric,
            dimensions,
            coordinates,
            first: [0, shape[0]],
            shape,
            diameter: 0.0,
        };
        let widths = (0..dimensions.min(points.coordinates.len())).map(|axis| {
            let along = points.coordinates[axis..]
                .iter()
                .step_by(dimensions)
                .copied();
            along.clone().fold(f64::MIN, f64::max) - along.fold(f64::MAX, f64::min)
        });
        points.diameter = points.bound(widths, true);
        if points.diameter.is_finite() && points.coordinates.iter().all(|x| x.is_finite()) {
            Ok(points)
        } else {
            Err(Invalid::Overflow)
        }
    }

    /// The metric.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> [usize; 2] {
        self.shape
    }

    /// A point in the coordinates that [`distance`](Self::distance) and [`bound`](Self::bound) take,
    /// which for some metrics are not the given ones.
    #[inline]
    pub fn place(&self, side: usize, index: usize) -> &[f64] {
        &self.coordinates[(self.first[side] + index) * self.dimensions..][..self.dimensions]
    }

    /// The distance between two places.
    #[inline]
    pub fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        self.distances::<1>(a, b.as_chunks().0)[0]
    }

    /// The distances from one place to `N` others, whose coordinates go axis by axis.
    #[doc(hidden)]
    #[inline(always)]
    pub fn distances<const N: usize>(&self, a: &[f64], others: &[[f64; N]]) -> [f64; N] {
        if self.metric == Metric::TsplibGeo {
            return std::array::from_fn(|at| tsplib_geo(a, [others[0][at], others[1][at]]));
        }
        let gaps = |(a, others): (&f64, &[f64; N])| each(*others, |b| a - b);
        self.across(a.iter().zip(others).map(gaps))
    }

    /// At most the distance of any places that are at least `gaps` apart along the axes. If `upper`
    /// is set, at least the distance of any that are at most so far apart.
    #[doc(hidden)]
    #[inline(always)]
    pub fn bound(&self, gaps: impl Iterator<Item = f64>, upper: bool) -> f64 {
        // Rounding keeps the order of sums, products and roots. It need not keep that of arcsines.
        let [across] = self.across(gaps.map(|gap| [gap]));
        match (self.metric, upper) {
            (Metric::TsplibGeo, false) => 1.0,
            (Metric::TsplibGeo, true) => 4.0 * TSPLIB_RADIUS,
            (Metric::Haversine, false) => across * (1.0 - 1e-15),
            (Metric::Haversine, true) => across * (1.0 + 1e-15),
            _ => across,
        }
    }

    #[inline(always)]
    fn across<const N: usize>(&self, gaps: impl Iterator<Item = [f64; N]>) -> [f64; N] {
        let totals = match self.metric {
            Metric::Manhattan | Metric::TsplibManhattan => fold(gaps, |sum, gap| sum + gap.abs()),
            Metric::TsplibMaximum => fold(gaps, |most, gap| most.max(gap.abs())),
            _ => fold(gaps, |sum, gap| sum + gap * gap),
        };
        match self.metric {
            Metric::Euclidean | Metric::Mahalanobis => each(totals, f64::sqrt),
            Metric::Squared | Metric::Manhattan => totals,
            metric => each(totals, |total| finish(metric, total)),
        }
    }

    pub(super) fn is_one_set(&self) -> bool {
        self.first[1] == 0 && self.shape[0] == self.shape[1]
    }

    pub(super) fn fingerprint(&self) -> Fingerprint {
        Fingerprint::of(self.coordinates.iter().map(|x| x.to_bits())).then(self.metric as u64)
    }
}

#[inline(always)]
fn fold<const N: usize>(
    gaps: impl Iterator<Item = [f64; N]>,
    add: impl Fn(f64, f64) -> f64,
) -> [f64; N] {
    let mut totals = [0.0; N];
    for gaps in gaps {
        for at in 0..N {
            totals[at] = add(totals[at], gaps[at]);
        }
    }
    totals
}

/// Unlike an array's `map`, this is always inlined, and so can be vectorised.
#[inline(always)]
fn each<const N: usize>(mut numbers: [f64; N], change: impl Fn(f64) -> f64) -> [f64; N] {
    for number in &mut numbers {
        *number = change(*number);
    }
    numbers
}

/// The last step of the longer formulas.
fn finish(metric: Metric, total: f64) -> f64 {
    match metric {
        Metric::Haversine => 2.0 * EARTH_RADIUS * libm::asin((0.5 * total.sqrt()).min(1.0)),
        Metric::TsplibEuclidean => (total.sqrt() + 0.5).floor(),
        Metric::TsplibCeiling => total.sqrt().ceil(),
        Metric::TsplibAtt => (total / 10.0).sqrt().ceil(),
        _ => (total + 0.5).floor(),
    }
}

fn tsplib_geo(a: &[f64], b: [f64; 2]) -> f64 {
    let [q1, q2, q3] = [a[1] - b[1], a[0] - b[0], a[0] + b[0]].map(libm::cos);
    let cosine = 0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3);
    (TSPLIB_RADIUS * libm::acos(cosine.clamp(-1.0, 1.0)) + 1.0).floor()
}

fn on_unit_sphere(degrees: &[f64]) -> [f64; 3] {
    let (height, radius) = libm::sincos(degrees[0].to_radians());
    let (y, x) = libm::sincos(degrees[1].to_radians());
    [radius * x, radius * y, height]
}

/// TSPLIB writes degrees before the point, and minutes after it.
fn tsplib_radians(x: f64) -> f64 {
    TSPLIB_PI * (x.trunc() + 5.0 * x.fract() / 3.0) / 180.0
}

/// Centres each coordinate, and makes the coordinates orthogonal and of variance 1 by Gram–Schmidt.
fn whitened(mut coordinates: Vec<f64>, dimensions: usize) -> Result<Vec<f64>, Invalid> {
    let count = (coordinates.len() / dimensions) as f64;
    let covariance = |list: &[f64], a: usize, b: usize| {
        let products = list.chunks(dimensions).map(|point| point[a] * point[b]);
        products.sum::<f64>() / (count - 1.0)
    };
    for axis in 0..dimensions {
        let sum: f64 = coordinates
            .chunks(dimensions)
            .map(|point| point[axis])
            .sum();
        let mean = sum / count;
        (coordinates.chunks_mut(dimensions)).for_each(|point| point[axis] -= mean);
        let whole = covariance(&coordinates, axis, axis);
        for earlier in 0..axis {
            let share = covariance(&coordinates, axis, earlier);
            (coordinates.chunks_mut(dimensions)).for_each(|p| p[axis] -= share * p[earlier]);
        }
        // Less than this is what rounding leaves of a constant or dependent coordinate.
        let noise = 1e-20 * whole + 1e-26 * mean * mean;
        let own = Some(covariance(&coordinates, axis, axis)).filter(|&own| own > noise);
        let deviation = own.ok_or(Invalid::Singular)?.sqrt();
        (coordinates.chunks_mut(dimensions)).for_each(|point| point[axis] /= deviation);
    }
    Ok(coordinates)
}
