//! A self-contained SVG picture, with a heading above and a legend below.

use std::fmt::{self, Write};

use crate::escape;
use crate::layout::Point;

/// The width in pixels allowed for a character of a label.
pub const CHARACTER_WIDTH: f64 = 7.4;
const MARGIN: f64 = 24.0;
const HEADING_HEIGHT: f64 = 40.0;
const LEGEND_ROW: f64 = 26.0;

/// Shapes, later ones on top. A `style` is a list of SVG attributes, and is never the user's text.
#[derive(Default)]
pub struct Canvas {
    body: String,
    /// The least and the greatest corner of what is drawn.
    bounds: Option<[Point; 2]>,
    legend: Vec<(Canvas, String)>,
}

impl Canvas {
    /// A straight line.
    pub fn line(&mut self, from: Point, to: Point, style: &str) {
        self.path("ML", &[from, to], style);
    }

    /// A cubic Bézier curve.
    pub fn curve(&mut self, points: [Point; 4], style: &str) {
        self.path("MC  ", &points, style);
    }

    /// A closed polygon.
    pub fn polygon(&mut self, corners: &[Point], style: &str) {
        self.body += "<polygon points='";
        for &[x, y] in corners {
            self.cover([x, y], [0.0; 2]);
            self.body += &format!("{x:.1},{y:.1} ");
        }
        self.body += &format!("' {style}/>\n");
    }

    /// A rectangle with rounded corners, which shows `tooltip` under the pointer.
    pub fn node(&mut self, centre: Point, size: Point, radius: f64, style: &str, tooltip: &str) {
        self.cover(centre, size);
        let [x, y] = [0, 1].map(|axis| centre[axis] - size[axis] / 2.0);
        let [width, height] = size;
        self.body += &format!(
            "<rect x='{x:.1}' y='{y:.1}' width='{width:.1}' height='{height:.1}' \
             rx='{radius:.1}' {style}>"
        );
        if !tooltip.is_empty() {
            self.body += &format!("<title>{}</title>", escape::xml(tooltip));
        }
        self.body += "</rect>\n";
    }

    /// A line of text, centred on a point.
    pub fn text(&mut self, centre: Point, text: &str, style: &str) {
        self.cover(centre, [text_width(text), 14.0]);
        let [x, y] = [centre[0], centre[1] + 4.2];
        let text = escape::xml(text);
        self.body += &format!("<text x='{x:.1}' y='{y:.1}' {style}>{text}</text>\n");
    }

    /// Adds a row to the legend. `sample` draws within 16 by 9 pixels either side of the origin.
    pub fn explain(&mut self, meaning: &str, sample: impl FnOnce(&mut Canvas)) {
        let mut canvas = Canvas::default();
        sample(&mut canvas);
        self.legend.push((canvas, meaning.to_owned()));
    }

    /// The whole document.
    pub fn finish(&self, heading: &str) -> String {
        crate::written(|out| self.write(heading, out))
    }

    fn write(&self, heading: &str, out: &mut impl Write) -> fmt::Result {
        let [least, greatest] = self.bounds.unwrap_or_default();
        let rows = self.legend.iter().map(|row| 44.0 + text_width(&row.1));
        let words = rows.fold(1.25 * text_width(heading), f64::max);
        let width = (greatest[0] - least[0]).max(words) + 2.0 * MARGIN;
        let legend_top = greatest[1] - least[1] + HEADING_HEIGHT + 2.5 * MARGIN;
        let height = legend_top + LEGEND_ROW * self.legend.len() as f64;
        let heading = escape::xml(heading);
        let x = (width - greatest[0] - least[0]) / 2.0;
        let y = MARGIN + HEADING_HEIGHT - least[1];
        writeln!(
            out,
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width:.0} {height:.0}' \
             width='{width:.0}' height='{height:.0}' font-family='sans-serif' font-size='12' \
             stroke-linecap='round' stroke-linejoin='round'>\n\
             <title>{heading}</title>\n\
             <rect width='100%' height='100%' fill='#fff'/>\n\
             <text x='{MARGIN}' y='32' font-size='15' font-weight='bold'>{heading}</text>\n\
             <g transform='translate({x:.1} {y:.1})' text-anchor='middle'>\n{}</g>",
            self.body
        )?;
        for (row, (sample, meaning)) in self.legend.iter().enumerate() {
            let (x, y) = (MARGIN + 16.0, legend_top + LEGEND_ROW * row as f64);
            let (sample, meaning) = (&sample.body, escape::xml(meaning));
            writeln!(out, "<g transform='translate({x:.1} {y:.1})'>\n{sample}")?;
            writeln!(out, "<text x='28' y='4.2'>{meaning}</text></g>")?;
        }
        writeln!(out, "</svg>")
    }

    fn path(&mut self, commands: &str, points: &[Point], style: &str) {
        self.body += "<path d='";
        for (command, &[x, y]) in commands.chars().zip(points) {
            self.cover([x, y], [0.0; 2]);
            self.body += &format!("{command}{x:.1},{y:.1}");
        }
        self.body += &format!("' fill='none' {style}/>\n");
    }

    fn cover(&mut self, centre: Point, size: Point) {
        let [least, greatest] = self.bounds.get_or_insert([centre; 2]);
        for axis in 0..2 {
            least[axis] = least[axis].min(centre[axis] - size[axis] / 2.0);
            greatest[axis] = greatest[axis].max(centre[axis] + size[axis] / 2.0);
        }
    }
}

/// About how wide `text` is, in pixels. East Asian scripts and emoji are twice as wide.
pub fn text_width(text: &str) -> f64 {
    let columns = text
        .chars()
        .map(|c| if c >= '\u{2e80}' { 2.0 } else { 1.0 });
    CHARACTER_WIDTH * columns.sum::<f64>()
}
