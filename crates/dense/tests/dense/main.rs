//! The solver against the weighted solver on the complete graph, and its certificates.

mod assignment;
mod certificates;
mod formulas;
mod scenarios;
mod seeded;
mod variants;
