#![doc = include_str!("../README.md")]

// The hidden items serve the readers in `edgecsp-formats`, and may change in any release.
#[doc(hidden)]
pub mod digits;
#[doc(hidden)]
pub mod error;
mod hint;
pub mod limits;
#[doc(hidden)]
pub mod names;

#[doc(inline)]
pub use error::{Error, ErrorKind, Result, Warning};
pub use hint::{Hint, Setting};
#[doc(inline)]
pub use names::{Name, Names};
