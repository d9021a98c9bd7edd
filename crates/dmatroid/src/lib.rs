#![doc = include_str!("../README.md")]

mod boundary;
mod census;
mod classes;
mod count;
mod count_set;
mod cover;
mod cube;
mod error;
mod exchange;
mod expand;
mod gadget;
mod interference;
mod lookup;
mod matrix;
mod operations;
mod pairing;
mod parity;
mod relation;
mod table;
mod tuple;
mod union_find;
mod valued;

pub use census::{Census, CensusScope, Tally, census};
pub use count::Count;
pub use count_set::CountSet;
pub use cover::{
    Construction, CoverDefect, Coverability, Covered, Covering, NoCover, SEARCH_ARITY,
    SEARCH_STEPS, Undecided, check_cover, check_covering, find_covering, find_covering_until,
    find_zebra_covering,
};
pub use error::Error;
pub use exchange::ExchangeViolation;
pub use gadget::{GADGET_ARITY, Gadget};
pub use interference::InterferenceMinor;
pub use matrix::Field;
pub use pairing::{PAIRING_STEPS, Pairing};
pub use parity::Parity;
pub use relation::Relation;
pub use table::Table;
pub use tuple::Tuple;
pub use valued::{SOFT_ARITY, Valued};
// Public only for the crates that build on this one.
#[doc(hidden)]
pub use union_find::UnionFind;
