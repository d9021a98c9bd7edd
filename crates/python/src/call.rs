//! Runs Rust work so that it holds no GIL, yields to Ctrl-C, and turns a panic into an exception.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use edgecsp_solver::{Error, Stop};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

pyo3::import_exception!(edgecsp._errors, CertificateError);
pyo3::import_exception!(edgecsp._errors, InternalError);
pyo3::import_exception!(edgecsp._errors, RangeError);

const TIME_BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(20);

/// Pools that no call is using, each with the process that started it. A call has a pool to itself,
/// so that it never waits for another thread's call. The lock is only taken under the GIL.
static IDLE_POOLS: Mutex<Vec<(u32, ThreadPool)>> = Mutex::new(Vec::new());

/// Runs `work` on another thread, while this one waits and lets Python handle signals.
///
/// If a handler raises, as that of Ctrl-C does, the work is cancelled and left to end by itself.
pub fn in_background<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(Stop) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let (pool, stop) = (take_pool()?, Stop::default());
    let (sender, receiver) = mpsc::channel();
    let workers_stop = stop.clone();
    pool.spawn(move || drop(sender.send(without_panic(|| work(workers_stop)))));
    let result = wait(py, receiver, &stop)?;
    idle_pools().push((std::process::id(), pool));
    result
}

/// As [`in_background`], for `work` that borrows an array. Cancelled work is waited for.
pub fn borrowing<T: Send>(
    py: Python,
    work: impl FnOnce(Stop) -> PyResult<T> + Send,
) -> PyResult<T> {
    let (pool, stop) = (take_pool()?, Stop::default());
    let (sender, receiver) = mpsc::channel();
    let result = pool.in_place_scope(|scope| {
        let workers_stop = stop.clone();
        scope.spawn(move |_| drop(sender.send(without_panic(|| work(workers_stop)))));
        wait(py, receiver, &stop)
    });
    idle_pools().push((std::process::id(), pool));
    result?
}

/// The result of some work, unless a signal handler raises first. That cancels its `stop`.
fn wait<T: Send>(py: Python, mut receiver: mpsc::Receiver<T>, stop: &Stop) -> PyResult<T> {
    loop {
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(TIME_BETWEEN_SIGNAL_CHECKS)) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => py.check_signals().inspect_err(|_| stop.cancel())?,
            Err(lost) => return Err(internal(lost)),
        }
    }
}

fn idle_pools() -> MutexGuard<'static, Vec<(u32, ThreadPool)>> {
    IDLE_POOLS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn take_pool() -> PyResult<ThreadPool> {
    while let Some((process, pool)) = idle_pools().pop() {
        if process == std::process::id() {
            return Ok(pool);
        }
        // A forked child inherits the pool without its threads, and must not touch their locks.
        std::mem::forget(pool);
    }
    ThreadPoolBuilder::new().build().map_err(internal)
}

/// Runs `work` on this thread.
pub fn without_panic<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        Err(internal(text.unwrap_or("a panic")))
    })
}

/// Raises `MemoryError` unless so many `bytes` can be allocated now. No page is touched.
///
/// A failed allocation would abort the process. So wherever a mere number in the input decides how
/// much is allocated, that much is first tried here, in a way that can fail.
#[pyfunction]
pub fn afford(bytes: u128) -> PyResult<()> {
    let mut trial = Vec::<u8>::new();
    let reserved = trial.try_reserve_exact(bytes.try_into().unwrap_or(usize::MAX));
    // The compiler may otherwise remove an allocation that is never used.
    std::hint::black_box(&trial);
    let mebibytes = bytes.div_ceil(1 << 20);
    reserved.map_err(|_| PyMemoryError::new_err(format!("this needs about {mebibytes} MiB")))
}

pub fn invalid(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

pub fn out_of_range(cause: impl Display) -> PyErr {
    RangeError::new_err(cause.to_string())
}

pub fn internal(cause: impl Display) -> PyErr {
    InternalError::new_err(cause.to_string())
}

pub fn exception(error: Error) -> PyErr {
    match error {
        Error::Invalid(_) => invalid(error),
        Error::TooLarge(_) => out_of_range(error),
        _ => internal(error),
    }
}
