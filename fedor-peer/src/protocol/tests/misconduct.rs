//! Three honest peers with real ledgers, and a fourth member played by the test.

use fedor_core::Report;
use fedor_pool::ledger::StoredRound;
use tempfile::TempDir;

use super::{group, key};
use crate::{
    Event, Group, MOST_FRAME_BYTES, Peer, Refusal,
    protocol::{
        frame::{Body, Frame},
        message::{Context, Kind, Message, Opening, Statement},
    },
    verify,
};

const ROGUE: usize = 3;
const ALL: &[usize] = &[0, 1, 2];

struct Scene {
    group: Group,
    folder: TempDir,
    peers: Vec<Peer>,
    /// The messages that the honest peers have sent to the rogue.
    heard: Vec<(Context, Message)>,
    refusals: Vec<Refusal>,
    /// A pair of honest peers whose frames to each other are lost.
    cut: Option<[usize; 2]>,
}

fn opening(percentile: f64) -> Opening {
    Opening::new(Some(Report::clamped(percentile)), [7; 32])
}

impl Scene {
    /// The honest peers have committed in round 1.
    fn new() -> Self {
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

    fn restart(&mut self) {
        let path = |seat| self.folder.path().join(format!("{seat}.db"));
        let open = |&seat: &usize| Peer::open(&self.group, &key(seat), path(seat)).unwrap();
        self.peers = ALL.iter().map(open).collect();
    }

    fn begin_round(&mut self) {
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
    fn wait(&mut self) {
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

    fn context(&self) -> Context {
        self.heard.last().unwrap().0
    }

    fn last(&self, kind: Kind) -> Option<Statement> {
        let is_wanted = |(context, message): &&(Context, Message)| {
            *context == self.context() && message.kind() == kind
        };
        self.heard
            .iter()
            .rfind(is_wanted)
            .map(|(_, message)| message.statement)
    }

    fn frame(context: Context, statement: Statement) -> Frame {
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

    fn say(&mut self, to: &[usize], statement: Statement) {
        self.send(to, &Self::frame(self.context(), statement).encode());
    }

    fn commit(&mut self, to: &[usize], opening: Opening) {
        self.say(
            to,
            Statement::Commit(opening.commitment(&self.context(), ROGUE)),
        );
    }

    /// The rogue says what an honest peer last said.
    fn repeat(&mut self, to: &[usize], kind: Kind) {
        self.say(to, self.last(kind).unwrap());
    }

    /// The rogue plays fair until it has seen every other reveal.
    fn learn_the_outcome(&mut self) {
        self.commit(ALL, opening(0.9));
        self.repeat(ALL, Kind::Echo);
        assert!(self.last(Kind::Reveal).is_some());
    }

    fn play_fair(&mut self) {
        self.learn_the_outcome();
        self.say(ALL, Statement::Reveal(opening(0.9)));
        self.repeat(ALL, Kind::Seal);
    }

    fn remove(&mut self, voters: &[usize]) {
        for &seat in voters {
            self.peers[seat].remove(&["m03"]).unwrap();
        }
        self.settle();
    }

    fn assert_waiting(&self, text: &str) {
        for peer in &self.peers {
            assert_eq!(peer.waiting().to_string(), text);
            assert_eq!(peer.waiting().members(), ["m03"]);
        }
    }

    fn assert_accusations(&self, expected: &[&str]) {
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
    fn turnout(&self) -> Vec<Option<usize>> {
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
    fn assert_refused(mut self, bytes: &[u8], reason: Refusal) {
        let mut turnout = self.turnout();
        self.send(ALL, bytes);
        assert_eq!(self.refusals, [reason; 3]);
        self.play_fair();
        turnout.push(Some(4));
        assert_eq!(self.turnout(), turnout);
        self.assert_accusations(&[]);
    }
}

#[test]
fn two_commitments_stop_the_reveals_and_name_their_author() {
    let mut scene = Scene::new();
    scene.commit(&[0], opening(0.1));
    scene.repeat(&[0], Kind::Echo);
    scene.commit(&[1, 2], opening(0.9));
    scene.repeat(&[1, 2], Kind::Echo);
    scene.wait();
    assert_eq!(scene.last(Kind::Reveal), None);
    scene.assert_accusations(&["in round 1, m03 signed one commitment and then another"]);

    // An early reveal to one peer must not keep the round open for ever.
    scene.say(&[0], Statement::Reveal(opening(0.1)));
    scene.remove(ALL);
    scene.begin_round();
    assert_eq!(scene.turnout(), [None, Some(3)]);
}

#[test]
fn revealing_something_else_names_the_member_to_everyone() {
    let mut scene = Scene::new();
    scene.learn_the_outcome();
    scene.say(&[1], Statement::Reveal(opening(1.0)));
    scene.assert_accusations(&[
        "in round 1, m03 signed a reveal that does not match its commitment",
    ]);
    scene.assert_waiting("round 1 waits for the reveal from m03");
    scene.remove(ALL);
    assert_eq!(scene.turnout(), [None]);
}

#[test]
fn a_commitment_to_what_is_no_percentile_cannot_be_opened() {
    for number in [f64::NAN, 1.5] {
        let mut scene = Scene::new();
        let opening = Opening {
            report: Some(number.to_le_bytes()),
            nonce: [0; 32],
        };
        scene.commit(ALL, opening);
        scene.repeat(ALL, Kind::Echo);
        scene.say(ALL, Statement::Reveal(opening));
        scene.assert_accusations(&[
            "in round 1, m03 signed a reveal that does not match its commitment",
        ]);
        assert_eq!(scene.turnout(), []);
    }
}

#[test]
fn a_withheld_reveal_stops_the_round_until_every_other_member_votes() {
    let mut scene = Scene::new();
    scene.play_fair();
    scene.begin_round();
    scene.learn_the_outcome();
    scene.restart();
    scene.wait();
    scene.assert_waiting("round 2 waits for the reveal from m03");
    let standing = |scene: &Scene| {
        let mut pool = serde_json::to_value(scene.peers[0].ledger().pool().unwrap()).unwrap();
        pool["rounds"].take();
        pool
    };
    let before = standing(&scene);

    scene.remove(&[0, 1]);
    scene.wait();
    scene.assert_waiting(
        "round 2 waits for the reveal from m03; removing m03 needs the vote of m02",
    );
    assert_eq!(scene.turnout(), [Some(4)]);

    scene.remove(&[2]);
    assert_eq!(standing(&scene), before, "hands and surplus are intact");
    scene.restart();
    scene.begin_round();
    assert_eq!(scene.turnout(), [Some(4), None, Some(3)]);
    assert_eq!(verify(scene.peers[0].ledger()).unwrap().removed(), ["m03"]);

    scene.say(ALL, Statement::Commit([0; 32]));
    assert_eq!(scene.refusals, [Refusal::NotAMember; 3]);
}

#[test]
fn a_reveal_to_one_peer_only_completes_the_round_that_removes_its_author() {
    let mut scene = Scene::new();
    scene.learn_the_outcome();
    scene.remove(&[0, 1]);
    scene.say(&[2], Statement::Reveal(opening(0.9)));
    scene.remove(&[2]);
    assert_eq!(
        scene.peers[0].waiting().to_string(),
        "round 1 waits for the reveal from m03; m02 can pass it on"
    );
    scene.restart();
    scene.wait();
    scene.begin_round();
    assert_eq!(scene.turnout(), [Some(4), Some(3)]);
    assert_eq!(verify(scene.peers[0].ledger()).unwrap().removed(), ["m03"]);
}

#[test]
fn a_reveal_after_the_vote_cannot_split_the_voters() {
    let mut scene = Scene::new();
    scene.learn_the_outcome();
    scene.remove(&[0, 1]);
    scene.say(&[0], Statement::Reveal(opening(0.9)));
    scene.remove(&[2]);
    assert_eq!(scene.turnout(), [None]);
}

#[test]
fn a_seal_to_one_peer_only_reaches_the_others() {
    let mut scene = Scene::new();
    scene.learn_the_outcome();
    scene.say(ALL, Statement::Reveal(opening(0.9)));
    scene.repeat(&[1], Kind::Seal);
    scene.remove(&[0, 2]);
    scene.wait();
    assert_eq!(scene.turnout(), [Some(4)]);
}

#[test]
fn two_peers_with_no_link_play_through_a_third() {
    let mut scene = Scene::new();
    scene.play_fair();
    scene.remove(ALL);
    scene.cut = Some([0, 1]);
    scene.begin_round();
    assert_eq!(scene.turnout(), [Some(4), None]);
    scene.wait();
    assert_eq!(scene.turnout(), [Some(4), None, Some(3)]);
}

#[test]
fn an_old_round_is_refused_as_it_was_and_under_a_new_number() {
    for reason in [
        Refusal::OldRound,
        Refusal::OtherHistory,
        Refusal::BadSignature,
    ] {
        let mut scene = Scene::new();
        let first = scene.context();
        let mut old = Scene::frame(
            first,
            Statement::Commit(opening(0.9).commitment(&first, ROGUE)),
        );
        for _ in 0..2 {
            scene.play_fair();
            scene.begin_round();
        }
        match reason {
            Refusal::OtherHistory => old.context.round = 3,
            Refusal::BadSignature => old.context = scene.context(),
            _ => {}
        }
        scene.assert_refused(&old.encode(), reason);
    }
}

#[test]
fn an_oversized_or_garbled_message_is_refused() {
    let frame = Scene::frame(Scene::new().context(), Statement::Commit([1; 32])).encode();
    let mut oversized = frame.clone();
    oversized.resize(MOST_FRAME_BYTES + 1, 0);
    Scene::new().assert_refused(&oversized, Refusal::TooLarge);
    Scene::new().assert_refused(&frame[..frame.len() - 1], Refusal::Malformed);
    Scene::new().assert_refused(&[&[2], &frame[1..]].concat(), Refusal::OtherVersion);
}

#[test]
fn a_message_under_other_rules_is_refused_with_that_reason() {
    let scene = Scene::new();
    let hash = *group(4, "values = 'uniform'\nmechanism = 'fedor'").hash();
    let context = Context {
        group: hash,
        round: 1,
        previous: hash,
    };
    scene.assert_refused(
        &Scene::frame(context, Statement::Commit([1; 32])).encode(),
        Refusal::OtherGroup,
    );
}

#[test]
fn a_stranger_is_refused_in_its_own_name_and_in_a_member_s() {
    for (author, reason) in [
        (4, Refusal::NotAMember),
        (usize::MAX, Refusal::NotAMember),
        (ROGUE, Refusal::BadSignature),
    ] {
        let scene = Scene::new();
        let context = scene.context();
        let message = Message::sign(&context, author, Statement::Commit([1; 32]), &key(9));
        scene.assert_refused(
            &Frame {
                context,
                body: Body::Messages(vec![message]),
            }
            .encode(),
            reason,
        );
    }
}

#[test]
fn an_honest_member_cannot_be_framed() {
    for reason in [Refusal::BadSignature, Refusal::Malformed] {
        let scene = Scene::new();
        let (context, genuine) = scene.heard[0];
        let other = match reason {
            Refusal::BadSignature => Message {
                statement: Statement::Commit([1; 32]),
                ..genuine
            },
            _ => scene.heard[1].1,
        };
        let body = Body::Proof(Box::new([genuine, other]));
        scene.assert_refused(&Frame { context, body }.encode(), reason);
    }
}
