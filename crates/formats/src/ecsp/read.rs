//! The `.ecsp` reader.

use edgecsp_core::objective::{Costs, Number};
use edgecsp_core::{ConstraintId, Lit, RelationId, Var};
use hashbrown::HashMap;

use super::costs::split_else;
use super::objective::{ObjectiveLine, sense_of};
use super::spec::{Meaning, split_keyword};
use super::{NamedInstance, RelationSpec, is_separator};
use crate::error::quoted;
use crate::names::Interner;
use crate::scan::Scanner;
use crate::{Error, Result, limits, memory};

const KEYWORDS: [&str; 7] = [
    "relation",
    "variables",
    "table",
    "count",
    "even",
    "odd",
    "nae",
];

/// How many names are looked up together.
const BATCH: usize = 256;
/// About how many bytes a line and a listed variable take in an instance.
const LINE_BYTES: usize = 32;
const OCCURRENCE_BYTES: usize = 32;
/// About how many bytes a tuple with a cost takes in an objective.
const COST_BYTES: usize = 160;

/// Reads an instance. Relations are defined before they are used.
pub fn read(text: &str) -> Result<NamedInstance> {
    let mut scanner = Scanner::new(text)?;
    let mut reader = Reader {
        text,
        file: NamedInstance::empty(),
        costs: Costs::default(),
        variables: Interner::for_text(text),
        definitions: HashMap::new(),
        heads: HashMap::new(),
        pending: Pending::default(),
        objective: None,
        usage: memory::Usage::default(),
    };
    let mut number = 0;
    while !scanner.at_end() {
        number += 1;
        let line = scanner.take_line();
        let comment = memchr::memchr(b'#', line.as_bytes());
        let line = line[..comment.unwrap_or(line.len())].trim();
        if !line.is_empty() {
            let outcome = reader.statement(line, number);
            outcome.map_err(|error| error.at_line(number as usize))?;
        }
    }
    reader.flush()?;
    let mut file = reader.file;
    if let Some(line) = reader.objective {
        file.objective = Some(line.read(text, &mut reader.variables, &mut file.warnings)?);
    }
    file.instance.declare_variables(reader.variables.len())?;
    file.names = reader.variables.into_names();
    file.with_costs(reader.costs)
}

struct Reader<'a> {
    text: &'a str,
    file: NamedInstance,
    costs: Costs<Number>,
    variables: Interner,
    definitions: HashMap<&'a str, u32>,
    /// What each text before a colon has meant at each arity, so that it is parsed once.
    heads: HashMap<(&'a str, usize), (Meaning, Option<u32>)>,
    pending: Pending<'a>,
    objective: Option<ObjectiveLine<'a>>,
    usage: memory::Usage,
}

/// Lines whose names have not been looked up yet.
#[derive(Default)]
struct Pending<'a> {
    names: Vec<&'a str>,
    negated: Vec<bool>,
    /// The relation, if the line is a constraint, and the number of names.
    lines: Vec<(Option<RelationId>, usize)>,
}

