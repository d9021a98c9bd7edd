//! Opens up thin triangles, one node at a time.
//!
//! A triangle's energy is the sum of its squared sides, plus a term that grows without bound as
//! its area goes to zero. A move must lower the energy, so no triangle turns over.

use super::disc::Disc;

const SWEEPS: usize = 200;
/// The weight of the squared sides at which an equilateral triangle of the right area is at rest.
const TENSION: f64 = 0.144;

type Point = [f64; 2];

/// The side opposite a node in one of its triangles, and the area that the triangle should have.
type Opposite = ([usize; 2], f64);

/// Improves `points`, at which every triangle of `disc` runs counter-clockwise.
pub(super) fn spread(disc: &Disc, mut points: Vec<Point>) -> Vec<Point> {
    let area_of = |[a, b, c]: [usize; 3]| area(points[a], [points[b], points[c]]);
    let total_area: f64 = disc
        .triangles
        .iter()
        .map(|triangle| area_of(triangle.0))
        .sum();
    let total_share: f64 = disc.triangles.iter().map(|triangle| triangle.1).sum();
    let mut opposites: Vec<Vec<Opposite>> = vec![Vec::new(); disc.node_count];
    for &([a, b, c], share) in &disc.triangles {
        for (node, side) in [(a, [b, c]), (b, [c, a]), (c, [a, b])] {
            opposites[node].push((side, share / total_share * total_area));
        }
    }
    disc.rim.iter().for_each(|&node| opposites[node].clear());
    for _ in 0..SWEEPS {
        for (node, around) in opposites
            .iter()
            .enumerate()
            .filter(|(_, around)| !around.is_empty())
        {
            let (from, step) = (points[node], newton_step(points[node], around, &points));
            let before = energy(from, around, &points);
            let mut tries = [1.5, 0.7, 0.2]
                .into_iter()
                .map(|length| [0, 1].map(|i| from[i] + length * step[i]));
            points[node] = tries
                .find(|&to| energy(to, around, &points) < before)
                .unwrap_or(from);
        }
    }
    points
}

fn area(a: Point, [b, c]: [Point; 2]) -> f64 {
    ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2.0
}

fn energy(at: Point, around: &[Opposite], points: &[Point]) -> f64 {
    let of_triangle = |&(side, wanted): &Opposite| {
        let side = side.map(|node| points[node]);
        let squares: f64 = side
            .iter()
            .map(|end| (at[0] - end[0]).powi(2) + (at[1] - end[1]).powi(2))
            .sum();
        let area = area(at, side);
        if area > 0.0 {
            TENSION * squares + wanted * wanted / area
        } else {
            f64::INFINITY
        }
    };
    around.iter().map(of_triangle).sum()
}

fn newton_step(at: Point, around: &[Opposite], points: &[Point]) -> Point {
    let (mut slope, mut curvature) = ([0.0; 2], [[0.0; 2]; 2]);
    for &(side, wanted) in around {
        let [b, c] = side.map(|node| points[node]);
        let (area, growth) = (area(at, [b, c]), [(b[1] - c[1]) / 2.0, (c[0] - b[0]) / 2.0]);
        let pressure = (wanted / area).powi(2);
        for i in 0..2 {
            slope[i] += 2.0 * TENSION * (2.0 * at[i] - b[i] - c[i]) - pressure * growth[i];
            curvature[i][i] += 4.0 * TENSION;
            (0..2).for_each(|j| curvature[i][j] += 2.0 * pressure / area * growth[i] * growth[j]);
        }
    }
    let [[xx, xy], [_, yy]] = curvature;
    [xy * slope[1] - yy * slope[0], xy * slope[0] - xx * slope[1]]
        .map(|part| part / (xx * yy - xy * xy))
}
