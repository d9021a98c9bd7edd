//! docs/performance.md, whose figures stand between `<!-- NAME -->` and `<!-- /NAME -->`.
//!
//! The page is the only record of the figures: the plot and the README's table come from it.

use std::fs;
use std::ops::Range;
use std::process::Command;

use anyhow::{Context, Result};
use clap::ValueEnum;

use super::suites::Suite;
use super::table::Table;
use super::{headline, plot};
use crate::workspace::{output_of, root};

const PAGE: &str = "docs/performance.md";
const README: &str = "README.md";
const PLOT: &str = "docs/performance.svg";

pub struct Page(String);

impl Page {
    pub fn read() -> Result<Self> {
        Self::at(PAGE)
    }

    fn at(path: &str) -> Result<Self> {
        let text = fs::read_to_string(root().join(path));
        Ok(Self(text.with_context(|| format!("cannot read {path}"))?))
    }

    /// Whether figures from `machine` may stand beside those that the page has.
    pub fn fits(&self, machine: &str) -> Result<bool> {
        Ok(["", machine].contains(&self.section("machine")?))
    }

    /// Puts `text`, measured on `machine`, in the place of the suite `name`.
    pub fn record(machine: &str, name: &str, text: &str) -> Result<()> {
        let mut page = Self::read()?;
        if page.section("machine")? != machine {
            page.start_over(machine)?;
        }
        page.replace(name, text)?;
        page.write()
    }

    fn place(&self, name: &str) -> Result<Range<usize>> {
        let opening = format!("<!-- {name} -->");
        let start = self.0.find(&opening).map(|at| at + opening.len());
        let place = start.zip(self.0.find(&format!("<!-- /{name} -->")));
        let place = place.filter(|(start, end)| start <= end);
        let (start, end) = place.with_context(|| format!("the page has no markers for {name}"))?;
        Ok(start..end)
    }

    fn section(&self, name: &str) -> Result<&str> {
        Ok(self.0[self.place(name)?].trim())
    }

    fn replace(&mut self, name: &str, text: &str) -> Result<()> {
        let text = format!("\n\n{}\n\n", text.trim());
        self.0.replace_range(self.place(name)?, &text);
        Ok(())
    }

    /// Names another machine, and drops the figures of the old one.
    fn start_over(&mut self, machine: &str) -> Result<()> {
        for suite in Suite::value_variants()
            .iter()
            .filter(|suite| suite.title().is_some())
        {
            self.replace(&suite.name(), "Not measured on this machine.")?;
        }
        self.replace("machine", machine)
    }

    /// Writes the page, its plot and the README's table.
    fn write(&self) -> Result<()> {
        let mut groups = Vec::new();
        for suite in Suite::value_variants() {
            if let Some(title) = suite.title() {
                groups.push((title, Table::parse(self.section(&suite.name())?)));
            }
        }
        let mut readme = Self::at(README)?;
        readme.replace("speed", &headline::table(&groups))?;
        fs::write(root().join(README), readme.0)?;
        fs::write(root().join(PLOT), plot::draw(&groups)?)?;
        Ok(fs::write(root().join(PAGE), &self.0)?)
    }
}

/// A sentence on the hardware and the compiler.
pub fn machine() -> Result<String> {
    let field = |file: &str, key: &str| {
        let text = fs::read_to_string(file).ok()?;
        let line = text.lines().find(|line| line.starts_with(key))?;
        Some(line.split_once(':')?.1.trim().to_owned())
    };
    let processor = field("/proc/cpuinfo", "model name");
    let processor = processor.as_deref().unwrap_or("an unnamed processor");
    let cores = std::thread::available_parallelism()?;
    let memory = field("/proc/meminfo", "MemTotal")
        .and_then(|total| total.trim_end_matches(" kB").parse::<f64>().ok())
        .map(|kibibytes| format!(", {:.0} GiB", kibibytes / f64::from(1 << 20)))
        .unwrap_or_default();
    let rustc = output_of(Command::new("rustc").arg("--version"))?;
    let rustc = rustc.split(" (").next().unwrap_or_default().trim();
    let (os, architecture) = (std::env::consts::OS, std::env::consts::ARCH);
    Ok(format!(
        "Measured on {processor} ({cores} cores{memory}, {architecture} {os}) with {rustc}."
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_page_has_a_place_for_every_suite_and_each_is_replaced_alone() {
        let mut page = Page::read().unwrap();
        page.start_over("A machine.").unwrap();
        page.replace("hard", "A table.").unwrap();
        assert_eq!(page.section("hard").unwrap(), "A table.");
        assert_eq!(page.section("machine").unwrap(), "A machine.");
        assert!(page.section("match").unwrap().starts_with("Not measured"));
    }
}
