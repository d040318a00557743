//! A pool in memory.

use fedor_core::{Key, Mechanism, Outcome, Round, Share};
use fedor_pool::*;
use proptest::{prelude::*, test_runner::RngSeed};

const NAMES: [&str; 5] = ["vision", "genomics", "robotics", "speech", "climate"];
const BOTH: [MechanismKind; 2] = [MechanismKind::Fedor, MechanismKind::FedorQuota];

fn rules(mechanism: MechanismKind) -> Rules {
    Rules::new("3,2,1".parse().unwrap()).with_mechanism(mechanism)
}

fn pool(mechanism: MechanismKind) -> Pool {
    Pool::new(rules(mechanism), Seed::from_number(1))
}

fn shares(numbers: &[f64]) -> Shares {
    NAMES
        .into_iter()
        .zip(numbers.iter().map(|&number| Share::new(number).unwrap()))
        .collect()
}

fn saved(pool: &Pool) -> String {
    serde_json::to_string(pool).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 64, ..ProptestConfig::default() })]

    #[test]
    fn neither_the_order_of_reports_nor_a_save_changes_a_round(
        rounds in prop::collection::vec(prop::collection::vec(prop::option::of(0..4_u8), 5), 1..30),
        mechanism in prop::sample::select(&BOTH[..]),
    ) {
        let rules = rules(mechanism).with_window("6".parse().unwrap()).with_history("4".parse().unwrap());
        let mut plain = Pool::new(rules, Seed::from_number(2));
        let mut disturbed = plain.clone();
        for values in rounds {
            let present = |(name, value): (_, Option<u8>)| Some((name, f64::from(value?)));
            let mut reports: Vec<_> = NAMES.into_iter().zip(values).filter_map(present).collect();
            let allocation = plain.play(&reports).unwrap();
            prop_assert_eq!(allocation.winners().len(), reports.len().min(3));

            reports.reverse();
            disturbed = serde_json::from_str(&saved(&disturbed)).unwrap();
            prop_assert_eq!(disturbed.play(&reports).unwrap(), allocation);
        }
    }
}

/// Serves the bids in the order given, which in a pool is by name.
#[derive(Clone)]
struct Alphabetical;

impl Mechanism for Alphabetical {
    fn allocate(&mut self, round: &Round<'_>, outcome: &mut Outcome) {
        (0..round.filled_weights().len()).for_each(|position| outcome.award(position));
    }
}

fn is_fair_on_equal_reports(mut pool: Pool<impl Mechanism>) -> bool {
    let rounds = 3000.0_f64;
    for _ in 0..rounds as usize {
        pool.play(&NAMES.map(|name| (name, 0.5))).unwrap();
    }
    // In a lottery one wins 3, 2, 1, 0 or 0: mean 1.2, variance 1.36.
    let std_error = (rounds * 1.36).sqrt();
    pool.participants()
        .all(|member| (member.won() - 1.2 * rounds).abs() < 4.0 * std_error)
}

#[test]
fn equal_reports_favour_no_name() {
    for mechanism in BOTH {
        for values in [Values::Learned, Values::Uniform] {
            let rules = rules(mechanism).with_values(values);
            assert!(is_fair_on_equal_reports(Pool::new(
                rules,
                Seed::from_number(3)
            )));
        }
    }
    let biased = Pool::with_mechanism(rules(BOTH[0]), Seed::from_number(3), Alphabetical);
    assert!(!is_fair_on_equal_reports(biased));
}

#[test]
fn totals_count_only_the_rounds_that_one_took_part_in() {
    let rules = rules(MechanismKind::Fedor)
        .with_values(Values::Uniform)
        .with_alpha("1e-9".parse().unwrap());
    let mut pool = Pool::new(rules, Seed::from_number(0));
    pool.play(&[("a", 0.5), ("b", 0.75)]).unwrap();
    pool.play(&[("b", 0.25)]).unwrap();
    let last = pool
        .play(&[("a", 0.875), ("b", 0.5), ("c", 0.25), ("d", 0.625)])
        .unwrap();

    let entries: Vec<_> = last
        .entries()
        .iter()
        .map(|e| (e.name(), e.weight(), e.surplus(), e.due()))
        .collect();
    assert_eq!(
        entries,
        [
            ("a", 3.0, -0.5, 1.5),
            ("d", 2.0, 0.0, 1.5),
            ("b", 1.0, 0.5, 1.5),
            ("c", 0.0, 0.0, 1.5)
        ]
    );
    let totals: Vec<_> = pool
        .participants()
        .map(|p| {
            (
                p.name(),
                p.rounds(),
                p.wins(),
                p.won(),
                p.due(),
                p.need_when_winning(),
            )
        })
        .collect();
    assert_eq!(totals[0], ("a", 2, 2, 5.0, 4.0, Some(0.725)));
    assert_eq!(totals[1], ("b", 3, 3, 7.0, 7.0, Some(0.5)));
    assert_eq!(totals[2], ("c", 1, 0, 0.0, 1.5, None));
}

