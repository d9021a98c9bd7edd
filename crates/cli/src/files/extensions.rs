//! What an output's name asks for: a compression, and a format under it.

use std::io::{self, Write};
use std::path::Path;

use crate::terminal::{self, Output, buffered};

/// The compressions that are written, and those that are not.
const COMPRESSED: [&str; 4] = ["gz", "gzip", "bz2", "xz"];
const NOT_COMPRESSED: [&str; 7] = ["zst", "zstd", "lzma", "lz4", "br", "zip", "7z"];
/// The extensions that promise no format.
const NEUTRAL: [&str; 6] = ["txt", "text", "out", "dat", "log", "tmp"];

fn last_extension(path: &Path) -> Option<String> {
    Some(path.extension()?.to_string_lossy().to_ascii_lowercase())
}

/// The extension that names a format, in lower case. A number, as in `run.1`, names none.
pub fn format_extension(path: &Path) -> Option<String> {
    let mut extension = last_extension(path)?;
    if COMPRESSED.contains(&&*extension) || NOT_COMPRESSED.contains(&&*extension) {
        extension = last_extension(path.file_stem()?.as_ref())?;
    }
    let is_word = extension.contains(char::is_alphabetic);
    (is_word && !NEUTRAL.contains(&&*extension)).then_some(extension)
}

/// Warns if `path`, which is written as `format`, has an extension other than these.
pub fn expect_extension(path: &Path, format: &str, extensions: &[&str]) {
    if format_extension(path).is_some_and(|found| !extensions.contains(&&*found)) {
        terminal::warn(format_args!(
            "{} is written as {format}, although its extension says otherwise",
            path.display()
        ));
    }
}

/// Writes `content` to `sink`, compressed as the extension of `path` asks.
pub(super) fn write_compressed(
    path: &Path,
    sink: &mut dyn Write,
    content: impl FnOnce(&mut Output) -> io::Result<()>,
) -> io::Result<()> {
    match last_extension(path).unwrap_or_default().as_str() {
        "gz" | "gzip" => {
            let mut encoder = flate2::write::GzEncoder::new(sink, flate2::Compression::default());
            buffered(&mut encoder, content)?;
            encoder.finish().map(drop)
        }
        "bz2" => {
            let mut encoder = bzip2::write::BzEncoder::new(sink, bzip2::Compression::default());
            buffered(&mut encoder, content)?;
            encoder.finish().map(drop)
        }
        "xz" => {
            let mut encoder =
                lzma_rust2::XzWriter::new(sink, lzma_rust2::XzOptions::with_preset(3))?;
            buffered(&mut encoder, content)?;
            encoder.finish().map(drop)
        }
        other => {
            if NOT_COMPRESSED.contains(&other) {
                terminal::warn(format_args!(
                    "{} is written without compression; outputs can be .gz, .bz2 or .xz",
                    path.display()
                ));
            }
            buffered(sink, content)
        }
    }
}
