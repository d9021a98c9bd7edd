//! The main input of a command.

use std::path::Path;

use edgecsp_formats::costs::Holds;
use edgecsp_formats::ecsp::{NamedInstance, RelationSpec};
use edgecsp_formats::formula::NamedFormula;
use edgecsp_formats::graph::Graphs;
use edgecsp_solver::{Document, PlanarFile, ReadError};

use super::messages::FileName;
use super::options::{GraphOptions, InputOptions};
use super::text_file::{open, parsing};
use crate::error::Result;
use crate::files;

/// A file whose format is known. Drop it once it is parsed, to free the text.
pub struct Source {
    pub name: FileName,
    pub document: Document,
}

impl Source {
    /// Reads `path` and finds its format.
    pub fn open(path: &Path, options: &InputOptions) -> Result<Self> {
        let named = Some(path).filter(|path| !files::is_standard_stream(path));
        let (name, document) = open(path, |bytes| match &options.sheet {
            Some(sheet) => Document::read_sheet(bytes, sheet, options.format),
            None => Document::read(bytes, named, options.format, options.encoding()),
        })?;
        name.warn(document.warnings());
        Ok(Self { name, document })
    }

    pub fn instance(self) -> Result<NamedInstance> {
        let named = self.parse(Document::instance)?;
        self.name.warn(&named.warnings);
        Ok(named)
    }

    pub fn formula(self) -> Result<NamedFormula> {
        self.parse_formula()
    }

    /// As [`formula`](Self::formula), for a caller that still needs the text.
    pub fn parse_formula(&self) -> Result<NamedFormula> {
        let named = self.parse(Document::formula)?;
        self.name.warn(&named.warnings);
        Ok(named)
    }

    /// `relation` is what `--relation` gave.
    pub fn planar(self, relation: Option<&RelationSpec>) -> Result<PlanarFile> {
        let file = self.parse(|document| document.planar(relation))?;
        self.name.warn(&file.warnings);
        if file.mesh.is_some() && file.instance.constraint_count() == 0 {
            self.name.warn_that("the mesh has no faces");
        }
        Ok(file)
    }

    /// The graphs in the file. The caller prints the warnings of each.
    pub fn graphs(&self, options: &GraphOptions) -> Result<Graphs<'_>> {
        self.parse(|document| document.graphs(&options.table()))
    }

    /// What to add to a message about a graph, if the file looks like costs or points.
    pub fn advice_on_costs(&self) -> &'static str {
        match self.document.resembles_costs() {
            Some(Holds::Points) => "; if the rows are points, use `edgecsp pair`",
            Some(_) => "; if the cells are costs, use `edgecsp assign` or `edgecsp pair`",
            None => "",
        }
    }

    fn parse<'a, T>(
        &'a self,
        reader: impl FnOnce(&'a Document) -> Result<T, ReadError>,
    ) -> Result<T> {
        parsing(|| reader(&self.document)).map_err(|error| self.name.refused(error))
    }
}
