//! One method's count of its steps.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use edgecsp_core::Stop;

use super::{Activity, FALLBACK_PRICE, MILLISECOND, Shared};

/// The steps between two looks at the stop token and at the other methods.
const STEPS_BETWEEN_LOOKS: u64 = MILLISECOND / 8;
/// A method keeps its turn until its clock is ahead by this much and by an eighth, so turns grow.
const SHORTEST_TURN: u64 = 2 * MILLISECOND * FALLBACK_PRICE;

/// Counts a method's steps, suspends it when its turn is over, and tells it when to give up.
/// Clones share the count, and stay on one thread.
#[derive(Clone, Debug)]
pub(crate) struct Pace(Arc<Count>);

#[derive(Debug)]
struct Count {
    stop: Stop,
    spent: AtomicU64,
    next_look: AtomicU64,
    place: Option<Place>,
}

#[derive(Debug)]
struct Place {
    shared: Arc<Shared>,
    seat: usize,
}

impl Pace {
    /// The pace of a method that takes turns with no other.
    pub(crate) fn alone(stop: &Stop) -> Self {
        Self::new(stop, None)
    }

    pub(super) fn seated(stop: &Stop, shared: Arc<Shared>, seat: usize) -> Self {
        Self::new(stop, Some(Place { shared, seat }))
    }

    fn new(stop: &Stop, place: Option<Place>) -> Self {
        let (spent, next_look) = Default::default();
        Self(Arc::new(Count {
            stop: stop.clone(),
            spent,
            next_look,
            place,
        }))
    }

    pub(crate) fn stop(&self) -> &Stop {
        &self.0.stop
    }

    pub(crate) fn spent(&self) -> u64 {
        self.0.spent.load(Relaxed)
    }

    /// Counts `steps`, which may suspend the method. Fails, from then on, if it should give up.
    /// Work that cannot be interrupted is counted before it is done.
    #[inline]
    pub(crate) fn spend(&self, steps: u64) -> Option<()> {
        let spent = self.spent().saturating_add(steps);
        self.0.spent.store(spent, Relaxed);
        (steps > 0 && spent < self.0.next_look.load(Relaxed) || self.look()).then_some(())
    }

    /// Makes the next `steps` free, as the method shows promise.
    pub(crate) fn earn(&self, steps: u64) {
        if let Some(place) = &self.0.place {
            place.shared.lock().seats[place.seat].counted += steps;
        }
    }

    /// The steps that are left of its head start, and of what it has earned.
    pub(crate) fn free_steps(&self) -> u64 {
        let counted = |place: &Place| place.shared.lock().seats[place.seat].counted;
        let counted = self.0.place.as_ref().map_or(u64::MAX, counted);
        counted.saturating_sub(self.spent())
    }

    /// Books the time from now on to `activity`.
    pub(crate) fn begin(&self, activity: Activity) {
        if let Some(place) = &self.0.place {
            let mut schedule = place.shared.lock();
            schedule.book_time();
            schedule.seats[place.seat].activity = activity;
        }
    }

    #[cold]
    fn look(&self) -> bool {
        let has_turn = |place: &Place| place.keep_or_await_turn(self.spent());
        let goes_on = self.0.place.as_ref().is_none_or(has_turn) && self.0.stop.check().is_ok();
        let next_look = self.spent().saturating_add(STEPS_BETWEEN_LOOKS);
        self.0
            .next_look
            .store(if goes_on { next_look } else { 0 }, Relaxed);
        goes_on
    }
}

impl Place {
    fn keep_or_await_turn(&self, spent: u64) -> bool {
        let mut schedule = self.shared.lock();
        let seat = &mut schedule.seats[self.seat];
        if !seat.is_needed {
            return false;
        }
        let new_steps = spent.saturating_sub(seat.counted);
        seat.counted += new_steps;
        seat.clock = seat
            .clock
            .saturating_add(new_steps.saturating_mul(seat.price));
        let clock = seat.clock;
        let least = schedule
            .next()
            .map_or(clock, |seat| schedule.seats[seat].clock);
        if clock - least > SHORTEST_TURN + least / 8 {
            schedule.pass_turn();
            self.shared.changed.notify_all();
        }
        self.shared.wait(schedule, self.seat)
    }
}
