//! What a suite returns: its figures, and apart from them how they compare with their targets.
//!
//! The terminal shows both. The page gets the figures alone.

use super::table::Table;

/// Pieces of Markdown, which are joined with nothing between them.
#[derive(Default)]
pub struct Report(Vec<Piece>);

enum Piece {
    Text(String),
    Table(Table),
    Target(String),
}

impl Report {
    pub fn text(mut self, text: impl Into<String>) -> Self {
        self.0.push(Piece::Text(text.into()));
        self
    }

    pub fn table(mut self, table: Table) -> Self {
        self.0.push(Piece::Table(table));
        self
    }

    /// Adds text that states a target, and so stays off the page.
    pub fn target(mut self, text: impl Into<String>) -> Self {
        self.0.push(Piece::Target(text.into()));
        self
    }

    pub fn for_terminal(&self) -> String {
        let pieces = self.0.iter().map(|piece| match piece {
            Piece::Text(text) | Piece::Target(text) => text.clone(),
            Piece::Table(table) => table.with_target_column().to_string(),
        });
        pieces.collect()
    }

    pub fn for_page(&self) -> String {
        let pieces = self.0.iter().filter_map(|piece| match piece {
            Piece::Text(text) => Some(text.clone()),
            Piece::Table(table) => Some(table.to_string()),
            Piece::Target(_) => None,
        });
        pieces.collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn targets_are_printed_and_stay_off_the_page() {
        let mut table = Table::new(&["Input"]);
        table.push_with_target(&[&"grid"], "met");
        let report = Report::default().table(table).text("\nMean.\n");
        let report = report.target("Target: met.\n");
        assert_eq!(
            report.for_terminal(),
            "| Input | Target |\n|-------|-------:|\n| grid  |    met |\n\nMean.\nTarget: met.\n"
        );
        assert_eq!(
            report.for_page(),
            "| Input |\n|-------|\n| grid  |\n\nMean.\n"
        );
    }

    #[test]
    fn a_table_without_targets_gets_no_column_for_them() {
        let mut table = Table::new(&["Input"]);
        table.push(&[&"grid"]);
        let report = Report::default().table(table);
        assert_eq!(report.for_terminal(), "| Input |\n|-------|\n| grid  |\n");
    }
}
