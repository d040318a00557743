use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::Entry;

/// One participant's totals over all the rounds of a pool.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Participant {
    pub(crate) name: Arc<str>,
    rounds: u64,
    wins: u64,
    replaced: u64,
    won: f64,
    due: f64,
    /// The sum of percentile times weight over their wins.
    need_served: f64,
}

impl Participant {
    pub(crate) fn new(name: Arc<str>) -> Self {
        Self {
            name,
            ..Self::default()
        }
    }

    pub(crate) fn record(&mut self, entry: &Entry) {
        self.rounds += 1;
        self.wins += u64::from(entry.weight > 0.0);
        self.replaced += u64::from(entry.replaced);
        self.won += entry.weight;
        self.due += entry.due;
        self.need_served += entry.percentile.get() * entry.weight;
    }

    /// Their name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many rounds they took part in.
    pub fn rounds(&self) -> u64 {
        self.rounds
    }

    /// How many slots they won.
    pub fn wins(&self) -> u64 {
        self.wins
    }

    /// How many of their reports were replaced.
    pub fn replaced(&self) -> u64 {
        self.replaced
    }

    /// The weight that they won.
    pub fn won(&self) -> f64 {
        self.won
    }

    /// The weight that was their fair share of the rounds that they took part in.
    pub fn due(&self) -> f64 {
        self.due
    }

    /// The weight that they won, less their fair share.
    pub fn surplus(&self) -> f64 {
        self.won - self.due
    }

    /// The mean percentile of the reports that won them a slot, weighted by
    /// slot, once they have won one. A lottery gives 0.5.
    pub fn need_when_winning(&self) -> Option<f64> {
        (self.won > 0.0).then(|| self.need_served / self.won)
    }
}
