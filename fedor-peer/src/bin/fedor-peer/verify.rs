use std::path::PathBuf;

use fedor_pool::ledger::Ledger;
use serde_json::json;

use crate::{
    failure::{About, Failure},
    files::read_group,
    output::{Format, note, print_record},
};

#[derive(clap::Args)]
pub(crate) struct Options {
    /// A peer's ledger
    ledger: PathBuf,
    /// The group file that you trust; without it, the ledger's own copy is taken
    #[arg(long, value_name = "FILE")]
    group: Option<PathBuf>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(crate) fn run(options: &Options) -> Result<(), Failure> {
    let trusted = options.group.as_deref().map(read_group).transpose()?;
    let ledger = Ledger::open(&options.ledger).about(&options.ledger)?;
    let verified = fedor_peer::verify(&ledger).about(&options.ledger)?;
    match trusted {
        Some(group) if group.hash() != verified.group().hash() => {
            let cause = "it was signed by another group, or under other rules".to_owned();
            return Err(Failure::Failed(cause)).about(&options.ledger);
        }
        Some(_) => {}
        None => note(
            "the keys come from the ledger itself; pass --group to check them against your group file",
        ),
    }
    let proofs: Vec<String> = verified
        .accusations()
        .iter()
        .map(ToString::to_string)
        .collect();
    let fields = [
        ("rounds", json!(verified.rounds())),
        ("history_hash", json!(hex::encode(verified.hash()))),
        ("group_hash", json!(hex::encode(verified.group().hash()))),
        ("removed", json!(verified.removed())),
        ("proofs", json!(proofs)),
    ];
    Ok(print_record(options.format, &fields)?)
}
