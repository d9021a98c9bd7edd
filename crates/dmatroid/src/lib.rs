//! Boolean relations as Δ-matroids.

mod count;
mod count_set;
mod error;
mod parity;
mod relation;
mod table;
mod tuple;

pub use count::Count;
pub use count_set::CountSet;
pub use error::Error;
pub use parity::Parity;
pub use relation::Relation;
pub use table::Table;
pub use tuple::Tuple;
