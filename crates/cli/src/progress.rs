//! A progress bar on standard error, for work that takes long and only on a terminal.
//!
//! The work only updates its own counters. A second thread reads them and draws.

use std::fmt::Display;
use std::io::{IsTerminal, stderr};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work shorter than this shows nothing.
const DELAY: Duration = Duration::from_millis(500);
const REFRESH: Duration = Duration::from_millis(100);

const SPINNER: &str = "{spinner} {msg} ({elapsed})";
const BAR: &str = "{spinner} {msg} {wide_bar} {human_pos}/{human_len} ({elapsed})";

/// Whether a bar may be started: bars are enabled and no other work has one.
static AVAILABLE: AtomicBool = AtomicBool::new(false);
static ON_SCREEN: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// Turns bars on if standard error is a terminal.
pub fn enable() {
    AVAILABLE.store(stderr().is_terminal(), Ordering::Relaxed);
}

/// Runs `work` under a bar, whose `label` may change. `position` gives the steps done and their total, which is 0 while it
/// is unknown. Inside other work that has a bar, this only runs `work`.
pub fn show<T>(
    label: impl Display + Send,
    position: impl Fn() -> (u64, u64) + Send,
    work: impl FnOnce() -> T,
) -> T {
    if !AVAILABLE.swap(false, Ordering::Relaxed) {
        return work();
    }
    let result = std::thread::scope(|scope| {
        let (_working, finished) = mpsc::channel();
        scope.spawn(move || draw(label, position, &finished));
        work()
    });
    AVAILABLE.store(true, Ordering::Relaxed);
    result
}

/// Runs `work`, whose length is unknown, under a spinner.
pub fn spin<T>(label: &str, work: impl FnOnce() -> T) -> T {
    show(label, || (0, 0), work)
}

/// Takes the bar off the screen while `write` runs.
pub fn hidden<T>(write: impl FnOnce() -> T) -> T {
    match on_screen() {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

/// Takes the bar off the screen for good.
pub fn clear() {
    if let Some(bar) = replace(None) {
        bar.finish_and_clear();
        bar.set_draw_target(ProgressDrawTarget::hidden());
    }
}

fn on_screen() -> Option<ProgressBar> {
    let bar = ON_SCREEN.lock().unwrap_or_else(PoisonError::into_inner);
    bar.clone()
}

fn replace(bar: Option<ProgressBar>) -> Option<ProgressBar> {
    let mut slot = ON_SCREEN.lock().unwrap_or_else(PoisonError::into_inner);
    std::mem::replace(&mut slot, bar)
}

fn draw(label: impl Display, position: impl Fn() -> (u64, u64), finished: &Receiver<()>) {
    let still_working = |wait| finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    let style = |template| ProgressStyle::with_template(template).expect("a valid template");
    if !still_working(DELAY) {
        return;
    }
    let bar = ProgressBar::no_length()
        .with_style(style(SPINNER))
        .with_message(label.to_string())
        .with_elapsed(DELAY);
    replace(Some(bar.clone()));
    let mut is_counting = false;
    while still_working(REFRESH) {
        let (done, total) = position();
        if is_counting != (total > 0) {
            is_counting = total > 0;
            bar.set_style(style(if is_counting { BAR } else { SPINNER }));
        }
        bar.update(|state| {
            state.set_len(total);
            state.set_pos(done);
        });
        bar.set_message(label.to_string());
        bar.tick();
    }
    clear();
}
