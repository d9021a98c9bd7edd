//! End-to-end tests: they run the `edgecsp` binary as a user would.

#![cfg(unix)]

mod certificates;
mod costs;
mod endings;
mod explanations;
mod formats;
mod formulas;
mod gadgets;
mod gaps;
mod generate;
mod graphs;
mod harness;
mod manual;
mod objectives;
mod outputs;
mod outside;
mod planar;
mod questions;
mod relations;
mod snapshots;
mod solve;
mod tables;
mod trace;
mod valued;
mod veripb;
mod weights;
