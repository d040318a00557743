use std::ops::RangeInclusive;

/// A strategy's parameter lies outside its range, or is no number.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{parameter} must be from {:?} to {:?}, not {found:?}", range.start(), range.end())]
pub struct Error {
    parameter: &'static str,
    range: RangeInclusive<f64>,
    found: f64,
}

impl Error {
    /// The name of the parameter.
    pub fn parameter(&self) -> &'static str {
        self.parameter
    }
}

pub(crate) const UNIT: RangeInclusive<f64> = 0.0..=1.0;
pub(crate) const SIGNED_UNIT: RangeInclusive<f64> = -1.0..=1.0;
pub(crate) const POSITIVE: RangeInclusive<f64> = 1e-6..=1e6;

pub(crate) fn check(
    parameter: &'static str,
    found: f64,
    range: RangeInclusive<f64>,
) -> Result<f64, Error> {
    if range.contains(&found) {
        Ok(found)
    } else {
        Err(Error {
            parameter,
            range,
            found,
        })
    }
}
