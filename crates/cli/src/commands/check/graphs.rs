//! `edgecsp check` on what `match`, `factor` and `cut` solved.

use std::path::PathBuf;

use dmatroid::CountSet;
use edgecsp_core::certify;
use edgecsp_formats::graph::NamedGraph;
use edgecsp_solver::check::Question;
use edgecsp_solver::check::objective::Size;
use edgecsp_solver::{Certificate, Proved, Sense, Status, VerifyError, verify};

use super::claims::{Claims, rejected};
use crate::error::Result;
use crate::input::{DegreeSets, GraphOptions, Source, parse_degrees};
use crate::options::ObjectiveOptions;
use crate::terminal::counted;

/// The question that the certificate must answer, where the user does not want to read it off.
#[derive(clap::Args)]
#[command(next_help_heading = "Required question")]
#[command(mut_arg("maximize", |arg| arg.help("Reject a certificate that is not for the greatest total of WHAT")))]
#[command(mut_arg("minimize", |arg| arg.help("Reject a certificate that is not for the least total of WHAT")))]
pub struct RequiredQuestion {
    /// Reject a certificate that is not for `match` with this capacity
    #[arg(long, value_name = "B", conflicts_with_all = ["degrees", "degrees_file"])]
    capacity: Option<usize>,

    /// Reject a certificate that is not for `factor` with these degrees
    #[arg(long, value_name = "SET", value_parser = parse_degrees)]
    degrees: Option<CountSet>,

    /// The degrees on the second side of a two-sided graph
    #[arg(long, value_name = "SET", value_parser = parse_degrees, conflicts_with = "capacity")]
    right_degrees: Option<CountSet>,

    /// The file of `VERTEX SET` lines that override --degrees
    #[arg(long, value_name = "FILE")]
    degrees_file: Option<PathBuf>,

    #[command(flatten)]
    pub objective: ObjectiveOptions,

    /// Reject an optimum that is not among the largest matchings
    #[arg(long, conflicts_with = "degrees")]
    largest: bool,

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

    fn degree_sets(&self, input: &GraphOptions) -> Result<Option<DegreeSets>> {
        let (default, right) = (self.degrees.clone(), self.right_degrees.clone());
        let open = || DegreeSets::open(default, right, self.degrees_file.as_deref(), &input.file);
        self.has_degrees().then(open).transpose()
    }

    /// Whether `proved` settles the required objective, or the question without one if none is given.
    fn is_settled_by(&self, proved: &Proved, named: &NamedGraph) -> bool {
        let size = match (self.perfect, self.largest) {
            (true, _) => Size::Perfect,
            (false, true) => Size::Largest,
            (false, false) => Size::Any,
        };
        let Some(objective) = self.objective.of(named) else {
            let is_matching = matches!(proved, Proved::Matching(_));
            return is_matching || (size == Size::Any && matches!(proved, Proved::Factor(..)));
        };
        let maximize = objective.sense == Sense::Maximize;
        match proved {
            Proved::Optimum(optimum) => {
                (optimum.verdict.goal.maximize, optimum.verdict.goal.size) == (maximize, size)
            }
            // A largest matching settles any question on size, and shows if none is perfect.
            Proved::Matching(verdict) => {
                let full = verdict.capacity.saturating_mul(named.graph.vertex_count());
                (self.perfect && 2 * verdict.at_most < full)
                    || (objective.weights.are_all_one() && (maximize || size != Size::Any))
            }
            _ => size == Size::Any && proved.status() == Status::Unsatisfiable,
        }
    }
}

pub(super) fn is_about_graph(certificate: &Certificate) -> bool {
    matches!(
        certificate.question,
        Question::Matching(_) | Question::Factor(_) | Question::Cut(_)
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
    let Some(former) = former else {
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
        "the certificate is for the graph that the first release read from this file, with {} and \
         {}; the file is now read differently, so solve it again",
        counted(size[0], "vertex", "vertices"),
        counted(size[1], "edge", "edges")
    ));
    Ok(())
}

/// The graph that the first release read from `source`, if `certificate` holds for it.
fn former_graph(
    source: &Source,
    input: &GraphOptions,
    certificate: &Certificate,
) -> Option<NamedGraph> {
    let former = source.graph_as_first_released(input)?;
    let holds = matches!(
        verify(&former, certificate),
        Ok(_) | Err(VerifyError::Partial(_))
    );
    holds.then_some(former)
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
        let question = match degrees {
            Some(degrees) => Some(Question::Factor(certify::degrees(&degrees.of(&named)?))),
            None => required.capacity.map(Question::Matching),
        };
        if question.is_some_and(|question| question != certificate.question) {
            return Err(rejected(
                claims.place() + "it is for another capacity or other degrees",
            ));
        }
        let place = claims.place();
        let proved = claims.check(&named, certificate)?;
        if required.is_given()
            && proved.is_some_and(|proved| !required.is_settled_by(&proved, &named))
        {
            return Err(rejected(place + "it is for another objective"));
        }
    }
    Ok(())
}
