//! `edgecsp planar`.

mod edges;
mod explain;
mod input;
mod picture;
mod verdict;

use std::path::{Path, PathBuf};

use edgecsp_check::planar::Evidence;
use edgecsp_check::{Certificate, Fingerprint, Question};
use edgecsp_core::ConstraintId;
use edgecsp_formats::ecsp::RelationSpec;
use edgecsp_formats::{Format, certify, mesh};
use edgecsp_planar::{Answer, Method};
pub use input::Input;

use crate::error::{Error, Exit, Result};
use crate::input::{InputOptions, Source};
use crate::options::SolveOptions;
use crate::problem::{Origin, Problem, name_of};
use crate::report::{Assignment, Report, Status, Stopwatch};
use crate::solver::{self, Engine, Outcome};
use crate::terminal;
use crate::{certificate, fallback, files, progress};

/// The red, green and blue of the values 0 and 1, in meshes and pictures.
const COLOURS: [[u8; 3]; 2] = [[245, 180, 60], [11, 99, 182]];

/// Solve a planar CSP from an .ecsp file or a mesh
#[derive(clap::Args)]
#[command(after_help = "Examples:
  edgecsp planar bunny.obj --output coloured.obj
  edgecsp planar faces.ecsp --classify

Each constraint lists its variables in their order around its face, either way round.")]
pub struct Args {
    /// An .ecsp, OBJ or OFF file, or - for standard input
    file: PathBuf,

    /// The relation on every face of a mesh: nae, even, odd, "count SET" or tuples [default: nae]
    #[arg(long, value_name = "R")]
    relation: Option<RelationSpec>,

    /// Print the complexity of the language, with witnesses, instead of solving
    #[arg(long, conflicts_with_all = ["output", "emit_edge_csp"])]
    classify: bool,

    /// Write the mesh with its vertices coloured, as OBJ or OFF by the file's name
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Write the paper's edge CSP for `solve`; with -, print it instead of solving
    #[arg(long, value_name = "FILE")]
    emit_edge_csp: Option<PathBuf>,

    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    options: SolveOptions,
}

/// What solving came to.
enum Solved {
    /// By the dichotomy.
    Within(Box<Answer>),
    /// By the SAT solver, or not at all. `obstacle` is empty unless the instance is not planar.
    Outside {
        outcome: Outcome,
        obstacle: Vec<ConstraintId>,
    },
}

impl Solved {
    fn values(&self) -> Option<&[bool]> {
        match self {
            Self::Within(answer) => answer.assignment.as_deref(),
            Self::Outside {
                outcome: Outcome::Fallback { model, .. },
                ..
            } => model.as_deref(),
            Self::Outside { .. } => None,
        }
    }
}

pub fn run(args: Args) -> Result<Exit> {
    let stopwatch = args.begin()?;
    let input = Input::read(
        Source::open(&args.file, &args.input)?,
        args.relation.as_ref(),
    )?;
    stopwatch.finish_reading();
    if args.output.is_some() && input.mesh.is_none() {
        return Err(Error::usage(
            "--output writes a coloured mesh, and the input is not a mesh",
        ));
    }
    if args.classify {
        return verdict::print(&input, args.options.report.json);
    }
    if args
        .emit_edge_csp
        .as_deref()
        .is_some_and(files::is_standard_stream)
    {
        return edges::print(&input).map(|()| Exit::Answered);
    }
    picture::admit(&args.options.pictures, &input)?;

    let solved = solve(&args.options, &input)?;
    let mut report = match &solved {
        Solved::Within(answer) => Report {
            status: Some(if answer.assignment.is_some() {
                Status::Satisfiable
            } else {
                Status::Unsatisfiable
            }),
            method: Some(match answer.method {
                Method::Schaefer(class) => class.name(),
                _ => "blossom",
            }),
            ..Report::new(&stopwatch)
        },
        Solved::Outside { outcome, .. } => Report::of(outcome, &stopwatch),
    };
    report.comment(input.summary());
    report.assignment = solved.values().map(|values| Assignment {
        values: values.into(),
        name: Box::new(|variable| name_of(&input.names, variable)),
        closing_zero: false,
    });
    if args.options.certificate.wants_obstruction() {
        let certificate = progress::spin("checking the answer", || {
            prove(&input, &solved, &mut report)
        })?;
        let mut reading = args.input.recorded();
        reading.extend(
            input
                .relation
                .iter()
                .map(|spec| ("relation".to_owned(), spec.to_string())),
        );
        args.options.certificate.save(reading, vec![certificate])?;
    }
    annotate(&args.options, &input, &solved, &mut report)?;
    if let Some(path) = &args.emit_edge_csp {
        edges::write(path, &input)?;
    }
    if let Some(path) = &args.output {
        write_mesh(path, &input, solved.values())?;
    }
    args.options.report.print(&report)
}

