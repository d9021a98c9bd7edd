//! The first rows of a table, split at the delimiter that suits them.

use hashbrown::HashSet;

use super::row::Row;
use super::rows::{Brackets, Rows, starts_comment};
use super::{Delimiter, TableOptions, brackets, words};
use crate::error::{line_at, quoted};
use crate::{Error, Format, Result, Setting, Warning};

const SAMPLE_ROWS: usize = 100;
/// How far down a header is looked for.
pub(super) const MOST_TITLES: usize = 20;

pub(crate) struct Sample<'a> {
    /// A cursor at the start of the table.
    pub(crate) cursor: Rows<'a>,
    /// The rows up to the first that cannot be split.
    pub(crate) rows: Vec<Row<'a>>,
    /// Why the next row cannot be split.
    fault: Option<Error>,
}

impl<'a> Sample<'a> {
    /// Splits as the first release did, and then again wherever that split is evidently wrong.
    pub(crate) fn new(text: &'a str, format: Format, options: &TableOptions) -> Result<Self> {
        let (mut cursor, delimiter) = (Rows::new(text), options.delimiter);
        cursor.ends_at_comments = options.is_current();
        let networkx_start = start_of_networkx_lists(text);
        cursor.position = networkx_start.unwrap_or(0);
        let format = networkx_start.map_or(format, |_| Format::AdjacencyList);
        let plain = Self::find(cursor.clone(), format, delimiter);
        let mut sample = match &plain {
            Ok(sample) if !sample.cuts_brackets() => plain?,
            _ => Self::find_grouped(cursor, format, delimiter).map_or(plain, Ok)?,
        };
        if delimiter.is_none()
            && let Some(blanks) = sample.with_decimal_commas()
            && (blanks.has_name_in_both_columns() || sample.rows.iter().any(|row| row.written < 2))
        {
            sample = blanks;
        }
        sample.cursor.doubled_marks_from = sample.rows.first().map_or(0, |row| row.offset);
        // A comment must not swallow columns that the header has.
        let top = sample.named_header().or(sample.rows.first());
        sample.cursor.comments_from = top.map_or(0, |row| row.written).max(2) - 1;
        Self::split(sample.cursor).checked()
    }

    pub(super) fn as_first_released(
        text: &'a str,
        format: Format,
        delimiter: Option<Delimiter>,
    ) -> Result<Self> {
        Self::find(Rows::new(text), format, delimiter)
    }

    /// Whether the sample is the whole table.
    pub(super) fn is_complete(&self) -> bool {
        self.rows.len() < SAMPLE_ROWS
    }

    /// The first line of `row`, for a message.
    pub(crate) fn show(&self, row: &Row) -> String {
        let line = self.cursor.text[row.offset..].lines().next();
        quoted(line.unwrap_or_default().trim())
    }

    pub(crate) fn line(&self, row: &Row) -> usize {
        line_at(self.cursor.text, row.offset)
    }

    /// The warning that `row` is not part of the table.
    pub(crate) fn skipped_title(&self, row: &Row) -> Warning {
        Warning::new(format!("{} was skipped as a title", self.show(row))).at_line(self.line(row))
    }

    /// The same rows split at `delimiter`.
    pub(super) fn split_at(&self, delimiter: Delimiter) -> Self {
        let mut cursor = self.cursor.clone();
        cursor.delimiter = delimiter;
        cursor.allows_marked_names &= delimiter != Delimiter::BLANKS;
        Self::split(cursor)
    }

    /// The rows split at blanks, if they were split at commas that could all be decimal marks, as
    /// in `Ann Bob 0,5`.
    pub(super) fn with_decimal_commas(&self) -> Option<Self> {
        let is_comma = self.cursor.delimiter == Delimiter::COMMA;
        let blanks = is_comma.then(|| self.split_at(Delimiter::BLANKS))?;
        let has_weights = blanks.rows.iter().all(|row| row.fields.len() > 2);
        (blanks.fault.is_none() && has_weights && blanks.has_only_decimal_commas())
            .then_some(blanks)
    }

    /// Whether the first two columns share a name, as the ends of edges mostly do.
    pub(super) fn has_name_in_both_columns(&self) -> bool {
        let firsts: HashSet<&str> = self.rows.iter().map(|row| row.get(0)).collect();
        self.rows.iter().any(|row| firsts.contains(row.get(1)))
    }

