//! Opening a ledger and storing one more round, when it is young and when it is old.

use std::{error::Error, path::Path, time::Duration};

use criterion::Criterion;
use fedor_core::Key;
use fedor_pool::{
    Rules, Seed, Shares,
    ledger::{Keys, Ledger, LedgerError},
};

const NAMES: [&str; 9] = ["a", "b", "c", "d", "e", "f", "g", "h", "i"];

fn add_rounds(path: &Path, count: u64) -> Result<(), LedgerError> {
    let mut ledger = Ledger::open(path)?;
    let mut batch = ledger.write()?;
    for _ in 0..count {
        let round = batch.pool()?.rounds();
        let mut rng = Key::new(round).rng();
        batch.play(&round.to_string(), &NAMES.map(|name| (name, rng.uniform())))?;
    }
    batch.commit()
}

fn main() -> Result<(), Box<dyn Error>> {
    // Few enough steps that the young ledger stays young.
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500))
        .configure_from_args();
    let (folder, rules) = (tempfile::tempdir()?, Rules::new("3,2,1".parse()?));
    for rounds in [2000, 100_000] {
        let path = folder.path().join(format!("{rounds}.db"));
        Ledger::create(
            &path,
            &rules,
            Keys::Seed(Seed::from_number(0)),
            &Shares::equal(),
        )?;
        add_rounds(&path, rounds)?;
        criterion.bench_function(&format!("one round after {rounds}"), |bencher| {
            bencher.iter(|| add_rounds(&path, 1).expect("the ledger takes a round"));
        });
    }
    Ok(())
}
