//! Installs the Python package in each of its three ways, and has it find a matching.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::target;
use crate::workspace::{output_of, root};

const FOLDER: &str = "crates/python";
const JOB: &str = "
import edgecsp, importlib.metadata, importlib.resources, sys
assert edgecsp.__file__.startswith(sys.prefix), edgecsp.__file__
files = {file.name for file in importlib.metadata.files('edgecsp')}
assert {'py.typed', '_native.pyi', 'LICENSE-APACHE', 'LICENSE-MIT'} <= files, files
assert importlib.metadata.entry_points(group='networkx.backends', name='edgecsp')
answer = edgecsp.matching([('a', 'b', 2), ('b', 'c', 5), ('c', 'd', 2)])
print(answer.edges, answer.value, answer.is_certified)
";
const EXPECTED: &str = "[('b', 'c')] 5 True";

/// Tries the wheel and the source distribution of the files as they are, and then the last commit.
pub fn try_all(outside: &Path) -> Result<()> {
    let (tools, built) = (outside.join("python-tools"), outside.join("python-built"));
    environment(&tools)?;
    output_of(python(&tools).args(["-m", "pip", "install", "maturin>=1.16,<2"]))?;
    for command in [&["build", "--profile", "dev"][..], &["sdist"]] {
        let mut maturin = python(&tools);
        maturin.current_dir(root().join(FOLDER));
        output_of((maturin.args(["-m", "maturin"]).args(command).arg("--out")).arg(&built))?;
    }
    let (wheel, archive) = (find(&built, "-abi3-")?, find(&built, ".tar.gz")?);
    let url = format!("git+file://{}#subdirectory={FOLDER}", root().display());
    for (name, source) in [
        ("wheel", wheel.as_os_str()),
        ("sdist", archive.as_os_str()),
        ("git", url.as_ref()),
    ] {
        let fresh = outside.join(format!("python-from-{name}"));
        environment(&fresh)?;
        let install = ["-m", "pip", "install", "--no-cache-dir"];
        output_of(python(&fresh).args(install).arg(source))?;
        let output = output_of(python(&fresh).args(["-c", JOB]))?;
        ensure!(output.trim() == EXPECTED, "the {name} printed {output}");
        let source = source.display();
        println!("ok: the Python package installs from {source} and works");
    }
    Ok(())
}

fn environment(folder: &Path) -> Result<()> {
    output_of(Command::new("python3").args(["-m", "venv"]).arg(folder)).map(drop)
}

/// The Python of an environment. The builds that it starts share their products, and are not
/// optimised, since the question is only whether they have all their files.
fn python(environment: &Path) -> Command {
    let mut python = Command::new(environment.join("bin/python"));
    python.current_dir(environment).env_remove("PYTHONPATH");
    python.env("CARGO_TARGET_DIR", target());
    python.env("CARGO_PROFILE_DEV_OPT_LEVEL", "0");
    python.env("MATURIN_PEP517_ARGS", "--profile dev");
    python
}

fn find(folder: &Path, part: &str) -> Result<PathBuf> {
    let mut files = fs::read_dir(folder)?.flatten();
    let found = files.find(|file| file.file_name().to_string_lossy().contains(part));
    Ok((found.with_context(|| format!("maturin wrote no file with {part} in its name"))?).path())
}
