//! `edgecsp check`: reads the input afresh, and prints what a certificate proves about it.

mod claims;
mod costs;
mod graphs;

use std::path::PathBuf;

use claims::{Claims, rejected};
use edgecsp_formats::Format;
use edgecsp_formats::ecsp::RelationSpec;
use edgecsp_solver::check::Question;
use edgecsp_solver::{Certificate, CertificateFile, Content, Naming, VerifyError, verify};

use crate::error::{Error, Exit, Result};
use crate::input::{GraphOptions, Source, TextFile};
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
    #[command(flatten)]
    costs: costs::CostOptions,
}

pub fn run(mut args: Args) -> Result<Exit> {
    if files::is_standard_stream(&args.file) && files::is_standard_stream(&args.certificate) {
        return Err(Error::usage(
            "the input and the certificate cannot both be standard input",
        ));
    }
    let file: CertificateFile = TextFile::open(&args.certificate, None)?.parse_plain()?;
    if let [certificate] = &file.certificates[..]
        && let Question::Pairs(rules) = &certificate.question
    {
        return costs::check(&args, &file.options, certificate, rules);
    }
    if args.costs.is_given() {
        return Err(rejected(VerifyError::OtherKind));
    }
    let (relation, reading): (Vec<_>, Vec<_>) =
        (file.options.iter().cloned()).partition(|(name, _)| name == "relation");
    let relation = relation.first().map(|(_, value)| value.as_str());
    args.required.objective.apply_to(&mut args.input);
    let mut input = args.input.or_recorded(&reading)?;
    if (file.certificates.iter()).any(|proof| matches!(proof.question, Question::Cut(_))) {
        input.weigh_if_present("--maximize");
    }
    let source = Source::open(&args.file, &input.file)?;
    let mut options = input.recorded();
    options.extend(relation.map(|value| ("relation".to_owned(), value.to_owned())));
    let mut claims = Claims::new(options, file.certificates.len(), args.json);

    let _span = tracing::info_span!("check").entered();
    let is_graph = source.document.content() == Content::Graph;
    progress::spin("checking", || match &file.certificates[..] {
        [] => Ok(()),
        all if is_graph && all.iter().all(graphs::is_about_graph) => {
            graphs::check(&source, &input, all, &args.required, &mut claims)
        }
        [one] if !args.required.is_given() => check_one(source, one, relation, &mut claims),
        _ => Err(rejected(VerifyError::OtherKind)),
    })?;
    claims.print()
}

/// `relation` is the `--relation` that the certificate records.
fn check_one(
    source: Source,
    certificate: &Certificate,
    relation: Option<&str>,
    claims: &mut Claims,
) -> Result<()> {
    let mut check = |named: &dyn Naming| claims.record(named, verify(named, certificate));
    // These files give only scopes, so nothing but `planar` makes an instance of them.
    let is_faces =
        source.document.content() == Content::Mesh || source.document.format() == Format::Cnf;
    match certificate.question {
        Question::Instance if !is_faces => check(&source.instance()?),
        Question::Formula(_) => check(&source.formula()?),
        Question::Instance | Question::Planar(_) if relation.is_none() || is_faces => {
            let relation = relation.map(str::parse::<RelationSpec>).transpose();
            let relation = relation
                .map_err(|error| rejected(format_args!("its relation is wrong: {error}")))?;
            check(&source.planar(relation.as_ref())?)
        }
        _ => Err(rejected(VerifyError::OtherKind)),
    }
}
