//! Installs the `edgecsp` command and gives it a job of each kind.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use super::{BINARY, Package, cargo_in};
use crate::workspace::{output_of, root};

const FILES: [(&str, &str); 2] = [
    ("pairs.csv", "source,target\na,b\nb,c\nc,a\nc,d\nd,e\n"),
    ("pigeons.cnf", "p cnf 2 3\n1 0\n2 0\n-1 -2 0\n"),
];

/// Command lines, in order, each with a piece of its output.
const JOBS: [(&str, &str); 7] = [
    (
        "match pairs.csv --json --certificate proof.txt",
        r#""size":2,"#,
    ),
    ("check pairs.csv proof.txt", "s VERIFIED"),
    (
        "factor pairs.csv --degrees 1,3 --json",
        r#""status":"unsat""#,
    ),
    ("solve pigeons.cnf", "s UNSATISFIABLE"),
    ("relation 001,010,100,111 --json", r#""even":true"#),
    ("generate mesh 100 --output mesh.off", ""),
    ("planar mesh.off", "s SATISFIABLE"),
];

pub fn try_package(package: &Package, outside: &Path) -> Result<()> {
    let mut install = cargo_in(&package.folder);
    install.args(["install", "--path", "."]);
    install_and_try(install, &outside.join("from-package"))?;
    println!("ok: {BINARY} installs from its package and works");
    Ok(())
}

/// Installs the last commit.
pub fn try_git(outside: &Path) -> Result<()> {
    let url = format!("file://{}", root().display());
    let mut install = cargo_in(outside);
    install.args(["install", "--locked", "--git", &url, BINARY]);
    install_and_try(install, &outside.join("from-git"))?;
    println!("ok: {BINARY} installs from {url} and works");
    Ok(())
}

fn install_and_try(mut install: Command, folder: &Path) -> Result<()> {
    output_of(install.arg("--root").arg(folder))?;
    for (name, content) in FILES {
        fs::write(folder.join(name), content)?;
    }
    for (line, expected) in JOBS {
        let mut edgecsp = Command::new(folder.join("bin").join(BINARY));
        let output = output_of(edgecsp.args(line.split(' ')).current_dir(folder))?;
        ensure!(
            output.contains(expected),
            "`{line}` did not print {expected}:\n{output}"
        );
    }
    Ok(())
}
