//! Counters of the reference algorithm's steps.

/// How often each kind of step happened. Tests use these to show that rare cases are reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Walks flipped in step 4c.
    pub augmentations: u64,
    /// Blossoms whose two sides meet at a variable (case 1).
    pub variable_blossoms: u64,
    /// Blossoms whose two sides meet at a constraint (case 2).
    pub constraint_blossoms: u64,
    /// Blossoms that pass the constraint N of an earlier one.
    pub nested_blossoms: u64,
    /// Blossoms that pass one constraint twice.
    pub repeated_constraints: u64,
    /// Improvements lifted out of a contracted instance.
    pub lifts: u64,
    /// Instances I(f, C, {α}) solved.
    pub trials: u64,
    /// Augmenting walks that ended in a constraint.
    pub exits: u64,
}
