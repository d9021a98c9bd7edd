//! The planar front end against definitions, exhaustive search and the independent checker.

mod agreement;
mod classify;
mod cuts;
mod drawing;
mod embedding;
mod graphs;
mod large;
mod shapes;
