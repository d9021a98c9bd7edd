//! `--degrees` and `--degrees-file`, for `factor` and for `check`.

use std::path::Path;

use dmatroid::CountSet;
use edgecsp_formats::ecsp::parse_count_set;
use edgecsp_formats::graph::{NamedGraph, read_degrees};
use edgecsp_solver::Degrees;

use super::options::InputOptions;
use super::text_file::TextFile;
use crate::error::Result;

/// Parses the value of `--degrees`.
pub fn parse_degrees(text: &str) -> Result<CountSet, String> {
    parse_count_set(text).map_err(|error| error.message().to_owned())
}

/// The degrees that the options give, before there is a graph to look names up in.
pub struct DegreeSets {
    default: CountSet,
    file: Option<TextFile>,
}

impl DegreeSets {
    pub fn open(default: CountSet, file: Option<&Path>, options: &InputOptions) -> Result<Self> {
        let file = file
            .map(|path| TextFile::open(path, options.encoding()))
            .transpose()?;
        Ok(Self { default, file })
    }

    /// The degrees of the vertices of `named`.
    pub fn of(&self, named: &NamedGraph) -> Result<Degrees> {
        let listed = match &self.file {
            Some(file) => file.parse(|text| read_degrees(text, &named.names))?,
            None => Degrees::default(),
        };
        Ok(listed.with_default(self.default.clone()))
    }
}
