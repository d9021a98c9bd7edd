//! The DIMACS CNF reader.

use edgecsp_core::{Lit, Var};

use super::{Formula, NamedFormula};
use crate::error::line_at;
use crate::scan::Scanner;
use crate::{Error, ErrorKind, Names, Result, Warning, limits, memory};

/// About how many bytes a clause takes in a formula, besides its literals.
const ROW_BYTES: usize = 64;

/// What a `p cnf` line announces, and where it is.
#[derive(Clone, Copy)]
struct Header {
    variables: usize,
    clauses: u64,
    offset: usize,
}

/// A clause or an XOR as it is written.
pub(crate) struct Clause {
    pub lits: Vec<Lit>,
    pub is_xor: bool,
    /// The line of its end.
    pub line: u32,
}

struct Reader<'a> {
    text: &'a str,
    scanner: Scanner<'a>,
    header: Option<Header>,
    formula: Formula,
    /// The literals of the row that has not met its `0` yet.
    lits: Vec<Lit>,
    is_xor: bool,
    /// Where the first clause without a literal ends.
    empty_clause: Option<usize>,
    warnings: Vec<Warning>,
    usage: memory::Usage,
    /// The rows so far if they are wanted, and where the last one ended.
    written: Option<(&'a mut Vec<Clause>, usize)>,
}

/// Reads DIMACS CNF. Variable `i` of the file is variable `i - 1` of the formula.
///
/// A line that starts with `x` holds an XOR: an odd number of its literals is true. The clauses
/// are what counts; a header that disagrees with them, or is missing, gets a warning.
pub fn read_cnf(text: &str) -> Result<NamedFormula> {
    read(text, None)
}

/// As [`read_cnf`], with the rows as they are written.
pub(crate) fn read_clauses(text: &str) -> Result<(NamedFormula, Vec<Clause>)> {
    let mut clauses = Vec::new();
    Ok((read(text, Some(&mut clauses))?, clauses))
}

fn read<'a>(text: &'a str, written: Option<&'a mut Vec<Clause>>) -> Result<NamedFormula> {
    let mut reader = Reader {
        text,
        scanner: Scanner::new(text)?,
        header: None,
        formula: Formula::new(),
        lits: Vec::new(),
        is_xor: false,
        empty_clause: None,
        warnings: Vec::new(),
        usage: memory::Usage::default(),
        written: written.map(|clauses| (clauses, 0)),
    };
    while reader.scanner.find_content(b"cC") {
        match reader.scanner.peek() {
            b'p' | b'P' => reader.header()?,
            b'%' => reader.trailer()?,
            _ => reader.literals()?,
        }
    }
    reader.finish()
}

