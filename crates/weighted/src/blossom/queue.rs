//! The events to come, in a radix heap.

use std::collections::VecDeque;

use super::ids::VertexId;
use super::number::Number;

/// Nodes by the time at which they are due. Those due at one time leave in order of arrival, so
/// that trees grow breadth first along tight edges.
pub(super) struct Queue<N> {
    now: N,
    ready: VecDeque<VertexId>,
    /// Bucket `b` holds the later times whose highest bit that differs from `now` is bit `b`.
    later: Vec<Vec<(N, VertexId)>>,
    /// A bit for each bucket that is not empty.
    occupied: u128,
}

impl<N: Number> Queue<N> {
    pub fn new() -> Self {
        Self {
            now: N::ZERO,
            ready: VecDeque::new(),
            later: vec![Vec::new(); N::MAX.bit_length()],
            occupied: 0,
        }
    }

    /// The time of the last event that was taken.
    #[inline]
    pub fn now(&self) -> N {
        self.now
    }

    /// `time` must not be in the past.
    #[inline]
    pub fn push(&mut self, time: N, node: VertexId) {
        debug_assert!(time >= self.now);
        match (time ^ self.now).bit_length().checked_sub(1) {
            None => self.ready.push_back(node),
            Some(bucket) => {
                self.later[bucket].push((time, node));
                self.occupied |= 1 << bucket;
            }
        }
    }

    /// Takes the next node, and moves the clock to its time.
    #[inline]
    pub fn pop(&mut self) -> Option<VertexId> {
        if self.ready.is_empty() && self.occupied != 0 {
            self.advance();
        }
        self.ready.pop_front()
    }

    fn advance(&mut self) {
        let bucket = self.occupied.trailing_zeros() as usize;
        self.occupied &= self.occupied - 1;
        let mut events = std::mem::take(&mut self.later[bucket]);
        self.now = events
            .iter()
            .fold(N::MAX, |least, event| least.min(event.0));
        for (time, node) in events.drain(..) {
            self.push(time, node);
        }
        self.later[bucket] = events;
    }

    /// Forgets every event.
    pub fn clear(&mut self) {
        self.ready.clear();
        while self.occupied != 0 {
            self.later[self.occupied.trailing_zeros() as usize].clear();
            self.occupied &= self.occupied - 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::ids::Id;
    use super::*;

    #[test]
    fn events_leave_by_time_and_then_by_arrival() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut queue, mut expected) = (Queue::<i64>::new(), Vec::new());
        for arrival in 0..3000 {
            let bits = rng.u32(0..40);
            let event = (queue.now() + rng.i64(0..1 << bits), VertexId::new(arrival));
            queue.push(event.0, event.1);
            expected.push(event);
            if rng.bool() {
                expected.sort_unstable();
                let (time, node) = expected.remove(0);
                assert_eq!((queue.pop(), queue.now()), (Some(node), time));
            }
        }
        queue.clear();
        assert_eq!(queue.pop(), None);
    }
}
