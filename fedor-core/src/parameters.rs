//! Numbers that are checked once, whether built, parsed or deserialised.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use crate::Error;

macro_rules! checked_number {
    (
        $(#[$attribute:meta])*
        $type:ident($inner:ty as $inner_name:literal), $name:literal, $expected:literal, $accepts:expr
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
        #[serde(try_from = $inner_name, into = $inner_name)]
        pub struct $type($inner);

        impl $type {
            /// Checks the number.
            ///
            /// # Errors
            #[doc = concat!("Unless it is ", $expected, ".")]
            #[inline]
            pub fn new(number: $inner) -> Result<Self, Error> {
                let accepts: fn($inner) -> bool = $accepts;
                if accepts(number) {
                    // Adding zero turns -0.0 into 0.0, so that equal numbers have equal bits.
                    Ok(Self(number + <$inner>::default()))
                } else {
                    Err(Error::out_of_range($name, $expected, number))
                }
            }

            /// The plain number.
            #[inline]
            pub const fn get(self) -> $inner {
                self.0
            }
        }

        impl TryFrom<$inner> for $type {
            type Error = Error;

            fn try_from(number: $inner) -> Result<Self, Error> {
                Self::new(number)
            }
        }

        impl From<$type> for $inner {
            fn from(checked: $type) -> Self {
                checked.0
            }
        }

        impl FromStr for $type {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                let number = text.trim().parse();
                Self::new(number.map_err(|_| Error::out_of_range($name, $expected, text))?)
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(formatter)
            }
        }
    };
}

checked_number! {
    /// How much a player needs a slot this round, as a percentile of their own
    /// needs: 0 is the least that they ever need it, and 1 the most.
    Report(f64 as "f64"), "a report", "a number from 0 to 1",
    |report| (0.0..=1.0).contains(&report)
}

impl Report {
    /// The nearest report to `number`. NaN becomes 0.
    #[inline]
    pub fn clamped(number: f64) -> Self {
        Self(if number > 0.0 { number.min(1.0) } else { 0.0 })
    }
}

checked_number! {
    /// The chance that a test fails an honest report. The default is 0.1.
    ///
    /// Neighbouring windows overlap, so the failures come in long runs.
    Alpha(f64 as "f64"), "alpha", "a number above 0 and below 1",
    |alpha| alpha > 0.0 && alpha < 1.0
}

impl Default for Alpha {
    fn default() -> Self {
        Self(0.1)
    }
}

checked_number! {
    /// How many of a player's latest reports a test looks at, the new one
    /// included. The default is 1000.
    #[derive(Eq, Ord, Hash)]
    Window(usize as "usize"), "window", "a whole number from 1 to 100,000",
    |window| (1..=100_000).contains(&window)
}

impl Default for Window {
    fn default() -> Self {
        Self(1000)
    }
}

checked_number! {
    /// How many of a player's earlier values a percentile is learned from. The
    /// default is 1000.
    #[derive(Eq, Ord, Hash)]
    History(usize as "usize"), "history", "a whole number from 1 to 100,000",
    |history| (1..=100_000).contains(&history)
}

impl Default for History {
    fn default() -> Self {
        Self(1000)
    }
}

checked_number! {
    /// A player's entitlement beside the others': a share of 2 is due twice the
    /// weight of a share of 1, which is the default.
    Share(f64 as "f64"), "a share", "a positive number, from 1e-12 to 1e12",
    |share| (1e-12..=1e12).contains(&share)
}

impl Default for Share {
    #[inline]
    fn default() -> Self {
        Self(1.0)
    }
}

checked_number! {
    /// What each player pays for each round that they take part in, win or
    /// lose. The default is nothing.
    #[derive(Default)]
    Fee(f64 as "f64"), "the fee", "a number from 0 to 1e12",
    |fee| (0.0..=1e12).contains(&fee)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_hold_at_their_edges_and_nan_fails_them() {
        for (number, report, alpha, share, fee) in [
            (f64::NAN, false, false, false, false),
            (-1e-9, false, false, false, false),
            (0.0, true, false, false, true),
            (0.5, true, true, true, true),
            (1.0, true, false, true, true),
            (1.000_000_1, false, false, true, true),
            (f64::INFINITY, false, false, false, false),
        ] {
            assert_eq!(Report::new(number).is_ok(), report, "{number}");
            assert_eq!(Alpha::new(number).is_ok(), alpha, "{number}");
            assert_eq!(Share::new(number).is_ok(), share, "{number}");
            assert_eq!(Fee::new(number).is_ok(), fee, "{number}");
        }
        for (size, valid) in [(0, false), (1, true), (100_000, true), (100_001, false)] {
            assert_eq!(Window::new(size).is_ok(), valid);
            assert_eq!(History::new(size).is_ok(), valid);
        }
    }

    #[test]
    fn parsing_and_deserialising_check_like_the_constructor() {
        assert_eq!(" 0.25 ".parse::<Alpha>().unwrap().get(), 0.25);
        assert_eq!(serde_json::from_str::<Window>("7").unwrap().get(), 7);
        assert_eq!(serde_json::to_string(&Window::default()).unwrap(), "1000");
        assert!(serde_json::from_str::<Window>("0").is_err());
        assert!(serde_json::from_str::<Report>("1.5").is_err());
    }

    #[test]
    fn errors_name_the_parameter_and_the_value() {
        assert_eq!(
            Share::new(-2.0).unwrap_err().to_string(),
            "a share must be a positive number, from 1e-12 to 1e12, not -2"
        );
        assert_eq!(
            "\x1b".parse::<Window>().unwrap_err().to_string(),
            r#"window must be a whole number from 1 to 100,000, not "\u{1b}""#
        );
    }

    #[test]
    fn reports_are_clamped_and_zero_has_one_form() {
        for (number, nearest) in [
            (-3.0, 0.0),
            (-0.0, 0.0),
            (f64::NAN, 0.0),
            (0.3, 0.3),
            (7.0, 1.0),
        ] {
            assert_eq!(
                Report::clamped(number).get().to_bits(),
                f64::to_bits(nearest)
            );
        }
        assert_eq!(Report::new(-0.0).unwrap().get().to_bits(), 0);
    }
}
