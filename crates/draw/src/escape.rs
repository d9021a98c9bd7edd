//! Keeping names from a user's file as plain text inside markup.

/// `text` for XML or HTML, as content or as a quoted attribute. Characters that XML cannot hold
/// become U+FFFD.
pub fn xml(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            _ => escaped.push(printable(c)),
        }
    }
    escaped
}

/// `text` for the inside of a quoted DOT label, where Graphviz reads both `\N` and `&amp;`.
pub fn dot(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '"' | '\\' => escaped.extend(['\\', c]),
            _ => escaped.push(printable(c)),
        }
    }
    escaped
}

fn printable(c: char) -> char {
    match c {
        '\t' | '\n' | '\r' => ' ',
        '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_becomes_text() {
        assert_eq!(
            xml("<a b='c'>&\"\0\n"),
            "&lt;a b=&#39;c&#39;&gt;&amp;&quot;\u{fffd} "
        );
        assert_eq!(dot("a\"];\\N&lt;\n\\"), r#"a\"];\\N&amp;lt; \\"#);
    }
}
