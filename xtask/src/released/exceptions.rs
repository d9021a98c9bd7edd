//! The released tests that no longer pass, each with its reason.
//!
//! A test belongs here only if it holds a result that was wrong, or forbids an addition. Today's
//! version of the test holds the right result. An entry whose test passes is reported as stale.

pub struct Exception {
    /// The crate's folder, the test target and the test, as the task prints them.
    pub test: &'static str,
    pub reason: &'static str,
}

pub const EXCEPTIONS: &[Exception] = &[];
