//! The bytes of frames, and the bounds on them.

use fedor_core::{Key, Report};

use super::{group, key, world::Chance};
use crate::{
    Group, MOST_FRAME_BYTES, Refusal,
    protocol::{
        Journal, Machine,
        frame::{Body, Frame},
        message::{Context, Echo, Message, Opening, Outcome, Statement, Vote},
    },
    seats::Seats,
};

fn machine(group: &Group) -> Machine {
    let pool = group.empty_pool().unwrap();
    Machine::resume(
        group.clone(),
        key(0),
        0,
        Journal::first(group),
        pool,
        Vec::new(),
    )
}

fn one_of_each(seats: Seats, serial: u32) -> [Statement; 5] {
    [
        Statement::Commit([0xc0; 32]),
        Statement::Echo(Echo {
            without: seats,
            commitments: [0xe0; 32],
        }),
        Statement::Reveal(Opening::new(Some(Report::clamped(0.5)), [0xa0; 32])),
        Statement::Seal(Outcome::Played {
            removed: seats,
            key: [0xb0; 32],
            winners: [0xd0; 32],
        }),
        Statement::Vote(Vote {
            serial,
            remove: seats,
            settled: seats,
            sealed: true,
        }),
    ]
}

/// Ledgers hold these bytes, and other releases read them.
#[test]
fn a_frame_is_laid_out_as_postcard_specifies() {
    let context = Context {
        group: [0x11; 32],
        round: 300,
        previous: [0x22; 32],
    };
    let statements: [Vec<u8>; 5] = [
        [&[0][..], &[0xc0; 32]].concat(),
        [&[1, 4][..], &[0xe0; 32]].concat(),
        [&[2, 1, 0, 0, 0, 0, 0, 0, 0xe0, 0x3f][..], &[0xa0; 32]].concat(),
        [&[3, 0, 4][..], &[0xb0; 32], &[0xd0; 32]].concat(),
        vec![4, 9, 4, 4, 1],
    ];
    let header = [&[0x11; 32][..], &[0xac, 0x02], &[0x22; 32]].concat();
    for (statement, bytes) in one_of_each(Seats::only(2), 9).into_iter().zip(statements) {
        let signed = [&header[..], &[5], &bytes].concat();
        let signature = key(5).sign(&blake3::derive_key("FEDoR 2026 peer message 1", &signed));
        let expected = [
            &[1][..],
            &header,
            &[0, 1, 5],
            &bytes,
            signature.as_flattened(),
        ]
        .concat();
        let body = Body::Messages(vec![Message::sign(&context, 5, statement, &key(5))]);
        assert_eq!(Frame { context, body }.encode(), expected);
    }
}

#[test]
fn the_largest_round_fits_in_a_frame() {
    let context = Context {
        group: [0; 32],
        round: u64::MAX,
        previous: [0; 32],
    };
    let largest = one_of_each((0..Seats::MOST).collect(), u32::MAX)
        .map(|statement| Message::sign(&context, Seats::MOST - 1, statement, &key(0)));
    let body = Body::Certificate(largest.repeat(Seats::MOST));
    assert!(Frame { context, body }.encode().len() <= MOST_FRAME_BYTES);
}

#[test]
fn a_flood_leaves_a_fixed_number_of_messages_held() {
    let mut machine = machine(&group(3, ""));
    let mut proofs = 0;
    for count in 0..60_u32 {
        let context = Context {
            round: 1 + u64::from(count % 3),
            ..machine.head().context
        };
        let mut statements = one_of_each(Seats::only(count as usize), count).to_vec();
        statements.push(Statement::Commit([count as u8; 32]));
        let sign = |statement| Message::sign(&context, 1, statement, &key(1));
        let body = Body::Messages(statements.into_iter().map(sign).collect());
        machine.handle_frame(1, &Frame { context, body }.encode());
        proofs += machine.poll().proofs.len();
    }
    // The reveal opens nothing, so it is not held.
    assert_eq!(machine.table.messages().count(), 4);
    assert_eq!((machine.contacts[1].early.len(), proofs), (2, 1));
}

#[test]
fn a_member_is_answered_once_in_a_tick() {
    let mut machine = machine(&group(3, ""));
    machine.commit(Opening::new(None, [0; 32]));
    machine.poll();
    let body = Body::Status {
        held: Vec::new(),
        accused: Seats::NONE,
    };
    let status = Frame {
        context: machine.head().context,
        body,
    }
    .encode();
    for _ in 0..2 {
        (0..10).for_each(|_| machine.handle_frame(1, &status));
        assert_eq!(machine.poll().sends.len(), 1);
        machine.handle_tick();
    }
}

#[test]
fn no_changed_byte_gets_a_message_accepted() {
    let group = group(3, "");
    let (mut machine, mut rng) = (machine(&group), Key::new(1).rng());
    let context = machine.head().context;
    let body = Body::Messages(vec![Message::sign(
        &context,
        1,
        Statement::Commit([3; 32]),
        &key(1),
    )]);
    let frame = Frame { context, body }.encode();
    for index in (0..frame.len()).cycle().take(8 * frame.len()) {
        let mut changed = frame.clone();
        changed[index] ^= 1 + rng.below(255) as u8;
        machine.handle_frame(1, &changed);
    }
    assert_eq!(
        (machine.table.messages().count(), machine.halt()),
        (0, None)
    );
    machine.poll();
    machine.handle_frame(64, &frame);
    machine.handle_frame(1, &frame);
    assert_eq!(machine.poll().refusals, [(64, Refusal::NotAMember)]);
    assert_eq!(machine.table.messages().count(), 1);
}

/// Stored rounds are checked against these hashes for good.
#[test]
fn the_hashes_of_a_round_are_made_of_these_bytes() {
    let hash = |purpose, parts: &[&[u8]]| {
        blake3::derive_key(&format!("FEDoR 2026 peer {purpose}"), &parts.concat())
    };
    let group = group(2, "");
    let context = [&group.hash()[..], &[1], group.hash()].concat();
    let present = [&[1][..], &0.25_f64.to_le_bytes(), &[5; 32]].concat();
    let absent = [&[0][..], &[6; 32]].concat();
    let commitments = [
        hash("commitment", &[&context, &[0], &present]),
        hash("commitment", &[&context, &[1], &absent]),
    ];
    let echo = Echo {
        without: Seats::NONE,
        commitments: hash("commitments", &[&[2], commitments.as_flattened()]),
    };
    let round_key = hash("round key", &[&context, &[2, 0], &present, &[1], &absent]);
    let winners = hash("winners", &[&[1, 3], b"m00"]);

    let mut machine = machine(&group);
    machine.commit(Opening::new(Some(Report::clamped(0.25)), [5; 32]));
    let context_of_round = machine.head().context;
    let theirs = [
        Statement::Commit(commitments[1]),
        Statement::Echo(echo),
        Statement::Reveal(Opening::new(None, [6; 32])),
        Statement::Seal(Outcome::Played {
            removed: Seats::NONE,
            key: round_key,
            winners,
        }),
    ];
    let sign = |statement| Message::sign(&context_of_round, 1, statement, &key(1));
    let body = Body::Messages(theirs.map(sign).into());
    machine.handle_frame(
        1,
        &Frame {
            context: context_of_round,
            body,
        }
        .encode(),
    );
    assert_eq!(machine.poll().decisions.len(), 1);
    assert_eq!(
        machine.head().context.previous,
        hash("round", &[&context, &[0, 0], &round_key, &winners])
    );
}
