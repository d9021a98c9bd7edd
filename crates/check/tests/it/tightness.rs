//! Each step of the proof in `docs/tightness.md`, by exhaustive search on small instances.

use std::collections::BTreeSet;

use edgecsp_check::dmatroid::{CensusScope, Table, Tuple, census};
use edgecsp_check::{Certificate, Fingerprint, Question, Verdict};
use edgecsp_testkit::{Csp, Literal, seeds};
use fastrand::Rng;

use crate::small::{bound, problem_of};

/// A bit for each port: a labeling, a state, or some ports.
type Ports = u64;

fn is_odd(ports: Ports) -> bool {
    ports.count_ones() % 2 == 1
}

fn each(ports: Ports) -> impl Iterator<Item = Ports> + Clone {
    (0..Ports::BITS)
        .map(|port| 1 << port)
        .filter(move |port| ports & port != 0)
}

/// Even Δ-matroids, in which every variable has two ports.
struct Even {
    labelings: Vec<Ports>,
    constraints: Vec<Ports>,
    variables: Vec<Ports>,
}

fn count_bad(sets: &[Ports], labeling: Ports) -> usize {
    sets.iter().filter(|&set| is_odd(set & labeling)).count()
}

impl Even {
    /// A partition in which every labeling has `roots` bad sets, and no two sets can be merged.
    fn coarsest(&self, roots: usize) -> Vec<Ports> {
        let mut sets = Vec::new();
        for index in 0..self.variables.len() {
            let (own, later) = (self.variables[index], &self.variables[index + 1..]);
            // Two sets that cannot be merged now cannot be merged once others have grown.
            let merged = (0..sets.len()).find_map(|other| {
                let mut merged: Vec<Ports> = sets.clone();
                merged[other] |= own;
                let bad =
                    |&labeling: &Ports| count_bad(&merged, labeling) + count_bad(later, labeling);
                (self.labelings.iter().all(|own| bad(own) >= roots)).then_some(merged)
            });
            sets = merged.unwrap_or_else(|| [&sets[..], &[own]].concat());
        }
        sets
    }

    /// Checks the facts and the lemmas, and gives each set with its base in `best_labeling`.
    fn certificate(&self, best_labeling: Ports) -> Vec<(Option<usize>, Ports)> {
        let roots = count_bad(&self.variables, best_labeling);
        let sets = self.coarsest(roots);
        let cells = sets
            .iter()
            .flat_map(|set| self.constraints.iter().map(move |own| own & set));
        let cells = Vec::from_iter(cells);
        // A state has each cell's value at the cell's first port.
        let first = |cell: &Ports| cell & cell.wrapping_neg();
        let state = |labeling| {
            cells
                .iter()
                .filter(|&cell| is_odd(cell & labeling))
                .map(first)
                .sum()
        };
        let states: BTreeSet<Ports> = self.labelings.iter().copied().map(state).collect();
        let best = Vec::from_iter(
            states
                .iter()
                .copied()
                .filter(|&g| count_bad(&sets, g) == roots),
        );

        let mut normal = 0;
        for set in &sets {
            for other in &sets {
                assert!(
                    best.iter().any(|g| is_odd(g & set) && is_odd(g & other)),
                    "fact 1"
                );
            }
            let values =
                BTreeSet::from_iter(best.iter().map(|g| g & set).filter(|&own| is_odd(own)));
            assert_eq!(values.len(), 1, "lemma 1");
            normal |= values.first().unwrap();
        }
        let all_cells: Ports = cells.iter().map(first).sum();
        let is_bad = |g: Ports, cell| sets.iter().any(|set| set & cell != 0 && is_odd(set & g));
        for &g in &best {
            for set in sets.iter().filter(|&set| !is_odd(set & g)) {
                assert_eq!(((g ^ normal) & set).count_ones(), 1, "lemma 2");
            }
            for own in self.constraints.iter().map(|own| own & all_cells) {
                let pairs = each(own).flat_map(|p| each(own ^ p).map(move |q| (p, q)));
                for (p, q) in pairs.filter(|(p, q)| states.contains(&(g ^ p ^ q))) {
                    assert!(
                        !is_bad(g, p) || !is_bad(g, q) && best.contains(&(g ^ p ^ q)),
                        "fact 2"
                    );
                    assert_ne!((g ^ normal) & (p | q), 0, "lemma 3");
                }
            }
        }
        let abnormal = state(best_labeling) ^ normal;
        let base = |set| {
            self.constraints
                .iter()
                .position(|own| own & set & abnormal != 0)
        };
        sets.into_iter().map(|set| (base(set), set)).collect()
    }
}

/// Some of `tables` on at most 14 ports, with random negations. Some variables have one port.
fn random_csp(tables: &[Table], rng: &mut Rng) -> Csp {
    let tables = Vec::from_iter((0..rng.usize(2..8)).map(|_| rng.choice(tables).unwrap()));
    let mut total = 0;
    let tables = Vec::from_iter(tables.into_iter().take_while(|table| {
        total += table.arity();
        total <= 14
    }));
    let ports: usize = tables.iter().map(|table| table.arity()).sum();
    let pairs = (ports / 2).saturating_sub(rng.usize(..4) / 3);
    let mut variables = Vec::from_iter((0..ports - pairs).chain(0..pairs));
    rng.shuffle(&mut variables);
    let constraints = tables.into_iter().map(|table| {
        let scope = variables.drain(..table.arity());
        (
            table.clone().into(),
            scope
                .map(|variable| Literal::new(variable, rng.bool()))
                .collect(),
        )
    });
    Csp {
        variables: ports - pairs,
        constraints: constraints.collect(),
    }
}

