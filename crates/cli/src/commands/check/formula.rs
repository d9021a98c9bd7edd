//! `edgecsp check` on CNF and OPB.

use edgecsp_check::{Certificate, Verdict};

use super::{Verified, rejected};
use crate::error::Result;
use crate::input::Source;

pub(super) fn verify(source: Source, certificate: &Certificate) -> Result<Verified> {
    let named = source.formula()?;
    let verdict = named.formula.check(certificate).map_err(rejected)?;
    let status = match verdict.is_satisfiable() {
        Some(true) => "the formula is satisfiable",
        Some(false) => "the formula is unsatisfiable",
        None => "whether the formula is satisfiable is not proved",
    };
    let fewest = "among constraints that follow from it, the least number of inconsistent \
                  variables is";
    let claim = match verdict {
        Verdict::Inconsistent { lower, upper } if lower == upper => {
            format!("{status}; {fewest} {lower}")
        }
        Verdict::Inconsistent { lower, upper } => {
            format!("{status}; {fewest} between {lower} and {upper}")
        }
        _ => status.to_owned(),
    };
    Ok(Verified::of(verdict, "formula", claim))
}
