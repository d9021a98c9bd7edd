#![doc = include_str!("../README.md")]

mod assignment;
mod bound;
pub mod cases;
mod certificate;
mod claim;
pub mod dense;
mod duals;
mod fingerprint;
pub mod formula;
pub mod graph;
pub mod objective;
mod optimality;
pub mod patched;
pub mod planar;
mod problem;
mod rejection;
mod text;
mod verdict;
mod version;

pub use bound::{Bound, Sets};
pub use certificate::{Certificate, CertificateFile, Question};
pub use claim::Claim;
pub use dmatroid;
pub use fingerprint::Fingerprint;
pub use problem::{Literal, Problem, ProblemError};
pub use rejection::Rejection;
pub use text::{ParseError, ParseErrorKind};
pub use verdict::Verdict;
