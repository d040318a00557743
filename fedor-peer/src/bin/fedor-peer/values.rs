//! A member's values, and the round that each is for.

use std::{
    fs::{self, File},
    io::{self, BufRead, BufReader, Read},
    path::Path,
    sync::mpsc::{self, Receiver, SyncSender, TryRecvError},
    thread,
};

use fedor_pool::Values;
use fedor_table::{Entry, LabelKind, LiveSeries, Series, Source, TableOptions};

use crate::{
    failure::{About, Failure},
    output::note,
};

const MOST_LINE_BYTES: u64 = 1 << 16;
const LINES_READ_AHEAD: usize = 256;

/// A round and its value; `None` is absent.
type Numbered = (u64, Option<f64>);

pub(crate) enum Supply {
    Ready(Option<f64>),
    NotYet,
    Ended,
}

/// Gives each entry its round: the number that it comes with, or else the next.
pub(crate) struct Numbering {
    /// Numbers the entries from here on, whatever their labels.
    pub(crate) first_round: Option<u64>,
    pub(crate) values: Values,
    /// The round that the ledger has come to.
    pub(crate) open_round: u64,
    pub(crate) has_committed: bool,
}

impl Numbering {
    /// Numbers an entry that follows the one for round `last`. A fault comes without its place.
    fn number(&self, entry: &Entry, last: Option<u64>, is_live: bool) -> Result<Numbered, String> {
        let next = last.map_or(self.first_round.unwrap_or(1), |last| last.saturating_add(1));
        let round = match entry.label() {
            _ if self.first_round.is_some() => next,
            Some(label) if label.kind() == LabelKind::Number => {
                let round = label.as_str().parse().ok().filter(|&round| round >= next);
                round.ok_or_else(|| {
                    format!("expected round {next} or a later one, not {label}; to number the values in order, pass --first-round")
                })?
            }
            // A stream may be the old one over again, or only what is new.
            _ if last.is_none() && is_live && (self.open_round > 1 || self.has_committed) => {
                return Err(format!(
                    "this value has no round number, and the ledger is at round {}: write round,value or pass --first-round",
                    self.open_round
                ));
            }
            Some(label) if last.is_none() => {
                note(format_args!(
                    "rounds go by number: {label} is round 1, and each row is the next"
                ));
                next
            }
            _ => next,
        };
        if last.is_none() && round > self.open_round {
            note(format_args!(
                "absent until round {round}, the first that has a value"
            ));
        }
        match entry.value() {
            Some(value) if self.values == Values::Uniform && !(0.0..=1.0).contains(&value) => Err(
                format!("this group's values are percentiles from 0 to 1, not {value}"),
            ),
            value => Ok((round, value)),
        }
    }
}

pub(crate) struct Feed {
    entries: Receiver<Result<Numbered, Failure>>,
    latest: Option<Numbered>,
}

impl Feed {
    /// A file is read and checked whole. A pipe or a terminal is read as its lines come.
    pub(crate) fn open(
        path: &Path,
        options: &TableOptions,
        numbering: Numbering,
    ) -> Result<Self, Failure> {
        let is_stream = |about: fs::Metadata| !about.is_file() && !about.is_dir();
        let entries = if path == Path::new("-") || fs::metadata(path).is_ok_and(is_stream) {
            let (sender, entries) = mpsc::sync_channel(LINES_READ_AHEAD);
            let (path, options) = (path.to_owned(), options.clone());
            thread::spawn(move || {
                if let Err(failure) = follow(&path, &options, &numbering, &sender) {
                    let _ = sender.send(Err(failure));
                }
            });
            entries
        } else {
            let series = Series::read(Source::open(path)?, options)?;
            series.notes().iter().for_each(note);
            let (sender, entries) = mpsc::channel();
            let mut last = None;
            for entry in series.entries() {
                let numbered = (numbering.number(entry, last, false)).map_err(|cause| {
                    Failure::Input(format!("{}: {cause}", series.place(entry.line())))
                })?;
                last = Some(numbered.0);
                let _ = sender.send(Ok(numbered));
            }
            entries
        };
        Ok(Self {
            entries,
            latest: None,
        })
    }

    /// The value for a round, passing over those of earlier rounds. A round that
    /// the entries skip is one of absence.
    pub(crate) fn value_for(&mut self, round: u64) -> Result<Supply, Failure> {
        loop {
            if let Some((latest, value)) = self.latest.filter(|(latest, _)| *latest >= round) {
                return Ok(Supply::Ready(value.filter(|_| latest == round)));
            }
            match self.entries.try_recv() {
                Ok(entry) => self.latest = Some(entry?),
                Err(TryRecvError::Empty) => return Ok(Supply::NotYet),
                Err(TryRecvError::Disconnected) => return Ok(Supply::Ended),
            }
        }
    }
}

fn follow(
    path: &Path,
    options: &TableOptions,
    numbering: &Numbering,
    sender: &SyncSender<Result<Numbered, Failure>>,
) -> Result<(), Failure> {
    let (name, stream): (_, Box<dyn Read>) = if path == Path::new("-") {
        ("standard input".into(), Box::new(io::stdin()))
    } else {
        (
            path.to_string_lossy(),
            Box::new(File::open(path).about(path)?),
        )
    };
    let (mut stream, mut series) = (BufReader::new(stream), LiveSeries::new(&name, options));
    let mut last = None;
    for number in 1_u64.. {
        let bad_line = |cause: &str| Failure::Input(format!("{name}, line {number}: {cause}"));
        let mut line = Vec::new();
        match (&mut stream)
            .take(MOST_LINE_BYTES)
            .read_until(b'\n', &mut line)? as u64
        {
            0 => break,
            MOST_LINE_BYTES => return Err(bad_line("the line is too long")),
            _ => {}
        }
        let line = str::from_utf8(&line).map_err(|_| bad_line("a stream must be UTF-8 text"))?;
        if let Some(entry) = series.push(line)? {
            let numbered = numbering
                .number(&entry, last, true)
                .map_err(|cause| bad_line(&cause))?;
            last = Some(numbered.0);
            if sender.send(Ok(numbered)).is_err() {
                break;
            }
        }
    }
    Ok(())
}
