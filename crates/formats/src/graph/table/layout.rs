//! Finds a table's titles, its header and the columns of the ends.
//!
//! A row is dropped silently only if it names the ends in so many words. Any other guess gets a
//! warning, and a row with evidence for neither side gets an error.

use super::options::Column;
use super::rows::Row;
use super::sample::{MOST_TITLES, Sample, named_ends};
use super::{Delimiter, TableOptions, columns, words};
use crate::error::{line_at, quoted};
use crate::{Error, Format, Result, Warning};

pub(super) struct Layout<'a> {
    /// The index in the sample of the first edge.
    pub(super) first_edge: usize,
    pub(super) header: Option<Row<'a>>,
    pub(super) columns: [usize; 2],
    pub(super) warnings: Vec<Warning>,
}

enum Verdict {
    Header,
    LikelyHeader,
    Edge,
    Unclear,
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
    let found = candidates.find_map(|(index, row)| Some((index, named_ends(row)?)));
    Ok(found
        .filter(|&(index, ends)| !reappears(sample, index, ends))
        .map(|(index, _)| index))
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

/// Weighs the evidence on row `index`, whose ends would stand in `columns`.
fn judge(sample: &Sample, index: usize, columns: [usize; 2]) -> Verdict {
    let (first, body) = (&sample.rows[index], &sample.rows[index + 1..]);
    let ends = columns.map(|column| first.get(column));
    let is_numeric = |column: usize| {
        let mut fields = body
            .iter()
            .map(|row| row.get(column))
            .filter(|f| !f.is_empty());
        fields.clone().next().is_some() && fields.all(words::is_number)
    };
    if has_unnamed_index(first, body) {
        return Verdict::Header;
    }
    if ends.into_iter().all(words::is_number) {
        // pandas calls unnamed columns 0 and 1.
        let has_words = |row: &Row| columns.iter().all(|&c| !words::is_number(row.get(c)));
        let is_default = ends == ["0", "1"] && !body.is_empty() && body.iter().all(has_words);
        return if is_default {
            Verdict::Unclear
        } else {
            Verdict::Edge
        };
    }
    let extras = || {
        first
            .iter()
            .enumerate()
            .take(256)
            .filter(|(c, f)| !columns.contains(c) && !f.is_empty())
    };
    let mut labels = extras().filter(|&(c, field)| !words::is_number(field) && is_numeric(c));
    if labels
        .clone()
        .any(|(_, field)| words::names_attribute(field) && field.len() > 1 || field == "w")
    {
        return Verdict::Header;
    }
    let has_label = labels.next().is_some();
    let has_number = extras().any(|(column, field)| words::is_number(field) && is_numeric(column));
    if reappears(sample, index, columns) {
        let is_named = named_ends(first).is_some() && !has_number;
        return if is_named {
            Verdict::Unclear
        } else {
            Verdict::Edge
        };
    }
    let is_like_body = |end: &str| {
        let mut others = body
            .iter()
            .flat_map(|row| columns.map(|column| row.get(column)));
        others.any(|other| !words::is_number(other) && words::look_alike(end, other))
    };
    let is_in_series = ends.into_iter().all(is_like_body);
    let are_names =
        ends.into_iter().all(words::names_vertices) || words::are_numbered_columns(ends);
    let are_letters = words::are_letter_columns(ends);
    if ends.into_iter().any(words::is_number) || has_number {
        Verdict::Edge
    } else if (are_names || are_letters && !body.is_empty()) && !is_in_series {
        Verdict::Header
    } else if has_label || columns.into_iter().all(is_numeric) {
        Verdict::LikelyHeader
    } else if body.is_empty() || is_in_series && ends != ["u", "v"] {
        Verdict::Edge
    } else {
        Verdict::Unclear
    }
}

/// Whether `first` leaves a column of row names unnamed, as pandas, R and matrices do, and gives
/// the others words or the numbers from 0.
fn has_unnamed_index(first: &Row, body: &[Row]) -> bool {
    let names = || first.iter().skip(1);
    let are_default = names()
        .enumerate()
        .all(|(column, name)| name.parse() == Ok(column));
    first.get(0).is_empty()
        && names().count() > 1
        && (are_default || !names().any(words::is_number))
        && !body.is_empty()
        && (body.iter().all(|row| words::is_integer(row.get(0)))
            || names().zip(body).all(|(name, row)| name == row.get(0)))
}

/// Whether a field of row `index` in `columns` is also an end in a row that is not a copy of it.
fn reappears(sample: &Sample, index: usize, columns: [usize; 2]) -> bool {
    let own = &sample.rows[index];
    let names = columns.map(|column| own.get(column));
    let is_sharing = |row: &Row| {
        let ends = columns.map(|column| row.get(column));
        ends != names
            && ends
                .iter()
                .any(|end| !end.is_empty() && names.contains(end))
    };
    if sample.rows.iter().any(is_sharing) {
        return true;
    }
    // A search for the bare text saves splitting a large file twice.
    let last = sample.rows.last().map_or(0, |row| row.offset);
    let rest = &sample.cursor.text.as_bytes()[last..];
    let occurs =
        |name: &str| !name.is_empty() && memchr::memmem::find(rest, name.as_bytes()).is_some();
    if !names.into_iter().any(occurs) {
        return false;
    }
    let (mut cursor, mut row) = (sample.cursor.clone(), Row::default());
    cursor.position = last;
    while cursor.read(&mut row) == Ok(true) {
        if is_sharing(&row) {
            return true;
        }
    }
    false
}
