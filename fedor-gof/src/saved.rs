//! The stored form of a sliding test: its parameters, and its reports from the oldest on.
//!
//! Everything else is rebuilt on loading, so the form outlives any change of algorithm.

use fedor_core::{Alpha, Report, Window};
use serde::{Deserialize, Deserializer, Serialize, de};

use crate::limits::Limits;
use crate::ring::Ring;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Saved<R> {
    pub(crate) window: Window,
    pub(crate) alpha: Alpha,
    pub(crate) reports: R,
}

impl<'a> Saved<&'a Ring> {
    pub(crate) fn of(limits: &Limits, reports: &'a Ring) -> Self {
        Self {
            window: limits.window,
            alpha: limits.alpha,
            reports,
        }
    }
}

impl Saved<Vec<Report>> {
    pub(crate) fn load<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved = Self::deserialize(deserializer)?;
        check_fit(&saved.reports, saved.window)?;
        Ok(saved)
    }
}

pub(crate) fn check_fit<E: de::Error>(reports: &[Report], window: Window) -> Result<(), E> {
    let (reports, window) = (reports.len(), window.get());
    if reports > window {
        return Err(E::custom(format_args!(
            "{reports} reports do not fit in a window of {window}"
        )));
    }
    Ok(())
}
