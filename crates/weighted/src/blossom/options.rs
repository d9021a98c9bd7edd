//! What a caller can ask of the solver.

use std::sync::Arc;

use edgecsp_core::Stop;
use edgecsp_core::engine::Progress;

use super::number::Number;
use super::parts::CLUSTER_BITS;

/// Settings for [`minimize`](super::minimize). Start from `Options::default()` and chain the setters.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) stop: Stop,
    pub(super) duals: bool,
    pub(super) progress: Option<Arc<Progress>>,
    pub(super) tuning: Tuning,
}

/// Thresholds that affect only speed. Tests lower them, so that small inputs reach every branch.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    /// A node with more ports keeps them in heaps.
    pub scan_limit: u32,
    /// A vertex with more ports is a hub, which looks at a port only when its margin is used up.
    pub hub_limit: u32,
    /// The pace of the search is judged over at least so much work at wide vertices.
    pub shortest_stretch: usize,
    /// The search has stalled if it needs more than so many stretches at its present pace.
    pub most_stretches: usize,
    /// The passes before the one that grows all remaining roots together.
    pub passes: [Pass; 2],
}

/// One sweep over the roots.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pass {
    /// Roots grow together if their numbers differ only in so many of the lowest bits.
    pub block_bits: u32,
    /// A block is given up after so many events with no augmentation.
    pub idle_events: u64,
}

impl Pass {
    pub const ALL_ROOTS: Self = Self {
        block_bits: 31,
        idle_events: u64::MAX,
    };
}

impl Default for Tuning {
    fn default() -> Self {
        let alone = Pass {
            block_bits: 0,
            idle_events: 20,
        };
        let by_cluster = Pass {
            block_bits: CLUSTER_BITS,
            idle_events: 1500,
        };
        Self {
            scan_limit: 64,
            hub_limit: 512,
            shortest_stretch: 2000,
            most_stretches: 32,
            passes: [alone, by_cluster],
        }
    }
}

impl Options {
    /// Gives up when `stop` says so.
    pub fn stop(mut self, stop: Stop) -> Self {
        self.stop = stop;
        self
    }

    /// Also returns the [`Duals`](super::Duals) that prove the optimum.
    pub fn duals(mut self, wanted: bool) -> Self {
        self.duals = wanted;
        self
    }

    /// Reports to `progress` by how many edges the vertices missed their counts at the start, in
    /// the parts begun so far, and how much of that has been made up.
    pub fn progress(mut self, progress: Arc<Progress>) -> Self {
        self.progress = Some(progress);
        self
    }

    /// The clock adds up the time of every pass and flow. If even 128 bits may be too few for that,
    /// all roots grow together from the start, which takes the clock least far.
    pub(super) fn suited_to(&self, costs: impl ExactSizeIterator<Item = i128>) -> Self {
        let (mut options, edges) = (self.clone(), costs.len() as u128);
        let largest = costs.map(i128::unsigned_abs).max().unwrap_or(0);
        if largest.saturating_mul(edges) > i128::LAST_TIME as u128 >> 8 {
            options.tuning.passes = [Pass::ALL_ROOTS; 2];
            options.tuning.shortest_stretch = usize::MAX;
        }
        options
    }
}