/// The instance of "The remaining cases", and its best labeling. The ports of `csp` come first, and
/// its last constraint is Z, which has the second port of every variable that had one.
fn extended(csp: &Csp) -> (Even, Ports) {
    let literals = Vec::from_iter(csp.constraints.iter().flat_map(|own| &own.1));
    let mut variables = vec![0; csp.variables];
    (literals.iter().zip(each(Ports::MAX))).for_each(|(own, port)| variables[own.variable] |= port);
    let (mut old, mut new) = (each(Ports::MAX), each(Ports::MAX << literals.len()));
    let (mut labelings, mut constraints) = (vec![0], Vec::new());
    for (relation, scope) in &csp.constraints {
        let ports: Ports = old.by_ref().take(scope.len()).sum();
        let recorder = if relation.is_even() {
            0
        } else {
            new.next().unwrap()
        };
        let labels = |tuple: Tuple| {
            let values = tuple
                .iter()
                .zip(scope)
                .map(|(seen, own)| seen != own.is_negated);
            let labels: Ports = values
                .zip(each(ports))
                .map(|(value, port)| port * Ports::from(value))
                .sum();
            labels | (recorder * Ports::from(is_odd(labels)))
        };
        let rows = Vec::from_iter(edgecsp_testkit::tuples(relation).into_iter().map(labels));
        labelings = labelings
            .iter()
            .flat_map(|own| rows.iter().map(move |row| own | row))
            .collect();
        constraints.push(ports | recorder);
        variables.extend(each(recorder));
    }
    let (single, double): (Vec<Ports>, Vec<Ports>) =
        variables.iter().partition(|own| own.count_ones() == 1);
    let mut best = *labelings
        .iter()
        .min_by_key(|&&own| count_bad(&double, own))
        .unwrap();
    let mut rows = vec![0];
    constraints.push(0);
    for (own, port) in variables
        .iter_mut()
        .filter(|own| single.contains(own))
        .zip(new)
    {
        let is_first = rows.len() == 1;
        best |= port * Ports::from((best & *own != 0) != is_first);
        rows = rows.iter().flat_map(|&row| [row, row | port]).collect();
        *own |= port;
        *constraints.last_mut().unwrap() |= port;
    }
    rows.retain(|&row| is_odd(row) == is_odd(best & constraints[constraints.len() - 1]));
    let labelings = labelings
        .iter()
        .flat_map(|own| rows.iter().map(move |row| own | row))
        .collect();
    (
        Even {
            labelings,
            constraints,
            variables,
        },
        best,
    )
}

#[test]
fn every_lemma_holds_and_the_checker_accepts_the_certificate_of_the_proof() {
    let classes =
        (1..=4).flat_map(|arity| census(arity, CensusScope::All, |_, _| {}).unwrap().classes);
    let mut tables = Vec::from_iter(classes.filter(|table| table.interference_minor().is_none()));
    // Few tuples leave more variables inconsistent.
    tables.extend(
        tables
            .clone()
            .into_iter()
            .filter(|table| table.is_even() && table.len() < 5)
            .cycle()
            .take(400),
    );
    let [
        mut with_two_roots,
        mut with_bases,
        mut with_wide_sets,
        mut with_z,
    ] = [0; 4];
    for seed in seeds(4_000) {
        let csp = random_csp(&tables, &mut Rng::with_seed(seed));
        let (even, best) = extended(&csp);
        let z = even.constraints[csp.constraints.len()];
        let roots = count_bad(&even.variables, best) - usize::from(z != 0);
        if roots == 0 || even.labelings.len() > 20_000 {
            continue;
        }
        let kept = even
            .certificate(best)
            .into_iter()
            .filter(|(_, set)| set & z == 0);
        let sets = Vec::from_iter(kept.map(|(base, set)| {
            let members =
                (0..csp.variables as u32).filter(|&own| even.variables[own as usize] & set != 0);
            (base.map(|base| base as u32), Vec::from_iter(members))
        }));
        let ports = csp.constraints.iter().map(|own| own.1.len()).sum();
        let labeling = Vec::from_iter(each(Ports::MAX).take(ports).map(|port| best & port != 0));
        let problem = problem_of(&csp);
        let (input, claim) = (
            Fingerprint::of_problem(&problem),
            bound(&labeling, roots, &sets),
        );
        let verdict = Certificate::new(Question::Instance, input, claim).check(&problem);
        let (lower, upper) = (roots, roots);
        assert_eq!(
            verdict,
            Ok(Verdict::Inconsistent { lower, upper }),
            "seed {seed}"
        );

        with_two_roots += usize::from(roots > 1);
        with_bases += usize::from(sets.iter().any(|set| set.0.is_some()));
        with_wide_sets += usize::from(roots > 1 && sets.iter().any(|set| set.1.len() > 1));
        with_z += usize::from(z != 0);
    }
    let reached = [with_two_roots, with_bases, with_wide_sets, with_z];
    assert!(reached.iter().all(|&count| count > 50), "{reached:?}");
}
