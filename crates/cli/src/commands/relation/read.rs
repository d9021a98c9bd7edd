//! From the argument R to the relations that it stands for.

use std::path::Path;

use dmatroid::Relation;
use edgecsp_formats::ecsp::{self, RelationSpec};
use edgecsp_solver::{Number, Objective, Valued};
use hashbrown::HashSet;

use crate::error::{Error, Result};
use crate::files;
use crate::input::TextFile;
use crate::terminal;

/// A relation to examine, with its name or its first line if it comes from an instance.
pub struct Subject {
    pub relation: Relation,
    pub costs: Option<Valued<Number>>,
    pub name: Option<String>,
    pub line: Option<u32>,
}

/// An argument that reads as a relation is one, even if a file has that name.
pub fn subjects(argument: &str, arity: Option<usize>) -> Result<Vec<Subject>> {
    let path = Path::new(argument);
    let spec = match argument.parse::<RelationSpec>() {
        Ok(spec) => spec,
        Err(_) if path.exists() || files::is_standard_stream(path) => {
            let file = TextFile::open(path, None)?;
            let lines: Vec<&str> = file.text.lines().map(without_comment).collect();
            if lines.iter().any(|line| line.contains([':', '='])) {
                return in_instance(&file, arity);
            }
            parse_list(&lines).map_err(|error| file.name.error(error))?
        }
        Err(error) => {
            let message = format_args!("R is neither a file nor a relation: {error}");
            return Err(Error::input(message));
        }
    };
    let arity = arity.or(spec.arity()).ok_or_else(|| {
        Error::usage(format_args!(
            "`{spec}` fits any number of variables: give one with --arity"
        ))
    })?;
    Ok(vec![Subject {
        relation: spec.with_arity(arity).map_err(Error::input)?,
        costs: spec.costs(arity).map_err(Error::input)?,
        name: None,
        line: None,
    }])
}

/// A spreadsheet's `sep=` line is a comment. Its error cells are not: a tuple would be lost.
fn without_comment(line: &str) -> &str {
    const ERROR_CELLS: [&str; 6] = ["N/A", "DIV/0!", "NAME?", "NUM!", "REF!", "VALUE!"];
    match line.split_once('#') {
        _ if line.starts_with("sep=") => "",
        Some((kept, rest)) if !ERROR_CELLS.iter().any(|cell| rest.starts_with(cell)) => kept,
        _ => line,
    }
}

/// A file that holds one relation. Rows of separate digits, as in a spreadsheet, are tuples.
fn parse_list(lines: &[&str]) -> edgecsp_formats::Result<RelationSpec> {
    fn cells(line: &str) -> impl Iterator<Item = &str> {
        let cells = line.split(|c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"'));
        let cells = cells.filter(|cell| !cell.is_empty());
        cells.map(|cell| cell.strip_suffix(".0").unwrap_or(cell))
    }
    let all_cells = || lines.iter().flat_map(|line| cells(line));
    let is_matrix = all_cells().all(|cell| matches!(cell, "0" | "1")) && all_cells().count() > 2;
    let rows: Vec<String> = match is_matrix {
        true => lines.iter().map(|line| cells(line).collect()).collect(),
        false => lines
            .iter()
            .map(|line| line.replace([';', '"'], " "))
            .collect(),
    };
    rows.join("\n").parse()
}

/// Each distinct relation of the constraints, then each definition that no constraint uses.
fn in_instance(file: &TextFile, arity: Option<usize>) -> Result<Vec<Subject>> {
    let named = file.parse(ecsp::read)?;
    let all_costs = named.objective.as_ref().and_then(Objective::exact_costs);
    let mut subjects = Vec::new();
    let mut seen = HashSet::new();
    let mut used = HashSet::new();
    for (constraint, &line) in named.instance.constraints().zip(&named.lines) {
        let name = named.relation_name(constraint);
        used.extend(name);
        let costs = all_costs.and_then(|costs| costs.of(constraint));
        if seen.insert((named.instance.relation_id(constraint), costs, name)) {
            subjects.push(Subject {
                relation: named.instance.relation(constraint).clone(),
                costs: costs.cloned(),
                name: name.map(str::to_owned),
                line: Some(line),
            });
        }
    }
    for (name, spec) in &named.definitions {
        match spec.arity().or(arity) {
            _ if used.contains(name.as_str()) => {}
            Some(arity) => subjects.push(Subject {
                relation: spec
                    .with_arity(arity)
                    .map_err(|error| file.name.error(error))?,
                costs: spec.costs(arity).map_err(|error| file.name.error(error))?,
                name: Some(name.clone()),
                line: None,
            }),
            None => file.name.warn_that(format_args!(
                "relation {} is left out: give its number of variables with --arity",
                terminal::Name(name)
            )),
        }
    }
    if subjects.is_empty() {
        return Err(file.name.error("there is no relation to examine"));
    }
    Ok(subjects)
}
