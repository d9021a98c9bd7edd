#![doc = include_str!("../README.md")]

mod assignment;
mod kernel;
mod lanes;
mod options;
mod outcome;
mod pricing;
mod value;

pub use assignment::{AssignmentError, linear_sum_assignment, linear_sum_assignments};
pub use edgecsp_check;
pub use edgecsp_check::dense::{
    Amount, Costs, Count, Entries, Invalid, Matrix, Metric, Points, Problem, Rules,
};
pub use edgecsp_core;
pub use edgecsp_weighted::{Error, Status};
pub use options::{Options, Progress};
pub use outcome::{LeftOver, Outcome, Reason, Statistics};
pub use pricing::solve;
pub use value::{cost, value};
