use crate::Round;

/// Works out each player's fair share of a round, reusing its memory.
///
/// The weight of the filled slots is split among those present by their shares.
/// Nobody wins two slots, so that split may be out of reach; then the nearest
/// one within reach is taken, or a large shareholder would be owed more without
/// end.
#[derive(Clone, Debug, Default)]
pub struct FairSplit {
    due: Vec<f64>,
    by_share: Vec<usize>,
    /// Runs of neighbours in `by_share`: their summed excess, and their number.
    runs: Vec<(f64, usize)>,
}

impl FairSplit {
    /// Starts with no memory.
    pub fn new() -> Self {
        Self::default()
    }

    /// The weight that each bid of the round is due.
    pub fn of(&mut self, round: &Round<'_>) -> &[f64] {
        let (bids, weights) = (round.bids(), round.filled_weights());
        let weight: f64 = weights.iter().sum();
        self.due.clear();
        if bids.iter().all(|bid| bid.share() == bids[0].share()) {
            self.due.resize(bids.len(), weight / bids.len() as f64);
        } else {
            let shares: f64 = bids.iter().map(|bid| bid.share().get()).sum();
            self.due
                .extend(bids.iter().map(|bid| weight * bid.share().get() / shares));
            self.bring_within_reach(weights);
        }
        &self.due
    }

    /// Projects onto the splits that the slots can deliver. That is an isotonic
    /// regression of the excess of each due over the slot of the same rank,
    /// solved by pooling adjacent violators.
    fn bring_within_reach(&mut self, weights: &[f64]) {
        let Self {
            due,
            by_share,
            runs,
        } = self;
        by_share.clear();
        by_share.extend(0..due.len());
        by_share.sort_unstable_by(|&a, &b| due[b].total_cmp(&due[a]).then(a.cmp(&b)));
        runs.clear();
        for (rank, &position) in by_share.iter().enumerate() {
            let mut run = (due[position] - weights.get(rank).unwrap_or(&0.0), 1);
            while let Some(before) = runs.pop_if(|b| b.0 * run.1 as f64 <= run.0 * b.1 as f64) {
                run = (before.0 + run.0, before.1 + run.1);
            }
            runs.push(run);
        }
        let mut positions = by_share.iter();
        for &(excess, length) in runs.iter() {
            for &position in positions.by_ref().take(length) {
                due[position] -= excess / length as f64;
            }
        }
    }
}
