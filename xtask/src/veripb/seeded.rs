//! Seeded refutations, with a count of how many use each rule of the translation.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use anyhow::{Context, Result, ensure};
use edgecsp_check::formula::Evidence;
use edgecsp_check::{Certificate, Claim};
use edgecsp_core::{Instance, Stop, certify, engine};
use edgecsp_formats::formula::{NamedFormula, read_cnf, read_opb};
use edgecsp_formula::veripb::Input;
use edgecsp_formula::{Answer, Formula, fallback};
use fastrand::Rng;

use super::judge::{Judge, Text};
use super::sample::Sample;

/// The comments by which a proof names its rules, and two kinds of line that are rare.
const RULES: [&str; 20] = [
    "% smaller weights",
    "% propagate",
    "% same sum",
    "% every subset",
    "% every wrong parity",
    "% a sum of parities",
    "% a table",
    "% a gap",
    "% by cases",
    "% a constraint, by its count",
    "% a constraint, by its parity",
    "% a constraint, by its tuples",
    "% the sum of the bound",
    "% an empty constraint",
    "% a split on a variable",
    "% a split on a count",
    "% in place of a bound with patches",
    "% learnt clauses",
    "conclusion BOUNDS",
    "del id",
];

/// A run of at least this many refutations must reach every rule.
const ENOUGH_FOR_ALL_RULES: usize = 300;

/// Judges `count` refutations, from the seeds that give one, starting at `first`.
pub fn run(judge: &Judge, first: u64, count: usize) -> Result<()> {
    let mut uses = BTreeMap::<&str, usize>::new();
    let (mut seeds, mut slowest) = (first.., 0f64);
    for _ in 0..count {
        let (seed, (text, proof)) = loop {
            let seed = seeds.next().context("no seed is left")?;
            if let Some(found) = refutation(seed).with_context(|| format!("seed {seed}"))? {
                break (seed, found);
            }
        };
        fs::write(judge.proof(), &proof)?;
        let seconds = judge.judge(&text, is_satisfiable).with_context(|| {
            let stem = std::env::temp_dir().join(format!("edgecsp-veripb-{seed}"));
            _ = fs::write(
                stem.with_extension(if text.is_opb { "opb" } else { "cnf" }),
                &text.text,
            );
            _ = fs::write(stem.with_extension("pbp"), &proof);
            format!("seed {seed}; its files are {}.*", stem.display())
        })?;
        slowest = slowest.max(seconds);
        let rule = |line: &str| RULES.into_iter().find(|rule| line.starts_with(rule));
        for rule in BTreeSet::from_iter(proof.lines().filter_map(rule)) {
            *uses.entry(rule).or_default() += 1;
        }
    }
    for rule in RULES {
        println!(
            "{:6}  {}",
            uses.get(rule).unwrap_or(&0),
            rule.trim_start_matches("% ")
        );
    }
    let is_complete = uses.len() == RULES.len() || count < ENOUGH_FOR_ALL_RULES;
    ensure!(is_complete, "a rule was never reached");
    println!(
        "VeriPB accepted {count} refutations, in at most {slowest:.2} s each, and rejected each \
         for a satisfiable neighbour"
    );
    Ok(())
}

/// The formula of this `seed` and its proof, unless it is satisfiable.
fn refutation(seed: u64) -> Result<Option<(Text, String)>> {
    let rng = &mut Rng::with_seed(seed);
    let sample = match seed % 64 {
        3 => Sample::with_interference(rng),
        _ => Sample::random(rng),
    };
    let text = match seed % 64 {
        // Small formulas never make the SAT solver forget a clause.
        2 => three_sat(rng),
        _ => sample.text(rng),
    };
    if is_satisfiable(&text)? {
        return Ok(None);
    }
    let NamedFormula { formula, names, .. } = read(&text)?;
    let certificate = match seed % 8 {
        2 => formula.refute_by_learning(u64::MAX, &Stop::default())?,
        0 | 3 | 5 => by_own_lemmas(&formula, &sample)?,
        _ => by_deciding(&formula)?,
    };
    let Some(certificate) = certificate else {
        return Ok(None);
    };
    // Most random formulas fail by propagation alone. A few of those are enough.
    let is_shallow = seed % 8 != 2 && matches!(certificate.claim, Claim::EmptyConstraint(_));
    if is_shallow && rng.u8(..10) > 0 {
        return Ok(None);
    }
    let verdict = formula.check(&certificate)?;
    ensure!(verdict.is_satisfiable() == Some(false), "{verdict:?}");
    let input = match text.is_opb {
        true => Input::opb(&text.text, &formula, &names)?,
        false => Input::cnf(&text.text, &formula)?,
    };
    let mut proof = Vec::new();
    input.write_proof(&mut proof, Some(&certificate), &Stop::default())?;
    Ok(Some((text, String::from_utf8(proof)?)))
}

/// A refutation through the constraints that the sample was made from, whatever they are.
fn by_own_lemmas(formula: &Formula, sample: &Sample) -> Result<Option<Certificate>> {
    let claim = claim(&sample.instance)?;
    Ok(claim.map(|claim| formula.certificate(Evidence::new(sample.steps()), claim)))
}

/// The refutation that the command finds: by recovery, relaxation, elimination or splitting.
fn by_deciding(formula: &Formula) -> Result<Option<Certificate>> {
    let found = match edgecsp_formula::decide(formula, &Default::default())?.answer {
        Answer::EdgeCsp(recovered) => {
            claim(recovered.instance())?.map(|claim| (recovered.evidence(), claim))
        }
        Answer::Refuted(_, Some(refutation)) => Some((refutation.evidence, refutation.claim)),
        _ => None,
    };
    Ok(found.map(|(evidence, claim)| formula.certificate(evidence, claim)))
}

/// The engine's claim about `instance`, or outside the theory, that of splitting.
fn claim(instance: &Instance) -> Result<Option<Claim>> {
    if let Ok(solution) = engine::solve(instance, &engine::Options::default().obstruction(true)) {
        return Ok(Some(certify::claim(instance, &solution)));
    }
    let options = edgecsp_weighted::Options::default().certificate(true);
    Ok(edgecsp_weighted::decide(instance, &options)?.claim)
}

fn three_sat(rng: &mut Rng) -> Text {
    let (variables, clauses) = (90, 420);
    let mut text = format!("p cnf {variables} {clauses}\n");
    for _ in 0..clauses {
        let [a, b, c] = [(); 3].map(|()| rng.i32(1..=variables) * if rng.bool() { 1 } else { -1 });
        text += &format!("{a} {b} {c} 0\n");
    }
    Text {
        text,
        is_opb: false,
    }
}

fn read(text: &Text) -> Result<NamedFormula> {
    Ok(if text.is_opb { read_opb } else { read_cnf }(&text.text)?)
}

fn is_satisfiable(text: &Text) -> Result<bool> {
    let formula = read(text)?.formula;
    let model = fallback::solve(&formula, &Stop::default())?;
    Ok(model.is_some_and(|model| formula.is_model(&model)))
}
