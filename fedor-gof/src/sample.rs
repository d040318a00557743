//! What the tests of a whole sample have in common.

use crate::Error;
use crate::law::Law;

/// The result of testing a sample against the uniform distribution on [0, 1].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fit {
    pub(crate) law: Law,
    pub(crate) n: usize,
    pub(crate) statistic: f64,
}

impl Fit {
    /// The size of the sample.
    pub fn n(&self) -> usize {
        self.n
    }

    /// How far the sample is from uniform, by the test's own measure.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The chance that a uniform sample of this size has a statistic at least as large.
    pub fn p_value(&self) -> f64 {
        self.law.p_value(self.n, self.statistic)
    }
}

pub(crate) fn check(sample: &[f64]) -> Result<(), Error> {
    if sample.is_empty() {
        return Err(Error::EmptySample);
    }
    match sample.iter().position(|x| !(0.0..=1.0).contains(x)) {
        Some(index) => Err(Error::OutOfRange {
            index,
            value: sample[index],
        }),
        None => Ok(()),
    }
}

pub(crate) fn sorted(sample: &[f64]) -> Result<Vec<f64>, Error> {
    check(sample)?;
    let mut sorted = sample.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    Ok(sorted)
}
