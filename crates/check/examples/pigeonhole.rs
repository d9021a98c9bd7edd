//! Proves that three pigeons do not fit in two holes, without a solver.

use edgecsp_check::dmatroid::Relation;
use edgecsp_check::{Bound, Certificate, CertificateFile, Claim, Fingerprint};
use edgecsp_check::{Literal, Problem, Question, Sets};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Variable 2p + h puts pigeon p in hole h. Constraints 0 to 2 are pigeons, 3 and 4 holes.
    let sits = |pigeon: usize, hole: usize| Literal::new(2 * pigeon + hole, false);
    let mut problem = Problem::new(6)?;
    let one_hole = problem.add_relation(Relation::exactly(2, 1));
    let at_most_one_pigeon = problem.add_relation(Relation::count(3, &(0..=1).into()));
    for pigeon in 0..3 {
        problem.add_constraint(one_hole, (0..2).map(|hole| sits(pigeon, hole)))?;
    }
    for hole in 0..2 {
        problem.add_constraint(at_most_one_pigeon, (0..3).map(|pigeon| sits(pigeon, hole)))?;
    }

    // Pigeons 0 and 1 take holes 0 and 1. Pigeon 2 wants hole 0, which does not agree.
    let labels = ["10", "01", "10", "100", "010"].concat();
    let labeling = labels.chars().map(|label| label == '1').collect();
    let mut sets = Sets::default();
    sets.push(None, [4, 5]);
    sets.push(Some(3), [0, 1]);
    sets.push(Some(4), [2, 3]);

    let claim = Claim::Bound(Bound::new(labeling, 1, sets));
    let input = Fingerprint::of_problem(&problem);
    let certificate = Certificate::new(Question::Instance, input, claim);
    let verdict = certificate.check(&problem)?;
    assert_eq!(verdict.optimum(), Some(1));
    CertificateFile::from(certificate).write(std::io::stdout())?;
    println!("# {verdict:?}");
    Ok(())
}
