//! A frame's way through the main unit's program.

use specsc_arch::{Late, Layout};

use super::queue::{Due, NodeRef, Requester};
use super::{Blocked, Check, Engine, JobState};
use crate::event::{Event, Listener, Scope};
use crate::machine::JobKind;
use crate::program::{Action, Instruction, NO_STOP};
use crate::{Cause, Cycle};

/// What a frame does after an instruction's action.
#[derive(PartialEq)]
enum Flow {
    /// It goes on to the instruction's operation, in the same cycle.
    Pass,
    /// It goes on from the place and cycle in its slot.
    Continue,
    /// It leaves the loop until some event.
    Yield,
}

impl<'a, L: Listener, const ALONE: bool> Engine<'a, L, ALONE> {
    /// Runs a frame that has been granted cycle `granted`, until another event is due first.
    pub(super) fn run_frame(&mut self, slot: usize, granted: Cycle) {
        self.account_for_wait(slot, granted);
        loop {
            let now = self.slots[slot].wake;
            if now < self.queue.horizon || (now <= granted && !self.queue.next_outranks_requests())
            {
                if self.run_ahead(slot) == Flow::Yield {
                    return;
                }
            } else if !ALONE {
                return self.request_turn(slot);
            } else if let Some((at, Due::Accept(node, source))) = self.queue.pop() {
                // Only accepted words are queued, and each would withdraw the request at once.
                self.accept(node, source, at);
            }
        }
    }

    /// Runs the frame's next instruction, and those after it that no event can come before.
    #[inline(always)]
    fn run_ahead(&mut self, slot: usize) -> Flow {
        let machine = self.machine;
        let contended = !ALONE && (machine.slots > 1 || machine.read_ports.is_some());
        let mut instruction = &self.program[self.slots[slot].pc];
        let mut now = self.slots[slot].wake;
        loop {
            match self.act(slot, instruction, now) {
                Flow::Pass => {}
                other => return other,
            }
            if L::NEEDS_EVERY_ISSUE || contended {
                break;
            }
            match self.run_straight(slot, instruction, now) {
                Some(stop) => (instruction, now) = stop,
                None => break,
            }
        }
        if matches!(instruction.action, Action::Join | Action::CloseExits) {
            self.slots[slot].pc += 1;
        } else if !contended || instruction.cost.beats == 0 || self.acquire(slot, instruction, now)
        {
            self.issue(slot, instruction, now);
        } else {
            return Flow::Yield;
        }
        Flow::Continue
    }

