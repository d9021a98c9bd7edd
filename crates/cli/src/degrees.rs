//! The allowed degrees of `factor`.

use dmatroid::CountSet;
use edgecsp_formats::graph;

/// A set of degrees for each vertex.
pub struct Degrees {
    /// The set of every vertex that has none of its own.
    pub default: CountSet,
    /// The sets of `--degrees-file`.
    pub overrides: graph::Degrees,
}

impl Degrees {
    /// The degrees that `vertex` may have.
    pub fn of(&self, vertex: usize) -> &CountSet {
        self.overrides.get(vertex).unwrap_or(&self.default)
    }
}
