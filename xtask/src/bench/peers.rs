//! The other solvers, built or installed under `target/bench/`.
//!
//! Each driver in `xtask/peers/` takes a time limit followed by edgecsp's own arguments, and
//! answers with edgecsp's JSON keys.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result};

use super::measure::Limit;
use crate::workspace::{output_of, root};

/// Names a Python that already has the packages of `xtask/peers/requirements.txt`.
const PYTHON_VARIABLE: &str = "EDGECSP_BENCH_PYTHON";

/// A solver to compare with.
pub struct Peer {
    /// With its version.
    pub name: String,
    program: PathBuf,
    script: Option<PathBuf>,
    pub is_reference: bool,
}

impl Peer {
    pub fn lemon(cache: &Path) -> Result<Self> {
        Self::driver(
            build_lemon(cache).context("cannot build the LEMON driver")?,
            None,
        )
    }

    pub fn cp_sat(cache: &Path) -> Result<Self> {
        Self::driver(python(cache)?, Some(source("cp_sat.py")))
    }

    pub fn cp_sat_on_tables(cache: &Path) -> Result<Self> {
        Self::driver(python(cache)?, Some(source("tables.py")))
    }

    pub fn highs(cache: &Path) -> Result<Self> {
        Self::driver(python(cache)?, Some(source("highs.py")))
    }

    pub fn min_cost_flow(cache: &Path) -> Result<Self> {
        Self::driver(python(cache)?, Some(source("flow.py")))
    }

    pub fn pymatching(cache: &Path) -> Result<Self> {
        Self::driver(python(cache)?, Some(source("t_join.py")))
    }

    pub fn kissat(cache: &Path) -> Result<Self> {
        Self::driver(python(cache)?, Some(source("kissat.py")))
    }

    /// The paper's algorithm as printed, in our own binary.
    pub fn reference(edgecsp: &Path) -> Self {
        Self {
            name: "`--engine reference`".into(),
            program: edgecsp.to_owned(),
            script: None,
            is_reference: true,
        }
    }

    fn driver(program: PathBuf, script: Option<PathBuf>) -> Result<Self> {
        let version = output_of(Command::new(&program).args(&script).arg("--version"))?;
        Ok(Self {
            name: version.trim().to_owned(),
            program,
            script,
            is_reference: false,
        })
    }

    /// The command that does what edgecsp does with `args`, within `seconds`.
    pub fn command(&self, args: &[OsString], seconds: u32) -> (Command, Limit) {
        let mut command = Command::new(&self.program);
        if self.is_reference {
            let options = ["--engine", "reference", "--json", "--threads", "1"];
            command.args(args).args(options);
            return (command, Limit::Enforced(seconds));
        }
        command
            .args(&self.script)
            .arg(seconds.to_string())
            .args(args);
        // NumPy would start a thread for each core, and Python would write into the checkout.
        command.envs([
            ("OPENBLAS_NUM_THREADS", "1"),
            ("PYTHONDONTWRITEBYTECODE", "1"),
        ]);
        (command, Limit::Alarm(seconds))
    }
}

fn source(name: &str) -> PathBuf {
    root().join("xtask/peers").join(name)
}

fn compiler() -> Command {
    let mut compiler = Command::new(std::env::var_os("CXX").unwrap_or_else(|| "c++".into()));
    compiler.args(["-std=c++17", "-DNDEBUG", "-DLEMON_ONLY_TEMPLATES"]);
    compiler
}

fn build_lemon(cache: &Path) -> Result<PathBuf> {
    let (source, binary) = (source("lemon.cpp"), cache.join("lemon"));
    let modified = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
    if modified(&binary) > modified(&source) {
        return Ok(binary);
    }
    eprintln!("building the LEMON driver");
    let mut probe = compiler();
    probe.arg("-E").arg(&source).stdout(Stdio::null());
    let probed = probe.stderr(Stdio::null()).status();
    let mut build = compiler();
    if !probed.context("cannot start a C++ compiler")?.success() {
        let headers = unpack_lemon(cache).context("LEMON's headers are not installed")?;
        build.arg("-isystem").arg(headers);
    }
    output_of(build.arg("-O3").arg(source).arg("-o").arg(&binary))?;
    Ok(binary)
}

/// Unpacks Debian's package, which needs no privileges, and returns its folder of headers.
fn unpack_lemon(cache: &Path) -> Result<PathBuf> {
    let download = tempfile::tempdir_in(cache)?;
    let mut apt = Command::new("apt-get");
    output_of(
        apt.args(["download", "liblemon-dev"])
            .current_dir(&download),
    )?;
    let package = fs::read_dir(&download)?
        .next()
        .context("apt-get fetched nothing")??;
    let folder = cache.join("liblemon-dev");
    output_of(
        Command::new("dpkg")
            .arg("--extract")
            .arg(package.path())
            .arg(&folder),
    )?;
    Ok(folder.join("usr/include"))
}

fn python(cache: &Path) -> Result<PathBuf> {
    if let Some(python) = std::env::var_os(PYTHON_VARIABLE) {
        return Ok(python.into());
    }
    let venv = cache.join("venv");
    let (python, installed) = (venv.join("bin/python"), venv.join("requirements.txt"));
    let wanted = source("requirements.txt");
    if fs::read(&installed).ok() != Some(fs::read(&wanted)?) {
        eprintln!("installing the Python peers (or name a Python in {PYTHON_VARIABLE})");
        output_of(Command::new("python3").args(["-m", "venv"]).arg(&venv))?;
        let install = [
            "-m",
            "pip",
            "install",
            "--disable-pip-version-check",
            "--requirement",
        ];
        output_of(Command::new(&python).args(install).arg(&wanted))?;
        fs::copy(wanted, installed)?;
    }
    Ok(python)
}
