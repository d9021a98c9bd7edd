//! `cargo xtask weighted-soak`: seeded objectives and splits against exhaustive search and the checker.

mod calls;
mod costs;
mod forge;
mod judge;
mod task;

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use clap::ValueEnum;
use fastrand::Rng;
use rayon::prelude::*;

use self::task::{Kind, Task};

/// The options of this task.
#[derive(clap::Args)]
pub struct Args {
    /// The first seed; each instance takes the next
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The number of instances
    #[arg(long, default_value_t = 10_000)]
    count: u64,
    /// Draw from these kinds in turn [default: all]
    #[arg(long, value_enum, value_delimiter = ',')]
    kind: Vec<Kind>,
    /// Draw only instances that exhaustive search can judge. By default two in three are such
    #[arg(long)]
    small: bool,
}

/// How often each thing happened.
#[derive(Default)]
struct Tally(BTreeMap<String, u64>);

impl Tally {
    fn add(&mut self, name: &str, count: u64) {
        *self.0.entry(name.to_owned()).or_default() += count;
    }

    fn merged(mut self, other: Self) -> Self {
        (other.0.iter()).for_each(|(name, &count)| self.add(name, count));
        self
    }
}

/// Runs the task.
pub fn run(args: Args) -> Result<()> {
    for (name, count) in soak(&args)?.0 {
        println!("{count:>12}  {name}");
    }
    Ok(())
}

fn soak(args: &Args) -> Result<Tally> {
    let kinds = match &args.kind[..] {
        [] => Kind::value_variants(),
        kinds => kinds,
    };
    let seeds = (args.seed..args.seed.saturating_add(args.count)).into_par_iter();
    let tallies = seeds.try_fold(Tally::default, |mut tally, seed| {
        let kind = kinds[(seed % kinds.len() as u64) as usize];
        let name = kind.to_possible_value().context("a kind has no name")?;
        let name = name.get_name();
        let mut rng = Rng::with_seed(seed).fork();
        tally.add(&format!("kind: {name}"), 1);
        let is_small = rng.u8(..3) > 0 || args.small;
        let small = if args.small { " --small" } else { "" };
        judge::judge(&Task::draw(kind, is_small, &mut rng), &mut rng, &mut tally)
            .with_context(|| format!("--kind {name} --seed {seed} --count 1{small}"))?;
        Ok(tally)
    });
    tallies.try_reduce(Tally::default, |a, b| Ok(a.merged(b)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_soak_passes_and_reaches_everything_that_it_counts() {
        let (seed, count, kind) = (0, 1_600, Vec::new());
        let tally = soak(&Args {
            seed,
            count,
            kind,
            small: false,
        })
        .unwrap();
        assert!(tally.0.len() > 20);
        for (name, count) in tally.0 {
            assert!(count > 0, "never reached: {name}");
        }
    }
}
