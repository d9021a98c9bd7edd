//! From text to certificates. Memory is taken only for what the text holds.

use std::str::FromStr;

use super::lines::excerpt;
use super::{LATEST, Line, Lines, MAGIC, ParseError, ParseErrorKind, objective};
use crate::cases::Cases;
use crate::graph::Degrees;
use crate::objective::Optimum;
use crate::patched::PatchedBound;
use crate::{Bound, Certificate, CertificateFile, Claim, Fingerprint, Question, Sets};
use crate::{dense, formula, planar};

/// Reads the text that [`CertificateFile::write`] writes.
impl FromStr for CertificateFile {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let mut lines = Lines::new(text);
        let version = read_frame(text, &mut lines)?;
        let mut file = Self::default();
        while let Some(line) = lines.take("option") {
            file.options.push(read_option(line)?);
        }
        while let Some(line) = lines.take("question") {
            let question = read_question(line, &mut lines)?;
            let input = read_fingerprint(lines.expect("input")?)?;
            let claim = read_claim(&mut lines)?;
            let certificate = Certificate::new(question, input, claim);
            if certificate.version() > version {
                return Err(line.error(ParseErrorKind::NeedsVersion(certificate.version())));
            }
            file.certificates.push(certificate);
        }
        let end = lines.take("end");
        end.ok_or_else(|| lines.unexpected("`question` or `end`"))?
            .finish()?;
        if !lines.is_at_end() {
            return Err(lines.unexpected("nothing after `end`"));
        }
        Ok(file)
    }
}

/// Reads the version, and looks at the last line so that a cut is never taken for a smaller fault.
fn read_frame(text: &str, lines: &mut Lines) -> Result<u32, ParseError> {
    let at_start = |kind| ParseError { line: 1, kind };
    let first = lines.take(MAGIC);
    let version = first
        .ok_or(at_start(ParseErrorKind::NotACertificate))?
        .rest();
    let known = (1..=LATEST).find(|known| known.to_string() == version);
    if known.is_none() && !version.is_empty() {
        return Err(at_start(ParseErrorKind::UnknownVersion(excerpt(version))));
    }
    if !text.lines().rev().any(|line| line.trim_ascii() == "end") {
        return Err(ParseError {
            line: text.lines().count(),
            kind: ParseErrorKind::Truncated,
        });
    }
    known.ok_or(at_start(ParseErrorKind::UnknownVersion(String::new())))
}

fn read_option(mut line: Line) -> Result<(String, String), ParseError> {
    let whole = line.rest();
    let option = whole.split_once('=');
    let option = option.and_then(|(name, value)| Some((unescape(name)?, unescape(value)?)));
    let word = line.word();
    option.ok_or_else(|| line.unexpected("NAME=VALUE", word))
}

fn unescape(text: &str) -> Option<String> {
    let mut pieces = text.split('%');
    let mut plain = pieces.next()?.to_owned();
    for piece in pieces {
        let (code, rest) = piece.split_at_checked(2)?;
        let byte = u8::from_str_radix(code, 16).ok().filter(u8::is_ascii)?;
        plain.push(char::from(byte));
        plain.push_str(rest);
    }
    Some(plain)
}

fn read_question(mut line: Line, lines: &mut Lines) -> Result<Question, ParseError> {
    let question = match line.word() {
        "instance" => Question::Instance,
        "matching" => Question::Matching(line.number()?),
        "factor" => Question::Factor(read_overrides(Degrees::new(line.degrees()?), lines)?),
        "formula" => Question::Formula(formula::Evidence::read(lines)?),
        "planar" => Question::Planar(planar::Evidence::read(lines)?),
        "cut" => Question::Cut(objective::read_walks(lines)?),
        "pairs" => Question::Pairs(dense::Rules::read(&mut line, lines)?.into()),
        other => return Err(line.unexpected("a kind of question", other)),
    };
    line.finish()?;
    Ok(question)
}

pub(crate) fn read_overrides(
    mut degrees: Degrees,
    lines: &mut Lines,
) -> Result<Degrees, ParseError> {
    while let Some(mut line) = lines.take("vertex") {
        let vertex: u32 = line.number()?;
        if degrees.overrides.insert(vertex, line.degrees()?).is_some() {
            return Err(line.unexpected("each vertex once", &vertex.to_string()));
        }
        line.finish()?;
    }
    while let Some(mut line) = lines.take("costs") {
        let owner = line.word();
        let vertex = (owner != "default").then(|| owner.parse()).transpose();
        let new = vertex
            .ok()
            .filter(|vertex| !degrees.costs.contains_key(vertex));
        let vertex = new.ok_or_else(|| line.unexpected("`default` or a vertex, once", owner))?;
        degrees.costs.insert(vertex, line.rest().to_owned());
    }
    Ok(degrees)
}

fn read_fingerprint(mut line: Line) -> Result<Fingerprint, ParseError> {
    let word = line.word();
    let value = u64::from_str_radix(word, 16);
    let value = value.map_err(|_| line.unexpected("a hexadecimal fingerprint", word))?;
    line.finish()?;
    Ok(Fingerprint(value))
}

fn read_claim(lines: &mut Lines) -> Result<Claim, ParseError> {
    let mut line = lines.expect("claim")?;
    let claim = match line.word() {
        "assignment" => Claim::Assignment(lines.bits("values")?),
        "bound" => Claim::Bound(read_bound(&mut line, lines)?),
        "empty" => Claim::EmptyConstraint(line.number()?),
        "nothing" => Claim::Nothing,
        "patched" => Claim::Patched(PatchedBound::read(&mut line, lines)?),
        "cases" => Claim::Cases(Cases::read(lines)?),
        "optimum" => Claim::Optimum(Optimum::read(&mut line, lines)?),
        "pairs" => Claim::Pairs(dense::Proof::read(&mut line, lines)?),
        other => return Err(line.unexpected("a kind of claim", other)),
    };
    line.finish()?;
    Ok(claim)
}

/// Reads the two bounds from `line`, and then the labels and the sets.
pub(crate) fn read_bound(line: &mut Line, lines: &mut Lines) -> Result<Bound, ParseError> {
    Ok(Bound {
        lower: line.number()?,
        upper: line.number()?,
        labeling: lines.bits("labels")?,
        sets: read_sets(lines)?,
    })
}

pub(crate) fn read_sets(lines: &mut Lines) -> Result<Sets, ParseError> {
    let mut sets = Sets::default();
    let mut variables = Vec::new();
    loop {
        let (base, mut line) = if let Some(mut line) = lines.take("base") {
            let base = line.number()?;
            match line.word() {
                ":" => (Some(base), line),
                other => return Err(line.unexpected("`:`", other)),
            }
        } else if let Some(line) = lines.take("root") {
            (None, line)
        } else {
            return Ok(sets);
        };
        while !line.is_empty() {
            variables.push(line.number()?);
        }
        sets.push(base, variables.drain(..));
    }
}
