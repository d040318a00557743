//! The slow twin of every sliding test, and the properties that hold the two equal.

use std::collections::VecDeque;

use fedor_core::{Alpha, GofTest, Report, Verdict, Window};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::ad::Scale;
use crate::law::Law;
use crate::vector::paths;
use crate::{AnyTest, Bins, ChiSquare, TestKind, ad_test, chi2_test, ks_test};

/// Keeps the window, and starts afresh for every verdict.
struct Twin {
    law: Law,
    window: usize,
    alpha: f64,
    values: VecDeque<f64>,
}

impl Twin {
    fn window_with(&self, value: f64) -> Vec<f64> {
        let expired = usize::from(self.values.len() == self.window);
        let staying = self.values.iter().copied().skip(expired);
        staying.chain([value]).collect()
    }

    fn statistic(&self, mut values: Vec<f64>) -> f64 {
        match self.law {
            Law::Ks => ks_test(&values).unwrap().statistic(),
            Law::Chi2(bins) => chi2_test(&values, bins).unwrap().statistic(),
            Law::Ad if values.iter().any(|&x| x == 0.0 || x == 1.0) => f64::INFINITY,
            Law::Ad => {
                values.sort_unstable_by(f64::total_cmp);
                let (scale, n) = (Scale::of(self.window), values.len());
                let products = values.iter().map(|&x| scale.log_product(x)).sum();
                let weighted =
                    |(x, i): (&f64, i128)| (2 * i - 1 - n as i128) * scale.logit(*x) as i128;
                let rounded =
                    scale.statistic(n, products, values.iter().zip(1..).map(weighted).sum());
                let plain = ad_test(&values).unwrap().statistic();
                let rounding = (n * self.window) as f64 * 5e-16 + plain * 1e-13;
                assert!((rounded - plain).abs() <= rounding, "{rounded} {plain}");
                rounded
            }
        }
    }

    fn passes(&self, value: f64) -> bool {
        let values = self.window_with(value);
        let (n, statistic) = (values.len(), self.statistic(values));
        let p_value = self.law.p_value(n, statistic);
        // Within rounding of alpha, p-values wobble, and the critical value draws the line.
        if (p_value - self.alpha).abs() < 1e-11 * self.alpha {
            return statistic <= self.law.critical_value(n, self.alpha);
        }
        p_value >= self.alpha
    }
}

/// A sliding test on every vector path, beside its twin.
struct Pair {
    fast: [AnyTest; 3],
    twin: Twin,
}

impl Pair {
    fn new(law: Law, window: usize, alpha: f64) -> Self {
        let (size, level) = (Window::new(window).unwrap(), Alpha::new(alpha).unwrap());
        let fast = match law {
            Law::Ks => AnyTest::new(TestKind::Ks, size, level),
            Law::Ad => AnyTest::new(TestKind::Ad, size, level),
            Law::Chi2(bins) => ChiSquare::with_bins(size, level, bins).into(),
        };
        let values = VecDeque::new();
        Self {
            fast: [fast.clone(), fast.clone(), fast],
            twin: Twin {
                law,
                window,
                alpha,
                values,
            },
        }
    }

    fn on_every_path<T: PartialEq + std::fmt::Debug>(
        &mut self,
        act: impl Fn(&mut AnyTest) -> T,
    ) -> T {
        let [first, second, third] = [0, 1, 2].map(|index| {
            paths::CHOSEN.set(paths::ALL[index]);
            act(&mut self.fast[index])
        });
        assert_eq!((&first, &second), (&third, &third));
        third
    }

    fn probe(&mut self, value: f64) {
        let passes = self.on_every_path(|test| test.would_pass(Report::new(value).unwrap()));
        assert_eq!(passes, self.twin.passes(value), "probing {value}");
    }

    /// Records a report without the cost of the twin's verdict.
    fn feed(&mut self, value: f64) -> bool {
        if self.twin.values.len() == self.twin.window {
            self.twin.values.pop_front();
        }
        self.twin.values.push_back(value);
        self.on_every_path(|test| test.observe(Report::new(value).unwrap())) == Verdict::Pass
    }

    fn observe(&mut self, value: f64) -> bool {
        let expected = self.twin.passes(value);
        assert_eq!(self.feed(value), expected, "observing {value}");
        expected
    }

    /// Saves and restores one of the three, which must then keep up with the others.
    fn reload(&mut self) {
        let saved = serde_json::to_string(&self.fast[0]).unwrap();
        self.fast[0] = serde_json::from_str(&saved).unwrap();
        let statistic = self.on_every_path(|test| test.statistic()).unwrap();
        assert_eq!(
            statistic,
            self.twin.statistic(self.twin.values.clone().into())
        );
        let p_value = self.twin.law.p_value(self.twin.values.len(), statistic);
        assert_eq!(self.fast[0].p_value(), Some(p_value));
    }

    /// The neighbouring floats, from `wanted` towards `safe`, that first pass and last fail.
    fn edge(&self, mut wanted: f64, mut safe: f64) -> [f64; 2] {
        let passes = |value| self.fast[2].would_pass(Report::new(value).unwrap());
        if passes(wanted) {
            return [wanted; 2];
        }
        for _ in 0..60 {
            let middle = f64::midpoint(wanted, safe);
            *(if passes(middle) {
                &mut safe
            } else {
                &mut wanted
            }) = middle;
        }
        [safe, wanted]
    }
}

#[derive(Clone, Copy, Debug)]
enum Habit {
    Honest,
    Power(f64),
    /// Multiples of one over this, 0 and 1 included.
    Grid(u32),
    Constant(f64),
    Rising,
    /// Shifts each report by this, as far as the test allows.
    EdgeHugging(f64),
}

