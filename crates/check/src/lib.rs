#![doc = include_str!("../README.md")]

mod bound;
pub mod cases;
mod certificate;
mod claim;
mod fingerprint;
pub mod formula;
pub mod graph;
pub mod objective;
pub mod patched;
pub mod planar;
mod problem;
mod rejection;
mod text;
mod version;

pub use certificate::{Certificate, CertificateFile, Question};
pub use claim::{Bound, Claim, Sets, Verdict};
pub use dmatroid;
pub use fingerprint::Fingerprint;
pub use problem::{Literal, Problem, ProblemError};
pub use rejection::Rejection;
pub use text::{ParseError, ParseErrorKind};
