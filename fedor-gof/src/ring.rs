//! A window's reports in order of arrival.

use serde::{Serialize, Serializer};

#[derive(Clone, Debug)]
pub(crate) struct Ring {
    slots: Vec<f64>,
    window: usize,
    /// Where the next report goes: once the ring is full, the slot of the oldest.
    next: usize,
}

impl Ring {
    pub(crate) fn new(window: usize) -> Self {
        Self {
            slots: Vec::new(),
            window,
            next: 0,
        }
    }

    #[inline]
    pub(crate) fn window(&self) -> usize {
        self.window
    }

    /// The reports by slot, which is not by age.
    #[inline]
    pub(crate) fn slots(&self) -> &[f64] {
        &self.slots
    }

    #[inline]
    pub(crate) fn next_slot(&self) -> usize {
        self.next
    }

    /// The number of reports after one more arrives.
    #[inline]
    pub(crate) fn next_len(&self) -> usize {
        self.window.min(self.slots.len() + 1)
    }

    /// The report that the next one will push out.
    #[inline]
    pub(crate) fn expiring(&self) -> Option<f64> {
        self.slots.get(self.next).copied()
    }

    #[inline]
    pub(crate) fn push(&mut self, value: f64) {
        store(&mut self.slots, self.next, value, self.window);
        self.next += 1;
        if self.next == self.window {
            self.next = 0;
        }
    }

    pub(crate) fn oldest_first(&self) -> impl Iterator<Item = f64> {
        let (newer, older) = self.slots.split_at(self.next);
        older.iter().chain(newer).copied()
    }
}

impl Serialize for Ring {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.oldest_first())
    }
}

/// Overwrites `slot`, or appends it, never reserving room for more than `window` items.
#[inline]
pub(crate) fn store<T>(items: &mut Vec<T>, slot: usize, item: T, window: usize) {
    match items.get_mut(slot) {
        Some(place) => *place = item,
        None => append(items, item, window),
    }
}

#[inline(never)]
fn append<T>(items: &mut Vec<T>, item: T, window: usize) {
    let len = items.len();
    if len == items.capacity() {
        items.reserve_exact(len.max(8).min(window - len));
    }
    items.push(item);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_follows_the_reports_and_stops_at_the_window() {
        let mut ring = Ring::new(100);
        for count in 1..=250 {
            ring.push(count as f64);
            assert!(ring.slots.capacity() <= (2 * count).clamp(8, 100));
        }
        assert!(ring.oldest_first().eq((151..=250).map(f64::from)));
    }
}
