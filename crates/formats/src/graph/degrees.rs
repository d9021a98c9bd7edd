//! Degree files: `VERTEX SET` lines.

use dmatroid::CountSet;
use hashbrown::HashMap;

use super::table::rows::split_quoted;
use crate::ecsp::count_set_part;
use crate::error::quoted;
use crate::names::Index;
use crate::scan::Scanner;
use crate::{Error, Names, Result};

/// The degree sets that a file gives to some vertices.
#[derive(Clone, Debug, Default)]
pub struct Degrees {
    sets: Vec<CountSet>,
    /// For each vertex up to the last one listed, an index into `sets` or [`UNLISTED`].
    set_of: Vec<u32>,
}

const UNLISTED: u32 = u32::MAX;

impl Degrees {
    /// The set of `vertex`, if the file has one.
    #[inline]
    pub fn get(&self, vertex: usize) -> Option<&CountSet> {
        self.sets.get(*self.set_of.get(vertex)? as usize)
    }
}

/// Reads `VERTEX SET` lines for the vertices called `names`.
///
/// Blanks, a comma, a semicolon or a colon separate the two, and either may be quoted. A name with
/// spaces needs quotes only where the line would have two readings. It is an error to name an
/// unknown vertex, or to give one two different sets.
pub fn read_degrees(text: &str, names: &Names) -> Result<Degrees> {
    let mut scanner = Scanner::new(text)?;
    let mut reader = Reader {
        text,
        index: Index::new(names),
        degrees: Degrees::default(),
        parsed: HashMap::new(),
    };
    let mut is_first = true;
    while scanner.find_content(b"") {
        let line = scanner
            .take_line()
            .trim_matches(|c| is_separator(c) && c != ':');
        // A name may start with `#`, so a comment is a line that does and has no other reading.
        match reader.split(line) {
            Ok((vertex, set)) => reader.assign(vertex, set, line)?,
            Err(_) if line.is_empty() || line.starts_with(['#', '%']) => continue,
            Err(_) if is_first && is_header(line) => {}
            Err(error) => return Err(error),
        }
        is_first = false;
    }
    Ok(reader.degrees)
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';' | ':')
}

fn is_header(line: &str) -> bool {
    let lower = line.to_lowercase();
    let mut words = lower
        .split(|c: char| !c.is_alphanumeric())
        .filter(|w| !w.is_empty());
    let names_sets = |word| matches!(word, "set" | "sets" | "degree" | "degrees" | "allowed");
    !line.contains(|c: char| c.is_ascii_digit()) && words.next().is_some() && words.any(names_sets)
}

struct Reader<'a> {
    text: &'a str,
    index: Index<'a>,
    degrees: Degrees,
    /// The index in `degrees.sets` of each text that was read as a set.
    parsed: HashMap<&'a str, u32>,
}

impl<'a> Reader<'a> {
    /// The vertex and the set of `line`.
    fn split(&mut self, line: &'a str) -> Result<(usize, u32)> {
        if let Some((name, rest)) = split_quoted(line) {
            let vertex = self
                .index
                .find(name.trim())
                .ok_or_else(|| self.unknown(&name, line))?;
            return Ok((vertex, self.set(rest)?));
        }
        let mut reading = None;
        let mut fault = None;
        for (name, rest) in splits(line, self.index.longest()) {
            let Some(vertex) = self.index.find(name) else {
                continue;
            };
            match (self.set(rest), reading) {
                (Ok(set), None) => reading = Some((vertex, set)),
                (Ok(_), Some(_)) => {
                    let message = "the name could end in two places: put it in double quotes";
                    return Err(Error::ambiguous(message).at_part(self.text, line));
                }
                (Err(error), _) => fault = Some(error),
            }
        }
        reading.ok_or_else(|| {
            let is_set = |rest| count_set_part(rest, unwrap_set(rest)).is_ok();
            let before_set = splits(line, NAME_SHOWN).find(|&(_, rest)| is_set(rest));
            match (before_set.map(|(name, _)| name), fault) {
                // `Ann Ray 1` has an unknown name, but `Ann 1 2` has a faulty set.
                (Some(name), Some(fault)) if name.ends_with(|c: char| c.is_ascii_digit()) => fault,
                (None, Some(fault)) => fault,
                (name, _) => self.unknown(name.unwrap_or(line), line),
            }
        })
    }

    fn set(&mut self, rest: &'a str) -> Result<u32> {
        let part = unwrap_set(rest);
        if let Some(&index) = self.parsed.get(part) {
            return Ok(index);
        }
        let index = self.degrees.sets.len() as u32;
        self.degrees.sets.push(count_set_part(self.text, part)?);
        self.parsed.insert(part, index);
        Ok(index)
    }

    fn assign(&mut self, vertex: usize, set: u32, line: &str) -> Result<()> {
        let degrees = &mut self.degrees;
        if degrees
            .get(vertex)
            .is_some_and(|earlier| *earlier != degrees.sets[set as usize])
        {
            let message = "an earlier line gives this vertex another set";
            return Err(Error::malformed(message).at_part(self.text, line));
        }
        if degrees.set_of.len() <= vertex {
            degrees.set_of.resize(vertex + 1, UNLISTED);
        }
        degrees.set_of[vertex] = set;
        Ok(())
    }

    fn unknown(&self, name: &str, line: &str) -> Error {
        let message = format!(
            "expected `VERTEX SET`, but the graph has no vertex {}",
            quoted(name)
        );
        Error::malformed(message).at_part(self.text, line)
    }
}

/// How far into a line the end of an unknown name is looked for.
const NAME_SHOWN: usize = 200;

/// Every way to cut `line` after a name of at most `longest` bytes.
fn splits(line: &str, longest: usize) -> impl Iterator<Item = (&str, &str)> {
    let ends = line
        .match_indices(is_separator)
        .map(|(end, _)| end)
        .chain([line.len()]);
    ends.take_while(move |&end| end <= longest)
        .map(|end| line.split_at(end))
        .filter(|(name, _)| !name.ends_with(char::is_whitespace))
}

/// The set in what follows a name, without separators, quotes or a comment.
fn unwrap_set(rest: &str) -> &str {
    let set = rest.split_once('#').map_or(rest, |(set, _)| set);
    set.trim_matches(|c| is_separator(c) || c == '"')
}
