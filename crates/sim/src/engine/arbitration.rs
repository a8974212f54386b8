//! Which frame gets the issue stage and a port.

use specsc_arch::Layout;

use super::queue::Due;
use super::stage::Waiter;
use super::{Blocked, Engine};
use crate::event::Listener;
use crate::program::Instruction;
use crate::{Cause, Cycle};

impl<L: Listener> Engine<'_, L> {
    fn stage_of(&self, instruction: &Instruction) -> usize {
        if self.program.layout == Layout::Tree { usize::from(instruction.level) } else { 0 }
    }

    /// Takes the issue stage and a port for the operation's beats, or else has the frame wait.
    pub(super) fn acquire(&mut self, slot: usize, instruction: &Instruction, now: Cycle) -> bool {
        let stage = self.stage_of(instruction);
        let stage_free_at = self.issue_stages[stage].free_at;
        let (cause, retry) = match self.free_port(now) {
            _ if stage_free_at > now => (Cause::OtherFrame, stage_free_at),
            Err(free_at) => (Cause::WaitingForPort, free_at),
            Ok(port) => {
                let until = now + Cycle::from(instruction.cost.beats);
                self.issue_stages[stage].free_at = until;
                port.into_iter().for_each(|port| self.ports[port] = until);
                self.slots[slot].holds = Some((stage, port, until));
                self.slots[slot].blocked = None;
                let next = self.issue_stages[stage].grant(slot as u8);
                self.call(next, until);
                return true;
            }
        };
        let since = self.slots[slot].blocked.map_or(now, |blocked| blocked.since);
        self.slots[slot].blocked = Some(Blocked { cause, since });
        // With ports, what a frame waits for can change, so each keeps asking.
        if !self.ports.is_empty()
            || self.issue_stages[stage].wait(Waiter { since, slot: slot as u8 })
        {
            self.queue.request(retry, since, Due::Frame(slot as u8));
        }
        false
    }

    /// Takes back a frame's request, since an accepted word stands in for the operation.
    pub(super) fn withdraw(&mut self, slot: usize, now: Cycle) {
        self.queue.cancel(Due::Frame(slot as u8));
        if self.slots[slot].blocked.is_some() {
            let stage = self.stage_of(&self.program.instructions[self.slots[slot].pc]);
            let next = self.issue_stages[stage].withdraw(slot as u8);
            self.call(next, self.issue_stages[stage].free_at.max(now));
        }
    }

    fn call(&mut self, waiter: Option<Waiter>, at: Cycle) {
        if let Some(Waiter { since, slot }) = waiter {
            self.queue.request(at, since, Due::Frame(slot));
        }
    }

    /// Gives back what a dropped operation still holds.
    pub(super) fn release(&mut self, slot: usize, now: Cycle) {
        if let Some((stage, port, _)) =
            self.slots[slot].holds.take().filter(|&(.., until)| until > now)
        {
            self.issue_stages[stage].free_at = now;
            port.into_iter().for_each(|port| self.ports[port] = now);
            self.queue.retry_requests(now);
        }
    }
}
