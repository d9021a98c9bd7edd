//! Degree files: `VERTEX SET` lines.

use dmatroid::CountSet;
use edgecsp_core::graph::Degrees;
use edgecsp_core::objective::CountCosts;
use hashbrown::HashMap;

use super::NamedGraph;
use super::table::{DegreeRows, split_quoted};
use crate::ecsp::costs::count_costs;
use crate::ecsp::parse_count_set;
use crate::error::quoted;
use crate::names::Index;
use crate::scan::Scanner;
use crate::{Error, Names, Result, limits};

/// Reads `VERTEX SET` lines for the vertices called `names`. The result's default set is empty.
///
/// Blanks, a comma, a semicolon or a colon separate the two, and either may be quoted. A name with
/// spaces needs quotes only where the line would have two readings. It is an error to name an
/// unknown vertex, or to give one two different sets. Under a header such as `vertex,degrees`, the
/// file is a table, which may have other columns.
pub fn read_degrees(text: &str, names: &Names) -> Result<Degrees> {
    limits::check_size(text.len())?;
    let mut reader = Reader {
        text,
        index: Index::new(names),
        degrees: Degrees::default(),
        sets: Vec::new(),
        parsed: HashMap::new(),
    };
    let Some(table) = DegreeRows::find(text) else {
        reader.read_lines(text, false)?;
        return Ok(reader.degrees);
    };
    reader.read_lines(table.titles(), true)?;
    table.each(|name, set| {
        let vertex = reader.index.find(name).ok_or_else(|| unknown(name))?;
        let set = reader.intern_set(set)?;
        reader.assign(vertex, set)
    })?;
    Ok(reader.degrees)
}

/// Parses a set of degrees: `2`, `0,2..3`, `1..`, `odd`, `even` or `none`. A degree may be written
/// `1.0`, as a column of floats has it.
pub fn parse_degree_set(text: &str) -> Result<CountSet> {
    parse_count_set(&with_whole_numbers(text))
}

/// As [`parse_degree_set`], where degrees may have costs: `0=0,1=1,2=4`, or `1..2 else 5`.
pub fn parse_degree_costs(text: &str) -> Result<CountCosts> {
    let text = with_whole_numbers(text);
    count_costs(&text, &text)
}

fn with_whole_numbers(text: &str) -> String {
    let whole = |number: &str| {
        let (digits, fraction) = number.split_once('.').unwrap_or((number, ""));
        let rest = fraction.trim_start_matches('0');
        match digits.ends_with(|c: char| c.is_ascii_digit()) && rest.len() < fraction.len() {
            true if matches!(rest.trim(), "" | "}") => [digits, rest].concat(),
            _ => number.to_owned(),
        }
    };
    let range = |item: &str| Vec::from_iter(item.split("..").map(whole)).join("..");
    Vec::from_iter(text.split(',').map(range)).join(",")
}

impl NamedGraph {
    /// As [`read_degrees`] for this graph's names. In a two-sided graph a vertex may also be written
    /// `left:NAME` or `right:NAME`, and must be if both sides have that name.
    pub fn read_degrees(&self, text: &str) -> Result<Degrees> {
        let Some(left) = self.left_vertices else {
            return read_degrees(text, &self.names);
        };
        read_degrees_of_sides(text, &self.names, left)
    }
}

/// As [`NamedGraph::read_degrees`], for two sides of which the first has `left` of the `names`.
pub fn read_degrees_of_sides(text: &str, names: &Names, left: usize) -> Result<Degrees> {
    let plain: Vec<String> = names.iter().map(|name| name.to_string()).collect();
    let mut uses = HashMap::<&str, usize>::new();
    plain
        .iter()
        .for_each(|name| *uses.entry(name).or_default() += 1);
    let side = |vertex| if vertex < left { "left" } else { "right" };
    let with_side = |vertex| format!("{}:{}", side(vertex), plain[vertex]);
    let unshared = (0..plain.len()).filter(|&vertex| uses[&*plain[vertex]] == 1);
    let mut spellings: Vec<_> = unshared
        .map(|vertex| (plain[vertex].clone(), vertex))
        .collect();
    spellings.extend((0..plain.len()).map(|vertex| (with_side(vertex), vertex)));

    let names = spellings.iter().map(|(name, _)| name).collect();
    let listed = read_degrees(text, &names).map_err(|error| {
        let is_about = |name: &&str| error.message() == unknown(name).message();
        match (uses.keys().copied().find(is_about), error.line()) {
            (Some(name), Some(line)) => Error::ambiguous(format!(
                "both sides have a vertex {}: write `left:` or `right:` before it",
                quoted(name)
            ))
            .at_line(line),
            _ => error,
        }
    })?;
    let mut degrees = Degrees::default();
    for (spelling, (name, vertex)) in spellings.iter().enumerate() {
        let Some(set) = listed.given(Some(spelling)) else {
            continue;
        };
        if degrees
            .given(Some(*vertex))
            .is_some_and(|earlier| earlier != set)
        {
            return Err(Error::malformed(format!(
                "{} is given two different sets",
                quoted(name)
            )));
        }
        degrees.set_costs(Some(*vertex), &set);
    }
    Ok(degrees)
}

