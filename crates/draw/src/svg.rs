//! A scene drawn on a canvas.

use hashbrown::HashSet;

use crate::canvas::{Canvas, text_width};
use crate::geometry::{Curve, Geometry, point_on, shortened};
use crate::layout::Point;
use crate::scene::{Link, LinkKind, NodeKind, SHADE, Scene};

/// How far the shading reaches beyond a node.
const HALO: f64 = 9.0;
/// The side of a cell in the grid that keeps labels apart.
const CELL: f64 = 10.0;

pub fn draw(scene: &Scene) -> Canvas {
    let geometry = Geometry::of(scene);
    let links = || scene.links.iter().zip(&geometry.curves);
    let nodes = || {
        scene
            .nodes
            .iter()
            .zip(geometry.places.iter().zip(&geometry.sizes))
    };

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
        mark_negations(&mut canvas, link, curve, &geometry);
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
fn mark_negations(canvas: &mut Canvas, link: &Link, mut curve: Curve, geometry: &Geometry) {
    for (end, negated) in link.ends.into_iter().zip(link.negated) {
        if negated && let Some(t) = geometry.clear_of(end, curve, 4.0) {
            bubble(canvas, point_on(curve, t));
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
        (NodeKind::Side(false), "side 0", 9.0),
        (NodeKind::Side(true), "side 1", 9.0),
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
