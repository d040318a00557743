//! Strategies made from a distribution or a closure.

use std::fmt;

use fedor_core::{KeyRng, Strategy, Turn};
use rand::distr::Distribution;

/// Declares draws from any distribution, whatever the true value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Independent<D> {
    distribution: D,
}

impl<D: Distribution<f64>> Independent<D> {
    /// A cheater who draws from `distribution`.
    pub fn new(distribution: D) -> Self {
        Self { distribution }
    }
}

impl<D: Distribution<f64> + Clone + Send + Sync> Strategy for Independent<D> {
    fn declare(&mut self, _turn: &Turn<'_>, rng: &mut KeyRng) -> Option<f64> {
        Some(self.distribution.sample(rng))
    }
}

/// Makes a strategy of a closure, which may keep state in what it captures.
pub fn from_fn<F>(declare: F) -> FromFn<F>
where
    F: FnMut(&Turn<'_>, &mut KeyRng) -> Option<f64> + Clone + Send + Sync,
{
    FromFn {
        declare,
        uniform: false,
    }
}

/// A closure as a strategy: see [`from_fn`].
#[derive(Clone, Copy)]
pub struct FromFn<F> {
    declare: F,
    uniform: bool,
}

impl<F> FromFn<F> {
    /// Declares the reports [uniform](Strategy::is_uniform).
    #[must_use]
    pub fn uniform(self) -> Self {
        Self {
            uniform: true,
            ..self
        }
    }
}

impl<F> Strategy for FromFn<F>
where
    F: FnMut(&Turn<'_>, &mut KeyRng) -> Option<f64> + Clone + Send + Sync,
{
    fn declare(&mut self, turn: &Turn<'_>, rng: &mut KeyRng) -> Option<f64> {
        (self.declare)(turn, rng)
    }

    fn is_uniform(&self) -> bool {
        self.uniform
    }
}

impl<F> fmt::Debug for FromFn<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("FromFn")
            .field("uniform", &self.uniform)
            .finish_non_exhaustive()
    }
}
