//! Methods that take turns on one input, until one of them has the answer.
//!
//! Each method is ordinary code that reports its steps to a [`Pace`]. It has a thread of its own
//! only so that it can be suspended anywhere: one method runs at a time, and which one depends on
//! the steps alone. So the same method wins on every machine.

mod pace;

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{Scope, ScopedJoinHandle};
use std::time::{Duration, Instant};

use edgecsp_core::Stop;

pub(crate) use pace::Pace;

/// The steps in a millisecond, roughly. Every method counts its work in this unit.
pub(crate) const MILLISECOND: u64 = 100_000;

/// The price of a step of the fallback, against which the other prices are set.
pub(crate) const FALLBACK_PRICE: u64 = 4;

/// What time was spent on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Activity {
    /// Grouping clauses, and guessing at encodings.
    Recovery,
    /// Solving subsets of the constraints.
    Relaxation,
    /// Splitting into cases.
    Splitting,
    /// The SAT solver.
    Fallback,
}

/// How a method's steps advance its clock. The method whose clock is furthest behind runs next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share {
    /// The steps that it may take before its clock starts.
    pub(crate) head_start: u64,
    /// What each later step adds to its clock.
    pub(crate) price: u64,
}

/// Which part of the input a method works on, or has settled. `None` is all of it.
pub(crate) type Subject = Option<usize>;

#[derive(Debug)]
struct Seat {
    subject: Subject,
    activity: Activity,
    clock: u64,
    price: u64,
    /// The steps that are on the clock already, or are free: its head start, and those it has earned.
    counted: u64,
    /// False once the method has ended, or its subject is settled.
    is_needed: bool,
}

#[derive(Debug)]
struct Schedule {
    seats: Vec<Seat>,
    running: usize,
    since: Instant,
    times: Vec<(Activity, Duration)>,
}

impl Schedule {
    /// The seat that is furthest behind. Among equals the fallback, which has no head start, is last.
    fn next(&self) -> Option<usize> {
        let needed = (0..self.seats.len()).filter(|&seat| self.seats[seat].is_needed);
        needed.min_by_key(|&seat| (self.seats[seat].clock, self.seats[seat].activity))
    }

    /// Books the time since the last call to what the running method is doing.
    fn book_time(&mut self) {
        let elapsed = std::mem::replace(&mut self.since, Instant::now()).elapsed();
        let activity = self.seats[self.running].activity;
        match self.times.iter_mut().find(|entry| entry.0 == activity) {
            Some(entry) => entry.1 += elapsed,
            None => self.times.push((activity, elapsed)),
        }
    }

    fn pass_turn(&mut self) {
        self.book_time();
        self.running = self.next().unwrap_or(self.running);
    }

    fn settle(&mut self, subject: Subject) {
        for seat in &mut self.seats {
            seat.is_needed &= subject.is_some() && seat.subject != subject;
        }
        // Methods for the whole input have nothing to add once every part has a solution.
        let mut parts = self.seats.iter().filter(|seat| seat.subject.is_some());
        if parts.all(|seat| !seat.is_needed) {
            self.seats
                .iter_mut()
                .for_each(|seat| seat.is_needed = false);
        }
    }
}

#[derive(Debug)]
struct Shared {
    schedule: Mutex<Schedule>,
    changed: Condvar,
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Schedule> {
        self.schedule.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for the turn of `seat`. Returns false if it is no longer needed.
    fn wait(&self, schedule: MutexGuard<Schedule>, seat: usize) -> bool {
        let must_wait = |s: &mut Schedule| s.seats[seat].is_needed && s.running != seat;
        let schedule = self.changed.wait_while(schedule, must_wait);
        schedule.unwrap_or_else(PoisonError::into_inner).seats[seat].is_needed
    }

    /// Ends the method at `seat`, which may have `settled` something. Returns false if it comes late.
    fn leave(&self, seat: usize, settled: Option<Subject>) -> bool {
        let mut schedule = self.lock();
        let was_needed = std::mem::take(&mut schedule.seats[seat].is_needed);
        if was_needed {
            settled
                .into_iter()
                .for_each(|subject| schedule.settle(subject));
            schedule.pass_turn();
            self.changed.notify_all();
        }
        was_needed
    }
}

/// Releases every method if the one that holds this panics, so that none waits for ever.
struct PanicGuard(Arc<Shared>);

impl Drop for PanicGuard {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.lock().settle(None);
            self.0.changed.notify_all();
        }
    }
}

/// Runs `work` in a `rayon` pool of one thread. The global pool will not do: its workers may all be
/// callers that are waiting for their methods, so work that was sent there would never start.
fn in_own_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
    pool.expect("a thread can be started").install(work)
}

/// The methods at work on one input. The caller has the first turn, and enters the others.
pub(crate) struct Turns<'scope, 'env, T> {
    scope: &'scope Scope<'scope, 'env>,
    stop: Stop,
    shared: PanicGuard,
    threads: Vec<ScopedJoinHandle<'scope, Option<(Subject, T)>>>,
}

