//! The options that say how a file is read.
//!
//! They decide which problem a file holds, so a certificate records them and `check` applies them
//! again.

use std::fmt::Display;
use std::str::FromStr;

use edgecsp_formats::graph::{
    Aim, Columns, Delimiter, Entry, NamedGraph, Repeats, TableOptions, Weighting, Zeros,
};
use edgecsp_formats::{Encoding, Format};

use super::messages;
use crate::error::{Error, Result};

/// Options by name and value, as a certificate holds them.
pub type Recorded = Vec<(String, String)>;

/// A value with the text that it was parsed from.
#[derive(Clone)]
struct Spelled<T> {
    value: T,
    text: String,
}

impl<T: FromStr> FromStr for Spelled<T> {
    type Err = T::Err;

    fn from_str(text: &str) -> Result<Self, T::Err> {
        Ok(Self {
            value: text.parse()?,
            text: text.to_owned(),
        })
    }
}

/// How any file is read.
#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Input")]
pub struct InputOptions {
    #[arg(long, help = format_help())]
    pub(super) format: Option<Format>,

    /// The character encoding, such as utf-16le or windows-1251 [default: detected]
    #[arg(long)]
    encoding: Option<Spelled<Encoding>>,

    /// The sheet of a workbook [default: the one called Edges, or else the first table]
    #[arg(long, value_name = "NAME", hide = true)]
    pub(super) sheet: Option<String>,
}

fn format_help() -> String {
    let names: Vec<&str> = Format::ALL.iter().map(|format| format.name()).collect();
    let names = names.join(", ");
    format!("The format: {names} [default: from the name and content]")
}

impl InputOptions {
    /// The encoding, if one was given.
    pub fn encoding(&self) -> Option<Encoding> {
        self.encoding.as_ref().map(|encoding| encoding.value)
    }

    /// The options that were given.
    pub fn recorded(&self) -> Recorded {
        record([
            ("format", self.format.map(Format::name)),
            ("encoding", spelling(&self.encoding)),
            ("sheet", self.sheet.as_deref()),
        ])
    }
}

/// How a graph is read.
#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Input")]
#[command(mut_arg("sheet", |arg| arg.hide(false)))]
pub struct GraphOptions {
    #[command(flatten)]
    pub file: InputOptions,

    /// The first row of a table or edge list names the columns [default: detected]
    #[arg(long, conflicts_with = "no_header")]
    header: bool,

    /// The first row is an edge
    #[arg(long)]
    no_header: bool,

    /// What separates the fields: one character, or tab, space or comma [default: detected]
    #[arg(long)]
    delimiter: Option<Spelled<Delimiter>>,

    /// The columns that hold the ends of an edge, by name or by number from 1 [default: detected]
    #[arg(long, value_name = "A,B")]
    columns: Option<Spelled<Columns>>,

    /// The two columns, or the rows and the columns, are separate sets of vertices [default: as the file says]
    #[arg(long, conflicts_with = "no_bipartite")]
    bipartite: bool,

    /// A name in both columns, or a row and the column of its number, are one vertex
    #[arg(long)]
    no_bipartite: bool,

    /// For an edge that is listed again: sum, min or max of its weights, or keep for parallel edges and loops
    #[arg(long, value_name = "RULE")]
    repeats: Option<Repeats>,

    /// What 0 means in a matrix: cost for an edge of weight 0, or none for no edge
    #[arg(long, value_name = "MEANING")]
    zeros: Option<Zeros>,

    /// An entry with this value, such as -1, 9999, inf or NA, is no edge; may be given again
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    forbid: Vec<Entry>,

    /// Which weights are read, if the command has said. Each command has its own option for that.
    #[arg(skip)]
    weighting: Option<Weighting>,

    #[arg(skip)]
    aim: Option<Aim>,
}

impl GraphOptions {
    /// Reads the weights called `what`, or none for `size`. `option` is the one that said so.
    pub fn weigh_by(&mut self, option: &'static str, what: &str) {
        messages::name_weights_with(option);
        self.weighting = Some(weighting(what));
    }

    /// Reads the file's weights if it has any, unless others were named. `option` could name them.
    pub fn weigh_if_present(&mut self, option: &'static str) {
        messages::name_weights_with(option);
        self.weighting.get_or_insert(Weighting::IfPresent);
    }

    /// Says what will be asked of the graph, which decides what its reader refuses and warns of.
    pub fn aim_at(&mut self, aim: Aim) {
        self.aim = Some(aim);
    }

    /// Whether `--repeats sum` was given although no weights are read.
    pub fn has_idle_repeats(&self) -> bool {
        self.repeats == Some(Repeats::Sum)
            && matches!(self.weighting, None | Some(Weighting::Ignore))
    }

    fn header(&self) -> Option<bool> {
        (self.header || self.no_header).then_some(self.header)
    }

    fn bipartite(&self) -> Option<bool> {
        (self.bipartite || self.no_bipartite).then_some(self.bipartite)
    }

