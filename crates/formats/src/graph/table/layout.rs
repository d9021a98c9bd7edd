//! Finds a table's titles, its header and the columns of the ends.
//!
//! A row is dropped silently only if it names the ends in so many words. Any other guess gets a
//! warning, and a row with evidence for neither side gets an error.

use super::first_row::{Verdict, judge, reappears};
use super::rows::Row;
use super::sample::{MOST_TITLES, Sample, named_ends};
use super::{Delimiter, TableOptions, columns, words};
use crate::error::{line_at, quoted};
use crate::graph::options::Column;
use crate::{Error, Format, Result, Warning};

pub(super) struct Layout<'a> {
    /// The index in the sample of the first edge.
    pub(super) first_edge: usize,
    pub(super) header: Option<Row<'a>>,
    pub(super) columns: [usize; 2],
    pub(super) warnings: Vec<Warning>,
}

pub(super) const ADVICE: &str = "pass --header to skip it, or --no-header to read it as an edge";

impl<'a> Layout<'a> {
    pub(super) fn find(
        sample: &Sample<'a>,
        format: Format,
        options: &TableOptions,
    ) -> Result<Self> {
        let text = sample.cursor.text;
        let named = find_named_header(sample, options)?;
        let top = named.unwrap_or_else(|| count_titles(sample, options));
        let mut warnings = Vec::new();
        let mut warn = |row: &Row, message: String| {
            warnings.push(Warning::new(message).at_line(line_at(text, row.offset)));
        };
        for title in &sample.rows[..top] {
            warn(
                title,
                format!("{} was skipped as a title", show(sample, title)),
            );
        }

        let rows = &sample.rows[top..];
        let has_header = match (rows.first(), options.header) {
            (None, _) => false,
            (_, Some(has_header)) => has_header,
            _ if named.is_some() => true,
            (Some(first), None) if first.filled() < 2 => false,
            (Some(first), None) => {
                let shown = show(sample, first);
                match judge(sample, top, columns::presumed(first, options)) {
                    Verdict::Header => true,
                    Verdict::Edge => false,
                    Verdict::LikelyHeader => {
                        warn(
                            first,
                            format!(
                                "{shown} was skipped as a header; if it is an edge, pass --no-header"
                            ),
                        );
                        true
                    }
                    // By custom an edge list has no header but in a comment.
                    Verdict::Unclear if format == Format::EdgeList && is_plain(sample, first) => {
                        warn(
                            first,
                            format!(
                                "{shown} was read as an edge; if it is a header, pass --header"
                            ),
                        );
                        false
                    }
                    Verdict::Unclear => {
                        let message = format!("{shown} could be a header or an edge: {ADVICE}");
                        return Err(Error::ambiguous(message).at_line(line_at(text, first.offset)));
                    }
                }
            }
        };
        let header = rows.first().filter(|_| has_header);
        let body = &rows[usize::from(has_header)..];
        let is_blank_separated = sample.cursor.delimiter == Delimiter::BLANKS;
        let columns =
            columns::choose(header, body, options, is_blank_separated).map_err(|error| {
                error.at_line(line_at(text, rows.first().map_or(0, |row| row.offset)))
            })?;
        Ok(Self {
            first_edge: top + usize::from(has_header),
            header: header.cloned(),
            columns,
            warnings,
        })
    }
}

/// The first line of `row`, for a message.
pub(super) fn show(sample: &Sample, row: &Row) -> String {
    let line = sample.cursor.text[row.offset..].lines().next();
    quoted(line.unwrap_or_default().trim())
}

/// Whether `row` is separated by blanks and has no word that a header would have.
fn is_plain(sample: &Sample, row: &Row) -> bool {
    let ends = [row.get(0), row.get(1)];
    sample.cursor.delimiter == Delimiter::BLANKS
        && !words::are_letter_columns(ends)
        && !ends.into_iter().any(words::is_number)
        && named_ends(row).is_none()
}

/// The row that holds the names in `--columns`, or else one that names a source and a target which
/// are not vertices.
fn find_named_header(sample: &Sample, options: &TableOptions) -> Result<Option<usize>> {
    let mut candidates = sample.rows.iter().take(MOST_TITLES).enumerate();
    if let Some(wanted) = &options.columns
        && let Some(Column::Name(name)) = wanted.0.iter().find(|c| matches!(c, Column::Name(_)))
    {
        if options.header == Some(false) {
            let message = format!(
                "with --no-header, --columns takes numbers, not {}",
                quoted(name)
            );
            return Err(Error::malformed(message));
        }
        let found = candidates.find(|(_, row)| columns::position_of(row, name).is_some());
        return found.map(|(index, _)| Some(index)).ok_or_else(|| {
            Error::malformed(format!(
                "--columns names {}, but no header has it",
                quoted(name)
            ))
        });
    }
    if options.header == Some(false) {
        return Ok(None);
    }
    let found = candidates.find_map(|(index, row)| {
        // Weaker words must convince by themselves to make the rows above them titles.
        let ends = [row.get(0), row.get(1)];
        let is_below_title = index > 0
            && (words::are_numbered_columns(ends) || ends == ["u", "v"])
            && matches!(judge(sample, index, [0, 1]), Verdict::Header);
        Some((index, named_ends(row).or(is_below_title.then_some([0, 1]))?))
    });
    let Some((index, ends)) = found.filter(|&(index, ends)| !reappears(sample, index, ends)) else {
        return Ok(None);
    };
    let is_last = index > 0 && index + 1 == sample.rows.len();
    let has_edge_above = || {
        let mut above = (0..index).filter(|&above| sample.rows[above].filled() > 1);
        above.any(|above| is_last || reappears(sample, above, ends))
    };
    if options.header.is_none() && has_edge_above() {
        let row = &sample.rows[index];
        let message = format!(
            "{} looks like a header, but the rows above it look like edges: pass --header to \
             start after it, or --no-header to read every row as an edge",
            show(sample, row)
        );
        return Err(Error::ambiguous(message).at_line(line_at(sample.cursor.text, row.offset)));
    }
    Ok(Some(index))
}

/// The number of leading rows that cannot belong to the table: a single field, or words of another
/// width above rows of numbers.
fn count_titles(sample: &Sample, options: &TableOptions) -> usize {
    let rows = &sample.rows;
    let is_numeric = |row: &Row| (0..2).all(|end| words::is_number(row.get(end)));
    let numeric_tail = rows.iter().rev().take_while(|row| is_numeric(row)).count();
    let body = &rows[rows.len() - numeric_tail..];
    let is_title = |&(index, row): &(usize, &Row)| {
        let is_prose = options.header != Some(false)
            && body.len() > rows.len() / 2
            && row.fields.len() != body[0].fields.len()
            && !(0..2).any(|end| words::is_number(row.get(end)))
            && !(options.header == Some(true) && index + 1 + body.len() == rows.len())
            && !reappears(sample, index, [0, 1]);
        row.filled() < 2 && !is_unsplit_edge(sample, index) || is_prose
    };
    let titles = rows
        .iter()
        .enumerate()
        .take(MOST_TITLES)
        .take_while(is_title)
        .count();
    // With no table below them, they are faulty rows.
    if titles == rows.len() || titles == MOST_TITLES {
        0
    } else {
        titles
    }
}

/// Whether a row of one field is numbers with another delimiter between them.
fn is_unsplit_edge(sample: &Sample, index: usize) -> bool {
    let field = sample.rows[index].get(0);
    let mut parts = field.split([' ', '\t', ',', ';']);
    parts.clone().count() > 1 && parts.all(words::is_number)
}
