//! `--svg` and `--dot`.

pub mod canvas;
mod dot;
pub mod escape;
pub mod geometry;
pub mod layout;
pub mod scene;
mod svg;

use std::path::{Path, PathBuf};

use scene::Scene;

use crate::error::Result;
use crate::problem::Problem;
use crate::report::Report;
use crate::solver::Outcome;
use crate::{files, progress};

/// The options of this module.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct PictureOptions {
    #[arg(long, value_name = "FILE", help = svg_help())]
    pub svg: Option<PathBuf>,

    /// Write the constraint graph, marked with the answer, for Graphviz
    #[arg(long, value_name = "FILE")]
    pub dot: Option<PathBuf>,
}

fn svg_help() -> String {
    let limit = canvas::MAX_NODES;
    format!("Draw the answer and its obstruction, for at most {limit} nodes")
}

impl PictureOptions {
    /// The files to be written.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.svg.iter().chain(&self.dot).map(PathBuf::as_path)
    }

    /// Whether the solver must return its obstruction.
    pub fn wants_obstruction(&self) -> bool {
        self.paths().next().is_some()
    }

    /// Refuses, before it is solved, a problem that is too large to draw.
    pub fn admit(&self, problem: &Problem) -> Result<()> {
        if self.svg.is_none() {
            return Ok(());
        }
        let (nodes, links) = scene::size(problem.instance);
        canvas::admit(nodes, links)
    }

    /// Writes the pictures that were asked for.
    pub fn run(&self, problem: &Problem, outcome: &Outcome, _report: &mut Report) -> Result<()> {
        self.write_dot(problem, outcome)?;
        let Some(path) = &self.svg else {
            return Ok(());
        };
        self.admit(problem)?;
        let scene = Scene::new(problem, outcome)?;
        let canvas = progress::spin("drawing", || svg::draw(&scene));
        files::write(path, |out| canvas.write(&scene.heading, out))
    }

    /// Writes the constraint graph alone, if it was asked for.
    pub fn write_dot(&self, problem: &Problem, outcome: &Outcome) -> Result<()> {
        let Some(path) = &self.dot else {
            return Ok(());
        };
        let scene = Scene::new(problem, outcome)?;
        files::write(path, |out| dot::write(&scene, out))
    }
}
