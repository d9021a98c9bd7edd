//! Output files. Each appears whole or not at all, and none replaces an input or another output.

mod claims;
mod descriptors;
mod extensions;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub use claims::{claim_input, claim_output};
pub use descriptors::note_inherited;
pub use extensions::{expect_extension, format_extension};
use tempfile::NamedTempFile;

use crate::error::{Error, Result};
use crate::terminal::{self, Output};

/// The temporary files being written, for an interrupted run to remove.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Whether `path` is `-`, which stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Writes `content` beside `path` and then renames it, so that a failure keeps the old file.
/// A descriptor, device or pipe is written directly. An extension such as `.gz` is honoured.
pub fn write(path: &Path, content: impl FnOnce(&mut Output) -> io::Result<()>) -> Result<()> {
    claims::ensure_output(path)?;
    let content = |sink: &mut dyn Write| extensions::write_compressed(path, sink, content);
    let written = claims::resolve(path).and_then(|target| match descriptors::named_by(&target) {
        Some(descriptor) => content(&mut descriptors::open(descriptor)?),
        None if fs::metadata(path).is_ok_and(|old| !old.is_file()) => {
            content(&mut File::create(path)?)
        }
        None => replace(&target, content),
    });
    written.map_err(|error| Error::writing(path.display(), error))
}

/// Writes to `path`, or to standard output if there is none or it is `-`.
pub fn write_or_print(
    path: Option<&Path>,
    content: impl FnOnce(&mut Output) -> io::Result<()>,
) -> Result<()> {
    match path.filter(|path| !is_standard_stream(path)) {
        Some(path) => write(path, content),
        None => terminal::print(content),
    }
}

/// Removes the unfinished files. No other can be started while the result is held.
pub fn discard_unfinished() -> impl Sized {
    let unfinished = unfinished();
    for path in unfinished.iter() {
        let _ = fs::remove_file(path);
    }
    unfinished
}

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn replace(
    target: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut temporary = start_beside(target)?;
    let written = fs::metadata(target)
        .map_or(Ok(()), |old| {
            temporary.as_file().set_permissions(old.permissions())
        })
        .and_then(|()| content(temporary.as_file_mut()))
        .and_then(|()| temporary.as_file().sync_all());
    let mut unfinished = unfinished();
    unfinished.retain(|path| path != temporary.path());
    match written {
        Ok(()) => Ok(temporary.persist(target).map(drop)?),
        Err(error) => temporary.close().and(Err(error)),
    }
}

fn start_beside(target: &Path) -> io::Result<NamedTempFile> {
    let mut unfinished = unfinished();
    // `File::create_new` gives the usual permissions, where tempfile's own are private.
    let temporary = tempfile::Builder::new()
        .prefix(".edgecsp-")
        .make_in(target.parent().unwrap_or(target), |path| {
            File::create_new(path)
        })?;
    unfinished.push(temporary.path().to_owned());
    Ok(temporary)
}
