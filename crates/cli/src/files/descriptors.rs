//! Paths such as `/dev/stderr` and `/dev/fd/3`, which stand for a descriptor of this process.
//!
//! Opening or replacing such a path would reach the file behind the descriptor, and lose what was
//! written there before. So the descriptor itself is written to.

use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::sync::LazyLock;

/// The folders that have an entry for each open descriptor.
const FOLDERS: [&str; 3] = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"];

/// The descriptors that the parent passed on. Any other is one of our own.
static INHERITED: LazyLock<Vec<i32>> = LazyLock::new(|| {
    let entries = FOLDERS
        .into_iter()
        .find_map(|folder| fs::read_dir(folder).ok());
    let listed = entries.into_iter().flatten().flatten();
    let paths: Vec<_> = listed.map(|entry| entry.path()).collect();
    // The listing had a descriptor too, which is closed by now.
    let open = paths.iter().filter(|path| path.exists());
    open.filter_map(|path| number(path)).collect()
});

/// Takes note of the open descriptors. Call it before anything is opened.
pub fn note_inherited() {
    LazyLock::force(&INHERITED);
}

/// The descriptor whose entry `path` is. The folder of `path` must be canonical.
pub(super) fn named_by(path: &Path) -> Option<i32> {
    let is_parent = |folder| fs::canonicalize(folder).is_ok_and(|f| path.parent() == Some(&f));
    number(path).filter(|_| FOLDERS.into_iter().any(is_parent))
}

fn number(path: &Path) -> Option<i32> {
    path.file_name()?.to_str()?.parse().ok()
}

/// A copy of `descriptor`, which shares its position and its mode.
pub(super) fn open(descriptor: i32) -> io::Result<impl Write> {
    if !INHERITED.contains(&descriptor) {
        return Err(io::Error::other("that descriptor is not open"));
    }
    #[cfg(unix)]
    return filedescriptor::FileDescriptor::dup(&descriptor).map_err(io::Error::other);
    #[cfg(not(unix))]
    Err::<fs::File, _>(io::ErrorKind::Unsupported.into())
}
