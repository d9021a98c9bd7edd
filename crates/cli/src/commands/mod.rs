//! One module for each command, with its `Args` and its `run`.

mod assign;
mod census;
mod check;
mod completions;
mod convert;
mod cut;
mod factor;
mod generate;
mod matching;
mod pair;
mod planar;
mod relation;
mod solve;

use crate::error::{Exit, Result};

// The help of each command is the comment on its `Args`.
#[derive(clap::Subcommand)]
pub enum Command {
    Solve(solve::Args),
    Match(matching::Args),
    Assign(assign::Args),
    Pair(pair::Args),
    Factor(factor::Args),
    Cut(cut::Args),
    Planar(planar::Args),
    Check(check::Args),
    Relation(relation::Args),
    Census(census::Args),
    Convert(convert::Args),
    Generate(generate::Args),
    Completions(completions::Args),
}

impl Command {
    /// `interface` builds the whole command line, for `completions`.
    pub fn run(self, interface: fn() -> clap::Command) -> Result<Exit> {
        match self {
            Self::Solve(args) => solve::run(args),
            Self::Match(args) => matching::run(args),
            Self::Assign(args) => assign::run(args),
            Self::Pair(args) => pair::run(args),
            Self::Factor(args) => factor::run(args),
            Self::Cut(args) => cut::run(args),
            Self::Planar(args) => planar::run(args),
            Self::Check(args) => check::run(args),
            Self::Relation(args) => relation::run(args),
            Self::Census(args) => census::run(args),
            Self::Convert(args) => convert::run(args),
            Self::Generate(args) => generate::run(args),
            Self::Completions(args) => completions::run(args, interface()),
        }
    }
}
