//! One table under one mechanism.

use std::collections::HashMap;

use fedor_pool::{Participant, Pool, Rules, Seed, Shares};
use fedor_sim::{Capture, needs};
use fedor_table::Reports;

use crate::{catalogue::Kind, reports};

/// How often the shares are noted over the course of a table.
const SNAPSHOTS: usize = 80;

#[derive(Debug)]
pub(super) struct Replay {
    pub(super) kind: Kind,
    pub(super) capture: Capture,
    /// The participant who got least of their fair share and how much, and the one who got most.
    pub(super) extremes: [(String, f64); 2],
    /// For each participant that is followed, their share after some of the rounds.
    pub(super) courses: Vec<Vec<(f64, f64)>>,
}

impl Replay {
    /// How far the worst share is from fair.
    pub(super) fn unevenness(&self) -> f64 {
        (1.0 - self.extremes[0].1).max(self.extremes[1].1 - 1.0)
    }
}

/// What all the replays of a table have in common.
#[derive(Debug)]
pub(super) struct Stage<'a> {
    pub(super) table: &'a Reports,
    pub(super) rules: Rules,
    pub(super) seed: Seed,
    pub(super) shares: Shares,
    pub(super) followed: Vec<&'a str>,
}

impl Stage<'_> {
    /// The need behind each report, by participant and then in playing order.
    pub(super) fn needs(&self) -> HashMap<&str, Vec<f64>> {
        let mut values: HashMap<&str, Vec<f64>> = HashMap::new();
        for report in self.table.rounds().flat_map(|round| round.reports()) {
            values
                .entry(report.participant())
                .or_default()
                .push(report.value());
        }
        values
            .into_iter()
            .map(|(name, values)| (name, needs(&values)))
            .collect()
    }

    pub(super) fn replay(
        &self,
        kind: Kind,
        needs: &HashMap<&str, Vec<f64>>,
    ) -> Result<Replay, fedor_pool::Error> {
        let mut pool =
            Pool::with_mechanism(self.rules.clone(), self.seed.clone(), kind.with_defaults());
        pool.set_shares(self.shares.clone())?;
        let mut needs: HashMap<&str, _> = needs
            .iter()
            .map(|(&name, needs)| (name, needs.iter()))
            .collect();
        let followed: HashMap<&str, usize> = self.followed.iter().copied().zip(0..).collect();
        let (mut capture, mut courses) = (Capture::new(), vec![Vec::new(); followed.len()]);
        let rounds = self.table.rounds().len();
        let by_rank: Vec<usize> = (0..self.rules.slots().count()).collect();

        for (played, round) in (1..).zip(self.table.rounds()) {
            let allocation = pool.play(&reports::pairs(&round))?;
            let next_need =
                |entry: &fedor_pool::Entry| needs.get_mut(entry.name())?.next().copied();
            let ranked: Vec<f64> = allocation.entries().iter().filter_map(next_need).collect();
            capture.push(
                self.rules.slots(),
                &ranked,
                &by_rank[..allocation.winners().len()],
            );

            // The first few rounds swing too widely to be drawn beside the rest.
            if 10 * played >= rounds && (rounds - played).is_multiple_of(rounds.div_ceil(SNAPSHOTS))
            {
                for participant in pool.participants() {
                    if let Some(&line) = followed.get(participant.name()) {
                        courses[line].push((played as f64, share(participant)));
                    }
                }
            }
        }
        let mut shares: Vec<(f64, &str)> = pool
            .participants()
            .map(|one| (share(one), one.name()))
            .collect();
        shares.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(b.1)));
        let extremes =
            [shares[0], shares[shares.len() - 1]].map(|(share, name)| (name.to_owned(), share));
        Ok(Replay {
            kind,
            capture,
            extremes,
            courses,
        })
    }
}

fn share(participant: &Participant) -> f64 {
    participant.won() / participant.due()
}
