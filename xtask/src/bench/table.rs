//! Markdown tables that read well in a terminal too.

use std::collections::BTreeMap;
use std::fmt;

/// Rows of text under a header. It prints without its targets.
pub struct Table {
    /// The header comes first.
    rows: Vec<Vec<String>>,
    /// The verdict on each row that has a target, by the row's index.
    targets: BTreeMap<usize, String>,
}

impl Table {
    pub fn new(header: &[&str]) -> Self {
        Self::of(vec![header.iter().map(ToString::to_string).collect()])
    }

    fn of(rows: Vec<Vec<String>>) -> Self {
        let targets = BTreeMap::new();
        Self { rows, targets }
    }

    pub fn push(&mut self, row: &[&dyn fmt::Display]) {
        self.rows
            .push(row.iter().map(ToString::to_string).collect());
    }

    /// Adds `row`, and keeps beside it how it compares with its target.
    pub fn push_with_target(&mut self, row: &[&dyn fmt::Display], target: impl Into<String>) {
        self.targets.insert(self.rows.len(), target.into());
        self.push(row);
    }

    /// The same rows, with a last column for the targets if there are any.
    pub fn with_target_column(&self) -> Self {
        let mut rows = self.rows.clone();
        if !self.targets.is_empty() {
            rows[0].push("Target".to_owned());
            for (index, row) in rows.iter_mut().enumerate().skip(1) {
                row.push(self.targets.get(&index).cloned().unwrap_or_default());
            }
        }
        Self::of(rows)
    }

    /// Reads the table in `text`, as `Display` writes it.
    pub fn parse(text: &str) -> Self {
        let lines = text.lines().filter(|line| line.starts_with("| "));
        let cells = |line: &str| {
            let cells = line.trim_matches('|').split('|');
            cells.map(|cell| cell.trim().to_owned()).collect()
        };
        Self::of(lines.map(cells).collect())
    }

    /// The cells under `heading`, if there is such a column.
    pub fn column(&self, heading: &str) -> Option<impl Iterator<Item = &str>> {
        let index = self.rows.first()?.iter().position(|cell| cell == heading)?;
        Some(
            self.rows[1..]
                .iter()
                .filter_map(move |row| Some(row.get(index)?.as_str())),
        )
    }
}

/// The first column is set to the left and the others to the right.
impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let width = |column: usize| {
            self.rows
                .iter()
                .map(|row| row[column].chars().count())
                .max()
        };
        let widths: Vec<usize> = (0..self.rows[0].len()).filter_map(width).collect();
        for (index, row) in self.rows.iter().enumerate() {
            write!(f, "| {:<1$} |", row[0], widths[0])?;
            for (cell, width) in row.iter().zip(&widths).skip(1) {
                write!(f, " {cell:>width$} |")?;
            }
            if index == 0 {
                write!(f, "\n|{}|", "-".repeat(widths[0] + 2))?;
                for width in &widths[1..] {
                    write!(f, "{}:|", "-".repeat(width + 1))?;
                }
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

/// `number` with commas between the thousands.
pub fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// The word for a target that was met, missed, or left open by a time limit.
pub fn verdict(met: Option<bool>) -> &'static str {
    match met {
        Some(true) => "met",
        Some(false) => "**missed**",
        None => "open",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_is_read_back_from_the_text_around_it() {
        let mut table = Table::new(&["Input", "Ratio"]);
        table.push(&[&format!("grid, {}", grouped(1_000_020)), &"< 0.5"]);
        let read = Table::parse(&format!("Before.\n\n{table}\nAfter."));
        assert!(read.column("Input").unwrap().eq(["grid, 1,000,020"]));
        assert!(read.column("Ratio").unwrap().eq(["< 0.5"]));
    }
}
