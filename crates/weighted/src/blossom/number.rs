//! The two widths of integer that the solver computes in.

use std::fmt::Debug;
use std::ops::{Add, AddAssign, BitXor, Mul, Neg, Shl, Shr, Sub, SubAssign};

/// A signed integer.
///
/// A dual starts within the largest cost and moves no faster than the clock. Every other quantity
/// is a sum of a few duals and costs, so the two limits below rule out overflow.
pub(super) trait Number:
    Copy
    + Debug
    + Default
    + Ord
    + From<i8>
    + Into<i128>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
    + BitXor<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
    + AddAssign
    + SubAssign
{
    const ZERO: Self;
    const ONE: Self;
    const MAX: Self;
    /// The latest time that the clock may show.
    const LAST_TIME: Self;

    /// `cost`, if it is small enough for this width.
    fn from_cost(cost: i128) -> Option<Self>;

    /// The number of binary digits of a number that is not negative.
    fn bit_length(self) -> usize;

    fn is_odd(self) -> bool;

    #[inline]
    fn negated_if(self, negate: bool) -> Self {
        if negate { -self } else { self }
    }
}

macro_rules! number {
    ($integer:ty) => {
        impl Number for $integer {
            const ZERO: Self = 0;
            const ONE: Self = 1;
            const MAX: Self = Self::MAX;
            const LAST_TIME: Self = 1 << (Self::BITS - 6);

            #[inline]
            fn from_cost(cost: i128) -> Option<Self> {
                (cost.unsigned_abs() <= 1 << (Self::BITS - 8)).then_some(cost as Self)
            }

            #[inline]
            fn bit_length(self) -> usize {
                (Self::BITS - self.leading_zeros()) as usize
            }

            #[inline]
            fn is_odd(self) -> bool {
                self & 1 == 1
            }
        }
    };
}

number!(i64);
number!(i128);
