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
    /// A node with more ports keeps them in heaps. A vertex with more is *wide*.
    pub scan_limit: u32,
    /// A vertex with more ports is a *hub*.
    pub hub_limit: u32,
    /// The least and the most work over which the pace of the search is first judged.
    pub stretch: [u64; 2],
    /// The search has stalled if it needs more than so many stretches at its present pace.
    pub most_stretches: usize,
    pub first_passes: [Pass; 2],
    /// The later passes that enter hubs get twice these `idle_events`, then four times, and so on.
    pub idle_at_hubs: u64,
}

/// One sweep over the roots.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pass {
    /// Roots grow together if their numbers differ only in so many of the lowest bits.
    pub block_bits: u32,
    /// A block is given up after so many events with no augmentation. A pass that enters hubs
    /// counts only their events.
    pub idle_events: u64,
    /// If not, a tree stops where it would take in a hub with a parity range. Such roots then reach
    /// the hub at one time, and pair up before it has grown through all its tight edges.
    pub enters_hubs: bool,
}

impl Pass {
    pub const ALL_ROOTS: Self = Self {
        block_bits: 31,
        idle_events: u64::MAX,
        enters_hubs: true,
    };
    const UP_TO_HUBS: Self = Self {
        enters_hubs: false,
        ..Self::ALL_ROOTS
    };
}

impl Tuning {
    /// After the first passes all roots grow together: up to the hubs, then into them, and so on
    /// with ever more patience. If no tree meets a hub, one such pass repairs everything.
    pub fn pass(&self, index: u32) -> Pass {
        let idle_events = (self.idle_at_hubs).saturating_mul(2_u64.saturating_pow(index / 2));
        match index {
            0 | 1 => self.first_passes[index as usize],
            _ if index.is_multiple_of(2) => Pass::UP_TO_HUBS,
            _ => Pass {
                idle_events,
                ..Pass::ALL_ROOTS
            },
        }
    }
}

impl Default for Tuning {
    fn default() -> Self {
        let alone = Pass {
            block_bits: 0,
            idle_events: 20,
            enters_hubs: false,
        };
        let by_cluster = Pass {
            block_bits: CLUSTER_BITS,
            idle_events: 1500,
            enters_hubs: false,
        };
        Self {
            scan_limit: 64,
            hub_limit: 512,
            stretch: [8000, u64::MAX],
            most_stretches: 24,
            first_passes: [alone, by_cluster],
            idle_at_hubs: 1000,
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
            options.tuning.first_passes = [Pass::ALL_ROOTS; 2];
            options.tuning.stretch = [u64::MAX; 2];
        }
        options
    }
}
