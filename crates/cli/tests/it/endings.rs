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
    // As a background job the tests ignore the signal, and on Linux so would the command.
    let reset = if cfg!(target_os = "linux") {
        "env --default-signal=INT"
    } else {
        ""
    };
    let line = format!("{reset} edgecsp generate grid 4000000 --output old.col");
    let mut child = spawn(&scratch, &line);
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
    // Random clauses of five literals, too many to satisfy and too few to refute.
    let scratch = Scratch::new();
    let mut file = File::create(scratch.path("hard.ecsp")).unwrap();
    let mut state = 1u32;
    for _ in 0..6000 {
        let scope = [(); 5].map(|()| {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            format!(
                "{}x{}",
                ["", "!"][(state >> 31) as usize],
                state >> 23 & 255
            )
        });
        writeln!(file, "count 1..: {}", scope.join(" ")).unwrap();
    }
    let run = (scratch.run("edgecsp solve hard.ecsp --time-limit 0.8"))
        .exits(3)
        .prints("c time spent: ")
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

#[test]
fn an_installed_solver_ends_with_the_run() {
    let scratch = Scratch::with_fixtures();
    scratch.write("slow", "echo $$ $1 > child; exec sleep 100");
    let solve = "edgecsp solve fixtures/formulas/outside.opb --sat-solver 'sh slow'";
    let note = || {
        fs::read_to_string(scratch.path("child"))
            .ok()
            .filter(|text| text.ends_with('\n'))
    };
    let kill = |arguments: String| {
        let output = std::process::Command::new("sh")
            .args(["-c", &format!("kill {arguments}")])
            .output();
        output.unwrap().status.success()
    };
    for is_interrupted in [false, true] {
        let limit = if is_interrupted { 100 } else { 1 };
        let mut run = spawn(&scratch, &format!("{solve} --time-limit {limit}"));
        while note().is_none() {
            assert_eq!(run.try_wait().unwrap(), None);
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        assert!(!is_interrupted || kill(format!("-TERM {}", run.id())));
        assert_eq!(run.wait().unwrap().code(), (!is_interrupted).then_some(3));
        let note = note().unwrap();
        let (child, input) = note.trim().split_once(' ').unwrap();
        assert!(!kill(format!("-0 {child}")) && !std::path::Path::new(input).exists());
        fs::remove_file(scratch.path("child")).unwrap();
    }
}
