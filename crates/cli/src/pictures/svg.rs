//! A scene drawn on a canvas.

use hashbrown::{HashMap, HashSet};

use super::canvas::{Canvas, text_width};
use super::layout::{self, Point};
use super::scene::{Link, LinkKind, Node, NodeKind, SHADE, Scene};

/// A longer name is cut short, and shown whole under the pointer.
const LABEL_LENGTH: usize = 18;
/// How far the shading reaches beyond a node.
const HALO: f64 = 9.0;
/// The distance between the control points of links with the same ends.
const FAN: f64 = 38.0;
/// The side of a cell in the grid that keeps labels apart.
const CELL: f64 = 10.0;

type Curve = [Point; 4];

pub fn draw(scene: &Scene) -> Canvas {
    let sizes: Vec<Point> = scene.nodes.iter().map(size).collect();
    let places = places(scene, &sizes);
    let curves = curves(&scene.links, &places);
    let links = || scene.links.iter().zip(&curves);
    let nodes = || scene.nodes.iter().zip(places.iter().zip(&sizes));

    let mut canvas = Canvas::default();
    for (_, &curve) in links().filter(|(link, _)| link.shaded) {
        canvas.curve(curve, &format!("stroke='{SHADE}' stroke-width='26'"));
    }
    for (_, (&place, size)) in nodes().filter(|(node, _)| node.shaded) {
        shade(&mut canvas, place, size.map(|side| side + 2.0 * HALO));
    }
    for kind in [LinkKind::Plain, LinkKind::Chosen, LinkKind::Inconsistent] {
        for (_, &curve) in links().filter(|(link, _)| link.kind == kind) {
            canvas.curve(curve, &link_style(kind));
        }
    }
    let mut taken = (nodes().flat_map(|(_, (&place, &size))| cells(place, size))).collect();
    for (link, &curve) in links() {
        if let Some(name) = &link.name {
            name_link(&mut canvas, name, curve, &mut taken);
        }
        mark_negations(&mut canvas, link, curve, &places, &sizes);
    }
    for (node, (&place, &size)) in nodes() {
        let is_round = node.detail.is_none() && node.kind != NodeKind::Barrier;
        let radius = if is_round { size[1] / 2.0 } else { 4.0 };
        canvas.node(place, size, radius, &node_style(node.kind), &node.name);
        let ink = format!("fill='{}' pointer-events='none'", node.kind.ink());
        let [x, y] = place;
        let rise = if node.detail.is_some() { 7.5 } else { 0.0 };
        canvas.text([x, y - rise], &shortened(&node.name), &ink);
        if let Some(detail) = &node.detail {
            canvas.text([x, y + rise], &shortened(detail), &ink);
        }
    }
    legend(&mut canvas, scene);
    canvas
}

fn shortened(name: &str) -> String {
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
    let for_links = if scene.is_graph { 1.0 } else { 1.8 };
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

fn point_on(curve: Curve, t: f64) -> Point {
    let s = 1.0 - t;
    let weights = [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t];
    [0, 1].map(|axis| curve.iter().zip(weights).map(|(p, w)| w * p[axis]).sum())
}

/// The cells of a coarse grid that a box touches.
fn cells(centre: Point, size: Point) -> impl Iterator<Item = [i64; 2]> {
    let [columns, rows] = [0, 1].map(|axis| {
        let cell = |side: f64| ((centre[axis] + side * size[axis]) / CELL).floor() as i64;
        cell(-0.5)..=cell(0.5)
    });
    columns.flat_map(move |x| rows.clone().map(move |y| [x, y]))
}

/// Writes `name` on its link, where the fewest cells are `taken`.
fn name_link(canvas: &mut Canvas, name: &str, curve: Curve, taken: &mut HashSet<[i64; 2]>) {
    let label = shortened(name);
    let size = [text_width(&label) + 7.0, 15.0];
    let mut places = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74].map(|t| point_on(curve, t));
    places.sort_by_key(|&place| cells(place, size).filter(|c| taken.contains(c)).count());
    taken.extend(cells(places[0], size));
    canvas.node(places[0], size, 7.0, "fill='#fff'", name);
    canvas.text(
        places[0],
        &label,
        "font-style='italic' pointer-events='none'",
    );
}

/// Puts a bubble where a link leaves a node that negates it.
fn mark_negations(
    canvas: &mut Canvas,
    link: &Link,
    mut curve: Curve,
    places: &[Point],
    sizes: &[Point],
) {
    for (end, negated) in link.ends.into_iter().zip(link.negated) {
        let (place, size) = (places[end as usize], sizes[end as usize]);
        let is_clear = |p: &Point| (0..2).any(|i| (p[i] - place[i]).abs() > size[i] / 2.0 + 4.0);
        let mut points = (0..100).map(|step| point_on(curve, f64::from(step) / 100.0));
        if negated && let Some(point) = points.find(is_clear) {
            bubble(canvas, point);
        }
        curve.reverse();
    }
}

fn bubble(canvas: &mut Canvas, place: Point) {
    let style = node_style(NodeKind::Constraint);
    canvas.node(place, [9.0; 2], 4.5, &style, "");
}

fn shade(canvas: &mut Canvas, place: Point, size: Point) {
    let style = format!("fill='{SHADE}'");
    canvas.node(place, size, (size[1] / 2.0).min(22.0), &style, "");
}

fn node_style(kind: NodeKind) -> String {
    match kind {
        NodeKind::Variable => format!("fill='{}'", kind.fill()),
        _ => format!("fill='{}' stroke='#3c4043'", kind.fill()),
    }
}

fn link_style(kind: LinkKind) -> String {
    let dashes = match kind {
        LinkKind::Inconsistent => " stroke-dasharray='5 6'",
        _ => "",
    };
    let (colour, width) = (kind.colour(), kind.width());
    format!("stroke='{colour}' stroke-width='{width}'{dashes}")
}

/// Explains the marks that the scene uses, and no others.
fn legend(canvas: &mut Canvas, scene: &Scene) {
    let word = |graph, instance| if scene.is_graph { graph } else { instance };
    for (kind, meaning) in [
        (LinkKind::Chosen, word("chosen edge", "true variable")),
        (
            LinkKind::Inconsistent,
            word("edge that only one end takes", "inconsistent variable"),
        ),
    ] {
        if scene.links.iter().any(|link| link.kind == kind) {
            canvas.explain(meaning, |c| {
                c.line([-14.0, 0.0], [14.0, 0.0], &link_style(kind))
            });
        }
    }
    for (kind, meaning, radius) in [
        (NodeKind::Barrier, "barrier", 3.0),
        (NodeKind::Needy, "needy vertex", 9.0),
        (
            NodeKind::Empty,
            word("no possible degree", "allows no tuple"),
            9.0,
        ),
        (
            NodeKind::Variable,
            "variable that does not occur twice",
            9.0,
        ),
    ] {
        if scene.nodes.iter().any(|node| node.kind == kind) {
            let style = node_style(kind);
            canvas.explain(meaning, |c| c.node([0.0; 2], [18.0; 2], radius, &style, ""));
        }
    }
    if scene.nodes.iter().any(|node| node.shaded) {
        canvas.explain(scene.shading, |c| shade(c, [0.0; 2], [32.0, 18.0]));
    }
    if scene.links.iter().any(|link| link.negated.contains(&true)) {
        canvas.explain("negated at this end", |c| bubble(c, [0.0; 2]));
    }
}
