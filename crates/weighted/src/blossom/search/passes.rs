//! Chooses which roots grow together, and runs the clock for them.

use edgecsp_core::collections::Id;

use super::Search;
use crate::blossom::Error;
use crate::blossom::ids::VertexId;
use crate::blossom::number::Number;

/// How many events pass between two looks at the stop signal.
const EVENTS_PER_CHECK: u64 = 1 << 10;

/// Why the clock stopped.
#[derive(PartialEq)]
enum Halt {
    /// No tree is left, or they were given up as idle.
    Done,
    /// The trees make so little headway that a flow is faster.
    Stalled,
    /// The trees can grow for ever, which proves that there is no solution.
    Unbounded,
}

impl<N: Number> Search<N> {
    /// Repairs every deficiency, or returns false if that is impossible.
    ///
    /// Most roots have a partner nearby, so roots are first tried alone, and then a cluster at a
    /// time, which stays in the cache. The rest grow together, since two trees meet far sooner than
    /// one finds the other's root.
    pub fn run(&mut self) -> Result<bool, Error> {
        self.count_missing();
        self.reported = self.missing;
        if let Some(progress) = &self.options.progress {
            progress.add_initial(self.missing);
        }
        self.pace.begin(&self.options.tuning, self.missing);
        let mut passes = 0;
        while self.missing > 0 {
            self.pass = self.options.tuning.pass(passes);
            let halt = self.sweep()?;
            self.count_missing();
            match halt {
                Halt::Done => passes += 1,
                Halt::Stalled if self.rebalance()? => passes = 0,
                Halt::Stalled | Halt::Unbounded => return Ok(false),
            }
        }
        self.report()?;
        Ok(true)
    }

    /// Leaves in `roots` each deficient node once, in order, and adds up their deficiencies.
    pub(super) fn count_missing(&mut self) {
        self.roots.retain_mut(|root| {
            *root = self.nodes[*root].top;
            self.nodes[*root].deficiency != 0
        });
        self.roots.sort_unstable();
        self.roots.dedup();
        let deficiencies = self.roots.iter().map(|&root| self.nodes[root].deficiency);
        self.missing = deficiencies
            .map(|missed| missed.unsigned_abs() as usize)
            .sum();
    }

    fn sweep(&mut self) -> Result<Halt, Error> {
        let pass = self.pass;
        let block = |root: &VertexId| root.index() >> pass.block_bits;
        for roots in self.roots.clone().chunk_by(|a, b| block(a) == block(b)) {
            let halt = self.grow_from(roots)?;
            if halt != Halt::Done {
                self.abandon(roots);
                return Ok(halt);
            }
        }
        Ok(Halt::Done)
    }

    /// Runs the clock until no tree is left, or `idle_events` have passed with no augmentation.
    fn grow_from(&mut self, roots: &[VertexId]) -> Result<Halt, Error> {
        for &root in roots {
            let root = self.nodes[root].top;
            if self.nodes[root].deficiency != 0 && !self.must_stop_at(root) {
                self.schedule(root, self.now());
            }
        }
        let (mut idle, mut augmentations) = (0, self.statistics.augmentations);
        while let Some(node) = self.next_event() {
            if self.now() > N::LAST_TIME {
                return Err(Error::TooLarge);
            }
            self.prefetch_events();
            if self.nodes[node].due != self.now() {
                continue;
            }
            self.handle(node);
            #[cfg(test)]
            self.check_invariants();
            if self.statistics.events.is_multiple_of(EVENTS_PER_CHECK) {
                self.report()?;
            }
            if self.pace.has_stalled(self.missing) {
                return Ok(Halt::Stalled);
            }
            if !self.pass.enters_hubs || self.is_hub(node) {
                idle += 1;
            }
            let has_augmented = self.statistics.augmentations != augmentations;
            if has_augmented {
                (idle, augmentations) = (0, self.statistics.augmentations);
            }
            if idle > self.pass.idle_events || (has_augmented && self.trees.is_empty()) {
                self.abandon(roots);
            }
        }
        Ok(if self.trees.is_empty() {
            Halt::Done
        } else {
            Halt::Unbounded
        })
    }

    /// One waiting edge is resumed before each event, and all of them before the clock moves.
    #[inline]
    fn next_event(&mut self) -> Option<VertexId> {
        while self.resume_one() && !self.queue.has_event_now() {}
        self.queue.pop()
    }

    /// Forgets every tree and event. The duals keep what they have gained.
    fn abandon(&mut self, roots: &[VertexId]) {
        self.dissolve_all();
        while self.resume_one() {}
        self.queue.clear();
        for &root in roots {
            let root = self.nodes[root].top;
            self.nodes[root].due = N::MAX;
        }
    }

    fn report(&mut self) -> Result<(), Error> {
        if let Some(progress) = &self.options.progress {
            progress.add_repaired(self.reported.saturating_sub(self.missing));
            self.reported = self.reported.min(self.missing);
        }
        Ok(self.options.stop.check()?)
    }
}
