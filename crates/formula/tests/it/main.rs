//! Tests of recovery and of the encoders.

mod encoding;
mod families;
mod near_misses;
mod recovery;
mod stopping;
mod support;