    fn cuts_brackets(&self) -> bool {
        self.rows.iter().any(Row::cuts_brackets)
    }

    /// The sample in which brackets hold their contents together, if that gives a table.
    fn find_grouped(
        mut cursor: Rows<'a>,
        format: Format,
        delimiter: Option<Delimiter>,
    ) -> Option<Self> {
        cursor.brackets = Brackets::Grouping;
        let sample = Self::find(cursor, format, delimiter).ok()?;
        if format == Format::AdjacencyList {
            return Some(sample);
        }
        let mut commas = sample.split_at(delimiter.unwrap_or(Delimiter::COMMA));
        let is_wrapped =
            |row: &Row| row.fields.len() == 1 && brackets::inside(row.get(0)).is_some();
        if commas.rows.len() > 1 && commas.rows.iter().all(is_wrapped) {
            commas.cursor.brackets = Brackets::AroundRows;
            return Some(Self::split(commas.cursor));
        }
        let blanks = sample.split_at(delimiter.unwrap_or(Delimiter::BLANKS));
        let is_table = |sample: &Self| sample.is_table() && !sample.cuts_brackets();
        [sample, blanks].into_iter().find(is_table)
    }

    fn find(
        mut cursor: Rows<'a>,
        format: Format,
        mut delimiter: Option<Delimiter>,
    ) -> Result<Self> {
        // Excel announces the delimiter in a first line such as `sep=;`.
        if let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', mark, b'\n', ..] =
            *cursor.text.as_bytes()
            && (mark.is_ascii_punctuation() || mark == b'\t')
        {
            cursor.position = 6;
            delimiter.get_or_insert(Delimiter(mark));
        }
        let split = |delimiter| {
            let mut cursor = cursor.clone();
            cursor.delimiter = delimiter;
            cursor.allows_marked_names =
                format != Format::EdgeList && delimiter != Delimiter::BLANKS;
            Self::split(cursor)
        };
        match delimiter {
            Some(delimiter) => split(delimiter),
            None => Self::choose(format, split)?,
        }
        .checked()
    }

    fn checked(self) -> Result<Self> {
        match self.fault {
            Some(fault) => Err(fault),
            None => Ok(self),
        }
    }

    fn split(cursor: Rows<'a>) -> Self {
        let (mut ahead, mut rows) = (cursor.clone(), Vec::new());
        let fault = loop {
            let mut row = Row::default();
            match ahead.read(&mut row) {
                Ok(true) if rows.len() < SAMPLE_ROWS => rows.push(row),
                Ok(_) => break None,
                Err(fault) => break Some(fault),
            }
        };
        Self {
            cursor,
            rows,
            fault,
        }
    }

    fn choose(format: Format, split: impl Fn(Delimiter) -> Self) -> Result<Self> {
        let blanks = split(Delimiter::BLANKS);
        let marks = [
            Delimiter::TAB,
            Delimiter::SEMICOLON,
            Delimiter::COMMA,
            Delimiter::BAR,
        ];
        let mut candidates: Vec<Self> = marks.into_iter().map(&split).collect();
        let best = candidates.iter().map(Self::merit).max().unwrap_or_default();
        // Among lists of neighbours, most rows may be a vertex alone.
        let needs_few_splits = format == Format::AdjacencyList && best.2 > 0;
        candidates
            .retain(|sample| sample.merit() == best && (sample.is_table() || needs_few_splits));
        let mut candidates = candidates.into_iter();
        let Some(first) = candidates.next() else {
            // No mark splits the rows. If blanks do not either, the error that follows should speak
            // of the delimiter that the format promises.
            return Ok(match format {
                Format::Csv if !blanks.has_numeric_ends() && !blanks.has_pairs() => {
                    split(Delimiter::COMMA)
                }
                Format::Tsv if !blanks.has_numeric_ends() && !blanks.has_pairs() => {
                    split(Delimiter::TAB)
                }
                _ => blanks,
            });
        };
        let is_promised = format != Format::EdgeList
            && first.cursor.delimiter == Delimiter::TAB
            && first.rows.iter().all(|row| row.written > 1);
        // Blanks win in `1 2 0,5`, and where both spaces and tabs align numbers.
        if blanks.has_numeric_ends() && !is_promised && !first.has_named_header() {
            return Ok(blanks);
        }
        if format == Format::EdgeList && blanks.has_only_in_comments(first.cursor.delimiter) {
            return Ok(blanks);
        }
        if first.cursor.delimiter == Delimiter::TAB {
            return Ok(first);
        }
        let is_rival = |other: &Self| match other.cursor.delimiter {
            Delimiter::COMMA => !first.has_only_decimal_commas(),
            _ => false,
        };
        match candidates.any(|other| is_rival(&other)) {
            true => Err(
                Error::ambiguous("both commas and semicolons could separate the fields")
                    .with_hint([Setting::Delimiter(',')], "")
                    .with_hint([Setting::Delimiter(';')], ""),
            ),
            false => Ok(first),
        }
    }

