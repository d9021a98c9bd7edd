//! From a path, or `-`, to what the file holds.

mod costs;
mod degrees;
mod messages;
mod options;
mod releases;
mod source;
mod text_file;

pub use costs::{CostInput, CostReading, PointOptions};
pub use degrees::{DegreeSets, parse_degrees};
pub use messages::describe_reading;
pub use options::{GraphOptions, InputOptions, Recorded};
pub use source::Source;
pub use text_file::TextFile;
