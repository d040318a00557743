//! Payments worked by hand, and truthfulness in a single round.

use fedor_auctions::{Gsp, Karma, Vcg};
use fedor_core::{Bid, Key, Mechanism, Outcome, Player, Report, Round, Slots};
use proptest::{
    prelude::*,
    test_runner::{RngSeed, TestError, TestRunner},
};

fn play(auction: &mut impl Mechanism, weights: &[f64], values: &[f64], seed: u64) -> Outcome {
    let bid =
        |(seat, &value)| Bid::new(Player::numbered(seat), Report::clamped(value)).with_value(value);
    let bids: Vec<Bid> = values.iter().enumerate().map(bid).collect();
    let mut outcome = Outcome::new();
    auction.play(
        &Round::new(Key::new(seed), &Slots::new(weights).unwrap(), &bids),
        &mut outcome,
    );
    outcome
}

#[test]
fn payments_match_examples_worked_by_hand() {
    let check = |weights: &[f64], values: &[f64], vcg: &[f64], gsp: &[f64]| {
        assert_eq!(play(&mut Vcg::new(), weights, values, 0).payments(), vcg);
        assert_eq!(play(&mut Gsp::new(), weights, values, 0).payments(), gsp);
    };
    check(
        &[3.0, 2.0, 1.0],
        &[4.0, 10.0, 1.0, 7.0],
        &[1.0, 12.0, 0.0, 5.0],
        &[1.0, 21.0, 0.0, 8.0],
    );
    // One slot: both are the second-price auction.
    check(
        &[2.0],
        &[5.0, 9.0, 3.0],
        &[0.0, 10.0, 0.0],
        &[0.0, 10.0, 0.0],
    );
    // Equal weights: under VCG every winner pays the best losing bid.
    check(
        &[2.0, 2.0],
        &[9.0, 5.0, 3.0],
        &[6.0, 6.0, 0.0],
        &[10.0, 6.0, 0.0],
    );
    // Fewer players than slots: the last pays nothing.
    check(&[5.0, 2.0, 1.0], &[4.0, 6.0], &[0.0, 12.0], &[0.0, 20.0]);
    check(&[5.0, 2.0], &[4.0], &[0.0], &[0.0]);
    check(&[5.0], &[], &[], &[]);
    check(&[1.0], &[4.0, -2.0], &[0.0, 0.0], &[0.0, 0.0]);
}

#[test]
fn the_key_breaks_ties_and_the_slot_sets_the_price() {
    let mut firsts = [0.0_f64; 2];
    for seed in 0..400 {
        let by_slot = |outcome: &Outcome| {
            outcome
                .winners()
                .iter()
                .map(|&winner| outcome.payments()[winner])
                .collect::<Vec<_>>()
        };
        let vcg = play(&mut Vcg::new(), &[3.0, 1.0], &[5.0, 5.0, 2.0], seed);
        assert_eq!(by_slot(&vcg), [12.0, 2.0]);
        assert_eq!(
            by_slot(&play(&mut Gsp::new(), &[3.0, 1.0], &[5.0, 5.0, 2.0], seed)),
            [15.0, 2.0]
        );
        firsts[vcg.winners()[0]] += 1.0;
    }
    assert!((firsts[0] - 200.0).abs() < 4.0 * 10.0, "{firsts:?}");
}

/// Looks for a round in which player 0 gains by a false bid.
fn search_for_a_lie(
    auction: impl Mechanism + Clone,
) -> Result<(), TestError<impl std::fmt::Debug>> {
    let config = ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    let value = || prop_oneof![0.0..1.0, Just(0.5)];
    let rounds = (
        prop::collection::vec(0.1..9.0, 1..5),
        prop::collection::vec(value(), 1..8),
        value(),
        any::<u64>(),
    );
    TestRunner::new(config).run(&rounds, |(mut weights, values, lie, seed)| {
        weights.sort_by(|a: &f64, b| b.total_cmp(a));
        let utility = |bid: f64| {
            let outcome = play(
                &mut auction.clone(),
                &weights,
                &[&[bid], &values[1..]].concat(),
                seed,
            );
            outcome
                .slot_of(0)
                .map_or(0.0, |slot| weights[slot] * values[0])
                - outcome.payments()[0]
        };
        prop_assert!(utility(lie) <= utility(values[0]) + 1e-12);
        Ok(())
    })
}

#[test]
fn vcg_is_truthful_in_every_round_and_gsp_is_not() {
    search_for_a_lie(Vcg::new()).unwrap();
    assert!(matches!(
        search_for_a_lie(Gsp::new()),
        Err(TestError::Fail(..))
    ));
}

#[test]
fn karma_passes_from_winners_to_everyone_present() {
    let mut karma = Karma::new(2.try_into().unwrap());
    let credits = |karma: &Karma| {
        [0, 1, 2, 3, 4].map(|seat| karma.standing(Player::numbered(seat)).credit().unwrap())
    };
    // The VCG prices 0.75 and 0.25, over the best weight and the patience.
    let outcome = play(&mut karma, &[2.0, 1.0], &[1.0, 0.5, 0.25, 0.0], 0);
    assert_eq!(
        (outcome.winners(), outcome.payments()),
        (&[0, 1][..], &[0.0; 4][..])
    );
    assert_eq!(credits(&karma), [0.875, 1.0, 1.0625, 1.0625, 1.0]);
    assert_eq!(
        play(&mut karma, &[2.0, 1.0], &[0.5; 3], 1).winners(),
        [2, 1]
    );
    assert!(serde_json::from_str::<Karma>(r#"{"patience":2,"credits":[1]}"#).is_ok());
    assert!(serde_json::from_str::<Karma>(r#"{"patience":2,"credits":[-1]}"#).is_err());
}
