//! Advice on reading a file another way.

use std::fmt;

/// One choice about how a file is read. It prints as `name=value`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// The format, by its short name.
    Format(&'static str),
    /// Whether the first row names the columns.
    Header(bool),
    /// What separates the fields. A space stands for any run of blanks.
    Delimiter(char),
    /// The columns that hold the ends of an edge, counted from 1.
    Columns([usize; 2]),
    /// Whether the graph has two separate sets of vertices.
    Bipartite(bool),
    /// The column or attribute that holds the weights.
    Weights(String),
    /// How the weights of a repeated edge are combined: `sum`, `min`, `max` or `keep`.
    Repeats(&'static str),
    /// The sheet of a workbook, by its name.
    Sheet(String),
    /// The character encoding. Only the user can know it, so its value prints as `NAME`.
    Encoding,
    /// What 0 means in a matrix: `cost` or `none`.
    Zeros(&'static str),
    /// A value that means no edge.
    Forbid(String),
    /// How many columns of labels stand before costs or coordinates.
    Labels(usize),
    /// The columns of costs or coordinates, by name.
    Axes(&'static str),
    /// The distance between points, by its name.
    Metric(&'static str),
    /// That the file holds points.
    Points,
    /// That the file holds a square matrix of distances.
    Distances,
}

impl Setting {
    /// What is set, such as `header`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Format(_) => "format",
            Self::Header(_) => "header",
            Self::Delimiter(_) => "delimiter",
            Self::Columns(_) | Self::Axes(_) => "columns",
            Self::Bipartite(_) => "bipartite",
            Self::Weights(_) => "weights",
            Self::Repeats(_) => "repeats",
            Self::Sheet(_) => "sheet",
            Self::Encoding => "encoding",
            Self::Zeros(_) => "zeros",
            Self::Forbid(_) => "forbid",
            Self::Labels(_) => "labels",
            Self::Metric(_) => "metric",
            Self::Points => "points",
            Self::Distances => "distances",
        }
    }

    /// The value, as text that the option's type parses.
    pub fn value(&self) -> String {
        match self {
            Self::Format(name)
            | Self::Repeats(name)
            | Self::Zeros(name)
            | Self::Axes(name)
            | Self::Metric(name) => (*name).to_owned(),
            Self::Header(is_on) | Self::Bipartite(is_on) => is_on.to_string(),
            Self::Delimiter(' ') => "space".to_owned(),
            Self::Delimiter('\t') => "tab".to_owned(),
            Self::Delimiter(mark) => mark.to_string(),
            Self::Columns([first, second]) => format!("{first},{second}"),
            Self::Weights(name) | Self::Sheet(name) | Self::Forbid(name) => name.clone(),
            Self::Labels(count) => count.to_string(),
            Self::Points | Self::Distances => true.to_string(),
            Self::Encoding => "NAME".to_owned(),
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.name(), self.value().escape_debug())
    }
}

/// Another way to read a file, offered by an error or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    /// What to set, all together.
    pub settings: Vec<Setting>,
    /// When or why to set it, such as `to skip it`. It may be empty.
    pub purpose: &'static str,
}

impl Hint {
    #[doc(hidden)]
    pub fn new(settings: impl Into<Vec<Setting>>, purpose: &'static str) -> Self {
        let settings = settings.into();
        Self { settings, purpose }
    }
}

/// A message with its place and its hints, as `line 3: message: pass A to do this, or B to do that`.
pub(crate) fn word(
    place: [Option<usize>; 2],
    message: &str,
    hints: &[Hint],
    spell: impl Fn(&Setting) -> String,
) -> String {
    let mut text = match place {
        [Some(line), Some(column)] => format!("line {line}, column {column}: {message}"),
        [Some(line), None] => format!("line {line}: {message}"),
        [None, _] => message.to_owned(),
    };
    for (index, hint) in hints.iter().enumerate() {
        text += match index {
            0 if message.contains(": ") => "; pass",
            0 => ": pass",
            _ => ", or",
        };
        let settings = hint.settings.iter().map(&spell);
        for part in settings.chain([hint.purpose.to_owned()]) {
            if !part.is_empty() {
                text.push(' ');
                text += &part;
            }
        }
    }
    text
}
