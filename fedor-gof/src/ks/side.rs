//! One side of the Kolmogorov–Smirnov band, as a problem in whole numbers.
//!
//! Each value has a *deadline*: the last rank that it can hold, counted from this side's end of
//! the window, without leaving the band. The side holds exactly when, for every `k`, at most `k`
//! values have a deadline of `k` or less. The *room* at `k` is how many more it could take.
//!
//! Deadlines are counted in cells, and the cells are cut into [`LANES`] runs. A step updates a
//! lower bound on each run's room, which settles nearly every verdict. The rest need a scan, and
//! for that the runs lie side by side in memory, so that one vector operation advances them all.

const LANES: usize = 32;
/// A side must be scanned at least this often, in steps, so that its bounds cannot wrap.
pub(super) const SCAN_PERIOD: u32 = 4096;
const BOUND_LIMIT: i32 = 4 * SCAN_PERIOD as i32;
/// A run this crowded could overflow 16 bits. It also means a distance above 0.1, now and for
/// [`SCAN_PERIOD`] steps, which in so large a window fails at any level.
const CROWDED: i32 = 30_000;

/// `FROM_LANE[j]` is 1 in lane `j` and all later ones.
static FROM_LANE: [Lanes<i16>; LANES + 1] = {
    let mut masks = [Lanes([0; LANES]); LANES + 1];
    let mut index = 0;
    while index < LANES * LANES {
        masks[index / LANES].0[index % LANES] = (index % LANES >= index / LANES) as i16;
        index += 1;
    }
    masks
};

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Lanes<T>([T; LANES]);

/// For each run, no more than the least room in it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds(Lanes<i16>);

impl Bounds {
    pub(super) const UNKNOWN: Self = Self(Lanes([-BOUND_LIMIT as i16; LANES]));

    /// Whether there is surely room for one more value in `lane`.
    #[inline(always)]
    pub(super) fn admit(&self, lane: usize) -> bool {
        let taken = &FROM_LANE[lane % LANES].0;
        let mut signs = 0;
        for j in 0..LANES {
            signs |= self.0.0[j].wrapping_sub(taken[j]);
        }
        signs >= 0
    }

    /// The arrival may cost room anywhere in its run, and the departure surely frees later runs.
    #[inline(always)]
    pub(super) fn step(&mut self, arriving: usize, leaving: usize) {
        let taken = &FROM_LANE[arriving % LANES].0;
        let freed = &FROM_LANE[leaving % LANES + 1].0;
        let mut bounds = self.0.0;
        for j in 0..LANES {
            bounds[j] = bounds[j].wrapping_sub(taken[j]).wrapping_add(freed[j]);
        }
        self.0.0 = bounds;
    }
}

/// The number of values at each deadline.
#[derive(Clone, Debug)]
pub(super) struct Side {
    /// Cell `c` is in row `c % rows` and lane `c / rows`. Counts wrap; see [`CROWDED`].
    rows: Box<[Lanes<u16>]>,
    shift: u32,
}

/// The exact room in each run.
pub(super) struct Scan {
    /// Just ahead of the run.
    entry: [i32; LANES],
    least: [i32; LANES],
}

impl Side {
    pub(super) fn new(cells: usize) -> Self {
        let rows = cells.div_ceil(LANES).next_power_of_two();
        Self {
            rows: vec![Lanes([0; LANES]); rows].into(),
            shift: rows.ilog2(),
        }
    }

    #[inline(always)]
    pub(super) fn lane(&self, cell: u32) -> usize {
        (cell >> self.shift) as usize % LANES
    }

    #[inline(always)]
    pub(super) fn add(&mut self, cell: u32, change: i16) {
        let (row, lane) = (cell as usize & (self.rows.len() - 1), self.lane(cell));
        let count = &mut self.rows[row].0[lane];
        *count = count.wrapping_add_signed(change);
    }

    /// Measures a side of `values` values whose cell 0 is the deadline `first`, unless it is crowded.
    #[inline(always)]
    pub(super) fn scan(&self, first: u32, values: u32) -> Option<Scan> {
        let (mut gained, mut dip) = ([0_i16; LANES], [i16::MAX; LANES]);
        for row in &self.rows {
            for j in 0..LANES {
                gained[j] = gained[j].wrapping_add(1).wrapping_sub_unsigned(row.0[j]);
                dip[j] = dip[j].min(gained[j]);
            }
        }
        let rows = self.rows.len() as i32;
        let (mut held, mut most, mut all) = ([0; LANES], 0, 0);
        for j in 0..LANES {
            held[j] = i32::from((rows as i16).wrapping_sub(gained[j]) as u16);
            (most, all) = (most.max(held[j]), all + held[j]);
        }
        if most > CROWDED || all != values as i32 {
            return None;
        }
        let mut entry = [first as i32 - 1; LANES];
        for j in 1..LANES {
            entry[j] = entry[j - 1] + rows - held[j - 1];
        }
        let mut least = entry;
        for j in 0..LANES {
            least[j] += i32::from(dip[j]);
        }
        Some(Scan { entry, least })
    }

    /// The last cell whose room is `room` or less.
    #[inline(always)]
    pub(super) fn last_with(&self, scan: &Scan, room: i32) -> Option<u32> {
        let mut tight = 0_u32;
        for j in 0..LANES {
            tight |= u32::from(scan.least[j] <= room) << j;
        }
        let lane = tight.checked_ilog2()? as usize;
        let (mut here, mut last) = (scan.entry[lane], 0);
        for (index, row) in self.rows.iter().enumerate() {
            here += 1 - i32::from(row.0[lane]);
            last = if here <= room { index } else { last };
        }
        Some(((lane << self.shift) + last) as u32)
    }
}

impl Scan {
    #[inline(always)]
    pub(super) fn least(&self) -> i32 {
        let mut least = i32::MAX;
        for j in 0..LANES {
            least = least.min(self.least[j]);
        }
        least
    }

    /// A bound clamped from below is too high, but cannot climb to 0 before the next scan.
    #[inline(always)]
    pub(super) fn bounds(&self) -> Bounds {
        let mut bounds = [0; LANES];
        for j in 0..LANES {
            bounds[j] = self.least[j].clamp(-BOUND_LIMIT, BOUND_LIMIT) as i16;
        }
        Bounds(Lanes(bounds))
    }
}
