//! Tells formats apart by their content.

use crate::ecsp::RelationSpec;
use crate::{Error, ErrorKind, Format, Result, graph, mesh};

/// How many lines are looked at.
const SAMPLE_LINES: usize = 50;
/// How many lines that could be comments may stand above a header.
const MOST_COMMENTS: usize = 10_000;

fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

fn is_number(word: &str) -> bool {
    word.parse::<f64>().is_ok()
}

/// The format whose own header opens `text`.
pub(crate) fn by_header(text: &str) -> Option<Format> {
    let first = lines(text).next()?;
    if graph::matrix_market::is_banner(first) {
        return Some(Format::MatrixMarket);
    }
    if first.starts_with(graph::graph6::HEADER) {
        return Some(Format::Graph6);
    }
    if first.starts_with("* #variable") {
        return Some(Format::Opb);
    }
    let header = lines(text)
        .take(MOST_COMMENTS)
        .find(|line| !line.starts_with(['c', 'C', '#', '%']) || is_off(line))?;
    if is_off(header) {
        return Some(Format::Off);
    }
    match header.split_whitespace().take(4).collect::<Vec<_>>()[..] {
        ["p" | "P", kind, first, second]
            if !is_number(kind) && is_number(first) && is_number(second) =>
        {
            let is_formula = kind.to_ascii_lowercase().contains("nf");
            Some(if is_formula {
                Format::Cnf
            } else {
                Format::Dimacs
            })
        }
        _ => None,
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
pub(crate) fn by_content(text: &str) -> Result<Format> {
    let content = lines(text).filter(|line| !line.starts_with(['#', '%']));
    let sample: Vec<&str> = content.take(SAMPLE_LINES).collect();
    let Some(&first) = sample.first() else {
        return Ok(Format::EdgeList);
    };
    if let Some(name) = foreign_format(&sample) {
        let message = format!("this looks like {name}, which is not read; if not, pass --format");
        return Err(Error::new(ErrorKind::Unsupported, message));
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
        } else if most(|line| {
            line.split(' ')
                .next()
                .is_some_and(|word| word.ends_with(':'))
        }) {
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
                return Err(Error::ambiguous(
                    "the file is both a METIS graph and an edge list: \
                 pass --format metis or --format edgelist",
                ));
            }
            Format::Metis
        } else {
            graph::table::format_of(text)
        },
    )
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

/// Formats that an edge list reader would make nonsense of.
fn foreign_format(sample: &[&str]) -> Option<&'static str> {
    let first = sample.first()?.to_ascii_lowercase();
    let second = sample.get(1).copied().unwrap_or_default();
    let opens = |bracket| first.contains(bracket) || second.starts_with(bracket);
    Some(match first.split([' ', '\t', '{', '[']).next()? {
        "<?xml" | "<graphml" | "<graphml>" | "<gexf" | "<!doctype" | "<html" | "<html>" => {
            "XML or HTML"
        }
        "" if first.starts_with('{')
            || first == "["
            || first.starts_with("[[")
            || first.starts_with("[{") =>
        {
            "JSON"
        }
        "graph" | "digraph" | "strict" if opens('{') => "Graphviz DOT",
        "graph" if opens('[') => "GML",
        "creator" if second.starts_with("graph") || second.starts_with("Version") => "GML",
        "*vertices" | "*network" => "a Pajek network",
        "ply" if second.starts_with("format") => "a PLY mesh",
        "solid" if second.starts_with("facet") => "an STL mesh",
        _ => return None,
    })
}
