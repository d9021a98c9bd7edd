//! `edgecsp check` on what `planar` solved.

use edgecsp_check::Certificate;
use edgecsp_check::Question;
use edgecsp_check::planar::{self, Evidence, Rejection};
use edgecsp_core::ConstraintId;
use edgecsp_formats::certify;
use edgecsp_formats::ecsp::RelationSpec;

use super::{Verified, other_kind, rejected};
use crate::certificate::wording;
use crate::commands::planar::Input;
use crate::error::Result;
use crate::input::Source;
use crate::problem::Names;

/// `relation` is the `--relation` that the certificate records.
pub(super) fn verify(
    source: Source,
    certificate: &Certificate,
    relation: Option<&str>,
) -> Result<Verified> {
    if relation.is_some() && !source.format.is_mesh() {
        return Err(other_kind());
    }
    let relation = relation.map(str::parse::<RelationSpec>).transpose();
    let relation =
        relation.map_err(|error| rejected(format_args!("its relation is wrong: {error}")))?;
    let input = Input::read(source, relation.as_ref())?;
    let satisfiable =
        planar::check(&certify::problem(&input.instance), certificate).map_err(|fault| {
            // The constraints of an edge CSP are the certificate's own, and keep their numbers.
            let is_direct = certificate.question == Question::Planar(Evidence::Direct);
            match fault {
                Rejection::Claim(fault) if is_direct => {
                    rejected(wording::rejection(&fault, |index| {
                        input.describe(ConstraintId::new(index))
                    }))
                }
                _ => rejected(fault),
            }
        })?;
    let (claim, status) = match satisfiable {
        true => ("there is a solution", "sat"),
        false => ("there is no solution", "unsat"),
    };
    let condition = input
        .relation
        .map_or(String::new(), |spec| format!(" with {spec} on every face"));
    Ok(Verified::new("planar", format!("{claim}{condition}")).with("status", status))
}
