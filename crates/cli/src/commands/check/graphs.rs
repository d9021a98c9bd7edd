//! `edgecsp check` on what `match` and `factor` solved.

use std::path::PathBuf;

use dmatroid::CountSet;
use edgecsp_core::certify;
use edgecsp_solver::Certificate;
use edgecsp_solver::check::Question;

use super::claims::{Claims, rejected};
use crate::error::Result;
use crate::input::{DegreeSets, GraphOptions, Source, parse_degrees};
use crate::terminal::counted;

/// The question that the certificate must answer, where the user does not want to read it off.
#[derive(clap::Args)]
#[command(next_help_heading = "Required question")]
pub struct RequiredQuestion {
    /// Reject a certificate that is not for `match` with this capacity
    #[arg(long, value_name = "B", conflicts_with = "degrees")]
    capacity: Option<usize>,

    /// Reject a certificate that is not for `factor` with these degrees
    #[arg(long, value_name = "SET", value_parser = parse_degrees)]
    degrees: Option<CountSet>,

    /// The file of `VERTEX SET` lines that override --degrees
    #[arg(long, value_name = "FILE", requires = "degrees")]
    degrees_file: Option<PathBuf>,
}

impl RequiredQuestion {
    pub(super) fn is_given(&self) -> bool {
        self.capacity.is_some() || self.degrees.is_some()
    }
}

pub(super) fn is_about_graph(certificate: &Certificate) -> bool {
    matches!(
        certificate.question,
        Question::Matching(_) | Question::Factor(_)
    )
}

/// Checks the certificate of each graph of `source`.
pub(super) fn check(
    source: &Source,
    input: &GraphOptions,
    certificates: &[Certificate],
    required: &RequiredQuestion,
    claims: &mut Claims,
) -> Result<()> {
    let open = |default| DegreeSets::open(default, required.degrees_file.as_deref(), &input.file);
    let degrees = required.degrees.clone().map(open).transpose()?;
    let graphs = source.graphs(input)?;
    if graphs.len() != certificates.len() {
        let covered = counted(certificates.len(), "graph", "graphs");
        let held = graphs.len();
        return Err(rejected(format!(
            "it is for {covered}, and the input holds {held}"
        )));
    }
    for (named, certificate) in graphs.zip(certificates) {
        source.name.warn(&named.warnings);
        let question = match &degrees {
            Some(degrees) => Some(Question::Factor(certify::degrees(&degrees.of(&named)?))),
            None => required.capacity.map(Question::Matching),
        };
        if question.is_some_and(|question| question != certificate.question) {
            return Err(rejected(
                claims.place() + "it is for another capacity or other degrees",
            ));
        }
        claims.check(&named, certificate)?;
    }
    Ok(())
}
