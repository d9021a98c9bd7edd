//! Cancellation and time limits.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Tells long work when to give up. Clones share one cancellation; the default never stops.
///
/// ```
/// use edgecsp_core::{Stop, Stopped};
///
/// let stop = Stop::default();
/// let worker = stop.clone();
/// assert_eq!(worker.check(), Ok(()));
/// stop.cancel();
/// assert_eq!(worker.check(), Err(Stopped::Cancelled));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Stop {
    cancelled: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

/// Why work was given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stopped {
    /// [`Stop::cancel`] was called.
    #[error("the run was cancelled")]
    Cancelled,
    /// The time limit has passed.
    #[error("the time limit was reached")]
    TimeLimit,
}

impl Stop {
    /// A clone that also stops once `limit` has passed from now.
    pub fn after(&self, limit: Duration) -> Self {
        let deadlines = [self.deadline, Instant::now().checked_add(limit)];
        Self {
            cancelled: Arc::clone(&self.cancelled),
            deadline: deadlines.into_iter().flatten().min(),
        }
    }

    /// Stops all work that holds a clone. Any thread may call this.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether to go on. This may read the clock, so hot loops ask only every few thousand steps.
    pub fn check(&self) -> Result<(), Stopped> {
        if self.cancelled.load(Ordering::Relaxed) {
            Err(Stopped::Cancelled)
        } else if self.deadline.is_some_and(|end| Instant::now() >= end) {
            Err(Stopped::TimeLimit)
        } else {
            Ok(())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_limit_binds_only_the_clone_that_has_it() {
        let stop = Stop::default();
        let limited = stop.after(Duration::ZERO);
        assert_eq!(limited.check(), Err(Stopped::TimeLimit));
        assert_eq!(limited.after(Duration::MAX).check(), limited.check());
        assert_eq!(stop.after(Duration::MAX).check(), Ok(()));
    }
}
