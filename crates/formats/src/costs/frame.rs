//! Where the labels and the values of a table stand, and the reading of its rows.

use super::block::Block;
use super::labels::{Survey, is_text};
use super::points::Axis;
use super::{CostOptions, Holds};
use crate::graph::table::{Row, named_ends};
use crate::{Error, Format, Result, Setting, Warning};

pub(super) struct Frame {
    /// The number of rows above the numbers.
    pub(super) top: usize,
    /// Whether a row may leave out the blank cells at its end.
    pub(super) allows_short_rows: bool,
    /// The number of fields in a row.
    width: usize,
    labels: Vec<usize>,
    values: Vec<usize>,
}

impl Frame {
    /// The frame of a table of `height` rows that starts with `rows`. `block` gets all but the
    /// cells and the labels of the rows.
    pub(super) fn find(
        rows: &[Row],
        height: usize,
        options: &CostOptions,
        block: &mut Block,
    ) -> Result<Self> {
        let mut survey = Survey {
            rows,
            height,
            options,
            warnings: Vec::new(),
        };
        // A table may stand anywhere on its sheet.
        let start = |row: &Row| row.iter().take_while(|field| field.is_empty()).count();
        let starts = rows
            .iter()
            .map(start)
            .filter(|_| block.format != Format::Json);
        let margin = starts.min().unwrap_or(0);
        let widest = rows.iter().map(|row| row.fields.len()).max().unwrap_or(0);
        let top = survey.count_headers(margin, widest);
        let body = &rows[top..];
        // R and pandas print no field at all for the corner.
        let lacks_corner = top > 0
            && !body.is_empty()
            && body.iter().all(|row| row.written == rows[0].written + 1)
            && body.iter().any(|row| row.fields.len() > rows[0].written);
        let shift = usize::from(lacks_corner);
        let named = rows[..top].iter().map(|row| row.fields.len() + shift).max();
        let width = named.map_or(widest, |named| named.max(widest.min(rows[0].written)));
        let name = |column: usize| {
            let parts =
                (rows[..top].iter()).filter_map(|row| Some(row.get(column.checked_sub(shift)?)));
            join(parts)
        };
        let names = Vec::from_iter((0..width).map(name));

        let lead = match options.labels {
            Some(count) => margin.saturating_add(count).min(width),
            None => survey.count_labels(top, margin, &names),
        };
        if margin > 0 && top == 0 && lead == margin && block.format != Format::Xlsx {
            let message = "the empty first column was skipped; write NA if its pairs are forbidden";
            survey.warnings.push(Warning::new(message));
        }
        let mut labels = Vec::from_iter(margin..lead);
        let values = survey.choose(top, lead, &names, &mut labels)?;
        if values.is_empty() {
            return Err(Error::malformed("the table has no column of numbers"));
        }
        let lists_pairs = top > 0 && named_ends(&rows[0]).is_some() || labels.len() == 2;
        if lists_pairs
            && (values.len() == 1 || width == 3)
            && options.labels.is_none()
            && options.columns.is_empty()
        {
            let message = "each row may be one pair with its cost, and such a list is a graph";
            let warning = Warning::new(message);
            (survey.warnings)
                .push(warning.with_hint([Setting::Labels(labels.len())], "if it is none"));
        }

        let has_axes = Axis::find(values.iter().map(|&column| names[column].as_str())).is_some();
        if has_axes
            && options.holds == Holds::Matrix
            && height > 2 * values.len()
            && options.columns.is_empty()
        {
            let message = "the columns look like coordinates, but were read as costs; points need a second set";
            survey.warnings.push(Warning::new(message));
        }

        block.width = values.len();
        if top > 0 {
            block.column_labels = values.iter().map(|&column| names[column].clone()).collect();
        }
        block
            .notes
            .push(format!("with {} header", if top > 0 { "a" } else { "no" }));
        let numbers = Vec::from_iter(labels.iter().map(|column| (column + 1).to_string()));
        block.notes.push(match numbers.len() {
            0 => "no labels".to_owned(),
            1 => format!("labels in column {}", numbers[0]),
            _ => format!("labels in columns {}", numbers.join(" and ")),
        });
        block.warnings.append(&mut survey.warnings);
        let grows = body.len() > 2
            && body
                .windows(2)
                .all(|two| two[0].written + 1 == two[1].written);
        Ok(Self {
            top,
            allows_short_rows: grows && options.holds.may_be_distances(),
            width,
            labels,
            values,
        })
    }

    /// Adds a row of the body to `block`.
    pub(super) fn add(&self, row: &Row, block: &mut Block) -> Result<()> {
        let is_short = row.written < self.width && !self.allows_short_rows;
        if is_short || row.has_more_than(self.width) {
            let found = if is_short {
                row.written
            } else {
                row.fields.len()
            };
            let other = if self.top > 0 {
                "the header"
            } else {
                "another"
            };
            let message = format!(
                "this row ends after field {found}, but {other} has {}",
                self.width
            );
            return Err(Error::malformed(message).at_line(block.line(row.offset)));
        }
        if !self.labels.is_empty() {
            let label = join(self.labels.iter().map(|&column| row.get(column)));
            block.row_labels.push(label);
        }
        for &column in &self.values {
            block.push(row.get(column), row.offset).map_err(|error| {
                match is_text(row.get(column)) {
                    true if column == 0 => {
                        error.with_hint([Setting::Labels(1)], "if that column holds labels")
                    }
                    true if block.height + self.top == 0 => {
                        error.with_hint([Setting::Header(true)], "if that row is a header")
                    }
                    _ => error,
                }
            })?;
        }
        block.height += 1;
        Ok(())
    }
}

fn join<'s>(parts: impl Iterator<Item = &'s str>) -> String {
    Vec::from_iter(parts.filter(|part| !part.is_empty())).join(" ")
}
