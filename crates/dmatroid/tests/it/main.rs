//! The library against the paper's definitions, written out directly in `definitions`.

mod census;
mod classes;
mod constructions;
mod coverings;
mod definitions;
mod families;
mod gadgets;
mod operations;
mod paper;
mod symbolic;
mod valued;
