//! `--certificate`: an answer goes to the independent checker, and then to a file.

pub mod wording;

use std::fmt::Display;
use std::path::{Path, PathBuf};

use edgecsp_check::{Certificate, CertificateFile, Claim, Fingerprint, Question, Verdict};
use edgecsp_core::Instance;
use edgecsp_core::graph::Graph;
use edgecsp_formats::certify;

use crate::degrees::Degrees;
use crate::error::{Error, Result};
use crate::problem::{Origin, Problem};
use crate::report::{Report, Status};
use crate::solver::Outcome;
use crate::{files, progress, terminal};

/// The options of this module.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct CertificateOptions {
    /// Run the independent checker on the answer, and write its proof for `edgecsp check`
    #[arg(long, value_name = "PATH")]
    certificate: Option<PathBuf>,
}

impl CertificateOptions {
    /// The files to be written.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.certificate.as_deref().into_iter()
    }

    /// Whether a certificate was asked for, so that the solver must return its obstruction.
    pub fn wants_obstruction(&self) -> bool {
        self.certificate.is_some()
    }

    /// Builds and checks the certificate, if one was asked for, and says so in `report`.
    /// A derived instance gets none here, for its certificate must reach back to the input.
    pub fn certify(
        &self,
        problem: &Problem,
        outcome: &Outcome,
        report: &mut Report,
    ) -> Result<Option<Certificate>> {
        if self.certificate.is_none() || matches!(problem.origin, Origin::Derived) {
            return Ok(None);
        }
        let _span = tracing::info_span!("certify").entered();
        progress::spin("checking the answer", || certify(problem, outcome, report)).map(Some)
    }

    /// Writes the certificates of an input's problems, in order, with the `options` that it was
    /// read under. Nothing is written if none of them proves anything.
    pub fn save(
        &self,
        options: Vec<(String, String)>,
        certificates: Vec<Certificate>,
    ) -> Result<()> {
        let Some(path) = &self.certificate else {
            return Ok(());
        };
        if !certificates.is_empty() && certificates.iter().all(is_placeholder) {
            let path = path.display();
            terminal::warn(format_args!("there is no proof, so {path} was not written"));
            return Ok(());
        }
        let mut file = CertificateFile::default();
        (file.options, file.certificates) = (options, certificates);
        files::write(path, |out| file.write(out))
    }
}

/// Whether `certificate` only holds the place of an answer that has no proof.
pub fn is_placeholder(certificate: &Certificate) -> bool {
    let is_own_proof = matches!(&certificate.question, Question::Planar(evidence) if *evidence != Default::default());
    certificate.claim == Claim::Nothing && !is_own_proof
}

/// What `outcome` claims about `instance`: nothing, where the SAT solver says no or nobody answers.
pub fn claim(instance: &Instance, outcome: &Outcome) -> Claim {
    match outcome {
        Outcome::Optimal(optimum) => certify::labeling_claim(
            instance,
            &optimum.labeling,
            optimum.inconsistent,
            optimum.obstruction.as_ref(),
        ),
        Outcome::NoTuple { constraint, .. } => Claim::EmptyConstraint(constraint.index()),
        Outcome::Fallback {
            model: Some(model), ..
        } => Claim::Assignment(model.clone()),
        Outcome::Fallback { .. } | Outcome::Unknown { .. } | Outcome::TooWide { .. } => {
            Claim::Nothing
        }
    }
}

/// The question that `factor` asks about `graph`.
pub fn factor_question(graph: &Graph, degrees: &Degrees) -> Question {
    let mut asked = edgecsp_check::graph::Degrees::new(degrees.default.clone());
    let own_set = |vertex| Some((vertex as u32, degrees.overrides.get(vertex)?.clone()));
    (asked.overrides).extend((0..graph.vertex_count()).filter_map(own_set));
    Question::Factor(asked)
}

/// The error for a proof of ours that the checker refuses. The answer is withheld.
pub fn refused(rejection: impl Display) -> Error {
    Error::internal(format_args!("the checker refused the answer: {rejection}"))
}

/// Sets `certified` if `verdict` is the status and the optimum that `report` already states, and
/// otherwise says how much is proved.
pub fn record(verdict: Verdict, report: &mut Report) -> Result<()> {
    let is_yes = report.status == Some(Status::Satisfiable);
    if (verdict == Verdict::Satisfiable) != is_yes {
        return Err(refused("the certificate is for the opposite answer"));
    }
    let is_whole = match report.inconsistent {
        Some(stated) => verdict.optimum() == Some(stated),
        None => verdict.is_satisfiable().is_some(),
    };
    if let Verdict::Inconsistent { lower, .. } = verdict {
        report.field("lower_bound", lower);
        if !is_whole {
            report.comment(wording::shortfall(lower));
        }
    }
    if is_whole {
        accept(report);
    }
    Ok(())
}

/// Says in `report` that its answer has no proof.
pub fn record_no_proof(report: &mut Report) {
    if report.status == Some(Status::Unsatisfiable) {
        report.comment("not certified: the SAT solver gives no proof that there is no solution");
    }
}

/// Says in `report` that the checker accepted its answer.
pub fn accept(report: &mut Report) {
    report.certified = true;
    report.comment("certified: the independent checker accepts this answer");
}

fn certify(problem: &Problem, outcome: &Outcome, report: &mut Report) -> Result<Certificate> {
    let claim = claim(problem.instance, outcome);
    let of_graph = |graph: &Graph| Fingerprint::of_graph(graph.vertex_count(), graph.edges());
    let (certificate, verdict) = match problem.origin {
        Origin::Matching { graph, capacity } => {
            let certificate =
                Certificate::new(Question::Matching(capacity), of_graph(graph), claim);
            check_matching(&certificate, graph, report)?;
            return Ok(certificate);
        }
        Origin::Factor { graph, degrees } => {
            let question = factor_question(graph, degrees);
            let certificate = Certificate::new(question, of_graph(graph), claim);
            let verdict = certificate.check_factor(graph.vertex_count(), graph.edges());
            (certificate, verdict)
        }
        Origin::Instance | Origin::Derived => {
            let copy = certify::problem(problem.instance);
            let input = Fingerprint::of_problem(&copy);
            let certificate = Certificate::new(Question::Instance, input, claim);
            let verdict = certificate.check(&copy);
            (certificate, verdict)
        }
    };
    match is_placeholder(&certificate) {
        true => record_no_proof(report),
        false => record(verdict.map_err(refused)?, report)?,
    }
    Ok(certificate)
}

fn check_matching(certificate: &Certificate, graph: &Graph, report: &mut Report) -> Result<()> {
    let verdict = certificate.check_matching(graph.vertex_count(), graph.edges());
    let verdict = verdict.map_err(refused)?;
    if report.subgraph.as_ref().map(|chosen| chosen.edges.len()) != Some(verdict.size) {
        return Err(refused("the certificate is for a subgraph of another size"));
    }
    if verdict.at_most == verdict.size {
        accept(report);
    } else {
        report.field("upper_bound", verdict.at_most);
        let proved = wording::matching(verdict);
        report.comment(format!(
            "not certified: all that is proved is that {proved}"
        ));
    }
    Ok(())
}
