//! Signs that two names mean one vertex, or that a name means none.

use std::hash::{BuildHasher, Hasher};

use hashbrown::{DefaultHashBuilder, HashMap};

use crate::Warning;
use crate::error::{line_at, quoted};
use crate::graph::table::words;
use crate::names::Interner;
use crate::scan::plain_number;

pub(in crate::graph::table) fn in_names(names: &Interner, text: &str) -> Vec<Warning> {
    let signs = [
        respelt_number(names),
        look_alikes(names),
        missing_value(names),
        comment_as_name(names, text),
    ];
    signs.into_iter().flatten().collect()
}

fn two_vertices([first, second]: [&str; 2]) -> String {
    format!(
        "{} and {} were read as two vertices",
        quoted(first),
        quoted(second)
    )
}

/// Names are text, so `7`, `07` and `7.0` are three vertices, which the file may not have meant.
fn respelt_number(names: &Interner) -> Option<Warning> {
    let mut respelt = HashMap::new();
    names.iter().find_map(|name| {
        let is_candidate = name.starts_with(|c: char| c.is_ascii_digit() || c == '+');
        let value: f64 = is_candidate.then(|| name.parse().ok())??;
        let is_exact = value.fract() == 0.0 && value < f64::from(u32::MAX);
        if !is_exact || plain_number(name).is_some() {
            return None;
        }
        let plain = value.to_string();
        let other = match names.find(&plain) {
            Some(_) => plain.as_str(),
            None => respelt.insert(value as u32, name)?,
        };
        Some(Warning::new(two_vertices([other, name])))
    })
}

/// Finds names that differ only by case, spacing or the kind of apostrophe.
fn look_alikes(names: &Interner) -> Option<Warning> {
    let is_folded =
        |byte: u8| byte.is_ascii_graphic() && !byte.is_ascii_uppercase() && byte != b'`';
    if names.iter().all(|name| name.bytes().all(is_folded)) {
        return None;
    }
    let (hasher, mut folded) = (DefaultHashBuilder::default(), Vec::new());
    let mut hash = |name| {
        fold(name, &mut folded);
        let mut state = hasher.build_hasher();
        state.write(&folded);
        state.finish()
    };
    // Sorting the hashes finds the few that repeat, at less cost than a table of all names.
    let mut hashes: Vec<u64> = names.iter().map(&mut hash).collect();
    hashes.sort_unstable();
    let repeats = hashes.windows(2).filter(|pair| pair[0] == pair[1]);
    let mut first_with: HashMap<u64, Option<&str>> = repeats.map(|pair| (pair[0], None)).collect();
    if first_with.is_empty() {
        return None;
    }
    let mut pairs = names.iter().filter_map(|name| {
        let first = *first_with.get_mut(&hash(name))?.get_or_insert(name);
        (first != name).then_some([first, name])
    });
    let message =
        two_vertices(pairs.next()?) + ", though they differ only by case, spacing or an apostrophe";
    Some(Warning::new(match pairs.count() {
        0 => message,
        more => format!("{message}; so were {more} more such names"),
    }))
}

/// Writes `name` without its differences of case, spacing and apostrophes. A lone letter keeps its
/// case, since `A1` and `a1` are often meant to differ, and a space between digits stays.
fn fold(name: &str, folded: &mut Vec<u8>) {
    folded.clear();
    let keeps_case = name.chars().filter(|c| c.is_alphabetic()).nth(1).is_none();
    let mut follows_space = false;
    for c in name.chars() {
        if c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}') {
            follows_space = true;
            continue;
        }
        if std::mem::take(&mut follows_space)
            && c.is_ascii_digit()
            && folded.last().is_some_and(u8::is_ascii_digit)
        {
            folded.push(b' ');
        }
        let mut push = |c: char| folded.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
        match c {
            '’' | '‘' | '`' | '´' | 'ʼ' | '′' => push('\''),
            _ if keeps_case => push(c),
            _ if c.is_ascii() => folded.push(c.to_ascii_lowercase() as u8),
            _ => c.to_lowercase().for_each(push),
        }
    }
}

fn missing_value(names: &Interner) -> Option<Warning> {
    let mark = words::MISSING
        .into_iter()
        .find(|mark| names.find(mark).is_some())?;
    Some(Warning::new(format!(
        "{} was read as a vertex; if it marks a missing value, remove its rows",
        quoted(mark)
    )))
}

/// In an edge list, a line that starts with `#` is a comment, even if a vertex has that name.
fn comment_as_name(names: &Interner, text: &str) -> Option<Warning> {
    names.iter().find(|name| name.starts_with(['#', '%']))?;
    let mut lines = text
        .lines()
        .filter(|line| line.starts_with(['#', '%']) && !line.contains([',', ';']));
    let line = lines.find(|line| {
        let mut fields = line.split_whitespace();
        fields.next().is_some_and(|first| first.len() > 1)
            && line
                .split_whitespace()
                .any(|field| names.find(field).is_some())
    })?;
    let message = format!(
        "{} may have been skipped as a comment; put a name that starts so in quotes",
        quoted(line)
    );
    Some(Warning::new(message).at_line(line_at(text, line.as_ptr().addr() - text.as_ptr().addr())))
}
