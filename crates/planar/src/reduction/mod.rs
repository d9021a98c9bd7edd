//! The reduction of Dvořák and Kupec, from a planar instance to an edge CSP.
//!
//! An edge's variable says whether its two ends differ. Around a face those differences lie in dR,
//! and around a gap their number is even. In the plane every cycle is a sum of faces and gaps, so
//! any solution comes from values at the vertices; R is self-complementary, so those satisfy it.

mod builder;
pub(crate) mod difference;
pub(crate) mod faces;
#[cfg(feature = "cuts")]
mod graph;

use edgecsp_core::objective::Costs;
use edgecsp_core::{ConstraintId, Instance, Lit, Var};

use self::faces::Faces;
use crate::embedding::Order;
use crate::{Embedding, Error};

/// Which relations the edge CSP may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// A gap of any length gets one parity constraint.
    #[default]
    Compact,
    /// Only dR, EVEN₁, EVEN₂ and EVEN₃, as in the paper: a longer gap is cut into triangles.
    /// dR of a parity too wide to list is still given as the two parities whose product it is.
    Paper,
}

/// Why a constraint of the edge CSP holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// It is dR of this constraint, on its sides in order.
    Face(ConstraintId),
    /// This constraint is a parity, and the sum of its variables is that of every second side.
    Half(ConstraintId),
    /// It is even parity along a closed walk.
    Gap,
}

/// An edge CSP that has a solution exactly when the planar instance does.
#[derive(Clone, Debug)]
pub struct Reduction {
    edge_csp: Instance,
    edges: Vec<[Var; 2]>,
    /// A spanning forest, from the roots outwards. Dart `2 * e + i` leaves end `i` of edge `e`.
    forest: Vec<u32>,
    /// The literals that complementing their components makes true.
    anchors: Vec<Lit>,
    /// The constraints whose variables are in another order round their faces.
    #[cfg_attr(not(feature = "certify"), expect(dead_code))]
    pub(crate) orders: Vec<Order>,
    sources: Vec<Source>,
    vertex_count: usize,
}

impl Reduction {
    /// The most tuples of a count that are listed to find its dR. No listing is needed for
    /// not-all-equal, all-equal, a parity, or a count that allows everything.
    pub const TUPLE_LIMIT: usize = 1 << 16;

    /// Reduces `instance` along `embedding`. The engine can solve the result if each dR is an even
    /// Δ-matroid, which is not tested here. Every relation must be self-complementary, except that each
    /// component may fix one variable.
    ///
    /// # Errors
    ///
    /// [`Error::NotSelfComplementary`], [`Error::TooManyTuples`], [`Error::OtherEmbedding`] or
    /// [`Error::TooLarge`].
    pub fn new(instance: &Instance, embedding: &Embedding, style: Style) -> Result<Self, Error> {
        if !embedding.fits(instance) {
            return Err(Error::OtherEmbedding);
        }
        Ok(builder::reduce(
            instance,
            &Faces::new(instance, None, style)?,
            embedding,
            style,
        )?
        .0)
    }

    /// Finds an embedding and reduces along it. The variables of a symmetric relation may come in
    /// any order.
    ///
    /// # Errors
    ///
    /// Those of [`new`](Self::new) and of [`Embedding::find`].
    pub fn find(instance: &Instance, style: Style) -> Result<Self, Error> {
        Ok(Self::of_faces(instance, &Faces::new(instance, None, style)?, style)?.0)
    }

    pub(crate) fn of_faces(
        instance: &Instance,
        faces: &Faces,
        style: Style,
    ) -> Result<(Self, Costs), Error> {
        let (embedding, ordered, orders) =
            Embedding::find_reordering(instance, || faces::symmetric(instance, faces.costs))?;
        let (reduction, costs) = builder::reduce(&ordered, faces, &embedding, style)?;
        Ok((
            Self {
                orders,
                ..reduction
            },
            costs,
        ))
    }

    fn empty(vertex_count: usize) -> Self {
        Self {
            edge_csp: Instance::new(),
            edges: Vec::new(),
            forest: Vec::new(),
            anchors: Vec::new(),
            orders: Vec::new(),
            sources: Vec::new(),
            vertex_count,
        }
    }

    /// The edge CSP, in which every variable occurs exactly twice.
    pub fn edge_csp(&self) -> &Instance {
        &self.edge_csp
    }

    /// For each variable of the edge CSP, the two variables of the input whose difference it is.
    pub fn edges(&self) -> &[[Var; 2]] {
        &self.edges
    }

    /// For each constraint of the edge CSP, why it holds.
    pub fn sources(&self) -> &[Source] {
        &self.sources
    }

    /// Values for the input's variables, from a solution of the edge CSP.
    ///
    /// # Panics
    ///
    /// If there is not one value for each variable of the edge CSP.
    pub fn assignment(&self, edge_values: &[bool]) -> Vec<bool> {
        let expected = self.edges.len();
        assert_eq!(
            edge_values.len(),
            expected,
            "expected a value for each edge"
        );
        let mut values = vec![false; self.vertex_count];
        // Each dart of the forest: its two ends, and whether they differ.
        let darts = self.forest.iter().map(|&dart| {
            let (edge, end) = (dart as usize / 2, dart as usize % 2);
            let ends = [end, 1 - end].map(|end| self.edges[edge][end].index());
            (ends, edge_values[edge])
        });
        for anchor in &self.anchors {
            values[anchor.var().index()] = !anchor.is_negated();
        }
        if !self.anchors.is_empty() {
            // Each anchor's value is first passed back to its root.
            let mut is_known = vec![false; self.vertex_count];
            (self.anchors.iter()).for_each(|anchor| is_known[anchor.var().index()] = true);
            for ([from, to], differ) in darts.clone().rev() {
                if is_known[to] {
                    (values[from], is_known[from]) = (values[to] != differ, true);
                }
            }
        }
        darts.for_each(|([from, to], differ)| values[to] = values[from] != differ);
        values
    }
}
