//! The one way from a reader's entries to a [`NamedGraph`].
//!
//! A reader lists edges as the file does, with loops and repeats. The builder applies the options
//! that hold for every format: it chooses the weights, separates the two sides, and makes the graph
//! simple. Places are byte offsets in the text, which become lines only in a message.

use edgecsp_core::graph::Graph;

pub(crate) use super::sides::Sides;
use super::simplify::drop_repeats;
use super::weights::{self, ListedWeights};
use super::{NamedGraph, Reading, TableOptions, Weighting};
use crate::{Error, Format, Names, Result, Warning, limits};

pub(crate) struct Builder<'a> {
    text: &'a str,
    options: &'a TableOptions,
    entries: Vec<[u32; 2]>,
    /// Present once a source of weights has been chosen.
    weights: Option<ListedWeights<'a>>,
    warnings: Vec<Warning>,
    /// The reader adds what it found out about the file's layout.
    pub(crate) reading: Reading,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(text: &'a str, format: Format, options: &'a TableOptions) -> Self {
        Self {
            text,
            options,
            entries: Vec::new(),
            weights: None,
            warnings: Vec::new(),
            reading: Reading::new(format),
        }
    }

    /// Whether the options ask for weights at all.
    pub(crate) fn wants_weights(&self) -> bool {
        self.options.weighting != Weighting::Ignore
    }

    /// Takes the edges' attributes, each as its name and whether it holds numbers. Returns the one
    /// whose value [`weight`](Self::weight) must then be given for every edge.
    pub(crate) fn choose_weights(
        &mut self,
        attributes: &[(impl AsRef<str>, bool)],
    ) -> Result<Option<usize>> {
        let attributes: Vec<_> = (attributes.iter())
            .map(|(name, is_numeric)| (name.as_ref(), *is_numeric))
            .collect();
        let chosen = weights::choose(&attributes, &self.options.weighting)?;
        let name = |index: usize| attributes[index].0.to_owned();
        let others = (0..attributes.len()).filter(|&index| Some(index) != chosen);
        self.reading.left_out = others.map(name).collect();
        self.reading.weights = chosen.map(name);
        self.reading.unused_weights = weights::offer(&attributes).filter(|_| chosen.is_none());
        self.weights = chosen.map(|_| ListedWeights::new(self.text));
        Ok(chosen)
    }

    pub(crate) fn reserve(&mut self, edges: usize) {
        self.entries.reserve(edges);
    }

    /// Lists an edge, whose ends index the names that `finish` will get.
    #[inline]
    pub(crate) fn edge(&mut self, ends: [u32; 2]) {
        self.entries.push(ends);
    }

    /// Lists an edge if `is_kept`, without a branch that the processor could mispredict.
    #[inline]
    pub(super) fn edge_if(&mut self, is_kept: bool, ends: [u32; 2]) {
        self.entries.push(ends);
        self.entries
            .truncate(self.entries.len() - usize::from(!is_kept));
    }

    /// Lists all the edges at once.
    pub(crate) fn set_edges(&mut self, entries: Vec<[u32; 2]>) {
        self.entries = entries;
    }

    /// How many edges have been listed.
    pub(crate) fn listed(&self) -> usize {
        self.entries.len()
    }

    /// Gives the next edge its weight, found at `offset`. Empty text is a missing weight, which is
    /// an error. Does nothing unless weights were chosen.
    #[inline]
    pub(crate) fn weight(&mut self, written: &str, offset: usize) -> Result<()> {
        match &mut self.weights {
            Some(weights) => weights.push(written, offset),
            None => Ok(()),
        }
    }

    pub(crate) fn warn(&mut self, warning: Warning) {
        self.warnings.push(warning);
    }

    pub(crate) fn finish(mut self, names: Names, sides: Sides) -> Result<NamedGraph> {
        let listed = self.listed();
        check_limits(names.len(), listed)?;
        if self.weights.is_none() && matches!(self.options.weighting, Weighting::Named(_)) {
            // A file with no edge lacks no weight.
            match listed {
                0 => self.weights = Some(ListedWeights::new(self.text)),
                _ => _ = weights::choose(&[], &self.options.weighting)?,
            }
        }
        let mut entries = self.entries;
        let (names, left_vertices) = sides.separate(self.options.bipartite, &mut entries, names)?;
        self.reading.bipartite = left_vertices.is_some();

        if let Some(weights) = &mut self.weights {
            self.warnings.extend(weights.check_decimal_marks()?);
            weights.drop_loops(&entries);
        }
        entries.retain(|[u, v]| u != v);
        let loops = listed - entries.len();
        let with_repeats = self.weights.map(|weights| (weights, entries.clone()));
        drop_repeats(&mut entries);
        entries.shrink_to_fit();
        let weights = with_repeats.map(|(weights, listed)| {
            weights.merge_repeats(&listed, &entries, self.options.repeats, &names)
        });
        Ok(NamedGraph {
            weights: weights.transpose()?,
            loops,
            repeats: listed - loops - entries.len(),
            graph: Graph::new(names.len(), entries)?,
            names,
            left_vertices,
            reading: self.reading,
            warnings: self.warnings,
        })
    }
}

fn check_limits(vertices: usize, edges: usize) -> Result<()> {
    if edges > limits::EDGES {
        return Err(Error::too_many("edges", limits::EDGES));
    }
    if vertices > limits::VERTICES {
        return Err(Error::too_many("vertices", limits::VERTICES));
    }
    if vertices > 2 * edges + limits::SPARE_VERTICES {
        let limit = limits::SPARE_VERTICES;
        return Err(Error::too_many("vertices on no edge", limit));
    }
    Ok(())
}
