//! Why an optimal labeling cannot be improved, read off the engine's [`Obstruction`].

mod barrier;
mod conflicts;

pub use barrier::Barrier;
pub use conflicts::{Conflict, conflicts};

use crate::Instance;
use crate::engine::Obstruction;

/// For each variable, the index of its set in `obstruction`.
fn set_of_each_variable(instance: &Instance, obstruction: &Obstruction) -> Vec<Option<u32>> {
    let mut set_of = vec![None; instance.variable_count()];
    for (set, index) in obstruction.sets().zip(0..) {
        for variable in set.variables {
            set_of[variable.index()] = Some(index);
        }
    }
    set_of
}
