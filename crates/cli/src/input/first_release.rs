//! The graph that a certificate of the first release is about.

use edgecsp_formats::graph::{NamedGraph, Weighting};

use super::{GraphOptions, Source};

impl Source {
    /// The graph that the first release read from the file, if it had these options and read one.
    pub fn graph_as_first_released(&self, options: &GraphOptions) -> Option<NamedGraph> {
        let table = options.table();
        if table.bipartite.is_some() || table.weighting != Weighting::Ignore {
            return None;
        }
        let mut graphs = self.document.graphs(&table.like_first_release()).ok()?;
        graphs.next().filter(|_| graphs.len() == 0)
    }
}
