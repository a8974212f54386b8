//! Random designs, as the arguments of a command.

mod cosimulation;
mod list;
mod synthesis;
mod unrolled;

use std::hash::{DefaultHasher, Hash, Hasher};

pub use cosimulation::for_cosimulation;
pub use synthesis::for_synthesis;

/// A stream of choices that depends only on what it was seeded with.
struct Dice(DefaultHasher);

impl Dice {
    fn new(seed: impl Hash, index: usize) -> Self {
        let mut hasher = DefaultHasher::new();
        (seed, index).hash(&mut hasher);
        Self(hasher)
    }

    /// True once in so many times.
    fn one_in(&mut self, times: u32) -> bool {
        self.below(times) == 0
    }

    fn below(&mut self, count: u32) -> u32 {
        self.0.write_u8(0);
        (self.0.finish() % u64::from(count)) as u32
    }

    fn within(&mut self, least: u32, most: u32) -> u32 {
        least + self.below(most - least + 1)
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize]
    }

    fn power_of_two(&mut self, least: u32, most: u32) -> u32 {
        1 << self.within(least.ilog2(), most.max(least).ilog2())
    }
}

fn arguments(n: u32, k: u32, schedule: &str, keys: &[String]) -> String {
    let keys: String = keys.iter().map(|key| format!(" --set {}", quoted(key))).collect();
    format!("--n {n} --k {k} --schedule {schedule}{keys}")
}

fn quoted(word: &str) -> String {
    shlex::try_quote(word)
        .ok()
        .filter(|_| word.contains([' ', '[']))
        .map_or(word.into(), String::from)
}
