//! `fedor allocate`: play the rounds of a table, in memory or into a ledger.

mod columns;
mod preview;
mod range;
mod reconcile;
mod rules;
mod store;

use std::{io::Write, path::PathBuf};

use fedor_pool::Pool;
use fedor_table::{Reading, TableOptions};

use self::{preview::Absences, range::Range, rules::RuleOptions};
use crate::{
    failure::{Failure, Result},
    ledger_file::LedgerFile,
    output::{self, Output, RoundPrinter, note},
    reports::{self, Demand},
};

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    #[command(flatten)]
    rules: RuleOptions,
    #[command(flatten)]
    demand: Demand,
    #[command(flatten)]
    output: Output,
    /// Show every round of a long table, not just the first and the last
    #[arg(long)]
    all: bool,
    /// Store the rounds in this file, which is created or carried on from
    #[arg(long, value_name = "FILE", help_heading = "Running a pool")]
    ledger: Option<PathBuf>,
    /// Show which rounds would be stored and who is absent from them, but no winners
    #[arg(long, help_heading = "Running a pool")]
    dry_run: bool,
    #[command(flatten)]
    range: Range,
    #[command(flatten)]
    table: TableOptions,
}

pub(crate) fn run(options: &Options) -> Result {
    match &options.ledger {
        Some(path) => store::run(options, LedgerFile(path)),
        None => replay(options),
    }
}

fn replay(options: &Options) -> Result {
    let demand = &options.demand;
    let rules = options.rules.new_rules(demand)?;
    let table = demand.read(&options.table, Reading::default())?;
    let rounds = options.range.select(&table)?;
    let names: Vec<&str> = table.participants().iter().map(String::as_str).collect();
    reports::check(&table, &rounds, &rules, names.len())?;

    let mut pool = Pool::new(rules, demand.open_seed());
    if let Some(shares) = demand.read_shares(&options.table.file, &names)? {
        pool.set_shares(shares)
            .map_err(|cause| demand.refuse_shares(cause))?;
    }
    if options.dry_run {
        return Absences::among(&names).print(options.output, &rounds, 0);
    }
    if demand.seed.is_none() {
        note(
            "with seed 0 the draws are predictable: fine for replaying the past, but run a live pool with --ledger",
        );
    }

    let mut printer = RoundPrinter::new(
        output::stdout(),
        options.output.format,
        pool.rules(),
        !options.all,
    )?;
    for round in &rounds {
        let allocation = pool.play(&reports::pairs(round)).map_err(Failure::input)?;
        printer.round(round.label().as_str(), &allocation, None)?;
    }
    Ok(printer.finish(&pool)?.flush()?)
}
