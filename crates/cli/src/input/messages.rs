//! Errors and warnings that name their file, with the readers' hints spelled as options.

use std::fmt::Display;
use std::path::Path;
use std::sync::OnceLock;

use edgecsp_formats::graph::Reading;
use edgecsp_formats::{Setting, Warning};
use edgecsp_solver::{Content, ReadError};

use crate::error::Error;
use crate::{files, terminal};

static WEIGHTS_OPTION: OnceLock<&str> = OnceLock::new();

/// Makes hints about weights advise `option`, by which this run names its weights.
pub(super) fn name_weights_with(option: &'static str) {
    WEIGHTS_OPTION.get_or_init(|| option);
}

/// An input as messages show it.
pub struct FileName(String);

impl FileName {
    pub(super) fn of(path: &Path) -> Self {
        Self(match files::is_standard_stream(path) {
            true => "standard input".to_owned(),
            false => path.display().to_string(),
        })
    }

    /// Bad input in this file.
    pub fn error(&self, message: impl Display) -> Error {
        Error::input(format_args!("{}: {message}", self.0))
    }

    /// The error for a file that a reader refused.
    pub(super) fn refused(&self, error: impl Into<ReadError>) -> Error {
        match error.into() {
            ReadError::File(error) => self.error(error.to_string_with(option)),
            ReadError::NeedlessRelation => {
                Error::usage("--relation is for meshes; an .ecsp file names its own relations")
            }
            error @ ReadError::OtherContent { found, .. } => {
                let commands = match found {
                    Content::Instance => "`solve` or `planar`",
                    Content::Graph => "`match` or `factor`",
                    Content::Costs => "`pair` or `assign`",
                    Content::Mesh => "`planar`",
                    _ => "`solve`",
                };
                self.error(format_args!(
                    "{error}; use {commands}, or name the format with --format"
                ))
            }
            error => self.error(error),
        }
    }

    /// Prints a reader's warnings about this file.
    pub fn warn(&self, warnings: &[Warning]) {
        for warning in warnings {
            self.warn_that(warning.to_string_with(option));
        }
    }

    /// The same, with `advice` after the first warning.
    pub fn warn_and_advise(&self, warnings: &[Warning], advice: impl FnOnce() -> &'static str) {
        if let [first, rest @ ..] = warnings {
            self.warn_that(first.to_string_with(option) + advice());
            self.warn(rest);
        }
    }

    pub fn warn_that(&self, message: impl Display) {
        terminal::warn(format_args!("{}: {message}", self.0));
    }
}

/// How a file was read, and the option that would use its weights if they play no part.
pub fn describe_reading(reading: &Reading) -> String {
    match reading.unused_weights.clone().map(Setting::Weights) {
        Some(weights) => format!(
            "{reading}; the weights play no part unless you pass {}",
            option(&weights)
        ),
        None => reading.to_string(),
    }
}

/// The option that makes `setting`.
fn option(setting: &Setting) -> String {
    match setting {
        Setting::Header(true) | Setting::Bipartite(true) | Setting::Points | Setting::Distances => {
            format!("--{}", setting.name())
        }
        Setting::Header(false) | Setting::Bipartite(false) => format!("--no-{}", setting.name()),
        Setting::Weights(what) => {
            let option = WEIGHTS_OPTION.get().unwrap_or(&"--maximize");
            format!("{option} {}", terminal::Name(what))
        }
        Setting::Sheet(name) => format!("--sheet {}", terminal::Name(name)),
        Setting::Delimiter('\'') => "--delimiter \"'\"".to_owned(),
        Setting::Delimiter(mark) if mark.is_ascii_punctuation() => format!("--delimiter '{mark}'"),
        _ => format!("--{} {}", setting.name(), setting.value()),
    }
}
