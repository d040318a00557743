//! Seeded schedules of a hostile network. The [`World`] checks at every step that
//! honest members agree, keep their word and are never accused.
//!
//! `FEDOR_SCHEDULES` sets how many seeds each test plays.

use fedor_core::{Key, KeyRng};

use super::{
    group,
    world::{Chance, World},
};
use crate::{protocol::Outcome, seats::Seats};

/// How many schedules reached each case, so that a test cannot pass by missing it.
#[derive(Debug, Default)]
struct Seen {
    restarts: usize,
    void: usize,
    completed_without_a_seal: usize,
    played_without_a_member: usize,
    proofs: usize,
}

/// Names the seed of a schedule that panics.
struct Seed(u64);

impl Drop for Seed {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the seed was {}", self.0);
        }
    }
}

/// Plays `story` on groups of 3 to 5 under both mechanisms. The last argument is
/// a member picked at random, who lies if `has_liar`.
fn play(schedules: u64, has_liar: bool, story: impl Fn(&mut World, usize)) -> Seen {
    let schedules =
        std::env::var("FEDOR_SCHEDULES").map_or(schedules, |count| count.parse().unwrap());
    let groups = [
        (3, "fedor"),
        (3, "fedor-quota"),
        (4, "fedor-quota"),
        (5, "fedor"),
    ]
    .map(|(size, mechanism)| group(size, &format!("mechanism = '{mechanism}'\nwindow = 8")));
    let mut seen = Seen::default();
    for seed in (0..schedules).map(Seed) {
        let mut rng: KeyRng = Key::new(seed.0).rng();
        let group = &groups[rng.below(groups.len())];
        let chosen = rng.below(group.members().len());
        let mut world = World::new(group, has_liar.then_some(chosen), rng);
        story(&mut world, chosen);

        let disks = || world.nodes.values().map(|node| &node.disk);
        let any = |is_case: fn(Outcome, Seats) -> bool| {
            let mut all = disks().flat_map(|disk| &disk.decisions);
            usize::from(all.any(|decision| is_case(decision.outcome, decision.excused)))
        };
        seen.restarts += usize::from(world.restarts > 0);
        seen.void += any(|outcome, _| matches!(outcome, Outcome::Void { .. }));
        seen.completed_without_a_seal += any(|_, excused| !excused.is_empty());
        seen.played_without_a_member += any(
            |outcome, _| matches!(outcome, Outcome::Played { removed, .. } if !removed.is_empty()),
        );
        seen.proofs += usize::from(disks().any(|disk| !disk.proofs.is_empty()));
    }
    println!("{schedules} schedules: {seen:?}");
    seen
}

/// A storm of up to about so many rounds.
fn storm(world: &mut World, rounds: f64) {
    let steps = world.rng.uniform() * rounds * 8.0 * world.size().pow(2) as f64;
    world.storm(steps as usize);
}

fn all_but(world: &World, members: Seats) -> Seats {
    (0..world.size()).collect::<Seats>() - members
}

/// The voters' users ask for the removal one after another.
fn vote_out(world: &mut World, voters: Seats, members: Seats) {
    let pause = world.rng.pick(&[0.0, 0.1, 0.5]);
    for voter in voters.iter() {
        world.ask_to_remove(voter, members);
        storm(world, pause);
    }
}

#[test]
fn honest_members_agree_and_finish_even_if_some_want_one_out() {
    let seen = play(340, false, |world, disliked| {
        storm(world, 2.0);
        if world.rng.chance(0.4) {
            let (disliked, friend) = (
                Seats::only(disliked),
                Seats::only((disliked + 1) % world.size()),
            );
            vote_out(world, all_but(world, disliked | friend), disliked);
        }
        storm(world, 4.0);
        assert!(world.heal(all_but(world, Seats::NONE)), "they never finish");
    });
    assert!(seen.restarts > 0);
    assert_eq!(
        seen.void + seen.completed_without_a_seal + seen.played_without_a_member,
        0
    );
}

#[test]
fn a_member_who_is_gone_or_only_slow_is_removed_and_never_disagrees() {
    let seen = play(340, false, |world, first| {
        let mut unwanted = Seats::NONE;
        let count = if world.size() == 5 {
            1 + world.rng.below(2)
        } else {
            1
        };
        for seat in first..first + count {
            storm(world, 2.0 / count as f64);
            let seat = Seats::only(seat % world.size());
            unwanted = unwanted | seat;
            if world.rng.chance(0.5) {
                world.gone = world.gone | seat;
                storm(world, 0.5);
            }
            vote_out(world, all_but(world, unwanted), unwanted);
        }
        storm(world, 2.0);
        assert!(world.heal(all_but(world, unwanted)), "they never finish");
    });
    assert!(seen.void > 0 && seen.completed_without_a_seal > 0 && seen.played_without_a_member > 0);
}

#[test]
fn a_liar_splits_nobody_and_the_rest_finish_once_it_is_removed() {
    let seen = play(340, true, |world, liar| {
        storm(world, 3.0);
        let honest = all_but(world, Seats::only(liar));
        vote_out(world, honest, Seats::only(liar));
        storm(world, 2.0);
        assert!(world.heal(honest), "they never finish");
    });
    assert!(seen.proofs > 0 && seen.void > 0 && seen.completed_without_a_seal > 0);
}

#[test]
fn a_liar_who_helps_to_remove_an_honest_member_splits_nobody() {
    let seen = play(150, true, |world, liar| {
        storm(world, 2.0);
        let victim = Seats::only((liar + 1) % world.size());
        vote_out(world, all_but(world, victim), victim);
        storm(world, 5.0);
    });
    assert!(seen.proofs > 0 && seen.void > 0 && seen.completed_without_a_seal > 0);
}

#[test]
fn two_sides_that_each_vote_the_other_out_do_not_both_carry_on() {
    let seen = play(100, false, |world, _| {
        storm(world, 1.0);
        let side: Seats = (0..world.size() / 2).collect();
        let other_side = all_but(world, side);
        vote_out(world, side, other_side);
        vote_out(world, other_side, side);
        storm(world, 3.0);
    });
    assert!(seen.void > 0);
}