impl Args {
    /// Checks the options, claims their output files and starts the clock.
    fn begin(&self) -> Result<Stopwatch> {
        let options = &self.options;
        if options.solver.engine != Engine::Fast {
            return Err(Error::usage(
                "planar runs the fast engine; for another, pass the file of --emit-edge-csp to solve",
            ));
        }
        if self.classify
            && options
                .certificate
                .paths()
                .chain(options.picture_paths())
                .next()
                .is_some()
        {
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

fn solve(options: &SolveOptions, input: &Input) -> Result<Solved> {
    let instance = &input.instance;
    let engine = options.solver.engine_options(options.wanted());
    let refusal =
        match solver::with_progress(engine, |engine| edgecsp_planar::solve(instance, engine)) {
            Ok(answer) => return Ok(Solved::Within(Box::new(answer))),
            Err(refusal) => refusal,
        };
    let reason = verdict::reason(&refusal, input)?;
    let solved = Solved::Outside {
        outcome: options
            .solver
            .fall_back(reason, || fallback::solve(instance))?,
        obstacle: match refusal {
            edgecsp_planar::Error::NotPlanar(obstacle) => obstacle.constraints,
            _ => Vec::new(),
        },
    };
    if solved
        .values()
        .is_some_and(|values| !instance.is_solution(values))
    {
        return Err(Error::internal(
            "the SAT solver's model breaks a constraint",
        ));
    }
    Ok(solved)
}

/// The certificate, once the checker has accepted it; a placeholder if there is no proof.
fn prove(input: &Input, solved: &Solved, report: &mut Report) -> Result<Certificate> {
    let problem = certify::problem(&input.instance);
    let proof = match solved {
        Solved::Within(answer) => certify::planar(&problem, answer),
        Solved::Outside { outcome, .. } => Certificate::new(
            Question::Planar(Evidence::Direct),
            Fingerprint::of_problem(&problem),
            certificate::claim(&input.instance, outcome),
        ),
    };
    if certificate::is_placeholder(&proof) {
        certificate::record_no_proof(report);
        return Ok(proof);
    }
    match edgecsp_check::planar::check(&problem, &proof) {
        Ok(satisfiable) if satisfiable == solved.values().is_some() => certificate::accept(report),
        Ok(_) => {
            return Err(certificate::refused(
                "the certificate is for the opposite answer",
            ));
        }
        Err(rejection) => return Err(certificate::refused(rejection)),
    }
    Ok(proof)
}

/// Explains, draws and traces. What the engine did is told on the edge CSP.
fn annotate(
    options: &SolveOptions,
    input: &Input,
    solved: &Solved,
    report: &mut Report,
) -> Result<()> {
    let direct = Problem {
        instance: &input.instance,
        names: input,
        origin: Origin::Instance,
        reading: &[],
    };
    let culprits = match solved {
        Solved::Within(answer) => match &answer.run {
            Some(run) => edges::annotate(options, input, run, report)?,
            None => {
                let model = answer
                    .assignment
                    .clone()
                    .filter(|_| options.pictures.dot.is_some());
                options.pictures.write_dot(
                    &direct,
                    &Outcome::Fallback {
                        reason: String::new(),
                        model,
                    },
                )?;
                if let Some(refutation) = answer
                    .refutation
                    .as_ref()
                    .filter(|_| options.explain.wants_obstruction())
                {
                    explain::describe(refutation, input, report);
                }
                (answer.refutation.iter())
                    .flat_map(|found| explain::constraints(found, input))
                    .collect()
            }
        },
        Solved::Outside { outcome, obstacle } => {
            if !obstacle.is_empty() {
                report.field(
                    "obstacle",
                    Vec::from_iter(obstacle.iter().map(|&c| input.line(c))),
                );
            }
            options.explain.run(&direct, outcome, report)?;
            options.pictures.write_dot(&direct, outcome)?;
            obstacle.clone()
        }
    };
    if report.method != Some("blossom") {
        options
            .trace
            .paths()
            .for_each(|path| not_written(path, "the engine did not run"));
    }
    picture::write(&options.pictures, input, solved, &culprits, report.status)
}

fn write_mesh(path: &Path, input: &Input, values: Option<&[bool]>) -> Result<()> {
    let (Some((mesh, read_as)), Some(values)) = (&input.mesh, values) else {
        not_written(path, "there is no colouring");
        return Ok(());
    };
    let named = Format::from_path(path).filter(|format| format.is_mesh());
    let format = named.unwrap_or(*read_as);
    if named.is_none() && path.extension().is_some() {
        terminal::warn(format_args!(
            "{} is written as {format}; --output knows obj and off",
            path.display()
        ));
    }
    files::write(path, |out| {
        mesh::write_coloured(out, mesh, format, |vertex| {
            COLOURS[usize::from(values[vertex])]
        })
    })
}

fn not_written(path: &Path, reason: &str) {
    terminal::warn(format_args!("{} was not written: {reason}", path.display()));
}
