//! The ratios as bars on a logarithmic axis, in SVG.

use std::fmt::{self, Write};

use super::figure::Figure;
use super::table::Table;

const WIDTH: f64 = 860.0;
/// The ends of the axis. Labels stand to its left and values to its right.
const LEFT: f64 = 300.0;
const RIGHT: f64 = 770.0;
const TOP: f64 = 76.0;
const ROW: f64 = 15.0;

const FASTER: &str = "#2166ac";
const SLOWER: &str = "#d6402b";

/// Draws the `Ratio` column of each table under its title. Tables without one are left out.
pub fn draw(groups: &[([&str; 2], Table)]) -> Result<String, fmt::Error> {
    let groups: Vec<(String, Vec<(&str, Figure)>)> = (groups.iter())
        .filter_map(|([work, peer], table)| {
            let ratios = table.column("Ratio")?.map(Figure::parse);
            let bars = table.column("Input")?.zip(ratios);
            let known = bars.filter(|&(_, ratio)| ratio != Figure::Unknown);
            Some((format!("{work}, beside {peer}"), known.collect()))
        })
        .collect();
    let bars = || groups.iter().flat_map(|(_, bars)| bars);
    let axis = Axis::around(bars().filter_map(|(_, ratio)| ratio.value()));
    let bottom = TOP + ROW * (bars().count() + 2 * groups.len()) as f64;

    let mut svg = String::new();
    let height = bottom + 30.0;
    writeln!(
        svg,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="11">
<rect width="100%" height="100%" fill="white"/>
<text x="12" y="24" font-size="15" font-weight="bold">edgecsp's time over the peer's, on one thread</text>
<text x="12" y="43"><tspan fill="{FASTER}">Left of 1, edgecsp is faster</tspan>; <tspan fill="{SLOWER}">right of 1, slower</tspan>. A pale bar is a bound: the slower side was stopped, so the true bar is longer.</text>"#
    )?;
    axis.draw(bottom, &mut svg)?;
    let mut y = TOP;
    for (title, bars) in &groups {
        y += 1.5 * ROW;
        writeln!(
            svg,
            r#"<text x="12" y="{y}" font-weight="bold">{title}</text>"#
        )?;
        for &(label, ratio) in bars {
            y += ROW;
            draw_bar(&axis, y, label, ratio, &mut svg)?;
        }
        y += 0.5 * ROW;
    }
    Ok(svg + "</svg>\n")
}

fn draw_bar(axis: &Axis, y: f64, label: &str, ratio: Figure, svg: &mut String) -> fmt::Result {
    let (label, text) = (escaped(label), escaped(&ratio.to_string()));
    writeln!(svg, r#"<text x="22" y="{y}">{label}</text>"#)?;
    let end = WIDTH - 12.0;
    writeln!(
        svg,
        r#"<text x="{end}" y="{y}" text-anchor="end">{text}</text>"#
    )?;
    // A bound on the far side of 1 does not say who is faster.
    let (value, opacity) = match ratio {
        Figure::Exact(value) => (value, 1.0),
        Figure::Below(value @ ..1.0) | Figure::Above(value @ 1.0..) => (value, 0.4),
        _ => return Ok(()),
    };
    let colour = if value <= 1.0 { FASTER } else { SLOWER };
    let (from, to, y) = (axis.x(1.0), axis.x(value), y - 4.0);
    writeln!(
        svg,
        r#"<path d="M{from:.1} {y}H{to:.1}" stroke="{colour}" stroke-width="10" opacity="{opacity}"/>"#
    )
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

/// From one power of ten to another.
struct Axis {
    low: i32,
    high: i32,
}

impl Axis {
    fn around(values: impl Iterator<Item = f64>) -> Self {
        let powers = values.map(f64::log10).filter(|power| power.is_finite());
        powers.fold(Self { low: -1, high: 1 }, |axis, power| Self {
            low: axis.low.min(power.floor() as i32),
            high: axis.high.max(power.ceil() as i32),
        })
    }

    fn x(&self, value: f64) -> f64 {
        let share = (value.log10() - f64::from(self.low)) / f64::from(self.high - self.low);
        LEFT + share.clamp(0.0, 1.0) * (RIGHT - LEFT)
    }

    fn draw(&self, bottom: f64, svg: &mut String) -> fmt::Result {
        for power in self.low..=self.high {
            let value = 10_f64.powi(power);
            let (x, decimals) = (self.x(value), power.min(0).unsigned_abs() as usize);
            let colour = if power == 0 { "black" } else { "#ddd" };
            writeln!(
                svg,
                r#"<path d="M{x:.1} {TOP}V{bottom}" stroke="{colour}"/>"#
            )?;
            for y in [TOP - 6.0, bottom + 15.0] {
                writeln!(
                    svg,
                    r#"<text x="{x:.1}" y="{y}" text-anchor="middle">{value:.decimals$}</text>"#
                )?;
            }
        }
        Ok(())
    }
}
