//! JSON on one line. The keys of an answer are defined by `edgecsp-solver`.

use std::io::{self, Write};

use edgecsp_solver::Named;
use edgecsp_solver::words::is_active;
use serde::Serialize;
use serde_json::ser::Formatter;

use super::Report;
use super::stopwatch::Seconds;

#[derive(Serialize)]
struct Timed<'a> {
    #[serde(flatten)]
    answer: &'a Named<'a>,
    seconds: Seconds,
}

pub(super) fn write(report: &Report, out: &mut impl Write) -> io::Result<()> {
    let (answer, seconds) = (&report.answer, report.seconds);
    write_line(&Timed { answer, seconds }, out)
}

/// Writes `value` and ends the line.
pub fn write_line(value: &impl Serialize, out: &mut impl Write) -> io::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(
        &mut *out,
        ForTerminal,
    ))?;
    out.write_all(b"\n")
}

/// Escapes everything that a terminal would act on, and writes times to the microsecond.
struct ForTerminal;

impl Formatter for ForTerminal {
    fn write_f64<W: ?Sized + Write>(&mut self, out: &mut W, seconds: f64) -> io::Result<()> {
        write!(out, "{seconds:.6}")
    }

    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        let mut written = 0;
        for (start, c) in text.char_indices().filter(|&(_, c)| is_active(c)) {
            write!(out, "{}\\u{:04x}", &text[written..start], u32::from(c))?;
            written = start + c.len_utf8();
        }
        out.write_all(&text.as_bytes()[written..])
    }
}
