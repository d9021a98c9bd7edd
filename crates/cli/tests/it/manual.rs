//! Runs the `console` blocks of the READMEs and of `docs/`, and compares their output.
//!
//! A line that starts with `$ ` is a shell command, continued after a final `\`. The lines up to
//! the next command are its standard output and error, where `...` alone stands for any number of
//! lines and the numbers in JSON `seconds` are ignored. `echo $?` gives the last exit status. The
//! commands of one page share a scratch folder that holds a copy of `fixtures/`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::harness::{Scratch, entries, root, without_times};

#[derive(Debug, PartialEq)]
struct Example {
    line: usize,
    command: String,
    output: String,
}

fn pages() -> Vec<PathBuf> {
    let crates = entries(&root().join("crates")).into_iter();
    let readmes = crates.chain([root().to_owned()]);
    let readmes = readmes.map(|folder| folder.join("README.md"));
    (entries(&root().join("docs")).into_iter().chain(readmes))
        .filter(|page| page.is_file() && page.extension().is_some_and(|ending| ending == "md"))
        .collect()
}

fn examples(page: &str) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    let mut block_indent = None;
    for (line, text) in (1..).zip(page.lines()) {
        let Some(indent) = block_indent else {
            block_indent = text.strip_suffix("```console");
            continue;
        };
        let text = text.strip_prefix(indent).unwrap_or(text);
        if text == "```" {
            block_indent = None;
        } else if let Some(command) = text.strip_prefix("$ ") {
            examples.push(Example {
                line,
                command: command.to_owned(),
                output: String::new(),
            });
        } else {
            let example = examples.last_mut().expect("a block starts with a command");
            match example.command.ends_with('\\') {
                true => example.command += &format!("\n{text}"),
                false => example.output += &format!("{text}\n"),
            }
        }
    }
    examples
}

fn lines_match(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        ["...", rest @ ..] => (0..=actual.len()).any(|skip| lines_match(rest, &actual[skip..])),
        [first, rest @ ..] => actual.first() == Some(first) && lines_match(rest, &actual[1..]),
    }
}

fn output_matches(expected: &str, actual: &str) -> bool {
    let texts = [expected, actual].map(without_times);
    let [expected, actual] = texts
        .each_ref()
        .map(|text| text.lines().map(str::trim_end).collect::<Vec<_>>());
    lines_match(&expected, &actual)
}

/// A description of each example of `page` that prints something else.
fn mismatches(page: &Path, examples: &[Example]) -> Vec<String> {
    let scratch = Scratch::with_fixtures();
    let mut status = 0;
    let mut mismatches = Vec::new();
    for Example {
        line,
        command,
        output,
    } in examples
    {
        let run = scratch.run(&format!("exec 2>&1; (exit {status}); {command}"));
        status = run.code;
        if !output_matches(output, &run.stdout) {
            mismatches.push(format!(
                "{}:{line}: $ {command}\n--- the page says\n{output}--- it prints\n{}",
                page.display(),
                run.stdout
            ));
        }
    }
    mismatches
}

#[test]
fn examples_print_what_the_pages_say() {
    let mut count = 0;
    let mut failures = Vec::new();
    for page in pages() {
        let examples = examples(&fs::read_to_string(&page).unwrap());
        count += examples.len();
        failures.extend(mismatches(&page, &examples));
    }
    assert!(count > 0, "no example was found");
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

#[test]
fn a_wrong_example_is_noticed() {
    let page = "```console\n$ seq \\\n  4\n1\n...\n4\n$ false\n$ echo $?\n1\n$ seq 2\n1\n```\n$ no";
    let found = mismatches(Path::new("page"), &examples(page));
    assert_eq!(found.len(), 1, "{found:?}");
    assert!(found[0].starts_with("page:10: $ seq 2"));
}
