//! What kind of relation a relation is, with witnesses.

mod examine;
#[cfg(feature = "serde")]
mod json;
mod realization;

use dmatroid::{Gadget, Table};
pub use examine::examine;
pub use realization::examine_costs;

/// What [`examine`] found. With the feature `serde` it has the keys of `edgecsp relation --json`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RelationFacts {
    /// The number of variables.
    pub arity: usize,
    /// The number of tuples, if that fits a `usize`.
    pub tuple_count: Option<usize>,
    /// The tuples, if they are listed.
    pub table: Option<Table>,
    /// dR, the differences between neighbouring positions of each tuple, if it is listed.
    pub differences: Option<Table>,
    /// Each property that was tested, in a fixed order.
    pub properties: Vec<Property>,
    /// A graph that realizes the relation, in the paper's form, if one was found.
    pub gadget: Option<Gadget>,
    /// The costs of its edges, if the relation has costs.
    edge_costs: Option<crate::Weights>,
}

/// Whether a relation has one property, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Property {
    /// The JSON key, such as `delta_matroid`.
    pub key: &'static str,
    /// The name in text, such as `Δ-matroid`.
    pub label: &'static str,
    /// Whether the relation has it.
    pub finding: Finding,
    /// Why, in words; it may be empty.
    pub witness: String,
    /// The covers that show it, if the property is about covers and they are listed.
    pub covers: Vec<Cover>,
}

/// The result of testing one property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    /// The relation has it.
    Yes,
    /// The relation lacks it.
    No,
    /// The test is past its limits.
    Undecided,
    /// It is a property of Δ-matroids, and the relation is none.
    NotApplicable,
}

/// The paper's M_α, with the tuples α that it serves.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cover {
    /// The tuples α.
    pub of: Table,
    /// The tuples of M_α.
    pub tuples: Table,
}
