//! The cells of a file in rows and columns, before they are taken as costs or as coordinates.

use crate::error::{line_at, quoted};
use crate::graph::cell::Cell;
use crate::graph::weights::ListedEntries;
use crate::graph::{Delimiter, Entry, Listing, TableOptions};
use crate::{Error, ErrorKind, Format, Names, Result, Warning, memory};

/// How many cells a matrix may have beyond one for each byte of its text.
const SPARE_CELLS: usize = 1 << 24;

pub(super) struct Block<'a> {
    text: &'a str,
    pub(super) format: Format,
    pub(super) delimiter: Option<Delimiter>,
    pub(super) height: usize,
    pub(super) width: usize,
    /// Row by row.
    pub(super) cells: ListedEntries<'a>,
    /// Each is empty if the file has no such labels.
    pub(super) row_labels: Vec<String>,
    pub(super) column_labels: Vec<String>,
    /// What was found about the layout, as phrases such as `with a header`.
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<Warning>,
    is_settled: bool,
    no_options: TableOptions,
}

impl<'a> Block<'a> {
    pub(super) fn new(text: &'a str, format: Format) -> Self {
        Self {
            text,
            format,
            delimiter: None,
            height: 0,
            width: 0,
            cells: ListedEntries::new(text),
            row_labels: Vec::new(),
            column_labels: Vec::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
            is_settled: false,
            no_options: TableOptions::default(),
        }
    }

    /// Adds the next cell. Unless `written` is part of the text, it is placed at `offset`.
    pub(super) fn push(&mut self, written: &str, offset: usize) -> Result<()> {
        let start = (written.as_ptr().addr()).wrapping_sub(self.text.as_ptr().addr());
        let offset = if start < self.text.len() {
            start
        } else {
            offset
        };
        let mut push = |entry| (self.cells).push(entry, offset, Listing::Matrix, &self.no_options);
        let is_numeric = written.starts_with(|first: char| first.is_ascii_digit());
        if is_numeric && written.len() < 32 && push(written).is_ok() {
            return Ok(());
        }
        match Cell::of(written) {
            Cell::Blank | Cell::Cross | Cell::Missing => push("NA"),
            Cell::Number(_) | Cell::Infinite => push(written),
            _ => Err(Error::expected("a number", written).at_offset(self.text, offset)),
        }
    }

    /// This block with its decimal marks decided. No cell may be added after this.
    pub(super) fn settled(mut self) -> Result<Self> {
        self.settle().map(|()| self)
    }

    fn settle(&mut self) -> Result<()> {
        if !std::mem::replace(&mut self.is_settled, true) {
            // Only people write thousands marks, and only in tables.
            let delimiter = self.delimiter.or(Some(Delimiter::COMMA));
            self.warnings.extend(self.cells.settle_marks(delimiter)?);
        }
        Ok(())
    }

    /// Moves each cell to its row and column among `places`, in a matrix of this `size`. The other
    /// cells are missing.
    pub(super) fn scatter(&mut self, size: [usize; 2], places: &[[u32; 2]]) -> Result<()> {
        self.settle()?;
        let [height, width] = size;
        let count = height.max(1).saturating_mul(width.max(1));
        if count > SPARE_CELLS + self.text.len() {
            let message = format!(
                "this matrix of {height} by {width} lists too few of its cells to be held in full: \
                 read it as a graph"
            );
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        memory::check(count.saturating_mul(size_of::<(Entry, u32)>()))?;
        let entries = std::mem::replace(
            &mut self.cells.entries,
            vec![Entry::Missing; height * width],
        );
        let offsets = std::mem::replace(&mut self.cells.offsets, vec![0; height * width]);
        (self.height, self.width) = (height, width);
        for ((entry, offset), &[row, column]) in entries.into_iter().zip(offsets).zip(places) {
            let cell = row as usize * width + column as usize;
            // Every such format has a header, so no cell stands at 0.
            if std::mem::replace(&mut self.cells.offsets[cell], offset) != 0 {
                return Err(self.fault(cell, "is listed twice"));
            }
            self.cells.entries[cell] = entry;
        }
        Ok(())
    }

    pub(super) fn get(&self, row: usize, column: usize) -> &Entry {
        &self.cells.entries[row * self.width + column]
    }

    /// The error that the cell with this index `is` something, such as `is missing`.
    pub(super) fn fault(&self, cell: usize, is: impl std::fmt::Display) -> Error {
        let name = |labels: &[String], index: usize| {
            (labels.get(index)).map_or_else(|| (index + 1).to_string(), |label| quoted(label))
        };
        let row = name(&self.row_labels, cell / self.width);
        let column = name(&self.column_labels, cell % self.width);
        Error::malformed(format!("the entry in row {row}, column {column} {is}"))
            .at_line(self.line(self.cells.offsets[cell] as usize))
    }

    pub(super) fn line(&self, offset: usize) -> usize {
        line_at(self.text, offset)
    }

    /// The names of one set, which are numbers from 1 if it has no labels.
    pub(super) fn row_names(&self) -> Names {
        match self.row_labels.is_empty() {
            true => Names::numbered(1, self.height),
            false => self.row_labels.iter().collect(),
        }
    }

    /// The line that says how the file was read, given `what` it holds.
    pub(super) fn reading(&self, what: String) -> String {
        let notes = self.notes.iter().map(|note| format!(", {note}"));
        format!(
            "read as {}: {what}{}",
            self.format,
            String::from_iter(notes)
        )
    }
}
