//! Both sides' counts, brought up to date in batches.
//!
//! Only a scan reads them. Among many players they are rarely in the cache, and a batch waits for
//! memory once, where single steps would each wait.

use std::sync::{Mutex, PoisonError};

use super::side::Side;

const BATCH: usize = 16;

/// A value's cell on each side: first from the low end of the window, then from the high end.
pub(super) type Cells = [u32; 2];

/// The lock lets a question that changes nothing bring the counts up to date. A step owns them,
/// and does not take it.
#[derive(Debug)]
pub(super) struct Counts(Mutex<Inner>);

#[derive(Clone, Debug)]
#[repr(C)]
struct Inner {
    waiting: usize,
    sides: [Side; 2],
    /// What arrived and what left, in the steps that are not counted yet.
    steps: [[Cells; 2]; BATCH],
}

impl Inner {
    #[inline(never)]
    fn catch_up(&mut self) -> &[Side; 2] {
        for (index, side) in self.sides.iter_mut().enumerate() {
            for [arrived, left] in &self.steps[..self.waiting] {
                side.add(arrived[index], 1);
                side.add(left[index], -1);
            }
        }
        self.waiting = 0;
        &self.sides
    }
}

impl Counts {
    pub(super) fn new(sides: [Side; 2]) -> Self {
        Self(Mutex::new(Inner {
            waiting: 0,
            sides,
            steps: Default::default(),
        }))
    }

    #[inline(always)]
    fn inner(&mut self) -> &mut Inner {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline(always)]
    pub(super) fn lane(&mut self, cell: u32) -> usize {
        self.inner().sides[0].lane(cell)
    }

    #[inline(always)]
    pub(super) fn step(&mut self, arriving: Cells, leaving: Cells) {
        let inner = self.inner();
        inner.steps[inner.waiting % BATCH] = [arriving, leaving];
        inner.waiting += 1;
        if inner.waiting == BATCH {
            inner.catch_up();
        }
    }

    #[inline(always)]
    pub(super) fn side(&mut self, side: usize) -> &Side {
        &self.inner().catch_up()[side]
    }

    pub(super) fn with_side<R>(&self, side: usize, read: impl FnOnce(&Side) -> R) -> R {
        read(
            &self
                .0
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .catch_up()[side],
        )
    }
}

impl Clone for Counts {
    fn clone(&self) -> Self {
        Self(Mutex::new(
            self.0
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .clone(),
        ))
    }
}
