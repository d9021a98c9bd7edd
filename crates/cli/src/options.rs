//! The options that `solve`, `match`, `factor` and `planar` share, and the steps they share.
//!
//! Such a command calls [`SolveOptions::begin`], reads its input, calls [`SolveOptions::solve`],
//! checks the answer against the input, makes a [`Report`], and ends with
//! [`SolveOptions::finish`].

use std::path::Path;

use edgecsp_check::Certificate;

use crate::error::{Exit, Result};
use crate::problem::Problem;
use crate::report::{Report, ReportOptions, Stopwatch};
use crate::solver::{Outcome, SolverOptions, Wanted};
use crate::{certificate, explain, files, pictures, trace};

/// Every option group of a solving command.
#[derive(clap::Args)]
pub struct SolveOptions {
    #[command(flatten)]
    pub solver: SolverOptions,
    #[command(flatten)]
    pub report: ReportOptions,
    #[command(flatten)]
    pub certificate: certificate::CertificateOptions,
    #[command(flatten)]
    pub explain: explain::ExplainOptions,
    #[command(flatten)]
    pub pictures: pictures::PictureOptions,
    #[command(flatten)]
    pub trace: trace::TraceOptions,
}

impl SolveOptions {
    /// Checks the options, claims their output files and starts the clock.
    pub fn begin(&self) -> Result<Stopwatch> {
        let stopwatch = self.report.begin();
        self.solver.check(self.wanted())?;
        (self.certificate.paths().chain(self.picture_paths())).try_for_each(files::claim_output)?;
        Ok(stopwatch)
    }

    /// The files in which these options draw one answer.
    pub fn picture_paths(&self) -> impl Iterator<Item = &Path> {
        self.pictures.paths().chain(self.trace.paths())
    }

    /// What these options need from the solver besides the labeling.
    pub fn wanted(&self) -> Wanted {
        Wanted {
            obstruction: self.certificate.wants_obstruction()
                || self.explain.wants_obstruction()
                || self.pictures.wants_obstruction(),
            steps: self.trace.wants_steps(),
        }
    }

    /// Solves `problem` as these options say.
    pub fn solve(&self, problem: &Problem) -> Result<Outcome> {
        if self.wanted().steps {
            self.trace.admit(problem)?;
        }
        self.pictures.admit(problem)?;
        self.solver.solve(problem, self.wanted())
    }

    /// Certifies, explains and draws the outcome, as far as the options ask for it. The caller
    /// saves the certificate.
    pub fn annotate(
        &self,
        problem: &Problem,
        outcome: &Outcome,
        report: &mut Report,
    ) -> Result<Option<Certificate>> {
        let certificate = self.certificate.certify(problem, outcome, report)?;
        self.explain.run(problem, outcome, report)?;
        self.pictures.run(problem, outcome, report)?;
        self.trace.run(problem, outcome, report)?;
        Ok(certificate)
    }

    /// Annotates the report, saves its certificate and prints it.
    pub fn finish(&self, problem: &Problem, outcome: &Outcome, mut report: Report) -> Result<Exit> {
        if let Some(certificate) = self.annotate(problem, outcome, &mut report)? {
            (self.certificate).save(problem.reading.to_vec(), vec![certificate])?;
        }
        self.report.print(&report)
    }
}
