//! `edgecsp convert`.

use std::io::{self, Write};
use std::path::PathBuf;

use edgecsp_formats::formula::{self, Formula};
use edgecsp_formats::{Format, Names, ecsp};
use edgecsp_solver::{LinearObjective, Objective, Var};

use crate::error::{Error, Exit, Result};
use crate::input::{InputOptions, Source};
use crate::{files, progress, terminal};

/// Write the edge CSP of a formula, or any instance as CNF or OPB
#[derive(clap::Args)]
#[command(after_help = "Examples:
  edgecsp convert pigeons.cnf pigeons.ecsp
  edgecsp convert instance.ecsp --to cnf | cadical")]
pub struct Args {
    /// An .ecsp, DIMACS CNF or OPB file, or - for standard input
    file: PathBuf,

    /// The file to write [default: standard output]
    #[arg(value_name = "OUTPUT")]
    destination: Option<PathBuf>,

    /// The same as OUTPUT
    #[arg(short, long, value_name = "PATH", conflicts_with = "destination")]
    output: Option<PathBuf>,

    /// The format to write [default: from the name of OUTPUT; for standard output, ecsp from a
    /// formula and cnf from an instance]
    #[arg(long, value_enum, ignore_case = true, value_name = "FORMAT")]
    to: Option<Target>,

    #[command(flatten)]
    input: InputOptions,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Target {
    Ecsp,
    Cnf,
    Opb,
}

pub fn run(args: Args) -> Result<Exit> {
    let path = args.destination.as_deref().or(args.output.as_deref());
    let path = path.filter(|path| !files::is_standard_stream(path));
    let target = args
        .to
        .map(Ok)
        .or_else(|| path.map(target_of))
        .transpose()?;
    if let (Some(path), Some(target)) = (path, target) {
        let name = ["ecsp", "cnf", "opb"][target as usize];
        files::expect_extension(path, name, &[name]);
    }
    path.map(files::claim_output).transpose()?;
    let source = Source::open(&args.file, &args.input)?;

    if !matches!(source.document.format(), Format::Cnf | Format::Opb) {
        let named = source.instance()?;
        let as_formula = || Formula::from_instance(&named.instance);
        let (target, objective) = (target.unwrap_or(Target::Cnf), named.objective.as_ref());
        let linear = objective
            .map(|objective| on_literals(objective, target))
            .transpose()?
            .flatten();
        files::write_or_print(path, |out| match target {
            Target::Ecsp => ecsp::write_with(out, &named.instance, objective, &named.names),
            Target::Cnf => write_cnf(out, &as_formula(), &named.names),
            Target::Opb => write_opb(out, &as_formula(), linear.as_ref(), &named.names),
        })?;
        return Ok(Exit::Answered);
    }

    let named = source.formula()?.with_declared_variables();
    let objective = named.objective.as_ref();
    if let Some(objective) = objective.filter(|_| !matches!(target, Some(Target::Opb))) {
        let line = objective.line;
        terminal::warn(format_args!("the objective on line {line} is left out"));
    }
    let (formula, names) = (&named.formula, &named.names);
    match target.unwrap_or(Target::Ecsp) {
        Target::Cnf => files::write_or_print(path, |out| write_cnf(out, formula, names)),
        Target::Opb => files::write_or_print(path, |out| write_opb(out, formula, objective, names)),
        Target::Ecsp => {
            let recovered = progress::spin("recovering constraints", || formula::recover(formula));
            let recovered = recovered.map_err(|obstacle| {
                let reason = obstacle.describe(names);
                Error::no_answer(format_args!("no edge CSP was found: {reason}"))
            })?;
            files::write_or_print(path, |out| ecsp::write(out, recovered.instance(), names))
        }
    }?;
    Ok(Exit::Answered)
}

/// The line for `objective`, if `target` is OPB. It is an error if that cannot hold it, and if costs
/// on constraints would be lost, since a soft constraint would then allow everything.
fn on_literals(objective: &Objective, target: Target) -> Result<Option<LinearObjective>> {
    let refused = |what| {
        Error::input(format_args!(
            "only .ecsp can hold {what}; nothing was written"
        ))
    };
    match target {
        Target::Ecsp => return Ok(None),
        _ if objective.costs().is_some() => return Err(refused("costs on constraints")),
        Target::Cnf => {
            terminal::warn("the objective is left out");
            return Ok(None);
        }
        Target::Opb => {}
    }
    let weights = &objective.weights;
    let weighed = (0..weights.len()).filter(|&index| !weights.exact(index).is_zero());
    let term = |index| {
        Some((
            weights.units(index).try_into().ok()?,
            Var::new(index).into(),
        ))
    };
    let terms = weighed
        .map(term)
        .collect::<Option<_>>()
        .filter(|_| !weights.are_stand_ins());
    let terms = terms.ok_or_else(|| refused("weights beyond 64 bits"))?;
    if weights.places() > 0 {
        let places = weights.places();
        terminal::warn(format_args!(
            "OPB has only integers, so the weights are multiplied by 10^{places}"
        ));
    }
    Ok(Some(LinearObjective::new(objective.sense, terms)))
}

/// The format that the last extension of `path` names. What is written is never compressed.
fn target_of(path: &std::path::Path) -> Result<Target> {
    let extension = files::format_extension(path).unwrap_or_default();
    clap::ValueEnum::from_str(&extension, true).map_err(|_| {
        Error::usage(format_args!(
            "{} does not end in .ecsp, .cnf or .opb; name the format with --to",
            path.display()
        ))
    })
}

fn write_cnf(out: &mut impl Write, formula: &Formula, names: &Names) -> io::Result<()> {
    write_legend(out, "c", "", names)?;
    formula::write_cnf(out, formula)
}

/// The legend comes last, since solvers want the header of OPB on the first line.
fn write_opb(
    out: &mut impl Write,
    formula: &Formula,
    objective: Option<&LinearObjective>,
    names: &Names,
) -> io::Result<()> {
    formula::write_opb_with(&mut *out, formula, objective)?;
    write_legend(out, "*", "x", names)
}

/// A comment for each variable that is written under another name than its own.
fn write_legend(
    out: &mut impl Write,
    comment: &str,
    prefix: &str,
    names: &Names,
) -> io::Result<()> {
    for (name, number) in names.iter().zip(1..) {
        let written = format!("{prefix}{number}");
        if let Some(name) = name.as_text().filter(|&name| name != written) {
            writeln!(out, "{comment} {written} is {}", terminal::Name(name))?;
        }
    }
    Ok(())
}
