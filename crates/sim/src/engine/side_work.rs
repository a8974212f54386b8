//! Checks beside the main unit: launching them, acting on an accepted word, and closing them.

use super::queue::{Due, NodeRef, Requester, Source};
use super::{Engine, JobState};
use crate::event::{Event, Listener, Scope};
use crate::machine::{Action, JobKind, Side};
use crate::{Cause, Cycle, Outcome};

const BRANCH: Source = Source::Job(JobKind::Branch);

impl<L: Listener, const ALONE: bool> Engine<'_, L, ALONE> {
    #[inline(always)]
    pub(super) fn open(&mut self, node: NodeRef, site_index: u32, now: Cycle) {
        let slot = node.slot();
        let site = &self.machine.sites[site_index as usize];
        let accepts = self.verdicts(slot);
        let llrs_ready = self.slots[slot].settled.max(now);
        self.slots[slot].open_levels |= 1 << node.level.0;
        let open = self.node(node);
        (open.site, open.llrs_ready, open.syndrome_running) =
            (site_index, llrs_ready, site.syndrome.is_some());
        (open.joined, open.verify_from, open.candidate_taken) = (None, None, false);

        let [parity, branch] = &site.jobs;
        let mut may_exit = false;
        if let Some(side) = site.syndrome.as_ref().filter(|side| accepts(side.check)) {
            let finish = llrs_ready + side.check_cycles + self.machine.commit_cycles;
            self.schedule(node, finish, Due::Accept(node, Source::Syndrome));
            may_exit = true;
        }
        if let Some(side) = parity {
            self.dispatch(node, JobKind::Parity, side, now);
            may_exit |= accepts(side.check);
        }
        if let Some(side) = branch {
            self.dispatch(node, JobKind::Branch, side, now);
        }
        if may_exit {
            self.emit(
                slot,
                Event::Checkpoint { scope: Scope { level: node.level.0, right_only: false } },
            );
        }
    }

    /// Under `race`: called once the main unit has joined and the job's end is known.
    #[inline(always)]
    pub(super) fn race_verdict(&mut self, node: NodeRef) {
        let side = self.side(node, JobKind::Branch);
        let open = self.node(node);
        let job = open.jobs[JobKind::Branch as usize];
        let verify_from = (job.from + job.cycles).max(open.joined.unwrap_or(0));
        open.verify_from = Some(verify_from);
        if self.verdicts(node.slot())(side.check) {
            self.schedule(
                node,
                verify_from + side.check_cycles + self.machine.commit_cycles,
                Due::Accept(node, BRANCH),
            );
        }
    }

    /// An accepted word finishes a node, or its right child, and drops the work inside.
    pub(super) fn accept(&mut self, node: NodeRef, source: Source, now: Cycle) {
        let (machine, slot, level) = (self.machine, node.slot(), node.level.0);
        let side: &Side = match source {
            Source::Job(kind) => self.side(node, kind),
            Source::Syndrome => machine.sites[self.node(node).site as usize]
                .syndrome
                .as_ref()
                .expect("it was launched"),
        };
        if !ALONE {
            self.queue.cancel(
                |due| matches!(due, Due::Request { by: Requester::Frame(it), .. } if it == node.slot),
            );
        }
        self.account_for_wait(slot, now);
        if source == BRANCH && !machine.by_crc && self.slots[slot].pc == side.first as usize {
            // Under `race` the right child starts when `g` is complete, even for no time at all.
            self.emit(slot, Event::Enter);
        }
        self.emit(
            slot,
            Event::Drop { scope: Scope { level, right_only: source == BRANCH }, at: now },
        );
        if !ALONE {
            self.release(slot, now);
        }

        let mut inside = self.slots[slot].open_levels & ((1 << level) - 1);
        while inside != 0 {
            self.close_node(NodeRef::new(slot, inside.trailing_zeros() as u8), now, None);
            inside &= inside - 1;
        }
        let next = &machine.instructions[side.resume as usize];
        if source == BRANCH {
            self.node(node).candidate_taken = true;
        } else {
            self.close_node(node, now, Some(source));
        }
        if next.action == Action::CloseBranch {
            // The right child is finished now, not after the flush.
            self.close_branch(NodeRef::new(slot, next.level), now, true);
        }

        let state = &mut self.slots[slot];
        (state.pc, state.wake, state.settled, state.blocked) =
            (side.resume as usize, now, now, None);
        if machine.flush_cycles > 0 && next.action != Action::End {
            self.stall(node, Cause::Control, now + machine.flush_cycles);
        }
    }

    /// Ends all side work of a node that is finished or dropped; `winner` finished it.
    #[inline(always)]
    pub(super) fn close_node(&mut self, node: NodeRef, now: Cycle, winner: Option<Source>) {
        let (slot, level) = (node.slot(), node.level.0);
        self.close_branch(node, now, false);
        self.slots[slot].open_levels &= !(1 << level);
        let open = self.node(node);
        let (site, from) = (open.site as usize, open.llrs_ready);
        let syndrome_running = std::mem::take(&mut open.syndrome_running);
        if std::mem::take(&mut open.has_events) {
            self.queue.cancel(|due| matches!(due, Due::Accept(it, _) if it == node));
        }
        if let Some(side) = self.machine.sites[site].syndrome.as_ref().filter(|_| syndrome_running)
        {
            let end = from + side.check_cycles;
            let outcome = self.outcome(slot, side, end <= now, winner == Some(Source::Syndrome));
            self.emit(
                slot,
                Event::SideCheck {
                    op: side.op,
                    level,
                    is_verify: false,
                    from: from.min(now),
                    until: end.min(now),
                    outcome,
                },
            );
            self.emit(slot, Event::Verdict { check: side.check, outcome: Some(outcome) });
        }
        let job = *self.job(node, JobKind::Parity);
        if job.state != JobState::Absent {
            let side = self.side(node, JobKind::Parity);
            let ended = job.state == JobState::Started && job.from + job.cycles <= now;
            let outcome =
                self.outcome(slot, side, ended, winner == Some(Source::Job(JobKind::Parity)));
            self.end_job(node, JobKind::Parity, side, now, outcome);
        }
    }

    /// Ends a right-branch job and its test. `child_finished` is false when it is cut off instead.
    #[inline(always)]
    pub(super) fn close_branch(&mut self, node: NodeRef, now: Cycle, child_finished: bool) {
        if self.job(node, JobKind::Branch).state == JobState::Absent {
            return;
        }
        let (slot, level) = (node.slot(), node.level.0);
        let side = self.side(node, JobKind::Branch);
        let open = self.node(node);
        let (verify_from, taken) = (open.verify_from, open.candidate_taken && child_finished);
        if open.has_events {
            self.queue.cancel(|due| due == Due::Accept(node, BRANCH));
        }
        let judged = verify_from.is_some_and(|from| from + side.check_cycles <= now);
        let outcome = self.outcome(slot, side, judged, taken);
        if let Some(from) = verify_from.filter(|&from| from <= now) {
            let until = now.min(from + side.check_cycles);
            self.emit(
                slot,
                Event::SideCheck { op: side.judge, level, is_verify: true, from, until, outcome },
            );
        }
        self.end_job(node, JobKind::Branch, side, now, outcome);
    }

    #[inline(always)]
    fn outcome(&self, slot: usize, side: &Side, judged: bool, taken: bool) -> Outcome {
        match (judged, self.verdicts(slot)(side.check), taken) {
            (false, ..) => Outcome::Cancelled,
            (true, false, _) => Outcome::Rejected,
            (true, true, false) => Outcome::Unused,
            (true, true, true) => Outcome::Taken,
        }
    }
}
