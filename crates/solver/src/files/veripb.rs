//! From a formula's file to proofs about it.

use edgecsp_formats::Format;
use edgecsp_formats::formula::NamedFormula;
use edgecsp_formula::veripb::{Input, Unreadable};

use super::Document;

impl Document {
    /// The `file` that [`formula`](Self::formula) returned, as VeriPB reads it. The result writes
    /// the proof of a "no".
    pub fn veripb_input<'a>(&self, file: &'a NamedFormula) -> Result<Input<'a>, Unreadable> {
        match self.format {
            Format::Opb => Input::opb(&self.text, &file.formula, &file.names),
            _ => Input::cnf(&self.text, &file.formula),
        }
    }
}
