//! The scenarios of the paper's experiments.

use fedor_core::Slots;
use fedor_strategies::{Beta, Honest, Normal, Uniform};

use crate::{Group, Simulation};

/// The numbers of uniform, beta 0.9, beta 0.7 and normal cheaters among the nine.
const CHEATERS: [(char, [usize; 4]); 10] = [
    ('A', [0, 0, 0, 0]),
    ('B', [0, 0, 0, 1]),
    ('C', [0, 1, 0, 0]),
    ('D', [0, 0, 1, 0]),
    ('E', [1, 0, 0, 0]),
    ('F', [3, 0, 0, 0]),
    ('G', [0, 3, 0, 0]),
    ('H', [0, 0, 3, 0]),
    ('I', [0, 0, 0, 3]),
    ('J', [1, 1, 1, 1]),
];

/// Scenarios A to J: nine players and weights 3, 2, 1, in 100 experiments of
/// 10,000 rounds. The groups are `honest`, and then those of `uniform`,
/// `beta0.9`, `beta0.7` and `normal` that the scenario has.
pub fn scenarios() -> impl Iterator<Item = (char, Simulation)> {
    const VALID: &str = "the paper's constants are in range";
    CHEATERS.into_iter().map(|(letter, counts)| {
        let groups = [
            Group::new("honest", 9 - counts.iter().sum::<usize>(), Honest),
            Group::new("uniform", counts[0], Uniform),
            Group::new("beta0.9", counts[1], Beta::new(0.9).expect(VALID)),
            Group::new("beta0.7", counts[2], Beta::new(0.7).expect(VALID)),
            Group::new("normal", counts[3], Normal::new(0.5, 0.15).expect(VALID)),
        ];
        let empty = Simulation::new(Slots::new([3.0, 2.0, 1.0]).expect(VALID));
        let present = groups.into_iter().filter(|group| group.count() > 0);
        (letter, present.fold(empty, Simulation::with_group))
    })
}
