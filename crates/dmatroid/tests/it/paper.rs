//! The paper's examples, and the smallest Δ-matroid with no covering.

use dmatroid::{Covered, Pairing, find_covering, find_zebra_covering};

use crate::coverings::assert_covers;
use crate::families::{table, tuple};

pub const INTERFERENCE: &str = "000 110 101 011 111";
pub const UNCOVERABLE: &str = "0000 0001 0010 0110 0111 1010 1011 1100 1101";

#[test]
fn x_and_y_are_even_delta_matroids() {
    for m in [
        "10000 01000 00100 00010 11001 10101 10011",
        "001 010 100 111",
    ]
    .map(table)
    {
        assert!(m.is_delta_matroid() && m.is_even());
        assert_eq!(m.pairing_test(), Pairing::Passed);
    }
}

#[test]
fn the_relation_of_arity_six_is_even_and_fails_the_pairing_test() {
    let m = table(
        "000000 100100 011000 001100 001010 000101 001001 010001 100010
         011011 100111 110011 110101 111010 001111 101101 101011 111100 111111",
    );
    assert!(m.len() == 19 && m.is_delta_matroid() && m.is_even());
    assert_eq!(
        m.pairing_test(),
        Pairing::Failed(tuple("000000"), tuple("111111"))
    );
}

#[test]
fn the_interference_delta_matroid_is_a_zebra() {
    let m = table(INTERFERENCE);
    assert!(m.is_delta_matroid() && m.interference_minor().is_some());
    assert_eq!(find_zebra_covering(&m).verdict(), Some(true));
    assert_covers(&Covered::zebra(&m, &table("000 110 101 011"), &table("111")).unwrap());
    assert!(Covered::zebra(&m, &table("000 110"), &table("111")).is_err());
}

#[test]
fn its_square_is_coverable_and_no_zebra() {
    let square = table(INTERFERENCE).product(&table(INTERFERENCE));
    assert_covers(&find_covering(&square).covered().unwrap());
    assert_eq!(find_zebra_covering(&square).verdict(), Some(false));
}

#[test]
fn a_delta_matroid_with_no_covering() {
    let m = table(UNCOVERABLE);
    assert!(m.is_delta_matroid());
    assert_eq!(find_covering(&m).verdict(), Some(false));
}
