//! Programs made from a seed. The same seed always gives the same program.

mod impcore;
mod javascripty;
mod mistakes;
mod slips;

pub use impcore::Impcore;
pub use javascripty::JavaScripty;
pub use mistakes::{MISTAKES, Mistake, mistake, words};
pub use slips::slips;

/// The seeds of a property test: `count` of them, times `IMPCORE_TEST_SCALE` for a longer search.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("IMPCORE_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

fn pick<T: Clone>(random: &mut fastrand::Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())].clone()
}
