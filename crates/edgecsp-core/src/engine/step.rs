//! The events of a run, for pictures and logs.

use crate::{ConstraintId, Labeling, Port, Var};

/// One event of a run. A tree is named by its root, an inconsistent variable.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// The searches start from this labeling.
    Start {
        /// The starting labeling.
        labeling: Labeling,
    },
    /// A tree is started.
    Plant {
        /// Its root.
        root: Var,
    },
    /// A tree enters a constraint.
    Grow {
        /// The tree.
        root: Var,
        /// The port by which it enters.
        entry: Port,
    },
    /// A cycle is contracted.
    Contract {
        /// The tree.
        root: Var,
        /// The variable that closes the cycle.
        bridge: Var,
        /// The constraints on the cycle, not counting most of those inside its inner blossoms.
        constraints: Vec<ConstraintId>,
    },
    /// The walk about to be flipped is led round a contracted cycle.
    Lift {
        /// The variable that closed the cycle.
        bridge: Var,
    },
    /// The labeling improves or, rarely, an inconsistency moves to another variable.
    Flip {
        /// The ports whose values change.
        ports: Vec<Port>,
    },
    /// A tree is removed, with its blossoms.
    Fell {
        /// Its root.
        root: Var,
    },
    /// A tree can grow no further and has found no improvement.
    Close {
        /// Its root.
        root: Var,
    },
    /// A constraint tries tuples of the other parity. A `Flip` follows if that helps.
    Trial {
        /// The constraint.
        constraint: ConstraintId,
    },
}
