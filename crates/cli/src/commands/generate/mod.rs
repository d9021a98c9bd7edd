//! The arguments of `edgecsp generate`.

mod families;

use std::path::PathBuf;

use edgecsp_generate::{self as generate, Generator, Parity, SimpleGraph, WeightedFamily};

use self::families::{AverageDegree, GraphFamily, Vertices, size_from};
use crate::error::{Error, Exit, Result};
use crate::files;

/// Write a seeded graph, mesh or instance
#[derive(clap::Args)]
#[command(
    subcommand_value_name = "FAMILY",
    subcommand_help_heading = "Families",
    after_help = "Examples:
  edgecsp generate cubic 1000 --seed 7 | edgecsp match -
  edgecsp generate planted 1000 --output graph.col --degrees-file graph.deg

Graphs are written as DIMACS. The same arguments always give the same bytes."
)]
pub struct Args {
    #[command(subcommand)]
    family: Family,
    /// The seed of the random choices
    #[arg(long, global = true, default_value_t = 1)]
    seed: u64,
    /// Write to this file instead of standard output
    #[arg(short, long, global = true, value_name = "PATH")]
    output: Option<PathBuf>,
}

#[derive(clap::Subcommand)]
enum Family {
    #[command(flatten)]
    Graph(GraphFamily),
    /// A Delaunay graph with degree sets that have gaps and a solution, for `factor`
    Planted {
        #[command(flatten)]
        vertices: Vertices<3>,
        /// The set of a vertex whose degree in the hidden solution is d
        #[arg(long, default_value = "mixed")]
        shape: Shape,
        /// Write the degree sets to this file
        #[arg(long, value_name = "PATH")]
        degrees_file: PathBuf,
    },
    /// A graph with integer weights, for objectives
    Weighted {
        /// The kind of graph
        kind: WeightedFamily,
        /// The number of vertices, unless the kind says otherwise
        #[arg(value_parser = size_from(16))]
        size: u32,
        /// Write the kind's degree sets to this file
        #[arg(long, value_name = "PATH")]
        degrees_file: Option<PathBuf>,
    },
    /// Many small random graphs, one a line, as graph6
    Graph6 {
        /// The number of graphs
        #[arg(value_parser = size_from(1))]
        graphs: u32,
        /// The number of vertices of each, up to 62
        #[arg(long, default_value_t = 30)]
        #[arg(value_parser = clap::value_parser!(u32).range(1..=SimpleGraph::GRAPH6_ORDER.into()))]
        vertices: u32,
        #[command(flatten)]
        degree: AverageDegree<3>,
    },
    /// A Delaunay triangulation with its faces in random order, as OFF, for `planar`
    Mesh {
        /// The number of vertices
        #[arg(value_parser = size_from(3))]
        vertices: u32,
    },
    /// Random even tables of arity 3 to 8, as .ecsp
    Tables {
        /// The number of constraints
        #[arg(value_parser = size_from(1))]
        constraints: u32,
        /// Hide a solution
        #[arg(long)]
        planted: bool,
        /// Keep to arity 4 and 5, and give each variable a weight to be minimised
        #[arg(long)]
        weighted: bool,
    },
    /// One wide parity constraint that contradicts pairs of its variables, as .ecsp
    Parity {
        /// The number of variables, rounded up to even
        #[arg(value_parser = size_from(1))]
        variables: u32,
    },
}

/// The degrees that a vertex may have, given its degree d in the hidden subgraph.
#[derive(Clone, Copy, clap::ValueEnum)]
enum Shape {
    /// {d}
    Exact,
    /// {d, d+2}
    Pair,
    /// {d, d+2, d+3}
    Above,
    /// {d-3, d-1, d}
    Below,
    /// One of the other four at each vertex
    Mixed,
}

impl From<Shape> for generate::Shape {
    fn from(shape: Shape) -> Self {
        match shape {
            Shape::Exact => Self::Exact,
            Shape::Pair => Self::Pair,
            Shape::Above => Self::Above,
            Shape::Below => Self::Below,
            Shape::Mixed => Self::Mixed,
        }
    }
}

impl From<generate::Error> for Error {
    fn from(error: generate::Error) -> Self {
        match error {
            generate::Error::AverageDegree => {
                Self::usage("--degree must be a number that is at least 0")
            }
            _ => Self::usage(error),
        }
    }
}

pub fn run(args: Args) -> Result<Exit> {
    let generator = Generator::new(args.seed);
    let output = args.output.as_deref();
    let output = output.filter(|path| !files::is_standard_stream(path));
    output.map(files::claim_output).transpose()?;

    let (format, extensions): (_, &[_]) = match args.family {
        Family::Graph(_) | Family::Planted { .. } | Family::Weighted { .. } => {
            ("DIMACS", &["col", "clq", "dimacs", "gr"])
        }
        Family::Graph6 { .. } => ("graph6", &["g6", "graph6"]),
        Family::Mesh { .. } => ("OFF", &["off"]),
        Family::Tables { .. } | Family::Parity { .. } => ("an instance", &["ecsp"]),
    };
    output.inspect(|path| files::expect_extension(path, format, extensions));

    match args.family {
        Family::Graph(family) => {
            let graph = family.draw(generator)?;
            files::write_or_print(output, |out| graph.write_dimacs(out))
        }
        Family::Planted {
            vertices,
            shape,
            degrees_file,
        } => {
            files::claim_output(&degrees_file)?;
            let (vertices, shuffle) = vertices.parts();
            let (graph, sets) = generator.shuffle(shuffle).planted(vertices, shape.into())?;
            files::write(&degrees_file, |out| sets.write(out))?;
            files::write_or_print(output, |out| graph.write_dimacs(out))
        }
        Family::Weighted {
            kind,
            size,
            degrees_file,
        } => {
            degrees_file
                .as_deref()
                .map(files::claim_output)
                .transpose()?;
            let graph = generator.weighted(kind, size)?;
            if let Some(path) = degrees_file {
                let sets = graph.degrees.as_ref();
                let sets = sets.ok_or_else(|| Error::usage("this kind has no degree sets"))?;
                files::write(&path, |out| sets.write(out))?;
            }
            files::write_or_print(output, |out| graph.write_dimacs(out))
        }
        Family::Graph6 {
            graphs,
            vertices,
            degree,
        } => {
            let mut graphs = generator
                .random_graphs(vertices, degree.degree)?
                .take(graphs as usize);
            files::write_or_print(output, |out| {
                graphs.try_for_each(|graph| graph.write_graph6(out))
            })
        }
        Family::Mesh { vertices } => {
            let mesh = generator.mesh(vertices)?;
            files::write_or_print(output, |out| mesh.write_off(out))
        }
        Family::Tables {
            constraints,
            planted,
            weighted,
        } => {
            let tables = match weighted {
                true => generator.weighted_tables(constraints, planted)?,
                false => generator.tables(constraints, planted)?,
            };
            files::write_or_print(output, |out| tables.write(out))
        }
        Family::Parity { variables } => {
            let parity = Parity::new(variables)?;
            files::write_or_print(output, |out| parity.write(out))
        }
    }?;
    Ok(Exit::Answered)
}
