//! `edgecsp planar`.

mod edges;
mod explain;
mod input;
mod outputs;
mod picture;
mod verdict;

use std::path::PathBuf;

use edgecsp_core::ConstraintId;
use edgecsp_formats::ecsp::RelationSpec;
use edgecsp_planar::{Answer, Method};
pub use input::Input;

use crate::error::{Error, Exit, Result};
use crate::input::{InputOptions, Source};
use crate::options::SolveOptions;
use crate::problem::name_of;
use crate::report::{Assignment, Report, Status, Stopwatch};
use crate::solver::{self, Engine, Outcome};
use crate::{fallback, files, progress};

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
            outputs::prove(&input, &solved, &mut report)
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
    outputs::annotate(&args.options, &input, &solved, &mut report)?;
    if let Some(path) = &args.emit_edge_csp {
        edges::write(path, &input)?;
    }
    if let Some(path) = &args.output {
        outputs::write_mesh(path, &input, solved.values())?;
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
