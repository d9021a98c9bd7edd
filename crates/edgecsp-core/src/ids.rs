//! 32-bit indices, each with a type of its own so that they cannot be mixed.

use std::ops::Not;

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The one with this index, counted from 0. An index too large for any instance
            /// saturates, so that it is refused where it is used.
            #[inline]
            pub fn new(index: usize) -> Self {
                Self(index.min(i32::MAX as usize) as u32)
            }

            /// The index, counted from 0.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index_type! {
    /// A Boolean variable.
    Var
}
index_type! {
    /// A constraint of an instance, numbered in the order of adding.
    ConstraintId
}
index_type! {
    /// A relation interned in an instance.
    RelationId
}
index_type! {
    /// A half-edge: one occurrence of a variable in a constraint. Ports are numbered constraint by
    /// constraint, in the order of each scope.
    Port
}

/// A variable or its negation. `!lit` negates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lit(u32);

impl Lit {
    /// The variable `var`, or its negation if `negated` is set.
    #[inline]
    pub fn new(var: Var, negated: bool) -> Self {
        Self(var.0 << 1 | u32::from(negated))
    }

    /// The variable.
    #[inline]
    pub fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    /// Whether the relation sees the opposite of the variable's value.
    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }
}

impl From<Var> for Lit {
    #[inline]
    fn from(var: Var) -> Self {
        Self::new(var, false)
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}
