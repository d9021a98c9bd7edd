//! `edgecsp relation`.

mod output;
mod read;

use std::io::Write;
use std::path::{Path, PathBuf};

use edgecsp_formats::limits;
use edgecsp_solver::RelationFacts;

use crate::error::{Error, Exit, Result};
use crate::{files, progress, terminal};

/// Say what kind of relation R is, with witnesses
#[derive(clap::Args)]
#[command(after_help = "Examples:
  edgecsp relation \"001 010 100 111\"
  edgecsp relation \"count 0,2..3\" --arity 5
  edgecsp relation instance.ecsp --json")]
pub struct Args {
    /// Tuples; `count SET`, `even`, `odd` or `nae`; or a file of tuples, an instance, or `-`
    #[arg(value_name = "R", required = true)]
    relation: Vec<String>,
    /// The number of variables of `count`, `even`, `odd` or `nae`
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=limits::ARITY as i64))]
    arity: Option<u32>,
    /// List the tuples, the covers and dR even where they are long
    #[arg(long)]
    full: bool,
    /// Draw the graph that realizes the relation
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Print one JSON object for each relation
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<Exit> {
    let subjects = read::subjects(&args.relation.join(" "), args.arity.map(|n| n as usize))?;
    if let Some(path) = &args.svg {
        if subjects.len() > 1 {
            let count = subjects.len();
            return Err(Error::usage(format_args!(
                "--svg draws one relation, but the input has {count}"
            )));
        }
        files::claim_output(path)?;
    }
    for (index, subject) in subjects.iter().enumerate() {
        let facts = progress::spin("examining", || match &subject.costs {
            Some(costs) => edgecsp_solver::examine_costs(costs, args.full),
            None => edgecsp_solver::examine(&subject.relation, args.full),
        })?;
        terminal::print(|out| {
            if args.json {
                return output::write_json(subject, &facts, out);
            }
            if index > 0 {
                writeln!(out)?;
            }
            output::write_text(subject, &facts, out)
        })?;
        args.svg.iter().try_for_each(|path| draw(path, &facts))?;
    }
    Ok(Exit::Answered)
}

fn draw(path: &Path, facts: &RelationFacts) -> Result<()> {
    let Some(svg) = facts.to_svg() else {
        terminal::warn(format_args!(
            "no graph was found, so {} was not written",
            path.display()
        ));
        return Ok(());
    };
    files::expect_extension(path, "SVG", &["svg"]);
    files::write(path, |out| out.write_all(svg.as_bytes()))
}
