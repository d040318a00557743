//! Keeps a connection to every member.
//!
//! Either side dials when it has none, so one reachable address in each pair is
//! enough. If both get through, both connections are kept.

use std::{
    io,
    net::{SocketAddr, TcpListener, ToSocketAddrs},
    sync::Arc,
    time::Duration,
};

use futures::{FutureExt, StreamExt, future::LocalBoxFuture, stream::FuturesUnordered};
use libp2p::{
    Multiaddr, PeerId, Transport,
    core::{
        Endpoint,
        muxing::StreamMuxerBox,
        transport::{Boxed, DialOpts, ListenerId, PortUse, TransportEvent},
        upgrade::Version,
    },
    multiaddr::Protocol,
    noise, tcp, yamux,
};
use tokio::{
    sync::mpsc,
    time::{Instant, Interval, MissedTickBehavior},
};

use super::link::{Arrival, Inbox, LENGTH_BYTES, Link};
use crate::{Error, Event, Peer, Refusal, SecretKey};

const TICK: Duration = Duration::from_millis(100);
const HANDSHAKE: Duration = Duration::from_secs(8);
const LONGEST_PAUSE: Duration = Duration::from_secs(2);
/// Callers beyond these are turned away before they have shown a key.
const MOST_HANDSHAKES: usize = 128;

pub(super) type Connection = (PeerId, StreamMuxerBox);

struct Line {
    id: PeerId,
    address: String,
    inbox: Inbox,
    /// The connection that this side dialled, and the one that the other did.
    links: [Option<Link>; 2],
    /// Which of them is newer, and so likelier to be alive.
    newer: usize,
    /// `None` while a call is under way.
    next_dial: Option<Instant>,
    pause: Duration,
}

impl Line {
    fn link(&self) -> Option<&Link> {
        let newest_first = [self.newer, 1 - self.newer].map(|index| self.links[index].as_ref());
        newest_first
            .into_iter()
            .flatten()
            .find(|link| link.is_open())
    }
}

pub(super) struct Switchboard {
    key: SecretKey,
    listener: Boxed<Connection>,
    lines: Vec<Line>,
    dialled: FuturesUnordered<LocalBoxFuture<'static, (usize, Option<StreamMuxerBox>)>>,
    callers: FuturesUnordered<LocalBoxFuture<'static, io::Result<Connection>>>,
    arrivals: mpsc::UnboundedReceiver<Arrival>,
    clock: Interval,
    pub(super) frames_sent: u64,
    pub(super) bytes_sent: u64,
}

impl Switchboard {
    pub(super) fn start(peer: &Peer, listen: Option<SocketAddr>) -> Result<Self, Error> {
        let members = peer.group().members();
        let own = members[peer.seat()].address();
        let own = listen.map_or_else(|| own.to_owned(), |address| address.to_string());
        let listener = listen_on(&own, peer.key()).map_err(|error| {
            io::Error::new(error.kind(), format!("cannot listen on {own}: {error}"))
        })?;

        let (sender, arrivals) = mpsc::unbounded_channel();
        let lines = members.iter().enumerate().map(|(seat, member)| Line {
            id: member.key().peer_id(),
            address: member.address().to_owned(),
            inbox: Inbox::new(seat, sender.clone()),
            links: [None, None],
            newer: 0,
            // One side of each pair holds back, so that most pairs connect only once.
            next_dial: Some(
                Instant::now()
                    + if seat < peer.seat() {
                        Duration::ZERO
                    } else {
                        5 * TICK
                    },
            ),
            pause: TICK,
        });
        let mut clock = tokio::time::interval(TICK);
        clock.set_missed_tick_behavior(MissedTickBehavior::Delay);
        Ok(Self {
            key: peer.key().clone(),
            listener,
            lines: lines.collect(),
            dialled: FuturesUnordered::new(),
            callers: FuturesUnordered::new(),
            arrivals,
            clock,
            frames_sent: 0,
            bytes_sent: 0,
        })
    }

    pub(super) fn send(&mut self, to: usize, frame: &Arc<[u8]>) {
        if self.lines[to].link().is_some_and(|link| link.send(frame)) {
            self.frames_sent += 1;
            self.bytes_sent += (LENGTH_BYTES + frame.len()) as u64;
        }
    }

