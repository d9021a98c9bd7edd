//! End-to-end tests: they run the `edgecsp` binary as a user would.

#![cfg(unix)]

mod generate;
mod harness;
mod manual;
mod relations;
