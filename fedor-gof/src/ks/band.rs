//! Kolmogorov–Smirnov verdicts on a full window.
//!
//! The band holds the `n − 1` reports that the next one will join. A report passes if both
//! [sides](super::side) have room for it. The bounds prove most passes, a witness proves most
//! failures, and a scan settles the rest and renews both.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::counts::{Cells, Counts};
use super::side::{Bounds, SCAN_PERIOD, Side};
use crate::vector;

/// Turns values into cells, in exact agreement with the floating-point statistic.
#[derive(Clone, Debug)]
struct Grid {
    size: f64,
    critical: f64,
    /// The deadline that cell 0 stands for.
    first: u32,
    /// Each side's cell for the value 0, unrounded, plus [`Self::POINT`].
    origins: [f64; 2],
}

impl Grid {
    /// Adding this leaves a number's whole part in bits 32 to 51, and its fraction below them.
    const POINT: f64 = (1 << 20) as f64;
    /// In units of 2⁻³² cells, well above all rounding error.
    const DOUBT: u32 = 16;

    fn new(window: usize, critical: f64) -> Self {
        let size = window as f64;
        // One cell to spare, in case rounding puts the earliest deadline below its estimate.
        let first = ((size * critical) as u32).saturating_sub(1);
        let origin = Self::POINT + (size * critical - f64::from(first));
        Self {
            size,
            critical,
            first,
            origins: [origin, origin + size],
        }
    }

    #[inline(always)]
    fn cells(&self, value: f64) -> Cells {
        let scaled = value * self.size;
        let low = (self.origins[0] + scaled).to_bits() + u64::from(Self::DOUBT);
        let high = (self.origins[1] - scaled).to_bits() + u64::from(Self::DOUBT);
        let cells = [
            (low >> 32) as u32 & 0xf_ffff,
            (high >> 32) as u32 & 0xf_ffff,
        ];
        if (low as u32).min(high as u32) < 2 * Self::DOUBT {
            return self.settle(value, cells);
        }
        cells
    }

    /// On the edge of a cell, only the statistic's own arithmetic can tell which side a value is on.
    #[cold]
    fn settle(&self, value: f64, [low, high]: Cells) -> Cells {
        let above = f64::from(self.first + low) / self.size - value;
        let below = value - (self.size - f64::from(self.first + high)) / self.size;
        [
            low - u32::from(above > self.critical),
            high - u32::from(below > self.critical),
        ]
    }
}

/// The tightest cell at the last scan, whose room is tracked exactly.
#[derive(Clone, Copy, Debug)]
struct Witness {
    /// On the witness's side, its cell plus 1. On the other, 0.
    ends: Cells,
    room: i32,
}

impl Witness {
    const NONE: Self = Self::nowhere(0);
    const CROWDED: Self = Self::nowhere(-1);

    const fn nowhere(room: i32) -> Self {
        Self { ends: [0; 2], room }
    }

    /// The room that a value takes up at the witness.
    #[inline(always)]
    fn load(&self, cells: Cells) -> i32 {
        i32::from((cells[0] < self.ends[0]) | (cells[1] < self.ends[1]))
    }

    #[inline(always)]
    fn refutes(&self, cells: Cells) -> bool {
        self.room < self.load(cells)
    }
}

/// The first cell of a side that has room, remembered until the band moves: a player who
/// searches for the edge of the test pays for one scan, however many reports they try.
#[derive(Debug)]
struct Opening(AtomicU32);

impl Opening {
    const UNKNOWN: u32 = u32::MAX;
    const CLOSED: u32 = u32::MAX - 1;

    fn unknown() -> Self {
        Self(AtomicU32::new(Self::UNKNOWN))
    }
}

impl Clone for Opening {
    fn clone(&self) -> Self {
        Self::unknown()
    }
}

#[derive(Clone, Debug)]
pub(super) struct Band {
    bounds: [Bounds; 2],
    counts: Counts,
    grid: Grid,
    witness: Witness,
    openings: [Opening; 2],
    steps_to_scan: u32,
}

