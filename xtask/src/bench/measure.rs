//! One run of one solver: its answer, its times and its peak memory.
//!
//! The peak memory of a child starts from that of its parent, so output is streamed and never held.

use std::fmt;
use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, BufRead, BufReader, Seek};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use wait4::{ResUse, Wait4};

use super::figure::Figure;

/// The seconds after which a run is stopped, and who stops it.
#[derive(Clone, Copy)]
pub enum Limit {
    /// We kill the process.
    Enforced(u32),
    /// The process ends itself with SIGALRM, counting from the start of its own clock.
    Alarm(u32),
}

const SIGALRM: i32 = 14;

/// What a solver said. A peer gives only some of the keys.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Answer {
    pub status: Option<String>,
    pub method: Option<String>,
    pub size: Option<u64>,
    pub inconsistent: Option<u64>,
    pub objective: Option<Objective>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Objective {
    value: Option<i64>,
}

impl Answer {
    /// Whether the two share a key, and have the same value for all that they share.
    pub fn agrees_with(&self, other: &Self) -> bool {
        fn equal<T: PartialEq>(a: &Option<T>, b: &Option<T>) -> Option<bool> {
            Some(a.as_ref()? == b.as_ref()?)
        }
        let shared = [
            equal(&self.status, &other.status),
            equal(&self.objective, &other.objective),
            equal(&self.size, &other.size),
            equal(&self.inconsistent, &other.inconsistent),
        ];
        shared.contains(&Some(true)) && !shared.contains(&Some(false))
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(Objective { value: Some(value) }) = self.objective {
            return write!(f, "{value}");
        }
        match (&self.status, self.size) {
            (Some(status), _) if self.method.as_deref() == Some("sat") => {
                write!(f, "{status} (fallback)")
            }
            (Some(status), _) => f.write_str(status),
            (None, Some(size)) => write!(f, "{size}"),
            (None, None) => f.write_str("none"),
        }
    }
}

#[derive(Deserialize)]
struct Seconds {
    #[serde(default)]
    read: f64,
    solve: f64,
}

#[derive(Deserialize)]
struct Timed {
    seconds: Seconds,
}

/// The figures of a run, or their medians over several. Times are in seconds.
#[derive(Clone)]
pub struct Measurement {
    /// `None` if the run was stopped.
    pub answer: Option<Answer>,
    pub read: Figure,
    pub solve: Figure,
    /// From the start of the process to its end.
    pub whole: Figure,
    pub mebibytes: Figure,
}

impl Measurement {
    /// Each figure's median, the lower one of two. A stopped run stands for them all.
    pub fn median(runs: &[Self]) -> Self {
        if let Some(stopped) = runs.iter().find(|run| run.answer.is_none()) {
            return stopped.clone();
        }
        let median = |figure: fn(&Self) -> Figure| {
            let mut values: Vec<f64> = runs.iter().filter_map(|run| figure(run).value()).collect();
            values.sort_by(f64::total_cmp);
            let middle = values.get(values.len().saturating_sub(1) / 2);
            middle.map_or(Figure::Unknown, |&value| Figure::Exact(value))
        };
        Self {
            answer: runs[0].answer.clone(),
            read: median(|run| run.read),
            solve: median(|run| run.solve),
            whole: median(|run| run.whole),
            mebibytes: median(|run| run.mebibytes),
        }
    }

    /// Reading and solving together.
    pub fn read_and_solve(&self) -> Figure {
        match self.read {
            Figure::Exact(read) => self.solve.map(|solve| read + solve),
            _ => self.whole,
        }
    }
}

/// A process that has ended, with its standard output.
pub struct Run {
    output: File,
    stopped: bool,
    limit: f64,
    seconds: f64,
    mebibytes: f64,
}