    pub(super) fn table(&self) -> TableOptions {
        let mut table = TableOptions::default();
        table.header = self.header();
        table.delimiter = self.delimiter.as_ref().map(|given| given.value);
        table.columns = self.columns.as_ref().map(|given| given.value.clone());
        table.weighting = self.weighting.clone().unwrap_or_default();
        table.bipartite = self.bipartite();
        table.repeats = self.repeats;
        table.zeros = self.zeros;
        table.forbid.clone_from(&self.forbid);
        table.aim = self.aim;
        table
    }

    /// The options that give `named` again with no aim. Infinities that the aim took for no edge
    /// are recorded as forbidden.
    pub fn recorded_for(&self, named: &NamedGraph) -> Recorded {
        let mut options = self.clone();
        let infinities = named.doubts.infinities().map(|(_, entry)| entry);
        options.forbid.extend(infinities);
        options.recorded()
    }

    /// The options that were given.
    pub fn recorded(&self) -> Recorded {
        let word = |is_on| if is_on { "true" } else { "false" };
        let weights = match &self.weighting {
            Some(Weighting::Ignore) => Some(SIZE),
            weighting => weighting.as_ref().and_then(Weighting::name),
        };
        let forbid = Vec::from_iter(self.forbid.iter().map(Entry::to_string)).join(",");
        let mut recorded = self.file.recorded();
        recorded.extend(record([
            ("header", self.header().map(word)),
            ("delimiter", spelling(&self.delimiter)),
            ("columns", spelling(&self.columns)),
            ("bipartite", self.bipartite().map(word)),
            ("weights", weights),
            ("repeats", self.repeats.map(Repeats::name)),
            ("zeros", self.zeros.map(Zeros::name)),
            ("forbid", Some(&*forbid).filter(|all| !all.is_empty())),
        ]));
        recorded
    }

    /// These options, with those that were not given taken from `recorded`.
    pub fn or_recorded(mut self, recorded: &[(String, String)]) -> Result<Self> {
        for (name, text) in recorded {
            match name.as_str() {
                "format" => fill(&mut self.file.format, name, text)?,
                "encoding" => fill(&mut self.file.encoding, name, text)?,
                "delimiter" => fill(&mut self.delimiter, name, text)?,
                "columns" => fill(&mut self.columns, name, text)?,
                "repeats" => fill(&mut self.repeats, name, text)?,
                "sheet" => fill(&mut self.file.sheet, name, text)?,
                "zeros" => fill(&mut self.zeros, name, text)?,
                "forbid" => {
                    let entries = text.split(',').map(|entry| parse(name, entry));
                    let entries = entries.collect::<Result<Vec<_>>>()?;
                    // An infinity may have been forbidden by the objective, not by an option.
                    let is_open = |entry: &Entry| {
                        self.forbid.is_empty()
                            || !self.forbid.contains(entry)
                                && matches!(entry, Entry::Infinity | Entry::MinusInfinity)
                    };
                    let open = Vec::from_iter(entries.into_iter().filter(is_open));
                    self.forbid.extend(open);
                }
                "weights" => self.weighting = self.weighting.or(Some(weighting(text))),
                "header" => fill_pair([&mut self.header, &mut self.no_header], name, text)?,
                "bipartite" => {
                    fill_pair([&mut self.bipartite, &mut self.no_bipartite], name, text)?
                }
                _ => {
                    let message = format!("the certificate records an unknown option {name:?}");
                    return Err(Error::input(message));
                }
            }
        }
        Ok(self)
    }
}

/// What stands in the place of a column's name when every edge weighs 1.
const SIZE: &str = "size";

fn weighting(what: &str) -> Weighting {
    match what.eq_ignore_ascii_case(SIZE) {
        true => Weighting::Ignore,
        false => Weighting::NamedOrOnly(what.to_owned()),
    }
}

fn spelling<T>(option: &Option<Spelled<T>>) -> Option<&str> {
    option.as_ref().map(|given| given.text.as_str())
}

pub(super) fn record<const N: usize>(options: [(&str, Option<&str>); N]) -> Recorded {
    (options.into_iter())
        .filter_map(|(name, text)| Some((name.to_owned(), text?.to_owned())))
        .collect()
}

fn parse<T: FromStr<Err: Display>>(name: &str, text: &str) -> Result<T> {
    text.parse().map_err(|error| {
        Error::input(format_args!(
            "the certificate's option {name} is wrong: {error}"
        ))
    })
}

fn fill<T: FromStr<Err: Display>>(option: &mut Option<T>, name: &str, text: &str) -> Result<()> {
    option.get_or_insert(parse(name, text)?);
    Ok(())
}

/// Fills a flag and its opposite, unless one of them was given.
fn fill_pair([on, off]: [&mut bool; 2], name: &str, text: &str) -> Result<()> {
    let mut value = (*on || *off).then_some(*on);
    fill(&mut value, name, text)?;
    (*on, *off) = (value == Some(true), value == Some(false));
    Ok(())
}
