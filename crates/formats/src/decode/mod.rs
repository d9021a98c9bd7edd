//! From bytes to text, for every reader: compression, then the encoding, then line ends.

mod buffer;
#[cfg(feature = "compression")]
mod decompress;
mod encoding;

use std::io::Read;

pub use encoding::Encoding;

use crate::{Error, ErrorKind, Result, Warning, limits};
use buffer::Buffer;

/// The text of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decoded {
    /// The text, with `\n` for every line end and no byte-order mark.
    pub text: String,
    /// What had to be assumed.
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Copy)]
enum Compression {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Compression {
    /// How many bytes tell the kinds apart.
    const MAGIC_BYTES: u64 = 10;

    fn of(start: &[u8]) -> Option<Self> {
        Some(match start {
            [0x1f, 0x8b, ..] => Self::Gzip,
            // The marker of a block or of the end follows, which tells bzip2 from a name.
            [b'B', b'Z', b'h', b'1'..=b'9', marker @ ..]
                if marker.starts_with(b"1AY&SY") || marker.starts_with(b"\x17rE8") =>
            {
                Self::Bzip2
            }
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Self::Xz,
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Self::Zstd,
            _ => return None,
        })
    }

    fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
        }
    }

    #[cfg(not(feature = "compression"))]
    fn decompress(self, _: impl Read, _: &mut Buffer) -> Result<()> {
        let message = format!("reading {} needs the feature `compression`", self.name());
        Err(Error::new(ErrorKind::Unsupported, message))
    }
}

/// Reads `input` to its end and returns its text.
///
/// gzip, bzip2, xz and zstd are recognised by their first bytes. A byte-order mark settles the
/// encoding. Without one, `encoding` does; without that, the text is UTF-16 if its zero bytes say
/// so and otherwise UTF-8, in which stray bytes are read as Windows-1252 with a warning.
/// Reading stops as soon as the text passes one of the [`limits`].
pub fn decode(mut input: impl Read, encoding: Option<Encoding>) -> Result<Decoded> {
    let mut start = Vec::new();
    let mut magic = input.by_ref().take(Compression::MAGIC_BYTES);
    magic.read_to_end(&mut start)?;
    let input = start.as_slice().chain(input);
    let mut buffer = Buffer::default();
    match Compression::of(&start) {
        Some(compression) => compression.decompress(input, &mut buffer)?,
        None => buffer.fill(input, Error::from)?,
    }
    let mut warnings = Vec::new();
    let text = encoding::to_utf8(buffer.into_bytes(), encoding, &mut warnings)?;
    limits::check_size(text.len())?;
    let text = tidy(text);
    if let Some(offset) = memchr::memchr(0, text.as_bytes()) {
        let message = "found a zero byte: the file is damaged or not text, or needs --encoding";
        return Err(Error::new(ErrorKind::Malformed, message).at_offset(&text, offset));
    }
    Ok(Decoded { text, warnings })
}

/// Unifies line ends, and drops the end-of-file mark of DOS and the byte-order marks that joining
/// files leaves at the starts of lines.
fn tidy(mut text: String) -> String {
    text.truncate(text.trim_end_matches('\x1a').len());
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        let mut bytes = text.into_bytes();
        unify_line_ends(&mut bytes);
        text = String::from_utf8(bytes).expect("only ASCII bytes changed");
    }
    const JOINT: &str = "\n\u{feff}";
    if memchr::memmem::find(text.as_bytes(), JOINT.as_bytes()).is_some() {
        text = text.replace(JOINT, "\n");
    }
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    text
}

/// `\r\r\n`, which is what translating a file twice makes, is one line end.
fn unify_line_ends(bytes: &mut Vec<u8>) {
    let (mut kept, mut start) = (0, 0);
    while let Some(len) = memchr::memchr(b'\r', &bytes[start..]) {
        bytes.copy_within(start..start + len, kept);
        start += len;
        start += match bytes[start + 1..] {
            [b'\n', ..] => 2,
            [b'\r', b'\n', ..] => 3,
            _ => 1,
        };
        bytes[kept + len] = b'\n';
        kept += len + 1;
    }
    bytes.drain(kept..start);
}
