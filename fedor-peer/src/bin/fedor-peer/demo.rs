//! A whole group as real processes on the loopback address.

use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    net::{Ipv4Addr, TcpListener},
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use fedor_core::{Key, Slots};
use fedor_peer::SecretKey;
use fedor_pool::{MechanismKind, ledger::Ledger};
use serde_json::json;

use crate::{
    failure::{About, Failure},
    output::{Format, note, print_record},
};

const GROUP_FILE: &str = "group.toml";

#[derive(clap::Args)]
pub(crate) struct Options {
    /// How many peers to start
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u8).range(2..=64))]
    peers: u8,
    /// How many rounds to play
    #[arg(long, value_name = "R", default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    rounds: u32,
    /// A new or empty folder for the group file and each peer's key, values, ledger and log
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The slots' weights, best first
    #[arg(long, value_name = "W,W,...", default_value = "3,2,1")]
    weights: Slots,
    /// fedor or fedor-quota
    #[arg(long, default_value_t)]
    mechanism: MechanismKind,
    /// How to print the figures
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(crate) fn run(options: &Options) -> Result<(), Failure> {
    let folder = &options.out;
    let digits = options.peers.to_string().len();
    let names: Vec<String> = (1..=options.peers)
        .map(|number| format!("peer-{number:0digits$}"))
        .collect();
    prepare(options, &names).about(folder)?;

    let start = Instant::now();
    let mut processes = Processes(Vec::new());
    for name in &names {
        processes
            .0
            .push((name.clone(), spawn(folder, name).about(folder)?));
    }
    processes.wait(folder)?;
    let seconds = start.elapsed().as_secs_f64();

    let (mut frames, mut bytes, mut last_rounds) = (0, 0, Vec::new());
    for name in &names {
        let path = folder.join(format!("{name}.traffic"));
        let sent: [u64; 2] =
            serde_json::from_slice(&fs::read(&path).about(&path)?).map_err(io::Error::from)?;
        fs::remove_file(&path).about(&path)?;
        (frames, bytes) = (frames + sent[0], bytes + sent[1]);
        let path = folder.join(format!("{name}.db"));
        last_rounds.push(
            Ledger::open(&path)
                .and_then(|ledger| ledger.last_round())
                .about(&path)?,
        );
    }
    // A round's key covers all the rounds before it.
    let position = last_rounds[0].as_ref().map(|round| round.position());
    if position != Some(options.rounds.into())
        || last_rounds.iter().any(|round| *round != last_rounds[0])
    {
        return Err(Failure::Failed(
            "the ledgers do not end in the same round".to_owned(),
        ));
    }

    note(format_args!(
        "the ledgers are {}",
        folder.join("*.db").display()
    ));
    let rounds = u64::from(options.rounds);
    let to_hundredths = |number: f64| json!((100.0 * number).round() / 100.0);
    let figures = [
        ("peers", json!(options.peers)),
        ("rounds", json!(rounds)),
        ("seconds", to_hundredths(seconds)),
        ("rounds_per_second", to_hundredths(rounds as f64 / seconds)),
        (
            "messages_per_round",
            to_hundredths(frames as f64 / rounds as f64),
        ),
        ("bytes_per_round", json!(bytes / rounds)),
    ];
    Ok(print_record(options.format, &figures)?)
}

/// Writes the group file, and each member's key and values.
fn prepare(options: &Options, names: &[String]) -> Result<(), Failure> {
    let folder = &options.out;
    if folder.exists() && !fs::read_dir(folder).is_ok_and(|mut files| files.next().is_none()) {
        return Err(Failure::Input(
            "--out must be a new or an empty folder".to_owned(),
        ));
    }
    fs::create_dir_all(folder)?;
    let (weights, mechanism) = (options.weights.weights(), options.mechanism);
    let mut group =
        format!("name = \"demo\"\nweights = {weights:?}\nmechanism = \"{mechanism}\"\n");
    // Held until all are chosen, so that no port comes twice.
    let mut ports = Vec::new();
    for (seat, name) in (0..).zip(names) {
        let key = SecretKey::generate()?;
        key.save(folder.join(format!("{name}.key")))?;
        let port = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let (key, address) = (key.public(), port.local_addr()?);
        group += &format!(
            "\n[[members]]\nname = \"{name}\"\nkey = \"{key}\"\naddress = \"{address}\"\n"
        );
        ports.push(port);
        write_values(&folder.join(format!("{name}.csv")), seat, options.rounds)?;
    }
    Ok(fs::write(folder.join(GROUP_FILE), group)?)
}

/// Made-up demand, on another scale for each member, with an absence now and then.
fn write_values(path: &Path, seat: u64, rounds: u32) -> io::Result<()> {
    let (mut file, mut rng) = (BufWriter::new(File::create(path)?), Key::new(seat).rng());
    writeln!(file, "round,value")?;
    for round in 1..=rounds {
        let demand = 10.0 * (seat + 1) as f64 * rng.uniform().powi(2);
        if rng.uniform() < 0.05 && seat > 0 {
            writeln!(file, "{round},")?;
        } else {
            writeln!(file, "{round},{demand:.2}")?;
        }
    }
    file.flush()
}

fn spawn(folder: &Path, name: &str) -> io::Result<Child> {
    let log = File::create(folder.join(format!("{name}.log")))?;
    let files = [
        ("key", "key"),
        ("ledger", "db"),
        ("values", "csv"),
        ("traffic", "traffic"),
    ];
    Command::new(std::env::current_exe()?)
        .current_dir(folder)
        .args(["run", "--group", GROUP_FILE])
        .args(files.map(|(flag, extension)| format!("--{flag}={name}.{extension}")))
        .stdin(Stdio::null())
        .stdout(log.try_clone()?)
        .stderr(log)
        .spawn()
}

/// The peers that are still running. Dropping them ends them.
struct Processes(Vec<(String, Child)>);

impl Processes {
    /// Stops at the first to fail, since the others would wait for it for ever.
    fn wait(&mut self, folder: &Path) -> Result<(), Failure> {
        while !self.0.is_empty() {
            thread::sleep(Duration::from_millis(10));
            for index in (0..self.0.len()).rev() {
                let Some(status) = self.0[index].1.try_wait()? else {
                    continue;
                };
                let (name, _) = self.0.swap_remove(index);
                if !status.success() {
                    let log = folder.join(format!("{name}.log"));
                    return Err(Failure::Failed(format!(
                        "{name} ended with {status}; see {}",
                        log.display()
                    )));
                }
            }
        }
        Ok(())
    }
}

impl Drop for Processes {
    fn drop(&mut self) {
        for (_, child) in &mut self.0 {
            let _ = child.kill();
            let _ = child.wait();
        }
    }
}
