use std::ops::{BitAnd, BitOr, Sub};

use serde::{Deserialize, Serialize};

/// A set of members, by their place in the group's order of names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Seats(u64);

impl Seats {
    pub(crate) const MOST: usize = u64::BITS as usize;
    pub(crate) const NONE: Self = Self(0);

    pub(crate) fn only(seat: usize) -> Self {
        Self(1 << seat)
    }

    pub(crate) fn contains(self, seat: usize) -> bool {
        seat < Self::MOST && self.0 >> seat & 1 == 1
    }

    pub(crate) fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub(crate) fn is_within(self, other: Self) -> bool {
        (self - other).is_empty()
    }

    pub(crate) fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = usize> {
        let end = (u64::BITS - self.0.leading_zeros()) as usize;
        (0..end).filter(move |&seat| self.contains(seat))
    }

    pub(crate) fn filter(self, keep: impl Fn(usize) -> bool) -> Self {
        self.iter().filter(|&seat| keep(seat)).collect()
    }

    /// Whether the others may remove `leaving`. More than half must remain, or
    /// two sides of a partition could each carry on without the other.
    pub(crate) fn can_spare(self, leaving: Self) -> bool {
        leaving.is_within(self) && 2 * leaving.len() < self.len()
    }
}

impl FromIterator<usize> for Seats {
    fn from_iter<I: IntoIterator<Item = usize>>(seats: I) -> Self {
        seats
            .into_iter()
            .map(Self::only)
            .fold(Self::NONE, Self::bitor)
    }
}

impl BitOr for Seats {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Seats {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Seats {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
