//! The Kolmogorov–Smirnov test.

mod band;
mod counts;
mod filling;
mod p_value;
mod side;

use std::sync::Arc;

use fedor_core::{Alpha, GofTest, Report, Verdict, Window};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use self::band::Band;
use self::filling::Filling;
pub use self::p_value::{ks_critical_distance, ks_p_value};
use crate::law::Law;
use crate::limits::Limits;
use crate::ring::Ring;
use crate::saved::Saved;
use crate::{Error, Fit, sample};

/// The two-sided Kolmogorov–Smirnov test of a sample against the uniform distribution on [0, 1].
///
/// The statistic is the greatest distance between the sample's distribution function and the
/// diagonal. See [`ks_p_value`] for the accuracy of the p-value.
///
/// # Errors
///
/// If the sample is empty, or a value is outside [0, 1].
///
/// ```
/// let fit = fedor_gof::ks_test(&[0.7, 0.8, 0.9])?;
/// assert_eq!(fit.statistic(), 0.7);
/// assert!((fit.p_value() - 0.054).abs() < 1e-12);
/// # Ok::<(), fedor_gof::Error>(())
/// ```
pub fn ks_test(sample: &[f64]) -> Result<Fit, Error> {
    let n = sample.len();
    let [above, below] = distances(&sample::sorted(sample)?, 0, n);
    Ok(Fit {
        law: Law::Ks,
        n,
        statistic: above.max(below),
    })
}

/// How far the distribution function of `n` values rises above the diagonal, and falls below it,
/// at `sorted`: a run of those values with `before` others ahead of it.
#[inline]
fn distances(sorted: &[f64], before: usize, n: usize) -> [f64; 2] {
    let [mut above, mut below] = [f64::NEG_INFINITY; 2];
    let (mut rank, size) = (before as f64, n as f64);
    let mut level = rank / size;
    for &value in sorted {
        below = larger(below, value - level);
        rank += 1.0;
        level = rank / size;
        above = larger(above, level - value);
    }
    [above, below]
}

/// Unlike `f64::max`, this is one instruction, as it need not mind NaN.
#[inline]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The Kolmogorov–Smirnov test over a player's latest reports.
///
/// A report fails when [`ks_test`] on the window, that report included, gives a p-value below
/// `alpha`. Once the window is full, a verdict takes a few nanoseconds and allocates nothing.
#[derive(Clone, Debug)]
pub struct KolmogorovSmirnov {
    limits: Arc<Limits>,
    reports: Ring,
    state: State,
}

#[derive(Clone, Debug)]
#[expect(
    clippy::large_enum_variant,
    reason = "a test spends its life full, where a box would cost a cache miss a verdict"
)]
enum State {
    Filling(Option<Box<Filling>>),
    /// From the moment that the next report will complete the window.
    Full(Band),
}

impl KolmogorovSmirnov {
    /// A test that has seen no reports.
    pub fn new(window: Window, alpha: Alpha) -> Self {
        Self::with_reports(window, alpha, &[])
    }

    fn with_reports(window: Window, alpha: Alpha, reports: &[Report]) -> Self {
        let mut test = Self {
            limits: Limits::shared(Law::Ks, window, alpha),
            reports: Ring::new(window.get()),
            state: State::Filling(None),
        };
        for report in reports {
            test.reports.push(report.get());
        }
        if !test.start_sliding() && !reports.is_empty() {
            test.state = State::Filling(Some(Box::new(Filling::of(test.reports.slots()))));
        }
        test
    }

    /// Moves on to the band if it is time to, and says whether it was.
    fn start_sliding(&mut self) -> bool {
        let window = self.reports.window();
        let ready = self.reports.next_len() == window;
        if ready {
            let expiring = usize::from(self.reports.expiring().is_some());
            let staying = self.reports.oldest_first().skip(expiring);
            self.state = State::Full(Band::new(window, self.limits.critical, staying));
        }
        ready
    }

    fn fit(&self) -> Option<Fit> {
        ks_test(self.reports.slots()).ok()
    }
}

impl GofTest for KolmogorovSmirnov {
    #[inline]
    fn observe(&mut self, report: Report) -> Verdict {
        let value = report.get();
        self.reports.push(value);
        Verdict::pass_if(match &mut self.state {
            State::Full(band) => band.slide(value, self.reports.expiring().unwrap_or(value)),
            State::Filling(filling) => {
                let passes = filling.get_or_insert_default().add(value, &self.limits);
                self.start_sliding();
                passes
            }
        })
    }

    #[inline]
    fn would_pass(&self, report: Report) -> bool {
        match &self.state {
            State::Full(band) => band.admits(report.get()),
            State::Filling(Some(filling)) => filling.admits(report.get(), &self.limits),
            State::Filling(None) => Filling::default().admits(report.get(), &self.limits),
        }
    }

    fn statistic(&self) -> Option<f64> {
        self.fit().map(|fit| fit.statistic())
    }

    fn p_value(&self) -> Option<f64> {
        self.fit().map(|fit| fit.p_value())
    }

    fn window(&self) -> usize {
        self.reports.window()
    }
}

impl Serialize for KolmogorovSmirnov {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Saved::of(&self.limits, &self.reports).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for KolmogorovSmirnov {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved = Saved::load(deserializer)?;
        Ok(Self::with_reports(
            saved.window,
            saved.alpha,
            &saved.reports,
        ))
    }
}
