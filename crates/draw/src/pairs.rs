//! Points, and the pairs that were chosen among them.

use std::f64::consts::TAU;
use std::fmt::Write;

use crate::canvas::Canvas;
use crate::geometry::shortened;
use crate::layout::Point;
use crate::scene::{LinkKind, NodeKind};
use crate::{MAX_LINES, TooLarge, escape};

/// The longer side of the drawing, in pixels.
const EXTENT: f64 = 800.0;
/// Beyond this many points, a name shows only under the pointer.
const MOST_NAMED: usize = 60;

/// A picture of an assignment or a pairing.
pub struct PairsPicture<'a> {
    count: usize,
    first_column: Option<usize>,
    name: Box<dyn Fn(usize) -> String + 'a>,
    places: &'a [Point],
    pairs: &'a [[u32; 2]],
    heading: String,
}

/// Whether [`PairsPicture::to_svg`] can draw so many points.
pub fn admit_pairs_svg(points: usize, pairs: usize) -> Result<(), TooLarge> {
    // Points have their places, so they cost no more than lines.
    crate::limits::admit([points, pairs], [MAX_LINES; 2])
}

impl<'a> PairsPicture<'a> {
    /// `count` members, of which those from `first_column` on are a second side.
    pub fn new(
        count: usize,
        first_column: Option<usize>,
        name: impl Fn(usize) -> String + 'a,
    ) -> Self {
        Self {
            count,
            first_column,
            name: Box::new(name),
            places: &[],
            pairs: &[],
            heading: String::new(),
        }
    }

    /// Sets where the members stand, with the second axis upwards. Unless each has a place, two
    /// sides stand in two lines, and one set in a circle.
    #[must_use]
    pub fn places(self, places: &'a [Point]) -> Self {
        Self { places, ..self }
    }

    /// Sets the chosen pairs.
    #[must_use]
    pub fn pairs(self, pairs: &'a [[u32; 2]]) -> Self {
        Self { pairs, ..self }
    }

    /// Sets the heading.
    #[must_use]
    pub fn heading(self, heading: String) -> Self {
        Self { heading, ..self }
    }

    /// The picture as SVG.
    pub fn to_svg(&self) -> Result<String, TooLarge> {
        admit_pairs_svg(self.count, self.pairs.len())?;
        let (pixels, mut canvas) = (self.pixels(), Canvas::default());
        let size = (300.0 / (self.count as f64).sqrt()).clamp(3.0, 10.0);
        let line = format!(
            "stroke='{}' stroke-width='{:.1}'",
            LinkKind::Chosen.colour(),
            size / 4.0
        );
        let mut is_paired = vec![false; self.count];
        for pair in self.pairs {
            let [a, b] = pair.map(|end| end as usize);
            canvas.line(pixels[a], pixels[b], &line);
            (is_paired[a], is_paired[b]) = (true, true);
        }
        let dot = |canvas: &mut Canvas, at, is_column, is_paired, name: &str| {
            let fill = match is_paired {
                true => NodeKind::Side(is_column).fill(),
                false => NodeKind::Barrier.fill(),
            };
            let style = format!("fill='{fill}' stroke='#202124' stroke-width='0.5'");
            canvas.node(
                at,
                [size; 2],
                if is_column { 0.0 } else { size / 2.0 },
                &style,
                name,
            );
        };
        for (member, &[x, y]) in pixels.iter().enumerate() {
            let is_column = self.first_column.is_some_and(|first| member >= first);
            let name = (self.name)(member);
            dot(&mut canvas, [x, y], is_column, is_paired[member], &name);
            if self.count <= MOST_NAMED {
                canvas.text([x, y - 14.0], &shortened(&name), "fill='#202124'");
            }
        }
        canvas.explain("a chosen pair", |sample| {
            sample.line([-14.0, 0.0], [14.0, 0.0], &line)
        });
        let has_sides = self.first_column.is_some();
        for (meaning, is_column, has_pair, occurs) in [
            ("a row", false, true, has_sides),
            ("a column", true, true, has_sides),
            ("left over", false, false, is_paired.contains(&false)),
        ] {
            if occurs {
                canvas.explain(meaning, |sample| {
                    dot(sample, [0.0; 2], is_column, has_pair, "")
                });
            }
        }
        Ok(canvas.finish(&self.heading))
    }

    /// The members and the chosen pairs for Graphviz. `neato -n` keeps their places.
    pub fn to_dot(&self) -> String {
        crate::written(|out| {
            writeln!(out, "graph {{\n  label=\"{}\"", escape::dot(&self.heading))?;
            for (member, [x, y]) in self.pixels().into_iter().enumerate() {
                let name = escape::dot(&(self.name)(member));
                writeln!(
                    out,
                    "  {member} [label=\"{name}\" pos=\"{x:.1},{:.1}\"]",
                    -y
                )?;
            }
            (self.pairs.iter()).try_for_each(|[a, b]| writeln!(out, "  {a} -- {b}"))?;
            writeln!(out, "}}")
        })
    }

    fn pixels(&self) -> Vec<Point> {
        if self.places.len() != self.count {
            let place = |member: usize| match self.first_column {
                Some(first) if member < first => [0.0, 36.0 * member as f64],
                Some(first) => [EXTENT / 2.0, 36.0 * (member - first) as f64],
                None => {
                    let (sine, cosine) = (TAU * member as f64 / self.count as f64).sin_cos();
                    [sine, -cosine].map(|part| part * EXTENT / 3.0)
                }
            };
            return (0..self.count).map(place).collect();
        }
        // Halving first keeps the difference of any two floats finite.
        let along = |axis: usize| self.places.iter().map(move |place| place[axis] / 2.0);
        let least = [0, 1].map(|axis| along(axis).fold(f64::INFINITY, f64::min));
        let offsets = |axis: usize| along(axis).map(move |value| value - least[axis]);
        let span = offsets(0)
            .chain(offsets(1))
            .fold(f64::MIN_POSITIVE, f64::max);
        let pixel = |(x, y): (f64, f64)| [x, -y].map(|offset| offset / span * EXTENT);
        offsets(0).zip(offsets(1)).map(pixel).collect()
    }
}
