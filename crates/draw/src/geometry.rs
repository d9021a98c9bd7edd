//! Where the nodes and links of a scene go.

use hashbrown::HashMap;

use crate::canvas::text_width;
use crate::layout::{self, Point};
use crate::scene::{Link, Node, Scene};

/// A longer name is cut short, and shown whole under the pointer.
const LABEL_LENGTH: usize = 18;
/// The distance between the control points of links with the same ends.
const FAN: f64 = 38.0;

/// A cubic Bézier curve.
pub type Curve = [Point; 4];

pub struct Geometry {
    /// The width and height of each node.
    pub sizes: Vec<Point>,
    /// The centre of each node.
    pub places: Vec<Point>,
    /// Each link, from its first end to its second.
    pub curves: Vec<Curve>,
}

impl Geometry {
    pub fn of(scene: &Scene) -> Self {
        let sizes: Vec<Point> = scene.nodes.iter().map(size).collect();
        let places = places(scene, &sizes);
        let curves = curves(&scene.links, &places);
        Self {
            sizes,
            places,
            curves,
        }
    }

    /// Where `curve`, which starts at `node`, is first more than `gap` outside it.
    pub fn clear_of(&self, node: u32, curve: Curve, gap: f64) -> Option<f64> {
        let (place, size) = (self.places[node as usize], self.sizes[node as usize]);
        let is_clear = |p: Point| (0..2).any(|i| (p[i] - place[i]).abs() > size[i] / 2.0 + gap);
        let mut steps = (0..100).map(|step| f64::from(step) / 100.0);
        steps.find(|&t| is_clear(point_on(curve, t)))
    }
}

/// `name` as its label shows it.
pub fn shortened(name: &str) -> String {
    match name.chars().nth(LABEL_LENGTH) {
        Some(_) => name.chars().take(LABEL_LENGTH - 1).chain(['…']).collect(),
        None => name.to_owned(),
    }
}

fn size(node: &Node) -> Point {
    let lines = std::iter::once(&node.name).chain(&node.detail);
    let widths = lines.map(|line| text_width(&shortened(line)) + 10.0);
    let height = if node.detail.is_some() { 38.0 } else { 26.0 };
    [widths.fold(26.0, f64::max), height]
}

/// The layout, stretched to leave room for the labels.
fn places(scene: &Scene, sizes: &[Point]) -> Vec<Point> {
    let ends: Vec<[u32; 2]> = scene.links.iter().map(|link| link.ends).collect();
    let mean = sizes.iter().map(|size| size[0]).sum::<f64>() / sizes.len().max(1) as f64;
    let wide = mean.midpoint(layout::extent(sizes)[0]);
    let has_labels = !scene.is_graph || scene.links.iter().any(|link| link.name.is_some());
    let for_links = if has_labels { 1.8 } else { 1.0 };
    let stretch = [((wide + 4.0) / 48.0).max(for_links), for_links];
    let stretch = [stretch[0], stretch[1].max(stretch[0] / 1.6)];
    let places = layout::place(sizes.len(), &ends).into_iter();
    places
        .map(|[x, y]| [x * stretch[0], y * stretch[1]])
        .collect()
}

/// Links with the same ends fan out, and loops nest above their node.
fn curves(links: &[Link], places: &[Point]) -> Vec<Curve> {
    let key = |link: &Link| {
        [
            link.ends[0].min(link.ends[1]),
            link.ends[0].max(link.ends[1]),
        ]
    };
    let mut counts = HashMap::<[u32; 2], f64>::new();
    let ranks = links.iter().map(|link| {
        let count = counts.entry(key(link)).or_default();
        std::mem::replace(count, *count + 1.0)
    });
    let ranks: Vec<f64> = ranks.collect();
    let curve = |(link, rank): (&Link, f64)| {
        let [a, b] = link.ends.map(|end| places[end as usize]);
        if link.ends[0] == link.ends[1] {
            let reach = 75.0 + rank * 0.7 * FAN;
            let control = |side: f64| [a[0] + side * 0.8 * reach, a[1] - reach];
            return [a, control(-1.0), control(1.0), a];
        }
        let direction = if link.ends == key(link) { 1.0 } else { -1.0 };
        let bend = direction * FAN * (rank - (counts[&key(link)] - 1.0) / 2.0);
        let bend = bend / layout::distance(a, b).max(1.0);
        let [x, y] = [b[0] - a[0], b[1] - a[1]];
        let control = |t: f64| [a[0] + t * x - bend * y, a[1] + t * y + bend * x];
        [a, control(1.0 / 3.0), control(2.0 / 3.0), b]
    };
    links.iter().zip(ranks).map(curve).collect()
}

/// The point of `curve` at `t`, which runs from 0 to 1.
pub fn point_on(curve: Curve, t: f64) -> Point {
    let s = 1.0 - t;
    let weights = [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t];
    [0, 1].map(|axis| curve.iter().zip(weights).map(|(p, w)| w * p[axis]).sum())
}
