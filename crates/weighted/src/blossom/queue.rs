//! The events to come, in a radix heap.

use std::collections::VecDeque;

use super::ids::{PortId, VertexId};
use super::number::Number;

/// A bucket of at most this size is sorted rather than split further.
const SORTED_EVENTS: usize = 64;

/// A time at which to look at a node.
#[derive(Clone, Copy)]
pub(super) struct Event<N> {
    pub time: N,
    pub node: VertexId,
    /// The port that will probably be tight by then. It is only a hint for prefetching.
    pub port: Option<PortId>,
}

/// Events by time. Those of one time leave in order of arrival, so that trees grow breadth first
/// along tight edges.
///
/// The next few events are kept in order, so that their memory can be fetched ahead.
pub(super) struct Queue<N> {
    now: N,
    /// The events that were pushed for `now`.
    ready: VecDeque<Event<N>>,
    /// The other events up to `horizon`, sorted.
    soon: VecDeque<Event<N>>,
    horizon: N,
    /// Bucket `b` holds the later events whose highest bit that differs from `horizon` is bit `b`.
    later: Vec<Vec<Event<N>>>,
    /// A bit for each bucket that is not empty.
    occupied: u128,
}

impl<N: Number> Queue<N> {
    pub fn new() -> Self {
        Self {
            now: N::ZERO,
            ready: VecDeque::new(),
            soon: VecDeque::new(),
            horizon: N::ZERO,
            later: vec![Vec::new(); N::MAX.bit_length()],
            occupied: 0,
        }
    }

    /// The time of the last event that was taken.
    #[inline]
    pub fn now(&self) -> N {
        self.now
    }

    /// The event must not be in the past.
    #[inline]
    pub fn push(&mut self, event: Event<N>) {
        debug_assert!(event.time >= self.now);
        if event.time == self.now {
            self.ready.push_back(event);
        } else if event.time <= self.horizon {
            self.insert_soon(event);
        } else {
            self.push_later(event);
        }
    }

    /// Puts `node` before the others that were pushed for now.
    pub fn push_first(&mut self, node: VertexId) {
        let (time, port) = (self.now, None);
        self.ready.push_front(Event { time, node, port });
    }

    fn insert_soon(&mut self, event: Event<N>) {
        let place = self.soon.partition_point(|other| other.time <= event.time);
        self.soon.insert(place, event);
        // A burst of events must not make insertion slow.
        if self.soon.len() > 4 * SORTED_EVENTS {
            self.lower_horizon();
        }
    }

    /// Moves the horizon back to `now`. The buckets below the highest bit that changes merge.
    #[cold]
    fn lower_horizon(&mut self) {
        let top = (self.horizon ^ self.now).bit_length() - 1;
        let mut moved: Vec<_> = self
            .soon
            .split_off(self.soon.partition_point(|e| e.time == self.now))
            .into();
        self.later[..=top]
            .iter_mut()
            .for_each(|bucket| moved.append(bucket));
        self.occupied &= u128::MAX << top << 1;
        self.horizon = self.now;
        moved.into_iter().for_each(|event| self.push_later(event));
    }

    #[inline]
    fn push_later(&mut self, event: Event<N>) {
        let bucket = (event.time ^ self.horizon).bit_length() - 1;
        self.later[bucket].push(event);
        self.occupied |= 1 << bucket;
    }

    pub fn has_event_now(&self) -> bool {
        !self.ready.is_empty()
            || self
                .soon
                .front()
                .is_some_and(|event| event.time == self.now)
    }

    /// Takes the next event, moves the clock to its time, and returns its node.
    #[inline]
    pub fn pop(&mut self) -> Option<VertexId> {
        if !self.ready.is_empty() && self.soon.front().is_none_or(|event| event.time > self.now) {
            return self.ready.pop_front().map(|event| event.node);
        }
        while self.soon.len() < SORTED_EVENTS / 4 && self.occupied != 0 {
            self.raise_horizon();
        }
        let event = self.soon.pop_front()?;
        self.now = event.time;
        Some(event.node)
    }

    /// Takes the whole of the first bucket if it is small, and otherwise its earliest events.
    fn raise_horizon(&mut self) {
        let bucket = self.occupied.trailing_zeros() as usize;
        self.occupied &= self.occupied - 1;
        let mut events = std::mem::take(&mut self.later[bucket]);
        if events.len() <= SORTED_EVENTS {
            events.sort_by_key(|event| event.time);
            self.horizon = events[events.len() - 1].time;
        } else {
            self.horizon = events
                .iter()
                .fold(N::MAX, |least, event| least.min(event.time));
        }
        for event in events.drain(..) {
            if event.time <= self.horizon {
                self.soon.push_back(event);
            } else {
                self.push_later(event);
            }
        }
        self.later[bucket] = events;
    }

    /// The events that come next, unless others are pushed before them.
    #[inline]
    pub fn upcoming(&self) -> &VecDeque<Event<N>> {
        if self.ready.is_empty() {
            &self.soon
        } else {
            &self.ready
        }
    }

    /// Moves the clock on. There must be no event.
    pub fn wait(&mut self, time: N) {
        self.now += time;
        self.horizon = self.now;
    }

    /// Forgets every event.
    pub fn clear(&mut self) {
        self.ready.clear();
        self.soon.clear();
        self.horizon = self.now;
        while self.occupied != 0 {
            self.later[self.occupied.trailing_zeros() as usize].clear();
            self.occupied &= self.occupied - 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use edgecsp_core::collections::Id;

    use super::*;

    #[test]
    fn events_leave_by_time_and_then_by_arrival() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut queue, mut expected) = (Queue::<i64>::new(), Vec::new());
        for arrival in 0..3000 {
            let bits = rng.u32(0..40);
            let event = (queue.now() + rng.i64(0..1 << bits), VertexId::at(arrival));
            let (time, node, port) = (event.0, event.1, None);
            queue.push(Event { time, node, port });
            expected.push(event);
            if arrival % 1000 < 500 && rng.u8(..4) > 0 {
                expected.sort_unstable();
                let (time, node) = expected.remove(0);
                assert_eq!((queue.pop(), queue.now()), (Some(node), time));
            }
        }
        queue.clear();
        assert_eq!(queue.pop(), None);
    }
}
