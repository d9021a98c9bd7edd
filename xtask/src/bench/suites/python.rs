//! Heaviest matchings from Python, conversion included.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::bench::families::{Family, Job, WEIGHTED};
use crate::bench::measure::{Limit, Measurement, Run};
use crate::bench::report::Report;
use crate::bench::runner::Runner;
use crate::bench::table::{Table, verdict};
use crate::workspace::{output_of, root};

const PACKAGES: [&str; 3] = ["networkx==3.6.1", "numpy==2.4.6", "rustworkx==0.18.1"];
const SECONDS: u32 = 120;
const RUST: &str = "the Rust call";

/// The vertices, our caller and the peer in `from_python.py`, and the largest ratio of their times.
/// The graphs have 4.5 edges for each vertex.
const ROWS: [(u32, &str, &str, f64); 3] = [
    (2_000, "backend", "networkx", 0.001),
    (6_000, "backend", "rustworkx", 0.05),
    (222_000, "arrays", RUST, 1.2),
];

pub fn callers(runner: &mut Runner) -> Result<Report> {
    let python = install(&runner.cache, &PACKAGES)?;
    let family = Family {
        job: Job::Heaviest,
        ..WEIGHTED[0].0
    };
    let seconds = runner.args.peer_limit.unwrap_or(SECONDS);
    let header = ["Input", "From", "Peer", "Ours (s)", "Peer (s)", "Ratio"];
    let mut table = Table::new(&header);
    for (size, caller, peer, most) in ROWS {
        let task = runner.task(family, runner.scaled(size))?;
        let time = |caller: &str| {
            if caller == RUST {
                return (runner.run(&task.args, &["--json", "--threads", "1"])?).timed();
            }
            let args = [caller.as_ref(), task.files[0].as_os_str()];
            run_script(&python, "from_python.py", seconds, args)
        };
        let [ours, theirs] = runner.in_turn(&task, [&|| time(caller), &|| time(peer)])?;
        if let (Some(ours), Some(theirs)) = (&ours.answer, &theirs.answer) {
            let agree = ours.agrees_with(theirs);
            ensure!(agree, "{}: we say {ours} and {peer} {theirs}", task.label);
        }
        let ratio = ours.solve.over(theirs.solve);
        let target = format!("{most}: {}", verdict(ratio.at_most(most)));
        table.push_with_target(
            &[
                &task.label,
                &caller,
                &peer,
                &ours.solve,
                &theirs.solve,
                &ratio,
            ],
            target,
        );
    }
    let text = format!("The packages are {}.\n\n", PACKAGES.join(", "));
    Ok(Report::default().text(text).table(table))
}

/// Runs a script of `peers/` on one thread.
pub fn run_script(
    python: &Path,
    script: &str,
    seconds: u32,
    args: impl IntoIterator<Item = impl AsRef<OsStr>>,
) -> Result<Measurement> {
    let mut command = Command::new(python);
    command.arg(root().join("xtask/peers").join(script));
    command.arg(seconds.to_string()).args(args);
    let switches = [
        "OPENBLAS_NUM_THREADS",
        "RAYON_NUM_THREADS",
        "PYTHONDONTWRITEBYTECODE",
    ];
    command.envs(switches.map(|name| (name, "1")));
    Run::of(command, Limit::Alarm(seconds))?.timed()
}

/// A Python with some `packages`, and with an optimised build of ours as it is now.
pub fn install(cache: &Path, packages: &[&str]) -> Result<PathBuf> {
    eprintln!("building the Python package");
    let venv = cache.join("package-venv");
    let python = venv.join("bin/python");
    if !python.exists() {
        output_of(Command::new("python3").args(["-m", "venv"]).arg(&venv))?;
    }
    let mut pip = Command::new(&python);
    pip.args(["-m", "pip", "install"]).args(packages);
    output_of(pip.arg(root().join("crates/python")))?;
    Ok(python)
}
