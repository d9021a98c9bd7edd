//! Counters of the engine's steps.

use std::ops::AddAssign;

macro_rules! statistics {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// How often each kind of step happened. Tests use these to show that rare cases are reached.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct Statistics {
            $($(#[$doc])* pub $name: u64,)*
        }

        impl Statistics {
            /// Every counter with its name.
            pub fn counters(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
                [$((stringify!($name), self.$name),)*].into_iter()
            }
        }

        impl AddAssign for Statistics {
            fn add_assign(&mut self, other: Self) {
                $(self.$name += other.$name;)*
            }
        }
    };
}

statistics! {
    /// Variables that were inconsistent in the starting labeling.
    initially_inconsistent,
    /// Entries into a constraint that joined a tree.
    visits,
    /// Walks flipped that repaired a variable.
    augmentations,
    /// Walks flipped only to move an inconsistent variable past the tables that blocked its tree.
    moved_roots,
    /// Walks that ended inside a constraint.
    exits,
    /// Blossoms whose two sides meet at a variable: the root, or a blossom that holds it.
    variable_blossoms,
    /// Blossoms whose two sides meet at a constraint.
    constraint_blossoms,
    /// Blossoms with another blossom on their cycle.
    nested_blossoms,
    /// Blossoms whose cycle passes one constraint twice.
    repeated_constraints,
    /// Ports that moved to an earlier visit after a contraction.
    moved_ports,
    /// Lifts by the paper's method, which is the fallback when no arc of the cycle fits.
    reroutes,
    /// Walks found in a cover and cut short to stay inside the real relations.
    cut_walks,
    /// Trials of another parity at one constraint.
    trials,
    /// Trials that ran out of visits and were left for a later pass.
    postponed_trials,
    /// Trials that showed that no walk ends in their way.
    refuted_trials,
    /// Trials that improved the labeling.
    successful_trials,
}
