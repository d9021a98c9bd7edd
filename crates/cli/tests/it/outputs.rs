//! Outputs that are descriptors, what their extensions ask for, and signals during a run.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;
use std::time::Duration;

use crate::harness::{Scratch, entries};

const EDGES: &str = "source,target\n1,2\n";

fn with_one_edge() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("g.txt", "1 2\n");
    scratch
}

#[test]
fn a_descriptor_is_written_where_it_stands() {
    let scratch = with_one_edge();
    scratch.run("ln -s /dev/stderr link").exits(0);
    for (path, number) in [
        ("/dev/stderr", 2),
        ("link", 2),
        ("/dev/fd/2", 2),
        ("/dev/fd/7", 7),
    ] {
        for (redirection, kept) in [(">>", "old\n"), (">", "")] {
            scratch.write("log", "old\n");
            let line = format!(
                "{{ echo before >&{number}; edgecsp match g.txt --output {path}; \
                 echo after >&{number}; }} {number}{redirection} log"
            );
            scratch.run(&line).exits(0);
            assert_eq!(
                scratch.read("log"),
                format!("{kept}before\n{EDGES}after\n"),
                "{line}"
            );
        }
    }
    let shared = "edgecsp match g.txt --output /dev/stderr --dot /dev/stdout > log 2>&1";
    scratch.run(shared).exits(0);
    let log = scratch.read("log");
    assert!(
        [EDGES, "graph constraints {", "2 vertices"]
            .iter()
            .all(|part| log.contains(part))
    );
}

#[test]
fn a_descriptor_must_be_open_for_writing_and_be_no_other_file_of_the_run() {
    let scratch = with_one_edge();
    scratch.write("other", "kept");
    for (options, code, words) in [
        ("--output /dev/fd/3 3>&-", 1, "not open"),
        ("--output /dev/fd/3 3< other", 1, "cannot write"),
        ("--output /dev/fd/3 3>> g.txt", 2, "overwrite the input"),
        (
            "--output /dev/fd/3 --dot other 3>> other",
            2,
            "the same file",
        ),
    ] {
        (scratch
            .run(&format!("edgecsp match g.txt {options}"))
            .exits(code))
        .complains(words);
        assert_eq!(scratch.read("g.txt") + &scratch.read("other"), "1 2\nkept");
    }
}

#[test]
fn an_extension_of_compression_is_honoured() {
    let scratch = with_one_edge();
    for (extension, signature) in [
        ("gz", &b"\x1f\x8b"[..]),
        ("BZ2", b"BZh"),
        ("xz", b"\xfd7zXZ"),
    ] {
        let [graph, proof] = ["g.col", "proof"].map(|name| format!("{name}.{extension}"));
        let run = scratch.run(&format!(
            "edgecsp generate star 9000 --output {graph} && \
             edgecsp match {graph} --certificate {proof} && edgecsp check {graph} {proof}"
        ));
        assert_eq!(
            run.exits(0)
                .prints("8999 edges")
                .prints("s VERIFIED")
                .stderr,
            ""
        );
        for name in [graph, proof] {
            assert!(
                std::fs::read(scratch.path(&name))
                    .unwrap()
                    .starts_with(signature)
            );
        }
    }
    let run = scratch
        .run("edgecsp match g.txt --output pairs.tsv.gz > /dev/null && gzip -dc pairs.tsv.gz");
    assert_eq!(run.stdout + &run.stderr, EDGES.replace(',', "\t"));
}

#[test]
fn an_extension_that_is_not_honoured_gets_a_warning() {
    let scratch = with_one_edge();
    for (arguments, words) in [
        ("match g.txt --output a.xlsx", "a.xlsx is written as CSV"),
        ("match g.txt --output a.csv.zst", "without compression"),
        ("match g.txt --svg a.png", "a.png is written as SVG"),
        (
            "match g.txt --certificate a.json",
            "a.json is written as a certificate",
        ),
        ("generate star 3 --output a.csv.gz", "is written as DIMACS"),
    ] {
        (scratch.run(&format!("edgecsp {arguments}")).exits(0)).complains(words);
    }
    let quiet = "edgecsp match g.txt --output a.txt --dot a.gv --svg run.1 --certificate a.proof";
    assert_eq!(scratch.run(quiet).exits(0).stderr, "");
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_that_the_parent_ignores_stays_ignored() {
    let scratch = Scratch::new();
    for signal in ["INT", "TERM", "HUP"] {
        let line = format!("trap '' {signal}; mkfifo {signal}; exec edgecsp match {signal}");
        let mut child = scratch.shell(&line).stdout(Stdio::piped()).spawn().unwrap();
        while !scratch.path(signal).exists() {
            std::thread::sleep(Duration::from_millis(2));
        }
        // Opening the pipe waits for its reader, which has set up its signals by then.
        let mut pipe = std::fs::File::options()
            .write(true)
            .open(scratch.path(signal))
            .unwrap();
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let ignored = status
            .lines()
            .find(|line| line.starts_with("SigIgn:"))
            .unwrap();
        let before = scratch
            .run(&format!("trap '' {signal}; grep SigIgn: /proc/self/status"))
            .stdout;
        // Rust's runtime ignores SIGPIPE as well, which is bit 12.
        let mask = |line: &str| u64::from_str_radix(line[7..].trim(), 16).unwrap() | 1 << 12;
        assert_eq!(mask(ignored), mask(&before), "{signal}");

        scratch
            .run(&format!("kill -{signal} {}", child.id()))
            .exits(0);
        pipe.write_all(b"1 2\n").unwrap();
        drop(pipe);
        assert!(BufReader::new(child.stdout.take().unwrap()).lines().count() > 0);
        assert!(child.wait().unwrap().success(), "{signal}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_hangup_leaves_no_temporary_file() {
    let scratch = Scratch::new();
    // Under nohup the tests ignore the signal, and so would the command.
    let line = "exec env --default-signal=HUP edgecsp generate graph6 100000000 --output many.g6";
    let mut child = scratch.shell(line).spawn().unwrap();
    while entries(&scratch.path("")).is_empty() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(2));
    }
    scratch.run(&format!("kill -HUP {}", child.id())).exits(0);
    assert_eq!(child.wait().unwrap().signal(), Some(1));
    assert!(entries(&scratch.path("")).is_empty());
}

#[test]
fn every_command_with_an_output_takes_the_short_option() {
    let scratch = Scratch::with_fixtures();
    for (number, command) in (0..).zip([
        "generate grid 9",
        "match 0",
        "factor 0 --degrees 1..",
        "cut 0",
        "planar fixtures/certificates/cube.off",
        "convert fixtures/instances/loop.ecsp --to cnf",
    ]) {
        scratch
            .run(&format!("edgecsp {command} -o {number}"))
            .exits(0);
        assert_ne!(scratch.read(&number.to_string()), "", "{command}");
    }
}
