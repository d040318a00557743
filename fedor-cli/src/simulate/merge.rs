//! `fedor merge`: join the shards of a simulation.

use std::{collections::BTreeMap, path::PathBuf};

use super::{results::Results, shard::Shard};
use crate::{
    failure::{Failure, Result},
    output::{Output, listed},
    scenario::Scenario,
};

#[derive(Debug, clap::Args)]
pub(crate) struct MergeOptions {
    /// The files of `simulate --shard`, in any order
    #[arg(required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    output: Output,
}

pub(crate) fn merge(options: &MergeOptions) -> Result {
    let read = |path: &PathBuf| Ok((path.display().to_string(), Shard::read(path)?));
    let mut shards: Vec<(String, Shard)> = options.files.iter().map(read).collect::<Result<_>>()?;
    refuse_strangers(&shards)?;
    shards.sort_by_key(|(_, shard)| shard.part.index);
    refuse_gaps(&shards)?;

    let (name, first) = &shards[0];
    let scenario = Scenario::parse(&format!("the scenario in {name}"), &first.scenario)?;
    let mut results = Results::new(&scenario);
    for (name, shard) in &shards {
        let experiments = shard.part.of(scenario.simulation.experiments()).count();
        let width = results.figures_per_experiment();
        let fits = |rows: &Vec<Vec<f64>>| {
            rows.len() == experiments && rows.iter().all(|row| row.len() == width)
        };
        if shard.figures.len() != scenario.mechanisms.len() || !shard.figures.iter().all(fits) {
            return Err(Failure::input(format!(
                "{name}: this shard's results do not fit its scenario"
            )));
        }
        for (mechanism, rows) in shard.figures.iter().enumerate() {
            rows.iter()
                .for_each(|figures| results.push(mechanism, figures));
        }
    }
    results.print(options.output)
}

/// Names a shard that does not belong to the sweep that most belong to.
fn refuse_strangers(shards: &[(String, Shard)]) -> Result {
    let mut sweeps: BTreeMap<(String, u64, &str), Vec<&str>> = BTreeMap::new();
    for (name, shard) in shards {
        // Comments and spacing do not make another scenario.
        let scenario = shard
            .scenario
            .parse::<toml::Table>()
            .map(|table| table.to_string());
        let sweep = (
            scenario.unwrap_or_default(),
            shard.part.count,
            shard.release.as_str(),
        );
        sweeps.entry(sweep).or_default().push(name);
    }
    let mut sweeps: Vec<_> = sweeps.into_iter().collect();
    sweeps.sort_by_key(|(_, names)| names.len());
    let [(odd, strangers), .., (usual, members)] = &sweeps[..] else {
        return Ok(());
    };
    let difference = if odd.0 != usual.0 {
        "is from another scenario than".to_owned()
    } else if odd.1 != usual.1 {
        format!("is one of {} shards, not of {} like", odd.1, usual.1)
    } else {
        format!("is from release {}, not from {} like", odd.2, usual.2)
    };
    Err(Failure::input(format!(
        "{} {difference} {}",
        strangers[0], members[0]
    )))
}

/// `shards` is in order, and not empty.
fn refuse_gaps(shards: &[(String, Shard)]) -> Result {
    if let Some([(first, shard), (second, _)]) = shards
        .windows(2)
        .find(|pair| pair[0].1.part == pair[1].1.part)
    {
        return Err(Failure::input(format!(
            "shard {} is repeated: it is in {first} and in {second}",
            shard.part
        )));
    }
    let count = shards[0].1.part.count;
    let is_missing = |index: &u64| {
        shards
            .binary_search_by_key(index, |(_, shard)| shard.part.index)
            .is_err()
    };
    let missing: Vec<String> = (1..=count)
        .filter(is_missing)
        .map(|index| format!("{index}/{count}"))
        .collect();
    match &missing[..] {
        [] => Ok(()),
        [one] => Err(Failure::input(format!("shard {one} is missing"))),
        many => Err(Failure::input(format!(
            "shards {} are missing",
            listed(many.iter().map(String::as_str), 20)
        ))),
    }
}
