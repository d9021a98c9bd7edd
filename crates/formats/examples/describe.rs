//! Says what is in each file: `cargo run -p edgecsp-formats --example describe -- FILE...`.
//!
//! With no file it describes a small table.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use edgecsp_formats::graph::{self, TableOptions};
use edgecsp_formats::{Error, Format, Result, decode, ecsp, formula, mesh};

const TABLE: &str = "From;To;Km\r\nOslo;Bergen;463\r\nBergen;Oslo;463\r\nOslo;Røros;385\r\n";

fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    let mut report = |name: &str, description: Result<String>| match description {
        Ok(description) => println!("{name}: {description}"),
        Err(error) => {
            eprintln!("{name}: {error}");
            status = ExitCode::FAILURE;
        }
    };
    if std::env::args_os().len() == 1 {
        report("example", describe(TABLE.as_bytes(), None));
    }
    for argument in std::env::args_os().skip(1) {
        let path = Path::new(&argument);
        let file = File::open(path).map_err(Error::from);
        report(
            &path.to_string_lossy(),
            file.and_then(|file| describe(file, Some(path))),
        );
    }
    status
}

fn describe(input: impl Read, path: Option<&Path>) -> Result<String> {
    let start = Instant::now();
    let decoded = decode(input, None)?;
    let (format, text) = (decoded.format(path)?, decoded.text);
    let contents = contents(&text, format)?;
    let speed = text.len() as f64 / 1e6 / start.elapsed().as_secs_f64();
    Ok(format!("{format}, {contents}, read at {speed:.0} MB/s"))
}

fn contents(text: &str, format: Format) -> Result<String> {
    Ok(match format {
        Format::Ecsp => format!("{} constraints", ecsp::read(text)?.lines.len()),
        Format::Cnf => format!("{} clauses", formula::read_cnf(text)?.formula.row_count()),
        Format::Opb => format!(
            "{} constraints",
            formula::read_opb(text)?.formula.row_count()
        ),
        Format::Obj | Format::Off => {
            let mesh = mesh::read(text, format)?;
            format!(
                "{} vertices, {} faces",
                mesh.vertex_count(),
                mesh.face_count()
            )
        }
        _ => {
            let (mut vertices, mut edges, mut loops, mut repeats) = (0, 0, 0, 0);
            for file in graph::read_all(text, format, &TableOptions::default())? {
                file.warnings
                    .iter()
                    .for_each(|warning| eprintln!("warning: {warning}"));
                vertices += file.graph.vertex_count();
                edges += file.graph.edges().len();
                loops += file.loops;
                repeats += file.repeats;
            }
            format!("{vertices} vertices, {edges} edges, {loops} loops, {repeats} repeats")
        }
    })
}