fn unknown(name: &str) -> Error {
    let name = quoted(name);
    Error::malformed(format!(
        "expected `VERTEX SET`, but the graph has no vertex {name}"
    ))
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

/// An error and the text it is about. Finding the line is slow, and most faults are passed over.
type Fault<'a> = (Error, &'a str);

struct Reader<'a> {
    text: &'a str,
    index: Index<'a>,
    degrees: Degrees,
    sets: Vec<CountCosts>,
    /// The index in `sets` of each text that was read as a set.
    parsed: HashMap<String, u32>,
}

impl<'a> Reader<'a> {
    /// Reads the lines of `part`. If they `are_titles`, those with no reading are skipped.
    fn read_lines(&mut self, part: &'a str, are_titles: bool) -> Result<()> {
        let mut scanner = Scanner::new(part)?;
        let mut is_first = true;
        while scanner.find_content(b"") {
            let line = scanner
                .take_line()
                .trim_matches(|c| is_separator(c) && c != ':');
            // A name may start with `#`, so a comment is a line that does and has no other reading.
            match self.split(line) {
                Ok((vertex, set)) => {
                    let assigned = self.assign(vertex, set);
                    assigned.map_err(|error| error.at_part(self.text, line))?;
                }
                Err(_) if are_titles || line.is_empty() || line.starts_with(['#', '%']) => continue,
                Err(_) if is_first && is_header(line) => {}
                Err((error, place)) => return Err(error.at_part(self.text, place)),
            }
            is_first = false;
        }
        Ok(())
    }

    /// The vertex and the set of `line`.
    fn split(&mut self, line: &'a str) -> Result<(usize, u32), Fault<'a>> {
        if let Some((name, rest)) = split_quoted(line) {
            let vertex = self
                .index
                .find(name.trim())
                .ok_or_else(|| (unknown(&name), line))?;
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
                    return Err((Error::ambiguous(message), line));
                }
                (Err(error), _) => fault = Some(error),
            }
        }
        reading.ok_or_else(|| {
            let is_set = |rest| parse_degree_costs(unwrap_set(rest)).is_ok();
            let before_set = splits(line, NAME_SHOWN).find(|&(_, rest)| is_set(rest));
            match (before_set.map(|(name, _)| name), fault) {
                // `Ann Ray 1` has an unknown name, but `Ann 1 2` has a faulty set.
                (Some(name), Some(fault)) if name.ends_with(|c: char| c.is_ascii_digit()) => fault,
                (None, Some(fault)) => fault,
                (name, _) => (unknown(name.unwrap_or(line)), line),
            }
        })
    }

    fn set(&mut self, rest: &'a str) -> Result<u32, Fault<'a>> {
        let set = unwrap_set(rest);
        self.intern_set(set).map_err(|error| (error, set))
    }

    fn intern_set(&mut self, set: &str) -> Result<u32> {
        if let Some(&index) = self.parsed.get(set) {
            return Ok(index);
        }
        let index = self.sets.len() as u32;
        self.sets.push(parse_degree_costs(set)?);
        self.parsed.insert(set.to_owned(), index);
        Ok(index)
    }

    fn assign(&mut self, vertex: usize, set: u32) -> Result<()> {
        let set = &self.sets[set as usize];
        if self
            .degrees
            .given(Some(vertex))
            .is_some_and(|earlier| earlier != *set)
        {
            return Err(Error::malformed(
                "an earlier line gives this vertex another set",
            ));
        }
        self.degrees.set_costs(Some(vertex), set);
        Ok(())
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