    /// Does what an instruction does besides its operation.
    #[inline(always)]
    fn act(&mut self, slot: usize, instruction: &Instruction, now: Cycle) -> Flow {
        let node = NodeRef::new(slot, instruction.level);
        self.slots[slot].stops[usize::from(instruction.level) % 32] = instruction.next_of_node;
        match instruction.action {
            Action::Run => {}
            Action::Open => self.open(node, instruction.site, now),
            Action::Join => return self.join(node, now),
            Action::CloseBranch => {
                self.close_branch(node, now, true);
                if instruction.next_of_node == NO_STOP {
                    self.mark_closed(node);
                }
            }
            Action::CloseExits => self.close_exits(node, now, None),
            Action::End => return self.end_frame(slot, now),
        }
        Flow::Pass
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
            let level = self.program[self.slots[slot].pc].level;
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

    /// Runs in one step to the next action that has something to do, or else to the instruction
    /// in which an event falls. Returns that instruction and its cycle, unless it is `from`.
    #[inline(always)]
    fn run_straight(
        &mut self,
        slot: usize,
        from: &Instruction,
        now: Cycle,
    ) -> Option<(&'a Instruction, Cycle)> {
        let (program, state) = (self.program, &mut self.slots[slot]);
        let innermost = (state.open_levels | 1 << 31).trailing_zeros() as usize;
        let mut address = from.next_open.min(state.stops[innermost]) as usize;
        let start_of = |it: &Instruction| now + (it.before.cycles - from.before.cycles);
        let mut stop = &program[address];
        if start_of(stop) >= self.queue.horizon {
            let later = program[state.pc + 1..].iter();
            let (passed, last) =
                later.take_while(|it| start_of(it) < self.queue.horizon).enumerate().last()?;
            (address, stop) = (state.pc + 1 + passed, last);
        }
        (state.pc, state.wake) = (address, start_of(stop));
        if !ALONE && state.wake > now {
            state.settled = state.wake + Cycle::from(stop.overlap);
        }
        Some((stop, state.wake))
    }

    #[inline(always)]
    fn issue(&mut self, slot: usize, instruction: &Instruction, now: Cycle) {
        let Instruction { op, level, cost, enters_node, .. } = *instruction;
        self.emit(slot, Event::Issue { op, level, at: now, cost, enters_node });
        let state = &mut self.slots[slot];
        state.settled = state.settled.max(now + Cycle::from(cost.latency));
        state.wake = now + Cycle::from(cost.gap);
        state.pc += 1;
    }

    #[inline(always)]
    pub(super) fn skip_to(&mut self, slot: usize, address: u32) {
        let to = address as usize;
        let from = std::mem::replace(&mut self.slots[slot].pc, to);
        self.emit(slot, Event::Skip { from, to });
    }

    /// Takes the issue stage and a port for the operation's beats, or else queues the frame to retry.
    fn acquire(&mut self, slot: usize, instruction: &Instruction, now: Cycle) -> bool {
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
                return true;
            }
        };
        let since = self.slots[slot].blocked.map_or(now, |blocked| blocked.since);
        self.slots[slot].blocked = Some(Blocked { cause, since });
        self.queue.push(retry, Due::Request { since, by: Requester::Frame(slot as u8) });
        false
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
        let (late, settled) = (self.machine.late, self.settled(slot, now));
        let Some(job) = &mut self.node(node).jobs[JobKind::Branch as usize] else {
            return Flow::Pass;
        };
        if late != Late::Race && settled > now {
            self.stall(node, Cause::PipelineFill, settled);
            return Flow::Continue;
        }
        let state = if ALONE { JobState::Started } else { job.state };
        match (state, late) {
            (JobState::Queued, _) | (JobState::WaitingForPort, Late::Abandon) => {
                self.close_branch(node, now, false)
            }
            (JobState::Started, Late::Abandon) if job.until > now => {
                self.close_branch(node, now, false)
            }
            (_, Late::Race) => {
                job.joined = settled;
                if job.check.accepts {
                    let scope = Scope { level: node.level.0, right_only: true };
                    self.emit(slot, Event::Checkpoint { scope, pc: self.slots[slot].pc });
                }
                if state == JobState::Started {
                    self.race_verdict(node);
                }
            }
            (JobState::WaitingForPort, Late::Wait) => {
                job.joined = now;
                self.slots[slot].blocked =
                    Some(Blocked { cause: Cause::WaitingForCandidate, since: now });
                return Flow::Yield;
            }
            (JobState::Started, _) => return self.await_verdict(node, now),
        }
        Flow::Pass
    }

    #[inline(always)]
    fn await_verdict(&mut self, node: NodeRef, now: Cycle) -> Flow {
        let job = self.job(node, JobKind::Branch);
        let Check { side, accepts } = job.check;
        let verify_from = job.until.max(now);
        let verdict_at = verify_from + side.check_cycles;
        (job.joined, job.verdict_at, job.taken) = (now, verdict_at, accepts);
        self.stall(node, Cause::WaitingForCandidate, verify_from);
        self.stall(node, Cause::Verifying, verdict_at);
        if self.machine.commit_cycles > 0 && accepts {
            self.stall(node, Cause::Control, verdict_at + self.machine.commit_cycles);
        }
        let state = &mut self.slots[node.slot()];
        state.blocked = None;
        state.pc += 1;
        if accepts {
            self.skip_to(node.slot(), side.resume);
        }
        Flow::Continue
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
