//! `cargo xtask package`: the packages as a user gets them, tried outside the checkout.

mod binary;
mod lean;
mod library;
mod python;

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::workspace::{self, Metadata, output_of, root};

const BINARY: &str = "edgecsp";
const REQUIRED_FILES: [&str; 3] = ["README.md", "LICENSE-APACHE", "LICENSE-MIT"];

/// The options of this task.
#[derive(clap::Args)]
pub struct Args {
    /// Try only the Python package
    #[arg(long)]
    python: bool,
}

/// Runs the task.
pub fn run(args: Args) -> Result<()> {
    let outside = tempfile::tempdir()?;
    python::try_all(outside.path())?;
    if args.python {
        return Ok(());
    }
    lean::check()?;
    // Everything in this folder finds the packages in place of their published versions.
    let patched = outside.path().join("patched");
    let packages = unpack_packages(&patched)?;
    patch_registry(&patched, &packages)?;

    for package in &packages {
        for file in REQUIRED_FILES {
            let present = fs::metadata(package.folder.join(file)).is_ok_and(|file| file.len() > 0);
            ensure!(present, "the package {} has no {file}", package.name);
        }
        println!("ok: {} carries its README and licences", package.name);
    }
    for package in &packages {
        match package.name.as_str() {
            BINARY => binary::try_package(package, outside.path())?,
            _ => library::try_alone(package, &patched)?,
        }
    }
    binary::try_git(outside.path())
}

/// An unpacked `.crate` file.
struct Package {
    name: String,
    folder: PathBuf,
}

/// Cargo, started in `folder`. All the steps share their build products.
fn cargo_in(folder: &Path) -> Command {
    let mut cargo = workspace::cargo();
    cargo.current_dir(folder).env("CARGO_TARGET_DIR", target());
    cargo
}

fn target() -> PathBuf {
    root().join("target/package-trial")
}

/// Packages every published crate as it is now, committed or not, and unpacks it in `folder`.
fn unpack_packages(folder: &Path) -> Result<Vec<Package>> {
    let archives = target().join("package");
    if archives.exists() {
        fs::remove_dir_all(&archives)?;
    }
    // The trials build every package, so Cargo need not do it as well.
    let mut package = cargo_in(root());
    package.args(["package", "--no-verify", "--allow-dirty"]);
    let metadata = Metadata::of(root())?;
    let published = || metadata.crates().filter(|member| member.is_published());
    output_of(package.args(published().flat_map(|member| ["--package", &member.name])))?;

    fs::create_dir(folder)?;
    let mut packages = Vec::new();
    for entry in fs::read_dir(archives)? {
        let archive = entry?.path();
        let file = archive.file_name().and_then(|name| name.to_str());
        let Some(stem) = file.and_then(|file| file.strip_suffix(".crate")) else {
            continue;
        };
        // With -m the files are dated now, so that no product of an earlier trial looks fresh.
        output_of(
            Command::new("tar")
                .arg("-xmzf")
                .arg(&archive)
                .current_dir(folder),
        )?;
        let before_version = |(at, _): &(usize, &str)| stem[at + 1..].starts_with(char::is_numeric);
        let (end, _) = (stem.match_indices('-').find(before_version)).context("no version")?;
        packages.push(Package {
            name: stem[..end].to_owned(),
            folder: folder.join(stem),
        });
    }
    packages.sort_by(|a, b| a.name.cmp(&b.name));
    for member in published() {
        let is_packaged = packages.iter().any(|package| package.name == member.name);
        ensure!(is_packaged, "cargo did not package {}", member.name);
    }
    Ok(packages)
}

fn patch_registry(folder: &Path, packages: &[Package]) -> Result<()> {
    let mut config = String::from("[patch.crates-io]\n");
    for Package { name, folder } in packages {
        if name != BINARY {
            writeln!(config, "{name} = {{ path = '{}' }}", folder.display())?;
        }
    }
    fs::create_dir(folder.join(".cargo"))?;
    Ok(fs::write(folder.join(".cargo/config.toml"), config)?)
}
