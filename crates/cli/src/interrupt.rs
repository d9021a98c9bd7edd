//! Ending a run from outside its work: by a signal or by `--time-limit`.
//!
//! A second thread removes unfinished files and ends the process, so no reader or solver has to
//! poll. An answer is never cut short by the time limit: it is printed under the lock that the
//! timer needs.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::error::{Error, Exit, Result};
use crate::{files, progress};

/// Prints that there is no answer, for the reason given.
type LastWords = Box<dyn FnOnce(String) -> Result<Exit> + Send>;

enum State {
    Working(Option<LastWords>),
    Answered,
}

static STATE: Mutex<State> = Mutex::new(State::Working(None));

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Sets what is printed if time runs out. Without it, that is an error with exit 3.
pub fn on_time_limit(last_words: impl FnOnce(String) -> Result<Exit> + Send + 'static) {
    *state() = State::Working(Some(Box::new(last_words)));
}

/// Runs `print` without interruption by the time limit. After the `last` answer, the limit is off.
pub fn answering<T>(last: bool, print: impl FnOnce() -> T) -> T {
    let mut state = state();
    if last {
        *state = State::Answered;
    }
    print()
}

/// Ends the process after `limit`, unless it has answered by then.
pub fn start_timer(limit: Duration) -> std::io::Result<()> {
    let timer = move || {
        std::thread::sleep(limit);
        let mut state = state();
        let State::Working(last_words) = &mut *state else {
            return;
        };
        let _no_more_files = files::discard_unfinished();
        progress::clear();
        let reason = format!("the time limit of {} s was reached", limit.as_secs_f64());
        let result = match last_words.take() {
            Some(last_words) => last_words(reason),
            None => Err(Error::no_answer(reason)),
        };
        std::process::exit(crate::conclude(result) as i32);
    };
    std::thread::Builder::new().spawn(timer).map(drop)
}

/// Cleans up on Ctrl-C or a request to terminate, then dies of the signal, as shells expect.
#[cfg(unix)]
pub fn handle_signals() -> std::io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGXFSZ])?;
    let handler = move || {
        // Catching SIGXFSZ turns a limit on file size into an ordinary failed write.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            let _no_more_files = files::discard_unfinished();
            progress::clear();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    };
    std::thread::Builder::new().spawn(handler).map(drop)
}

/// Elsewhere Ctrl-C may leave a temporary file, but never a damaged output.
#[cfg(not(unix))]
pub fn handle_signals() -> std::io::Result<()> {
    Ok(())
}
