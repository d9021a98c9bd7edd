//! `edgecsp relation`.

mod output;
mod read;

use std::io::Write;

use edgecsp_formats::limits;

use crate::error::{Exit, Result};
use crate::{progress, terminal};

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
    /// Print one JSON object for each relation
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<Exit> {
    let subjects = read::subjects(&args.relation.join(" "), args.arity.map(|n| n as usize))?;
    for (index, subject) in subjects.iter().enumerate() {
        let facts = progress::spin("examining", || {
            edgecsp_solver::examine(&subject.relation, args.full)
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
    }
    Ok(Exit::Answered)
}
