//! The HTML document. A user's names reach it only through [`xml`], and never reach the script.

use std::fmt::{self, Write};

use edgecsp_core::engine::Step;

use super::caption::{self, Caption};
use super::replay::{Looks, Replay};
use super::{Run, drawing};
use crate::escape::xml;

const STYLE: &str = include_str!("assets/page.css");
const SCRIPT: &str = include_str!("assets/player.js");
const CONTROLS: &str = include_str!("assets/controls.html");
const LEGEND: &str = include_str!("assets/legend.html");

pub fn write(run: &Run, out: &mut impl Write) -> fmt::Result {
    let heading = xml(&run.scene.heading);
    writeln!(
        out,
        "<!doctype html>\n<html lang='en'>\n<meta charset='utf-8'>\n\
         <meta name='viewport' content='width=device-width, initial-scale=1'>\n\
         <meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; \
         style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n\
         <title>edgecsp trace: {heading}</title>\n<style>\n{STYLE}</style>\n\
         <header>\n<h1>{heading}</h1>\n{CONTROLS}</header>\n<main>"
    )?;
    drawing::write(run.instance, run.scene, out)?;
    writeln!(out, "</main>\n<ol id='steps' start='0' aria-label='Steps'>")?;
    write_steps(run, out)?;
    writeln!(
        out,
        "</ol>\n{LEGEND}<script type='module'>\n{SCRIPT}</script>\n</html>"
    )
}

/// An item for each step and one for the end, with the changes that it makes to the picture.
fn write_steps(run: &Run, out: &mut impl Write) -> fmt::Result {
    let mut shown = Looks::default();
    let mut item = |(kind, text): Caption, looks: Looks| {
        // This is JSON. Its parts and words are letters and digits, so they need no escapes.
        let changes = looks.changes_since(&shown).into_iter();
        let changes = changes.map(|(part, words)| format!("\"{part}\":\"{words}\""));
        let changes = format!("{{{}}}", Vec::from_iter(changes).join(","));
        shown = looks;
        writeln!(
            out,
            "<li data-changes='{changes}'><b>{kind}</b> {}</li>",
            xml(&text)
        )
    };
    let mut replay = Replay::new(run.instance);
    for step in run.steps {
        let was_planted = matches!(step, Step::Plant { root } if replay.has_tree(*root));
        replay.apply(step);
        let caption = caption::of_step(run, step, &replay, was_planted);
        item(caption, replay.looks(Some(step)))?;
    }
    let caption = caption::of_end(run, &replay);
    item(caption, replay.looks(None))
}
