#![doc = include_str!("../README.md")]

pub mod costs;
mod decode;
mod detect;
pub mod ecsp;
mod format;
pub mod formula;
pub mod graph;
pub mod lp;
mod memory;
pub mod mesh;
mod moved;
mod scan;

pub use decode::{Decoded, Encoding, decode, decode_sheet};
use edgecsp_input::{error, names};
pub use format::Format;
pub use moved::*;
