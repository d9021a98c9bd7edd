//! Edges as CSV or TSV.

use std::io::{self, BufWriter, Write};

use crate::{Name, Names};

/// Writes `edges`, whose ends index `names`, as CSV under the header `source,target`.
///
/// A name that a spreadsheet would run as a formula gets an apostrophe in front. It is an error if
/// an end has no name.
pub fn write_csv(
    output: impl Write,
    names: &Names,
    edges: impl IntoIterator<Item = [u32; 2]>,
) -> io::Result<()> {
    write_table(output, names, edges, ',')
}

/// As [`write_csv`], with a tab between the fields.
pub fn write_tsv(
    output: impl Write,
    names: &Names,
    edges: impl IntoIterator<Item = [u32; 2]>,
) -> io::Result<()> {
    write_table(output, names, edges, '\t')
}

fn write_table(
    output: impl Write,
    names: &Names,
    edges: impl IntoIterator<Item = [u32; 2]>,
    separator: char,
) -> io::Result<()> {
    let mut output = BufWriter::new(output);
    writeln!(output, "source{separator}target")?;
    for ends in edges {
        for (end, terminator) in ends.into_iter().zip([separator as u8, b'\n']) {
            if end as usize >= names.len() {
                let message = format!("vertex {end} has no name");
                return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
            }
            write_field(&mut output, names.get(end as usize))?;
            output.write_all(&[terminator])?;
        }
    }
    output.flush()
}

fn write_field(output: &mut impl Write, name: Name) -> io::Result<()> {
    let Some(text) = name.as_text() else {
        return write!(output, "{name}");
    };
    let is_plain = |c: char| c.is_alphanumeric() || matches!(c, ' ' | '_' | '.' | '-' | '\'');
    if !is_formula(text) && text.chars().all(is_plain) && text.trim() == text {
        return output.write_all(text.as_bytes());
    }
    let guard = if is_formula(text) { "'" } else { "" };
    write!(output, "\"{guard}{}\"", text.replace('"', "\"\""))
}

fn is_formula(text: &str) -> bool {
    let is_negative_number =
        |digits: &str| digits.parse::<u64>().is_ok() && !digits.starts_with('+');
    let signs = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
    text.starts_with(['\t', '\r', '\n'])
        || text.trim_start().starts_with(signs)
            && !text.strip_prefix('-').is_some_and(is_negative_number)
}
