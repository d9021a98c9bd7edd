//! A cursor over text, for the formats made of words and numbers.
//!
//! It does not count lines: an error finds its line from its offset.

use std::fmt::Display;

use edgecsp_input::digits::leading_number;
pub(crate) use edgecsp_input::digits::{leading_plain_number, plain_number};

use crate::error::line_at;
use crate::{Error, ErrorKind, Result, limits};

/// `position` is always on a character boundary.
#[derive(Clone, Debug)]
pub(crate) struct Scanner<'a> {
    text: &'a str,
    position: usize,
}

/// Whether `byte` separates words within a line.
#[inline]
pub(crate) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | 0x0b | 0x0c)
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(text: &'a str) -> Result<Self> {
        limits::check_size(text.len())?;
        Ok(Self { text, position: 0 })
    }

    pub(crate) fn offset(&self) -> usize {
        self.position
    }

    pub(crate) fn remaining(&self) -> usize {
        self.text.len() - self.position
    }

    #[inline]
    pub(crate) fn at_end(&self) -> bool {
        self.position == self.text.len()
    }

    /// The next byte. The end of the text reads as a line end.
    #[inline]
    fn byte(&self) -> u8 {
        *self.text.as_bytes().get(self.position).unwrap_or(&b'\n')
    }

    /// Skips blanks and returns the byte after them, without taking it.
    #[inline]
    pub(crate) fn peek(&mut self) -> u8 {
        while is_blank(self.byte()) {
            self.position += 1;
        }
        self.byte()
    }

    #[inline]
    pub(crate) fn at_line_end(&mut self) -> bool {
        self.peek() == b'\n'
    }

    #[inline]
    pub(crate) fn at_word_end(&self) -> bool {
        matches!(self.byte(), b' ' | b'\t'..=b'\r')
    }

    /// Moves to the start of the next line.
    #[inline]
    pub(crate) fn skip_line(&mut self) {
        if self.byte() != b'\n' {
            let rest = &self.text.as_bytes()[self.position..];
            self.position += memchr::memchr(b'\n', rest).unwrap_or(rest.len());
        }
        self.position = self.text.len().min(self.position + 1);
    }

    /// Takes the rest of the line, and moves to the start of the next.
    pub(crate) fn take_line(&mut self) -> &'a str {
        let start = self.position;
        self.skip_line();
        self.text[start..self.position].trim_ascii_end()
    }

    /// Skips blank lines and those that start with one of `comments`. False at the end of the text.
    #[inline]
    pub(crate) fn find_content(&mut self, comments: &[u8]) -> bool {
        loop {
            let byte = self.peek();
            if byte != b'\n' && comments.iter().all(|&comment| comment != byte) {
                return true;
            }
            if self.at_end() {
                return false;
            }
            self.skip_line();
        }
    }

    /// Takes the next word, which is empty at the end of the line.
    #[inline]
    pub(crate) fn word(&mut self) -> &'a str {
        self.peek();
        let start = self.position;
        self.skip_to_blank();
        &self.text[start..self.position]
    }

    #[inline]
    pub(crate) fn skip_to_blank(&mut self) {
        while !self.at_word_end() {
            self.position += 1;
        }
    }

    /// Takes `byte`, which is ASCII and no line end, if it is next.
    #[inline]
    pub(crate) fn take(&mut self, byte: u8) -> bool {
        let found = self.byte() == byte;
        // Not `+= usize::from(found)`, which rustc 1.95 miscompiles when optimising.
        if found {
            self.position += 1;
        }
        found
    }

    /// Takes the digits that are next, if any. Their value saturates.
    #[inline]
    pub(crate) fn digits(&mut self) -> Option<u64> {
        let (value, len) = leading_number(&self.text.as_bytes()[self.position..]);
        self.position += len;
        (len > 0).then_some(value)
    }

    /// Takes the next word if it is a natural number.
    #[inline(always)]
    pub(crate) fn try_number(&mut self) -> Option<u64> {
        self.peek();
        let start = self.position;
        let number = self.digits().filter(|_| self.at_word_end());
        if number.is_none() {
            self.position = start;
        }
        number
    }

    /// Takes a natural number; `what` describes it for the error.
    #[inline]
    pub(crate) fn number(&mut self, what: &str) -> Result<u64> {
        self.try_number().ok_or_else(|| self.expected(what))
    }

    /// Takes the number of `things` that a header announces, at most `limit`.
    pub(crate) fn count(&mut self, things: &str, limit: usize) -> Result<usize> {
        self.peek();
        let start = self.position;
        let count = self.number(&format!("the number of {things}"))?;
        if count > limit as u64 {
            return Err(Error::too_many(things, limit).at_offset(self.text, start));
        }
        Ok(count as usize)
    }

    /// Takes one of the `count` numbers from `first` on, and returns it less `first`.
    #[inline(always)]
    pub(crate) fn index(&mut self, what: &str, first: usize, count: usize) -> Result<u32> {
        let start = self.position;
        match self.try_number().map(|n| n.wrapping_sub(first as u64)) {
            Some(index) if index < count as u64 => Ok(index as u32),
            _ => {
                self.position = start;
                Err(self.expected_index(what, first, count))
            }
        }
    }

    #[cold]
    fn expected_index(&self, what: &str, first: usize, count: usize) -> Error {
        self.expected(match count {
            0 => format!("nothing, as the header allows for not even {what}"),
            _ => format!("{what} from {first} to {}", first + count - 1),
        })
    }

    /// An error that says the next word is not `what`.
    #[cold]
    pub(crate) fn expected(&self, what: impl Display) -> Error {
        let found = self.clone().word();
        Error::expected(what, found).at_part(self.text, found)
    }

    /// An error that says the file ends after `found` of the `announced` things.
    #[cold]
    pub(crate) fn truncated(&self, things: &str, announced: usize, found: usize) -> Error {
        let message = format!(
            "the header announces {announced} {things}, but the file ends after {found}; \
             it is cut short, or the header needs correcting"
        );
        let last = self.text.trim_ascii_end().len();
        Error::new(ErrorKind::Truncated, message).at_line(line_at(self.text, last))
    }

    /// The current line, found in linear time.
    pub(crate) fn line(&self) -> usize {
        line_at(self.text, self.position)
    }
}
