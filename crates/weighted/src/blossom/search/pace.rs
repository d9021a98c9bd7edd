//! Judges when a flow would be faster than going on with the trees.
//!
//! Work is counted and not timed, so that the answer does not depend on the machine.

use crate::blossom::options::Tuning;

/// A step in the heaps of a wide vertex counts as so many events. That is more than it takes, but
/// a flow is cheap beside the trees where vertices are wide, and dear where none is.
const WIDE_STEP: u64 = 4;

/// Measures how much deficiency is repaired in stretches of equal work.
#[derive(Default)]
pub(super) struct Pace {
    /// A stretch before any flow. A flow takes about as long as `most_stretches` of these.
    first_stretch: u64,
    most_stretches: usize,
    stretch: u64,
    /// The stretches since the start, or the last flow.
    spent: usize,
    /// The work in the present stretch, and the total deficiency when that began.
    work: u64,
    missing: usize,
}

impl Pace {
    /// The weights are measured. A flow is slow to get round the loops of parity ranges.
    pub fn for_size(ports: usize, vertices: usize, parities: usize) -> Self {
        let first_stretch = ports as u64 / 8 + 2 * vertices as u64 + 16 * parities as u64;
        Self {
            first_stretch,
            ..Self::default()
        }
    }

    pub fn begin(&mut self, tuning: &Tuning, missing: usize) {
        self.stretch = self
            .first_stretch
            .clamp(tuning.stretch[0], tuning.stretch[1]);
        self.most_stretches = tuning.most_stretches;
        (self.spent, self.work, self.missing) = (0, 0, missing);
    }

    /// Longer stretches keep the number of flows logarithmic, even if they do not help.
    pub fn go_on_after_flow(&mut self, missing: usize) {
        self.stretch = self.stretch.saturating_mul(4);
        (self.spent, self.work, self.missing) = (0, 0, missing);
    }

    #[inline]
    pub fn note_event(&mut self) {
        self.work += 1;
    }

    #[inline]
    pub fn note_wide_steps(&mut self, steps: usize) {
        self.work += WIDE_STEP * steps as u64;
    }

    /// Whether a stretch has ended, and at its pace the search would take longer than a flow in all.
    /// A few `missing` units are always left to the trees.
    #[inline]
    pub fn has_stalled(&mut self, missing: usize) -> bool {
        if self.work < self.stretch {
            return false;
        }
        let repaired = self.missing - missing;
        (self.spent, self.work, self.missing) = (self.spent + 1, 0, missing);
        let to_come = missing / (repaired + 1);
        missing >= self.most_stretches && self.spent + to_come > self.most_stretches
    }
}
