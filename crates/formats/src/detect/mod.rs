//! Tells formats apart by their content.

mod foreign;
mod signs;

use std::path::Path;

use crate::ecsp::RelationSpec;
use crate::{Error, Format, Result, Setting, costs, graph, mesh};

/// How many lines are looked at.
const SAMPLE_LINES: usize = 50;
/// How many lines that could be comments may stand above a header.
const MOST_COMMENTS: usize = 10_000;
/// How many bytes are searched for the opening of a format that has no lines of its own.
const OPENING_BYTES: usize = 1 << 16;

fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

fn is_number(word: &str) -> bool {
    word.parse::<f64>().is_ok()
}

fn is_integer(word: &str) -> bool {
    word.parse::<i128>().is_ok()
}

impl Format {
    /// The format of decoded `text`, from its content and from the file's name if it has one.
    ///
    /// A header that only one format has outweighs the extension, which outweighs the other
    /// content. An empty file with no known extension is an [`EdgeList`](Self::EdgeList).
    pub fn detect(path: Option<&Path>, text: &str) -> Result<Self> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        if let Some(format) = Self::declared(text)? {
            return Ok(format);
        }
        // nauty's programs take both kinds of line in any file.
        Ok(match without_header(path, text)? {
            Format::Graph6 if graph::graph6::has_sparse_line(text) => Format::Sparse6,
            format => format,
        })
    }

    /// The format whose own header `text` has.
    pub(crate) fn declared(text: &str) -> Result<Option<Self>> {
        by_first_lines(text).map_or_else(|| by_header_under_comments(text), |found| Ok(Some(found)))
    }
}

fn without_header(path: Option<&Path>, text: &str) -> Result<Format> {
    let by_path = || foreign::by_path(path?, text);
    if let Some(foreign) = foreign::by_opening(text).or_else(by_path) {
        return Err(foreign.into());
    }
    match path.and_then(Format::from_path) {
        Some(format) if may_be(format, text) => Ok(format),
        _ if signs::is_lgl(text) => Err(foreign::LGL.into()),
        _ => by_content(text),
    }
}

/// Whether `text` can be what its extension says. People also give names such as `roads.net` to
/// edge lists, and a file in one of these formats would have been known by its opening.
fn may_be(format: Format, text: &str) -> bool {
    let first = lines(text)
        .find(|line| !line.starts_with(['#', '%']))
        .unwrap_or_default();
    match format {
        Format::Pajek => first.starts_with('*'),
        Format::Gml => text.contains('['),
        Format::GraphMl => first.starts_with('<'),
        Format::Json => first.starts_with(['{', '[']),
        Format::Tsplib => false,
        Format::Xlsx => text.contains('\t'),
        _ => true,
    }
}

/// The format whose own opening `text` has.
fn by_first_lines(text: &str) -> Option<Format> {
    let first = lines(text).next()?;
    let start = &text[..text.floor_char_boundary(OPENING_BYTES)];
    if first.starts_with('<') && (start.contains("<graphml") || start.contains(":graphml")) {
        return Some(Format::GraphMl);
    }
    if is_node_link(start) {
        return Some(Format::Json);
    }
    if graph::node_link::gml::resembles(start) {
        return Some(Format::Gml);
    }
    if costs::tsplib::resembles(start) {
        return Some(Format::Tsplib);
    }
    if graph::pajek::resembles(start) {
        return Some(Format::Pajek);
    }
    if first.starts_with(graph::graph6::SPARSE_HEADER) {
        return Some(Format::Sparse6);
    }
    if graph::matrix_market::is_banner(first) {
        return Some(Format::MatrixMarket);
    }
    if first.starts_with(graph::graph6::HEADER) {
        return Some(Format::Graph6);
    }
    first.starts_with("* #variable").then_some(Format::Opb)
}

/// A comment or a Markdown fence above the object is a fault, but one for the JSON reader to report.
fn is_node_link(start: &str) -> bool {
    let is_remark = |line: &&str| {
        ["//", "/*", "```"]
            .iter()
            .any(|mark| line.starts_with(mark))
    };
    let mut marks = lines(start)
        .skip_while(is_remark)
        .flat_map(str::chars)
        .filter(|c| !c.is_whitespace());
    [marks.next(), marks.next()] == [Some('{'), Some('"')] && start.contains("\"nodes\"")
}

