//! Text formats that are not read, and that another reader would make nonsense of.

use std::path::Path;

use super::{SAMPLE_LINES, is_integer, lines};
use crate::decode::CONVERT_MESH;
use crate::{Error, ErrorKind, Format};

/// A format's name, and what to do about a file of it.
#[derive(Clone, Copy)]
pub(super) struct Foreign(&'static str, &'static str);

const CONVERT_GRAPH: &str = "convert it to GraphML, GML or an edge list";
const HYPERGRAPH: Foreign = Foreign("a hypergraph", "an edge must have exactly two ends");
const WCNF: Foreign = Foreign(
    "WCNF (weighted MaxSAT)",
    "write the weights as an OPB objective",
);
const ICNF: Foreign = Foreign("iCNF (incremental SAT)", "write each query as a CNF file");
const XML: Foreign = Foreign("XML or HTML other than GraphML", CONVERT_GRAPH);

impl From<Foreign> for Error {
    fn from(Foreign(name, advice): Foreign) -> Self {
        let message = format!(
            "this looks like {name}, which is not read: {advice}; if it is something else, pass --format"
        );
        Self::new(ErrorKind::Unsupported, message)
    }
}

/// The format of a problem line `p KIND …`.
pub(super) fn by_problem(kind: &str) -> Option<Foreign> {
    match kind.to_ascii_lowercase().as_str() {
        "wcnf" => Some(WCNF),
        "inccnf" | "icnf" => Some(ICNF),
        "hs" | "htd" | "hg" | "hgr" | "hyper" | "hypergraph" => Some(HYPERGRAPH),
        _ => None,
    }
}

/// The formats that may have nothing but their extension to show for themselves.
pub(super) fn by_path(path: &Path) -> Option<Foreign> {
    match Format::extension(path)?.as_str() {
        "wcnf" => Some(WCNF),
        "icnf" => Some(ICNF),
        "hgr" | "hmetis" | "patoh" => Some(HYPERGRAPH),
        _ => None,
    }
}

/// The format whose opening lines `text` has.
pub(super) fn by_opening(text: &str) -> Option<Foreign> {
    let is_comment = |line: &&str| line.starts_with(['#', '%']) || line.starts_with("//");
    let sample = lines(without_block_comment(text)).filter(|line| !is_comment(line));
    let sample: Vec<&str> = sample.take(SAMPLE_LINES).collect();
    let (first, second) = (*sample.first()?, sample.get(1).copied().unwrap_or_default());
    let keyword = first.split([' ', '\t', '{']).next()?.to_ascii_lowercase();
    // NetworkX ends each line of an edge list with the edge's attributes in braces.
    let is_edge = first.ends_with("{}") && !second.is_empty() || first.contains("{'");
    let opens_brace = first.contains('{') && !is_edge;
    Some(match keyword.as_str() {
        "graph" | "digraph" | "strict" if opens_brace || second.starts_with('{') => {
            Foreign("Graphviz DOT", "convert it with Graphviz's gv2gml")
        }
        "<?xml" | "<gexf" | "<!doctype" | "<html" | "<html>" => XML,
        "leda.graph" => Foreign("a LEDA graph", CONVERT_GRAPH),
        "(tlp" => Foreign("a Tulip graph", CONVERT_GRAPH),
        "dl" if is_ucinet(first, second) => Foreign("UCINET DL", CONVERT_GRAPH),
        "@nodes" if second.contains("label") => Foreign("LEMON's LGF", CONVERT_GRAPH),
        "ply" if second.starts_with("format ") || second.starts_with("comment ") => {
            Foreign("a PLY mesh", CONVERT_MESH)
        }
        "solid" if second.to_ascii_lowercase().starts_with("facet normal") => {
            Foreign("an STL mesh", CONVERT_MESH)
        }
        _ if first.starts_with("nodedef>") => Foreign("GDF", CONVERT_GRAPH),
        _ if sample.iter().all(|line| is_hyperedge(line)) => HYPERGRAPH,
        _ if is_wcnf(text) => WCNF,
        _ => return None,
    })
}

/// A DOT file may open with a comment as C writes it.
fn without_block_comment(mut text: &str) -> &str {
    while let Some((_, after)) = text
        .trim_start()
        .strip_prefix("/*")
        .and_then(|rest| rest.split_once("*/"))
    {
        text = after;
    }
    text
}

fn is_ucinet(first: &str, second: &str) -> bool {
    let settings = format!("{}{second}", &first[2..])
        .replace(' ', "")
        .to_ascii_lowercase();
    settings.starts_with("n=") || settings.starts_with("nr=")
}

/// HyperBench writes `name(a, b, c),` and ends the last with a full stop.
fn is_hyperedge(line: &str) -> bool {
    let body = line
        .strip_suffix([',', '.'])
        .and_then(|rest| rest.strip_suffix(')'));
    body.and_then(|body| body.split_once('('))
        .is_some_and(|(name, members)| {
            let is_word = |c: char| c.is_alphanumeric() || "_:-".contains(c);
            !name.is_empty()
                && name.trim_end().chars().all(is_word)
                && !members.contains(['(', ')'])
        })
}

/// Since 2022 WCNF has no header. A clause starts with its weight, or with `h` if it is hard.
fn is_wcnf(text: &str) -> bool {
    let clauses = lines(text)
        .take(super::MOST_COMMENTS)
        .filter(|line| !line.starts_with('c'));
    let mut has_hard = false;
    for line in clauses.take(SAMPLE_LINES) {
        let Some((weight, literals)) = line
            .strip_suffix(" 0")
            .and_then(|rest| rest.split_once(' '))
        else {
            return false;
        };
        let is_literal = |word: &str| is_integer(word) && word != "0";
        if weight != "h" && !is_integer(weight) || !literals.split_whitespace().all(is_literal) {
            return false;
        }
        has_hard |= weight == "h";
    }
    has_hard
}
