//! Splits a table into rows of fields.
//!
//! Unlike a general CSV reader, this one takes blanks around quotes and runs of blanks as a
//! delimiter, and refuses a quote that is never closed, which would swallow the later rows.

use std::borrow::Cow;

use super::row::Row;
use super::{Delimiter, brackets, words};
use crate::scan::{is_blank, leading_plain_number};
use crate::{Error, ErrorKind, Result, Setting};

/// The most fields that a row may have.
const MOST_FIELDS: usize = 1 << 16;

/// What brackets mean in a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Brackets {
    /// Nothing: they are characters like any other.
    Plain,
    /// A delimiter between them belongs to the field, as in the vertex `(0, 1)`.
    Grouping,
    /// One pair encloses each row, as in the edge `(0, 1)`.
    AroundRows,
}

/// A cursor that stands at the start of a row.
#[derive(Clone)]
pub(crate) struct Rows<'a> {
    pub(super) text: &'a str,
    pub(super) position: usize,
    pub(crate) delimiter: Delimiter,
    pub(super) brackets: Brackets,
    /// Whether a name may start with `#` or `%`, as in CSV. A comment then starts with `# `.
    pub(super) allows_marked_names: bool,
    /// The offset from which a name may even start with two marks, as `##ing` does. Above the
    /// first row, such lines are the comments of formats like VCF.
    pub(super) doubled_marks_from: usize,
    /// Whether a row may end in any comment. Otherwise only `#` starts one, and only among blanks.
    pub(super) ends_at_comments: bool,
    /// The first column in which a number may be followed by a comment. It is never 0.
    pub(super) comments_from: usize,
    /// The end of the last line that had an unclosed bracket. Its later brackets group nothing,
    /// which keeps the search for closing brackets linear.
    ungrouped_until: usize,
}

