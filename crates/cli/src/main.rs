//! The `edgecsp` command.

fn main() {}
