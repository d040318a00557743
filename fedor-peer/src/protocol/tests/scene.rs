//! Three honest peers with real ledgers, and a fourth member played by the test.

use fedor_core::Report;
use fedor_pool::ledger::StoredRound;
use tempfile::TempDir;

use super::{group, key};
use crate::{
    Event, Group, Peer, Refusal,
    protocol::{
        frame::{Body, Frame},
        message::{Context, Kind, Message, Opening, Statement},
    },
    verify,
};

pub(super) const ROGUE: usize = 3;
pub(super) const ALL: &[usize] = &[0, 1, 2];

pub(super) struct Scene {
    group: Group,
    folder: TempDir,
    pub(super) peers: Vec<Peer>,
    /// The messages that the honest peers have sent to the rogue.
    pub(super) heard: Vec<(Context, Message)>,
    pub(super) refusals: Vec<Refusal>,
    /// A pair of honest peers whose frames to each other are lost.
    pub(super) cut: Option<[usize; 2]>,
}

pub(super) fn opening(percentile: f64) -> Opening {
    Opening::new(Some(Report::clamped(percentile)), [7; 32])
}

impl Scene {
    /// The honest peers have committed in round 1.
    pub(super) fn new() -> Self {
        let mut scene = Self {
            group: group(4, "values = 'uniform'"),
            folder: tempfile::tempdir().unwrap(),
            peers: Vec::new(),
            heard: Vec::new(),
            refusals: Vec::new(),
            cut: None,
        };
        scene.restart();
        scene.begin_round();
        scene
    }

    pub(super) fn restart(&mut self) {
        let path = |seat| self.folder.path().join(format!("{seat}.db"));
        let open = |&seat: &usize| Peer::open(&self.group, &key(seat), path(seat)).unwrap();
        self.peers = ALL.iter().map(open).collect();
    }

    pub(super) fn begin_round(&mut self) {
        for (peer, percentile) in self.peers.iter_mut().zip([0.2, 0.4, 0.6]) {
            peer.commit(Some(percentile)).unwrap();
        }
        self.settle();
    }

    /// Delivers frames until there are no more.
    fn settle(&mut self) {
        let mut is_busy = true;
        while std::mem::take(&mut is_busy) {
            for &from in ALL {
                for event in self.peers[from].poll().unwrap() {
                    is_busy = true;
                    match event {
                        Event::Send { to: ROGUE, frame } => self.hear(&frame),
                        Event::Send { to, .. }
                            if self.cut == Some([from.min(to), from.max(to)]) => {}
                        Event::Send { to, frame } => self.peers[to].receive(from, &frame),
                        Event::Refused { from, reason } => {
                            assert_eq!(from, ROGUE, "{reason}");
                            self.refusals.push(reason);
                        }
                        _ => {}
                    }
                }
            }
        }
    }

    /// Lets enough time pass for the peers to pass on all that they hold.
    pub(super) fn wait(&mut self) {
        for _ in 0..70 {
            self.peers.iter_mut().for_each(Peer::tick);
            self.settle();
        }
    }

    fn hear(&mut self, bytes: &[u8]) {
        let frame = Frame::decode(bytes, self.group.hash()).unwrap();
        if let Body::Messages(messages) = frame.body {
            self.heard
                .extend(messages.into_iter().map(|message| (frame.context, message)));
        }
    }

    pub(super) fn context(&self) -> Context {
        self.heard.last().unwrap().0
    }

    pub(super) fn last(&self, kind: Kind) -> Option<Statement> {
        let is_wanted = |(context, message): &&(Context, Message)| {
            *context == self.context() && message.kind() == kind
        };
        self.heard
            .iter()
            .rfind(is_wanted)
            .map(|(_, message)| message.statement)
    }

    pub(super) fn frame(context: Context, statement: Statement) -> Frame {
        let message = Message::sign(&context, ROGUE, statement, &key(ROGUE));
        Frame {
            context,
            body: Body::Messages(vec![message]),
        }
    }

    fn send(&mut self, to: &[usize], bytes: &[u8]) {
        for &seat in to {
            self.peers[seat].receive(ROGUE, bytes);
        }
        self.settle();
    }

    pub(super) fn say(&mut self, to: &[usize], statement: Statement) {
        self.send(to, &Self::frame(self.context(), statement).encode());
    }

    pub(super) fn commit(&mut self, to: &[usize], opening: Opening) {
        self.say(
            to,
            Statement::Commit(opening.commitment(&self.context(), ROGUE)),
        );
    }

    /// The rogue says what an honest peer last said.
    pub(super) fn repeat(&mut self, to: &[usize], kind: Kind) {
        self.say(to, self.last(kind).unwrap());
    }

    /// The rogue plays fair until it has seen every other reveal.
    pub(super) fn learn_the_outcome(&mut self) {
        self.commit(ALL, opening(0.9));
        self.repeat(ALL, Kind::Echo);
        assert!(self.last(Kind::Reveal).is_some());
    }

    pub(super) fn play_fair(&mut self) {
        self.learn_the_outcome();
        self.say(ALL, Statement::Reveal(opening(0.9)));
        self.repeat(ALL, Kind::Seal);
    }

    pub(super) fn remove(&mut self, voters: &[usize]) {
        for &seat in voters {
            self.peers[seat].remove(&["m03"]).unwrap();
        }
        self.settle();
    }

    pub(super) fn assert_waiting(&self, text: &str) {
        for peer in &self.peers {
            assert_eq!(peer.waiting().to_string(), text);
            assert_eq!(peer.waiting().members(), ["m03"]);
        }
    }

    pub(super) fn assert_accusations(&self, expected: &[&str]) {
        for peer in &self.peers {
            let verified = verify(peer.ledger()).unwrap();
            let found: Vec<String> = verified
                .accusations()
                .iter()
                .map(ToString::to_string)
                .collect();
            assert_eq!(found, expected);
        }
    }

    /// The history that all the ledgers verify and agree on.
    fn history(&self) -> Vec<StoredRound> {
        let read = |peer: &Peer| {
            let hash = *verify(peer.ledger()).unwrap().hash();
            (
                hash,
                peer.ledger()
                    .rounds()
                    .map(Result::unwrap)
                    .collect::<Vec<_>>(),
            )
        };
        let first = read(&self.peers[0]);
        assert!(self.peers.iter().all(|peer| read(peer) == first));
        first.1
    }

    /// How many reports each round has, or `None` if it is void.
    pub(super) fn turnout(&self) -> Vec<Option<usize>> {
        let count = |round: &StoredRound| match round.void_reason() {
            Some(reason) => {
                assert_eq!(reason, "the other members removed m03");
                None
            }
            None => Some(round.allocation().entries().len()),
        };
        self.history().iter().map(count).collect()
    }

    /// The peers refuse a frame for this reason, and play the round as if it never came.
    pub(super) fn assert_refused(mut self, bytes: &[u8], reason: Refusal) {
        let mut turnout = self.turnout();
        self.send(ALL, bytes);
        assert_eq!(self.refusals, [reason; 3]);
        self.play_fair();
        turnout.push(Some(4));
        assert_eq!(self.turnout(), turnout);
        self.assert_accusations(&[]);
    }
}
