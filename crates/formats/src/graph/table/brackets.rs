//! Fields in brackets, as Python prints its tuples, lists and dictionaries.

/// How many more brackets `field` opens than it closes.
pub(super) fn surplus(field: &str) -> isize {
    field.bytes().map(step).sum()
}

fn step(byte: u8) -> isize {
    match byte {
        b'(' | b'[' | b'{' => 1,
        b')' | b']' | b'}' => -1,
        _ => 0,
    }
}

#[inline]
pub(super) fn is_opening(byte: u8) -> bool {
    step(byte) > 0
}

/// The length of the bracketed group that starts `text`, if it is closed on the same line.
pub(super) fn group_len(text: &[u8]) -> Option<usize> {
    let mut depth = 0;
    let mut line = text.iter().take_while(|&&byte| byte != b'\n');
    let last = line.position(|&byte| {
        depth += step(byte);
        depth <= 0
    })?;
    (last > 0).then_some(last + 1)
}

/// What stands between the brackets, if one pair encloses all of `field`.
pub(super) fn inside(field: &str) -> Option<&str> {
    (group_len(field.as_bytes()) == Some(field.len())).then(|| field[1..field.len() - 1].trim())
}

/// The parts of `text` between the separators that stand outside brackets and quotes. The parts
/// lose their quotes, and empty ones are dropped. A blank as the separator stands for tabs too.
pub(super) fn items(text: &str, separator: u8) -> Vec<&str> {
    let (mut parts, mut start, mut depth, mut quote) = (Vec::new(), 0, 0, None);
    let mut previous = b' ';
    for (position, byte) in text.bytes().enumerate() {
        let separates = byte == separator || separator == b' ' && byte == b'\t';
        match quote {
            Some(mark) if byte == mark => quote = None,
            Some(_) => {}
            // The apostrophe in O'Neil opens no quotation.
            None if matches!(byte, b'\'' | b'"') && b" ,;|:([{".contains(&previous) => {
                quote = Some(byte);
            }
            None if separates && depth <= 0 => {
                parts.push(&text[start..position]);
                start = position + 1;
            }
            None => depth += step(byte),
        }
        previous = byte;
    }
    parts.push(&text[start..]);
    let unquoted = parts.into_iter().map(|part| unquote(part.trim()));
    unquoted.filter(|part| !part.is_empty()).collect()
}

fn unquote(text: &str) -> &str {
    let within = |mark: char| {
        let inner = text.strip_prefix(mark)?.strip_suffix(mark)?;
        (!inner.contains(mark)).then_some(inner)
    };
    within('\'').or_else(|| within('"')).unwrap_or(text)
}

/// The keys and values of a dictionary such as `{'weight': 1.5}`. Other text has none.
pub(super) fn entries(dictionary: &str) -> impl Iterator<Item = (&str, &str)> {
    let pairs = items(inside(dictionary).unwrap_or_default(), b',');
    pairs.into_iter().filter_map(|pair| {
        let [key, value] = items(pair, b':').try_into().ok()?;
        // NumPy prints its numbers as `np.float64(1.5)`.
        let typed = value
            .strip_prefix("np.")
            .and_then(|call| inside(&call[call.find('(')?..]));
        Some((key, typed.unwrap_or(value)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn separators_within_brackets_and_quotes_do_not_separate() {
        let found = items("(0, 1), 'Lee, Bo', O'Neil, \"it's\",", b',');
        assert_eq!(found, ["(0, 1)", "Lee, Bo", "O'Neil", "it's"]);
        assert_eq!(inside("(a) (b)"), None);
        let found: Vec<_> = entries("{'at': (1, 2), 'note': 'a: b', 'w': np.int64(3)}").collect();
        assert_eq!(found, [("at", "(1, 2)"), ("note", "a: b"), ("w", "3")]);
    }
}
