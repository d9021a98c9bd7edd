//! The rules that tie constraints to a formula accept only what follows.

use edgecsp_check::dmatroid::CountSet;
use edgecsp_check::formula::{self, Allowed, Error, Evidence, Row, Step};
use edgecsp_check::{Certificate, CertificateFile, Claim, Literal, Question, Rejection, Verdict};
use fastrand::Rng;

const VARIABLES: usize = 6;
/// What is left to refuse when every step is accepted.
const STEPS_HOLD: Result<Verdict, Error> = Err(Error::Claim(Rejection::NoClaim));

/// A row in a form that the tests can evaluate: DIMACS literals with weights.
#[derive(Clone, Debug)]
struct Plain(Vec<(i32, usize)>, Allowed);

impl Plain {
    fn count(lits: &[i32], allowed: &str) -> Self {
        let allowed = match allowed {
            "odd" | "even" => Allowed::Parity(allowed == "odd"),
            sums => Allowed::Sums(sums.parse().unwrap()),
        };
        Self(lits.iter().map(|&lit| (lit, 1)).collect(), allowed)
    }

    fn random(rng: &mut Rng) -> Self {
        let mut lits: Vec<i32> = (1..=VARIABLES as i32)
            .map(|n| [n, -n][rng.usize(..2)])
            .collect();
        rng.shuffle(&mut lits[..4]);
        lits.truncate(rng.usize(..=VARIABLES));
        let heaviest = [1, 1, 4][rng.usize(..3)];
        let allowed = match rng.u8(..5) {
            0 => Allowed::Parity(rng.bool()),
            1 => Allowed::Sums((0..20).filter(|_| rng.u8(..4) > 0).collect()),
            2 => Allowed::Sums((0..=rng.usize(..4)).into()),
            _ => Allowed::Sums((rng.usize(1..3)..=usize::MAX).into()),
        };
        Self(
            lits.iter()
                .map(|&lit| (lit, rng.usize(1..=heaviest)))
                .collect(),
            allowed,
        )
    }

    fn holds(&self, word: u32) -> bool {
        let is_true = |term: &&(i32, usize)| (word >> (term.0.abs() - 1) & 1 == 1) == (term.0 > 0);
        let sum: usize = self.0.iter().filter(is_true).map(|term| term.1).sum();
        match &self.1 {
            Allowed::Sums(sums) => sums.contains(sum),
            parity => *parity == Allowed::Parity(sum % 2 == 1),
        }
    }

    fn row(&self) -> Row {
        let literal = |lit: i32| Literal::new(lit.unsigned_abs() as usize - 1, lit < 0);
        let terms = self.0.iter().map(|&(lit, weight)| (literal(lit), weight));
        Row::new(terms.collect(), self.1.clone()).unwrap()
    }
}

fn check(rows: &[Plain], steps: Vec<Step>, claim: Claim) -> Result<Verdict, Error> {
    let rows: Vec<Row> = rows.iter().map(Plain::row).collect();
    let input = formula::fingerprint(VARIABLES, &rows);
    let certificate = Certificate::new(Question::Formula(Evidence::new(steps)), input, claim);
    let mut text = Vec::new();
    CertificateFile::from(certificate).write(&mut text).unwrap();
    let file: CertificateFile = str::from_utf8(&text).unwrap().parse().unwrap();
    formula::check(VARIABLES, &rows, &file.certificates[0])
}

/// Asserts that `lemma` is accepted exactly if it follows from `rows`, and returns whether it does.
fn is_accepted(rows: &[Plain], lemma: &Plain, propagates: bool) -> bool {
    let numbers = || 0..rows.len() as u32;
    let mut steps: Vec<Step> = numbers()
        .filter(|_| propagates)
        .map(Step::Propagate)
        .collect();
    let refusal = Err(Error::DoesNotFollow(steps.len()));
    steps.push(Step::Lemma(lemma.row(), numbers().collect()));
    let mut models = (0..1 << VARIABLES).filter(|&word| rows.iter().all(|row| row.holds(word)));
    let follows = models.all(|word| lemma.holds(word));
    let verdict = check(rows, steps, Claim::Nothing);
    // Fixed values are put into the premises only, so a true lemma on them may be refused.
    if !(propagates && follows) {
        assert_eq!(
            verdict,
            if follows { STEPS_HOLD } else { refusal },
            "{rows:?} {lemma:?}"
        );
    }
    follows
}

