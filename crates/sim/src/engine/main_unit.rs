//! A frame's way through the main unit's program.

use specsc_arch::Late;

use super::dispatch::JobState;
use super::queue::{CheckRef, Due};
use super::{Blocked, Ended, Engine};
use crate::event::Listener;
use crate::program::{Action, Instruction};
use crate::{Cause, Cycle};

#[derive(PartialEq)]
enum Flow {
    /// The frame goes on from the place and cycle in its slot.
    Continue,
    /// It waits for some event.
    Yield,
}

impl<L: Listener> Engine<'_, L> {
    /// Runs a frame that has been granted cycle `granted`, until another event is due first.
    pub(super) fn run_frame(&mut self, slot: usize, granted: Cycle) {
        self.account_for_wait(slot, granted);
        loop {
            let now = self.slots[slot].wake;
            let goes_first = now <= granted && !self.queue.next_outranks_requests();
            if now >= self.queue.horizon && !goes_first || now >= self.until {
                return self.request_turn(slot);
            }
            if self.step(slot, now) == Flow::Yield {
                return;
            }
        }
    }

    /// Runs the frame's next instruction.
    fn step(&mut self, slot: usize, now: Cycle) -> Flow {
        let program = self.program;
        let instruction = &program.instructions[self.slots[slot].pc];
        match instruction.action {
            Action::None => {}
            Action::Join(index) => return self.join(self.check_ref(slot, index), now),
            Action::CloseBranch(_) => self.close_branch(slot, now),
            Action::CloseExits => {
                self.slots[slot].pc += 1;
                self.close_exits(slot, now);
                return Flow::Continue;
            }
            Action::End => return self.end_frame(slot, now),
        }
        if self.contended && instruction.cost.beats > 0 && !self.acquire(slot, instruction, now) {
            return Flow::Yield;
        }
        if !instruction.launches.is_empty() {
            self.launch(slot, program.launched_by(instruction), now);
        }
        if L::NEEDS_EVERY_ISSUE || self.contended || !self.run_straight(slot, now) {
            self.issue(slot, instruction, now);
        }
        Flow::Continue
    }

    pub(super) fn request_turn(&mut self, slot: usize) {
        let state = &self.slots[slot];
        let since = state.blocked.map_or(state.wake, |blocked| blocked.since);
        self.queue.request(state.wake, since, Due::Frame(slot as u8));
    }

    /// Reports the cycles for which a blocked frame has waited.
    pub(super) fn account_for_wait(&mut self, slot: usize, now: Cycle) {
        if let Some(Blocked { cause, .. }) = self.slots[slot].blocked {
            let level = self.program.instructions[self.slots[slot].pc].level;
            self.stall(slot, cause, level, now);
        }
    }

    /// Holds the frame until `until`, if that is later than it could go on.
    pub(super) fn stall(&mut self, slot: usize, cause: Cause, level: u8, until: Cycle) {
        let from = self.slots[slot].wake;
        let until = until.max(from);
        self.report(slot, |to| to.stall(slot, cause, level, from..until));
        self.slots[slot].wake = until;
    }

    /// Goes in one step to the next stop, or else to the instruction in which an event falls.
    /// Returns false if the present instruction has to be issued by itself.
    fn run_straight(&mut self, slot: usize, now: Cycle) -> bool {
        let (instructions, state) = (&self.program.instructions, &mut self.slots[slot]);
        let from = &instructions[state.pc];
        let start_of = |it: &Instruction| now + (it.before.cycles - from.before.cycles);
        let is_in_time = |it: &&Instruction| start_of(it) < self.queue.horizon;
        let mut stop = from.next_stop as usize;
        // Joins and ends matter only for a live check, and none is nearer than the innermost's.
        if let Some(innermost) = state.live.last() {
            let check = &self.program.checks[innermost.check.index as usize];
            stop = stop.min(check.next_action(state.pc));
        }
        if !is_in_time(&&instructions[stop]) {
            stop = state.pc + instructions[state.pc + 1..].iter().take_while(is_in_time).count();
        }
        let (to, overlap) = (&instructions[stop], |it: &Instruction| Cycle::from(it.overlap));
        // An operation ahead of this run may have been dropped, so its latency must not count.
        let settled = start_of(to) + overlap(to);
        if stop == state.pc || to.overlap > 0 && settled == now + overlap(from) {
            return false;
        }
        (state.pc, state.wake) = (stop, start_of(to));
        state.settled = state.settled.max(settled);
        true
    }

    fn issue(&mut self, slot: usize, instruction: &Instruction, now: Cycle) {
        self.report(slot, |to| to.issue(slot, instruction, now));
        let state = &mut self.slots[slot];
        state.settled = state.settled.max(now + Cycle::from(instruction.cost.latency));
        state.wake = now + Cycle::from(instruction.cost.gap);
        state.pc += 1;
    }

    pub(super) fn skip_to(&mut self, slot: usize, address: u32) {
        let from = std::mem::replace(&mut self.slots[slot].pc, address as usize);
        self.report(slot, |to| to.skip(slot, from..address as usize));
    }

    /// The main unit has what the test of a branch's candidate needs.
    fn join(&mut self, branch: CheckRef, now: Cycle) -> Flow {
        let (slot, check, late) = (branch.slot(), self.check(branch), self.program.control.late);
        let settled = self.settled(slot, now);
        let attempt = self.attempt(branch);
        match (attempt.job.state, late) {
            _ if !attempt.open => {}
            (_, Late::Wait | Late::Abandon) if settled > now => {
                self.stall(slot, Cause::PipelineFill, check.level, settled);
                return Flow::Continue;
            }
            (JobState::Queued, _) | (JobState::WaitingForPort, Late::Abandon) => {
                self.close(branch, now, false)
            }
            (JobState::Started, Late::Abandon) if attempt.job.until > now => {
                self.close(branch, now, false)
            }
            (state, Late::Race) => {
                attempt.joined = settled;
                self.checkpoint(branch);
                if state == JobState::Started {
                    self.race_verdict(branch);
                }
            }
            (JobState::WaitingForPort, Late::Wait) => {
                attempt.joined = now;
                self.slots[slot].blocked =
                    Some(Blocked { cause: Cause::WaitingForCandidate, since: now });
                return Flow::Yield;
            }
            (JobState::Started, _) => {
                self.await_verdict(branch, now);
                return Flow::Continue;
            }
        }
        self.slots[slot].pc += 1;
        Flow::Continue
    }

    fn await_verdict(&mut self, branch: CheckRef, now: Cycle) {
        let (slot, check) = (branch.slot(), self.check(branch));
        let attempt = self.attempt(branch);
        let (accepts, verify_from) = (attempt.accepts, attempt.job.until.max(now));
        let verdict_at = verify_from + check.side_cycles;
        (attempt.joined, attempt.verdict_at, attempt.awaited) = (now, verdict_at, accepts);
        self.stall(slot, Cause::WaitingForCandidate, check.level, verify_from);
        self.stall(slot, Cause::Verifying, check.level, verdict_at);
        self.slots[slot].blocked = None;
        self.slots[slot].pc += 1;
        if accepts {
            let committed = verdict_at + Cycle::from(self.program.control.commit_cycles);
            self.stall(slot, Cause::Control, check.level, committed);
            self.skip_to(slot, check.resume);
        }
    }

    fn end_frame(&mut self, slot: usize, now: Cycle) -> Flow {
        let (frame, began) = (self.slots[slot].frame, self.slots[slot].began);
        if let Some(place) = frame.counted {
            self.listener.end(slot, place, now);
        }
        self.ended = Some(Ended { frame, slot, began, at: now });
        Flow::Yield
    }
}
