//! Steps on a sorted list of numbers.

#[inline]
pub(crate) fn count_below<T: PartialOrd + Copy>(sorted: &[T], value: T) -> usize {
    sorted.partition_point(|&other| other < value)
}

/// The same as [`count_below`], and quicker if the numbers are about uniform on
/// \[0, 1\]: it guesses, corrects the guess once, and counts around it.
#[inline]
pub(crate) fn count_below_uniform(sorted: &[f32], value: f32) -> usize {
    const AROUND: usize = 32;
    if sorted.len() > AROUND {
        let size = sorted.len() as f32;
        let guess = ((value * size) as usize).min(sorted.len() - 1);
        let corrected = guess as f32 + (value - sorted[guess]) * size;
        let start = ((corrected - AROUND as f32 / 2.0) as usize).min(sorted.len() - AROUND);
        let below: u32 = sorted[start..start + AROUND]
            .iter()
            .map(|&other| u32::from(other < value))
            .sum();
        if (1..AROUND as u32).contains(&below) {
            return start + below as usize;
        }
    }
    count_below(sorted, value)
}

/// Takes out the number at `gap`, and puts in `value`, which has `place` numbers
/// below it beforehand. Only those in between move.
#[inline]
pub(crate) fn exchange<T: Copy>(sorted: &mut [T], gap: usize, place: usize, value: T) {
    // Chosen without a branch, which would be a coin toss to the processor.
    let falls = usize::from(gap < place);
    let (start, end) = (gap.min(place), gap.max(place));
    sorted.copy_within(start + falls..end, start + 1 - falls);
    sorted[place - falls] = value;
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), ..ProptestConfig::default() })]

        #[test]
        fn guessing_equals_plain_counting(
            numbers in prop::collection::vec(prop_oneof![9 => 0.0..1.0_f32, 1 => Just(0.5)], 0..300),
            skew in prop_oneof![Just(1.0), 0.1..9.0_f32],
        ) {
            let mut sorted: Vec<f32> = numbers.iter().map(|number| number.powf(skew)).collect();
            sorted.sort_by(f32::total_cmp);
            for &value in sorted.iter().step_by(7).chain(numbers.iter().take(20)).chain(&[0.0, 1.0]) {
                prop_assert_eq!(count_below_uniform(&sorted, value), sorted.iter().filter(|&&other| other < value).count());
            }
        }
    }
}
