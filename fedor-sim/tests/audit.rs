//! The audit finds the gains that are there, and no others.

use fedor_auctions::{Gsp, Vcg};
use fedor_core::{Alpha, Fedor, Mechanism, Window};
use fedor_gof::KolmogorovSmirnov;
use fedor_sim::{Audit, Cheat, baselines::*};
use fedor_strategies::from_fn;

fn audit(rounds: u64, experiments: u64) -> Audit {
    Audit::new("3,2,1".parse().unwrap(), 9)
        .with_rounds(rounds)
        .with_experiments(experiments)
}

fn best(audit: &Audit, mechanism: impl Mechanism + 'static) -> Cheat {
    audit.run(&mechanism).unwrap().cheats()[0].clone()
}

fn surely_gains(cheat: &Cheat, more_than: f64) -> bool {
    cheat.gain().mean() - 4.0 * cheat.gain().std_error() > more_than
}

#[test]
fn vcg_resists_and_gsp_and_bare_percentiles_do_not() {
    let audit = audit(1000, 18);
    assert!(best(&audit, Vcg::new()).gain().mean() <= 0.0);
    assert!(surely_gains(&best(&audit, Gsp::new()), 0.0));
    // Always the top: 3·½ a round against the honest 5/9, and 3 of a due 2/3.
    let top = best(&audit, HighestReport::new());
    assert!(
        (top.gain().mean() - 1.7).abs() < 4.0 * top.gain().std_error(),
        "{top:?}"
    );
    assert_eq!(top.share().mean(), 4.5);
}

#[test]
fn watching_the_test_pays_but_watching_the_hand_hardly_does() {
    let test = KolmogorovSmirnov::new(Window::default(), Alpha::default());
    let watching = best(&audit(2000, 96), Fedor::paper(test));
    assert!(
        watching.strategy() == "window-aware" && surely_gains(&watching, 0.03),
        "{watching:?}"
    );

    let report = audit(365, 90).run(&Fedor::quota()).unwrap();
    assert!(
        report.cheats()[0].gain().mean() < 0.03 && report.efficiency().mean() > 0.97,
        "{report:?}"
    );
}

#[test]
fn the_luckiest_of_many_tries_is_not_reported_as_a_gain() {
    // Each skips one round in a hundred at random. That reshuffles the queue, but cannot pay.
    let mut audit = audit(100, 12);
    for salt in 0..200 {
        let skipping = from_fn(move |turn, rng| {
            (rng.next_key().derive(salt).uniform() > 0.01).then_some(turn.value())
        });
        audit = audit.with_cheat("skipping", salt.to_string(), skipping);
    }
    let gains = (0..12).map(|seed| {
        let report = audit
            .clone()
            .with_seed(seed)
            .run(&RoundRobin::new())
            .unwrap();
        report
            .cheats()
            .iter()
            .find(|cheat| cheat.strategy() == "skipping")
            .unwrap()
            .gain()
            .mean()
    });
    let gain: fedor_sim::Estimate = gains.collect();
    assert!(gain.mean() < 4.0 * gain.std_error(), "{gain}");
}

#[test]
fn each_size_of_share_is_tried_and_the_end_is_known_only_on_request() {
    let shares = ["4", "2"].map(|share| share.parse().unwrap());
    let audit = audit(60, 2).with_shares(shares);
    let tried = |audit: &Audit, family: &str| {
        let report = audit.run(&Fedor::quota()).unwrap();
        let mut shares: Vec<_> = report
            .cheats()
            .iter()
            .filter(|cheat| cheat.strategy() == family)
            .map(|cheat| cheat.entitlement().get() as u8)
            .collect();
        shares.sort_unstable();
        shares.dedup();
        shares
    };
    assert_eq!(tried(&audit, "lift"), [1, 2, 4]);
    assert_eq!(tried(&audit, "last-dash"), [0_u8; 0]);
    assert_eq!(
        tried(&audit.clone().with_known_end(true), "last-dash"),
        [1, 2, 4]
    );
    assert_eq!(
        audit.run(&Lottery::new()),
        Err(fedor_sim::Error::SharesUnsupported)
    );
}
