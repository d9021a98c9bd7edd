//! The options of every command: threads, the time limit and logging.

use std::io;
use std::time::Duration;

use tracing::Level;
use tracing_subscriber::fmt::format::FmtSpan;
use tracing_subscriber::fmt::time::Uptime;

use crate::error::{Error, Result};
use crate::{files, interrupt, progress};

/// More threads than this would only cost memory.
const MOST_THREADS: i64 = 1024;

#[derive(clap::Args)]
#[command(next_help_heading = "Running")]
pub struct RuntimeOptions {
    /// The number of threads, which never changes the output [default: 0, one for each core]
    #[arg(long, global = true, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(..=MOST_THREADS))]
    threads: Option<u16>,

    /// Give up after this long, reading included
    #[arg(long, global = true, value_name = "SECONDS", value_parser = parse_seconds)]
    time_limit: Option<Duration>,

    /// Log phases and their times on standard error; repeat for each step
    #[arg(short, long, global = true, action = clap::ArgAction::Count)]
    verbose: u8,
}

impl RuntimeOptions {
    /// Sets up the process.
    pub fn apply(&self) -> Result<()> {
        let no_thread = |error: &dyn std::error::Error| {
            Error::no_answer(format_args!("cannot start a thread: {error}"))
        };
        files::note_inherited();
        interrupt::handle_signals().map_err(|error| no_thread(&error))?;
        if let Some(limit) = self.time_limit {
            interrupt::start_timer(limit).map_err(|error| no_thread(&error))?;
        }
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .use_current_thread()
            .build_global()
            .map_err(|error| no_thread(&error))?;
        match self.verbose {
            0 => progress::enable(),
            1 => log(Level::DEBUG),
            _ => log(Level::TRACE),
        }
        Ok(())
    }
}

fn log(level: Level) {
    tracing_subscriber::fmt()
        .with_writer(io::stderr)
        .with_max_level(level)
        .with_span_events(FmtSpan::CLOSE)
        .with_timer(Uptime::default())
        .with_target(false)
        .log_internal_errors(false)
        .init();
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse::<f64>().ok();
    (seconds.filter(|&seconds| seconds > 0.0))
        .map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        .ok_or("expected a number of seconds above 0, such as 10 or 0.5")
}
