//! Checks beside the main unit: launching them, acting on an accepted word, and closing them.

use super::queue::{Due, NodeRef, Requester, Source};
use super::{Engine, JobState};
use crate::event::{Event, Listener, Scope};
use crate::machine::JobKind;
use crate::program::Action;
use crate::{Cause, Cycle};

const PARITY: Source = Source::Job(JobKind::Parity);
const BRANCH: Source = Source::Job(JobKind::Branch);

impl<L: Listener, const ALONE: bool> Engine<'_, L, ALONE> {
    #[inline(always)]
    pub(super) fn open(&mut self, node: NodeRef, site: u32, now: Cycle) {
        let slot = node.slot();
        let site = &self.machine.sites[site as usize];
        let llrs_ready = self.settled(slot, now);
        self.node(node).llrs_ready = llrs_ready;

        let [parity, branch] = &site.jobs;
        let mut may_exit = false;
        if let Some(side) = &site.syndrome {
            let check = self.check(slot, side);
            self.node(node).syndrome = Some(check);
            self.mark_open(node);
            if check.accepts {
                let finish = llrs_ready + side.check_cycles + self.machine.commit_cycles;
                self.queue.push(finish, Due::Accept(node, Source::Syndrome));
                may_exit = true;
            }
        }
        if let Some(side) = parity {
            let check = self.check(slot, side);
            self.dispatch(node, JobKind::Parity, check, now);
            may_exit |= check.accepts;
        }
        if let Some(side) = branch {
            self.dispatch(node, JobKind::Branch, self.check(slot, side), now);
        }
        if may_exit {
            let scope = Scope { level: node.level.0, right_only: false };
            self.emit(slot, Event::Checkpoint { scope, pc: self.slots[slot].pc });
        }
    }

    /// Under `race`: called once the main unit has joined and the job's end is known.
    #[inline(always)]
    pub(super) fn race_verdict(&mut self, node: NodeRef) {
        let commit_cycles = self.machine.commit_cycles;
        let job = self.job(node, JobKind::Branch);
        job.verdict_at = job.until.max(job.joined) + job.check.side.check_cycles;
        if job.check.accepts {
            let finish = job.verdict_at + commit_cycles;
            self.queue.push(finish, Due::Accept(node, BRANCH));
        }
    }

    /// An accepted word finishes a node, or its right child, and drops the work inside.
    #[inline(always)]
    pub(super) fn accept(&mut self, node: NodeRef, source: Source, now: Cycle) {
        let (machine, slot, level) = (self.machine, node.slot(), node.level.0);
        let side = match source {
            Source::Job(kind) => self.job(node, kind).check.side,
            Source::Syndrome => self.node(node).syndrome.expect("it was launched").side,
        };
        if !ALONE {
            let request = Requester::Frame(node.slot);
            self.queue.cancel(|due| matches!(due, Due::Request { by, .. } if by == request));
        }
        self.account_for_wait(slot, now);
        if source == BRANCH && !machine.by_crc && self.slots[slot].pc == side.first as usize {
            // Under `race` the right child starts when `g` is complete, even for no time at all.
            self.emit(slot, Event::Enter);
        }
        let scope = Scope { level, right_only: source == BRANCH };
        let (pc, cut_short) = (self.slots[slot].pc, self.slots[slot].wake - now);
        self.emit(slot, Event::Drop { scope, at: now, pc, cut_short });
        self.skip_to(slot, side.resume);
        if !ALONE {
            self.release(slot, now);
        }

        // From the innermost out, and the node itself if all of it is finished.
        let ended_levels = (1 << (level + u8::from(source != BRANCH))) - 1;
        while self.slots[slot].open_levels & ended_levels != 0 {
            let ended = NodeRef::new(slot, self.slots[slot].open_levels.trailing_zeros() as u8);
            self.close_branch(ended, now, false);
            self.close_exits(ended, now, (ended == node).then_some(source));
        }
        if source == BRANCH {
            self.job(node, JobKind::Branch).taken = true;
        }
        let next = &self.program[side.resume as usize];
        if next.action == Action::CloseBranch {
            // The right child is finished now, not after the flush.
            self.close_branch(NodeRef::new(slot, next.level), now, true);
        }

        let state = &mut self.slots[slot];
        (state.wake, state.settled, state.blocked) = (now, now, None);
        if machine.flush_cycles > 0 && next.action != Action::End {
            self.stall(node, Cause::Control, now + machine.flush_cycles);
        }
    }

    /// Ends the exits of a node that is finished or dropped; `winner` finished it.
    #[inline(always)]
    pub(super) fn close_exits(&mut self, node: NodeRef, now: Cycle, winner: Option<Source>) {
        let (slot, level) = (node.slot(), node.level.0);
        self.mark_closed(node);
        if let Some(check) = self.node(node).syndrome.take() {
            let (side, from) = (check.side, self.node(node).llrs_ready);
            let (end, won) = (from + side.check_cycles, winner == Some(Source::Syndrome));
            if check.accepts && !won {
                self.queue.withdraw(node, Source::Syndrome);
            }
            let (from, until, outcome) =
                (from.min(now), end.min(now), check.outcome(end <= now, won));
            let op = side.op;
            self.emit(slot, Event::SideCheck { op, level, is_verify: false, from, until, outcome });
            self.emit(slot, Event::Verdict { check: side.check, outcome: Some(outcome) });
        }
        if let Some(job) = self.node(node).jobs[JobKind::Parity as usize].take() {
            let won = winner == Some(PARITY);
            if job.check.accepts && !won {
                self.queue.withdraw(node, PARITY);
            }
            let ended = (ALONE || job.state == JobState::Started) && job.until <= now;
            self.end_job(node, JobKind::Parity, job, now, job.check.outcome(ended, won));
        }
    }

    /// Ends a right-branch job and its test. `child_finished` is false when it is cut off instead.
    #[inline(always)]
    pub(super) fn close_branch(&mut self, node: NodeRef, now: Cycle, child_finished: bool) {
        let Some(job) = self.node(node).jobs[JobKind::Branch as usize].take() else { return };
        let (side, level) = (job.check.side, node.level.0);
        if job.check.accepts & !job.taken {
            self.queue.withdraw(node, BRANCH);
        }
        let outcome = job.check.outcome(job.verdict_at <= now, job.taken & child_finished);
        let (from, until) = (job.verdict_at - side.check_cycles, job.verdict_at.min(now));
        if from <= now {
            let op = side.judge;
            let event = Event::SideCheck { op, level, is_verify: true, from, until, outcome };
            self.emit(node.slot(), event);
        }
        self.end_job(node, JobKind::Branch, job, now, outcome);
    }
}
