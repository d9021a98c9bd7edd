//! A limit on work. It counts steps, not time, so the same formula always gets the same result.

use edgecsp_core::Stop;

/// The steps between two looks at the clock.
const STEPS_BETWEEN_CHECKS: usize = 1 << 14;

/// The steps that a search may still take. None are left once the run is stopped.
pub(super) struct Budget {
    left: usize,
    next_check: usize,
    stop: Stop,
}

impl Budget {
    /// Enough for any small formula, and a fixed amount more for each of `size` literals.
    pub(super) fn for_size(size: usize, stop: &Stop) -> Self {
        Self::of((1 << 25) + 32 * size, stop)
    }

    pub(super) fn of(steps: usize, stop: &Stop) -> Self {
        Self {
            left: steps,
            next_check: steps,
            stop: stop.clone(),
        }
    }

    pub(super) fn left(&self) -> usize {
        self.left
    }

    /// Takes `steps`, and fails if that leaves none.
    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> Option<()> {
        self.left = self.left.saturating_sub(steps);
        if self.left <= self.next_check && self.left > 0 {
            self.next_check = self.left.saturating_sub(STEPS_BETWEEN_CHECKS);
            if self.stop.check().is_err() {
                self.left = 0;
            }
        }
        (self.left > 0).then_some(())
    }
}
