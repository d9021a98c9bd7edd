//! The `.ecsp` reader.

use edgecsp_core::{Instance, Lit, RelationId, Var};
use hashbrown::HashMap;

use super::spec::split_keyword;
use super::{NamedInstance, RelationSpec};
use crate::error::quoted;
use crate::names::Interner;
use crate::scan::Scanner;
use crate::{Error, Names, Result, limits};

const KEYWORDS: [&str; 7] = [
    "relation",
    "variables",
    "table",
    "count",
    "even",
    "odd",
    "nae",
];

/// Reads an instance. Relations are defined before they are used.
pub fn read(text: &str) -> Result<NamedInstance> {
    let mut scanner = Scanner::new(text)?;
    let mut reader = Reader {
        text,
        file: NamedInstance {
            instance: Instance::new(),
            names: Names::default(),
            lines: Vec::new(),
            definitions: Vec::new(),
            uses: Vec::new(),
        },
        variables: Interner::default(),
        definitions: HashMap::new(),
        heads: HashMap::new(),
        scope: Vec::new(),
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
    let mut file = reader.file;
    file.instance.declare_variables(reader.variables.len())?;
    file.names = reader.variables.into_names();
    Ok(file)
}

struct Reader<'a> {
    text: &'a str,
    file: NamedInstance,
    variables: Interner,
    definitions: HashMap<&'a str, u32>,
    /// What each text before a colon has meant at each arity, so that it is parsed once.
    heads: HashMap<(&'a str, usize), (RelationId, Option<u32>)>,
    scope: Vec<Lit>,
}

impl<'a> Reader<'a> {
    fn statement(&mut self, line: &'a str, number: u32) -> Result<()> {
        let (keyword, rest) = split_keyword(line);
        if keyword.eq_ignore_ascii_case("relation") && rest.starts_with(char::is_whitespace) {
            return self.define(rest.trim_start());
        }
        let Some(colon) = line.bytes().position(|byte| byte == b':') else {
            return Err(self.expected("`RELATION: VARIABLES`, with a colon", line));
        };
        let head = line[..colon].trim_end();
        self.read_scope(&line[colon + 1..])?;
        if head.eq_ignore_ascii_case("variables") {
            return Ok(());
        }
        let (relation, definition) = self.relation(head, self.scope.len())?;
        let scope = self.scope.iter().copied();
        let constraint = self.file.instance.add_interned(relation, scope)?;
        self.file.lines.push(number);
        self.file
            .uses
            .extend(definition.map(|definition| (constraint, definition)));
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

    fn relation(&mut self, head: &'a str, arity: usize) -> Result<(RelationId, Option<u32>)> {
        if let Some(&known) = self.heads.get(&(head, arity)) {
            return Ok(known);
        }
        let definition = self.definitions.get(head).copied();
        let relation = match definition {
            Some(index) => self.file.definitions[index as usize].1.with_arity(arity),
            None => self.spec_in_place(head)?.with_arity(arity),
        };
        let relation = relation.map_err(|error| error.at_part(self.text, head))?;
        let meaning = (self.file.instance.intern(relation), definition);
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

    fn read_scope(&mut self, list: &'a str) -> Result<()> {
        self.scope.clear();
        for word in list.split(is_separator).filter(|word| !word.is_empty()) {
            let name = word.strip_prefix('!').unwrap_or(word);
            if name.is_empty() || name.starts_with('!') {
                return Err(self.expected("a variable directly after `!`", word));
            }
            if name.bytes().any(|byte| byte == b':') {
                return Err(self.expected("a variable, and one constraint a line", word));
            }
            let variable = Var::new(self.variables.intern(name));
            self.scope.push(Lit::new(variable, name.len() < word.len()));
            if self.scope.len() > limits::ARITY {
                return Err(Error::too_many("variables in a constraint", limits::ARITY));
            }
        }
        if self.variables.len() > limits::VARIABLES {
            return Err(Error::too_many("variables", limits::VARIABLES));
        }
        Ok(())
    }

    fn expected(&self, what: &str, found: &str) -> Error {
        Error::expected(what, found).at_part(self.text, found)
    }
}

pub(super) fn is_separator(c: char) -> bool {
    c == ',' || c.is_whitespace()
}