fn habit() -> impl Strategy<Value = Habit> {
    prop_oneof![
        3 => Just(Habit::Honest),
        2 => (0.6..1.6).prop_map(Habit::Power),
        1 => select(&[1, 2, 10, 32, 64, 100][..]).prop_map(Habit::Grid),
        1 => select(vec![0.0, -0.0, 5e-324, 1e-17, 0.5, 1f64.next_down(), 1.0]).prop_map(Habit::Constant),
        1 => Just(Habit::Rising),
        2 => (-0.4..0.4).prop_map(Habit::EdgeHugging),
    ]
}

fn alpha() -> impl Strategy<Value = f64> {
    // At the tiniest windows, 0.5 and 0.125 put critical values on round numbers.
    let extremes = &[5e-324, 1e-200, 1e-9, 0.01, 0.125, 0.5, 0.995, 1.0 - 1e-9][..];
    prop_oneof![Just(0.1), 0.03..0.9, select(extremes)]
}

fn play(pair: &mut Pair, habit: Habit, steps: usize, rng: &mut Xoshiro256PlusPlus) {
    for step in 0..steps {
        let uniform: f64 = rng.random();
        let value = match habit {
            Habit::Honest => uniform,
            Habit::Power(power) => uniform.powf(power),
            Habit::Grid(parts) => f64::from(rng.random_range(0..=parts)) / f64::from(parts),
            Habit::Constant(value) => value,
            Habit::Rising => (step as f64 + 0.5) / steps as f64,
            Habit::EdgeHugging(shift) => {
                let wanted = (uniform + shift).clamp(0.001, 0.999);
                let [safe, unsafe_] = pair.edge(wanted, 0.5 - shift.signum() * 0.49);
                if step % 8 == 0 {
                    pair.probe(unsafe_);
                }
                safe
            }
        };
        if step % 3 == 0 {
            pair.probe(rng.random());
        }
        pair.observe(value);
    }
    pair.reload();
}

fn check(law: Law, window: usize, alpha: f64, habits: &[Habit], seed: u64) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut pair = Pair::new(law, window, alpha);
    assert_eq!(pair.on_every_path(|test| test.p_value()), None);
    for &habit in habits {
        let steps = rng.random_range(1..window + 20);
        play(&mut pair, habit, steps, &mut rng);
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 96,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn ks_equals_its_twin(
        window in prop_oneof![1..6_usize, 6..70_usize, 141..300_usize],
        alpha in alpha(),
        habits in prop::collection::vec(habit(), 5),
        seed: u64,
    ) {
        check(Law::Ks, window, alpha, &habits, seed);
    }

    #[test]
    fn ad_equals_its_twin(
        window in prop_oneof![1..6_usize, 6..70_usize, 70..300_usize],
        alpha in alpha(),
        habits in prop::collection::vec(habit(), 5),
        seed: u64,
    ) {
        check(Law::Ad, window, alpha, &habits, seed);
    }

    #[test]
    fn chi2_equals_its_twin(
        window in prop_oneof![1..6_usize, 6..300_usize],
        bins in 2..120_usize,
        alpha in alpha(),
        habits in prop::collection::vec(habit(), 5),
        seed: u64,
    ) {
        check(Law::Chi2(Bins::new(bins).unwrap()), window, alpha, &habits, seed);
    }
}

const LAWS: [Law; 3] = [Law::Ks, Law::Ad, Law::Chi2(Bins::MAX)];

#[test]
fn long_runs_at_the_default_window_equal_the_twin() {
    for law in [Law::Ks, Law::Ad] {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
        let mut pair = Pair::new(law, 1000, 0.1);
        for habit in [Habit::EdgeHugging(0.1), Habit::Honest, Habit::Power(0.9)] {
            play(&mut pair, habit, 4500, &mut rng);
        }
    }
}

/// The twin is too slow to follow here, so it checks the verdicts that change, and a few others.
#[test]
fn the_largest_window_recovers_from_a_flood_of_ties() {
    for law in LAWS {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(3);
        let mut pair = Pair::new(law, 100_000, 0.1);
        // Ties cost Anderson–Darling time in proportion to the window; 16 bits are KS's concern.
        let ties = if law == Law::Ks { 90_000 } else { 500 };
        let (mut last, mut checks) = (true, 0);
        for step in 0..330_000 {
            let flooding = (105_000..105_000 + ties).contains(&step);
            let value = if flooding { 0.4 } else { rng.random() };
            let expected = pair.fast[2].would_pass(Report::new(value).unwrap());
            let changed = expected != last && rng.random_ratio(1, 1 + checks);
            last = if changed || step % 30_000 == 0 {
                checks += 1;
                pair.observe(value)
            } else {
                pair.feed(value)
            };
            assert_eq!(last, expected, "{law:?} at {step}");
        }
    }
}

/// A run of failures needs no scan, and this one is long enough for 16-bit bounds to drift.
#[test]
fn a_steady_cheater_still_fails_after_a_million_reports() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(4);
    let mut test = AnyTest::new(TestKind::Ks, Window::new(10_000).unwrap(), Alpha::default());
    for step in 0..1_200_000 {
        // A distance of 0.05, which is seven standard errors beyond the critical one.
        let least = if step % 10 == 0 { 0.5 } else { 0.0 };
        let verdict = test.observe(Report::clamped(rng.random_range(least..1.0)));
        assert!(verdict == Verdict::Fail || step < 10_000, "at {step}");
    }
}
