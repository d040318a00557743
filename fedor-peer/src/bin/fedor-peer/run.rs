use std::{
    collections::HashSet,
    fs,
    net::SocketAddr,
    path::PathBuf,
    time::{Duration, Instant},
};

use fedor_peer::{Event, Group, Network, Peer, Refusal, SecretKey, Waiting};
use fedor_table::TableOptions;

use crate::{
    failure::{About, Failure},
    files::read_group,
    output::{Format, RoundPrinter, note},
    values::{Feed, Numbering, Supply},
};

/// How long a wait lasts before it is worth a note.
const PATIENCE: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
pub(crate) struct Options {
    /// The group file: members and rules
    #[arg(long, value_name = "FILE")]
    group: PathBuf,
    /// This member's secret key, from keygen
    #[arg(long, value_name = "FILE")]
    key: PathBuf,
    /// This member's ledger; created if there is none
    #[arg(long, value_name = "FILE")]
    ledger: PathBuf,
    /// This member's values: one a line, or round,value; an empty value is absent
    #[arg(long, value_name = "FILE", default_value = "-")]
    values: PathBuf,
    /// Take the values in order, the first for round N, whatever their labels
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    first_round: Option<u64>,
    /// Vote to remove a member for good; takes every other member's vote; may be repeated
    #[arg(long, value_name = "NAME")]
    remove: Vec<String>,
    /// Listen here instead of on this member's address in the group file
    #[arg(long, value_name = "IP:PORT")]
    listen: Option<SocketAddr>,
    /// After the last round, wait this long for members who have yet to store it
    #[arg(long, value_name = "SECONDS", default_value_t = 30)]
    linger: u64,
    /// How to print the rounds; json is one object a line
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Where to leave the frames and bytes sent, for demo
    #[arg(long, hide = true)]
    traffic: Option<PathBuf>,
    #[command(flatten)]
    table: TableOptions,
}

pub(crate) fn run(options: &Options) -> Result<(), Failure> {
    let group = read_group(&options.group)?;
    let key = SecretKey::load(&options.key).about(&options.key)?;
    if !group
        .members()
        .iter()
        .any(|member| *member.key() == key.public())
    {
        let cause = format!("no member has the public key {}", key.public());
        return Err(Failure::Input(cause)).about(&options.group);
    }
    let mut peer = Peer::open(&group, &key, &options.ledger).about(&options.ledger)?;
    peer.remove(&options.remove)
        .map_err(|error| Failure::Input(format!("--remove: {error}")))?;
    let numbering = Numbering {
        first_round: options.first_round,
        values: group.rules().values(),
        open_round: peer.round(),
        has_committed: peer.has_committed(),
    };
    let feed = Feed::open(&options.values, &options.table, numbering)?;
    let mut network = Network::start(&peer, options.listen)?;
    if peer.has_committed() {
        note(format_args!(
            "carrying on in round {}, with the value committed earlier",
            peer.round()
        ));
    } else if peer.round() > 1 {
        note(format_args!("carrying on from round {}", peer.round()));
    }

    let mut reporter = Reporter::start(options.format, group)?;
    play(&mut peer, &mut network, feed, &mut reporter)?;
    linger(
        &mut peer,
        &mut network,
        Duration::from_secs(options.linger),
        &mut reporter,
    )?;
    if let Some(path) = &options.traffic {
        fs::write(
            path,
            serde_json::json!([network.frames_sent(), network.bytes_sent()]).to_string(),
        )
        .about(path)?;
    }
    reporter.tell(network.close(&mut peer)?);
    reporter.failure.map_or(Ok(()), Err)
}

/// Plays until the values end, and nothing that this member began is left open.
fn play(
    peer: &mut Peer,
    network: &mut Network,
    mut feed: Feed,
    reporter: &mut Reporter,
) -> Result<(), Failure> {
    let first_round = peer.round();
    loop {
        if !peer.has_committed() {
            let supply = match reporter.failure {
                Some(_) => Ok(Supply::Ended),
                None => feed.value_for(peer.round()),
            };
            match supply {
                Ok(Supply::Ready(value)) => peer.commit(value)?,
                Ok(Supply::Ended) if !peer.is_removing() => {
                    if peer.round() == first_round {
                        note(format_args!("there is no value for round {first_round}"));
                    }
                    return Ok(());
                }
                Ok(Supply::Ended | Supply::NotYet) => {}
                Err(failure) => {
                    reporter.failure = Some(failure);
                    return Ok(());
                }
            }
        }
        reporter.tell(network.step(peer)?);
        reporter.watch(peer.waiting());
    }
}

/// Stays for the members who may need this peer's messages of the last round.
fn linger(
    peer: &mut Peer,
    network: &mut Network,
    longest: Duration,
    reporter: &mut Reporter,
) -> Result<(), Failure> {
    let (start, mut has_told) = (Instant::now(), false);
    peer.announce();
    while !peer.lagging().is_empty() {
        let (members, round) = (peer.lagging().join(", "), peer.round() - 1);
        if start.elapsed() >= longest {
            note(format_args!(
                "leaving without word that round {round} is stored by {members}"
            ));
            break;
        }
        if start.elapsed() >= PATIENCE && !std::mem::replace(&mut has_told, true) {
            note(format_args!(
                "staying up to {} s for {members} to store round {round}",
                longest.as_secs()
            ));
        }
        reporter.tell(network.step(peer)?);
    }
    Ok(())
}

/// Tells the user what happens, each thing once.
struct Reporter {
    group: Group,
    printer: RoundPrinter,
    /// Trouble with the values or the output. It ends the run between two rounds,
    /// so that the other members are not left in the middle of one.
    failure: Option<Failure>,
    refusals: HashSet<(usize, Refusal)>,
    has_met_stranger: bool,
    waiting: Option<Waiting>,
    /// When the wait began, until it is told.
    untold_since: Option<Instant>,
}

impl Reporter {
    fn start(format: Format, group: Group) -> Result<Self, Failure> {
        Ok(Self {
            printer: RoundPrinter::start(format, &group)?,
            group,
            failure: None,
            refusals: HashSet::new(),
            has_met_stranger: false,
            waiting: None,
            untold_since: None,
        })
    }

    fn tell(&mut self, events: Vec<Event>) {
        for event in events {
            match event {
                Event::Decided(round) => {
                    if let Some(reason) = round.void_reason() {
                        note(format_args!("round {} is void: {reason}", round.label()));
                    }
                    if let Err(error) = self.printer.print(&round) {
                        self.failure.get_or_insert(error.into());
                    }
                }
                Event::Removed(name) => note(format_args!("{name} is no longer a member")),
                Event::Accused(accusation) => {
                    note(format_args!("{accusation}; the proof is in the ledger"))
                }
                Event::Refused { from, reason, .. } if self.refusals.insert((from, reason)) => {
                    let sender = self.group.members()[from].name();
                    note(format_args!("refused a message from {sender}: {reason}"));
                }
                Event::Stranger if !std::mem::replace(&mut self.has_met_stranger, true) => {
                    note("refused a connection: its key is not in the group file");
                }
                _ => {}
            }
        }
    }

    fn watch(&mut self, waiting: Waiting) {
        if self.waiting.as_ref() != Some(&waiting) {
            self.waiting = Some(waiting);
            self.untold_since = Some(Instant::now());
        } else if self
            .untold_since
            .take_if(|since| since.elapsed() >= PATIENCE)
            .is_some()
        {
            note(waiting);
        }
    }
}
