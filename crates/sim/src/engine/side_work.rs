//! Checks beside the main unit: starting them, acting on an accepted word, and ending them.

use std::hint::select_unpredictable;

use super::queue::{CheckRef, Due};
use super::{Attempt, Engine, Live, NEVER};
use crate::event::Listener;
use crate::{Cause, Cycle, Outcome};

impl<L: Listener> Engine<'_, L> {
    /// Starts the checks of the instruction that the frame issues now.
    pub(super) fn launch(&mut self, slot: usize, indices: &[u32], now: Cycle) {
        let inputs_ready = self.settled(slot, now);
        let mut may_exit = false;
        for &index in indices {
            let which = self.check_ref(slot, index);
            let check = self.check(which);
            let accepts = self.verdicts(slot)(check.id);
            *self.attempt(which) = Attempt {
                open: true,
                accepts,
                inputs_ready,
                joined: NEVER,
                verdict_at: NEVER,
                ..Attempt::default()
            };
            if !check.needs_unit {
                self.expect_verdict(which, inputs_ready + check.side_cycles);
            } else if !self.dispatch(which, now) {
                self.attempt(which).open = false;
                self.report(slot, |to| to.verdict(check, None));
                continue;
            }
            may_exit |= accepts & !check.is_branch;
            self.make_live(Live { check: which, start: check.start, resume: check.resume });
        }
        // Only now, since a job that one of these has replaced is none of their work.
        if may_exit {
            indices.iter().for_each(|&index| self.checkpoint(self.check_ref(slot, index)));
        }
    }

    /// Of checks that end together, those that started last end first.
    fn make_live(&mut self, new: Live) {
        let live = &mut self.slots[new.check.slot()].live;
        let mut depth = live.len();
        live.push(new);
        while depth > 0
            && (live[depth - 1].resume, new.start) <= (new.resume, live[depth - 1].start)
        {
            live[depth] = live[depth - 1];
            depth -= 1;
            live[depth] = new;
        }
    }

    /// Marks where the work begins that the check's word will drop, if it accepts.
    pub(super) fn checkpoint(&mut self, which: CheckRef) {
        let (slot, check) = (which.slot(), self.check(which));
        if self.attempt(which).accepts {
            let pc = self.slots[slot].pc;
            self.report(slot, |to| to.checkpoint(slot, check, pc));
        }
    }

    /// The cycle of a verdict is known, and the main unit does not wait for it.
    pub(super) fn expect_verdict(&mut self, which: CheckRef, at: Cycle) {
        let committed = at + Cycle::from(self.program.control.commit_cycles);
        let attempt = self.attempt(which);
        attempt.verdict_at = at;
        if attempt.accepts {
            self.queue.push(committed, Due::Accept(which));
        }
    }

    /// Under `race`: called once the main unit has joined and the job's end is known.
    pub(super) fn race_verdict(&mut self, branch: CheckRef) {
        let attempt = self.attempt(branch);
        let verify_from = attempt.job.until.max(attempt.joined);
        self.expect_verdict(branch, verify_from + self.check(branch).side_cycles);
    }

    /// An accepted word drops the work that it stands in for, and the frame goes on after that.
    pub(super) fn accept(&mut self, winner: CheckRef, now: Cycle) {
        let (slot, check) = (winner.slot(), self.check(winner));
        self.withdraw(slot, now);
        self.account_for_wait(slot, now);
        let (pc, wake) = (self.slots[slot].pc, self.slots[slot].wake);
        if check.child_follows_join && pc == check.drops_from as usize + 1 {
            // Under `race` the right child starts when `g` is complete, even for no time at all.
            self.report(slot, |to| to.enter(slot));
        }
        self.report(slot, |to| to.drop_work(slot, check, pc, now..wake));
        self.skip_to(slot, check.resume);
        self.release(slot, now);

        // A check that began in the dropped work and goes on after it must not drop that again.
        for depth in 0..if check.is_crossed { self.slots[slot].live.len() } else { 0 } {
            let other = self.slots[slot].live[depth];
            if other.start >= check.drops_from && other.resume > check.resume {
                self.checkpoint(other.check);
            }
        }
        while let Some(ended) = self.pop_live(slot, |it| it.resume <= check.resume) {
            self.close(ended, now, ended == winner);
        }

        let state = &mut self.slots[slot];
        (state.wake, state.settled, state.blocked) = (now, now, None);
        let flush = self.program.flush_after(check);
        if flush > 0 {
            self.stall(slot, Cause::Control, check.level, now + flush);
        }
    }

    /// Ends the exits of what the main unit has just finished by itself.
    pub(super) fn close_exits(&mut self, slot: usize, now: Cycle) {
        let (pc, checks) = (self.slots[slot].pc as u32, &self.program.checks);
        let ends = |it: &Live| it.resume <= pc && !checks[it.check.index as usize].is_branch;
        while let Some(exit) = self.pop_live(slot, ends) {
            self.close(exit, now, false);
        }
    }

    /// Ends a branch whose right child is finished, with any exit of the child that it overtook.
    pub(super) fn close_branch(&mut self, slot: usize, now: Cycle) {
        let pc = self.slots[slot].pc as u32;
        while let Some(ended) = self.pop_live(slot, |it| it.resume <= pc) {
            let taken = self.attempt(ended).awaited;
            self.close(ended, now, taken);
        }
    }

    fn pop_live(&mut self, slot: usize, ends: impl Fn(&Live) -> bool) -> Option<CheckRef> {
        self.slots[slot].live.pop_if(|it| ends(it)).map(|it| it.check)
    }

    /// Reports a check, if that is still to do, and frees what it holds.
    pub(super) fn close(&mut self, which: CheckRef, now: Cycle, taken: bool) {
        let (slot, check) = (which.slot(), self.check(which));
        let attempt = self.attempt(which);
        if !std::mem::take(&mut attempt.open) {
            return;
        }
        let Attempt { accepts, verdict_at, .. } = *attempt;
        if accepts & !taken & (verdict_at != NEVER) {
            self.queue.cancel(Due::Accept(which));
        }
        // None of these can be foreseen, so they had better not be branches.
        let if_accepted = select_unpredictable(taken, Outcome::Taken, Outcome::Unused);
        let if_judged = select_unpredictable(accepts, if_accepted, Outcome::Rejected);
        let outcome = select_unpredictable(verdict_at <= now, if_judged, Outcome::Cancelled);
        let from = verdict_at - check.side_cycles;
        if !check.needs_unit || check.is_branch && from <= now {
            let cycles = from.min(now)..verdict_at.min(now);
            self.report(slot, |to| to.side_logic(slot, check, cycles, outcome));
        }
        let ran = !check.needs_unit || self.end_job(which, now, outcome);
        self.report(slot, |to| to.verdict(check, ran.then_some(outcome)));
    }
}