impl<'a> Reader<'a> {
    fn statement(&mut self, line: &'a str, number: u32) -> Result<()> {
        self.usage.add(LINE_BYTES)?;
        let (keyword, rest) = split_keyword(line);
        if keyword.eq_ignore_ascii_case("relation") && rest.starts_with(char::is_whitespace) {
            return self.define(rest.trim_start());
        }
        let Some(colon) = line.bytes().position(|byte| byte == b':') else {
            return Err(self.expected("`RELATION: VARIABLES`, with a colon", line));
        };
        let head = line[..colon].trim_end();
        // A relation that the file has defined under that name keeps its meaning.
        if let Some(sense) = sense_of(head).filter(|_| !self.definitions.contains_key(head)) {
            let (terms, line) = (&line[colon + 1..], number);
            return match self.objective.replace(ObjectiveLine { sense, terms, line }) {
                Some(first) => Err(Error::malformed(format!(
                    "a file has one objective, and line {} already gives it",
                    first.line
                ))),
                None => Ok(()),
            };
        }
        let arity = self.read_scope(&line[colon + 1..])?;
        let mut relation = None;
        if !head.eq_ignore_ascii_case("variables") {
            let ((id, costs), definition) = self.relation(head, arity)?;
            let constraint = ConstraintId::new(self.file.lines.len());
            self.file
                .uses
                .extend(definition.map(|index| (constraint, index)));
            costs
                .into_iter()
                .for_each(|position| self.costs.assign(constraint, position));
            self.file.lines.push(number);
            relation = Some(id);
        }
        self.pending.lines.push((relation, arity));
        if self.pending.names.len() >= BATCH {
            self.flush()?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        let Pending {
            names,
            negated,
            lines,
        } = &mut self.pending;
        let mut literals = Vec::with_capacity(names.len());
        self.variables.intern_all(names, |index| {
            literals.push(Lit::new(Var::new(index), negated[literals.len()]));
        });
        if self.variables.len() > limits::VARIABLES {
            return Err(Error::too_many("variables", limits::VARIABLES));
        }
        let mut rest = literals.as_slice();
        for (relation, arity) in lines.drain(..) {
            let scope;
            (scope, rest) = rest.split_at(arity);
            if let Some(relation) = relation {
                self.file
                    .instance
                    .add_interned(relation, scope.iter().copied())?;
            }
        }
        names.clear();
        negated.clear();
        Ok(())
    }

    fn define(&mut self, rest: &'a str) -> Result<()> {
        let Some((name, body)) = rest.split_once('=') else {
            return Err(self.expected("`NAME = TUPLES` after `relation`", rest));
        };
        let name = name.trim_end();
        if name.is_empty() || name.contains(|c: char| c == ':' || c.is_whitespace()) {
            return Err(self.expected("a name of one word before `=`", rest));
        }
        if KEYWORDS.iter().any(|word| word.eq_ignore_ascii_case(name)) {
            return Err(self.expected("a name that is not a keyword", name));
        }
        let body = if body.is_empty() { "table" } else { body };
        let spec = RelationSpec::parse_part(self.text, body)?;
        if let Some(&earlier) = self.definitions.get(name) {
            if self.file.definitions[earlier as usize].1 == spec {
                return Ok(());
            }
            let message = format!("relation {} already has another definition", quoted(name));
            return Err(Error::malformed(message).at_part(self.text, name));
        }
        // A name such as `01` has meant a table in place until now.
        if name.parse::<RelationSpec>().is_ok() {
            self.heads.clear();
        }
        let index = self.file.definitions.len() as u32;
        self.definitions.insert(name, index);
        self.file.definitions.push((name.to_owned(), spec));
        Ok(())
    }

    fn relation(&mut self, head: &'a str, arity: usize) -> Result<(Meaning, Option<u32>)> {
        if let Some(&known) = self.heads.get(&(head, arity)) {
            return Ok(known);
        }
        let (hard, cost) = split_else(self.text, head)?;
        let definition = self.definitions.get(hard).copied();
        let spec = match definition {
            Some(index) => self.file.definitions[index as usize].1.clone(),
            None => self.spec_in_place(hard)?,
        };
        let meaning = spec
            .or_else(cost)
            .intern(arity, &mut self.file.instance, &mut self.costs);
        let meaning = (
            meaning.map_err(|error| error.at_part(self.text, head))?,
            definition,
        );
        // A soft table lists every tuple, so a short line can take much memory.
        let stored = meaning
            .0
            .1
            .map_or(0, |at| self.costs.relations()[at].costs().len());
        self.usage.add(stored * COST_BYTES)?;
        self.heads.insert((head, arity), meaning);
        Ok(meaning)
    }

    fn spec_in_place(&self, head: &str) -> Result<RelationSpec> {
        RelationSpec::parse_part(self.text, head).map_err(|error| {
            let is_keyword = |word: &&str| word.eq_ignore_ascii_case(split_keyword(head).0);
            if KEYWORDS.iter().any(is_keyword) || head.starts_with(['0', '1']) {
                return error;
            }
            let what = "table, count, even, odd, nae or a name from an earlier `relation` line";
            self.expected(what, if head.is_empty() { ":" } else { head })
                .at_part(self.text, head)
        })
    }

    /// Adds the names in `list` to the pending ones, and returns their number.
    fn read_scope(&mut self, list: &'a str) -> Result<usize> {
        let mut arity = 0;
        let mut rest = list;
        while !rest.is_empty() {
            let word;
            (word, rest) = split_word(rest);
            if word.is_empty() {
                if rest.starts_with(':') {
                    return Err(self.expected("variables, and one constraint a line", rest));
                }
                continue;
            }
            let name = word.strip_prefix('!').unwrap_or(word);
            if name.is_empty() || name.starts_with('!') {
                return Err(self.expected("a variable directly after `!`", word));
            }
            self.usage.add(OCCURRENCE_BYTES)?;
            self.pending.names.push(name);
            self.pending.negated.push(name.len() < word.len());
            arity += 1;
            if arity > limits::ARITY {
                return Err(Error::too_many("variables in a constraint", limits::ARITY));
            }
        }
        Ok(arity)
    }

    fn expected(&self, what: &str, found: &str) -> Error {
        Error::expected(what, found).at_part(self.text, found)
    }
}

/// Cuts `text` at its first separator, which is dropped, or before its first colon.
#[inline]
fn split_word(text: &str) -> (&str, &str) {
    let plain = plain_prefix(text.as_bytes());
    let (end, skipped) = match text.as_bytes().get(plain) {
        None => (plain, 0),
        Some(b' ' | b',') => (plain, 1),
        Some(_) => {
            let mut ends = text[plain..].char_indices();
            match ends.find(|&(_, c)| c == ':' || is_separator(c)) {
                Some((end, ':')) => (plain + end, 0),
                Some((end, separator)) => (plain + end, separator.len_utf8()),
                None => (text.len(), 0),
            }
        }
    };
    (&text[..end], &text[end + skipped..])
}

/// How many leading bytes are ASCII and surely part of a name.
#[inline]
fn plain_prefix(bytes: &[u8]) -> usize {
    let is_plain = |byte: &&u8| byte.is_ascii_graphic() && !matches!(byte, b',' | b':');
    bytes.iter().take_while(is_plain).count()
}
