//! `edgecsp check` on what `match` and `factor` solved.

use std::path::PathBuf;

use dmatroid::CountSet;
use edgecsp_check::graph::Degrees;
use edgecsp_check::{Certificate, Question, Rejection};
use edgecsp_core::ConstraintId;
use edgecsp_formats::graph::{NamedGraph, read_degrees};
use serde_json::{Map, json};

use super::{Verified, rejected};
use crate::certificate::{self, wording};
use crate::degrees;
use crate::error::Result;
use crate::input::{GraphOptions, Source, TextFile};
use crate::problem::{Names, name_of};
use crate::terminal::{Name, counted};

/// The question that the certificate must answer, where the user does not want to read it off.
#[derive(clap::Args)]
#[command(next_help_heading = "Required question")]
pub struct RequiredQuestion {
    /// Reject a certificate that is not for `match` with this capacity
    #[arg(long, value_name = "B", conflicts_with = "degrees")]
    capacity: Option<usize>,

    /// Reject a certificate that is not for `factor` with these degrees
    #[arg(long, value_name = "SET")]
    degrees: Option<CountSet>,

    /// The file of `VERTEX SET` lines that override --degrees
    #[arg(long, value_name = "FILE", requires = "degrees")]
    degrees_file: Option<PathBuf>,
}

impl RequiredQuestion {
    pub(super) fn is_given(&self) -> bool {
        self.capacity.is_some() || self.degrees.is_some()
    }

    fn question(&self, named: &NamedGraph, file: Option<&TextFile>) -> Result<Option<Question>> {
        let Some(default) = self.degrees.clone() else {
            return Ok(self.capacity.map(Question::Matching));
        };
        let overrides = file.map(|file| file.parse(|text| read_degrees(text, &named.names)));
        let overrides = overrides.transpose()?.unwrap_or_default();
        let degrees = degrees::Degrees { default, overrides };
        Ok(Some(certificate::factor_question(&named.graph, &degrees)))
    }
}

pub(super) fn is_about_graph(certificate: &Certificate) -> bool {
    matches!(
        certificate.question,
        Question::Matching(_) | Question::Factor(_)
    )
}

/// The claim about each graph of `source`; none where the certificate only holds its place.
pub(super) fn verify(
    source: &Source,
    input: &GraphOptions,
    certificates: &[Certificate],
    required: &RequiredQuestion,
) -> Result<Vec<Option<Verified>>> {
    let open = |path| TextFile::open(path, input.file.encoding());
    let degrees_file = required.degrees_file.as_deref().map(open).transpose()?;
    let graphs = source.graphs(input)?;
    if graphs.len() != certificates.len() {
        let covered = counted(certificates.len(), "graph", "graphs");
        let held = graphs.len();
        return Err(rejected(format!(
            "it is for {covered}, and the input holds {held}"
        )));
    }
    let mut claims = Vec::new();
    for (named, certificate) in graphs.zip(certificates) {
        source.file.warn(&named.warnings);
        let place = match certificates.len() {
            1 => String::new(),
            _ => format!("graph {}: ", claims.len() + 1),
        };
        let question = required.question(&named, degrees_file.as_ref())?;
        if question.is_some_and(|question| question != certificate.question) {
            return Err(rejected(format!(
                "{place}it is for another capacity or other degrees"
            )));
        }
        claims.push(match verify_graph(&named, certificate) {
            Ok(verified) => Some(verified),
            Err(Rejection::NoClaim) => None,
            Err(fault) => {
                let describe = |vertex| named.describe(ConstraintId::new(vertex));
                return Err(rejected(place + &wording::rejection(&fault, describe)));
            }
        });
    }
    Ok(claims)
}

fn verify_graph(named: &NamedGraph, certificate: &Certificate) -> Result<Verified, Rejection> {
    let (vertex_count, edges) = (named.graph.vertex_count(), named.graph.edges());
    let verified = if let Question::Factor(degrees) = &certificate.question {
        let verdict = certificate.check_factor(vertex_count, edges)?;
        let claim = wording::solvability(verdict, &factor(named, degrees), "edges", |vertex| {
            let vertex = named.describe(ConstraintId::new(vertex));
            format!("{vertex} has no possible degree")
        });
        let overrides = degrees.overrides.iter().map(|(&vertex, allowed)| {
            let name = name_of(&named.names, vertex as usize);
            (name.into_owned(), json!(allowed.to_string()))
        });
        Verified::of(verdict, "factor", claim)
            .with("degrees", degrees.default.to_string())
            .with("overrides", overrides.collect::<Map<_, _>>())
    } else {
        let verdict = certificate.check_matching(vertex_count, edges)?;
        Verified::new("matching", wording::matching(verdict))
            .with("capacity", verdict.capacity)
            .with("size", verdict.size)
            .with("upper_bound", verdict.at_most)
    };
    Ok((verified.with("vertices", vertex_count)).with("edges", edges.len()))
}

fn factor(named: &NamedGraph, degrees: &Degrees) -> String {
    let factor = format!("subgraph with degrees {}", degrees.default);
    if degrees.overrides.is_empty() {
        return factor;
    }
    let overrides = degrees.overrides.iter().map(|(&vertex, allowed)| {
        let name = name_of(&named.names, vertex as usize);
        format!("{allowed} at {}", Name(&name))
    });
    format!("{factor} (but {})", wording::listed(overrides, "; "))
}
