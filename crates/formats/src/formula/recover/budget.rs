//! A limit on work that is linear in the formula. It counts steps, not time, so the same formula
//! always gets the same result.

/// The steps that a search may still take.
pub(super) struct Budget(usize);

impl Budget {
    /// Enough for any small formula, and a fixed amount more for each of `size` literals.
    pub(super) fn for_size(size: usize) -> Self {
        Self((1 << 25) + 32 * size)
    }

    pub(super) fn of(steps: usize) -> Self {
        Self(steps)
    }

    pub(super) fn left(&self) -> usize {
        self.0
    }

    /// Takes `steps`, and fails if that leaves none.
    pub(super) fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.saturating_sub(steps);
        (self.0 > 0).then_some(())
    }
}
