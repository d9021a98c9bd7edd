//! Whatever the checker accepts is true.
//!
//! Each certificate gets the fingerprint of the problem, or no mutation would pass that first test.

use edgecsp_check::{Certificate, CertificateFile, Fingerprint, Question, Verdict, planar};
use edgecsp_core::Instance;
use edgecsp_core::graph::Graph;
use edgecsp_formats::formula::{self, Formula};
use edgecsp_formats::graph::{self, TableOptions};
use edgecsp_formats::{Format, Result, certify, ecsp};

use crate::{LARGEST_PROBLEM, assignments, compare};

/// Checks each of `certificates` against `problem`, and the verdict against exhaustive search.
pub fn check(problem: &str, certificates: &str) {
    let Ok(file) = certificates.parse::<CertificateFile>() else {
        return;
    };
    for certificate in file.certificates {
        read_and_check(problem, certificate).ok();
    }
}

fn read_and_check(text: &str, certificate: Certificate) -> Result<()> {
    match Format::detect(None, text)? {
        Format::Ecsp => check_instance(&ecsp::read(text)?.instance, certificate),
        Format::Cnf => check_formula(&formula::read_cnf(text)?.formula, certificate),
        Format::Opb => check_formula(&formula::read_opb(text)?.formula, certificate),
        format => check_graph(
            &graph::read(text, format, &TableOptions::default())?.graph,
            certificate,
        ),
    }
    Ok(())
}

fn check_instance(instance: &Instance, mut certificate: Certificate) {
    let problem = certify::problem(instance);
    certificate.input = Fingerprint::of_problem(&problem);
    let claimed = match certificate.question {
        Question::Planar(_) => planar::check(&problem, &certificate).ok(),
        _ => certificate
            .check(&problem)
            .ok()
            .and_then(Verdict::is_satisfiable),
    };
    compare(claimed, instance.variable_count(), |values| {
        instance.is_solution(values)
    });
}

fn check_formula(formula: &Formula, certificate: Certificate) {
    if let Question::Formula(evidence) = certificate.question
        && formula.variable_count() <= LARGEST_PROBLEM
    {
        let verdict = formula.check(&formula.certificate(evidence, certificate.claim));
        let claimed = verdict.ok().and_then(Verdict::is_satisfiable);
        compare(claimed, formula.variable_count(), |values| {
            formula.is_model(values)
        });
    }
}

fn check_graph(graph: &Graph, mut certificate: Certificate) {
    let (order, edges) = (graph.vertex_count(), graph.edges());
    if order > LARGEST_PROBLEM {
        return;
    }
    certificate.input = Fingerprint::of_graph(order, edges);
    let degrees = |chosen: &[bool]| {
        let mut degrees = vec![0; order];
        let subgraph = edges.iter().zip(chosen).filter(|(_, chosen)| **chosen);
        subgraph
            .flat_map(|(ends, _)| ends)
            .for_each(|&end| degrees[end as usize] += 1);
        degrees
    };
    if let Question::Factor(sets) = &certificate.question {
        let verdict = certificate.check_factor(order, edges).ok();
        let set = |vertex| sets.overrides.get(&vertex).unwrap_or(&sets.default);
        compare(
            verdict.and_then(Verdict::is_satisfiable),
            edges.len(),
            |chosen| {
                (0..)
                    .zip(degrees(chosen))
                    .all(|(vertex, degree)| set(vertex).contains(degree))
            },
        );
    } else if let Ok(verdict) = certificate.check_matching(order, edges)
        && let Some(all) = assignments(edges.len())
    {
        let within = all
            .map(|chosen| degrees(&chosen))
            .filter(|degrees| degrees.iter().all(|&degree| degree <= verdict.capacity));
        let largest = within
            .map(|degrees| degrees.iter().sum::<usize>() / 2)
            .max();
        assert!((verdict.size..=verdict.at_most).contains(&largest.unwrap()));
    }
}
