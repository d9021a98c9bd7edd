//! How a run ends: its exit status, or the error that stopped it.

use std::fmt::Display;
use std::io;

/// The result of anything that can stop a command.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The exit status of the process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// The question was answered, with yes or with no.
    Answered = 0,
    /// Bad input, a rejected certificate, or output that could not be written.
    Failed = 1,
    /// Options that are wrong or do not go together.
    Usage = 2,
    /// The input is fine, but there is no answer.
    NoAnswer = 3,
    /// Satisfiable, under `--sat-codes`.
    Satisfiable = 10,
    /// Unsatisfiable, under `--sat-codes`.
    Unsatisfiable = 20,
}

/// Why a command stopped. `main` prints it on standard error.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A message and the status to exit with.
    #[error("{1}")]
    Message(Exit, String),
    /// Whoever read our output has gone, which deserves no message.
    #[error("the output was closed")]
    ClosedPipe,
}

impl Error {
    /// Bad input or a rejected certificate: exit 1.
    pub fn input(message: impl Display) -> Self {
        Self::Message(Exit::Failed, message.to_string())
    }

    /// Bad usage: exit 2.
    pub fn usage(message: impl Display) -> Self {
        Self::Message(Exit::Usage, message.to_string())
    }

    /// No answer, in a command that prints no `s` line: exit 3.
    pub fn no_answer(message: impl Display) -> Self {
        Self::Message(Exit::NoAnswer, message.to_string())
    }

    /// A self-check failed, so the answer is withheld: exit 3.
    pub fn internal(message: impl Display) -> Self {
        Self::no_answer(format_args!("internal error: {message}"))
    }

    /// `target` could not be written: exit 1, unless its reader has gone.
    pub fn writing(target: impl Display, error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Message(Exit::Failed, format!("cannot write {target}: {error}")),
        }
    }
}

impl From<edgecsp_solver::Error> for Error {
    fn from(error: edgecsp_solver::Error) -> Self {
        match error {
            edgecsp_solver::Error::Invalid(_) => Self::usage(error),
            edgecsp_solver::Error::TooLarge(_) | edgecsp_solver::Error::SatSolver(_) => {
                Self::input(error)
            }
            _ => Self::no_answer(error),
        }
    }
}
