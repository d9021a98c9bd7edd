#![doc = include_str!("../README.md")]

pub mod certify;
mod decode;
mod detect;
pub mod ecsp;
mod error;
mod format;
pub mod formula;
pub mod graph;
pub mod limits;
pub mod mesh;
mod names;
mod scan;

pub use decode::{Decoded, Encoding, decode};
pub use error::{Error, ErrorKind, Result, Warning};
pub use format::Format;
pub use names::{Name, Names};
