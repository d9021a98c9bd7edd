//! `edgecsp check` on CNF and OPB.

use edgecsp_check::Certificate;

use super::{Verified, other_kind};
use crate::error::Result;
use crate::input::Source;

pub(super) fn verify(_source: Source, _certificate: &Certificate) -> Result<Verified> {
    Err(other_kind())
}
