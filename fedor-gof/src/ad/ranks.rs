//! The count and the total logit of the reports below any value, in near-constant time.
//!
//! [0, 1] is cut into equal buckets, about one for every two reports. A shallow tree of running
//! totals covers the buckets below a value's own, and a chain covers the reports in that one.

use crate::ring::{self, Ring};

const FAN_BITS: u32 = 3;
const FAN: usize = 1 << FAN_BITS;

/// For each child of a node, the totals of the children before it.
#[derive(Clone, Copy, Debug, Default)]
struct Node {
    logits: [i64; FAN],
    counts: [i32; FAN],
}

/// Reports leave oldest first, so a chain from the newest needs no unlinking, only its length.
#[derive(Clone, Copy, Debug, Default)]
struct Chain {
    newest: u32,
    len: u32,
}

/// Holds the reports of a [`Ring`], less the one that is about to expire.
#[derive(Clone, Debug, Default)]
pub(super) struct Ranks {
    /// By slot: the report's logit, and the slot of the next older report in its bucket.
    logits: Vec<i64>,
    older: Vec<u32>,
    /// By bucket. Their number is a power of two.
    chains: Vec<Chain>,
    /// The tree, level by level from the buckets up.
    nodes: Vec<Node>,
    count: i64,
    total: i64,
}

impl Ranks {
    /// The sum, over the reports held, of the larger one's logit less the smaller one's, each
    /// paired with `value`.
    #[inline(always)]
    pub(super) fn gaps(&self, reports: &Ring, value: f64, logit: i64) -> i64 {
        if self.chains.is_empty() {
            return 0;
        }
        let (count, total) = self.below(reports, value);
        ((2 * count - self.count) * logit) + ((self.total - total) - total)
    }

    #[inline(always)]
    fn below(&self, reports: &Ring, value: f64) -> (i64, i64) {
        let (values, bucket) = (reports.slots(), self.bucket(value));
        let chain = self.chains[bucket];
        let share = |slot: usize| {
            let below = i64::from(values[slot] < value);
            (below, -below & self.logits[slot])
        };
        let add = |a: (i64, i64), b: (i64, i64)| (a.0 + b.0, a.1 + b.1);

        // Reading every slot with vector instructions beats following a long chain.
        if chain.len as usize > 16 + values.len() / 16 {
            let all = values.iter().zip(&self.logits).map(|(&other, &logit)| {
                let below = i64::from(other < value);
                (below, -below & logit)
            });
            let expiring = reports.expiring().map(|_| share(reports.next_slot()));
            let (count, total) = expiring.unwrap_or_default();
            return all.fold((-count, -total), add);
        }
        let mut sums = (0, 0);
        for (node, child) in path(self.chains.len(), bucket) {
            let node = &self.nodes[node];
            sums = add(sums, (node.counts[child].into(), node.logits[child]));
        }
        let mut slot = chain.newest as usize;
        for _ in 0..chain.len {
            sums = add(sums, share(slot));
            slot = self.older[slot] as usize;
        }
        sums
    }

    /// Takes in the report that `reports` has just stored in `slot`.
    #[inline(always)]
    pub(super) fn insert(&mut self, reports: &Ring, slot: usize, logit: i64) {
        ring::store(&mut self.logits, slot, logit, reports.window());
        ring::store(&mut self.older, slot, 0, reports.window());
        if self.logits.len() > 2 * self.chains.len() {
            self.refine(&reports.slots()[..slot]);
        }
        self.link(reports.slots()[slot], slot);
    }

    /// Lets go of the report that is about to expire, and returns its logit.
    #[inline(always)]
    pub(super) fn remove_expiring(&mut self, reports: &Ring) -> i64 {
        let slot = reports.next_slot();
        let (bucket, logit) = (self.bucket(reports.slots()[slot]), self.logits[slot]);
        self.chains[bucket].len -= 1;
        self.adjust(bucket, -1, -logit);
        logit
    }

    #[inline(always)]
    fn bucket(&self, value: f64) -> usize {
        let buckets = self.chains.len() as u32;
        ((value * f64::from(buckets)) as u32).min(buckets - 1) as usize
    }

    #[inline(always)]
    fn link(&mut self, value: f64, slot: usize) {
        let bucket = self.bucket(value);
        let chain = &mut self.chains[bucket];
        self.older[slot] = chain.newest;
        chain.newest = slot as u32;
        chain.len += 1;
        self.adjust(bucket, 1, self.logits[slot]);
    }

    #[inline(always)]
    fn adjust(&mut self, bucket: usize, count: i32, logit: i64) {
        self.count += i64::from(count);
        self.total += logit;
        for (node, child) in path(self.chains.len(), bucket) {
            let (node, later) = (&mut self.nodes[node], &LATER[child]);
            let Node {
                mut logits,
                mut counts,
            } = *node;
            for j in 0..FAN {
                logits[j] += later.logits[j] & logit;
                counts[j] += later.counts[j] & count;
            }
            *node = Node { logits, counts };
        }
    }

    /// Doubles the buckets. This happens only while the ring fills, when slots are in order of age.
    #[cold]
    fn refine(&mut self, held: &[f64]) {
        let buckets = (2 * self.chains.len()).max(FAN);
        let root = path(buckets, 0).last().map_or(0, |(node, _)| node);
        self.chains = vec![Chain::default(); buckets];
        self.nodes = vec![Node::default(); root + 1];
        (self.count, self.total) = (0, 0);
        for (slot, &value) in held.iter().enumerate() {
            self.link(value, slot);
        }
    }
}

/// `LATER[j]` has all bits set for the children after `j`.
static LATER: [Node; FAN] = {
    let mut masks = [Node {
        logits: [0; FAN],
        counts: [0; FAN],
    }; FAN];
    let mut index = 0;
    while index < FAN * FAN {
        let (child, other) = (index / FAN, index % FAN);
        masks[child].logits[other] = -((other > child) as i64);
        masks[child].counts[other] = -((other > child) as i32);
        index += 1;
    }
    masks
};

/// The nodes above `bucket`, each with the child that leads to it.
#[inline(always)]
fn path(buckets: usize, bucket: usize) -> impl Iterator<Item = (usize, usize)> {
    let (mut width, mut index, mut start) = (buckets, bucket, 0);
    std::iter::from_fn(move || {
        let step = (width > 1).then_some((start + index / FAN, index % FAN));
        (width, index) = (width.div_ceil(FAN), index / FAN);
        start += width;
        step
    })
}
