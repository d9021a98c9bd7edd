//! Tests of the formula readers, of recovery and of the encoders.

mod encoding;
mod families;
mod near_misses;
mod reading;
mod recovery;
mod support;
