//! Unequal shares: each wins their part, and wins it when they need it most.

use fedor_core::{Fedor, Mechanism, Outcome, Round, Share};
use fedor_sim::{
    Error, Group, PlayedRound, Simulation,
    baselines::{Dmmf, FairShare},
};
use fedor_strategies::Honest;

const SHARES: [f64; 9] = [4.0, 2.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0];
const WEIGHTS: [f64; 3] = [3.0, 2.0, 1.0];
const ROUNDS: f64 = 10_000.0;

fn simulation(shares: &[f64]) -> Simulation {
    let groups = shares
        .iter()
        .map(|&share| Group::new("honest", 1, Honest).with_share(Share::new(share).unwrap()));
    groups.fold(
        Simulation::new("3,2,1".parse().unwrap()).with_experiments(1),
        Simulation::with_group,
    )
}

fn due(seat: usize) -> f64 {
    6.0 * SHARES[seat] / 13.0
}

/// No allocation that gives each their due is worth more than this. For any offsets, that follows
/// from duality; descending on them makes it tight.
fn hindsight_bound() -> f64 {
    let values = std::sync::Mutex::new(Vec::new());
    let record =
        |_| |played: &PlayedRound<'_>| values.lock().unwrap().push(played.values().to_vec());
    simulation(&SHARES)
        .run_each(&Fedor::quota(), 0..1, record, |_, _| {})
        .unwrap();
    let values = values.into_inner().unwrap();

    let (mut offsets, mut bound) = ([0.0; 9], f64::INFINITY);
    for _ in 0..15 {
        let mut worth: f64 = (0..9).map(|seat| -offsets[seat] * due(seat) * ROUNDS).sum();
        let mut won = [0.0; 9];
        for round in &values {
            let mut ranked: [(f64, usize); 9] =
                std::array::from_fn(|seat| (round[seat] + offsets[seat], seat));
            ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
            for ((value, seat), weight) in ranked.into_iter().zip(WEIGHTS) {
                worth += weight * value;
                won[seat] += weight;
            }
        }
        bound = worth.min(bound);
        (0..9).for_each(|seat| offsets[seat] += 0.25 * (due(seat) - won[seat] / ROUNDS));
    }
    bound
}

#[derive(Clone)]
struct WeightedLottery;

impl Mechanism for WeightedLottery {
    fn allocate(&mut self, round: &Round<'_>, outcome: &mut Outcome) {
        for (position, bid) in round.bids().iter().enumerate() {
            outcome.set_score(
                position,
                round
                    .key()
                    .for_player(bid.player())
                    .uniform()
                    .powf(1.0 / bid.share().get()),
            );
        }
        outcome.award_by_priority(round);
    }

    fn supports_shares(&self) -> bool {
        true
    }
}

#[test]
fn each_wins_within_three_percent_of_their_share() {
    for mechanism in [
        Box::new(Fedor::quota()) as Box<dyn Mechanism>,
        Box::new(Dmmf::new()),
        Box::new(FairShare::default()),
    ] {
        let summary = simulation(&SHARES).run(&mechanism).unwrap();
        for (seat, player) in summary.players().iter().enumerate() {
            let share = player.weight().mean() / (ROUNDS * due(seat));
            assert!(
                (share - 1.0).abs() < 0.03,
                "player {seat} won {share} of their due"
            );
        }
    }
}

#[test]
fn social_utility_is_near_hindsight_which_a_weighted_lottery_is_not() {
    let bound = hindsight_bound();
    let quota = simulation(&SHARES)
        .run(&Fedor::quota())
        .unwrap()
        .social_utility()
        .mean()
        / bound;
    let lottery = simulation(&SHARES)
        .run(&WeightedLottery)
        .unwrap()
        .social_utility()
        .mean()
        / bound;
    println!("of hindsight: fedor-quota {quota:.4}, a weighted lottery {lottery:.4}");
    assert!((0.95..1.0).contains(&quota) && lottery < 0.95);
}

#[test]
fn shares_are_refused_where_they_cannot_be_honoured() {
    assert_eq!(
        simulation(&SHARES).run(&fedor_auctions::Vcg::new()),
        Err(Error::SharesUnsupported)
    );
    let too_uneven = simulation(&[9.0, 1.0, 1.0])
        .run(&Fedor::quota())
        .unwrap_err();
    assert!(
        too_uneven.to_string().contains("cannot honour"),
        "{too_uneven}"
    );
}