#[test]
fn random_lemmas_are_accepted_exactly_when_they_follow() {
    let rng = &mut Rng::with_seed(0);
    let accepted = (0..20_000).filter(|_| {
        let rows: Vec<Plain> = (0..rng.u8(..4)).map(|_| Plain::random(rng)).collect();
        let mut lemma = Plain::random(rng);
        if let Some(row) = rows.first().filter(|_| rng.bool()) {
            let sign = [1, -1][rng.usize(..2)];
            lemma.0 = row
                .0
                .iter()
                .map(|&(lit, weight)| (sign * lit, weight))
                .collect();
        }
        is_accepted(&rows, &lemma, rng.u8(..4) == 0)
    });
    assert!((4_000..16_000).contains(&accepted.count()));
}

#[test]
fn counting_clauses_is_not_fooled() {
    let pairs = [[-1, -2], [-1, -3], [-2, -3]].map(|lits| Plain::count(&lits, "1.."));
    let odd = [[1, 2, 3], [1, -2, -3], [-1, 2, -3], [-1, -2, 3]].map(|l| Plain::count(&l, "1.."));
    let groups = [
        (
            &pairs[..],
            Plain::count(&[-1, -2, -3], "2.."),
            Plain::count(&[-1, -2, -3], "2"),
        ),
        (
            &odd[..],
            Plain::count(&[1, 2, 3], "odd"),
            Plain::count(&[1, 2, -3], "odd"),
        ),
    ];
    for (clauses, lemma, too_much) in groups {
        assert!(is_accepted(clauses, &lemma, false));
        assert!(!is_accepted(clauses, &too_much, false));
        let (first, rest) = (&clauses[0], &clauses[1..]);
        let (mut repeated, mut negated, mut foreign) =
            (rest[0].clone(), first.clone(), first.clone());
        repeated.0.reverse();
        negated.0[0].0 *= -1;
        foreign.0[0].0 = 4;
        let no_clause = Plain(first.0.clone(), Allowed::Sums((0..=9).into()));
        for stand_in in [repeated, negated, foreign, no_clause] {
            assert!(!is_accepted(&[rest, &[stand_in]].concat(), &lemma, false));
        }
    }
}

#[test]
fn propagation_ends_in_an_empty_constraint() {
    let rows = [
        Plain::count(&[1], "1"),
        Plain::count(&[-1, 2], "1.."),
        Plain::count(&[1, 2], "odd"),
    ];
    let refute = |steps| check(&rows, steps, Claim::EmptyConstraint(0));
    let steps = [Step::Propagate(0), Step::Propagate(1), Step::Constraint(2)];
    assert_eq!(refute(steps.to_vec()), Ok(Verdict::EmptyConstraint(0)));
    assert_eq!(
        refute(steps[1..].to_vec()),
        Err(Rejection::NotEmpty { constraint: 0 }.into())
    );
}

#[test]
fn each_fault_has_its_error() {
    let rows = [Plain(vec![(1, 3), (2, 2)], Allowed::Sums((2..=5).into()))];
    let steps = |step| check(&rows, vec![step], Claim::Nothing);
    assert_eq!(steps(Step::Propagate(1)), Err(Error::UnknownRow(0)));
    assert_eq!(
        steps(Step::Lemma(rows[0].row(), vec![1])),
        Err(Error::UnknownRow(0))
    );
    assert_eq!(steps(Step::Constraint(0)), Err(Error::NotARelation(0)));
    let beyond = Plain::count(&[7], "0..").row();
    assert_eq!(
        steps(Step::Lemma(beyond, vec![])),
        Err(Error::UnknownVariable(1))
    );

    let model = |values| check(&rows, Vec::new(), Claim::Assignment(values));
    assert_eq!(model(vec![true; VARIABLES]), Ok(Verdict::Satisfiable));
    assert_eq!(model(vec![false; VARIABLES]), Err(Error::Violated(0)));
    assert!(matches!(
        model(vec![true]),
        Err(Error::Claim(Rejection::AssignmentLength { .. }))
    ));

    let question = Question::Formula(Evidence::default());
    let other = Certificate::new(
        question,
        formula::fingerprint(VARIABLES, &[]),
        Claim::Nothing,
    );
    let verdict = formula::check(VARIABLES, &[rows[0].row()], &other);
    assert_eq!(verdict, Err(Rejection::OtherInput.into()));
}

#[test]
fn rows_are_well_formed() {
    let (x, y) = (Literal::new(0, false), Literal::new(1, false));
    for terms in [
        [(x, 1), (Literal::new(0, true), 1)],
        [(x, 1), (y, 0)],
        [(x, 1), (y, usize::MAX)],
    ] {
        assert_eq!(
            Row::new(terms.to_vec(), Allowed::Sums(CountSet::default())),
            None
        );
    }
}
