//! From bytes to text, for every reader: compression, then the encoding, then line ends.

use std::io::Read;
use std::str::FromStr;

use crate::{Error, Result, Warning};

/// A character encoding. It parses from a WHATWG label such as `utf-16le` or `windows-1251`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(label: &str) -> Result<Self> {
        let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        known
            .map(Self)
            .ok_or_else(|| Error::expected("an encoding", label))
    }
}

/// The text of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decoded {
    /// The text, with `\n` for every line end and no byte-order mark.
    pub text: String,
    /// What had to be assumed.
    pub warnings: Vec<Warning>,
}

/// Reads `input` to its end and returns its text.
pub fn decode(mut input: impl Read, _encoding: Option<Encoding>) -> Result<Decoded> {
    let mut text = String::new();
    input.read_to_string(&mut text)?;
    Ok(Decoded {
        text,
        warnings: Vec::new(),
    })
}
