//! Refutations in the format of [VeriPB 3](https://crates.io/crates/veripb), a checker for cutting
//! planes that shares nothing with this project.
//!
//! An [`Input`] is a formula as VeriPB reads its file. It translates a certificate for that
//! formula, step by step, into a proof.
//!
//! ```
//! use edgecsp_check::Claim;
//! use edgecsp_core::Stop;
//! use edgecsp_formats::formula::read_cnf;
//! use edgecsp_formula::{recover, veripb::Input};
//!
//! let text = "p cnf 2 3\n1 0\n-1 2 0\n-2 0\n";
//! let formula = read_cnf(text)?.formula;
//! let certificate = formula.certificate(recover(&formula)?.evidence(), Claim::EmptyConstraint(0));
//!
//! let mut proof = Vec::new();
//! Input::cnf(text, &formula)?.write_proof(&mut proof, &certificate, &Stop::default())?;
//! assert!(proof.ends_with(b"end pseudo-Boolean proof;\n"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bound;
mod cases;
mod counting;
mod fact;
mod implication;
mod inequality;
mod input;
mod lemma;
mod parity;
mod search;
mod steps;
mod writer;

use std::io::{self, Write};
use std::rc::Rc;

use edgecsp_check::{Certificate, Claim, Question};
use edgecsp_core::{Lit, Stop, Stopped, Var};

use fact::{Fact, Units};
use inequality::Inequality;
pub use input::{Input, Unreadable};
use parity::ParityBits;
use writer::{Known, Label, Writer};

/// Why no proof was written. What had been written by then is worth nothing.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The certificate is no refutation of the formula. Not every false one is noticed.
    #[error("the certificate does not refute the formula")]
    Invalid,
    /// The certificate may be true, but has no translation, for this reason.
    #[error("{0}")]
    Untranslatable(&'static str),
    /// The run was stopped.
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// The output failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl Error {
    const UNKNOWN_RULE: Self =
        Self::Untranslatable("the certificate has a rule with no translation");
}

type Result<T> = std::result::Result<T, Error>;

/// A proof that is being written.
struct Translation<'a> {
    input: &'a Input<'a>,
    writer: Writer<'a>,
    parity_bits: ParityBits,
    /// The rows by the certificate's numbers. A row of the file is missing until it is used.
    rows: Vec<Option<Rc<Fact>>>,
    /// The values that the certificate's steps have fixed.
    units: Units,
}

impl Input<'_> {
    /// Writes the proof for a `certificate` that refutes the formula. `out` needs no buffer.
    pub fn write_proof(
        &self,
        mut out: impl Write,
        certificate: &Certificate,
        stop: &Stop,
    ) -> Result<()> {
        let Question::Formula(evidence) = &certificate.question else {
            return Err(Error::Invalid);
        };
        let mut translation = Translation {
            input: self,
            writer: Writer::new(&mut out, &self.spelling, self.inequality_count, stop),
            parity_bits: ParityBits::default(),
            rows: vec![None; self.formula.row_count()],
            units: Units::new(),
        };
        let constraints = translation.steps(&evidence.steps)?;
        let variables = constraints
            .iter()
            .flat_map(|fact| fact.lits())
            .map(|lit| lit.var().index());
        let contradiction = match &certificate.claim {
            Claim::Bound(bound) => translation.bound(bound, &constraints, variables)?,
            Claim::Cases(cases) => translation.cases(cases, &constraints)?,
            Claim::EmptyConstraint(number) => {
                translation.empty(constraints.get(*number).ok_or(Error::Invalid)?)?
            }
            Claim::Assignment(_) | Claim::Nothing => return Err(Error::Invalid),
            _ => return Err(Error::UNKNOWN_RULE),
        };
        translation
            .writer
            .conclude(contradiction, self.has_objective)
    }
}

impl Translation<'_> {
    /// Derives a contradiction from a constraint that allows no tuple.
    fn empty(&mut self, fact: &Fact) -> Result<Label> {
        self.writer.comment("an empty constraint");
        let premises: Vec<&Known> = fact.known.iter().collect();
        let order: Vec<Var> = fact.lits().map(Lit::var).collect();
        implication::prove(Inequality::FALSE, &premises, &order, &mut self.writer)
    }
}
