//! `edgecsp convert`.

use std::io::{self, Write};
use std::path::PathBuf;

use edgecsp_formats::ecsp::{self, RelationSpec};
use edgecsp_formats::formula::{self, Formula};
use edgecsp_formats::{Names, lp};
use edgecsp_solver::{Content, CountCosts, Instance, LinearObjective, Naming, Objective, Var};

use crate::error::{Error, Exit, Result};
use crate::input::{DegreeSets, GraphOptions, Source, parse_degrees};
use crate::options::ObjectiveOptions;
use crate::{files, progress, terminal};

/// Write the edge CSP of a formula, or any problem as CNF, OPB or LP
#[derive(clap::Args)]
#[command(after_help = "Examples:
  edgecsp convert pigeons.cnf pigeons.ecsp
  edgecsp convert instance.ecsp --to cnf | cadical
  edgecsp convert network.csv network.lp --degrees 0,3 --maximize weight")]
pub struct Args {
    /// An .ecsp, DIMACS CNF or OPB file, a mesh, a graph, or - for standard input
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

    /// For a mesh or CNF: the relation on every face, as for `planar`
    #[arg(long, value_name = "R")]
    relation: Option<RelationSpec>,

    /// For a graph: the allowed degrees, as for `factor`; 0..1 is a matching
    #[arg(long, value_name = "SET", value_parser = parse_degrees)]
    degrees: Option<CountCosts>,

    /// The allowed degrees on the second side of a two-sided graph
    #[arg(long, value_name = "SET", value_parser = parse_degrees)]
    right_degrees: Option<CountCosts>,

    /// A file of `VERTEX SET` lines that override --degrees
    #[arg(long, value_name = "FILE")]
    degrees_file: Option<PathBuf>,

    #[command(flatten)]
    objective: ObjectiveOptions,
    #[command(flatten)]
    input: GraphOptions,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Target {
    Ecsp,
    Cnf,
    Opb,
    Lp,
}

pub fn run(mut args: Args) -> Result<Exit> {
    args.objective.apply_to(&mut args.input);
    let path = args.destination.clone().or(args.output.clone());
    let path = path
        .as_deref()
        .filter(|path| !files::is_standard_stream(path));
    let target = args
        .to
        .map(Ok)
        .or_else(|| path.map(target_of))
        .transpose()?;
    if let (Some(path), Some(target)) = (path, target) {
        let name = ["ecsp", "cnf", "opb", "lp"][target as usize];
        files::expect_extension(path, name, &[name]);
    }
    path.map(files::claim_output).transpose()?;
    let source = Source::open(&args.file, &args.input.file)?;
    let has_degrees = args.degrees.is_some() || args.degrees_file.is_some();
    if !has_degrees && (args.objective.sense().is_some() || args.right_degrees.is_some()) {
        return Err(Error::usage(
            "a graph needs --degrees, and any other input has its own objective",
        ));
    }

    if source.document.content() != Content::Formula || has_degrees || args.relation.is_some() {
        let (instance, objective, names) = match has_degrees {
            true => factor(&source, args)?,
            false => source
                .planar(args.relation.as_ref())
                .map(|file| (file.instance, file.objective, file.names))?,
        };
        let as_formula = || Formula::from_instance(&instance);
        let (target, objective) = (target.unwrap_or(Target::Cnf), objective.as_ref());
        let linear = objective
            .map(|objective| on_literals(objective, target))
            .transpose()?
            .flatten();
        files::write_or_print(path, |out| match target {
            Target::Ecsp => ecsp::write_with(out, &instance, objective, &names),
            Target::Cnf => write_cnf(out, &as_formula(), &names),
            Target::Opb => write_opb(out, &as_formula(), linear.as_ref(), &names),
            Target::Lp => write_legend(out, "\\", "x", &names)
                .and_then(|()| lp::write(out, &instance, objective)),
        })?;
        return Ok(Exit::Answered);
    }

    let named = source.formula()?.with_declared_variables();
    let objective = named.objective.as_ref();
    if let Some(objective) = objective.filter(|_| !matches!(target, Some(Target::Opb | Target::Lp)))
    {
        let line = objective.line;
        terminal::warn(format_args!("the objective on line {line} is left out"));
    }
    let (formula, names) = (&named.formula, &named.names);
    match target.unwrap_or(Target::Ecsp) {
        Target::Cnf => files::write_or_print(path, |out| write_cnf(out, formula, names)),
        Target::Opb => files::write_or_print(path, |out| write_opb(out, formula, objective, names)),
        Target::Lp => files::write_or_print(path, |out| {
            write_legend(out, "\\", "x", names)?;
            lp::write_formula(out, formula, objective)
        }),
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

/// The factor of the one graph in `source`, with a variable for each edge.
fn factor(source: &Source, mut args: Args) -> Result<(Instance, Option<Objective>, Names)> {
    let file = args.degrees_file.as_deref();
    let sets = DegreeSets::open(args.degrees, args.right_degrees, file, &args.input.file)?;
    args.input.aim_at(sets.aim(args.objective.sense(), false));
    let mut graphs = source.graphs(&args.input)?;
    let named = graphs.next().filter(|_| graphs.len() == 0);
    let named = named.ok_or_else(|| source.name.error("the file must hold exactly one graph"))?;
    source.name.warn(&named.warnings);
    let (degrees, edges) = (sets.of(&named)?, named.graph.edges().len());
    let (mut objective, costs) = (args.objective.of(&named), degrees.costs_in(&named.graph));
    if !costs.is_empty() {
        objective =
            Some(Objective::of_costs(objective.as_ref(), edges, costs).map_err(Error::input)?);
    }
    let names = (0..edges)
        .map(|edge| named.variable(Var::new(edge)))
        .collect();
    Ok((
        named.graph.factor_instance(|vertex| degrees.of(vertex)),
        objective,
        names,
    ))
}

/// The line for `objective`, if `target` is OPB. It is an error if that cannot hold it, and if costs
/// on constraints would be lost, since a soft constraint would then allow everything.
fn on_literals(objective: &Objective, target: Target) -> Result<Option<LinearObjective>> {
    let refused = |what| {
        Error::input(format_args!(
            "only .ecsp and .lp can hold {what}; nothing was written"
        ))
    };
    match target {
        Target::Ecsp | Target::Lp => return Ok(None),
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
            "{} does not end in .ecsp, .cnf, .opb or .lp; name the format with --to",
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
