//! Matrix Market coordinate files.
//!
//! Every stored entry is an edge, whatever its value. A square matrix is a graph on its indices;
//! a rectangular one is a bipartite graph of its rows and columns.

use super::NamedGraph;
use crate::scan::Scanner;
use crate::{Error, ErrorKind, Names, Result, limits};

const COMMENTS: &[u8] = b"%#";

/// Some collections write the banner with one `%`.
pub(crate) fn is_banner(line: &str) -> bool {
    let start = line
        .strip_prefix('%')
        .map(|rest| rest.trim_start_matches(['%', ' ']));
    let keyword = start.and_then(|start| start.get(.."MatrixMarket".len()));
    keyword.is_some_and(|keyword| keyword.eq_ignore_ascii_case("MatrixMarket"))
}

pub(super) fn read(text: &str) -> Result<NamedGraph> {
    let mut scanner = Scanner::new(text)?;
    scanner.find_content(b"");
    let banner = scanner.clone().take_line();
    let declares = |property: &str| {
        let mut words = banner.split_whitespace();
        is_banner(banner) && words.any(|word| word.eq_ignore_ascii_case(property))
    };
    if declares("array") {
        let message = "a dense `array` stores every entry, so it marks no edges: \
                       save the matrix in `coordinate` form";
        return Err(Error::new(ErrorKind::Unsupported, message).at_line(scanner.line()));
    }
    let has_values = ["real", "integer", "complex"].into_iter().any(declares);

    scanner.find_content(COMMENTS);
    let rows = scanner.count("rows", limits::VERTICES)?;
    let columns = scanner.count("columns", limits::VERTICES)?;
    let announced = scanner.count("entries", limits::EDGES)?;
    let (names, first_column) = if rows == columns {
        (Names::numbered(1, rows), 0)
    } else if ["symmetric", "skew-symmetric", "hermitian"]
        .into_iter()
        .any(declares)
    {
        let message = format!("a symmetric matrix is square, but this one is {rows} by {columns}");
        return Err(Error::malformed(message).at_line(scanner.line()));
    } else {
        (Names::rows_and_columns(rows, columns), rows as u32)
    };
    scanner.skip_line();

    let mut entries = Vec::with_capacity(announced.min(scanner.remaining() / 4));
    while scanner.find_content(COMMENTS) {
        if entries.len() == announced {
            let what = format!("the end of the file, as the header announces {announced} entries");
            return Err(scanner.expected(what));
        }
        let row = scanner.index("a row", 1, rows)?;
        let column = scanner.index("a column", 1, columns)?;
        // With no value after it, the last column may have lost digits.
        if scanner.at_end() && has_values {
            return Err(scanner.truncated("entries", announced, entries.len()));
        }
        entries.push([row, first_column + column]);
        scanner.skip_line();
    }
    if entries.len() < announced {
        return Err(scanner.truncated("entries", announced, entries.len()));
    }
    NamedGraph::from_entries(entries, names)
}