/// The format of a problem line `p …`, or of OFF's keyword.
fn by_header_under_comments(text: &str) -> Result<Option<Format>> {
    let mut statements = lines(text).take(MOST_COMMENTS);
    let header = statements.find(|line| !line.starts_with(['c', 'C', '#', '%']) || is_off(line));
    let header = header.unwrap_or_default();
    let words: Vec<&str> = header.split_whitespace().take(4).collect();
    let kind = match words[..] {
        _ if is_off(header) => return Ok(Some(Format::Off)),
        ["p" | "P", kind, first, second]
            if !is_number(kind) && is_number(first) && is_number(second) =>
        {
            kind
        }
        ["p", kind @ ("inccnf" | "icnf")] => kind,
        _ => return Ok(None),
    };
    match foreign::by_problem(kind) {
        Some(foreign) => Err(foreign.into()),
        None if kind.to_ascii_lowercase().contains("nf") => Ok(Some(Format::Cnf)),
        None => Ok(Some(Format::Dimacs)),
    }
}

/// The keyword stands alone or before the counts; `OFF ON` and `OFF 1` are edges.
fn is_off(line: &str) -> bool {
    let mut words = line
        .split_whitespace()
        .take_while(|word| !word.starts_with('#'));
    let is_keyword = words.next().and_then(mesh::split_off_keyword).is_some();
    is_keyword && words.clone().count() != 1 && words.all(is_number)
}

/// The format of a text that has no header of its own.
fn by_content(text: &str) -> Result<Format> {
    let content = lines(text).filter(|line| !line.starts_with(['#', '%']));
    let sample: Vec<&str> = content.take(SAMPLE_LINES).collect();
    let Some(&first) = sample.first() else {
        return Ok(Format::EdgeList);
    };
    if is_json(first) {
        return Ok(Format::Json);
    }
    let most =
        |test: fn(&str) -> bool| 2 * sample.iter().filter(|l| test(l)).count() > sample.len();
    let first_statement = lines(text).find(|line| !line.starts_with('*'));
    Ok(
        if is_ecsp(first)
            && most(|line| !line.contains([',', ';', '\t']) || line.contains([':', '=']))
        {
            Format::Ecsp
        } else if first_statement.is_none_or(is_opb) || most(is_opb) {
            Format::Opb
        } else if most(|line| head(line).is_some()) && !are_neighbour_lists(&sample) {
            Format::Ecsp
        } else if sample.iter().any(|line| is_obj(line)) && most(may_be_obj) {
            Format::Obj
        } else if most(graph::graph6::resembles) && graph::graph6::resembles(first) {
            Format::Graph6
        } else if graph::metis::is_consistent(text) {
            if sample
                .iter()
                .all(|line| line.split_whitespace().count() == 2)
            {
                let error = Error::ambiguous("the file is both a METIS graph and an edge list");
                let error = error.with_hint([Setting::Format("metis")], "");
                return Err(error.with_hint([Setting::Format("edgelist")], ""));
            }
            Format::Metis
        } else {
            graph::table::format_of(text)
        },
    )
}

/// A line of graph6 starts with `[` if it has 28 vertices, and with `{` if it has 60.
fn is_json(first: &str) -> bool {
    let opens_list = (first.strip_prefix('[').map(str::trim_start))
        .is_some_and(|rest| rest.is_empty() || rest.starts_with(['[', '{']));
    (first.starts_with('{') || opens_list) && !(first.len() > 8 && graph::graph6::resembles(first))
}

/// The first word of `line`, if a colon ends it.
fn head(line: &str) -> Option<&str> {
    line.split(' ').next()?.strip_suffix(':')
}

/// Whether lines `HEAD: …` list each vertex's neighbours. An instance would define or name a
/// relation, or use one twice.
fn are_neighbour_lists(sample: &[&str]) -> bool {
    let mut heads: Vec<&str> = sample.iter().filter_map(|line| head(line)).collect();
    heads.sort_unstable();
    heads.len() > 1 && heads.is_sorted_by(|a, b| a < b) && !sample.iter().any(|line| is_ecsp(line))
}

fn is_ecsp(line: &str) -> bool {
    let keyword = line.split([' ', '\t', ':']).next().unwrap_or_default();
    let head = line.split_once(':').map(|(head, _)| head);
    match keyword.to_ascii_lowercase().as_str() {
        "relation" => line.contains('='),
        "variables" | "count" | "table" => head.is_some(),
        _ => {
            !line.starts_with(['0', '1']) && head.is_some_and(|h| h.parse::<RelationSpec>().is_ok())
        }
    }
}

fn is_opb(line: &str) -> bool {
    line.starts_with("min:")
        || line.starts_with("max:")
        || line.ends_with(';') && line.contains('=')
}

fn is_obj(line: &str) -> bool {
    match line.split_whitespace().take(4).collect::<Vec<_>>()[..] {
        ["v" | "vn", x, y, z] => [x, y, z].into_iter().all(is_number),
        _ => false,
    }
}

fn may_be_obj(line: &str) -> bool {
    line.starts_with(|c: char| c.is_ascii_alphabetic())
}
