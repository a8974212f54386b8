//! Adds a block's attempts to what its first passes were counted to take.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use specsc_attempts::internal::FrameAttempts;
use specsc_bind::internal::Host;

use super::passes::Timed;
use super::plan::{Planned, is_same_round, round_cycles};
use super::{AttemptBlock, AttemptMachine};
use crate::{Cause, Cycle, FrameTiming, Tally};

/// What is counted of attempts, over words. A frame of two segments has two words.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct AttemptCounts {
    /// How many words needed each number of attempts after their first pass, from 1 up.
    pub further: BTreeMap<u32, u64>,
    /// The attempts that ran ahead and were not needed.
    pub cancelled: u64,
    /// The cycles of all attempts on all units, and the part of those that were not needed.
    pub cycles: u128,
    pub cancelled_cycles: u128,
}

impl AttemptCounts {
    pub fn add(&mut self, other: &Self) {
        for (&attempts, words) in &other.further {
            *self.further.entry(attempts).or_default() += words;
        }
        self.cancelled += other.cancelled;
        self.cycles += other.cycles;
        self.cancelled_cycles += other.cancelled_cycles;
    }

    /// The words whose first pass did not end them.
    pub fn retried(&self) -> u64 {
        self.further.values().sum()
    }

    #[doc(hidden)]
    pub fn add_needed(&mut self, frames: &[FrameAttempts]) {
        for frame in frames.iter().filter(|frame| frame.needed > 0) {
            *self.further.entry(frame.needed as u32).or_default() += 1;
        }
    }
}

impl AttemptMachine {
    /// `tally` and `timings` have the first passes already, and get all that follows them.
    pub fn run(
        &self,
        block: AttemptBlock<'_>,
        tally: &mut Tally,
        timings: &mut [FrameTiming],
        counts: &mut AttemptCounts,
    ) {
        let mut plans: Vec<_> = block.frames.iter().map(|frame| self.plan(block, frame)).collect();
        plans.iter_mut().zip(&*timings).for_each(|(plan, &first)| plan[0].timing = first);
        let timed = self.time_passes(block, &mut plans, false);
        let top = usize::from(block.graph.tree()[0].level);
        let mut held = Vec::with_capacity(plans.len());
        for (plan, timing) in plans.iter().zip(timings) {
            *timing = FrameTiming::default();
            let mut held_for = Vec::with_capacity(plan.len());
            for round in plan.chunk_by(is_same_round) {
                let (main, cycles) = (&round[0], round_cycles(round));
                timing.cycles += cycles;
                timing.main_nodes += main.timing.main_nodes;
                tally.cycles_by_level[top] += u128::from(cycles - main.timing.cycles);
                for (cause, cycles) in [
                    (Cause::Control, main.lead),
                    (Cause::OtherFrame, main.contention),
                    (Cause::Verifying, main.judging),
                    (Cause::WaitingForCandidate, cycles - main.cycles()),
                ] {
                    tally.cycles_by_cause[cause as usize] += u128::from(cycles);
                }
                held_for.extend(round.iter().map(|planned| planned.cycles().min(cycles)));
            }
            for (planned, &cycles) in plan.iter().zip(&held_for) {
                counts.cycles += u128::from(cycles);
                counts.cancelled += u64::from(!planned.is_needed);
                counts.cancelled_cycles += if planned.is_needed { 0 } else { cycles.into() };
                if let Host::Unit { pool, unit } = planned.host {
                    tally.unit_cycles += u128::from(cycles);
                    let peak = &mut tally.peak_units[usize::from(pool)];
                    *peak = u32::max(*peak, u32::from(unit) + 1);
                }
            }
            held.push(held_for);
        }
        timed.iter().for_each(|timed| add_work(timed, &plans, &held, tally));
    }
}

/// The main unit's passes count whole. One beside it counts only its work, and one that is
/// cancelled the share of that which its cycles have reached.
fn add_work(timed: &Timed, plans: &[Vec<Planned<'_>>], held: &[Vec<Cycle>], tally: &mut Tally) {
    if timed.host == Host::Main {
        return tally.add(&timed.tally, 1);
    }
    let (mut whole, mut needed, mut cancelled) = (0, 0, 0);
    for &(frame, index) in &timed.attempts {
        let planned = &plans[frame][index];
        let pass = planned.timing.cycles + planned.contention;
        whole += u128::from(pass);
        let part = if planned.is_needed { &mut needed } else { &mut cancelled };
        *part += u128::from(held[frame][index].saturating_sub(planned.lead).min(pass));
    }
    let share = |work: u128, cycles: u128| (work * cycles).checked_div(whole).unwrap_or(0);
    let Tally { main_work, main_work_dropped, speculative_work, speculative_work_wasted, .. } =
        timed.tally;
    let wasted = |work: u128, dropped: u128| share(dropped, needed) + share(work, cancelled);
    let (work, waste) = match timed.host {
        Host::Unit { .. } => (&mut tally.speculative_work, &mut tally.speculative_work_wasted),
        _ => (&mut tally.main_work, &mut tally.main_work_dropped),
    };
    *work += share(main_work, needed + cancelled);
    *waste += wasted(main_work, main_work_dropped);
    tally.speculative_work += share(speculative_work, needed + cancelled);
    tally.speculative_work_wasted += wasted(speculative_work, speculative_work_wasted);
}
