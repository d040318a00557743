//! Each way to cheat is refused or named, and harms no honest ledger.

use super::{
    group, key,
    scene::{ALL, ROGUE, Scene, opening},
};
use crate::{
    MOST_FRAME_BYTES, Refusal,
    protocol::{
        frame::{Body, Frame},
        message::{Context, Kind, Message, Opening, Statement},
    },
    verify,
};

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
