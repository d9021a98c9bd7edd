//! A planar CSP: the variables in their colours, and the constraints as polygons.

use edgecsp_core::{ConstraintId, Instance, Var};
use edgecsp_planar::Drawing;
use hashbrown::HashSet;

use crate::VariableName;
use crate::canvas::{Canvas, text_width};
use crate::layout::{self, Point};
use crate::limits::{TooLarge, admit_planar_svg};

/// The red, green and blue in which a [`PlanarPicture`] shows the values 0 and 1.
pub const VALUE_COLOURS: [[u8; 3]; 2] = [[245, 180, 60], [11, 99, 182]];

const FACE: &str = "fill='#eef1f5' stroke='#80868b'";
const CULPRIT: &str = "fill='#f6b8a0' stroke='#8c2d04'";
/// Where polygons may overlap, they must show through one another.
const TRANSLUCENT: &str = "fill-opacity='0.35'";
/// With more variables, or a longer name, the name shows only under the pointer.
const MOST_LABELS: usize = 150;
const LABEL_LENGTH: usize = 12;

/// What is wrong with the constraints that a [`PlanarPicture`] marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Culprits {
    /// Together they have no solution.
    Conflict,
    /// Together they have no embedding in the plane.
    NoEmbedding,
    /// Each has a cost in the solution.
    Paid,
}

/// A drawing of variables as points and constraints as polygons, without crossings if possible.
#[must_use]
pub struct PlanarPicture<'a> {
    instance: &'a Instance,
    name: VariableName<'a>,
    nouns: [&'a str; 2],
    summary: String,
    answer: &'static str,
    values: Option<&'a [bool]>,
    culprits: (Culprits, &'a [ConstraintId]),
}

impl<'a> PlanarPicture<'a> {
    /// `instance` without an answer, with the given names for its variables.
    pub fn new(instance: &'a Instance, variable: impl Fn(Var) -> String + 'a) -> Self {
        let variables = crate::counted(instance.variable_count(), "variable");
        let constraints = crate::counted(instance.constraint_count(), "constraint");
        Self {
            instance,
            name: Box::new(variable),
            nouns: ["constraint", "constraints"],
            summary: format!("{variables}, {constraints}"),
            answer: "No answer",
            values: None,
            culprits: (Culprits::Conflict, &[]),
        }
    }

    /// What the legend calls one constraint and several, such as "face" and "faces".
    pub fn nouns(mut self, one: &'a str, many: &'a str) -> Self {
        self.nouns = [one, many];
        self
    }

    /// What the heading says of the instance, in place of its size.
    pub fn summary(mut self, summary: impl Into<String>) -> Self {
        self.summary = summary.into();
        self
    }

    /// Colours the variables by a solution.
    ///
    /// # Panics
    ///
    /// Unless there is one value for each variable.
    pub fn solution(mut self, values: &'a [bool]) -> Self {
        assert_eq!(
            values.len(),
            self.instance.variable_count(),
            "one value a variable"
        );
        (self.answer, self.values) = ("A solution", Some(values));
        self
    }

    /// Says that there is no solution.
    pub fn unsatisfiable(mut self) -> Self {
        (self.answer, self.values) = ("No solution", None);
        self
    }

    /// Marks `constraints`.
    pub fn culprits(mut self, kind: Culprits, constraints: &'a [ConstraintId]) -> Self {
        self.culprits = (kind, constraints);
        self
    }

    /// A self-contained SVG image.
    pub fn to_svg(&self) -> Result<String, TooLarge> {
        admit_planar_svg(self.instance)?;
        let places = Places::of(self.instance);
        let mut canvas = Canvas::default();
        places.draw_faces(&mut canvas, &self.culprits.1.iter().copied().collect());
        places.draw_variables(&mut canvas, &self.name, self.values);
        self.legend(&mut canvas);
        let crossings = match places.is_plane {
            true => "",
            false => ", drawn with crossings",
        };
        Ok(canvas.finish(&format!("{}: {}{crossings}", self.answer, self.summary)))
    }

    fn legend(&self, canvas: &mut Canvas) {
        const TRIANGLE: [Point; 3] = [[-11.0, 8.0], [11.0, 8.0], [0.0, -9.0]];
        let [one, many] = self.nouns;
        canvas.explain(&format!("a {one}"), |c| c.polygon(&TRIANGLE, FACE));
        if let (kind, [_, ..]) = self.culprits {
            let meaning = match kind {
                Culprits::Conflict => format!("the {many} of a conflict"),
                Culprits::Paid => format!("a {one} that is paid for"),
                Culprits::NoEmbedding => format!("{many} that have no embedding together"),
            };
            canvas.explain(&meaning, |c| c.polygon(&TRIANGLE, CULPRIT));
        }
        if self.values.is_some() {
            for value in [false, true] {
                let style = dot_style(Some(value));
                let dot = |c: &mut Canvas| c.node([0.0; 2], [16.0; 2], 8.0, &style, "");
                canvas.explain(&format!("value {}", u8::from(value)), dot);
            }
        }
    }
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
        if let Some(drawing) = Drawing::find(instance) {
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

    fn draw_variables(
        &self,
        canvas: &mut Canvas,
        name: &dyn Fn(Var) -> String,
        values: Option<&[bool]>,
    ) {
        for (index, &point) in self.points.iter().enumerate() {
            let (name, value) = (name(Var::new(index)), values.map(|values| values[index]));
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
    let [red, green, blue] = value.map_or([255; 3], |value| VALUE_COLOURS[usize::from(value)]);
    format!("fill='#{red:02x}{green:02x}{blue:02x}' stroke='#202124'")
}
