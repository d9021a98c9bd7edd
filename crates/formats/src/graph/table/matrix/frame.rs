//! Whether a matrix has labels above its columns and before its rows.

use hashbrown::HashSet;

use crate::Result;
use crate::graph::cell::Cell;
use crate::graph::table::Table;
use crate::graph::table::row::Row;
use crate::graph::table::words;
use crate::graph::weights::Spelling;

/// The rows of a table after its titles, measured.
pub(super) struct Block<'t, 'a> {
    /// The rows that are in the sample. There is at least one.
    pub(super) rows: &'t [Row<'a>],
    /// The first field of every row.
    pub(super) first_column: Vec<String>,
    /// The number of fields in the longest row, without a delimiter that ends every line.
    pub(super) width: usize,
}

/// Which edges of a [`Block`] hold labels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Frame {
    pub(super) has_header: bool,
    pub(super) has_row_labels: bool,
}

/// The sample's rows after those of a single field, which are titles.
pub(super) fn untitled<'t, 'a>(table: &'t Table<'a>) -> &'t [Row<'a>] {
    let rows = &table.sample.rows;
    let is_title =
        |row: &&Row| row.fields.len() == 1 && (row.written == 1 || Cell::is_label(row.get(0)));
    let titles = rows.iter().take_while(is_title).count();
    &rows[if titles < rows.len() { titles } else { 0 }..]
}

impl<'t, 'a> Block<'t, 'a> {
    pub(super) fn measure(table: &'t Table<'a>) -> Result<Option<Self>> {
        let rows = untitled(table);
        let Some(first) = rows.first() else {
            return Ok(None);
        };
        let (mut first_column, mut width) = (Vec::new(), 0);
        table.sample.cursor.at(first.offset).each(|row| {
            first_column.push(row.get(0).to_owned());
            width = width.max(row.fields.len());
            Ok(())
        })?;
        // The last column of a square may be blank throughout.
        if first.written == first_column.len() {
            width = width.max(first.written);
        }
        Ok(Some(Self {
            rows,
            first_column,
            width,
        }))
    }

    /// The labels that words, an empty corner or the numbers 0, 1, 2, … show.
    pub(super) fn evident_frame(&self, header: Option<bool>) -> Frame {
        let (first, height) = (&self.rows[0], self.first_column.len());
        let below = || self.first_column[1..].iter().map(String::as_str);
        // `10%` is a label unless the cells are written so too.
        let has_unit = |text: &str| Spelling::of(text).is_some_and(|own| own.unit.is_some());
        let mut inner_cells = self.rows[1..].iter().flat_map(|row| row.iter().skip(1));
        let have_cells_units = inner_cells.any(has_unit);
        let is_label = |text: &str| Cell::is_label(text) || !have_cells_units && has_unit(text);
        let has_free_corner = first.get(0).is_empty() || is_label(first.get(0));
        let are_labels_around = has_free_corner
            && first.fields.len() > 2
            && are_distinct(first.iter().skip(1))
            && are_distinct(below());
        let is_counted = counts_up(first.iter().skip(1))
            || first.iter().skip(1).collect::<HashSet<_>>() == below().collect();
        // R and pandas print no field at all for the corner.
        let lacks_corner =
            first.written + 1 == self.width && height == self.width && first.iter().eq(below());
        let has_header = header.unwrap_or(
            first.iter().skip(1).any(is_label)
                || are_labels_around
                    && (first.get(0).is_empty() && !first.iter().skip(1).all(words::is_fraction)
                        || is_counted)
                || lacks_corner
                || height == self.width + 1 && self.width > 3 && counts_up(first.iter()),
        );
        let mut body = self
            .first_column
            .iter()
            .skip(usize::from(has_header))
            .map(String::as_str);
        let has_row_labels = match has_header {
            true => {
                lacks_corner
                    || first.get(0).is_empty()
                    || are_labels_around && is_counted && height == self.width
            }
            false => height + 1 == self.width && height > 3 && counts_up(body.clone()),
        };
        Frame {
            has_header,
            has_row_labels: has_row_labels || body.any(is_label),
        }
    }

    /// The frame that would leave a square, if one edge of the block could be labels that are
    /// numbers in no order.
    pub(super) fn squaring_frame(&self) -> Option<Frame> {
        let height = self.first_column.len();
        let has_header = height == self.width + 1 && are_distinct(self.rows[0].iter());
        let has_row_labels =
            height + 1 == self.width && are_distinct(self.first_column.iter().map(String::as_str));
        (height.min(self.width) > 2 && (has_header || has_row_labels)).then_some(Frame {
            has_header,
            has_row_labels,
        })
    }
}

pub(crate) fn are_distinct<'s>(mut labels: impl Iterator<Item = &'s str>) -> bool {
    let mut seen = HashSet::new();
    labels.all(|label| !label.is_empty() && seen.insert(label))
}

/// Whether `labels` are 0, 1, 2, … or 1, 2, 3, ….
pub(super) fn counts_up<'s>(labels: impl Iterator<Item = &'s str> + Clone) -> bool {
    [0, 1].into_iter().any(|first: usize| {
        (labels.clone().zip(first..)).all(|(label, number)| label.parse() == Ok(number))
    })
}