    /// Lets the connections work, and tells the peer what happened.
    pub(super) async fn turn(&mut self, peer: &mut Peer, may_wait: bool, events: &mut Vec<Event>) {
        tokio::task::yield_now().await;
        tokio::select! {
            _ = self.clock.tick() => {
                peer.tick();
                self.dial(peer);
            }
            Some(arrival) = self.arrivals.recv() => {
                deliver(arrival, peer, events);
                while let Ok(arrival) = self.arrivals.try_recv() {
                    deliver(arrival, peer, events);
                }
            }
            Some(event) = self.listener.next() => {
                if let TransportEvent::Incoming { upgrade, .. } = event
                    && self.callers.len() < MOST_HANDSHAKES
                {
                    self.callers.push(upgrade);
                }
            }
            Some(caller) = self.callers.next() => {
                if let Ok((id, muxer)) = caller {
                    match self.lines.iter().position(|line| line.id == id) {
                        Some(seat) => self.connect(seat, muxer, Endpoint::Listener, peer),
                        None => events.push(Event::Stranger),
                    }
                }
            }
            Some((seat, muxer)) = self.dialled.next() => {
                let line = &mut self.lines[seat];
                line.next_dial = Some(Instant::now() + line.pause);
                line.pause = LONGEST_PAUSE.min(2 * line.pause);
                if let Some(muxer) = muxer {
                    self.connect(seat, muxer, Endpoint::Dialer, peer);
                }
            }
            () = std::future::ready(()), if !may_wait => {}
        }
    }

    pub(super) async fn hang_up(&mut self) {
        let mut links: Vec<Link> =
            (self.lines.drain(..).flat_map(|line| line.links).flatten()).collect();
        links.iter_mut().for_each(Link::finish);
        while links.iter().any(Link::is_open) {
            tokio::time::sleep(Duration::from_millis(2)).await;
        }
    }

    fn connect(&mut self, seat: usize, muxer: StreamMuxerBox, role: Endpoint, peer: &mut Peer) {
        let line = &mut self.lines[seat];
        line.newer = usize::from(role.is_listener());
        line.links[line.newer] = Some(Link::start(muxer, role, line.inbox.clone()));
        peer.greet(seat);
    }

    fn dial(&mut self, peer: &Peer) {
        for (seat, line) in self.lines.iter_mut().enumerate() {
            let is_due = line.next_dial.is_some_and(|due| due <= Instant::now());
            if is_due && seat != peer.seat() && peer.counts_on(seat) && line.link().is_none() {
                line.next_dial = None;
                let call = call(line.address.clone(), line.id, self.key.clone());
                self.dialled
                    .push(call.map(move |muxer| (seat, muxer)).boxed_local());
            }
        }
    }
}

fn deliver(arrival: Arrival, peer: &mut Peer, events: &mut Vec<Event>) {
    match arrival {
        Arrival::Frame(from, frame, _room) => peer.receive(from, &frame),
        Arrival::Oversized(from) => events.push(Event::Refused {
            from,
            reason: Refusal::TooLarge,
        }),
    }
}

fn transport(key: &SecretKey) -> io::Result<Boxed<Connection>> {
    let mut yamux = yamux::Config::default();
    yamux.set_max_num_streams(1);
    Ok(tcp::tokio::Transport::new(tcp::Config::new().nodelay(true))
        .upgrade(Version::V1)
        .authenticate(noise::Config::new(&key.to_libp2p()).map_err(io::Error::other)?)
        .multiplex(yamux)
        .timeout(HANDSHAKE)
        .boxed())
}

fn multiaddr(address: SocketAddr) -> Multiaddr {
    Multiaddr::from(address.ip()).with(Protocol::Tcp(address.port()))
}

fn listen_on(address: &str, key: &SecretKey) -> io::Result<Boxed<Connection>> {
    let candidates: Vec<SocketAddr> = address.to_socket_addrs()?.collect();
    // libp2p would share a port with another peer, where a plain listener is refused.
    let free = TcpListener::bind(&candidates[..])?.local_addr()?;
    let mut listener = transport(key)?;
    (listener.listen_on(ListenerId::next(), multiaddr(free))).map_err(io::Error::other)?;
    Ok(listener)
}

/// Connects to an address, if the holder of the expected key answers there.
pub(super) async fn call(
    address: String,
    expected: PeerId,
    key: SecretKey,
) -> Option<StreamMuxerBox> {
    for socket in tokio::net::lookup_host(address).await.ok()? {
        let options = DialOpts {
            role: Endpoint::Dialer,
            port_use: PortUse::New,
        };
        let attempt = transport(&key)
            .ok()?
            .dial(multiaddr(socket), options)
            .ok()?;
        if let Ok((id, muxer)) = attempt.await
            && id == expected
        {
            return Some(muxer);
        }
    }
    None
}
