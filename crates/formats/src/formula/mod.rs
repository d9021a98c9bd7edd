//! DIMACS CNF and OPB.
