//! `--degrees`, `--right-degrees` and `--degrees-file`, for every command that takes them.

use std::path::Path;

use edgecsp_formats::graph::{Aim, NamedGraph, parse_degree_costs, read_degrees_of_sides};
use edgecsp_solver::{CostFile, CountCosts, Degrees, Rules, Sense};

use super::options::InputOptions;
use super::text_file::TextFile;
use crate::error::{Error, Result};
use crate::terminal::Name;

/// Parses the value of `--degrees`.
pub fn parse_degrees(text: &str) -> Result<CountCosts, String> {
    parse_degree_costs(text).map_err(|error| error.message().to_owned())
}

/// The degrees that the options give, before there is a graph to look names up in.
pub struct DegreeSets {
    default: Option<CountCosts>,
    right: Option<CountCosts>,
    file: Option<TextFile>,
}

impl DegreeSets {
    /// `default` is the set of `--degrees`, and `right` that of `--right-degrees`.
    pub fn open(
        default: Option<CountCosts>,
        right: Option<CountCosts>,
        file: Option<&Path>,
        options: &InputOptions,
    ) -> Result<Self> {
        let file = file
            .map(|path| TextFile::open(path, options.encoding()))
            .transpose()?;
        Ok(Self {
            default,
            right,
            file,
        })
    }

    /// The aim of a factor with these degrees.
    pub fn aim(&self, sense: Option<Sense>, is_largest: bool) -> Aim {
        // The file is read only after the graph, and may ask for any number of edges.
        let in_file = self.file.as_ref().map(|_| (1..=usize::MAX).into());
        let given = self
            .default
            .iter()
            .chain(&self.right)
            .map(CountCosts::demanded);
        Aim::factor(sense, &Vec::from_iter(given.chain(in_file)), is_largest)
    }

    /// Gives `rules` these degrees, for the rows and the columns of `file`.
    pub fn load(&self, file: &CostFile, rules: &mut Rules) -> Result<()> {
        for (loads, given) in rules.loads.iter_mut().zip([&self.default, &self.right]) {
            given.iter().for_each(|set| loads.default = set.allowed());
            let costs = given.iter().filter(|set| set.has_costs());
            loads.costs.extend(costs.map(|set| (None, set.to_string())));
        }
        let rows = file.costs.shape()[0];
        if let Some(listed) = &self.file {
            let degrees = listed.parse(|text| read_degrees_of_sides(text, &file.names, rows))?;
            rules
                .loads
                .iter_mut()
                .for_each(|loads| loads.overrides.clear());
            for (vertex, set) in degrees.overrides() {
                let (side, index) = vertex
                    .checked_sub(rows)
                    .map_or((0, vertex), |index| (1, index));
                rules.loads[side]
                    .overrides
                    .insert(index as u32, set.clone());
                let costs = degrees.given(Some(vertex)).filter(CountCosts::has_costs);
                (rules.loads[side].costs)
                    .extend(costs.map(|set| (Some(index as u32), set.to_string())));
            }
        }
        Ok(())
    }

    /// The degrees of the vertices of `named`.
    pub fn of(&self, named: &NamedGraph) -> Result<Degrees> {
        let mut degrees = match &self.file {
            Some(file) => file.parse(|text| named.read_degrees(text))?,
            None => Degrees::default(),
        };
        let vertices = named.graph.vertex_count();
        if let Some(right) = &self.right {
            let left = (named.left_vertices)
                .ok_or_else(|| Error::usage("--right-degrees needs two sides: pass --bipartite"))?;
            for vertex in left..vertices {
                if degrees.get(vertex).is_none() {
                    degrees.set_costs(Some(vertex), right);
                }
            }
        }
        if let Some(default) = &self.default {
            degrees.set_costs(None, default);
            return Ok(degrees);
        }
        match (0..vertices).find(|&vertex| degrees.get(vertex).is_none()) {
            Some(vertex) => Err(Error::usage(format_args!(
                "vertex {} has no degrees: add it to the file of --degrees-file, or pass --degrees",
                Name(&named.names.get(vertex).to_string())
            ))),
            None => Ok(degrees),
        }
    }
}
