//! A frame's way through the main unit's program.

use specsc_arch::{Late, Layout};

use super::queue::{Due, NodeRef, Requester};
use super::{Blocked, Engine, JobState};
use crate::event::{Event, Listener, Scope};
use crate::machine::{Action, Instruction, JobKind};
use crate::timing::Cost;
use crate::{Cause, Cycle};

/// Whether the frame can go on, or has left the loop until some event.
#[derive(PartialEq)]
enum Flow {
    Continue,
    Yield,
}

impl<L: Listener, const ALONE: bool> Engine<'_, L, ALONE> {
    /// Runs a frame that has been granted cycle `granted`, until another event is due first.
    pub(super) fn run_frame(&mut self, slot: usize, granted: Cycle) {
        let machine = self.machine;
        let contended = !ALONE && (machine.slots > 1 || machine.read_ports.is_some());
        self.account_for_wait(slot, granted);
        loop {
            let now = self.slots[slot].wake;
            if now >= self.queue.horizon && (now > granted || self.queue.next_outranks_requests()) {
                if !ALONE {
                    return self.request_turn(slot);
                }
                // Only accepted words are queued, and each would withdraw the request at once.
                if let Some((at, Due::Accept(node, source))) = self.queue.pop() {
                    self.accept(node, source, at);
                }
                continue;
            }
            let instruction = &machine.instructions[self.slots[slot].pc];
            let node = NodeRef::new(slot, instruction.level);
            match instruction.action {
                Action::Run => {}
                Action::Open => self.open(node, instruction.site, now),
                Action::CloseBranch => self.close_branch(node, now, true),
                Action::CloseExits => {
                    self.close_node(node, now, None);
                    self.slots[slot].pc += 1;
                    continue;
                }
                Action::Join => match self.join(node, now) {
                    Flow::Continue => continue,
                    Flow::Yield => return,
                },
                Action::End => match self.end_frame(slot, now) {
                    Flow::Continue => continue,
                    Flow::Yield => return,
                },
            }
            let stretch = instruction.stretch;
            if L::TAKES_STRETCHES
                && !contended
                && now + Cycle::from(stretch.cost.gap) < self.queue.horizon
            {
                self.emit(slot, Event::Stretch { first: self.slots[slot].pc, stretch });
                self.advance(slot, stretch.cost, stretch.length.into(), now);
                continue;
            }
            if contended
                && instruction.cost.beats > 0
                && self.acquire(slot, instruction, now) == Flow::Yield
            {
                return;
            }
            self.issue(slot, instruction, now);
        }
    }

    #[inline(always)]
    pub(super) fn request_turn(&mut self, slot: usize) {
        let state = &self.slots[slot];
        let since = state.blocked.map_or(state.wake, |blocked| blocked.since);
        self.queue.push(state.wake, Due::Request { since, by: Requester::Frame(slot as u8) });
    }

    /// Reports the cycles for which a blocked frame has waited.
    pub(super) fn account_for_wait(&mut self, slot: usize, now: Cycle) {
        if !ALONE && let Some(Blocked { cause, .. }) = self.slots[slot].blocked {
            let level = self.machine.instructions[self.slots[slot].pc].level;
            self.stall(NodeRef::new(slot, level), cause, now);
        }
    }

    /// Holds the frame until `until`, if that is later than it could go on.
    #[inline(always)]
    pub(super) fn stall(&mut self, node: NodeRef, cause: Cause, until: Cycle) {
        let from = self.slots[node.slot()].wake;
        let until = until.max(from);
        self.emit(node.slot(), Event::Stall { cause, level: node.level.0, from, until });
        self.slots[node.slot()].wake = until;
    }

    #[inline(always)]
    fn issue(&mut self, slot: usize, instruction: &Instruction, now: Cycle) {
        let Instruction { op, level, cost, enters_node, .. } = *instruction;
        if enters_node {
            self.emit(slot, Event::Enter);
        }
        let event = Event::Issue {
            op,
            level,
            at: now,
            beats: cost.beats,
            gap: cost.gap,
            latency: cost.latency,
            work: cost.work,
        };
        self.emit(slot, event);
        self.advance(slot, cost, 1, now);
    }

    #[inline(always)]
    fn advance(&mut self, slot: usize, cost: Cost, instructions: usize, now: Cycle) {
        let state = &mut self.slots[slot];
        state.settled = state.settled.max(now + Cycle::from(cost.latency));
        state.wake = now + Cycle::from(cost.gap);
        state.pc += instructions;
    }

    /// Takes the issue stage and a port for the operation's beats, or queues the frame to retry.
    fn acquire(&mut self, slot: usize, instruction: &Instruction, now: Cycle) -> Flow {
        let stage =
            if self.machine.layout == Layout::Tree { usize::from(instruction.level) } else { 0 };
        let (cause, retry) = match self.free_port(now) {
            _ if self.issue_stages[stage] > now => (Cause::OtherFrame, self.issue_stages[stage]),
            Err(free_at) => (Cause::WaitingForPort, free_at),
            Ok(port) => {
                let until = now + Cycle::from(instruction.cost.beats);
                self.issue_stages[stage] = until;
                port.into_iter().for_each(|port| self.ports[port] = until);
                self.slots[slot].holds = Some((stage, port, until));
                self.slots[slot].blocked = None;
                return Flow::Continue;
            }
        };
        let since = self.slots[slot].blocked.map_or(now, |blocked| blocked.since);
        self.slots[slot].blocked = Some(Blocked { cause, since });
        self.queue.push(retry, Due::Request { since, by: Requester::Frame(slot as u8) });
        Flow::Yield
    }

    /// Gives back what a dropped operation still holds.
    pub(super) fn release(&mut self, slot: usize, now: Cycle) {
        if let Some((stage, port, _)) =
            self.slots[slot].holds.take().filter(|&(.., until)| until > now)
        {
            self.issue_stages[stage] = now;
            port.into_iter().for_each(|port| self.ports[port] = now);
            self.queue.retry_requests(now);
        }
    }

    #[inline(always)]
    fn join(&mut self, node: NodeRef, now: Cycle) -> Flow {
        let slot = node.slot();
        let job = *self.job(node, JobKind::Branch);
        let (late, settled) = (self.machine.late, self.slots[slot].settled.max(now));
        if job.state != JobState::Absent && late != Late::Race && settled > now {
            self.stall(node, Cause::PipelineFill, settled);
            return Flow::Continue;
        }
        let candidate_at = job.from + job.cycles;
        match (job.state, late) {
            (JobState::Absent, _) => {}
            (JobState::Queued, _) | (JobState::WaitingForPort, Late::Abandon) => {
                self.close_branch(node, now, false)
            }
            (JobState::Started, Late::Abandon) if candidate_at > now => {
                self.close_branch(node, now, false)
            }
            (_, Late::Race) => {
                self.node(node).joined = Some(settled);
                if self.verdicts(slot)(self.side(node, JobKind::Branch).check) {
                    self.emit(
                        slot,
                        Event::Checkpoint {
                            scope: Scope { level: node.level.0, right_only: true },
                        },
                    );
                }
                if job.state == JobState::Started {
                    self.race_verdict(node);
                }
            }
            (JobState::WaitingForPort, Late::Wait) => {
                self.node(node).joined = Some(now);
                self.slots[slot].blocked =
                    Some(Blocked { cause: Cause::WaitingForCandidate, since: now });
                return Flow::Yield;
            }
            (JobState::Started, _) => {
                self.await_verdict(node, now, candidate_at);
                return Flow::Continue;
            }
        }
        self.slots[slot].pc += 1;
        Flow::Continue
    }

    #[inline(always)]
    fn await_verdict(&mut self, node: NodeRef, now: Cycle, candidate_at: Cycle) {
        let slot = node.slot();
        let side = self.side(node, JobKind::Branch);
        let accepted = self.verdicts(slot)(side.check);
        let verify_from = candidate_at.max(now);
        let open = self.node(node);
        (open.joined, open.verify_from, open.candidate_taken) =
            (Some(now), Some(verify_from), accepted);
        self.stall(node, Cause::WaitingForCandidate, verify_from);
        self.stall(node, Cause::Verifying, verify_from + side.check_cycles);
        if accepted && self.machine.commit_cycles > 0 {
            self.stall(
                node,
                Cause::Control,
                verify_from + side.check_cycles + self.machine.commit_cycles,
            );
        }
        let state = &mut self.slots[slot];
        state.blocked = None;
        state.pc = if accepted { side.resume as usize } else { state.pc + 1 };
    }

    fn end_frame(&mut self, slot: usize, now: Cycle) -> Flow {
        self.emit(slot, Event::End { frame: self.slots[slot].frame, at: now });
        self.frames_left -= usize::from(self.slots[slot].counted);
        // A frame that takes no time would otherwise begin fillers for ever.
        let instant = !self.slots[slot].counted && now == self.slots[slot].began;
        if self.frames_left == 0 || instant {
            return Flow::Yield;
        }
        self.begin_frame(slot, now);
        Flow::Continue
    }
}
