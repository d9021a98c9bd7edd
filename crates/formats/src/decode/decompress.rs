//! Compressed input. Every stream of a concatenation is read, and every checksum compared.

use std::error::Error as StdError;
use std::io::{self, BufRead, BufReader, Read};

use ruzstd::decoding::StreamingDecoder;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};

use super::Compression;
use super::buffer::Buffer;
use crate::{Error, ErrorKind, Result};

/// The most memory that an xz header may ask for. `xz -9` needs 65 MiB.
const XZ_MEMORY_KIB: u32 = 256 << 10;

impl Compression {
    pub(super) fn decompress(self, input: impl Read, buffer: &mut Buffer) -> Result<()> {
        let input = BufReader::with_capacity(1 << 16, input);
        let explain = |error| self.explain(error);
        match self {
            Self::Gzip => buffer.fill(flate2::bufread::MultiGzDecoder::new(input), explain),
            Self::Bzip2 => buffer.fill(bzip2::bufread::MultiBzDecoder::new(input), explain),
            Self::Xz => {
                let reader = lzma_rust2::XzReader::new_mem_limit(input, true, XZ_MEMORY_KIB);
                buffer.fill(reader, explain)
            }
            Self::Zstd => zstd_frames(input, buffer),
        }
    }

    fn explain(self, error: io::Error) -> Error {
        let name = self.name();
        if error.raw_os_error().is_some() {
            error.into()
        } else if is_early_end(&error) {
            Error::new(
                ErrorKind::Truncated,
                format!("the {name} data is cut short"),
            )
        } else if error.kind() == io::ErrorKind::OutOfMemory {
            let message = format!("the {name} data needs too much memory to unpack");
            Error::new(ErrorKind::TooLarge, message)
        } else {
            Error::malformed(format!("the {name} data is damaged or cut short: {error}"))
        }
    }
}

fn is_early_end(error: &io::Error) -> bool {
    let causes = std::iter::successors(Some(error as &dyn StdError), |&cause| cause.source());
    causes
        .filter_map(|cause| cause.downcast_ref::<io::Error>())
        .any(|cause| cause.kind() == io::ErrorKind::UnexpectedEof)
}

/// `ruzstd` reads one frame, and leaves skippable frames and the checksum to its caller.
fn zstd_frames(mut input: impl BufRead, buffer: &mut Buffer) -> Result<()> {
    let explain = |error| Compression::Zstd.explain(error);
    while !input.fill_buf()?.is_empty() {
        match StreamingDecoder::new(&mut input) {
            Ok(mut frame) => {
                buffer.fill(&mut frame, explain)?;
                let stored = frame.decoder.get_checksum_from_data();
                if stored.is_some() && stored != frame.decoder.get_calculated_checksum() {
                    return Err(explain(io::Error::other("the checksum does not match")));
                }
            }
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let length = u64::from(length);
                if io::copy(&mut input.by_ref().take(length), &mut io::sink())? < length {
                    return Err(explain(io::ErrorKind::UnexpectedEof.into()));
                }
            }
            Err(error) => return Err(explain(io::Error::other(error))),
        }
    }
    Ok(())
}
