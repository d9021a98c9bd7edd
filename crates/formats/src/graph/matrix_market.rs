//! Matrix Market files.
//!
//! The `coordinate` form is a sparse matrix, and the `array` form a full one. A square matrix is a
//! graph on its indices, unless two sides are asked for; a rectangular one is always a two-sided
//! graph of its rows and columns.

use super::builder::{Builder, Sides};
use super::cell::Cell;
use super::simplify::Symmetry;
use super::{Entry, Listing, NamedGraph, TableOptions};
use crate::scan::Scanner;
use crate::{Error, ErrorKind, Format, Names, Result, Setting, Warning, limits};

const COMMENTS: &[u8] = b"%#";

/// Some collections write the banner with one `%`.
pub(crate) fn is_banner(line: &str) -> bool {
    let start = line
        .strip_prefix('%')
        .map(|rest| rest.trim_start_matches(['%', ' ']));
    let keyword = start.and_then(|start| start.get(.."MatrixMarket".len()));
    keyword.is_some_and(|keyword| keyword.eq_ignore_ascii_case("MatrixMarket"))
}

/// What the banner and the line of sizes say.
struct Header {
    rows: usize,
    columns: usize,
    /// The number of entries in `coordinate` form. An `array` announces none.
    entries: Option<usize>,
    has_values: bool,
    is_complex: bool,
    is_pattern: bool,
    /// Whether only one triangle is stored, and whether the other has the opposite signs.
    is_mirrored: bool,
    is_skew: bool,
}

impl Header {
    fn read(scanner: &mut Scanner) -> Result<Self> {
        scanner.find_content(b"");
        let banner = scanner.clone().take_line();
        let declares = |property: &str| {
            let mut words = banner.split_whitespace();
            is_banner(banner) && words.any(|word| word.eq_ignore_ascii_case(property))
        };
        scanner.find_content(COMMENTS);
        let rows = scanner.count("rows", limits::VERTICES)?;
        let columns = scanner.count("columns", limits::VERTICES)?;
        let entries = match declares("array") {
            true => None,
            false => Some(scanner.count("entries", limits::EDGES)?),
        };
        let is_mirrored = ["symmetric", "skew-symmetric", "hermitian"]
            .into_iter()
            .any(declares);
        if is_mirrored && rows != columns {
            let message =
                format!("a symmetric matrix is square, but this one is {rows} by {columns}");
            return Err(Error::malformed(message).at_line(scanner.line()));
        }
        scanner.skip_line();
        Ok(Self {
            rows,
            columns,
            entries,
            has_values: ["real", "integer", "complex"].into_iter().any(declares),
            is_complex: declares("complex"),
            is_pattern: declares("pattern"),
            is_mirrored,
            is_skew: declares("skew-symmetric"),
        })
    }

    /// Whether the entries have real values. Without a word in the banner, the first one decides.
    fn has_weights(&self, mut body: Scanner) -> bool {
        body.find_content(COMMENTS);
        let has_third_field = body.take_line().split_whitespace().nth(2).is_some();
        !self.is_complex
            && !self.is_pattern
            && (self.has_values || has_third_field || self.entries.is_none())
    }

    /// Calls `visit` with the row and column of each entry, its cell if the form is `array`, and a
    /// cursor before its value.
    fn each_entry<'a>(
        &self,
        mut scanner: Scanner<'a>,
        mut visit: impl FnMut([u32; 2], Option<Cell>, &mut Scanner<'a>) -> Result<()>,
    ) -> Result<()> {
        let Some(announced) = self.entries else {
            return self.each_array_entry(scanner, visit);
        };
        let mut found = 0;
        while scanner.find_content(COMMENTS) {
            if found == announced {
                let what =
                    format!("the end of the file, as the header announces {announced} entries");
                return Err(scanner.expected(what));
            }
            let row = scanner.index("a row", 1, self.rows)?;
            let column = scanner.index("a column", 1, self.columns)?;
            // With no value after it, the last column may have lost digits.
            if scanner.at_end() && self.has_values {
                break;
            }
            visit([row, column], None, &mut scanner)?;
            found += 1;
            scanner.skip_line();
        }
        match found < announced {
            true => Err(scanner.truncated("entries", announced, found)),
            false => Ok(()),
        }
    }

    /// An array lists its columns in turn; a mirrored one lists only their lower parts.
    fn each_array_entry<'a>(
        &self,
        mut scanner: Scanner<'a>,
        mut visit: impl FnMut([u32; 2], Option<Cell>, &mut Scanner<'a>) -> Result<()>,
    ) -> Result<()> {
        let first_row = |column: usize| match self.is_mirrored {
            true => column + usize::from(self.is_skew),
            false => 0,
        };
        let cells = (0..self.columns)
            .flat_map(|column| (first_row(column)..self.rows).map(move |row| [row, column]));
        for (found, ends) in cells.enumerate() {
            if !scanner.find_content(COMMENTS) {
                let lengths = (0..self.columns).map(|column| self.rows - first_row(column));
                return Err(scanner.truncated("entries", lengths.sum(), found));
            }
            let mut value = scanner.clone();
            let mut cell = Cell::Number(0.0);
            for _ in 0..=usize::from(self.is_complex) {
                let start = scanner.clone();
                let part = Cell::among_numbers(scanner.word());
                let part = part.ok_or_else(|| start.expected("a number"))?;
                if cell == Cell::Number(0.0) {
                    cell = part;
                }
            }
            visit(ends.map(|index| index as u32), Some(cell), &mut value)?;
        }
        match scanner.find_content(COMMENTS) {
            true => Err(scanner.expected("the end of the file after the last column")),
            false => Ok(()),
        }
    }
}

