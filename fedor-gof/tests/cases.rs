//! Inputs that other software got wrong, and values from closed forms and from references.

use fedor_core::{Alpha, DeclaredPercentile, GofTest, Key, Percentile, Report, Verdict, Window};
use fedor_gof::*;
use statrs::distribution::{ChiSquared, ContinuousCDF, Normal};

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found:e} is not {expected:e}"
    );
}

#[track_caller]
fn assert_relatively_near(found: f64, expected: f64, tolerance: f64) {
    assert_near(found, expected, tolerance * expected);
}

fn through_normal(values: [f64; 3]) -> [f64; 3] {
    values.map(|value| {
        DeclaredPercentile::new(Normal::standard())
            .percentile(value, Key::new(0))
            .unwrap()
            .get()
    })
}

#[test]
fn ks_compares_both_sides_of_each_step() {
    for sample in [[0.7, 0.8, 0.9], [0.1, 0.2, 0.3]] {
        let fit = ks_test(&sample).unwrap();
        assert_eq!(fit.n(), 3);
        assert_near(fit.statistic(), 0.7, 1e-15);
        assert_near(fit.p_value(), 0.054, 1e-12);
    }
}

#[test]
fn ks_is_exact_for_small_samples() {
    assert_near(ks_p_value(5, 0.4), 0.3088, 1e-12);
    // Ruben and Gambino's closed forms, at either end of the range.
    for n in [2, 5, 20, 140] {
        let size = n as f64;
        let inside: f64 = (1..=n).map(|i| i as f64 * (0.6 / size)).product();
        assert_near(ks_p_value(n, 0.8 / size), 1.0 - inside, 1e-13);
        assert_relatively_near(
            ks_p_value(n, 1.0 - 0.9 / size),
            2.0 * (0.9 / size).powi(n as i32),
            1e-10,
        );
    }
    assert_eq!(
        [0.0, 0.1, 1.0, 2.0].map(|distance| ks_p_value(5, distance)),
        [1.0, 1.0, 0.0, 0.0]
    );
    assert!(ks_p_value(0, 0.5).is_nan() && ks_p_value(5, f64::NAN).is_nan());
}

/// The chance that `n` uniform values reach `distance`, from the conditions on each order
/// statistic, with the values as a Poisson process. It shares nothing with the crate's methods.
fn ks_tail_by_counting(n: usize, distance: f64) -> f64 {
    let size = n as f64;
    let bounds =
        (1..=n).flat_map(|i| [i as f64 / size - distance, (i - 1) as f64 / size + distance]);
    let mut points: Vec<f64> = bounds
        .filter(|t| (0.0..1.0).contains(t))
        .chain([1.0])
        .collect();
    points.sort_by(f64::total_cmp);
    let (mut chances, mut before) = (vec![0.0; n + 1], 0.0);
    chances[0] = 1.0;
    for t in points {
        let mut next = vec![0.0; n + 1];
        for (count, &chance) in chances
            .iter()
            .enumerate()
            .filter(|(_, chance)| **chance > 0.0)
        {
            let mut term = chance * (-size * (t - before)).exp();
            for more in 0..=(n - count).min(25) {
                if (((count + more) as f64 / size) - t).abs() < distance + 1e-12 {
                    next[count + more] += term;
                }
                term *= size * (t - before) / (more + 1) as f64;
            }
        }
        // A count that is at the upper bound only now has crossed it on the way.
        next.iter_mut()
            .enumerate()
            .filter(|(count, _)| *count as f64 / size > before + distance + 1e-12)
            .for_each(|(_, chance)| *chance = 0.0);
        next.iter_mut()
            .enumerate()
            .filter(|(count, _)| (*count as f64) / size < t - distance + 1e-12)
            .for_each(|(_, chance)| *chance = 0.0);
        (chances, before) = (next, t);
    }
    let exactly_n: f64 = (1..=n)
        .map(|i| (size / i as f64).ln() - 1.0)
        .sum::<f64>()
        .exp();
    1.0 - chances[n] / exactly_n
}

