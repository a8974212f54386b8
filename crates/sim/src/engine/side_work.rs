//! Checks beside the main unit: starting them, acting on an accepted word, and ending them.

use super::queue::{CheckRef, Due, Requester};
use super::{Attempt, Engine, NEVER};
use crate::event::Listener;
use crate::program::Check;
use crate::{Cause, Cycle, Outcome};

impl<L: Listener> Engine<'_, L> {
    /// Starts the checks of the instruction that the frame issues now.
    pub(super) fn launch(&mut self, slot: usize, indices: &[u32], now: Cycle) {
        let inputs_ready = self.settled(slot, now);
        for which in indices.iter().map(|&index| CheckRef::new(slot, index)) {
            let check = self.check(which);
            *self.attempt(which) = Attempt {
                open: true,
                accepts: self.verdicts(slot)(check.id),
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
            self.make_live(which);
        }
        // Only now, since a job that one of these has replaced is none of their work.
        for which in indices.iter().map(|&index| CheckRef::new(slot, index)) {
            if !self.check(which).is_branch {
                self.checkpoint(which);
            }
        }
    }

    /// Of checks that end together, those that started last end first.
    fn make_live(&mut self, which: CheckRef) {
        let (checks, live) = (&self.program.checks, &mut self.slots[which.slot()].live);
        let (start, resume) =
            (checks[which.index as usize].start, checks[which.index as usize].resume);
        let ends_later = |it: &Check| it.resume > resume || it.resume == resume && it.start < start;
        let below = live.iter().rposition(|&index| ends_later(&checks[index as usize]));
        live.insert(below.map_or(0, |place| place + 1), which.index);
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
        let request = Requester::Frame(winner.slot);
        self.queue.cancel(|due| matches!(due, Due::Request { by, .. } if by == request));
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
        for depth in 0..self.slots[slot].live.len() {
            let other = CheckRef::new(slot, self.slots[slot].live[depth]);
            let Check { start, resume, .. } = *self.check(other);
            if start >= check.drops_from && resume > check.resume {
                self.checkpoint(other);
            }
        }
        while let Some(ended) = self.pop_live(slot, |it| it.resume <= check.resume) {
            self.close(ended, now, ended == winner);
        }

        let state = &mut self.slots[slot];
        (state.wake, state.settled, state.blocked) = (now, now, None);
        self.stall(slot, Cause::Control, check.level, now + self.program.flush_after(check));
    }

    /// Ends the exits of what the main unit has just finished by itself.
    pub(super) fn close_exits(&mut self, slot: usize, now: Cycle) {
        let pc = self.slots[slot].pc as u32;
        while let Some(exit) = self.pop_live(slot, |it| it.resume <= pc && !it.is_branch) {
            self.close(exit, now, false);
        }
    }

    /// Ends a branch whose right child is finished, with any exit of the child that it overtook.
    pub(super) fn close_branch(&mut self, branch: CheckRef, now: Cycle) {
        let resume = self.check(branch).resume;
        while let Some(ended) = self.pop_live(branch.slot(), |it| it.resume <= resume) {
            let taken = self.attempt(ended).awaited;
            self.close(ended, now, taken);
        }
    }

    fn pop_live(&mut self, slot: usize, ends: impl Fn(&Check) -> bool) -> Option<CheckRef> {
        let checks = &self.program.checks;
        let index = self.slots[slot].live.pop_if(|index| ends(&checks[*index as usize]))?;
        Some(CheckRef::new(slot, index))
    }

    /// Reports a check, if that is still to do, and frees what it holds.
    pub(super) fn close(&mut self, which: CheckRef, now: Cycle, taken: bool) {
        let (slot, check) = (which.slot(), self.check(which));
        let attempt = self.attempt(which);
        if !std::mem::take(&mut attempt.open) {
            return;
        }
        let Attempt { accepts, verdict_at, .. } = *attempt;
        if accepts && !taken {
            self.queue.withdraw(which);
        }
        let outcome = match (verdict_at <= now, accepts, taken) {
            (false, ..) => Outcome::Cancelled,
            (true, false, _) => Outcome::Rejected,
            (true, true, false) => Outcome::Unused,
            (true, true, true) => Outcome::Taken,
        };
        let from = verdict_at - check.side_cycles;
        if !check.needs_unit || check.is_branch && from <= now {
            let cycles = from.min(now)..verdict_at.min(now);
            self.report(slot, |to| to.side_logic(slot, check, cycles, outcome));
        }
        let ran = !check.needs_unit || self.end_job(which, now, outcome);
        self.report(slot, |to| to.verdict(check, ran.then_some(outcome)));
    }
}