pub(super) fn read(text: &str, options: &TableOptions) -> Result<NamedGraph> {
    let mut scanner = Scanner::new(text)?;
    // Some collections put the line of sizes in a comment.
    let header = Header::read(&mut scanner).map_err(|error| {
        let edge_list = Setting::Format(Format::EdgeList.name());
        match error.kind() == ErrorKind::Malformed {
            true => error.with_hint([edge_list], "if the line of sizes is missing"),
            false => error,
        }
    })?;
    let (rows, columns) = (header.rows, header.columns);
    let is_two_sided = rows != columns || options.bipartite == Some(true);
    let first_column = if is_two_sided { rows as u32 } else { 0 };
    let adds_mirror_images = header.is_mirrored && is_two_sided;
    let may_be_unsymmetric = !header.is_mirrored && !is_two_sided && options.bipartite.is_none();

    let mut builder = Builder::new(text, Format::MatrixMarket, options);
    builder.reserve(header.entries.unwrap_or(0).min(scanner.remaining() / 4))?;
    builder.listing = header
        .entries
        .map_or(Listing::Matrix, |_| Listing::SparseMatrix);
    let attributes = &[("weight", true)][..usize::from(header.has_weights(scanner.clone()))];
    let needs_values = builder.choose_weights(attributes)?.is_some() || may_be_unsymmetric;
    // The builder finds `inf` and NaN only among weights that it reads.
    let drops_marks =
        options.is_current() && !attributes.is_empty() && builder.reading.weights.is_none();
    let is_mark = |word: &str| {
        word.ends_with(|last: char| !last.is_ascii_digit()) && Entry::of_word(word).is_some()
    };
    let mut symmetry = Symmetry::new();
    header.each_entry(scanner, |[row, column], cell, rest| {
        if let Some(cell) = cell {
            let was_edge = !options.is_current() && cell != Cell::Number(0.0);
            if !builder.takes(cell, [row, column], is_two_sided) && !was_edge {
                return Ok(());
            }
        } else if drops_marks && is_mark(rest.clone().word()) {
            return Ok(());
        }
        builder.edge([row, first_column + column]);
        if !needs_values && !adds_mirror_images {
            return Ok(());
        }
        let value = rest.word();
        if may_be_unsymmetric {
            symmetry.add_roughly([row, column], value.parse().unwrap_or(0.0));
        }
        builder.weight(value, rest.offset())?;
        if adds_mirror_images && row != column {
            builder.edge([column, first_column + row]);
            let value = if header.is_skew {
                &negated(value)
            } else {
                value
            };
            builder.weight(value, rest.offset())?;
        }
        Ok(())
    })?;
    if may_be_unsymmetric && !symmetry.holds() {
        builder.warn(unsymmetric());
    }
    match is_two_sided {
        true => builder.finish(
            Names::rows_and_columns(rows, columns),
            Sides::Declared(rows),
        ),
        false => builder.finish(Names::numbered(1, rows), Sides::Ordered),
    }
}

/// Calls `visit` with the row and the column, the text and the offset of each value, mirror images
/// included. Returns the numbers of rows and of columns.
pub(crate) fn each_value(
    text: &str,
    mut visit: impl FnMut([u32; 2], &str, usize) -> Result<()>,
) -> Result<[usize; 2]> {
    let mut scanner = Scanner::new(text)?;
    let header = Header::read(&mut scanner)?;
    if header.entries != Some(0) && !header.has_weights(scanner.clone()) {
        return Err(Error::malformed("the matrix has no real values").at_line(1));
    }
    header.each_entry(scanner, |[row, column], _, rest| {
        if rest.at_line_end() {
            return Err(rest.expected("a value"));
        }
        let value = rest.word();
        visit([row, column], value, rest.offset())?;
        match header.is_mirrored && row != column {
            true if header.is_skew => visit([column, row], &negated(value), rest.offset()),
            true => visit([column, row], value, rest.offset()),
            false => Ok(()),
        }
    })?;
    Ok([header.rows, header.columns])
}

fn negated(value: &str) -> String {
    match value.strip_prefix('-') {
        Some(magnitude) => magnitude.to_owned(),
        None => format!("-{}", value.trim_start_matches('+')),
    }
}

pub(super) fn unsymmetric() -> Warning {
    Warning::new(
        "the matrix is square but not symmetric, and row i and column i were read as one vertex",
    )
    .with_hint([Setting::Bipartite(true)], "to keep them apart")
    .with_hint([Setting::Bipartite(false)], "if they are one")
}
