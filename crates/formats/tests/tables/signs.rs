//! Runs the table of signs in `docs/tables.md`.

use edgecsp_formats::Warning;

use crate::{edges, flags, project_file, read};

/// The texts in backticks.
fn code(cell: &str) -> Vec<&str> {
    cell.split('`').skip(1).step_by(2).collect()
}

/// What is wrong with one row of the table.
fn fault(example: &str, verdict: &str, options: &str) -> Option<String> {
    let (extension, text) = (code(example)[0], code(example)[1]);
    let text = text.replace('⏎', "\n").replace('⇥', "\t") + "\n";
    let (kind, words) = (verdict.split(':').next().unwrap(), code(verdict)[0]);
    let has_words = |warning: &Warning| warning.message().contains(words);
    let hints = match (kind, read(extension, &text, "")) {
        ("Read", Ok(file)) if edges(&file) == words && file.warnings.is_empty() => Vec::new(),
        ("Warning", Ok(file)) if file.warnings.len() == 1 && has_words(&file.warnings[0]) => {
            file.warnings[0].hints().to_vec()
        }
        ("Error", Err(error)) if error.message().contains(words) => error.hints().to_vec(),
        (_, found) => {
            return Some(format!(
                "{:?}",
                found.map(|file| (edges(&file), file.warnings))
            ));
        }
    };
    let listed: Vec<_> = options
        .split("<br>")
        .map(code)
        .filter(|option| !option.is_empty())
        .collect();
    let offered: Vec<_> = hints.iter().map(|hint| flags(&hint.settings)).collect();
    if !listed.iter().map(|option| option[0]).eq(&offered) {
        return Some(format!("offers {offered:?}"));
    }
    listed.into_iter().find_map(|option| {
        let found = read(extension, &text, option[0]).map(|file| (edges(&file), file.warnings));
        let works = found.as_ref().is_ok_and(|(edges, warnings)| {
            !warnings.iter().any(has_words) && option.get(1).is_none_or(|graph| graph == edges)
        });
        (!works).then(|| format!("{} gives {found:?}", option[0]))
    })
}

#[test]
fn each_sign_in_the_manual_has_its_verdict_and_its_options_work() {
    let manual = std::fs::read_to_string(project_file("docs/tables.md")).unwrap();
    let table = manual
        .lines()
        .skip_while(|line| !line.starts_with("| Sign |"))
        .skip(2);
    let (mut rules, mut faults) = (0, Vec::new());
    for line in table.take_while(|line| line.starts_with('|')) {
        let [_, sign, example, verdict, options, _] =
            line.split('|').map(str::trim).collect::<Vec<_>>()[..]
        else {
            panic!("{line} does not have four cells");
        };
        if !example.is_empty() {
            rules += 1;
            faults.extend(fault(example, verdict, options).map(|fault| format!("{sign}: {fault}")));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(rules > 50, "only {rules} rules were found");
}