impl Reader<'_> {
    fn header(&mut self) -> Result<()> {
        let offset = self.scanner.offset();
        if self.header.is_some() || self.is_within_row() {
            return Err(self.scanner.expected("a literal"));
        }
        let (p, kind) = (self.scanner.word(), self.scanner.word());
        if !p.eq_ignore_ascii_case("p") {
            return Err(Error::expected("a literal or `p cnf`", p).at_part(self.text, p));
        }
        if !kind.eq_ignore_ascii_case("cnf") {
            return Err(Error::expected("`cnf` after `p`", kind).at_part(self.text, kind));
        }
        self.header = Some(Header {
            variables: self.scanner.count("variables", limits::VARIABLES)?,
            clauses: self.scanner.number("the number of clauses")?,
            offset,
        });
        if !self.scanner.at_line_end() && !self.at_comment() {
            return Err(self.scanner.expected("the end of the header"));
        }
        self.scanner.skip_line();
        Ok(())
    }

    /// SATLIB closes its files with `%` and a `0` that is no clause.
    fn trailer(&mut self) -> Result<()> {
        if self.is_within_row() {
            return Err(self.scanner.expected("a literal"));
        }
        self.scanner.take(b'%');
        if self.scanner.find_content(b"cC") && self.scanner.clone().word() == "0" {
            self.scanner.word();
        }
        match self.scanner.find_content(b"cC") {
            true => Err(self.scanner.expected("nothing after the closing `%`")),
            false => Ok(()),
        }
    }

    /// Reads to the end of the line.
    fn literals(&mut self) -> Result<()> {
        if !self.is_within_row() {
            self.is_xor = self.scanner.take(b'x') || self.scanner.take(b'X');
        }
        while !self.scanner.at_line_end() {
            let start = self.scanner.clone();
            let is_negated = self.scanner.take(b'-');
            let is_signed = is_negated || self.scanner.take(b'+');
            match self.scanner.digits().filter(|_| self.scanner.at_word_end()) {
                Some(0) if !is_signed => self.close_row()?,
                Some(number @ 1..) if number <= limits::VARIABLES as u64 => {
                    let var = Var::new(number as usize - 1);
                    self.usage.add(size_of::<Lit>())?;
                    self.lits.push(Lit::new(var, is_negated));
                }
                Some(1..) => {
                    let error = Error::too_many("variables", limits::VARIABLES);
                    return Err(error.at_offset(self.text, start.offset()));
                }
                _ => {
                    self.scanner = start;
                    if self.is_within_row() || !self.at_comment() {
                        return Err(self.scanner.expected("a literal"));
                    }
                    break;
                }
            }
        }
        self.scanner.skip_line();
        Ok(())
    }

    fn at_comment(&self) -> bool {
        self.scanner.clone().word() == "c"
    }

    fn is_within_row(&self) -> bool {
        self.is_xor || !self.lits.is_empty()
    }

    fn close_row(&mut self) -> Result<()> {
        if !self.is_within_row() {
            self.empty_clause.get_or_insert(self.scanner.offset());
        }
        self.usage.add(ROW_BYTES)?;
        if let Some((clauses, end)) = &mut self.written {
            let since = &self.text[std::mem::replace(end, self.scanner.offset())..];
            let lines = line_at(since, since.len() - (self.text.len() - *end)) as u32;
            let line = clauses.last().map_or(1, |last| last.line) + lines - 1;
            let (lits, is_xor) = (self.lits.clone(), self.is_xor);
            clauses.push(Clause { lits, is_xor, line });
        }
        let added = match std::mem::take(&mut self.is_xor) {
            true => self.formula.add_parity(self.lits.drain(..), true),
            false => self.formula.add_clause(self.lits.drain(..)),
        };
        added.map_err(|error| error.at_line(self.scanner.line()))
    }

    fn finish(mut self) -> Result<NamedFormula> {
        if self.is_within_row() {
            self.close_last_row()?;
        }
        let (variables, clauses) = (self.formula.variable_count(), self.formula.row_count());
        // Where the header does not vouch for the clauses, a lone 0 may have been meant as an ending.
        let empty_clause = self.empty_clause.map_or(String::new(), |offset| {
            let line = line_at(self.text, offset);
            format!("; the lone 0 on line {line} is an empty clause, which nothing satisfies")
        });
        match self.header {
            None if clauses == 0 => {
                return Err(Error::malformed("there is no `p cnf` header and no clause"));
            }
            None => self.warnings.push(Warning::new(format!(
                "there is no `p cnf` header{empty_clause}"
            ))),
            Some(header) => {
                let mut warn = |things: &str, announced: u64, found: usize, remark: &str| {
                    let message = format!(
                        "the header announces {announced} {things}, but there are {found}{remark}"
                    );
                    let line = line_at(self.text, header.offset);
                    self.warnings.push(Warning::new(message).at_line(line));
                };
                if header.variables < variables {
                    warn("variables", header.variables as u64, variables, "");
                }
                if header.clauses != clauses as u64 {
                    warn("clauses", header.clauses, clauses, &empty_clause);
                }
                self.formula.declare_variables(header.variables)?;
            }
        }
        Ok(NamedFormula {
            names: Names::numbered(1, self.formula.variable_count()),
            formula: self.formula,
            objective: None,
            declared: None,
            warnings: self.warnings,
        })
    }

    /// A clause that was cut short is stronger than the one that was meant, so a missing `0` is
    /// forgiven only where no further clause is announced.
    fn close_last_row(&mut self) -> Result<()> {
        let line = line_at(self.text, self.text.trim_ascii_end().len());
        self.close_row()?;
        let message = "the last clause does not end with 0";
        if (self.header).is_some_and(|header| header.clauses > self.formula.row_count() as u64) {
            let message = format!("{message}, and more are announced; the file may be cut short");
            return Err(Error::new(ErrorKind::Truncated, message).at_line(line));
        }
        self.warnings.push(Warning::new(message).at_line(line));
        Ok(())
    }
}
