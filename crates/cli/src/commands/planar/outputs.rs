//! What is made from an answer on request: its certificate, explanation, pictures and mesh.

use std::path::Path;

use edgecsp_check::planar::Evidence;
use edgecsp_check::{Certificate, Fingerprint, Question};
use edgecsp_formats::{Format, certify, mesh};

use super::{COLOURS, Input, Solved, edges, explain, picture};
use crate::error::Result;
use crate::options::SolveOptions;
use crate::problem::{Origin, Problem};
use crate::report::Report;
use crate::solver::Outcome;
use crate::{certificate, files, terminal};

/// The certificate, once the checker has accepted it; a placeholder if there is no proof.
pub fn prove(input: &Input, solved: &Solved, report: &mut Report) -> Result<Certificate> {
    let problem = certify::problem(&input.instance);
    let proof = match solved {
        Solved::Within(answer) => certify::planar(&problem, answer),
        Solved::Outside { outcome, .. } => Certificate::new(
            Question::Planar(Evidence::Direct),
            Fingerprint::of_problem(&problem),
            certificate::claim(&input.instance, outcome),
        ),
    };
    if certificate::is_placeholder(&proof) {
        certificate::record_no_proof(report);
        return Ok(proof);
    }
    match edgecsp_check::planar::check(&problem, &proof) {
        Ok(satisfiable) if satisfiable == solved.values().is_some() => certificate::accept(report),
        Ok(_) => {
            return Err(certificate::refused(
                "the certificate is for the opposite answer",
            ));
        }
        Err(rejection) => return Err(certificate::refused(rejection)),
    }
    Ok(proof)
}

/// Explains, draws and traces. What the engine did is told on the edge CSP.
pub fn annotate(
    options: &SolveOptions,
    input: &Input,
    solved: &Solved,
    report: &mut Report,
) -> Result<()> {
    let direct = Problem {
        instance: &input.instance,
        names: input,
        origin: Origin::Instance,
        reading: &[],
    };
    let culprits = match solved {
        Solved::Within(answer) => match &answer.run {
            Some(run) => edges::annotate(options, input, run, report)?,
            None => {
                let model = answer
                    .assignment
                    .clone()
                    .filter(|_| options.pictures.dot.is_some());
                options.pictures.write_dot(
                    &direct,
                    &Outcome::Fallback {
                        reason: String::new(),
                        model,
                    },
                )?;
                if let Some(refutation) = answer
                    .refutation
                    .as_ref()
                    .filter(|_| options.explain.wants_obstruction())
                {
                    explain::describe(refutation, input, report);
                }
                (answer.refutation.iter())
                    .flat_map(|found| explain::constraints(found, input))
                    .collect()
            }
        },
        Solved::Outside { outcome, obstacle } => {
            if !obstacle.is_empty() {
                report.field(
                    "obstacle",
                    Vec::from_iter(obstacle.iter().map(|&c| input.line(c))),
                );
            }
            options.explain.run(&direct, outcome, report)?;
            options.pictures.write_dot(&direct, outcome)?;
            obstacle.clone()
        }
    };
    if report.method != Some("blossom") {
        options
            .trace
            .paths()
            .for_each(|path| not_written(path, "the engine did not run"));
    }
    picture::write(&options.pictures, input, solved, &culprits, report.status)
}

pub fn write_mesh(path: &Path, input: &Input, values: Option<&[bool]>) -> Result<()> {
    let (Some((mesh, read_as)), Some(values)) = (&input.mesh, values) else {
        not_written(path, "there is no colouring");
        return Ok(());
    };
    let named = Format::from_path(path).filter(|format| format.is_mesh());
    let format = named.unwrap_or(*read_as);
    if named.is_none() && path.extension().is_some() {
        terminal::warn(format_args!(
            "{} is written as {format}; --output knows obj and off",
            path.display()
        ));
    }
    files::write(path, |out| {
        mesh::write_coloured(out, mesh, format, |vertex| {
            COLOURS[usize::from(values[vertex])]
        })
    })
}

pub fn not_written(path: &Path, reason: &str) {
    terminal::warn(format_args!("{} was not written: {reason}", path.display()));
}
