//! The README's table of speeds, which sums up the tables of the page.

use super::figure::Figure;
use super::table::Table;

/// A row for each table that has ratios, under its work and peer.
pub fn table(groups: &[([&str; 2], Table)]) -> String {
    let mut text = "| Work | Peer | Our time over the peer's |\n|---|---|---|\n".to_owned();
    for ([work, peer], table) in groups {
        let ratios = table
            .column("Ratio")
            .into_iter()
            .flatten()
            .map(Figure::parse);
        let mut ratios: Vec<_> = ratios
            .filter_map(|ratio| Some((ratio.value()?, ratio)))
            .collect();
        ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
        match ratios[..] {
            [] => {}
            [(_, only)] => text += &format!("| {work} | {peer} | {only} |\n"),
            [(_, least), .., (_, most)] => {
                text += &format!("| {work} | {peer} | {least} to {most} |\n")
            }
        }
    }
    text
}
