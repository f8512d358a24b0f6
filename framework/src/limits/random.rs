//! Random numbers that a seed repeats.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

/// A stream of random numbers. It follows from the seed of the [`Limits`](crate::Limits), whatever the threads do.
#[derive(Clone)]
pub struct Random(Pcg64Mcg);

impl Random {
    /// Each `purpose` gets a stream of its own.
    pub(crate) fn new(seed: u64, purpose: &[usize]) -> Self {
        let spread = |state: u128| (state ^ state >> 64).wrapping_mul(0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835);
        let state = purpose.iter().fold(spread(u128::from(seed) + 1), |state, &word| spread(state ^ word as u128));
        Self(Pcg64Mcg::new(spread(state)))
    }

    /// A number from 0 up to 1.
    pub fn fraction(&mut self) -> f64 {
        self.0.random()
    }

    /// From the standard normal distribution, by the method of Box and Muller.
    pub(crate) fn normal(&mut self) -> f64 {
        (-2.0 * (1.0 - self.fraction()).ln()).sqrt() * (std::f64::consts::TAU * self.fraction()).cos()
    }

    /// A whole number from 0 up to `end`; 0 if that is 0.
    pub fn below(&mut self, end: usize) -> usize {
        (self.fraction() * end as f64) as usize
    }
}