impl Run {
    /// Runs `command` to its end or its limit. Any other way of ending is an error.
    pub fn of(mut command: Command, limit: Limit) -> Result<Self> {
        let output = tempfile::tempfile()?;
        command.stdin(Stdio::null()).stdout(output.try_clone()?);
        let start = Instant::now();
        let mut child = (command.spawn()).with_context(|| format!("cannot start {command:?}"))?;
        let mut killed = false;
        let ResUse { status, rusage } = loop {
            if let Some(ended) = child.try_wait4()? {
                break ended;
            }
            if matches!(limit, Limit::Enforced(limit) if start.elapsed().as_secs() >= limit.into())
            {
                child.kill()?;
                killed = true;
            }
            std::thread::sleep(Duration::from_millis(2));
        };
        let (stopped, limit) = match limit {
            Limit::Enforced(limit) => (killed, limit),
            Limit::Alarm(limit) => (signal(status) == Some(SIGALRM), limit),
        };
        ensure!(stopped || status.success(), "{command:?}: {status}");
        Ok(Self {
            output,
            stopped,
            limit: limit.into(),
            seconds: start.elapsed().as_secs_f64(),
            mebibytes: rusage.maxrss as f64 / f64::from(1 << 20),
        })
    }

    /// The figures of a run whose output is not JSON.
    pub fn untimed(&self) -> Measurement {
        let figure = if self.stopped {
            Figure::Above
        } else {
            Figure::Exact
        };
        Measurement {
            answer: (!self.stopped).then(Answer::default),
            read: Figure::Unknown,
            solve: Figure::Unknown,
            whole: figure(self.seconds),
            mebibytes: figure(self.mebibytes),
        }
    }

    /// The figures of a run that wrote JSON: the first answer, and the times summed over all.
    pub fn timed(&self) -> Result<Measurement> {
        let mut measurement = self.untimed();
        if self.stopped {
            measurement.solve = Figure::Above(self.limit);
            return Ok(measurement);
        }
        let json = || self.reader().map(serde_json::Deserializer::from_reader);
        let Some(answer) = json()?.into_iter().next() else {
            bail!("the solver wrote nothing");
        };
        measurement.answer = Some(answer?);
        let (mut read, mut solve) = (0.0, 0.0);
        for line in json()?.into_iter::<Timed>() {
            let seconds = line?.seconds;
            read += seconds.read;
            solve += seconds.solve;
        }
        measurement.read = Figure::Exact(read);
        measurement.solve = Figure::Exact(solve);
        Ok(measurement)
    }

    /// A hash of the output.
    pub fn digest(&self) -> Result<u64> {
        ensure!(!self.stopped, "the run reached its time limit");
        let mut hasher = DefaultHasher::new();
        for line in self.reader()?.split(b'\n') {
            hasher.write(&line?);
            hasher.write_u8(b'\n');
        }
        Ok(hasher.finish())
    }

    fn reader(&self) -> io::Result<BufReader<&File>> {
        (&self.output).rewind()?;
        Ok(BufReader::new(&self.output))
    }
}

#[cfg(unix)]
fn signal(status: std::process::ExitStatus) -> Option<i32> {
    std::os::unix::process::ExitStatusExt::signal(&status)
}

#[cfg(not(unix))]
fn signal(_: std::process::ExitStatus) -> Option<i32> {
    None
}

#[cfg(test)]
mod tests {
    use super::Answer;

    fn agree(ours: &str, theirs: &str) -> bool {
        let [ours, theirs]: [Answer; 2] = [ours, theirs].map(|j| serde_json::from_str(j).unwrap());
        ours.agrees_with(&theirs)
    }

    #[test]
    fn answers_agree_only_on_the_evidence_of_a_shared_key() {
        assert!(agree(r#"{"status":"sat","size":3}"#, r#"{"status":"sat"}"#));
        assert!(!agree(r#"{"size":3}"#, r#"{"size":4}"#));
        assert!(!agree(
            r#"{"objective":{"value":3}}"#,
            r#"{"objective":{"value":4}}"#
        ));
        assert!(!agree(r#"{"size":3}"#, r#"{"status":"sat"}"#));
        assert!(!agree(
            r#"{"status":"unsat","inconsistent":1}"#,
            r#"{"status":"unsat","inconsistent":3}"#
        ));
    }
}
