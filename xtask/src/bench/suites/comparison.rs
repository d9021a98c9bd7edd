//! A table of edgecsp beside its peers.

use std::fmt::Display;

use anyhow::Result;

use crate::bench::families::Family;
use crate::bench::figure::Figure;
use crate::bench::measure::Measurement;
use crate::bench::peers::Peer;
use crate::bench::report::Report;
use crate::bench::runner::{Runner, Task};
use crate::bench::table::{Table, verdict};

/// What each row of a comparison must reach.
#[derive(Clone, Copy)]
pub enum Target {
    /// The largest ratio of our time to the peer's.
    Ratio(f64),
    /// The longest time for us to read and solve.
    Seconds(f64),
    None,
}

pub struct Comparison {
    peer: Peer,
    /// The peers of earlier rows.
    earlier_peers: Vec<String>,
    target: Target,
    table: Table,
    ratios: Vec<Figure>,
}

impl Comparison {
    pub fn new(peer: Peer, target: Target) -> Self {
        let mut header = vec!["Input", "Answer", "Ours (s)", "Peer (s)", "Ratio"];
        header.extend(["Ours (MiB)", "Peer (MiB)"]);
        Self {
            peer,
            earlier_peers: Vec::new(),
            target,
            table: Table::new(&header),
            ratios: Vec::new(),
        }
    }

    /// The same table, with another peer and target for the rows to come.
    pub fn go_on_with(mut self, peer: Peer, target: Target) -> Self {
        if peer.name != self.peer.name {
            self.earlier_peers.push(self.peer.name);
        }
        Self {
            peer,
            target,
            ..self
        }
    }

    /// Measures `task`, giving the peer `seconds`. Returns whether the peer finished.
    pub fn measure(&mut self, runner: &mut Runner, task: &Task, seconds: u32) -> Result<bool> {
        let [ours, mut theirs] = runner.beside(task, &self.peer, seconds)?;
        // The reference algorithm's limit includes its reading, which is the same code as ours.
        if let (Figure::Above(limit), true) = (theirs.solve, self.peer.is_reference) {
            theirs.solve = Figure::Above(limit - ours.read.value().unwrap_or(limit));
        }
        self.push(task, &ours, theirs.solve, theirs.mebibytes);
        Ok(theirs.answer.is_some())
    }

    /// Measures each family at each size.
    pub fn measure_all(
        &mut self,
        runner: &mut Runner,
        families: &[Family],
        sizes: &[u32],
        seconds: u32,
    ) -> Result<()> {
        for &family in families {
            for &size in sizes {
                let task = runner.task(family, runner.scaled(size))?;
                self.measure(runner, &task, seconds)?;
            }
        }
        Ok(())
    }

    pub fn push(&mut self, task: &Task, ours: &Measurement, seconds: Figure, mebibytes: Figure) {
        let ratio = ours.solve.over(seconds);
        self.ratios.push(ratio);
        let answer = ours.answer.clone().unwrap_or_default();
        let row: [&dyn Display; _] = [
            &task.label,
            &answer,
            &ours.solve,
            &seconds,
            &ratio,
            &ours.mebibytes,
            &mebibytes,
        ];
        let target = match self.target {
            Target::Ratio(most) => format!("{most}: {}", verdict(ratio.at_most(most))),
            Target::Seconds(most) => {
                format!("{most} s: {}", verdict(ours.read_and_solve().at_most(most)))
            }
            Target::None => return self.table.push(&row),
        };
        self.table.push_with_target(&row, target);
    }

    pub fn report(self) -> Report {
        let peer = &self.peer.name;
        let peers = match self.earlier_peers.join(", ") {
            earlier if earlier.is_empty() => format!("The peer is {peer}.\n\n"),
            earlier => format!("The peers are, in order, {earlier} and {peer}.\n\n"),
        };
        Report::default().text(peers).table(self.table)
    }

    /// The same with the geometric mean of the ratios, which should be at most `target`.
    pub fn report_with_mean(self, target: f64) -> Report {
        let mean = Figure::geometric_mean(&self.ratios);
        let verdict = verdict(mean.at_most(target));
        self.report()
            .text(format!("\nThe geometric mean of the ratios is {mean}.\n"))
            .target(format!("Target for the mean: {target}: {verdict}.\n"))
    }
}
