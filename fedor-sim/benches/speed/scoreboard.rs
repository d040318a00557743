//! Criterion, with each result kept for comparison.

use std::{
    collections::HashMap,
    time::{Duration, Instant},
};

use criterion::Criterion;

const SAMPLES: usize = 15;

pub(crate) struct Scoreboard {
    criterion: Criterion,
    nanoseconds: HashMap<String, f64>,
}

impl Scoreboard {
    pub(crate) fn new() -> Self {
        let criterion = Criterion::default()
            .sample_size(SAMPLES)
            .warm_up_time(Duration::from_millis(200))
            .measurement_time(Duration::from_secs(1))
            .nresamples(2000);
        Self {
            criterion: criterion.configure_from_args(),
            nanoseconds: HashMap::new(),
        }
    }

    /// Times the step that `prepare` makes, and keeps its median over `units`.
    pub(crate) fn measure<S: FnMut()>(&mut self, name: &str, units: f64, prepare: impl Fn() -> S) {
        let (mut step, mut samples) = (None, Vec::new());
        self.criterion.bench_function(name, |bencher| {
            let step = step.get_or_insert_with(&prepare);
            bencher.iter_custom(|steps| {
                let start = Instant::now();
                (0..steps).for_each(|_| step());
                let elapsed = start.elapsed();
                samples.push(elapsed.as_nanos() as f64 / steps as f64 / units);
                elapsed
            });
        });
        // Earlier samples are the warm-up. A run that is filtered, or only a test, has too few.
        if let Some(samples) = samples.last_chunk_mut::<SAMPLES>() {
            samples.sort_by(f64::total_cmp);
            self.set(name, samples[SAMPLES / 2]);
        }
    }

    pub(crate) fn get(&self, name: &str) -> Option<f64> {
        self.nanoseconds.get(name).copied()
    }

    pub(crate) fn set(&mut self, name: &str, nanoseconds: f64) {
        self.nanoseconds.insert(name.to_owned(), nanoseconds);
    }

    pub(crate) fn print_ratio(&self, title: &str, above: &str, below: &str) {
        if let (Some(above), Some(below)) = (self.get(above), self.get(below)) {
            println!(
                "{title:52} {above:9.1} ns / {below:6.1} ns = {:7.2}",
                above / below
            );
        }
    }
}
