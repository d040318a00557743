//! Reading a table of reports for a pool, with every report checked before any is played.

use std::path::{Path, PathBuf};

use fedor_core::{History, Share};
use fedor_pool::{Rules, Seed, Shares, Values};
use fedor_table::{FileOptions, Reading, Reports, Round, Source, TableOptions, fold_name};

use crate::{
    failure::{Failure, Result},
    output::{listed, note},
};

/// What `allocate` and `compare` both ask about a table.
#[derive(Debug, clap::Args)]
pub(crate) struct Demand {
    /// The table: round,participant,value or a column per participant, as CSV, TSV, xlsx or ods;
    /// - is standard input
    pub(crate) file: PathBuf,
    /// What the values are: `learned` for needs in any unit, `uniform` for percentiles from 0 to 1
    /// [default: learned]
    #[arg(long, value_name = "KIND")]
    pub(crate) values: Option<Values>,
    /// How many earlier values a percentile is learned from [default: 1000]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    pub(crate) history: Option<History>,
    /// Seed of the random draws [default: 0, or a secret one for a new ledger]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    pub(crate) seed: Option<u64>,
    /// A table of participant,share; anyone not listed has a share of 1
    #[arg(long, value_name = "FILE")]
    pub(crate) shares: Option<PathBuf>,
}

impl Demand {
    pub(crate) fn apply_to(&self, rules: Rules) -> Rules {
        let (values, history) = (rules.values(), rules.history());
        rules
            .with_values(self.values.unwrap_or(values))
            .with_history(self.history.unwrap_or(history))
    }

    /// The seed for replaying the past.
    pub(crate) fn open_seed(&self) -> Seed {
        Seed::from_number(self.seed.unwrap_or(0))
    }

    pub(crate) fn read(&self, options: &TableOptions, remembered: Reading) -> Result<Reports> {
        let stdin = Path::new("-");
        if self.file == stdin && self.shares.as_deref() == Some(stdin) {
            return Err(Failure::input(
                "the table and --shares cannot both be standard input",
            ));
        }
        let reports = Reports::read(Source::open(&self.file)?, options, remembered)?;
        reports.notes().iter().for_each(note);
        Ok(reports)
    }

    /// The shares of `--shares`, with a share of 1 for each of `participants` that it leaves out.
    pub(crate) fn read_shares(
        &self,
        options: &FileOptions,
        participants: &[&str],
    ) -> Result<Option<Shares>> {
        let Some(path) = &self.shares else {
            return Ok(None);
        };
        let table = fedor_table::Shares::read(Source::open(path)?, options)?;
        table.notes().iter().for_each(note);

        let known = KnownNames::new(participants.iter().copied());
        let mut shares: Vec<(&str, Share)> = participants
            .iter()
            .map(|&name| (name, Share::default()))
            .collect();
        let mut strangers = Vec::new();
        for row in table.as_slice() {
            let (name, place) = (row.participant(), || table.place(row.line()));
            if !known.has(name, place)? {
                strangers.push(name);
            }
            let refuse = |cause| Failure::input(format!("{}: {cause}", place()));
            shares.push((name, Share::new(row.value()).map_err(refuse)?));
        }
        if !strangers.is_empty() {
            note(format!(
                "--shares lists some who have never reported: {}",
                listed(strangers.into_iter(), 8)
            ));
        }
        Ok(Some(shares.into_iter().collect()))
    }

    pub(crate) fn refuse_shares(&self, cause: impl std::fmt::Display) -> Failure {
        let path = self.shares.as_deref().unwrap_or(Path::new(""));
        Failure::input(format!("--shares {}: {cause}", path.display()))
    }
}

/// Names that a pool has, to hold new ones against.
#[derive(Debug)]
pub(crate) struct KnownNames<'a>(std::collections::HashMap<String, &'a str>);

impl<'a> KnownNames<'a> {
    pub(crate) fn new(names: impl Iterator<Item = &'a str>) -> Self {
        Self(names.map(|name| (fold_name(name), name)).collect())
    }

    /// Whether the name is known. One that is nearly so is most likely a slip, and is refused.
    pub(crate) fn has(&self, name: &str, place: impl FnOnce() -> String) -> Result<bool> {
        match self.0.get(&fold_name(name)) {
            Some(&known) if known != name => Err(Failure::input(format!(
                "{}: {name:?} differs only in case or spacing from the participant {known:?}; spell \
                 them alike, or clearly apart",
                place()
            ))),
            known => Ok(known.is_some()),
        }
    }
}

/// Refuses what a pool of these rules would refuse halfway through, and names the line.
pub(crate) fn check(
    reports: &Reports,
    rounds: &[Round<'_>],
    rules: &Rules,
    participants: usize,
) -> Result {
    if participants > rules.most_participants() {
        return Err(Failure::input(format!(
            "{participants} participants are too many: with --window {} and --history {} the limit is {}",
            rules.window(),
            rules.history(),
            rules.most_participants()
        )));
    }
    let refusals = rounds.iter().flat_map(Round::reports).filter_map(|report| {
        Some((
            report.line(),
            rules
                .check_report(report.participant(), report.value())
                .err()?,
        ))
    });
    let Some((line, cause)) = refusals.min_by_key(|(line, _)| *line) else {
        return Ok(());
    };
    let option = if rules.values() == Values::Uniform {
        " (--values uniform)"
    } else {
        ""
    };
    Err(Failure::input(format!(
        "{}: {cause}{option}",
        reports.place(line)
    )))
}

/// A round's reports as a pool takes them.
pub(crate) fn pairs<'a>(round: &Round<'a>) -> Vec<(&'a str, f64)> {
    round
        .reports()
        .map(|report| (report.participant(), report.value()))
        .collect()
}
