//! Steps on a sorted list of numbers.

#[inline]
pub(crate) fn count_below(sorted: &[f64], value: f64) -> usize {
    sorted.partition_point(|&other| other < value)
}

/// Takes out the number at `gap`, and puts in `value`, which has `place` numbers
/// below it beforehand. Only those in between move.
#[inline]
pub(crate) fn exchange(sorted: &mut [f64], gap: usize, place: usize, value: f64) {
    // Chosen without a branch, which would be a coin toss to the processor.
    let falls = usize::from(gap < place);
    let (start, end) = (gap.min(place), gap.max(place));
    sorted.copy_within(start + falls..end, start + 1 - falls);
    sorted[place - falls] = value;
}
