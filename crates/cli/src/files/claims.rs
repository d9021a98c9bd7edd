//! The files that a run reads and writes, compared by identity so that links cannot hide a clash.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{descriptors, is_standard_stream};
use crate::error::{Error, Result};

/// How many symbolic links are followed before a loop is assumed.
const MOST_LINKS: usize = 40;

static CLAIMS: Mutex<Vec<Claim>> = Mutex::new(Vec::new());

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Input,
    Output,
    /// An output that is written where an open descriptor stands, so several can share a file.
    Descriptor,
}

#[derive(PartialEq, Eq)]
enum Identity {
    #[cfg(unix)]
    Inode(u64, u64),
    Path(PathBuf),
}

struct Claim {
    role: Role,
    path: PathBuf,
    /// None for a device or pipe, which holds nothing that could be lost.
    identity: Option<Identity>,
}

/// Records that `path` (or standard input, for `-`) is read, so that no output replaces it.
pub fn claim_input(path: &Path) -> Result<()> {
    if !is_standard_stream(path) {
        return claim(Role::Input, path, identity(path));
    }
    if is_claimed(Role::Input, path) {
        return Err(Error::usage("only one input can be standard input"));
    }
    claim(Role::Input, path, identity(Path::new("/dev/stdin")))
}

/// Records that `path` will be written. Call it before long work, so that a clash or a missing
/// folder is reported at once.
pub fn claim_output(path: &Path) -> Result<()> {
    if is_standard_stream(path) {
        return Err(Error::usage(
            "standard output carries the answer; give the name of a file in place of `-`",
        ));
    }
    let descriptor = resolve(path)
        .ok()
        .and_then(|target| descriptors::named_by(&target));
    let (role, writable) = match descriptor {
        Some(descriptor) => (Role::Descriptor, descriptors::open(descriptor).map(drop)),
        None => (Role::Output, check_writable(path)),
    };
    writable.map_err(|error| Error::writing(path.display(), error))?;
    claim(role, path, identity(path))
}

/// Claims `path` as an output unless that has been done.
pub(super) fn ensure_output(path: &Path) -> Result<()> {
    match is_claimed(Role::Output, path) || is_claimed(Role::Descriptor, path) {
        true => Ok(()),
        false => claim_output(path),
    }
}

/// The absolute path that writing to `path` reaches, whether or not the file exists. A
/// descriptor's entry is not followed to the file behind it.
pub(super) fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
            return Err(io::ErrorKind::IsADirectory.into());
        };
        let folder = folder.canonicalize()?;
        let entry = folder.join(name);
        match fs::read_link(&entry) {
            Ok(target) if descriptors::named_by(&entry).is_none() => path = folder.join(target),
            _ => return Ok(entry),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn check_writable(path: &Path) -> io::Result<()> {
    let names_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    match fs::metadata(path) {
        _ if names_folder => Err(io::ErrorKind::IsADirectory.into()),
        Ok(old) if old.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        // Renaming over it would succeed, against its owner's wish.
        Ok(old) if old.permissions().readonly() => Err(io::ErrorKind::PermissionDenied.into()),
        Ok(_) => Ok(()),
        Err(_) => resolve(path).map(drop),
    }
}

fn claims() -> MutexGuard<'static, Vec<Claim>> {
    CLAIMS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn is_claimed(role: Role, path: &Path) -> bool {
    (claims().iter()).any(|claim| claim.role == role && claim.path == path)
}

fn claim(role: Role, path: &Path, identity: Option<Identity>) -> Result<()> {
    let is_stdout = identity.is_some() && identity == self::identity(Path::new("/dev/stdout"));
    if is_stdout && role != Role::Descriptor {
        return Err(Error::usage(format_args!(
            "{} is also standard output; redirect that to a file of its own",
            path.display()
        )));
    }
    let mut claims = claims();
    let same_file = |other: &&Claim| identity.is_some() && other.identity == identity;
    for other in claims.iter().filter(same_file) {
        let (input, output) = match (role, other.role) {
            (Role::Input, Role::Input) | (Role::Descriptor, Role::Descriptor) => continue,
            (Role::Input, _) => (path, &*other.path),
            (_, Role::Input) => (&*other.path, path),
            _ => {
                return Err(Error::usage(format_args!(
                    "the outputs {} and {} are the same file; give each its own",
                    other.path.display(),
                    path.display()
                )));
            }
        };
        return Err(Error::usage(format_args!(
            "writing {} would overwrite the input {}; choose another name",
            output.display(),
            input.display()
        )));
    }
    let path = path.to_owned();
    claims.push(Claim {
        role,
        path,
        identity,
    });
    Ok(())
}

fn identity(path: &Path) -> Option<Identity> {
    let by_path = || resolve(path).ok().map(Identity::Path);
    match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => None,
        Ok(metadata) => inode(&metadata).or_else(by_path),
        Err(_) => by_path(),
    }
}

#[cfg(unix)]
fn inode(metadata: &Metadata) -> Option<Identity> {
    use std::os::unix::fs::MetadataExt;
    Some(Identity::Inode(metadata.dev(), metadata.ino()))
}

#[cfg(not(unix))]
fn inode(_: &Metadata) -> Option<Identity> {
    None
}
