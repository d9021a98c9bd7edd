//! Compressed input. Every stream of a concatenation is read, and every checksum compared.

use std::error::Error as StdError;
use std::io::{self, BufRead, BufReader, Read};

use lzma_rust2::{LzmaReader, XzReader};
use ruzstd::decoding::StreamingDecoder;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};

use super::Compression;
use super::buffer::Buffer;
use crate::{Error, ErrorKind, Result, limits};

/// The most memory that an xz or lzma header may ask for. `xz -9` needs 65 MiB.
const XZ_MEMORY_KIB: u32 = 256 << 10;

impl Compression {
    pub(super) fn decompress(self, input: impl Read, buffer: &mut Buffer) -> Result<()> {
        let mut input = BufReader::with_capacity(1 << 16, input);
        loop {
            self.one_stream(&mut input, buffer)?;
            if !skip_padding(&mut input)? {
                return Ok(());
            }
        }
    }

    fn one_stream(self, input: &mut impl BufRead, buffer: &mut Buffer) -> Result<()> {
        let explain = |error| self.explain(error);
        match self {
            Self::Gzip => buffer.fill(flate2::bufread::GzDecoder::new(input), explain),
            Self::Bzip2 => buffer.fill(bzip2::bufread::BzDecoder::new(input), explain),
            Self::Xz => buffer.fill(XzReader::new_mem_limit(input, true, XZ_MEMORY_KIB), explain),
            Self::Lzma => lzma_stream(input, buffer),
            Self::Zstd => zstd_frame(input, buffer),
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

/// Skips the zeros with which tapes and archivers fill a last block. True if more follows.
fn skip_padding(input: &mut impl BufRead) -> Result<bool> {
    let mut skipped = 0;
    loop {
        let ahead = input.fill_buf()?;
        let zeros = ahead.iter().take_while(|&&byte| byte == 0).count();
        if zeros == 0 {
            return Ok(!ahead.is_empty());
        }
        input.consume(zeros);
        skipped += zeros;
        limits::check_size(skipped)?;
    }
}

fn is_early_end(error: &io::Error) -> bool {
    let causes = std::iter::successors(Some(error as &dyn StdError), |&cause| cause.source());
    causes
        .filter_map(|cause| cause.downcast_ref::<io::Error>())
        .any(|cause| cause.kind() == io::ErrorKind::UnexpectedEof)
}

/// The old lzma format has one stream to a file, and its reader reads ahead.
fn lzma_stream(input: impl BufRead, buffer: &mut Buffer) -> Result<()> {
    let explain = |error| Compression::Lzma.explain(error);
    let mut reader = LzmaReader::new_mem_limit(input, XZ_MEMORY_KIB, None).map_err(explain)?;
    buffer.fill(&mut reader, explain)?;
    let (input, ahead) = reader.into_parts();
    match skip_padding(&mut ahead.as_slice().chain(input))? {
        true => Err(Error::damaged("the lzma data", "more follows its end")),
        false => Ok(()),
    }
}

/// `ruzstd` reads one frame, and leaves skippable frames and the checksum to its caller.
fn zstd_frame(mut input: impl BufRead, buffer: &mut Buffer) -> Result<()> {
    let explain = |error| Compression::Zstd.explain(error);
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
    Ok(())
}
