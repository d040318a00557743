//! Critical values, worked out once and shared by every test with the same parameters.

use std::collections::VecDeque;
use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use fedor_core::{Alpha, Window};

use crate::law::Law;

/// How many sets of parameters are remembered, for tests that are built or restored one by one.
const REMEMBERED: usize = 32;
/// Up to this size, a filling window's critical value is kept once a close call has needed it.
const KEPT_SIZES: usize = 1024;
/// A bracket's relative margin. It covers rounding and the seams of the p-value formulas.
const MARGIN: f64 = 1e-3;
/// Beyond these levels, p-values are too coarse for critical values to vary smoothly with size.
const SMOOTH_ALPHAS: (f64, f64) = (1e-300, 0.99);

/// Statistics up to `pass` surely pass, and those above `fail` surely fail.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bracket {
    pub(crate) pass: f64,
    pub(crate) fail: f64,
}

pub(crate) struct Limits {
    law: Law,
    pub(crate) window: Window,
    pub(crate) alpha: Alpha,
    /// The critical value of the full window.
    pub(crate) critical: f64,
    /// By [`Span::index`].
    brackets: Box<[OnceLock<Bracket>]>,
    /// By size.
    kept: Box<[OnceLock<f64>]>,
}

impl Limits {
    pub(crate) fn shared(law: Law, window: Window, alpha: Alpha) -> Arc<Self> {
        static RECENT: Mutex<VecDeque<Arc<Limits>>> = Mutex::new(VecDeque::new());
        let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        let known = recent
            .iter()
            .position(|limits| (limits.law, limits.window, limits.alpha) == (law, window, alpha));
        let limits = known
            .and_then(|index| recent.remove(index))
            .unwrap_or_else(|| Arc::new(Self::new(law, window, alpha)));
        recent.truncate(REMEMBERED - 1);
        recent.push_front(Arc::clone(&limits));
        limits
    }

    fn new(law: Law, window: Window, alpha: Alpha) -> Self {
        let size = window.get();
        Self {
            law,
            window,
            alpha,
            critical: law.critical_value(size, alpha.get()),
            brackets: vec![OnceLock::new(); Span::of(size).index + 1].into(),
            kept: vec![OnceLock::new(); size.min(KEPT_SIZES)].into(),
        }
    }

    /// Whether a window of `n` reports with this statistic passes.
    #[inline]
    pub(crate) fn passes(&self, n: usize, statistic: f64) -> bool {
        if n == self.window.get() {
            statistic <= self.critical
        } else {
            self.passes_while_filling(n, statistic)
        }
    }

    fn passes_while_filling(&self, n: usize, statistic: f64) -> bool {
        let bracket = self.bracket(n);
        let scaled = statistic * self.scale(n);
        if scaled <= bracket.pass || scaled > bracket.fail {
            return scaled <= bracket.pass;
        }
        let alpha = self.alpha.get();
        match self.kept.get(n) {
            Some(kept) => statistic <= *kept.get_or_init(|| self.law.critical_value(n, alpha)),
            None => self.law.p_value(n, statistic) >= alpha,
        }
    }

    /// Bounds on the critical value for `n` reports, times [`Self::scale`].
    #[inline]
    pub(crate) fn bracket(&self, n: usize) -> Bracket {
        let span = Span::of(n);
        *self.brackets[span.index].get_or_init(|| self.bracket_over(span))
    }

    /// A scaled critical value moves slowly and one way with the size, so a span's ends bound it.
    fn bracket_over(&self, span: Span) -> Bracket {
        let (alpha, (least, most)) = (self.alpha.get(), SMOOTH_ALPHAS);
        let at = |n| self.law.rough_critical_value(n, alpha.clamp(least, most)) * self.scale(n);
        let (first, last) = (at(span.first), at(span.last));
        let mut bracket = Bracket {
            pass: first.min(last) * (1.0 - MARGIN),
            fail: first.max(last) * (1.0 + MARGIN),
        };
        if alpha > most {
            bracket.pass = 0.0;
        }
        if alpha < least {
            bracket.fail = f64::MAX;
        }
        bracket
    }

    /// The factor that gives the statistic a limiting distribution.
    fn scale(&self, n: usize) -> f64 {
        match self.law {
            Law::Ks => (n as f64).sqrt(),
            Law::Ad | Law::Chi2(_) => 1.0,
        }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("window", &self.window)
            .field("alpha", &self.alpha)
            .field("critical", &self.critical)
            .finish_non_exhaustive()
    }
}

/// The sizes that share their four leading bits.
#[derive(Clone, Copy)]
struct Span {
    index: usize,
    first: usize,
    last: usize,
}

impl Span {
    #[inline]
    fn of(n: usize) -> Self {
        let shift = (n | 8).ilog2() as usize - 3;
        let leading = n >> shift;
        Self {
            index: 8 * shift + leading,
            first: leading << shift,
            last: ((leading + 1) << shift) - 1,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limits(law: Law, window: usize, alpha: f64) -> Limits {
        let (window, alpha) = (Window::new(window).unwrap(), Alpha::new(alpha).unwrap());
        Limits::new(law, window, alpha)
    }

    #[test]
    fn brackets_hold_the_critical_value_of_every_size() {
        for law in [Law::Ks, Law::Ad] {
            for alpha in [5e-324, 1e-300, 1e-9, 0.0025, 0.024, 0.1, 0.2, 0.6, 0.99] {
                let limits = limits(law, 100_000, alpha);
                for n in (1..300).chain((300..100_000).step_by(4999)) {
                    let Bracket { pass, fail } = limits.bracket(n);
                    let p_value = |scaled: f64| law.p_value(n, scaled / limits.scale(n));
                    assert!(p_value(pass) >= alpha, "{law:?} {n} {alpha}");
                    assert!(p_value(fail) < alpha, "{law:?} {n} {alpha}");
                }
            }
        }
    }

    #[test]
    fn close_calls_follow_the_p_value() {
        for law in [Law::Ks, Law::Ad] {
            for alpha in [1e-310, 0.1, 0.9999] {
                let limits = limits(law, 3000, alpha);
                for n in [3, 200, 1023, 1024, 2999, 3000] {
                    let critical = law.critical_value(n, alpha);
                    assert!(limits.passes(n, critical), "{law:?} {n} {alpha}");
                    assert!(!limits.passes(n, critical.next_up()), "{law:?} {n} {alpha}");
                }
            }
        }
    }

    #[test]
    fn equal_parameters_share_their_limits() {
        let shared =
            |law, alpha| Limits::shared(law, Window::default(), Alpha::new(alpha).unwrap());
        let first = shared(Law::Ks, 0.123);
        assert!(Arc::ptr_eq(&first, &shared(Law::Ks, 0.123)));
        assert!(!Arc::ptr_eq(&first, &shared(Law::Ks, 0.124)));
        assert!(!Arc::ptr_eq(&first, &shared(Law::Ad, 0.123)));
    }
}
