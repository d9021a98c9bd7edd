//! Graphs and meshes on random points in a square, numbered in the order they were drawn.
//!
//! Coordinates are integers and edges and faces are sorted, so that the output depends neither on
//! rounding nor on the order in which the triangulator finds its triangles.

use std::f64::consts::PI;
use std::io::{self, Write};

use crate::graph::SimpleGraph;
use crate::rng::Rng;

/// The side of the square.
pub const SIDE: u32 = 1_000_000_000;

pub type Point = [u32; 2];

pub fn points(count: u32, rng: &mut Rng) -> Vec<Point> {
    let point = |_| [rng.below(SIDE), rng.below(SIDE)];
    (0..count).map(point).collect()
}

pub fn squared_distance(a: Point, b: Point) -> u64 {
    let [dx, dy] = [a[0].abs_diff(b[0]), a[1].abs_diff(b[1])].map(u64::from);
    dx * dx + dy * dy
}

/// Joins points within the distance that gives `degree` neighbours on average, away from the rim.
pub fn geometric(order: u32, degree: f64, rng: &mut Rng) -> SimpleGraph {
    let points = points(order, rng);
    let area = f64::from(SIDE) * f64::from(SIDE);
    let radius_squared = (area * degree / (PI * f64::from(order))).min(2.0 * area) as u64;
    let radius = radius_squared.isqrt() as u32 + 1;

    // Sorted by strip and then along it, a point's later neighbours lie in two short runs.
    let place = |(&[x, y], vertex): (&Point, u32)| ([y / radius, x], y, vertex);
    let mut sorted: Vec<_> = points.iter().zip(0..).map(place).collect();
    sorted.sort_unstable();
    let mut edges = Vec::new();
    for (index, &([strip, x], y, u)) in sorted.iter().enumerate() {
        let corner = [strip + 1, x.saturating_sub(radius)];
        let next_strip = sorted.partition_point(|other| other.0 < corner);
        for (start, strip) in [(index + 1, strip), (next_strip, strip + 1)] {
            let run = sorted[start..].iter();
            let run = run.take_while(|other| other.0 <= [strip, x + radius]);
            for &([_, other_x], other_y, v) in run {
                if squared_distance([x, y], [other_x, other_y]) < radius_squared {
                    edges.push([u.min(v), u.max(v)]);
                }
            }
        }
    }
    edges.sort_unstable();
    SimpleGraph { order, edges }
}

/// The Delaunay triangulation of random points.
#[derive(Clone, Debug)]
pub struct Triangulation {
    pub(crate) points: Vec<Point>,
    faces: Vec<[u32; 3]>,
}

impl Triangulation {
    pub(crate) fn new(order: u32, rng: &mut Rng) -> Self {
        let points = points(order, rng);
        let convert = |&[x, y]: &Point| delaunator::Point {
            x: x.into(),
            y: y.into(),
        };
        let converted: Vec<_> = points.iter().map(convert).collect();
        let corners = delaunator::triangulate(&converted).triangles;
        let least_first = |corners: &[usize; 3]| {
            let [a, b, c] = corners.map(|corner| corner as u32);
            [a, b, c].min([b, c, a]).min([c, a, b])
        };
        let mut faces: Vec<_> = corners.as_chunks().0.iter().map(least_first).collect();
        faces.sort_unstable();
        Self { points, faces }
    }

    pub(crate) fn graph(&self) -> SimpleGraph {
        let sides = |&[a, b, c]: &[u32; 3]| [[a, b], [a, c], [b.min(c), b.max(c)]];
        let mut edges: Vec<_> = self.faces.iter().flat_map(sides).collect();
        edges.sort_unstable();
        edges.dedup();
        let order = self.points.len() as u32;
        SimpleGraph { order, edges }
    }

    pub(crate) fn shuffle_faces(&mut self, rng: &mut Rng) {
        rng.shuffle(&mut self.faces);
    }

    /// Writes an OFF mesh in the unit square.
    pub fn write_off(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "OFF\n{} {} 0", self.points.len(), self.faces.len())?;
        for [x, y] in &self.points {
            writeln!(out, "0.{x:09} 0.{y:09} 0")?;
        }
        for [a, b, c] in &self.faces {
            writeln!(out, "3 {a} {b} {c}")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_strips_miss_no_close_pair() {
        for (order, degree) in [(1, 6.0), (40, 1e9), (300, 0.0), (300, 6.0), (300, 50.0)] {
            let points = points(order, &mut Rng::new(3));
            let radius = f64::from(SIDE) * (degree / (PI * f64::from(order))).sqrt();
            let close = |&[u, v]: &[u32; 2]| {
                let gap = |axis: usize| points[u as usize][axis].abs_diff(points[v as usize][axis]);
                f64::from(gap(0)).hypot(gap(1).into()) < radius
            };
            let pairs = (0..order).flat_map(|u| (u + 1..order).map(move |v| [u, v]));
            let expected: Vec<_> = pairs.filter(close).collect();
            assert_eq!(geometric(order, degree, &mut Rng::new(3)).edges, expected);
        }
    }
}
