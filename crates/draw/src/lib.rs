#![doc = include_str!("../README.md")]

mod canvas;
mod dot;
mod escape;
mod geometry;
mod layout;
mod limits;
mod pairs;
mod picture;
mod planar;
mod scene;
mod svg;
mod trace;

pub use edgecsp_core;
pub use limits::{
    MAX_LINES, MAX_NODES, MAX_TRACE_CONSTRAINTS, MAX_TRACE_VARIABLES, TooLarge, admit_planar_svg,
    admit_svg, admit_trace,
};
pub use pairs::{PairsPicture, admit_pairs_svg};
pub use picture::{Picture, Subject};
pub use planar::{Culprits, PlanarPicture, VALUE_COLOURS};
pub use trace::TraceError;

type VariableName<'a> = Box<dyn Fn(edgecsp_core::Var) -> String + 'a>;

/// `count` with the noun that fits it: "1 edge", "2 edges".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The text that `write` produces.
fn written(write: impl FnOnce(&mut String) -> std::fmt::Result) -> String {
    let mut text = String::new();
    write(&mut text).expect("writing to a string cannot fail");
    text
}
