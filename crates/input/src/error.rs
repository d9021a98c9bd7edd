//! Errors and warnings, each with its place in the file.

use std::{fmt, io};

use crate::hint::{self, Hint, Setting};

/// The result of reading.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a file was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text breaks its format.
    Malformed,
    /// The file ends before its header or its compression says it should.
    Truncated,
    /// The file has more than one reading. The [hints](Error::hints) say how to pick one.
    Ambiguous,
    /// The file exceeds one of the [`limits`](crate::limits), or the memory.
    TooLarge,
    /// The file is well formed, but of a kind that is not read here.
    Unsupported,
    /// The bytes could not be read.
    Io,
}

/// A refused file: where, and what was expected. It prints as `line 3, column 5: message`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.to_string_with(Setting::to_string))]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    line: Option<usize>,
    column: Option<usize>,
    message: String,
    hints: Vec<Hint>,
}

impl Error {
    /// An error with no place yet.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            line: None,
            column: None,
            message: message.into(),
            hints: Vec::new(),
        }))
    }

    #[doc(hidden)]
    pub fn malformed(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Malformed, message)
    }

    #[doc(hidden)]
    pub fn ambiguous(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Ambiguous, message)
    }

    /// An empty `found` stands for the end of the line.
    #[doc(hidden)]
    pub fn expected(what: impl fmt::Display, found: &str) -> Self {
        Self::malformed(match found {
            "" => format!("expected {what}, found the end of the line"),
            _ => format!("expected {what}, found {}", quoted(found)),
        })
    }

    /// Passes on what another crate's parser says of `what`. That may quote the file, so it is
    /// shortened and stripped of control characters.
    #[doc(hidden)]
    pub fn damaged(what: &str, cause: impl fmt::Display) -> Self {
        let cause: String = cause.to_string().chars().take(200).collect();
        Self::malformed(format!(
            "{what} is damaged: {}",
            cause.replace(char::is_control, " ")
        ))
    }

    #[doc(hidden)]
    pub fn too_many(what: &str, limit: usize) -> Self {
        let message = format!("too many {what}: the limit is {limit}");
        Self::new(ErrorKind::TooLarge, message)
    }

    /// The same error, placed on `line`, counted from 1.
    #[must_use]
    pub fn at_line(mut self, line: usize) -> Self {
        self.0.line = Some(line);
        self
    }

    /// Places the error at byte `offset` of `text`. This counts lines, so readers need not.
    #[cold]
    #[doc(hidden)]
    pub fn at_offset(mut self, text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        self.0.column = Some(before[line_start..].chars().count() + 1);
        self.at_line(line_at(text, offset))
    }

    /// Places the error at the start of `part`, a slice of `text`.
    #[doc(hidden)]
    pub fn at_part(self, text: &str, part: &str) -> Self {
        let offset = part.as_ptr().addr().saturating_sub(text.as_ptr().addr());
        self.at_offset(text, offset)
    }

    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line, counted from 1, where the fault has one.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The column in characters, counted from 1, where it is known.
    pub fn column(&self) -> Option<usize> {
        self.0.column
    }

    /// What is wrong, without the place and the hints.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Other ways to read the file.
    pub fn hints(&self) -> &[Hint] {
        &self.0.hints
    }

    #[doc(hidden)]
    pub fn hints_mut(&mut self) -> &mut Vec<Hint> {
        &mut self.0.hints
    }

    #[doc(hidden)]
    pub fn with_hint(mut self, settings: impl Into<Vec<Setting>>, purpose: &'static str) -> Self {
        self.0.hints.push(Hint::new(settings, purpose));
        self
    }

    /// The printed form, with each setting of the hints written by `spell`, for instance as a flag.
    pub fn to_string_with(&self, spell: impl Fn(&Setting) -> String) -> String {
        let place = [self.line(), self.column()];
        hint::word(place, self.message(), self.hints(), spell)
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::new(ErrorKind::Io, error.to_string())
    }
}

impl From<edgecsp_core::BuildError> for Error {
    fn from(error: edgecsp_core::BuildError) -> Self {
        let kind = match error {
            edgecsp_core::BuildError::TooLarge => ErrorKind::TooLarge,
            _ => ErrorKind::Malformed,
        };
        Self::new(kind, error.to_string())
    }
}

/// Something odd about a file that was read all the same. It prints as `line 3: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    line: Option<usize>,
    message: String,
    hints: Vec<Hint>,
}

impl Warning {
    #[doc(hidden)]
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            line: None,
            message: message.into(),
            hints: Vec::new(),
        }
    }

    #[doc(hidden)]
    pub fn at_line(mut self, line: usize) -> Self {
        self.line = Some(line);
        self
    }

    /// The line, counted from 1, where the oddity has one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// What is odd, without the place and the hints.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Other ways to read the file.
    pub fn hints(&self) -> &[Hint] {
        &self.hints
    }

    #[doc(hidden)]
    pub fn hints_mut(&mut self) -> &mut Vec<Hint> {
        &mut self.hints
    }

    #[doc(hidden)]
    pub fn with_hint(mut self, settings: impl Into<Vec<Setting>>, purpose: &'static str) -> Self {
        self.hints.push(Hint::new(settings, purpose));
        self
    }

    /// The printed form, with each setting of the hints written by `spell`, for instance as a flag.
    pub fn to_string_with(&self, spell: impl Fn(&Setting) -> String) -> String {
        hint::word([self.line, None], &self.message, &self.hints, spell)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_string_with(Setting::to_string))
    }
}

/// The line, counted from 1, that holds byte `offset` of `text`.
#[doc(hidden)]
pub fn line_at(text: &str, offset: usize) -> usize {
    let before = &text.as_bytes()[..offset.min(text.len())];
    memchr::memchr_iter(b'\n', before).count() + 1
}

/// Text from a file, made fit for a message: quoted, short, and with control characters escaped.
#[doc(hidden)]
pub fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
