//! `edgecsp check`: reads the input afresh, and prints what a certificate proves about it.

mod formula;
mod graphs;
mod planar;
mod verified;

use std::fmt::Display;
use std::path::PathBuf;

use edgecsp_check::{Certificate, CertificateFile, Question};
use edgecsp_core::ConstraintId;
use edgecsp_formats::certify;
use verified::Verified;

use crate::certificate::wording;
use crate::error::{Error, Exit, Result};
use crate::input::{GraphOptions, Source, TextFile};
use crate::problem::Names;
use crate::{files, progress};

/// Verify a certificate against its input, and print the claim that it proves
#[derive(clap::Args)]
#[command(after_help = "Example:
  edgecsp match network.csv --certificate proof.txt
  edgecsp check network.csv proof.txt

The certificate records its problem's options, and the claim states them.
Exit status: 0 verified, 1 rejected, 3 some graphs of a file of many have no claim.")]
pub struct Args {
    /// The input that was solved, or - for standard input
    file: PathBuf,

    /// What --certificate wrote, or - for standard input
    certificate: PathBuf,

    /// Print one JSON object on one line for each claim
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    required: graphs::RequiredQuestion,
    #[command(flatten)]
    input: GraphOptions,
}

pub fn run(args: Args) -> Result<Exit> {
    if files::is_standard_stream(&args.file) && files::is_standard_stream(&args.certificate) {
        return Err(Error::usage(
            "the input and the certificate cannot both be standard input",
        ));
    }
    let file: CertificateFile = TextFile::open(&args.certificate, None)?.parse(str::parse)?;
    let (relation, reading): (Vec<_>, Vec<_>) =
        (file.options.iter().cloned()).partition(|(name, _)| name == "relation");
    let relation = relation.first().map(|(_, value)| value.as_str());
    let input = args.input.or_recorded(&reading)?;
    let source = Source::open(&args.file, &input.file)?;

    let _span = tracing::info_span!("check").entered();
    let claims = progress::spin("checking", || match &file.certificates[..] {
        [] => Err(rejected("it makes no claim")),
        all if source.format.is_graph() && all.iter().all(graphs::is_about_graph) => {
            graphs::verify(&source, &input, all, &args.required)
        }
        [one] if !graphs::is_about_graph(one) && !args.required.is_given() => {
            Ok(vec![Some(verify_one(source, one, relation)?)])
        }
        _ => Err(other_kind()),
    })?;
    if claims.iter().all(Option::is_none) {
        return Err(rejected("it makes no claim"));
    }
    let mut options = input.recorded();
    options.extend(relation.map(|value| ("relation".to_owned(), value.to_owned())));
    verified::print(&claims, &options, args.json)
}

fn verify_one(
    source: Source,
    certificate: &Certificate,
    relation: Option<&str>,
) -> Result<Verified> {
    match certificate.question {
        Question::Instance => verify_instance(source, certificate),
        Question::Formula(_) => formula::verify(source, certificate),
        Question::Planar(_) => planar::verify(source, certificate, relation),
        _ => Err(other_kind()),
    }
}

fn verify_instance(source: Source, certificate: &Certificate) -> Result<Verified> {
    let named = source.instance()?;
    let problem = certify::problem(&named.instance);
    let describe = |constraint| named.describe(ConstraintId::new(constraint));
    let verdict = certificate.check(&problem);
    let verdict = verdict.map_err(|fault| rejected(wording::rejection(&fault, describe)))?;
    let claim = wording::solvability(verdict, "solution", "variables", |constraint| {
        format!("{} allows no tuple", describe(constraint))
    });
    Ok(Verified::of(verdict, "instance", claim))
}

/// The error for a certificate that fails this `condition`.
fn rejected(condition: impl Display) -> Error {
    Error::input(format_args!("certificate rejected: {condition}"))
}

fn other_kind() -> Error {
    rejected("it is for another kind of problem")
}
