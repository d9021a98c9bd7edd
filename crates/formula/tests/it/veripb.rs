//! What can be tested of VeriPB's proofs without VeriPB. `cargo xtask veripb` runs it on them.

use edgecsp_check::formula::{Allowed, Evidence, Row, Step};
use edgecsp_check::{Claim, Literal};
use edgecsp_core::Stop;
use edgecsp_formats::formula::{read_cnf, read_opb};
use edgecsp_formula::veripb::{Error, Input};

/// Why VeriPB cannot read `text`, which our readers can.
fn unreadable(text: &str, is_opb: bool) -> Option<String> {
    let file = if is_opb { read_opb } else { read_cnf }(text).unwrap();
    let input = match is_opb {
        true => Input::opb(text, &file.formula, &file.names),
        false => Input::cnf(text, &file.formula),
    };
    Some(input.err()?.to_string().replace("VeriPB cannot read ", ""))
}

#[test]
fn each_dialect_of_cnf_that_veripb_lacks_is_named() {
    let no_header = "anything but a comment or the header `p cnf`";
    for (text, reason) in [
        ("1 0\n", &*format!("{no_header} on line 1")),
        ("c\n\np cnf 1 1\n1 0\n", &format!("{no_header} on line 2")),
        ("p  cnf 1 1\n1 0\n", &format!("{no_header} on line 1")),
        ("p cnf 1 \x0c1\n1 0\n", &format!("{no_header} on line 1")),
        ("p cnf 2 1\nx1 2 0\n", "the XOR on line 2"),
        ("p cnf 1 1\n1 0\n%\n0\n", "`%` on line 3"),
        ("p cnf 1 1\nC hello\n1 0\n", "`C` on line 2"),
        (
            "p cnf 1 1\n1 -2 0\n",
            "a variable beyond the header's count on line 2",
        ),
        (
            "p cnf 1 2\n1 0\n-1",
            "the end of the last constraint on line 3",
        ),
    ] {
        assert_eq!(unreadable(text, false).as_deref(), Some(reason), "{text:?}");
    }
    let loose = "c 0\n p cnf 9 1 c 0\n\n+1 1\n\t-1 0 2 0 c 0\n0";
    assert_eq!(unreadable(loose, false), None);
}

#[test]
fn each_dialect_of_opb_that_veripb_lacks_is_named() {
    for (text, reason) in [
        ("+1*x1 >= 1 ;", "`+1*x1`"),
        ("+x1 >= 1 ;", "`+x1`"),
        ("+1 x1 > 0 ;", "`>`"),
        ("+1 x1 == 1 ;", "`=`"),
        ("P1: +1 x1 >= 1 ;", "`P1:`"),
        ("+1 a >= 1 ;", "the one-letter name `a`"),
        ("+1 x.1 >= 1 ;", "`+1`"),
        ("+1 x1-1 x2 >= 0 ;", "`+1`"),
        ("+1 x1 >= 1\n", "a constraint that does not end with `;`"),
        (
            "+1 x1\n+1 x2 >= 1 ;",
            "a constraint that does not end with `;`",
        ),
        ("+1 x1 >= 1 ; -1 x1 >= 0 ;", "`-1`"),
        ("@one +1 x1 = 1 ;", "a label on this kind of constraint"),
    ] {
        assert_eq!(
            unreadable(text, true),
            Some(format!("{reason} on line 1")),
            "{text:?}"
        );
    }
    let loose = "* 1\n\nmin: 2 ab ;\n@one -1 ~ ab +2 c[1]>=+1; * 2\n3 red-car = 0;";
    assert_eq!(unreadable(loose, true), None);
}

/// The proof for the formula of the two clauses 1 2 and 1 −2, or with −1 as a third.
fn proof(
    is_refutable: bool,
    found: Option<(Vec<Step>, Claim)>,
    stop: &Stop,
) -> Result<String, Error> {
    let text = [
        "p cnf 2 2\n1 2 0\n1 -2 0\n",
        "p cnf 2 3\n1 2 0\n1 -2 0\n-1 0\n",
    ][usize::from(is_refutable)];
    let formula = read_cnf(text).unwrap().formula;
    let certificate = found.map(|(steps, claim)| formula.certificate(Evidence::new(steps), claim));
    let mut proof = Vec::new();
    let input = Input::cnf(text, &formula).unwrap();
    input.write_proof(&mut proof, certificate.as_ref(), stop)?;
    Ok(String::from_utf8(proof).unwrap())
}

#[test]
fn a_false_certificate_is_an_error() {
    let unit = |variable| {
        let terms = vec![(Literal::new(variable, false), 1)];
        Step::Lemma(Row::new(terms, Allowed::Parity(true)).unwrap(), vec![0, 1])
    };
    for (steps, claim) in [
        (vec![], Claim::Assignment(vec![true, true])),
        (vec![], Claim::EmptyConstraint(0)),
        (vec![Step::Propagate(2)], Claim::Nothing),
        (vec![Step::Constraint(0)], Claim::EmptyConstraint(0)),
        (vec![unit(1)], Claim::Nothing),
        (vec![unit(7)], Claim::Nothing),
    ] {
        let result = proof(false, Some((steps, claim)), &Stop::default());
        assert!(matches!(result, Err(Error::Invalid)), "{result:?}");
    }
}

#[test]
fn without_a_certificate_the_sat_solver_is_asked() {
    let stop = Stop::default();
    let refused = proof(false, None, &stop).unwrap_err().to_string();
    assert!(refused.starts_with("the answer has no certificate, and no other proof"));
    if cfg!(feature = "fallback") {
        assert!(
            proof(true, None, &stop)
                .unwrap()
                .contains("% learnt clauses\n")
        );
        stop.cancel();
        assert!(matches!(proof(true, None, &stop), Err(Error::Stopped(_))));
    }
}
