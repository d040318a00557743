//! The paper's closed forms for one player's expected utility in one round,
//! before any fee.
//!
//! They assume the perfect test, and values that are uniform on \[0, 1\] and
//! independent. Neither depends on what the other players do.
//!
//! ```
//! use fedor_core::{Slots, theory};
//!
//! let slots = Slots::new([3.0, 2.0, 1.0])?;
//! assert_eq!((10_000.0 * theory::honest_utility(9, &slots)).round(), 5556.0);
//! assert_eq!((10_000.0 * theory::cheater_utility(9, &slots)).round(), 3333.0);
//! # Ok::<(), fedor_core::Error>(())
//! ```

use crate::Slots;

/// An honest player among `n`: `Σ wⱼ·(n − j + 1) / (n·(n + 1))`, over the slots
/// that `n` players fill.
pub fn honest_utility(players: usize, slots: &Slots) -> f64 {
    let n = players as f64;
    let term = |(above, weight): (usize, &f64)| weight * (n - above as f64) / (n * (n + 1.0));
    slots.filled_by(players).iter().enumerate().map(term).sum()
}

/// A player among `n` whose reports are not uniform, or say nothing of their
/// true values: `Σ wⱼ / (2n)`, over the slots that `n` players fill.
pub fn cheater_utility(players: usize, slots: &Slots) -> f64 {
    slots
        .filled_by(players)
        .iter()
        .map(|weight| weight / (2.0 * players as f64))
        .sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_cases_match_order_statistics() {
        let slots = Slots::new([3.0, 2.0, 1.0]).unwrap();
        // Two uniform values have means 2/3 and 1/3 in order, and one has 1/2.
        assert!((honest_utility(2, &slots) - (3.0 * 2.0 / 3.0 + 2.0 / 3.0) / 2.0).abs() < 1e-15);
        assert_eq!(cheater_utility(2, &slots), 1.25);
        assert_eq!(
            (honest_utility(1, &slots), cheater_utility(1, &slots)),
            (1.5, 1.5)
        );
        assert_eq!(
            (honest_utility(0, &slots), cheater_utility(0, &slots)),
            (0.0, 0.0)
        );
    }
}
