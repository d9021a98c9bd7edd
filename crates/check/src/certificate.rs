//! A claim together with the question that it answers and the input that it is about.

use crate::graph::Degrees;
use crate::{Claim, Fingerprint, Problem, Rejection, Verdict, dense, formula, planar};

/// What was asked about the input. It settles which problem the claim is checked on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question {
    /// The input is the problem. See [`Certificate::check`].
    Instance,
    /// The largest subgraph with degrees at most this capacity.
    /// See [`Certificate::check_matching`].
    Matching(usize),
    /// A subgraph with these degrees. See [`Certificate::check_factor`].
    Factor(Degrees),
    /// Whether a formula is satisfiable. See [`formula`].
    Formula(formula::Evidence),
    /// Whether a planar CSP is satisfiable. See [`planar`].
    Planar(planar::Evidence),
    /// The best cut of a graph, with closed walks as lists of edges.
    /// See [`Certificate::check_graph_optimum`].
    Cut(Vec<Vec<u32>>),
    /// The best pairs of a matrix or of points. See [`Certificate::check_pairs`].
    Pairs(Box<dense::Rules>),
}

/// The proof of one answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certificate {
    /// What was asked.
    pub question: Question,
    /// The fingerprint of the input.
    pub input: Fingerprint,
    /// The answer and its evidence.
    pub claim: Claim,
}

impl Certificate {
    /// A certificate from its parts. Nothing is checked yet.
    pub fn new(question: Question, input: Fingerprint, claim: Claim) -> Self {
        Self {
            question,
            input,
            claim,
        }
    }

    /// Checks a certificate whose question is [`Question::Instance`].
    pub fn check(&self, problem: &Problem) -> Result<Verdict, Rejection> {
        if self.question != Question::Instance {
            return Err(Rejection::OtherQuestion);
        }
        self.expect_input(Fingerprint::of_problem(problem))?;
        self.claim.check(problem)
    }

    pub(crate) fn expect_input(&self, input: Fingerprint) -> Result<(), Rejection> {
        if self.input == input {
            Ok(())
        } else {
            Err(Rejection::OtherInput)
        }
    }
}

/// The content of a certificate file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CertificateFile {
    /// The names and values of the options under which the input was read. They mean nothing to
    /// this crate: whoever reads the input again applies them, and shows them with the verdict.
    pub options: Vec<(String, String)>,
    /// One certificate for each problem in the input, in order. Only a file of graphs has several.
    pub certificates: Vec<Certificate>,
}

impl From<Certificate> for CertificateFile {
    fn from(certificate: Certificate) -> Self {
        Self {
            options: Vec::new(),
            certificates: vec![certificate],
        }
    }
}
