//! The part of the frames' time and work that ended up in their words.

use crate::program::Totals;
use crate::{Cause, Cycle, Tally};

#[derive(Clone, Copy, Default)]
pub(crate) struct Kept {
    /// Nothing under [`Cause::Dropped`], which is all the rest.
    pub cycles_by_cause: [Cycle; 8],
    pub main_work: u64,
    pub speculative_work: u64,
}

impl Kept {
    /// For `frames` that each run these instructions.
    pub fn of(instructions: Totals, frames: u64) -> Self {
        let Totals { cycles, beats, work, .. } = instructions;
        let mut kept = Self { main_work: u64::from(work) * frames, ..Self::default() };
        kept.cycles_by_cause[Cause::Useful as usize] = Cycle::from(beats) * frames;
        kept.cycles_by_cause[Cause::PipelineFill as usize] = (cycles - Cycle::from(beats)) * frames;
        kept
    }

    pub fn remove(&mut self, instructions: Totals, frames: u64) {
        let removed = Self::of(instructions, frames);
        for cause in [Cause::Useful, Cause::PipelineFill] {
            self.cycles_by_cause[cause as usize] -= removed.cycles_by_cause[cause as usize];
        }
        self.main_work -= removed.main_work;
    }
}

impl Tally {
    /// Adds the cycles and the work of some frames, of which `kept` was not wasted.
    pub(crate) fn add_work(&mut self, cycles: Cycle, main: u64, speculative: u64, mut kept: Kept) {
        kept.cycles_by_cause[Cause::Dropped as usize] =
            cycles - kept.cycles_by_cause.iter().sum::<Cycle>();
        for (total, part) in self.cycles_by_cause.iter_mut().zip(kept.cycles_by_cause) {
            *total += u128::from(part);
        }
        self.main_work += u128::from(main);
        self.main_work_dropped += u128::from(main - kept.main_work);
        self.speculative_work += u128::from(speculative);
        self.speculative_work_wasted += u128::from(speculative - kept.speculative_work);
    }
}
