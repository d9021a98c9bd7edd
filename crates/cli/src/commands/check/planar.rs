//! `edgecsp check` on what `planar` solved.

use edgecsp_check::Certificate;

use super::{Verified, other_kind};
use crate::error::Result;
use crate::input::Source;

/// `relation` is the `--relation` that the certificate records.
pub(super) fn verify(
    _source: Source,
    _certificate: &Certificate,
    _relation: Option<&str>,
) -> Result<Verified> {
    Err(other_kind())
}
