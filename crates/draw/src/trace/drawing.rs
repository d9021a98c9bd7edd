//! The constraint graph as SVG, with a shape for every look that a part can take. The style sheet
//! hides those that do not apply.

use std::fmt::{self, Write};

use edgecsp_core::{ConstraintId, Instance};

use super::replay::Part;
use crate::escape::xml;
use crate::geometry::{Curve, Geometry, point_on, shortened};
use crate::layout::Point;
use crate::scene::{Link, Node, Scene};

const MARGIN: f64 = 26.0;
/// How far a blossom's shading reaches beyond a node.
const HALO: f64 = 12.0;
/// How much larger than its natural size the picture may be shown.
const MAX_ZOOM: f64 = 1.8;

/// Drawn in this order.
#[derive(Default)]
struct Layers {
    blossoms: String,
    trees: String,
    values: String,
    marks: String,
    nodes: String,
}

pub fn write(instance: &Instance, scene: &Scene, out: &mut impl Write) -> fmt::Result {
    let geometry = Geometry::of(scene);
    let mut layers = Layers::default();
    for (link, &curve) in scene.links.iter().zip(&geometry.curves) {
        layers.add_link(instance, link, curve, &geometry);
    }
    for (index, node) in scene.nodes.iter().enumerate() {
        let constraint = (index < instance.constraint_count()).then(|| ConstraintId::new(index));
        layers.add_node(
            node,
            constraint,
            geometry.places[index],
            geometry.sizes[index],
        );
    }
    let ([x, y], [width, height]) = view_box(&geometry);
    let Layers {
        blossoms,
        trees,
        values,
        marks,
        nodes,
    } = layers;
    write!(
        out,
        "<svg id='graph' role='img' aria-label='The constraint graph' \
         viewBox='{x:.0} {y:.0} {width:.0} {height:.0}' width='{:.0}' height='{:.0}'>\n\
         {blossoms}{trees}{values}{marks}{nodes}</svg>\n",
        MAX_ZOOM * width,
        MAX_ZOOM * height,
    )
}

impl Layers {
    fn add_link(&mut self, instance: &Instance, link: &Link, curve: Curve, geometry: &Geometry) {
        let Some(port) = link.ports[0] else { return };
        let variable = Part::Variable(instance.literal(port).var());
        self.blossoms += &path("band", variable, curve, 1.0);
        let [a, b, c, d] = curve;
        let sides = [curve, [d, c, b, a]];
        // The halves meet in the middle of what the nodes leave visible.
        let clear = |side: usize, gap| {
            geometry
                .clear_of(link.ends[side], sides[side], gap)
                .unwrap_or(0.5)
        };
        let middle = (clear(0, 0.0) + 1.0 - clear(1, 0.0)) / 2.0;
        let reaches = [
            if link.ports[1].is_some() { middle } else { 1.0 },
            1.0 - middle,
        ];

        for (side, port) in link.ports.into_iter().enumerate() {
            let Some(part) = port.map(Part::Port) else {
                continue;
            };
            self.trees += &path("trail", part, sides[side], reaches[side]);
            self.values += &path("half", part, sides[side], reaches[side]);
            let gap = if link.negated[side] { 9.0 } else { 0.0 };
            self.marks += &arrow(part, sides[side], clear(side, gap));
            if link.negated[side] {
                let [x, y] = point_on(sides[side], clear(side, 4.0));
                self.marks +=
                    &format!("<circle class='negation' cx='{x:.1}' cy='{y:.1}' r='4'/>\n");
            }
        }
        let [x, y] = point_on(curve, middle);
        self.marks += &format!(
            "<circle class='joint' data-part='{variable}' cx='{x:.1}' cy='{y:.1}' r='5.5'/>\n"
        );
        if let Some(name) = &link.name {
            self.nodes += &text("variable", [x, y - 15.0], name);
        }
    }

    fn add_node(
        &mut self,
        node: &Node,
        constraint: Option<ConstraintId>,
        place: Point,
        size: Point,
    ) {
        let radius = if node.detail.is_none() {
            size[1] / 2.0
        } else {
            4.0
        };
        let part =
            constraint.map(|constraint| format!(" data-part='{}'", Part::Constraint(constraint)));
        let rectangle = |class: &str, margin: f64| {
            let [width, height] = size.map(|side| side + 2.0 * margin);
            format!(
                "<rect class='{class}'{} x='{:.1}' y='{:.1}' width='{width:.1}' \
                 height='{height:.1}' rx='{:.1}'><title>{}</title></rect>\n",
                part.as_deref().unwrap_or_default(),
                place[0] - width / 2.0,
                place[1] - height / 2.0,
                radius + margin,
                xml(&node.name),
            )
        };
        self.blossoms += &rectangle("halo", HALO);
        self.nodes += &rectangle(if part.is_some() { "node" } else { "free" }, 0.0);
        let [x, y] = place;
        let rise = if node.detail.is_some() { 7.5 } else { 0.0 };
        self.nodes += &text("name", [x, y - rise], &node.name);
        if let Some(detail) = &node.detail {
            self.nodes += &text("detail", [x, y + rise], detail);
        }
    }
}

/// `curve` from its start to the parameter `until`.
fn path(class: &str, part: Part, curve: Curve, until: f64) -> String {
    let between = |a: Point, b: Point| [0, 1].map(|axis| a[axis] + until * (b[axis] - a[axis]));
    let first = between(curve[0], curve[1]);
    let second = between(first, between(curve[1], curve[2]));
    let points = [curve[0], first, second, point_on(curve, until)];
    let [a, b, c, d] = points.map(|[x, y]| format!("{x:.1},{y:.1}"));
    format!("<path class='{class}' data-part='{part}' d='M{a}C{b} {c} {d}'/>\n")
}

/// An arrowhead with its tip at the parameter `tip`, pointing to the start of `curve`.
fn arrow(part: Part, curve: Curve, tip: f64) -> String {
    let ([x, y], behind) = (point_on(curve, tip), point_on(curve, tip + 0.05));
    let angle = (behind[1] - y).atan2(behind[0] - x).to_degrees();
    format!(
        "<path class='arrow' data-part='{part}' d='M0,0 13,-7 13,7Z' \
         transform='translate({x:.1} {y:.1}) rotate({angle:.0})'/>\n"
    )
}

fn text(class: &str, [x, y]: Point, content: &str) -> String {
    let (y, content) = (y + 4.2, xml(&shortened(content)));
    format!("<text class='{class}' x='{x:.1}' y='{y:.1}'>{content}</text>\n")
}

/// The corner and the size of what is drawn.
fn view_box(geometry: &Geometry) -> (Point, Point) {
    let corners = geometry
        .places
        .iter()
        .zip(&geometry.sizes)
        .flat_map(|(place, size)| {
            [-0.5, 0.5].map(|side| [0, 1].map(|axis| place[axis] + side * size[axis]))
        });
    let bends =
        (geometry.curves.iter()).flat_map(|&curve| [0.25, 0.5, 0.75].map(|t| point_on(curve, t)));
    let points: Vec<Point> = corners.chain(bends).collect();
    let extreme =
        |axis: usize, pick: fn(f64, f64) -> f64| points.iter().map(|p| p[axis]).fold(0.0, pick);
    let corner = [0, 1].map(|axis| extreme(axis, f64::min) - MARGIN);
    (
        corner,
        [0, 1].map(|axis| extreme(axis, f64::max) + MARGIN - corner[axis]),
    )
}
