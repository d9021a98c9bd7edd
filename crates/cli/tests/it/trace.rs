//! `--trace`. The page's behaviour in a browser is tested by `.ci/web/run`.

use std::collections::BTreeMap;

use crate::harness::{Scratch, entries};

/// The kind of each step on the page, and the look of every part after it.
fn frames(page: &str) -> Vec<(&str, BTreeMap<String, String>)> {
    let mut looks = BTreeMap::new();
    let mut frames = Vec::new();
    for item in page
        .lines()
        .filter_map(|line| line.strip_prefix("<li data-changes='"))
    {
        let (changes, caption) = item.split_once("'><b>").unwrap();
        looks.append(&mut serde_json::from_str(changes).unwrap());
        frames.push((caption.split_once("</b>").unwrap().0, looks.clone()));
    }
    frames
}

fn count(looks: &BTreeMap<String, String>, word: &str) -> usize {
    looks
        .values()
        .filter(|words| words.split(' ').any(|other| other == word))
        .count()
}

#[test]
fn every_fixture_is_traced_from_its_start_to_the_printed_optimum() {
    let scratch = Scratch::with_fixtures();
    let folders = ["blossoms", "paper", "soak", "instances"];
    let files = folders
        .map(|folder| entries(&scratch.path("fixtures").join(folder)))
        .concat();
    let mut traced = 0;
    for file in files {
        let command = format!("edgecsp solve '{}' --start plain --json", file.display());
        let answer = scratch
            .run(&format!("{command} --trace t.html"))
            .exits(0)
            .json();
        if answer["inconsistent"].is_null() || answer["method"] == "sat" {
            continue;
        }
        assert_eq!(
            answer["assignment"],
            scratch.run(&command).json()["assignment"]
        );
        let page = scratch.read("t.html");
        let frames = frames(&page);
        let (last, looks) = frames.last().unwrap();
        assert_eq!((frames[0].0, *last), ("Start", "End"));
        assert_eq!(
            answer["inconsistent"],
            count(looks, "inconsistent"),
            "{file:?}"
        );
        for part in looks.keys() {
            assert!(
                page.contains(&format!("data-part='{part}'")),
                "{part} in {file:?}"
            );
        }
        traced += 1;
    }
    assert!(traced >= 10);
}

#[test]
fn a_walk_through_a_blossom_shows_each_kind_of_step() {
    let scratch = Scratch::with_fixtures();
    scratch
        .run("edgecsp match fixtures/trace/flower.txt --start plain --trace t.html")
        .exits(0);
    let page = scratch.read("t.html");
    let frames = frames(&page);
    for (kind, word) in [
        ("Plant", "tree"),
        ("Grow", "entry"),
        ("Contract", "bridge"),
        ("Lift", "active"),
        ("Flip", "focus"),
    ] {
        let (_, looks) = frames.iter().find(|frame| frame.0 == kind).expect(kind);
        assert!(count(looks, word) > 0, "{kind}");
    }
    assert_eq!(count(&frames.last().unwrap().1, "tree"), 0);
}

#[test]
fn names_are_escaped() {
    let scratch = Scratch::new();
    scratch.write(
        "a.ecsp",
        "count 1: <x>&' y\ncount 1: y z\ncount 1: z <x>&'\n",
    );
    scratch.run("edgecsp solve a.ecsp --trace t.html").exits(0);
    let page = scratch.read("t.html");
    assert!(page.contains("&lt;x&gt;&amp;&#39;") && !page.contains("<x>"));
}

#[test]
fn a_large_input_is_refused_and_an_untraceable_one_is_named() {
    let scratch = Scratch::with_fixtures();
    let path: String = (0..150).map(|v| format!("{v} {}\n", v + 1)).collect();
    scratch.write("path.txt", path);
    (scratch
        .run("edgecsp match path.txt --trace t.html")
        .exits(2))
    .complains("at most 150 vertices and 400 edges, and this input has 151 and 150");
    scratch
        .run("edgecsp solve fixtures/instances/three-occurrences.ecsp --trace t.html")
        .exits(0)
        .complains("no trace was written");
    assert!(!scratch.path("t.html").exists());
}
