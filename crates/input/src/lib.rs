#![doc = include_str!("../README.md")]

// The hidden items serve the readers in `edgecsp-formats`, and may change in any release.
#[doc(hidden)]
pub mod digits;
#[doc(hidden)]
pub mod error;
pub mod limits;
#[doc(hidden)]
pub mod names;

#[doc(inline)]
pub use error::{Error, ErrorKind, Result, Warning};
#[doc(inline)]
pub use names::{Name, Names};