impl<'a> Rows<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            text,
            position: 0,
            delimiter: Delimiter::BLANKS,
            brackets: Brackets::Plain,
            allows_marked_names: false,
            doubled_marks_from: usize::MAX,
            ends_at_comments: false,
            comments_from: 1,
            ungrouped_until: 0,
        }
    }

    /// A cursor like this one that stands at `position`.
    pub(crate) fn at(&self, position: usize) -> Self {
        Self {
            position,
            ungrouped_until: 0,
            ..self.clone()
        }
    }

    /// Calls `visit` with each remaining row.
    pub(crate) fn each(mut self, mut visit: impl FnMut(&Row<'a>) -> Result<()>) -> Result<()> {
        let mut row = Row::default();
        while self.read(&mut row)? {
            visit(&row)?;
        }
        Ok(())
    }

    /// Reads the next row that is neither blank nor a comment. False at the end of the text.
    pub(super) fn read(&mut self, row: &mut Row<'a>) -> Result<bool> {
        row.fields.clear();
        while row.fields.is_empty() && self.position < self.text.len() {
            (row.offset, row.tail, row.spans_lines) = (self.position, "", false);
            self.skip_padding();
            if self.at_comment() {
                self.position = self.line_end(self.position);
            } else {
                self.read_fields(row)?;
            }
            self.position = self.text.len().min(self.position + 1);
        }
        Ok(!row.fields.is_empty())
    }

    /// Reads the next line if it has plain numbers in `columns`, which are in increasing order, and
    /// no quotes. This is the fast path for large files; any other line is left to `read`.
    #[inline]
    pub(super) fn read_numbers(&mut self, columns: [usize; 2]) -> Option<[u32; 2]> {
        let mut rest = &self.text.as_bytes()[self.position..];
        let first = self.number_after(&mut rest, columns[0])?;
        self.take_delimiter(&mut rest)?;
        let second = self.number_after(&mut rest, columns[1] - columns[0] - 1)?;
        if *rest.first()? != b'\n' {
            self.take_delimiter(&mut rest)?;
            rest = &rest[rest.iter().position(|byte| matches!(byte, b'\n' | b'"'))?..];
        }
        self.position = self.text.len() - rest.strip_prefix(b"\n")?.len();
        Some([first, second])
    }

    #[inline(always)]
    fn number_after(&self, rest: &mut &[u8], skipped_fields: usize) -> Option<u32> {
        for _ in 0..skipped_fields {
            let ends =
                |&byte: &u8| byte <= b'%' || brackets::is_opening(byte) || byte == self.delimiter.0;
            *rest = &rest[rest.iter().position(ends).filter(|&len| len > 0)?..];
            self.take_delimiter(rest)?;
        }
        let (number, len) = leading_plain_number(rest)?;
        *rest = &rest[len..];
        Some(number)
    }

    #[inline]
    fn take_delimiter(&self, rest: &mut &[u8]) -> Option<()> {
        *rest = rest
            .split_first()
            .filter(|&(&byte, _)| self.is_delimiter(byte))?
            .1;
        while let [b' ', after @ ..] = rest {
            *rest = after;
        }
        Some(())
    }

    #[inline]
    fn is_delimiter(&self, byte: u8) -> bool {
        byte == self.delimiter.0 || self.delimiter == Delimiter::BLANKS && is_blank(byte)
    }

    #[inline]
    fn byte(&self, position: usize) -> u8 {
        *self.text.as_bytes().get(position).unwrap_or(&b'\n')
    }

    fn line_end(&self, position: usize) -> usize {
        let rest = &self.text.as_bytes()[position..];
        position + memchr::memchr(b'\n', rest).unwrap_or(rest.len())
    }

    #[inline]
    fn skip_padding(&mut self) {
        let keeps_tabs = self.delimiter == Delimiter::TAB;
        while is_blank(self.byte(self.position))
            && !(keeps_tabs && self.byte(self.position) == b'\t')
        {
            self.position += 1;
        }
    }

    fn at_comment(&self) -> bool {
        matches!(self.byte(self.position), b'#' | b'%') && !self.at_marked_name()
    }

    /// Whether the `#` or `%` at the cursor starts a name.
    fn at_marked_name(&self) -> bool {
        let line = &self.text[self.position..self.line_end(self.position)];
        let first_field = line.split_once(char::from(self.delimiter.0));
        let Some((field, _)) = first_field.filter(|_| self.allows_marked_names) else {
            return false;
        };
        match self.byte(self.position + 1) {
            b' ' => false,
            b'#' | b'%' => self.position >= self.doubled_marks_from && is_doubly_marked_name(field),
            _ => true,
        }
    }

    /// Leaves the cursor on the row's line end.
    fn read_fields(&mut self, row: &mut Row<'a>) -> Result<()> {
        loop {
            let (start, mut field) = (self.position, self.read_field(&mut row.spans_lines)?);
            if row.fields.len() >= self.comments_from
                && let Some(number) = self.number_before_comment(start)
            {
                (field, self.position) = (number.into(), self.line_end(start));
            }
            row.fields.push(field);
            if row.fields.len() > MOST_FIELDS {
                return Err(
                    Error::too_many("columns", MOST_FIELDS).at_offset(self.text, row.offset)
                );
            }
            if self.delimiter == Delimiter::BLANKS {
                self.skip_padding();
                // A comment, or the attributes that NetworkX writes.
                let has_tail = match self.byte(self.position) {
                    b'#' | b'{' => true,
                    b'%' | b'/' => self.ends_at_comments && starts_comment(self.rest()),
                    _ => false,
                };
                if row.fields.len() >= 2 && has_tail {
                    let end = self.line_end(self.position);
                    row.tail = self.text[self.position..end].trim_end();
                    self.position = end;
                }
            }
            if self.byte(self.position) == b'\n' {
                break;
            }
            if self.delimiter != Delimiter::BLANKS {
                self.position += 1;
            }
            self.skip_padding();
        }
        row.written = row.fields.len();
        while row.fields.pop_if(|field| field.is_empty()).is_some() {}
        if self.brackets == Brackets::AroundRows {
            row.unwrap_brackets();
        }
        Ok(())
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    /// The number in a field such as `3 # a note`, which runs from `start` to the cursor. After a
    /// name, such text may be part of the name.
    #[inline]
    fn number_before_comment(&self, start: usize) -> Option<&'a str> {
        if !self.ends_at_comments || self.delimiter == Delimiter::BLANKS {
            return None;
        }
        let field = &self.text[start..self.position];
        let number = &field[..field.bytes().position(|byte| byte == b'#')?];
        let next = self.byte(start + number.len() + 1);
        let is_set_off = number.ends_with(char::is_whitespace) && next.is_ascii_whitespace();
        Some(number.trim_end()).filter(|own| is_set_off && words::is_weight(own))
    }

    /// Leaves the cursor on the delimiter or line end after the field.
    #[inline]
    fn read_field(&mut self, spans_lines: &mut bool) -> Result<Cow<'a, str>> {
        let start = self.position;
        if self.byte(start) == b'"' {
            let field = self.read_quoted_field()?;
            *spans_lines |= self.text[start..self.position].contains('\n');
            return Ok(field);
        }
        if self.brackets != Brackets::Plain {
            self.skip_groups();
        }
        while !self.at_field_end() {
            self.position += 1;
        }
        let field = &self.text[start..self.position];
        let is_tight = |position| self.byte(position).is_ascii_graphic();
        let is_trimmed = !field.is_empty() && is_tight(start) && is_tight(self.position - 1);
        Ok(Cow::Borrowed(if is_trimmed { field } else { field.trim() }))
    }

    /// Moves to the first delimiter or line end that stands outside brackets.
    fn skip_groups(&mut self) {
        while !self.at_field_end() && self.position >= self.ungrouped_until {
            if !brackets::is_opening(self.byte(self.position)) {
                self.position += 1;
            } else if let Some(len) = brackets::group_len(&self.text.as_bytes()[self.position..]) {
                self.position += len;
            } else {
                self.ungrouped_until = self.line_end(self.position);
            }
        }
    }

    #[inline]
    fn at_field_end(&self) -> bool {
        let byte = self.byte(self.position);
        byte == b'\n' || self.is_delimiter(byte)
    }

    fn read_quoted_field(&mut self) -> Result<Cow<'a, str>> {
        let start = self.position;
        let Some((field, rest)) = split_quoted(&self.text[start..]) else {
            let message = "this quote is never closed; the file may be cut short";
            return Err(Error::new(ErrorKind::Truncated, message).at_offset(self.text, start));
        };
        self.position = self.text.len() - rest.len();
        if !self.at_field_end() {
            self.skip_padding();
        }
        if !self.at_field_end() {
            let message = "expected the field to end at its closing quote; \
                           write a quote within quotes as \"\"";
            let error = Error::malformed(message).at_offset(self.text, start);
            let next = char::from(self.byte(self.position));
            return Err(match next.is_ascii_punctuation() && next != '"' {
                true => error.with_hint([Setting::Delimiter(next)], "if that separates the fields"),
                false => error,
            });
        }
        Ok(match field {
            Cow::Borrowed(field) => Cow::Borrowed(field.trim()),
            Cow::Owned(field) => Cow::Owned(field.trim().to_owned()),
        })
    }
}

/// Whether `text` starts with the mark of a comment and then a blank.
pub(super) fn starts_comment(text: &str) -> bool {
    let after = text.strip_prefix(['#', '%']).or(text.strip_prefix("//"));
    after.is_some_and(|after| after.starts_with([' ', '\t']))
}

/// Whether `field` is one word after two of the marks `#` and `%`.
pub(super) fn is_doubly_marked_name(field: &str) -> bool {
    let word = field.trim_start_matches(['#', '%']);
    field.len() == word.len() + 2
        && word.starts_with(char::is_alphanumeric)
        && !word.contains([' ', '='])
}

/// What stands between the quotes that start `text`, where `""` is a quote, and the rest.
pub(in crate::graph) fn split_quoted(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let body = text.strip_prefix('"')?;
    let first = body.find('"')?;
    let mut end = first;
    while body[end + 1..].starts_with('"') {
        end += 2 + body[end + 2..].find('"')?;
    }
    let field = match end == first {
        true => Cow::Borrowed(&body[..end]),
        false => Cow::Owned(body[..end].replace("\"\"", "\"")),
    };
    Some((field, &body[end + 1..]))
}
