//! Standard output and standard error. Unlike `println!`, nothing here panics on a closed pipe.

use std::fmt::{self, Display, Write as _};
use std::io::{self, BufWriter, IsTerminal, Write};

use crate::error::{Error, Result};
use crate::progress;

/// A buffered destination: standard output or a file.
pub type Output<'a> = BufWriter<&'a mut dyn Write>;

/// Runs `content` on a buffer in front of `sink`, and flushes it.
pub fn buffered(
    sink: &mut dyn Write,
    content: impl FnOnce(&mut Output) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    content(&mut out)?;
    out.flush()
}

/// Writes `content` to standard output.
pub fn print(content: impl FnOnce(&mut Output) -> io::Result<()>) -> Result<()> {
    let write = || buffered(&mut io::stdout().lock(), content);
    // A pipe can block for long, and Ctrl-C must still be able to clear the bar.
    let written = match io::stdout().is_terminal() {
        true => progress::hidden(write),
        false => write(),
    };
    written.map_err(|error| Error::writing("standard output", error))
}

/// Writes a warning to standard error.
pub fn warn(message: impl Display) {
    complain("warning", message);
}

/// Writes `label: message` to standard error. A failure to do so has nowhere to be reported.
pub fn complain(label: &str, message: impl Display) {
    let message = message.to_string();
    let lines: Vec<String> = message.lines().map(|line| Text(line).to_string()).collect();
    let _ = progress::hidden(|| writeln!(io::stderr(), "{label}: {}", lines.join("\n")));
}

/// Whether a terminal would act on `c`, or reorder the line for it, instead of showing it.
fn is_active(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Text that may come from a file, shown on one line with its control characters escaped.
pub struct Text<'a>(pub &'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|c| match is_active(c) {
            true => c.escape_default().fmt(f),
            false => f.write_char(c),
        })
    }
}

/// A user's name, shown as one word: as it is, or as a JSON string if it could be misread.
pub struct Name<'a>(pub &'a str);

impl Name<'_> {
    /// Whether the name is shown without quotes. A leading `-` would read as a negation.
    pub fn is_bare(&self) -> bool {
        let needs_quotes = |c: char| c == '"' || c.is_whitespace() || is_active(c);
        !self.0.is_empty() && !self.0.starts_with('-') && !self.0.contains(needs_quotes)
    }
}

impl Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_bare() {
            return f.write_str(self.0);
        }
        f.write_char('"')?;
        for c in self.0.chars() {
            match c {
                '"' | '\\' => write!(f, "\\{c}")?,
                _ if is_active(c) => write!(f, "\\u{:04x}", u32::from(c))?,
                _ => f.write_char(c)?,
            }
        }
        f.write_char('"')
    }
}

/// `count` with the noun that fits it: "1 edge", "2 edges".
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
