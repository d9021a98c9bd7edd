//! Splits a table into rows of fields.
//!
//! Unlike a general CSV reader, this one takes blanks around quotes and runs of blanks as a
//! delimiter, and refuses a quote that is never closed, which would swallow the later rows.

use std::borrow::Cow;

use super::Delimiter;
use crate::scan::{is_blank, leading_plain_number};
use crate::{Error, ErrorKind, Result};

/// The most fields that a row may have.
const MOST_FIELDS: usize = 1 << 16;

/// Fields without their quotes and the spaces around them. Empty ones at the end are dropped.
#[derive(Clone, Default)]
pub(super) struct Row<'a> {
    pub(super) fields: Vec<Cow<'a, str>>,
    /// The number of fields before any was dropped.
    pub(super) written: usize,
    /// Where the row starts in the text.
    pub(super) offset: usize,
}

impl Row<'_> {
    /// The field in `column`, empty past the end.
    pub(super) fn get(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", |field| field)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        self.fields.iter().map(|field| &**field)
    }

    /// The number of fields that are not empty.
    pub(super) fn filled(&self) -> usize {
        self.iter().filter(|field| !field.is_empty()).count()
    }
}

/// A cursor that stands at the start of a row.
#[derive(Clone)]
pub(super) struct Rows<'a> {
    pub(super) text: &'a str,
    pub(super) position: usize,
    pub(super) delimiter: Delimiter,
    /// Whether a name may start with `#` or `%`, as in CSV. A comment then starts with `# `.
    pub(super) allows_marked_names: bool,
}

impl<'a> Rows<'a> {
    /// Reads the next row that is neither blank nor a comment. False at the end of the text.
    pub(super) fn read(&mut self, row: &mut Row<'a>) -> Result<bool> {
        row.fields.clear();
        while row.fields.is_empty() && self.position < self.text.len() {
            row.offset = self.position;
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

    /// Reads the next line if plain numbers stand in `columns`, which are in increasing order, and
    /// nothing in it needs care. This is the path that large files take.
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
            let ends = |&byte: &u8| byte <= b'%' || byte == b'{' || byte == self.delimiter.0;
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
        matches!(self.byte(self.position), b'#' | b'%') && {
            let line = &self.text.as_bytes()[self.position..self.line_end(self.position)];
            !self.allows_marked_names
                || matches!(self.byte(self.position + 1), b' ' | b'#' | b'%')
                || !line.contains(&self.delimiter.0)
        }
    }

    /// Leaves the cursor on the row's line end.
    fn read_fields(&mut self, row: &mut Row<'a>) -> Result<()> {
        loop {
            row.fields.push(self.read_field()?);
            if row.fields.len() > MOST_FIELDS {
                return Err(
                    Error::too_many("columns", MOST_FIELDS).at_offset(self.text, row.offset)
                );
            }
            if self.delimiter == Delimiter::BLANKS {
                self.skip_padding();
                // A comment, or the attributes that NetworkX writes.
                if row.fields.len() >= 2 && matches!(self.byte(self.position), b'#' | b'{') {
                    self.position = self.line_end(self.position);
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
        Ok(())
    }

    /// Leaves the cursor on the delimiter or line end after the field.
    #[inline]
    fn read_field(&mut self) -> Result<Cow<'a, str>> {
        let start = self.position;
        if self.byte(start) == b'"' {
            return self.read_quoted_field();
        }
        while !self.at_field_end() {
            self.position += 1;
        }
        let field = &self.text[start..self.position];
        let is_tight = |position| self.byte(position).is_ascii_graphic();
        let is_trimmed = !field.is_empty() && is_tight(start) && is_tight(self.position - 1);
        Ok(Cow::Borrowed(if is_trimmed { field } else { field.trim() }))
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
                           write a quote within quotes as \"\", or pass --delimiter";
            return Err(Error::malformed(message).at_offset(self.text, start));
        }
        Ok(match field {
            Cow::Borrowed(field) => Cow::Borrowed(field.trim()),
            Cow::Owned(field) => Cow::Owned(field.trim().to_owned()),
        })
    }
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
