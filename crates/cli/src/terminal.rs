//! Standard output and standard error. Unlike `println!`, nothing here panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};

pub use edgecsp_solver::words::{Name, Text, counted};

use crate::error::{Error, Exit, Result};
use crate::progress;

/// A buffered destination: standard output or a file.
pub type Output<'a> = BufWriter<&'a mut dyn Write>;

/// Runs `content` on a buffer in front of `sink`, and flushes it.
pub fn buffered(
    sink: &mut dyn Write,
    content: impl FnOnce(&mut Output) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    content(&mut out)?;
    out.flush()
}

/// Writes `content` to standard output.
pub fn print(content: impl FnOnce(&mut Output) -> io::Result<()>) -> Result<()> {
    let write = || buffered(&mut io::stdout().lock(), content);
    // A pipe can block for long, and Ctrl-C must still be able to clear the bar.
    let written = match io::stdout().is_terminal() {
        true => progress::hidden(write),
        false => write(),
    };
    written.map_err(|error| Error::writing("standard output", error))
}

/// Writes a warning to standard error.
pub fn warn(message: impl Display) {
    complain("warning", message);
}

/// Writes `label: message` to standard error. A failure to do so has nowhere to be reported.
pub fn complain(label: &str, message: impl Display) {
    let message = message.to_string();
    let lines: Vec<String> = message.lines().map(|line| Text(line).to_string()).collect();
    let _ = progress::hidden(|| writeln!(io::stderr(), "{label}: {}", lines.join("\n")));
}

/// Prints the error, if there is one, and gives the exit status.
pub fn conclude(result: Result<Exit>) -> Exit {
    match result {
        Ok(exit) => exit,
        Err(Error::ClosedPipe) => Exit::Answered,
        Err(Error::Message(exit, message)) => {
            complain("error", message);
            exit
        }
    }
}
