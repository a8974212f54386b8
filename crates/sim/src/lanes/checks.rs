//! Checks in every lane: starting them, joining a branch, and ending them.

use specsc_arch::Late;

use super::log::Entry;
use super::sweep::Sweep;
use super::times::{Frames, Times};
use crate::program::Check;
use crate::{Cause, Cycle};

#[derive(Clone, Copy)]
pub(super) struct Live {
    /// Into `Program::checks`.
    pub index: u32,
    pub resume: u32,
    pub place: u32,
    pub needs_unit: bool,
}

/// A check in every frame.
#[derive(Clone, Copy)]
pub(super) struct Attempt<T> {
    /// The deadline that those live checks set which end after this one.
    outer_deadline: T,
    verdict_at: T,
    /// The frames in which it started, with a unit if it needs one.
    running: Frames,
    /// Those of them in which `verdict_at` is known.
    timed: Frames,
}

impl<T: Times> Attempt<T> {
    #[inline(always)]
    pub fn new(zero: T) -> Self {
        Self { outer_deadline: zero, verdict_at: zero, running: 0, timed: 0 }
    }
}

impl<T: Times> Sweep<'_, T> {
    #[inline(always)]
    pub fn accepts(&self, id: u32) -> Frames {
        self.block.accepted.get(id as usize).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn launch(&mut self, index: u32, frames: Frames) {
        let check = &self.block.program.checks[index as usize];
        let mut running = frames;
        if check.needs_unit {
            running = self.dispatch(index, frames);
            let skipped = (frames & !running).count_ones();
            self.block.tally.checks[check.id as usize].skipped += u64::from(skipped);
        }

        let below = self.live.iter().rposition(|it| it.resume >= check.resume);
        let depth = below.map_or(0, |depth| depth + 1);
        let outer_deadline = match self.live.get(depth) {
            Some(inner) => self.attempts[inner.place as usize].outer_deadline,
            None => self.deadline,
        };
        let Check { resume, place, needs_unit, .. } = *check;
        self.live.insert(depth, Live { index, resume, place: place as u32, needs_unit });
        let attempt = &mut self.attempts[place];
        (attempt.outer_deadline, attempt.running, attempt.timed) = (outer_deadline, running, 0);

        if !check.is_branch {
            let at = match needs_unit {
                true => self.job_ends(check),
                false => self.inputs_ready().after(check.side_cycles),
            };
            self.expect_verdict(check, running, at);
        }
    }

    /// The cycle of a verdict is known in these frames. Where it accepts, that is a deadline.
    #[inline(always)]
    fn expect_verdict(&mut self, check: &Check, frames: Frames, at: T) {
        let attempt = &mut self.attempts[check.place];
        (attempt.verdict_at, attempt.timed) = (at, frames);
        let commit_cycles = self.block.program.control.commit_cycles;
        let committed = at.after(commit_cycles.into());
        let never = self.zero.all(T::NEVER);
        let deadline = never.except(frames & self.accepts(check.id), committed);
        self.deadline = self.deadline.min(deadline);
        if check.side_cycles == 0 && commit_cycles == 0 {
            self.active = self.now.before(self.deadline);
        }
        for inner in self.live.iter().rev() {
            if inner.resume >= check.resume {
                break;
            }
            let outer = &mut self.attempts[inner.place as usize].outer_deadline;
            *outer = outer.min(deadline);
        }
    }

    /// The main unit has what the test of a branch's candidate needs.
    #[inline(always)]
    pub fn join(&mut self, index: u32) {
        let program = self.block.program;
        let (check, control) = (&program.checks[index as usize], program.control);
        let mut joined = self.active & self.attempts[check.place].running;
        if joined == 0 {
            return;
        }
        let candidate_at = self.job_ends(check);
        if control.late == Late::Race {
            let verdict_at = candidate_at.max(self.inputs_ready()).after(check.side_cycles);
            self.expect_verdict(check, joined, verdict_at);
            if check.child_follows_join && joined & !self.active != 0 {
                // The right child starts when `g` is complete, even for no time at all.
                self.count_entry(joined & !self.active);
            }
            return;
        }

        if self.block.plan.overlaps {
            self.stall(check, Cause::PipelineFill, joined, self.settled);
            joined &= self.active;
        }
        if control.late == Late::Abandon {
            let late = joined & self.now.before(candidate_at);
            self.abandon_job(index, late);
            joined &= !late;
        } else {
            self.stall(check, Cause::WaitingForCandidate, joined, candidate_at);
        }
        // Not from `now`, which a deadline may have stopped short of the candidate.
        let verdict_at = candidate_at.max(self.now).after(check.side_cycles);
        self.log.push(Entry::Verified { check: index, frames: joined });
        // An accepted word ends the wait and the right child together, so its deadline is that end.
        self.expect_verdict(check, joined, verdict_at);
        let accepted = joined & self.accepts(check.id);
        let until = self.now.except(joined, verdict_at).except(accepted, self.deadline);
        self.advance(check.level, until);
    }

    /// Holds these frames at a branch's join until `until`, where that is later.
    #[inline(always)]
    fn stall(&mut self, branch: &Check, cause: Cause, frames: Frames, until: T) {
        let cycles = until.minus(self.now).max(self.zero).only(frames);
        self.log.push(Entry::Stalled { address: branch.drops_from, cause });
        self.stalls.push(cycles);
        self.advance(branch.level, self.now.plus(cycles));
    }

    /// Ends the checks that resume at an address. In each frame, at most one has its word taken.
    #[inline(always)]
    pub fn close(&mut self, address: u32) {
        let program = self.block.program;
        let below = self.live.iter().rposition(|it| it.resume != address);
        let first = below.map_or(0, |depth| depth + 1);
        let eldest = self.live[first];
        self.deadline = self.attempts[eldest.place as usize].outer_deadline;
        // The others have had a word accepted further out, which acts first.
        let arriving = self.now.before(self.deadline);

        // The eldest goes first, except that a word which the main unit awaits yields to any other.
        let is_awaited = program.is_awaited(&program.checks[eldest.index as usize]);
        if is_awaited {
            self.live[first..].rotate_left(1);
        }
        let (closed_at, mut undecided) = (self.now, arriving);
        self.active = arriving;
        for depth in first..self.live.len() {
            let index = self.live[depth].index;
            let check = &program.checks[index as usize];
            let taken = self.judge(check, closed_at, undecided);
            undecided &= !taken;
            if check.needs_unit {
                self.end_job(index, closed_at, taken);
            } else if taken != 0 {
                self.log.push(Entry::Taken { check: index, pool: None, frames: taken });
            }
            let flush = program.flush_after(check);
            if flush > 0 && !program.is_awaited(check) {
                self.advance(check.level, self.now.except(taken, closed_at.after(flush)));
            }
        }
        self.live.truncate(first);
        if self.block.plan.overlaps {
            self.settled = self.settled.except(arriving & !undecided, closed_at);
        }
    }

    /// Counts a check's outcomes. Returns those of the `undecided` frames that take its word.
    #[inline(always)]
    fn judge(&mut self, check: &Check, now: T, undecided: Frames) -> Frames {
        let attempt = &self.attempts[check.place];
        let judged = attempt.timed & !now.before(attempt.verdict_at);
        let accepted = judged & self.accepts(check.id);
        let mut taken = accepted & undecided;
        let commit_cycles = Cycle::from(self.block.program.control.commit_cycles);
        if commit_cycles > 0 {
            taken &= !now.before(attempt.verdict_at.after(commit_cycles));
        }
        let counts = &mut self.block.tally.checks[check.id as usize];
        counts.taken += u64::from(taken.count_ones());
        counts.unused += u64::from((accepted & !taken).count_ones());
        counts.rejected += u64::from((judged & !accepted).count_ones());
        counts.cancelled += u64::from((attempt.running & !judged).count_ones());
        taken
    }
}
