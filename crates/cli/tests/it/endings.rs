//! Runs that end early, and outputs that must not damage a file.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use crate::harness::{Scratch, entries};

/// A folder with `path.txt`, a graph whose answer is larger than any pipe or buffer.
fn with_long_path() -> Scratch {
    let scratch = Scratch::new();
    let edges: String = (0..60_000).map(|i| format!("{i} {}\n", i + 1)).collect();
    scratch.write("path.txt", edges);
    scratch
}

fn file_count(scratch: &Scratch) -> usize {
    entries(&scratch.path("")).len()
}

fn spawn(scratch: &Scratch, line: &str) -> Child {
    let mut shell = scratch.shell(&format!("exec {line}"));
    shell.stdin(Stdio::piped()).stdout(Stdio::piped());
    shell.stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let scratch = with_long_path();
    scratch.write("many.g6", "C~\n".repeat(5000));
    for (line, code) in [
        ("edgecsp match path.txt", 0),
        ("edgecsp match many.g6", 0),
        ("edgecsp factor path.txt --degrees 1..2 --sat-codes", 10),
    ] {
        let mut child = spawn(&scratch, line);
        let reader = BufReader::new(child.stdout.take().unwrap());
        assert!(reader.lines().next().unwrap().unwrap().starts_with("c "));
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(code), vec![]));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_standard_output_is_an_error() {
    (with_long_path().run("edgecsp match path.txt > /dev/full"))
        .exits(1)
        .complains("cannot write standard output");
}

#[test]
fn a_failed_write_keeps_the_old_file() {
    let scratch = with_long_path();
    scratch.write("old", "precious");
    for option in ["--output", "--certificate"] {
        (scratch.run(&format!("ulimit -f 1; edgecsp match path.txt {option} old")))
            .exits(1)
            .complains("cannot write old");
        assert_eq!(scratch.read("old"), "precious");
        assert_eq!(file_count(&scratch), 2);
    }
}

#[test]
fn ctrl_c_during_a_write_keeps_the_old_file() {
    let scratch = Scratch::new();
    scratch.write("old.col", "precious");
    let mut child = spawn(&scratch, "edgecsp generate grid 4000000 --output old.col");
    while file_count(&scratch) == 1 {
        assert!(child.try_wait().unwrap().is_none(), "no temporary file");
        std::thread::yield_now();
    }
    let kill = format!("kill -INT {}", child.id());
    Command::new("sh").args(["-c", &kill]).status().unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(2));
    assert_eq!(scratch.read("old.col"), "precious");
    assert_eq!(file_count(&scratch), 1);
}

#[test]
fn the_time_limit_covers_reading() {
    let scratch = Scratch::new();
    for (command, code, printed) in [
        ("solve -", 3, "s UNKNOWN\n"),
        (
            "match - --json",
            3,
            "{\"status\":\"unknown\",\"reason\":\"the time",
        ),
        ("factor - --degrees 1 --sat-codes", 0, "s UNKNOWN\n"),
    ] {
        let mut child = spawn(&scratch, &format!("edgecsp {command} --time-limit 0.05"));
        let _never_closed = child.stdin.take();
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(code));
        assert!(String::from_utf8(output.stdout).unwrap().contains(printed));
    }
    (scratch.run("edgecsp solve - --time-limit 1e300").exits(0)).prints("s SATISFIABLE");
}

#[test]
fn the_time_limit_stops_the_fallback() {
    // Pigeons and holes, with a third occurrence that keeps them from the engine.
    let scratch = Scratch::new();
    let mut file = File::create(scratch.path("hard.ecsp")).unwrap();
    for pigeon in 0..=30 {
        let scope: String = (0..30).map(|hole| format!(" p{pigeon}h{hole}")).collect();
        writeln!(file, "count 1..:{scope}\ncount ..2:{scope}").unwrap();
    }
    for hole in 0..30 {
        let scope: String = (0..=30)
            .map(|pigeon| format!(" p{pigeon}h{hole}"))
            .collect();
        writeln!(file, "count ..1:{scope}").unwrap();
    }
    let run = (scratch.run("edgecsp solve hard.ecsp --time-limit 0.8"))
        .exits(3)
        .prints("c the time limit of 0.8 s was reached\ns UNKNOWN\n");
    // The run is long enough for a progress bar, but has no terminal.
    assert_eq!(run.stderr, "");
}

#[test]
fn no_output_replaces_an_input() {
    let scratch = Scratch::new();
    scratch.write("g.txt", "1 2\n").write("d.txt", "1 1\n");
    symlink("g.txt", scratch.path("soft")).unwrap();
    fs::hard_link(scratch.path("g.txt"), scratch.path("hard")).unwrap();
    for arguments in [
        "match g.txt --output g.txt",
        "match g.txt --certificate ./g.txt",
        "match g.txt --svg soft",
        "match soft --dot g.txt",
        "match g.txt --trace hard",
        "match - --output g.txt < g.txt",
        "factor g.txt --degrees 1 --degrees-file d.txt --output d.txt",
    ] {
        (scratch.run(&format!("edgecsp {arguments}")).exits(2)).complains("overwrite the input");
        assert_eq!(scratch.read("g.txt") + &scratch.read("d.txt"), "1 2\n1 1\n");
    }
    scratch.run("edgecsp match g.txt >> hard").exits(2);
    assert_eq!(scratch.read("g.txt"), "1 2\n");
}

#[test]
fn no_output_replaces_another() {
    let scratch = Scratch::new();
    scratch.write("g.txt", "1 2\n");
    symlink("new", scratch.path("dangling")).unwrap();
    for options in [
        "--output new --certificate new",
        "--output new --certificate ./new",
        "--output new --certificate dangling",
        "--output printed > printed",
    ] {
        (scratch
            .run(&format!("edgecsp match g.txt {options}"))
            .exits(2))
        .complains("its own");
        assert!(!scratch.path("new").exists());
    }
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_reading() {
    let scratch = Scratch::new();
    for path in ["no/such/folder.csv", ".", "new/"] {
        (scratch.run(&format!("edgecsp match missing --output {path}")))
            .exits(1)
            .complains(&format!("cannot write {path}"));
    }
}

#[test]
fn an_output_keeps_its_link_and_its_permissions() {
    let scratch = Scratch::new();
    scratch.write("g.txt", "1 2\n").write("private", "old");
    fs::set_permissions(scratch.path("private"), PermissionsExt::from_mode(0o600)).unwrap();
    symlink("private", scratch.path("link")).unwrap();
    (scratch.run("umask 022; edgecsp match g.txt --output link --certificate new")).exits(0);
    assert!(scratch.path("link").is_symlink());
    assert_eq!(scratch.read("private"), "source,target\n1,2\n");
    let mode = |name| {
        fs::metadata(scratch.path(name))
            .unwrap()
            .permissions()
            .mode()
            & 0o777
    };
    assert_eq!([mode("private"), mode("new")], [0o600, 0o644]);
    (scratch.run("edgecsp match g.txt --output /dev/stdout")).prints("source,target\n");
}
