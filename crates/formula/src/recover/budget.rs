//! A limit on work. It counts steps, not time, so the same formula always gets the same result.

use crate::turns::Pace;

/// The steps that one search may still take. None are left once the pace says to give up.
pub(super) struct Budget {
    left: usize,
    pace: Pace,
}

impl Budget {
    /// Enough for any small formula, and a fixed amount more for each of `size` literals.
    pub(super) fn for_size(size: usize, pace: &Pace) -> Self {
        Self::of((1 << 25) + 32 * size, pace)
    }

    pub(super) fn of(steps: usize, pace: &Pace) -> Self {
        Self {
            left: steps,
            pace: pace.clone(),
        }
    }

    pub(super) fn left(&self) -> usize {
        self.left
    }

    /// Takes `steps`, and fails if that leaves none.
    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> Option<()> {
        self.left = self.left.saturating_sub(steps);
        self.report(steps)
    }

    /// Tells the pace of `steps` that the limit does not count.
    #[inline]
    pub(super) fn report(&mut self, steps: usize) -> Option<()> {
        if self.left > 0 && self.pace.spend(steps as u64).is_none() {
            self.left = 0;
        }
        (self.left > 0).then_some(())
    }
}
