//! `--veripb`.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::{fs, io};

use edgecsp_formats::Format;
use edgecsp_formats::formula::NamedFormula;
use edgecsp_solver::veripb::{self, Input};
use edgecsp_solver::{Document, Outcome, Status, Stop};

use crate::error::{Error, Result};
use crate::report::Report;
use crate::{files, interrupt, progress, terminal};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct VeripbOptions {
    /// If a CNF or OPB formula is unsatisfiable, write a proof that VeriPB checks against it
    #[arg(long, value_name = "PATH")]
    veripb: Option<PathBuf>,
}

/// A proof that is asked for, about a file that VeriPB can read.
pub struct Request<'a> {
    path: &'a Path,
    input: Input<'a>,
    /// The name of the file's format, which is also VeriPB's option for it.
    format: &'static str,
    source: &'a Path,
}

impl VeripbOptions {
    /// Claims the file to be written.
    pub fn begin(&self) -> Result<()> {
        self.veripb.as_deref().map_or(Ok(()), files::claim_output)
    }

    /// Refuses the option, since the input is an instance.
    pub fn refuse_instance(&self) -> Result<()> {
        let advice =
            "--veripb needs a CNF or OPB file; `edgecsp convert FILE formula.opb` writes one";
        self.veripb
            .as_ref()
            .map_or(Ok(()), |_| Err(Error::usage(advice)))
    }

    /// What is to be written about `named`, which is `document` and was read from `source`.
    pub fn request<'a>(
        &'a self,
        source: &'a Path,
        document: Document,
        named: &'a NamedFormula,
    ) -> Option<Request<'a>> {
        let path = self.veripb.as_deref()?;
        let format = if document.format() == Format::Opb {
            "opb"
        } else {
            "cnf"
        };
        let input = document.veripb_input(named).inspect_err(|unreadable| {
            let (source, path) = (source.display(), path.display());
            terminal::warn(format_args!(
                "{unreadable}, so {path} will not be written; `edgecsp convert {source} \
                 plain.{format}` writes a file that it can read, which you can then solve"
            ));
        });
        Some(Request {
            path,
            input: input.ok()?,
            format,
            source,
        })
    }

    /// Adds to `report` whether a proof was written, and the `command` that checks it.
    pub fn describe(&self, command: Option<String>, report: &mut Report) {
        if self.veripb.is_some() {
            report.field("veripb", command.is_some());
        }
        report
            .remarks
            .extend(command.map(|command| format!("to check the proof: {command}")));
    }
}

impl Request<'_> {
    /// Writes the proof of `outcome`, and returns the command that checks it. Where there is no
    /// proof, says why, and leaves the file as it was.
    pub fn write(&self, outcome: &Outcome) -> Result<Option<String>> {
        match outcome.status() {
            Status::Unsatisfiable => {}
            Status::Satisfiable => return self.decline("the formula is satisfiable"),
            Status::Unknown => return self.decline("there is no answer"),
        }
        let stop = interrupt::time_limit().map_or_else(Stop::default, |(start, limit)| {
            Stop::default().after(limit.saturating_sub(start.elapsed()))
        });
        let mut failure = None;
        let content = |out: &mut terminal::Output| match self.input.write_proof(
            out,
            outcome.certificate(),
            &stop,
        ) {
            Ok(()) => Ok(()),
            Err(veripb::Error::Io(error)) => Err(error),
            Err(error) => Err(io::Error::other(failure.insert(error).to_string())),
        };
        let written = interrupt::solving(|| {
            progress::spin("writing the proof", || files::write(self.path, content))
        });
        match failure {
            Some(error @ veripb::Error::Invalid) => Err(Error::internal(error)),
            Some(error) => self.decline(error),
            None => written.map(|()| Some(self.command())),
        }
    }

    fn decline(&self, reason: impl Display) -> Result<Option<String>> {
        let path = self.path.display();
        terminal::warn(format_args!("{reason}, so {path} was not written"));
        Ok(None)
    }

    fn command(&self) -> String {
        let (format, mut source) = (self.format, self.source.display().to_string());
        if files::is_standard_stream(self.source) || !self.source.is_file() {
            source = format!("formula.{format}");
        } else if !is_plain_text(self.source) {
            terminal::warn(format_args!(
                "VeriPB cannot read {source}, which is compressed or is not plain UTF-8; the proof \
                 is for the same text, decompressed and saved as UTF-8 without a byte-order mark"
            ));
            source = format!("plain.{format}");
        }
        format!("veripb --{format} {source} {}", self.path.display())
    }
}

/// Whether VeriPB, which decodes nothing, finds the same lines in the file as we do.
fn is_plain_text(path: &Path) -> bool {
    fs::read_to_string(path).is_ok_and(|text| {
        let has_bare_return = text.split('\r').skip(1).any(|rest| !rest.starts_with('\n'));
        !text.contains(['\u{feff}', '\0', '\x1a']) && !has_bare_return
    })
}
