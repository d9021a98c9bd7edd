//! Pieces of sentences, made safe for a terminal.

use std::fmt::{self, Display, Write as _};

/// The longest list that is shown whole in text.
const LISTED: usize = 16;

/// Whether a terminal would act on `c`, or reorder the line for it, instead of showing it.
pub fn is_active(c: char) -> bool {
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

/// The first few `items`, and how many more there are.
pub fn listed(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let count = items.len();
    let limit = if count > LISTED { LISTED - 4 } else { count };
    let more = count - limit;
    let mut shown: Vec<String> = items.take(limit).collect();
    if more > 0 {
        shown.push(format!("and {more} more"));
    }
    shown.join(separator)
}
