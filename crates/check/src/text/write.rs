//! From certificates to text.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use dmatroid::CountSet;

use super::{MAGIC, objective};
use crate::graph::Degrees;
use crate::{Bound, CertificateFile, Claim, Question, Sets};

const BITS_PER_LINE: usize = 64;
const NUMBERS_PER_LINE: usize = 16;

impl CertificateFile {
    /// Writes the file as text, which [`str::parse`] reads. `out` needs no buffer of its own.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let out = &mut BufWriter::with_capacity(1 << 16, out);
        writeln!(out, "{MAGIC} {}", self.version())?;
        for (name, value) in &self.options {
            writeln!(out, "option {}={}", escape(name), escape(value))?;
        }
        for certificate in &self.certificates {
            write_question(out, &certificate.question)?;
            writeln!(out, "input {}", certificate.input)?;
            write_claim(out, &certificate.claim)?;
        }
        writeln!(out, "end")?;
        out.flush()
    }
}

/// Writes `%`, `=`, spaces and control characters as `%` and two hexadecimal digits.
fn escape(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '\0'..=' ' | '%' | '=' | '\x7f' => format!("%{:02X}", u32::from(c)),
        _ => c.to_string(),
    });
    escaped.collect()
}

fn write_question(out: &mut impl Write, question: &Question) -> io::Result<()> {
    match question {
        Question::Instance => writeln!(out, "question instance"),
        Question::Matching(capacity) => writeln!(out, "question matching {capacity}"),
        Question::Factor(degrees) => write_degrees(out, "question factor", degrees),
        Question::Pairs(rules) => rules.write(out),
        Question::Formula(evidence) => {
            writeln!(out, "question formula")?;
            evidence.write(out)
        }
        Question::Planar(evidence) => {
            writeln!(out, "question planar")?;
            evidence.write(out)
        }
        Question::Cut(walks) => objective::write_walks(out, walks),
    }
}

pub(crate) fn write_degrees(
    out: &mut impl Write,
    start: &str,
    degrees: &Degrees,
) -> io::Result<()> {
    writeln!(out, "{start} {}", degrees.default)?;
    let mut overrides = degrees.overrides.iter();
    overrides.try_for_each(|(vertex, allowed)| writeln!(out, "vertex {vertex} {allowed}"))?;
    degrees.costs.iter().try_for_each(|(vertex, costs)| {
        let owner = vertex.map_or("default".to_owned(), |vertex| vertex.to_string());
        writeln!(out, "costs {owner} {}", costs.replace(['\n', '\r'], " "))
    })
}

fn write_claim(out: &mut impl Write, claim: &Claim) -> io::Result<()> {
    match claim {
        Claim::Assignment(values) => {
            writeln!(out, "claim assignment")?;
            write_bits(out, "values", values)
        }
        Claim::Bound(bound) => write_bound(out, "claim", bound),
        Claim::EmptyConstraint(constraint) => writeln!(out, "claim empty {constraint}"),
        Claim::Nothing => writeln!(out, "claim nothing"),
        Claim::Patched(patched) => patched.write(out),
        Claim::Pairs(proof) => proof.write(out),
        Claim::Cases(cases) => cases.write(out),
        Claim::Optimum(optimum) => optimum.write(out),
    }
}

pub(crate) fn write_bound(out: &mut impl Write, keyword: &str, bound: &Bound) -> io::Result<()> {
    writeln!(out, "{keyword} bound {} {}", bound.lower, bound.upper)?;
    write_bits(out, "labels", &bound.labeling)?;
    write_sets(out, &bound.sets)
}

pub(crate) fn write_sets(out: &mut impl Write, sets: &Sets) -> io::Result<()> {
    for (base, variables) in sets.iter() {
        match base {
            None => out.write_all(b"root")?,
            Some(base) => {
                out.write_all(b"base")?;
                write_numbers(out, [base])?;
                out.write_all(b" :")?;
            }
        }
        write_numbers(out, variables.iter().copied())?;
        out.write_all(b"\n")?;
    }
    Ok(())
}

/// Writes whole lines that start with `keyword`, which `Lines::bits` reads.
pub(crate) fn write_bits(out: &mut impl Write, keyword: &str, bits: &[bool]) -> io::Result<()> {
    let mut line = format!("{keyword} ").into_bytes();
    for chunk in bits.chunks(BITS_PER_LINE) {
        line.truncate(keyword.len() + 1);
        line.extend(chunk.iter().map(|&bit| b'0' + u8::from(bit)));
        line.push(b'\n');
        out.write_all(&line)?;
    }
    Ok(())
}

/// Writes whole lines that start with `keyword`, which `Lines::list` reads.
pub(crate) fn write_list(
    out: &mut impl Write,
    keyword: &str,
    list: &[impl Display],
) -> io::Result<()> {
    list.chunks(NUMBERS_PER_LINE).try_for_each(|chunk| {
        out.write_all(keyword.as_bytes())?;
        chunk
            .iter()
            .try_for_each(|number| write!(out, " {number}"))?;
        out.write_all(b"\n")
    })
}

/// Writes each number after a space. There are millions, so this does without `write!`.
pub(crate) fn write_numbers(
    out: &mut impl Write,
    numbers: impl IntoIterator<Item = u32>,
) -> io::Result<()> {
    for mut number in numbers {
        let mut text = [b' '; 11];
        let width = number.checked_ilog10().unwrap_or(0) as usize + 1;
        for digit in text[1..=width].iter_mut().rev() {
            *digit = b'0' + (number % 10) as u8;
            number /= 10;
        }
        out.write_all(&text[..=width])?;
    }
    Ok(())
}

/// Writes one word, which `Line::counts` or `Line::degrees` reads.
pub(crate) fn write_counts(out: &mut impl Write, counts: &CountSet) -> io::Result<()> {
    write!(out, "{counts}")
}
