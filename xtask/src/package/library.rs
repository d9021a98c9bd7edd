//! Builds and runs a program whose only dependency is one library crate.
//!
//! The program is what a new user would paste: the examples of the packaged README.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use super::{Package, cargo_in};
use crate::workspace::output_of;

const PETGRAPH_EXAMPLE: &str = "
let path = petgraph::graph::UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3)]);
let graph = edgecsp_core::graph::Graph::from_petgraph(&path).unwrap();
assert_eq!(graph.maximum_matching(1).unwrap(), [0, 2]);
";

pub fn try_alone(package: &Package, patched: &Path) -> Result<()> {
    let name = &package.name;
    let examples = rust_examples(&fs::read_to_string(package.folder.join("README.md"))?);
    let checks = examples.iter().any(|example| example.contains("assert"));
    ensure!(
        checks,
        "the README of {name} has no example that checks a result"
    );
    run_program(
        &patched.join(format!("use-{name}")),
        &format!("{name} = '*'"),
        &examples,
    )?;
    println!("ok: {name} runs the examples of its README on its own");

    if name == "edgecsp-core" {
        let dependencies =
            "edgecsp-core = { version = '*', features = ['petgraph'] }\npetgraph = '0.8'";
        run_program(
            &patched.join("use-petgraph"),
            dependencies,
            &[PETGRAPH_EXAMPLE.into()],
        )?;
        println!("ok: {name} matches a petgraph graph");
    }
    Ok(())
}

/// The `rust` blocks of `markdown`, with the lines that rustdoc hides.
fn rust_examples(markdown: &str) -> Vec<String> {
    let blocks = markdown.split("```rust\n").skip(1);
    let code = |block: &str| {
        let lines = block.lines().take_while(|&line| line != "```");
        let shown = lines.map(|line| line.strip_prefix("# ").unwrap_or(line));
        shown.collect::<Vec<_>>().join("\n")
    };
    blocks.map(code).collect()
}

fn run_program(folder: &Path, dependencies: &str, examples: &[String]) -> Result<()> {
    let name = folder.file_name().unwrap_or_default().display();
    let manifest =
        format!("[package]\nname = '{name}'\nedition = '2024'\n[dependencies]\n{dependencies}\n");
    // An example ends in a `Result` or in nothing, as `main` may.
    let run = |example: &String| {
        format!("assert_eq!((|| {{\n{example}\n}})().report(), ExitCode::SUCCESS);\n")
    };
    let body: String = examples.iter().map(run).collect();
    let main = format!("use std::process::{{ExitCode, Termination}};\nfn main() {{\n{body}}}\n");

    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::write(folder.join("src/main.rs"), main)?;
    output_of(cargo_in(folder).args(["run", "--release"])).map(drop)
}