#[test]
fn one_who_returns_resumes_their_history() {
    let mut pool = pool(MechanismKind::FedorQuota);
    for value in 1..=9 {
        pool.play(&[("away", f64::from(value))]).unwrap();
    }
    for _ in 0..50 {
        pool.play(&[("other", 1000.0)]).unwrap();
    }
    let percentile = pool.play(&[("away", 7.5)]).unwrap().entries()[0]
        .percentile()
        .get();
    assert!((0.7..0.8).contains(&percentile));
}

#[test]
fn a_refused_round_changes_nothing() {
    let mut pool = Pool::new(
        rules(BOTH[1]).with_history("100000".parse().unwrap()),
        Seed::from_number(0),
    );
    let before = saved(&pool);
    let crowd: Vec<_> = (0..2001).map(|number| (number.to_string(), 1.0)).collect();
    for (refusal, message) in [
        (
            pool.play(&[("a", 1.0), ("b", f64::NAN)]),
            r#"the value of "b" must be a finite number, not NaN"#,
        ),
        (
            pool.play(&[("a", 1.0), ("b", 2.0), ("a", 3.0)]),
            r#""a" reports twice in one round"#,
        ),
        (
            pool.play(&[("a", 1.0), ("", 2.0)]),
            "a participant's name must be 1 to 1,024 bytes long",
        ),
        (
            pool.play(&crowd),
            "2001 participants are too many: these rules allow 2000",
        ),
    ] {
        assert_eq!(refusal.unwrap_err().to_string(), message);
    }
    assert_eq!(saved(&pool), before);
    assert!(pool.play(&crowd[1..]).is_ok());
    assert!(
        rules(BOTH[1])
            .with_values(Values::Uniform)
            .check_report("a", 1.5)
            .is_err()
    );
}

#[test]
fn shares_are_honoured_or_refused_with_the_reason() {
    assert_eq!(
        pool(MechanismKind::Fedor).set_shares(shares(&[2.0, 1.0, 1.0])),
        Err(Error::SharesUnsupported)
    );
    let mut pool = pool(MechanismKind::FedorQuota);
    let refusal = pool
        .set_shares(shares(&[1.0, 6.0, 1.0, 1.0, 1.0]))
        .unwrap_err()
        .to_string();
    assert!(
        refusal.contains("60.0%") && refusal.contains("genomics"),
        "{refusal}"
    );

    pool.set_shares(shares(&[2.0, 1.0, 1.0, 1.0, 1.0])).unwrap();
    let mut rng = Key::new(4).rng();
    for _ in 0..3000 {
        pool.play(&NAMES.map(|name| (name, rng.uniform()))).unwrap();
    }
    for member in pool.participants() {
        let due = if member.name() == "vision" {
            6000.0
        } else {
            3000.0
        };
        assert!((member.won() / due - 1.0).abs() < 0.03, "{member:?}");
    }
}

#[test]
fn case_changes_no_draw_yet_twins_draw_apart() {
    let scores = |names: [&str; 2]| {
        let mut pool = Pool::new(Rules::new("1".parse().unwrap()), Seed::from_number(1));
        let allocation = pool.play(&names.map(|name| (name, 1.0))).unwrap();
        allocation
            .entries()
            .iter()
            .map(|entry| entry.score())
            .collect::<Vec<_>>()
    };
    assert_eq!(scores(["vision", "Speech"]), scores(["VISION", "speech"]));
    let twins = scores(["vision", "VISION"]);
    assert_ne!(twins[0], twins[1]);
}
