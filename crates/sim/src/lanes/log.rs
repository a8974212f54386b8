//! The work that no accepted word dropped. That is known only afterwards, so a run keeps a log,
//! and this reads it backwards.

use super::sweep::Sweep;
use super::times::{Frames, Times, each};
use crate::kept::Kept;
use crate::program::{Check, Program, verdicts};
use crate::{Cause, Cycle};

#[derive(Clone, Copy)]
pub(super) enum Entry {
    /// These frames took a check's word, which this pool made.
    Taken { check: u32, pool: Option<u16>, frames: Frames },
    /// They waited for the test of a branch.
    Verified { check: u32, frames: Frames },
    /// Frames stalled at a join, for the cycles of the matching entry in `Sweep::stalls`.
    Stalled { address: u32, cause: Cause },
}

/// The taken words that stand in for the present address. Each entry has an address, in rising
/// order, and the frames that had all their work dropped from there on.
#[derive(Default)]
struct Cover(Vec<(u32, Frames)>);

impl Cover {
    /// Goes back to an address, and returns the frames whose work there was dropped.
    #[inline(always)]
    fn at(&mut self, address: u32) -> Frames {
        while self.0.pop_if(|(from, _)| *from > address).is_some() {}
        self.0.last().map_or(0, |&(_, frames)| frames)
    }

    /// Adds a word that `frames` took, and removes from `kept` what only this word stands in for.
    #[inline(always)]
    fn add(&mut self, program: &Program, from: u32, to: u32, frames: Frames, kept: &mut Kept) {
        let mut remove = |to: u32, frames: Frames| {
            kept.remove(program.totals(from as usize..to as usize), frames.count_ones().into())
        };
        remove(to, frames & !self.at(to - 1));
        // A word that began later, and went on further, has the rest of its range.
        let mut depth = self.0.len();
        while depth > 0 && self.0[depth - 1].0 > from {
            depth -= 1;
            let earlier = depth.checked_sub(1).map_or(0, |below| self.0[below].1);
            let (begins, covered) = &mut self.0[depth];
            remove(*begins, frames & *covered & !earlier);
            *covered |= frames;
        }
        let earlier = depth.checked_sub(1).map_or(0, |below| self.0[below].1);
        self.0.insert(depth, (from, earlier | frames));
    }
}

impl<T: Times> Sweep<'_, T> {
    #[inline(always)]
    pub fn count_kept(&mut self) -> Kept {
        let program = self.block.program;
        let mut kept = Kept::of(program.totals(0..program.end()), self.block.timings.len() as u64);
        let mut cover = Cover::default();
        let (mut filling, mut waiting) = (self.zero, self.zero);
        for &entry in self.log.iter().rev() {
            match entry {
                Entry::Taken { check, pool, frames } => {
                    let check = &program.checks[check as usize];
                    let lasting = frames & !cover.at(check.resume - 1);
                    let control = match program.is_awaited(check) {
                        true => program.control.commit_cycles.into(),
                        false => program.flush_after(check),
                    };
                    kept.cycles_by_cause[Cause::Control as usize] +=
                        control * Cycle::from(lasting.count_ones());
                    if let Some(pool) = pool {
                        kept.speculative_work += self.whole_work(check, pool.into(), lasting);
                    }
                    // A join has no operation, and its stalls are not the right child's.
                    let from = check.drops_from + u32::from(check.is_branch);
                    cover.add(program, from, check.resume, frames, &mut kept);
                }
                Entry::Verified { check, frames } => {
                    let check = &program.checks[check as usize];
                    let lasting = frames & !cover.at(check.drops_from);
                    kept.cycles_by_cause[Cause::Verifying as usize] +=
                        check.side_cycles * Cycle::from(lasting.count_ones());
                }
                Entry::Stalled { address, cause } => {
                    let cycles = self.stalls.pop().expect("each stall has its cycles");
                    let sum =
                        if cause == Cause::PipelineFill { &mut filling } else { &mut waiting };
                    *sum = sum.plus(cycles.only(!cover.at(address)));
                }
            }
        }
        kept.cycles_by_cause[Cause::PipelineFill as usize] += filling.sum();
        kept.cycles_by_cause[Cause::WaitingForCandidate as usize] += waiting.sum();
        kept
    }

    /// The work of a job that ran to its end in these frames.
    #[inline(always)]
    fn whole_work(&self, check: &Check, pool: usize, frames: Frames) -> u64 {
        let (plan, pool) = (&check.plans[pool], &self.block.program.pools[pool]);
        if plan.is_fixed() {
            return plan.work * u64::from(frames.count_ones());
        }
        let work = |frame| pool.work(plan, Cycle::MAX, &verdicts(self.block.accepted, frame));
        each(frames).map(work).sum()
    }
}
