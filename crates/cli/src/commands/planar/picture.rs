//! `--svg`: the variables in their colours, and the constraints as polygons.

use edgecsp_core::{ConstraintId, Instance};
use edgecsp_planar::{Drawing, Embedding};
use hashbrown::HashSet;

use super::{COLOURS, Input, Solved};
use crate::error::Result;
use crate::pictures::PictureOptions;
use crate::pictures::canvas::{self, Canvas, text_width};
use crate::pictures::layout::{self, Point};
use crate::problem::Names;
use crate::report::Status;
use crate::{files, progress};

const FACE: &str = "fill='#eef1f5' stroke='#80868b'";
const CULPRIT: &str = "fill='#f6b8a0' stroke='#8c2d04'";
/// Where polygons may overlap, they must show through one another.
const TRANSLUCENT: &str = "fill-opacity='0.35'";
/// With more variables, or a longer name, the name shows only under the pointer.
const MOST_LABELS: usize = 150;
const LABEL_LENGTH: usize = 12;

/// Refuses, before it is solved, an instance that is too large to draw.
pub fn admit(options: &PictureOptions, input: &Input) -> Result<()> {
    match options.svg {
        Some(_) => canvas::admit(input.instance.variable_count(), input.instance.port_count()),
        None => Ok(()),
    }
}

/// Writes the picture, if one was asked for, with the `culprits` marked.
pub fn write(
    options: &PictureOptions,
    input: &Input,
    solved: &Solved,
    culprits: &[ConstraintId],
    status: Option<Status>,
) -> Result<()> {
    let Some(path) = &options.svg else {
        return Ok(());
    };
    let places = progress::spin("drawing", || Places::of(&input.instance));
    let mut canvas = Canvas::default();
    places.draw_faces(&mut canvas, &culprits.iter().copied().collect());
    places.draw_variables(&mut canvas, input, solved.values());

    let [one, many] = input.constraint_nouns();
    let sample = |style| {
        move |canvas: &mut Canvas| canvas.polygon(&[[-11.0, 8.0], [11.0, 8.0], [0.0, -9.0]], style)
    };
    canvas.explain(&format!("a {one}"), sample(FACE));
    if !culprits.is_empty() {
        let meaning = match solved {
            Solved::Within(_) => format!("the {many} of a conflict"),
            Solved::Outside { .. } => format!("{many} that have no embedding together"),
        };
        canvas.explain(&meaning, sample(CULPRIT));
    }
    for value in [false, true]
        .into_iter()
        .filter(|_| solved.values().is_some())
    {
        let dot = |canvas: &mut Canvas| {
            canvas.node([0.0; 2], [16.0; 2], 8.0, &dot_style(Some(value)), "")
        };
        canvas.explain(&format!("value {}", u8::from(value)), dot);
    }
    let answer = match status {
        Some(Status::Satisfiable) => "A solution",
        Some(Status::Unsatisfiable) => "No solution",
        _ => "No answer",
    };
    let crossings = if places.is_plane {
        ""
    } else {
        ", drawn with crossings"
    };
    let heading = format!("{answer}: {}{crossings}", input.summary());
    files::write(path, |out| canvas.write(&heading, out))
}

/// Where everything goes, in pixels.
struct Places {
    points: Vec<Point>,
    outlines: Vec<Vec<Point>>,
    /// The constraints that are the outside of their outline.
    outer: Vec<ConstraintId>,
    is_plane: bool,
}

impl Places {
    fn of(instance: &Instance) -> Self {
        let embedding = Embedding::find(instance).ok();
        if let Some(drawing) = embedding.and_then(|embedding| Drawing::new(instance, &embedding)) {
            // A triangular rim leaves less room than a round one.
            let room = if drawing.outer.is_empty() { 1.0 } else { 1.3 };
            let size =
                room * (110.0 * (instance.variable_count() as f64).sqrt()).clamp(420.0, 2000.0);
            let scale =
                |points: &Vec<Point>| points.iter().map(|point| point.map(|z| z * size)).collect();
            return Self {
                points: scale(&drawing.points),
                outlines: drawing.outlines.iter().map(scale).collect(),
                outer: drawing.outer,
                is_plane: true,
            };
        }
        let corners = |constraint| {
            instance
                .scope(constraint)
                .iter()
                .map(|lit| lit.var().index() as u32)
        };
        let sides = instance
            .constraints()
            .flat_map(|c| corners(c).zip(corners(c).cycle().skip(1)));
        let points = layout::place(
            instance.variable_count(),
            &Vec::from_iter(sides.map(<[u32; 2]>::from)),
        );
        let outline = |constraint| {
            corners(constraint)
                .map(|corner| points[corner as usize])
                .collect()
        };
        Self {
            outlines: instance.constraints().map(outline).collect(),
            points,
            outer: Vec::new(),
            is_plane: false,
        }
    }

    fn draw_faces(&self, canvas: &mut Canvas, culprits: &HashSet<ConstraintId>) {
        let style = |constraint| {
            if culprits.contains(&constraint) {
                CULPRIT
            } else {
                FACE
            }
        };
        for &constraint in &self.outer {
            // The other faces of its component cover all of this but a margin.
            let outline = &self.outlines[constraint.index()];
            let centre = [0, 1]
                .map(|axis| outline.iter().map(|p| p[axis]).sum::<f64>() / outline.len() as f64);
            let grown = outline
                .iter()
                .map(|p| [0, 1].map(|axis| centre[axis] + 1.08 * (p[axis] - centre[axis])));
            canvas.polygon(
                &Vec::from_iter(grown),
                &format!("{} stroke-dasharray='4 4'", style(constraint)),
            );
        }
        if !self.outer.is_empty() {
            let style = format!("{FACE} stroke-dasharray='4 4'");
            canvas.explain("the outer face", |c| {
                c.node([0.0; 2], [26.0, 16.0], 0.0, &style, "")
            });
        }
        let opacity = if self.is_plane { "" } else { TRANSLUCENT };
        let mut inner = Vec::from_iter((0..self.outlines.len()).map(ConstraintId::new));
        inner.retain(|constraint| !self.outer.contains(constraint));
        inner.sort_by_key(|constraint| culprits.contains(constraint));
        for constraint in inner {
            canvas.polygon(
                &self.outlines[constraint.index()],
                &format!("{} {opacity}", style(constraint)),
            );
        }
    }

    fn draw_variables(&self, canvas: &mut Canvas, input: &Input, values: Option<&[bool]>) {
        for (variable, &point) in input.instance.variables().zip(&self.points) {
            let (name, value) = (
                input.variable(variable),
                values.map(|values| values[variable.index()]),
            );
            if self.points.len() > MOST_LABELS || name.chars().count() > LABEL_LENGTH {
                canvas.node(point, [10.0; 2], 5.0, &dot_style(value), &name);
                continue;
            }
            canvas.node(
                point,
                [(text_width(&name) + 8.0).max(22.0), 22.0],
                11.0,
                &dot_style(value),
                &name,
            );
            canvas.text(
                point,
                &name,
                if value == Some(true) {
                    "fill='#fff'"
                } else {
                    "fill='#202124'"
                },
            );
        }
    }
}

fn dot_style(value: Option<bool>) -> String {
    let [red, green, blue] = value.map_or([255; 3], |value| COLOURS[usize::from(value)]);
    format!("fill='#{red:02x}{green:02x}{blue:02x}' stroke='#202124'")
}
