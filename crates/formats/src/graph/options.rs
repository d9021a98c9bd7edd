//! What a user can say about a graph file.

use std::fmt;
use std::str::FromStr;

use super::{Aim, Entry, Zeros};
use crate::{Error, Result, Setting};

/// How to read a graph. What is `None` is worked out from the file. The first three fields concern
/// tables only.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TableOptions {
    /// Whether the first row names the columns.
    pub header: Option<bool>,
    /// What separates the fields.
    pub delimiter: Option<Delimiter>,
    /// The columns that hold the ends of an edge.
    pub columns: Option<Columns>,
    /// Whether the two columns, or the rows and the columns, are separate sets of vertices.
    pub bipartite: Option<bool>,
    /// Whether weights are read, and from where.
    pub weighting: Weighting,
    /// The weight of an edge that is listed more than once. Without it, the listings must agree.
    pub repeats: Option<Repeats>,
    /// What 0 means in a matrix. Without it, [`Listing`](super::Listing) says.
    pub zeros: Option<Zeros>,
    /// The values that mean no edge.
    pub forbid: Vec<Entry>,
    /// What will be asked of the graph. It decides which infinities mean no edge, and which
    /// [doubts](super::NamedGraph::doubts) get a warning. Without it, an infinity in a list of edges
    /// is an error.
    pub aim: Option<Aim>,
    /// Whether the caller will put an aim to the [doubts](super::NamedGraph::doubts) later. Until
    /// then every infinity means no edge.
    pub defers_aim: bool,
    pub(super) release: Release,
}

/// Whose readings are wanted. Those of earlier releases serve only to check their certificates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Release {
    /// A table is always taken as edges, and at face value.
    First,
    Second,
    #[default]
    Current,
}

impl TableOptions {
    /// These options, but with tables read as in the first release, which took every row for an
    /// edge. A certificate from that release is about this graph, even if the file holds another.
    #[must_use]
    pub fn like_first_release(mut self) -> Self {
        self.release = Release::First;
        self
    }

    /// These options, but with the misreadings of the second release, such as `x` for a cost of 1.
    /// A certificate from that release is about this graph.
    #[must_use]
    pub fn like_second_release(mut self) -> Self {
        self.release = Release::Second;
        self
    }

    pub(super) fn is_first_release(&self) -> bool {
        self.release == Release::First
    }

    pub(super) fn is_current(&self) -> bool {
        self.release == Release::Current
    }

    /// Whether the doubts will be held against an aim, now or later.
    pub(super) fn gets_aim(&self) -> bool {
        self.aim.is_some() || self.defers_aim
    }

    /// Whether these options can refuse a file that is a well-formed graph.
    pub(super) fn demands_more_than_edges(&self) -> bool {
        self.bipartite == Some(true) || self.weighting.name().is_some()
    }
}

/// Which weights are read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Weighting {
    /// None, so a faulty weight is no error.
    #[default]
    Ignore,
    /// The file's weights, if it has any.
    IfPresent,
    /// Those in the column or attribute of this name, in either case. An unnamed column goes by its
    /// number, and `weight` stands for the file's weights under whatever name.
    Named(String),
    /// As `Named`, but a word such as `cost` also stands for the only weights that a file has.
    NamedOrOnly(String),
}

impl Weighting {
    /// The name that the weights are asked for by.
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Named(name) | Self::NamedOrOnly(name) => Some(name),
            Self::Ignore | Self::IfPresent => None,
        }
    }
}

/// How the weights of an edge's listings are combined. It parses from, and prints as, its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repeats {
    /// Their sum.
    Sum,
    /// The least.
    Min,
    /// The greatest.
    Max,
    /// They are not: parallel edges and loops stay in the graph.
    Keep,
}

impl Repeats {
    pub(super) const ALL: [Self; 4] = [Self::Sum, Self::Min, Self::Max, Self::Keep];

    /// `sum`, `min`, `max` or `keep`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sum => "sum",
            Self::Min => "min",
            Self::Max => "max",
            Self::Keep => "keep",
        }
    }
}

impl fmt::Display for Repeats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Repeats {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut all = Self::ALL.into_iter();
        all.find(|rule| rule.name().eq_ignore_ascii_case(text))
            .ok_or_else(|| Error::expected("`sum`, `min`, `max` or `keep`", text))
    }
}

/// What separates fields. It parses from one ASCII punctuation mark, or from `tab`, `comma`,
/// `semicolon` or `space`; `space` stands for any run of spaces and tabs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Delimiter(pub(super) u8);

impl Delimiter {
    pub(crate) const BLANKS: Self = Self(b' ');
    pub(crate) const TAB: Self = Self(b'\t');
    pub(crate) const COMMA: Self = Self(b',');
    pub(crate) const SEMICOLON: Self = Self(b';');
    pub(super) const COLON: Self = Self(b':');
    pub(crate) const BAR: Self = Self(b'|');
}

/// Prints as text that parses back: `space`, `tab`, or the mark itself.
impl fmt::Display for Delimiter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Setting::Delimiter(self.0.into()).value())
    }
}

impl FromStr for Delimiter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_ascii_lowercase().as_bytes() {
            b"space" | b" " => Ok(Self::BLANKS),
            b"tab" | b"\\t" | b"\t" => Ok(Self::TAB),
            b"comma" => Ok(Self::COMMA),
            b"semicolon" => Ok(Self::SEMICOLON),
            &[mark] if mark.is_ascii_punctuation() && mark != b'"' => Ok(Self(mark)),
            _ => Err(Error::expected(
                "one punctuation mark, `tab` or `space`",
                text,
            )),
        }
    }
}

/// Two columns. It parses from `A,B`, each a number counted from 1 or a name in the header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns(pub(super) [Column; 2]);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Column {
    /// Counted from 0.
    Position(usize),
    /// In lower case.
    Name(String),
}

impl FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let column = |part: &str| match part.trim().parse::<usize>() {
            Ok(number) => number.checked_sub(1).map(Column::Position),
            Err(_) if part.trim().is_empty() || part.contains(',') => None,
            Err(_) => Some(Column::Name(part.trim().to_lowercase())),
        };
        match text.split_once(',').map(|(a, b)| (column(a), column(b))) {
            Some((Some(first), Some(second))) if first != second => Ok(Self([first, second])),
            _ => Err(Error::expected(
                "two different columns as A,B, each a name or a number from 1",
                text,
            )),
        }
    }
}