#[test]
fn ks_p_values_match_a_count_of_the_ways_to_stay_in_the_band() {
    for n in [3, 10, 57, 140, 141, 400, 1500] {
        for scaled in [0.41, 0.63, 0.87, 1.21, 1.47, 1.51, 1.97, 2.03, 2.6] {
            let distance: f64 = scaled / (n as f64).sqrt();
            let tolerance = if n <= 140 {
                1e-10
            } else {
                0.1 / (n * n) as f64
            };
            assert_near(
                ks_p_value(n, distance),
                ks_tail_by_counting(n, distance),
                tolerance,
            );
        }
    }
}

#[test]
fn ks_critical_distances_match_the_reference() {
    assert_near(
        ks_critical_distance(1000, Alpha::new(0.1).unwrap()),
        0.038533,
        5e-7,
    );
    assert_near(
        ks_critical_distance(1000, Alpha::new(0.05).unwrap()),
        0.0427765,
        5e-8,
    );
}

#[test]
fn ks_minds_the_ends_of_the_range() {
    let fit = ks_test(&through_normal([f64::NEG_INFINITY, 0.0, f64::INFINITY])).unwrap();
    assert_near(fit.statistic(), 1.0 / 3.0, 1e-15);
    assert_near(fit.p_value(), 7.0 / 9.0, 1e-12);
}

#[test]
fn ad_rejects_a_zero_and_recovers_when_it_leaves() {
    let fit = ad_test(&[0.0, 0.5]).unwrap();
    assert_eq!((fit.statistic(), fit.p_value()), (f64::INFINITY, 0.0));

    let mut test = AndersonDarling::new(Window::new(2).unwrap(), Alpha::default());
    let verdicts = [0.0, 0.5, 0.3].map(|report| test.observe(Report::clamped(report)));
    assert_eq!(verdicts, [Verdict::Fail, Verdict::Fail, Verdict::Pass]);
    let by_definition =
        -2.0 - (0.3_f64.ln() + 0.5_f64.ln() + 3.0 * (0.5_f64.ln() + 0.7_f64.ln())) / 2.0;
    assert_near(test.statistic().unwrap(), by_definition, 1e-12);
}

#[test]
fn ad_rejects_a_value_that_rounds_to_one() {
    let fit = ad_test(&through_normal([-1.0, 0.0, 9.0])).unwrap();
    assert_eq!((fit.statistic(), fit.p_value()), (f64::INFINITY, 0.0));
}

#[test]
fn ad_p_values_match_the_references() {
    // R's goftest.
    assert_near(
        ad_p_value(5, 0.955_723_391_353_943_8),
        0.376_118_060_728_138,
        2e-5,
    );
    assert_near(ad_p_value(5, 5.1203), 0.002_859_829_178_664, 2e-5);
    // The 10%, 5% and 1% points of the limit, from Marsaglia and Marsaglia.
    for (statistic, p_value) in [(1.933_0, 0.1), (2.492_4, 0.05), (3.878_1, 0.01)] {
        assert_near(ad_p_value(1_000_000, statistic), p_value, 2e-5);
    }
    // The limit's tail is √(3/(πz))·exp(−z)·(1 − 7/(36z) + …).
    for z in [30.0, 100.0, 600.0_f64] {
        let tail =
            (3.0 / (std::f64::consts::PI * z)).sqrt() * (-z).exp() * (1.0 - 7.0 / (36.0 * z));
        assert_relatively_near(ad_p_value(usize::MAX, z), tail, 1.0 / (z * z));
    }
    // One value fails as often as a uniform one lies further out.
    assert_near(ad_test(&[0.1]).unwrap().p_value(), 0.2, 1e-14);
    assert!(ad_p_value(0, 1.0).is_nan() && ad_p_value(5, f64::NAN).is_nan());
    assert_eq!(ad_p_value(5, 0.0), 1.0);
}

