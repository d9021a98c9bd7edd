//! `--svg`, `--dot` and `--trace`.

use std::io::Write;
use std::path::{Path, PathBuf};

use edgecsp_solver::draw::{self, MAX_NODES, MAX_TRACE_CONSTRAINTS, MAX_TRACE_VARIABLES};
use edgecsp_solver::draw::{TooLarge, TraceError};
use edgecsp_solver::{Graph, Instance, Named, Problem};

use crate::error::{Error, Result};
use crate::{files, progress, terminal};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct PictureOptions {
    #[arg(long, value_name = "FILE", help = svg_help())]
    svg: Option<PathBuf>,

    /// Write the constraint graph, marked with the answer, for Graphviz
    #[arg(long, value_name = "FILE")]
    dot: Option<PathBuf>,

    #[arg(long, value_name = "FILE.html", help = trace_help())]
    trace: Option<PathBuf>,
}

fn svg_help() -> String {
    format!("Draw the answer and its obstruction, for at most {MAX_NODES} nodes")
}

fn trace_help() -> String {
    format!(
        "Write a page that steps through the run, for at most {MAX_TRACE_CONSTRAINTS} constraints \
         and {MAX_TRACE_VARIABLES} variables; --start plain gives it more to show"
    )
}

impl PictureOptions {
    /// The files to be written.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        [&self.svg, &self.dot, &self.trace]
            .into_iter()
            .filter_map(Option::as_deref)
    }

    pub(super) fn wants_explanation(&self) -> bool {
        self.svg.is_some() || self.dot.is_some()
    }

    pub(super) fn wants_steps(&self) -> bool {
        self.trace.is_some()
    }

    /// Refuses, before it is solved, an instance that is too large to draw.
    pub fn admit(&self, instance: &Instance) -> Result<()> {
        self.admit_as(instance, instance.into())
    }

    /// As [`admit`](Self::admit), for a graph.
    pub fn admit_graph(&self, graph: &Graph) -> Result<()> {
        match self.svg.is_some() || self.trace.is_some() {
            true => self.admit_as(&graph.matching_instance(1), graph.into()),
            false => Ok(()),
        }
    }

    /// As [`admit`](Self::admit), for so many points, or rows and columns.
    pub fn admit_members(&self, count: usize) -> Result<()> {
        match self.svg {
            Some(_) => draw::admit_pairs_svg(count, 0).map_err(too_large_to_draw),
            None => Ok(()),
        }
    }

    /// As [`admit`](Self::admit), for a planar instance.
    pub fn admit_planar(&self, instance: &Instance) -> Result<()> {
        match self.svg {
            Some(_) => draw::admit_planar_svg(instance).map_err(too_large_to_draw),
            None => Ok(()),
        }
    }

    fn admit_as(&self, instance: &Instance, problem: Problem) -> Result<()> {
        if self.trace.is_some() {
            draw::admit_trace(instance).map_err(|size| too_large_to_trace(size, problem))?;
        }
        if self.svg.is_some() {
            draw::admit_svg(instance).map_err(too_large_to_draw)?;
        }
        Ok(())
    }

    /// Writes the pictures that were asked for. None is written if one is too large.
    pub(super) fn write(&self, answer: &Named, problem: Problem) -> Result<()> {
        for (path, format, extensions) in [
            (&self.svg, "SVG", &["svg"][..]),
            (&self.dot, "DOT", &["dot", "gv"]),
            (&self.trace, "HTML", &["html", "htm"]),
        ] {
            (path.iter()).for_each(|path| files::expect_extension(path, format, extensions));
        }
        let mut pictures = Vec::new();
        if let Some(path) = &self.trace {
            match answer.to_trace("--start plain usually leaves more to do") {
                Ok(page) => pictures.push((path, Some(page))),
                Err(TraceError::TooLarge(size)) => return Err(too_large_to_trace(size, problem)),
                Err(_) => terminal::warn(
                    "no trace was written, as the unweighted blossom algorithm did not run",
                ),
            }
        }
        if let Some(path) = &self.svg {
            let svg = progress::spin("drawing", || answer.to_svg());
            pictures.push((path, svg.transpose().map_err(too_large_to_draw)?));
        }
        pictures.extend(self.dot.iter().map(|path| (path, answer.to_dot())));
        let mut written = Ok(());
        for (path, picture) in pictures {
            match picture {
                Some(text) => {
                    written = written.and(files::write(path, |out| out.write_all(text.as_bytes())))
                }
                None => terminal::warn(format_args!(
                    "there is no edge CSP to draw, so {} was not written",
                    path.display()
                )),
            }
        }
        written
    }
}

fn too_large_to_draw(size: TooLarge) -> Error {
    Error::usage(format_args!(
        "--svg draws at most {} nodes and {} lines, and this picture would have {} and {}; --dot has \
         no limit",
        size.max_nodes, size.max_lines, size.nodes, size.lines
    ))
}

fn too_large_to_trace(size: TooLarge, problem: Problem) -> Error {
    let (nodes, links) = match problem.graph() {
        Some(_) => ("vertices", "edges"),
        None => ("constraints", "variables"),
    };
    Error::usage(format_args!(
        "--trace shows at most {} {nodes} and {} {links}, and this input has {} and {}; -vv logs the \
         steps of any run",
        size.max_nodes, size.max_lines, size.nodes, size.lines
    ))
}