/// What the methods found, each with what it settles; and where the time went.
pub(crate) type Results<T> = (Vec<(Subject, T)>, Vec<(Activity, Duration)>);

impl<'scope, 'env, T: Send + 'scope> Turns<'scope, 'env, T> {
    /// Also returns the caller's own pace.
    pub(crate) fn new(
        scope: &'scope Scope<'scope, 'env>,
        stop: &Stop,
        share: Share,
    ) -> (Self, Pace) {
        let schedule = Schedule {
            seats: Vec::new(),
            running: 0,
            since: Instant::now(),
            times: Vec::new(),
        };
        let shared = Shared {
            schedule: Mutex::new(schedule),
            changed: Condvar::new(),
        };
        let turns = Self {
            scope,
            stop: stop.clone(),
            shared: PanicGuard(Arc::new(shared)),
            threads: Vec::new(),
        };
        let (_, pace) = turns.add_seat(None, Activity::Recovery, share);
        (turns, pace)
    }

    fn add_seat(&self, subject: Subject, activity: Activity, share: Share) -> (usize, Pace) {
        let mut schedule = self.shared.0.lock();
        let is_needed = schedule.seats.first().is_none_or(|caller| caller.is_needed);
        // A method that comes late has no claim to the time before it.
        let clock = schedule.next().map_or(0, |seat| schedule.seats[seat].clock);
        let seat = schedule.seats.len();
        schedule.seats.push(Seat {
            subject,
            activity,
            clock,
            price: share.price,
            counted: share.head_start,
            is_needed,
        });
        (
            seat,
            Pace::seated(&self.stop, Arc::clone(&self.shared.0), seat),
        )
    }

    /// Adds a `method` for `subject`. If it finds something, it says what that settles.
    pub(crate) fn enter(
        &mut self,
        subject: Subject,
        activity: Activity,
        share: Share,
        method: impl FnOnce(&Pace) -> Option<(Subject, T)> + Send + 'scope,
    ) {
        let (seat, pace) = self.add_seat(subject, activity, share);
        let guard = PanicGuard(Arc::clone(&self.shared.0));
        self.threads.push(self.scope.spawn(move || {
            let guard = guard;
            let may_start = guard.0.wait(guard.0.lock(), seat) && pace.spend(0).is_some();
            let found = may_start.then(|| in_own_pool(|| method(&pace))).flatten();
            let is_in_time = guard.0.leave(seat, found.as_ref().map(|found| found.0));
            found.filter(|_| is_in_time)
        }));
    }

    /// Ends the caller's turn, in which it may have `found` the whole answer, and waits for the rest.
    pub(crate) fn finish(self, found: Option<T>) -> Results<T> {
        let is_in_time = self.shared.0.leave(0, found.as_ref().map(|_| None));
        let own = found.filter(|_| is_in_time).map(|found| (None, found));
        let join = |thread: ScopedJoinHandle<_>| {
            thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        let found = own
            .into_iter()
            .chain(self.threads.into_iter().filter_map(join))
            .collect();
        let mut times = std::mem::take(&mut self.shared.0.lock().times);
        times.sort_unstable();
        (found, times)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Which methods finish, of those given by their subject, price and number of milliseconds.
    fn winners(methods: &[(Subject, u64, u64)]) -> Vec<usize> {
        std::thread::scope(|scope| {
            let share = |price| Share {
                head_start: 0,
                price,
            };
            let (mut turns, _) = Turns::new(scope, &Stop::default(), share(1));
            for (number, &(subject, price, length)) in methods.iter().enumerate() {
                turns.enter(subject, Activity::Fallback, share(price), move |pace| {
                    (0..length).try_for_each(|_| pace.spend(MILLISECOND))?;
                    Some((subject, number))
                });
            }
            turns
                .finish(None)
                .0
                .into_iter()
                .map(|found| found.1)
                .collect()
        })
    }

    #[test]
    fn the_method_with_the_least_priced_steps_wins() {
        assert_eq!(winners(&[(None, 1, u64::MAX), (None, 4, 1000)]), [1]);
        assert_eq!(winners(&[(None, 4, 1000), (None, 1, 3000)]), [1]);
        assert_eq!(winners(&[(None, 4, 1000), (None, 1, 5000)]), [0]);
    }

    #[test]
    fn each_part_has_one_winner() {
        let methods = [
            (Some(0), 1, u64::MAX),
            (Some(0), 1, 10),
            (Some(1), 1, 500),
            (None, 1, u64::MAX),
        ];
        assert_eq!(winners(&methods), [1, 2]);
    }

    #[test]
    #[should_panic = "a defect"]
    fn a_panic_reaches_the_caller_and_leaves_no_method_waiting() {
        std::thread::scope(|scope| {
            let share = Share {
                head_start: 0,
                price: 1,
            };
            let (mut turns, _) = Turns::<()>::new(scope, &Stop::default(), share);
            turns.enter(None, Activity::Fallback, share, |pace| {
                loop {
                    pace.spend(MILLISECOND)?;
                }
            });
            turns.enter(None, Activity::Fallback, share, |_| panic!("a defect"));
            turns.finish(None);
        });
    }
}
