//! Formulas in DIMACS CNF and OPB, and the edge CSPs that they encode.
//!
//! ```
//! use edgecsp_formats::formula::{read_cnf, recover};
//!
//! // Exactly one of three variables, as four clauses.
//! let file = read_cnf("p cnf 3 4\n1 2 3 0\n-1 -2 0\n-1 -3 0\n-2 -3 0\n")?;
//! let recovered = recover(&file.formula)?;
//! assert_eq!(recovered.instance().constraint_count(), 1);
//!
//! let model = recovered.restore(&[false, true, false]).expect("a solution of the instance");
//! assert!(file.formula.is_model(&model));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cnf;
mod declared;
mod opb;
mod write;

pub use cnf::read_cnf;
pub(crate) use cnf::{Clause, read_clauses};
pub use opb::read_opb;
pub use write::{write_cnf, write_opb, write_opb_with};

pub use crate::moved::formula::*;
use crate::{Names, Warning};

/// A formula with what else its file says.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NamedFormula {
    /// The clauses or constraints, in the order of the file.
    pub formula: Formula,
    /// The name of each variable.
    pub names: Names,
    /// The objective of an OPB file. It is no part of the formula.
    pub objective: Option<Objective>,
    /// What was odd about the file.
    pub warnings: Vec<Warning>,
    declared: Option<declared::Declared>,
}