    /// How well the delimiter suits the rows. A header that names both ends counts most, then that
    /// no quote is broken, and then the number of rows with more than one field.
    fn merit(&self) -> (bool, bool, usize) {
        let split = self.rows.iter().filter(|row| row.written > 1).count();
        (
            self.has_named_header(),
            self.fault.is_none() && split > 0,
            split,
        )
    }

    fn is_table(&self) -> bool {
        let (has_header, _, split) = self.merit();
        has_header || split > 0 && 2 * split >= self.rows.len()
    }

    fn has_named_header(&self) -> bool {
        self.named_header().is_some()
    }

    fn named_header(&self) -> Option<&Row<'a>> {
        (self.rows.iter().take(MOST_TITLES)).find(|row| named_ends(row).is_some())
    }

    /// Whether the rows after the first start with two integers.
    fn has_numeric_ends(&self) -> bool {
        let mut body = self.rows.iter().skip(usize::from(self.rows.len() > 1));
        !self.rows.is_empty() && body.all(|row| (0..2).all(|end| words::is_integer(row.get(end))))
    }

    /// Whether each row is two names and perhaps numbers, with no mark that could be a delimiter.
    fn has_pairs(&self) -> bool {
        let is_edge = |row: &Row| row.fields.len() > 1 && row.iter().skip(2).all(words::is_weight);
        let has_mark = |row: &Row| row.iter().any(|field| field.contains([',', ';']));
        self.fault.is_none() && self.rows.iter().all(|row| is_edge(row) && !has_mark(row))
    }

    /// Whether these rows, split at blanks, have `mark` only in the comments that follow them.
    fn has_only_in_comments(&self, mark: Delimiter) -> bool {
        let mark = char::from(mark.0);
        let is_clear = |row: &Row| {
            let line = self.cursor.text[row.offset..].lines().next().unwrap_or("");
            let is_comment = starts_comment(row.tail);
            let end = line.find(row.tail).filter(|_| is_comment);
            row.fields.len() > 1 && !line[..end.unwrap_or(line.len())].contains(mark)
        };
        self.cursor.ends_at_comments && self.fault.is_none() && self.rows.iter().all(is_clear)
    }

    fn has_only_decimal_commas(&self) -> bool {
        let mut extras = self.rows.iter().flat_map(|row| row.iter().enumerate());
        extras.all(|(column, field)| !field.contains(',') || column > 1 && words::is_number(field))
    }
}

/// Where the rows begin, if NetworkX wrote `text` as lists of neighbours. It opens such a file with
/// its command line, and then the time as `# GMT …`.
pub(super) fn start_of_networkx_lists(text: &str) -> Option<usize> {
    let second_line = text.strip_prefix('#')?.find('\n')? + 2;
    text[second_line..]
        .starts_with("# GMT ")
        .then_some(second_line)
}

/// The columns that `row` calls the source and the target of an edge, if it names both.
pub(crate) fn named_ends(row: &Row) -> Option<[usize; 2]> {
    let named: Vec<_> = row.iter().take(256).map(words::end_named).collect();
    // `source` is preferred to `source_name`, and an earlier column to a later one.
    let find = |end, is_alone| named.iter().position(|&name| name == Some((end, is_alone)));
    let [source, target] = [0, 1].map(|end| find(end, true).or_else(|| find(end, false)));
    Some([source?, target?])
}
