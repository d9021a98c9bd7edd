//! `edgecsp check` on what `match`, `factor` and `cut` solved.

use std::path::PathBuf;

use edgecsp_formats::graph::NamedGraph;
use edgecsp_solver::check::Question as Asked;
use edgecsp_solver::{Certificate, CountCosts, Degrees, Proved, Question, VerifyError, verify};

use super::claims::{Claims, rejected};
use crate::error::Result;
use crate::input::{DegreeSets, GraphOptions, Source, parse_degrees};
use crate::options::ObjectiveOptions;
use crate::terminal::counted;

/// The question that the certificate must answer, where the user does not want to read it off.
#[derive(clap::Args)]
#[command(next_help_heading = "Required question")]
#[command(mut_arg("maximize", |arg| arg.help("Reject a certificate that is not for the greatest total of WHAT").num_args(0..=1).default_missing_value("weight")))]
#[command(mut_arg("minimize", |arg| arg.help("Reject a certificate that is not for the least total of WHAT")))]
pub struct RequiredQuestion {
    /// Reject a certificate that is not for `match` with this capacity
    #[arg(long, value_name = "B", conflicts_with_all = ["degrees", "degrees_file"])]
    capacity: Option<usize>,

    /// Reject a certificate that is not for `factor` with these degrees
    #[arg(long, value_name = "SET", value_parser = parse_degrees)]
    degrees: Option<CountCosts>,

    /// The degrees on the second side of a two-sided graph
    #[arg(long, value_name = "SET", value_parser = parse_degrees, conflicts_with = "capacity")]
    right_degrees: Option<CountCosts>,

    /// The file of `VERTEX SET` lines that override --degrees
    #[arg(long, value_name = "FILE")]
    degrees_file: Option<PathBuf>,

    #[command(flatten)]
    pub objective: ObjectiveOptions,

    /// Reject an optimum that is not among the largest matchings or factors
    #[arg(long)]
    pub largest: bool,

    /// Reject an optimum that is not among the perfect matchings
    #[arg(long, conflicts_with = "degrees")]
    perfect: bool,
}

impl RequiredQuestion {
    pub(super) fn is_given(&self) -> bool {
        let has_objective = self.objective.sense().is_some() || self.largest || self.perfect;
        self.capacity.is_some() || self.has_degrees() || has_objective
    }

    fn has_degrees(&self) -> bool {
        self.degrees.is_some() || self.right_degrees.is_some() || self.degrees_file.is_some()
    }

    /// Whether something is demanded that no assignment or pairing has.
    pub(super) fn is_only_for_graphs(&self) -> bool {
        self.capacity.is_some() || self.perfect
    }

    pub(super) fn degree_sets(&self, input: &GraphOptions) -> Result<Option<DegreeSets>> {
        let (default, right) = (self.degrees.clone(), self.right_degrees.clone());
        let open = || DegreeSets::open(default, right, self.degrees_file.as_deref(), &input.file);
        self.has_degrees().then(open).transpose()
    }

    /// Runs the checker, and demands these options of the certificate. What they leave open about
    /// the kind of question, the certificate may choose.
    fn verify(
        &self,
        named: &NamedGraph,
        degrees: Option<Degrees>,
        certificate: &Certificate,
    ) -> Result<Proved, VerifyError> {
        let question = match (degrees, self.capacity) {
            (Some(degrees), _) => Question::factor(&named.graph, degrees),
            (_, Some(capacity)) => Question::matching(&named.graph, capacity),
            _ if self.is_given() => Question::recorded(&named.graph, certificate)?,
            _ => return verify(named, certificate),
        };
        let question = question.objective(self.objective.of(named));
        match (question.largest(self.largest).perfect(self.perfect)).verify(certificate) {
            // An optimum was demanded, and rounding leaves only a range.
            Err(VerifyError::Partial(proved)) if matches!(*proved, Proved::Optimum(_)) => {
                Err(VerifyError::OtherObjective)
            }
            checked => checked,
        }
    }
}

pub(super) fn is_about_graph(certificate: &Certificate) -> bool {
    matches!(
        certificate.question,
        Asked::Matching(_) | Asked::Factor(_) | Asked::Cut(_)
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
    let degrees = required.degree_sets(input)?;
    let unchecked = claims.clone();
    let present = source.graphs(input).and_then(|graphs| {
        let graphs = graphs.inspect(|named| source.name.warn(&named.warnings));
        check_each(graphs, certificates, required, degrees.as_ref(), claims)
    });
    let former = match (&present, certificates) {
        (Err(_), [certificate]) => former_graph(source, input, certificate),
        _ => None,
    };
    let Some((release, former)) = former else {
        return present;
    };
    *claims = unchecked;
    let size = [former.graph.vertex_count(), former.graph.edges().len()];
    check_each(
        [former].into_iter(),
        certificates,
        required,
        degrees.as_ref(),
        claims,
    )?;
    source.name.warn_that(format_args!(
        "the certificate is for the graph that the {release} release read from this file, with {} and \
         {}; the file is now read differently, so solve it again",
        counted(size[0], "vertex", "vertices"),
        counted(size[1], "edge", "edges")
    ));
    Ok(())
}

/// The graph that an earlier release read from `source`, if `certificate` holds for it.
fn former_graph(
    source: &Source,
    input: &GraphOptions,
    certificate: &Certificate,
) -> Option<(&'static str, NamedGraph)> {
    source.graphs_as_released(input).find(|(_, former)| {
        matches!(
            verify(former, certificate),
            Ok(_) | Err(VerifyError::Partial(_))
        )
    })
}

fn check_each(
    graphs: impl ExactSizeIterator<Item = NamedGraph>,
    certificates: &[Certificate],
    required: &RequiredQuestion,
    degrees: Option<&DegreeSets>,
    claims: &mut Claims,
) -> Result<()> {
    if graphs.len() != certificates.len() {
        let covered = counted(certificates.len(), "graph", "graphs");
        let held = graphs.len();
        return Err(rejected(format!(
            "it is for {covered}, and the input holds {held}"
        )));
    }
    for (named, certificate) in graphs.zip(certificates) {
        let degrees = degrees.map(|degrees| degrees.of(&named)).transpose()?;
        claims.record(&named, required.verify(&named, degrees, certificate))?;
    }
    Ok(())
}