impl Band {
    pub(super) fn new(window: usize, critical: f64, staying: impl Iterator<Item = f64>) -> Self {
        let grid = Grid::new(window, critical);
        let mut sides = [Side::new(window + 3), Side::new(window + 3)];
        for value in staying {
            let [low, high] = grid.cells(value);
            sides[0].add(low, 1);
            sides[1].add(high, 1);
        }
        Self {
            bounds: [Bounds::UNKNOWN; 2],
            counts: Counts::new(sides),
            grid,
            witness: Witness::NONE,
            openings: [Opening::unknown(), Opening::unknown()],
            steps_to_scan: 0,
        }
    }

    /// Judges `arriving` and takes it in, then drops `leaving`, which the next report will not meet.
    #[inline]
    pub(super) fn slide(&mut self, arriving: f64, leaving: f64) -> bool {
        vector::run(
            #[inline(always)]
            move || self.step(arriving, leaving),
        )
    }

    #[inline(always)]
    fn step(&mut self, arriving: f64, leaving: f64) -> bool {
        let (arriving, leaving) = (self.grid.cells(arriving), self.grid.cells(leaving));
        let proven = self.has_room(0, arriving) & self.has_room(1, arriving);
        let passes = if (proven | self.witness.refutes(arriving)) & (self.steps_to_scan > 0) {
            proven
        } else {
            self.renew(arriving)
        };
        for side in 0..2 {
            self.bounds[side].step(
                self.counts.lane(arriving[side]),
                self.counts.lane(leaving[side]),
            );
            self.openings[side] = Opening::unknown();
        }
        self.counts.step(arriving, leaving);
        self.witness.room += self.witness.load(leaving) - self.witness.load(arriving);
        self.steps_to_scan -= 1;
        passes
    }

    #[inline(always)]
    fn has_room(&mut self, side: usize, cells: Cells) -> bool {
        self.bounds[side].admit(self.counts.lane(cells[side]))
    }

    /// Scans the sides that are in doubt, or both if that is due, and gives the exact verdict.
    #[cold]
    #[inline(never)]
    fn renew(&mut self, cells: Cells) -> bool {
        let due = self.steps_to_scan == 0;
        if due {
            self.steps_to_scan = SCAN_PERIOD;
        }
        self.witness = Witness::NONE;
        let mut passes = true;
        for side in 0..2 {
            if due || !self.has_room(side, cells) {
                passes &= vector::run(
                    #[inline(always)]
                    || self.renew_side(side, cells[side]),
                );
            }
        }
        passes
    }

    #[inline(always)]
    fn renew_side(&mut self, side: usize, cell: u32) -> bool {
        let counts = self.counts.side(side);
        let Some(scan) = counts.scan(self.grid.first, self.grid.size as u32 - 1) else {
            self.bounds[side] = Bounds::UNKNOWN;
            self.witness = Witness::CROWDED;
            return false;
        };
        self.bounds[side] = scan.bounds();
        let room = scan.least();
        let Some(tightest) = counts.last_with(&scan, room.min(0)) else {
            return true;
        };
        if room <= self.witness.room {
            self.witness = Witness::nowhere(room);
            self.witness.ends[side] = tightest + 1;
        }
        room == 0 && cell > tightest
    }

    /// Whether `value` would pass.
    #[inline]
    pub(super) fn admits(&self, value: f64) -> bool {
        let cells = self.grid.cells(value);
        let opening = |side: usize| match self.openings[side].0.load(Relaxed) {
            Opening::UNKNOWN => self.find_opening(side),
            known => known,
        };
        (cells[0] >= opening(0)) & (cells[1] >= opening(1))
    }

    fn find_opening(&self, side: usize) -> u32 {
        let opening = if self.witness.room < 0 {
            Opening::CLOSED
        } else if self.bounds[side].admit(0) {
            0
        } else {
            self.counts.with_side(side, |counts| {
                vector::run(
                    #[inline(always)]
                    || match counts.scan(self.grid.first, self.grid.size as u32 - 1) {
                        Some(scan) if scan.least() >= 0 => {
                            counts.last_with(&scan, 0).map_or(0, |full| full + 1)
                        }
                        _ => Opening::CLOSED,
                    },
                )
            })
        };
        self.openings[side].0.store(opening, Relaxed);
        opening
    }
}
