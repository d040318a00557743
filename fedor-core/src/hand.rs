use serde::{Deserialize, Serialize};

use crate::{HandRule, Key, KeyRng, Report};

/// One player's tickets.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Hand {
    played: u64,
    /// Lowest first.
    tickets: Vec<f64>,
    /// How many strata the current pass began with.
    strata: u32,
    strata_left: Vec<u32>,
}

impl Hand {
    pub(crate) fn tickets(&self) -> &[f64] {
        &self.tickets
    }

    /// Plays the ticket at the report's rank, and draws up again.
    pub(crate) fn play(&mut self, report: Report, rule: &HandRule, key: Key) -> f64 {
        let mut rng = key.rng();
        self.draw_up_to(rule.size(self.played), &mut rng);
        let size = self.tickets.len();
        let ticket = self
            .tickets
            .remove(((size as f64 * report.get()) as usize).min(size - 1));
        self.played += 1;
        self.draw_up_to(rule.size(self.played), &mut rng);
        ticket
    }

    fn draw_up_to(&mut self, size: u32, rng: &mut KeyRng) {
        while self.tickets.len() < size as usize {
            if self.strata_left.is_empty() {
                self.strata = size;
                self.strata_left.extend(0..size);
            }
            let stratum = self
                .strata_left
                .swap_remove(rng.next_key().below(self.strata_left.len()));
            let ticket = (f64::from(stratum) + rng.uniform()) / f64::from(self.strata);
            self.tickets
                .insert(self.tickets.partition_point(|&held| held < ticket), ticket);
        }
    }
}
