//! From bytes to text, for every reader: compression, then the encoding, then line ends.

mod binary;
mod buffer;
#[cfg(feature = "compression")]
mod decompress;
mod encoding;
#[cfg(feature = "xlsx")]
mod workbook;

use std::io::Read;
use std::path::Path;

pub use encoding::Encoding;

use crate::{Error, ErrorKind, Format, Result, Setting, Warning, limits, memory};
use buffer::Buffer;

/// The text of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decoded {
    /// The text, with `\n` for every line end and no byte-order mark.
    pub text: String,
    /// What had to be assumed.
    pub warnings: Vec<Warning>,
    /// Whether the text is made from the cells of a workbook.
    is_workbook: bool,
}

impl Decoded {
    /// Whether the text is made from the cells of a workbook.
    pub fn is_workbook(&self) -> bool {
        self.is_workbook
    }

    /// The format of the file at `path`. Unlike [`Format::detect`], which sees only the text, this
    /// knows a workbook under any name.
    pub fn format(&self, path: Option<&Path>) -> Result<Format> {
        match self.is_workbook {
            true => Ok(Format::Xlsx),
            false => Format::detect(path, &self.text),
        }
    }
}

#[derive(Clone, Copy)]
enum Compression {
    Gzip,
    Bzip2,
    Xz,
    Lzma,
    Zstd,
}

impl Compression {
    /// How many bytes tell the kinds apart.
    const MAGIC_BYTES: u64 = 14;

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
            _ if is_lzma(start) => Self::Lzma,
            _ => return None,
        })
    }

    fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Lzma => "lzma",
            Self::Zstd => "zstd",
        }
    }

    #[cfg(not(feature = "compression"))]
    fn decompress(self, _: impl Read, _: &mut Buffer) -> Result<()> {
        Err(crate::format::needs_feature(self.name(), "compression"))
    }
}

/// The old lzma format has no signature, so this asks whether the header is plausible: a byte of
/// settings, a round size of the dictionary, the size of the text if known, and a zero.
fn is_lzma(start: &[u8]) -> bool {
    let [0..225, a, b, c, d, ref size @ .., 0] = *start.get(..14).unwrap_or_default() else {
        return false;
    };
    let dictionary = u32::from_le_bytes([a, b, c, d]);
    let is_round = dictionary >= 4096 && matches!(dictionary >> dictionary.trailing_zeros(), 1 | 3);
    is_round && (size == [0xff; 8] || size[5..] == [0; 3])
}

/// Reads `input` to its end and returns its text.
///
/// gzip, bzip2, xz, lzma and zstd are recognised by their first bytes. So is an xlsx workbook, whose
/// text is one sheet with tabs between the cells.
///
/// A byte-order mark settles the encoding. Without one, `encoding` does; without that, the text is
/// UTF-16 if its zero bytes say so, or what its XML declaration says, and otherwise UTF-8, in which
/// stray bytes are read as Windows-1252 with a warning.
/// Reading stops as soon as the text passes one of the [`limits`].
pub fn decode(input: impl Read, encoding: Option<Encoding>) -> Result<Decoded> {
    decode_with(input, encoding, None)
}

/// As [`decode`], for the sheet of a workbook that has this `name`, in either case. The sheet may be
/// hidden. If there is none of that name, the error lists the sheets.
pub fn decode_sheet(input: impl Read, name: &str) -> Result<Decoded> {
    decode_with(input, None, Some(name))
}

fn decode_with(
    mut input: impl Read,
    encoding: Option<Encoding>,
    sheet: Option<&str>,
) -> Result<Decoded> {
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
    let bytes = buffer.into_bytes();
    let is_workbook = bytes.starts_with(binary::ZIP);
    let text = match is_workbook {
        #[cfg(feature = "xlsx")]
        true => workbook::to_text(&bytes, sheet, &mut warnings)?,
        #[cfg(not(feature = "xlsx"))]
        true => return Err(crate::format::needs_feature("a zipped spreadsheet", "xlsx")),
        false if sheet.is_some() => {
            let message = "the file is no xlsx workbook, so it has no sheets";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        false => encoding::to_utf8(bytes, encoding, &mut warnings)?,
    };
    limits::check_size(text.len())?;
    let text = tidy(text)?;
    if let Some(offset) = memchr::memchr(0, text.as_bytes()) {
        let error = Error::malformed("found a zero byte: the file is damaged or not text");
        let error = error.with_hint([Setting::Encoding], "if it is text in another encoding");
        return Err(error.at_offset(&text, offset));
    }
    Ok(Decoded {
        text,
        warnings,
        is_workbook,
    })
}

/// Unifies line ends, and drops the end-of-file mark of DOS and the byte-order marks that joining
/// files leaves at the starts of lines.
fn tidy(mut text: String) -> Result<String> {
    text.truncate(text.trim_end_matches('\x1a').len());
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        let mut bytes = text.into_bytes();
        unify_line_ends(&mut bytes);
        text = String::from_utf8(bytes).expect("only ASCII bytes changed");
    }
    const JOINT: &str = "\n\u{feff}";
    if memchr::memmem::find(text.as_bytes(), JOINT.as_bytes()).is_some() {
        memory::check(2 * text.len())?;
        text = text.replace(JOINT, "\n");
    }
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    Ok(text)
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