#[test]
fn ad_p_values_of_uniform_samples_are_uniform() {
    let (draws, mut rng) = (200_000.0_f64, Key::new(1).rng());
    let statistics: Vec<f64> = (0..draws as usize)
        .map(|_| {
            ad_test(&[(); 8].map(|()| rng.uniform()))
                .unwrap()
                .statistic()
        })
        .collect();
    let fits = |n: usize| {
        [0.15, 0.2, 0.25, 0.4, 0.7, 1.2, 2.0, 3.0, 5.0, 7.0]
            .iter()
            .all(|&statistic| {
                let (p_value, beyond) = (
                    ad_p_value(n, statistic),
                    statistics
                        .iter()
                        .filter(|&&other| other >= statistic)
                        .count(),
                );
                (beyond as f64 / draws - p_value).abs()
                    < 4.0 * (p_value * (1.0 - p_value) / draws).sqrt()
            })
    };
    assert!(fits(8) && !fits(1_000_000));
}

#[test]
fn chi_square_keeps_a_fractional_expected_count() {
    let fit = chi2_test(&[0.1, 0.1, 0.1, 0.1, 0.3, 0.6, 0.9], Bins::new(4).unwrap()).unwrap();
    assert_eq!(fit.statistic(), 27.0 / 7.0);
    assert_near(fit.p_value(), 0.277309, 5e-7);
}

#[test]
fn chi_square_puts_an_edge_in_the_bin_above() {
    // With these, bins 3, 6, 7 and 9 complete an even spread.
    let others = [0.05, 0.15, 0.25, 0.45, 0.55, 0.85];
    let fit = chi2_test(
        &[&[0.3, 0.6, 0.7, 1.0], &others[..]].concat(),
        Bins::default(),
    )
    .unwrap();
    assert_eq!((fit.statistic(), fit.p_value()), (0.0, 1.0));
}

#[test]
fn chi_square_tails_match_statrs() {
    let mut rng = Key::new(2).rng();
    for bins in [2, 3, 4, 11, 100, 1001] {
        for skew in [1.0, 1.05, 1.3, 2.0] {
            let sample: Vec<f64> = (0..900).map(|_| rng.uniform().powf(skew)).collect();
            let fit = chi2_test(&sample, Bins::new(bins).unwrap()).unwrap();
            assert_relatively_near(
                fit.p_value(),
                ChiSquared::new((bins - 1) as f64)
                    .unwrap()
                    .sf(fit.statistic()),
                1e-9,
            );
        }
    }
}

#[test]
fn bad_samples_names_and_saved_tests_are_refused() {
    assert_eq!(ks_test(&[]), Err(Error::EmptySample));
    assert!(matches!(
        ad_test(&[0.5, f64::NAN]),
        Err(Error::OutOfRange { index: 1, .. })
    ));
    assert!(matches!(
        chi2_test(&[1.5], Bins::default()),
        Err(Error::OutOfRange { index: 0, .. })
    ));
    assert!(
        Bins::new(1).is_err() && Bins::new(100_001).is_err() && Bins::default().to_string() == "10"
    );
    assert!("shapiro".parse::<TestKind>().is_err());

    for (&kind, name) in TestKind::ALL.iter().zip(["ks", "ad", "chi2"]) {
        assert_eq!(
            (kind.to_string(), name.parse()),
            (name.to_owned(), Ok(kind))
        );
        let test = AnyTest::new(kind, Window::new(2).unwrap(), Alpha::default());
        assert_eq!((test.kind(), test.window()), (kind, 2));
        let with = |reports: &str| {
            serde_json::from_str::<AnyTest>(
                &serde_json::to_string(&test).unwrap().replace("[]", reports),
            )
            .is_ok()
        };
        assert!(with("[0.5,1]") && !with("[0.5,1.5]") && !with("[0.5,0.5,0.5]"));
    }
}
