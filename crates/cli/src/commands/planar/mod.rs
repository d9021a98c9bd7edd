//! `edgecsp planar`.

mod classify;

use std::path::{Path, PathBuf};

use edgecsp_formats::ecsp::RelationSpec;
use edgecsp_formats::{Format, mesh};
use edgecsp_solver::draw::VALUE_COLOURS;
use edgecsp_solver::planar::Reduction;
use edgecsp_solver::{Found, Naming, Objective, PlanarFile, Question};

use crate::error::{Error, Exit, Result};
use crate::input::{InputOptions, Source};
use crate::options::SolveOptions;
use crate::report::Stopwatch;
use crate::{files, terminal};

/// Solve a planar CSP from an .ecsp file, a mesh or CNF
#[derive(clap::Args)]
#[command(after_help = "Examples:
  edgecsp planar bunny.obj --output coloured.obj
  edgecsp planar bunny.obj --relation \"nae else 1\"
  edgecsp planar faces.ecsp --classify

Each constraint lists its variables in their order around its face, either way round. Those of a
symmetric relation may come in any order.")]
pub struct Args {
    /// An .ecsp, OBJ, OFF or DIMACS CNF file, or - for standard input
    file: PathBuf,

    /// The relation on every face of a mesh, or on every clause: nae, even, odd, "count SET" or
    /// tuples, with any costs [default: nae for a mesh]
    #[arg(long, value_name = "R")]
    relation: Option<RelationSpec>,

    /// Print the complexity of the language, with witnesses, instead of solving
    #[arg(long, conflicts_with_all = ["output", "emit_edge_csp"])]
    classify: bool,

    /// Write the mesh with its vertices coloured, as OBJ or OFF by the file's name
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Write the paper's edge CSP for `solve`; with -, print it instead of solving
    #[arg(long, value_name = "FILE")]
    emit_edge_csp: Option<PathBuf>,

    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    options: SolveOptions,
}

pub fn run(args: Args) -> Result<Exit> {
    let stopwatch = args.begin()?;
    let source = Source::open(&args.file, &args.input)?;
    let format = source.document.format();
    let input = source.planar(args.relation.as_ref())?;
    stopwatch.finish_reading();
    if args.output.is_some() && input.mesh.is_none() {
        return Err(Error::usage(
            "--output writes a coloured mesh, and the input is not a mesh",
        ));
    }
    let options = &args.options;
    if args.classify {
        return classify::print(&input, options.report.json);
    }
    if args
        .emit_edge_csp
        .as_deref()
        .is_some_and(files::is_standard_stream)
    {
        let none = |reason| Error::no_answer(format!("there is no edge CSP: {reason}"));
        let (reduction, objective) = reduce(&input).map_err(none)?;
        terminal::print(|out| input.write_reduction_with(&reduction, objective.as_ref(), out))?;
        return Ok(Exit::Answered);
    }
    options.pictures.admit_planar(&input.instance)?;

    let question = Question::planar(&input.instance).objective(input.objective.clone());
    let answer = options.solve(|solver| solver.answer(&question))?;
    let mut reading = args.input.recorded();
    let relation = input.face_relation().or(input.clause_relation());
    reading.extend(relation.map(|spec| ("relation".to_owned(), spec)));
    options.finish(answer, &input, reading, &stopwatch, |report, values| {
        report.comments.extend(report.answer.instance_size());
        report.closing_zero = format == Format::Cnf;
        if let Some(path) = &args.emit_edge_csp {
            match reduce(&input) {
                Ok((reduction, objective)) => {
                    files::expect_extension(path, "an instance", &["ecsp"]);
                    files::write(path, |out| {
                        input.write_reduction_with(&reduction, objective.as_ref(), out)
                    })?;
                }
                Err(reason) => not_written(path, &reason),
            }
        }
        let values = values.and_then(Found::values);
        (args.output.iter()).try_for_each(|path| write_mesh(path, &input, format, values))
    })
}

/// The edge CSP to be written, with the costs on constraints if there are any.
fn reduce(input: &PlanarFile) -> Result<(Reduction, Option<Objective>), String> {
    if let Some(reduced) = input.reduce_costs()? {
        return Ok((reduced.reduction, Some(reduced.objective)));
    }
    if input.objective.is_some() {
        terminal::warn("the objective plays no part in --emit-edge-csp");
    }
    Ok((input.reduce()?, None))
}

impl Args {
    /// Checks the options, claims their output files and starts the clock.
    fn begin(&self) -> Result<Stopwatch> {
        let options = &self.options;
        if options.solving.is_reference() {
            return Err(Error::usage(
                "planar runs the fast engine; for another, pass the file of --emit-edge-csp to solve",
            ));
        }
        let mut outputs = options.pictures.paths().chain(options.certificate.path());
        if self.classify && outputs.next().is_some() {
            return Err(Error::usage(
                "--classify does not solve, so it has nothing to certify or draw",
            ));
        }
        let stopwatch = options.begin()?;
        let emitted = self
            .emit_edge_csp
            .iter()
            .filter(|path| !files::is_standard_stream(path));
        emitted
            .chain(&self.output)
            .try_for_each(|path| files::claim_output(path))?;
        Ok(stopwatch)
    }
}

/// Writes the mesh with its vertices coloured, in the format of `path` or else as it was read.
fn write_mesh(
    path: &Path,
    input: &PlanarFile,
    read_as: Format,
    values: Option<&[bool]>,
) -> Result<()> {
    let (Some((mesh, _)), Some(values)) = (&input.mesh, values) else {
        not_written(path, "there is no colouring");
        return Ok(());
    };
    let named = Format::from_path(path).filter(|format| format.is_mesh());
    let format = named.unwrap_or(read_as);
    if named.is_none() && files::format_extension(path).is_some() {
        terminal::warn(format_args!(
            "{} is written as {format}; --output knows obj and off",
            path.display()
        ));
    }
    let colour = |vertex: usize| VALUE_COLOURS[usize::from(values[vertex])];
    files::write(path, |out| mesh::write_coloured(out, mesh, format, colour))
}

fn not_written(path: &Path, reason: &str) {
    terminal::warn(format_args!("{} was not written: {reason}", path.display()));
}
