//! Vector instructions, chosen at run time.
//!
//! A kernel is plain Rust, compiled once for each instruction set. The compiler may not reorder
//! or fuse floating-point operations, so every path gives the same bits.
//!
//! Kernels use plain indexed loops. An iterator adaptor or `array::from_fn` may stay a call of its
//! own, compiled for the baseline, and that has cost a verdict several times its time.

use multiversion::multiversion;

/// Runs `kernel`, which must be `#[inline(always)]` all the way down to gain anything.
#[inline(always)]
pub(crate) fn run<R>(kernel: impl FnOnce() -> R) -> R {
    #[cfg(test)]
    match paths::CHOSEN.get() {
        paths::Path::Baseline => return kernel(),
        paths::Path::Avx2 => return paths::avx2(kernel),
        paths::Path::Widest => {}
    }
    widest(kernel)
}

// VBMI2 is not used. It marks the processors that run AVX-512 without lowering their clock.
#[multiversion(targets(
    "x86_64+avx512f+avx512bw+avx512dq+avx512vl+avx512vbmi2+bmi1+bmi2",
    "x86_64+avx2+bmi1+bmi2"
))]
fn widest<R, K: FnOnce() -> R>(kernel: K) -> R {
    kernel()
}

/// Lets a test take the paths that this processor would pass over.
#[cfg(test)]
pub(crate) mod paths {
    use std::cell::Cell;

    #[derive(Clone, Copy, Debug)]
    pub(crate) enum Path {
        Baseline,
        Avx2,
        Widest,
    }

    pub(crate) const ALL: [Path; 3] = [Path::Baseline, Path::Avx2, Path::Widest];

    thread_local! {
        pub(crate) static CHOSEN: Cell<Path> = const { Cell::new(Path::Widest) };
    }

    #[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
    pub(super) fn avx2<R, K: FnOnce() -> R>(kernel: K) -> R {
        kernel()
    }
}
