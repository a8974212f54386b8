//! An issue stage, and the frames that wait for it.

use std::collections::VecDeque;

use crate::Cycle;

/// A frame that asks for the stage. The lesser goes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Waiter {
    /// When it first asked.
    pub since: Cycle,
    pub slot: u8,
}

/// Only the first waiting frame has an event in the queue, and calls the next when it is done
/// waiting. So an operation costs the same however many frames wait.
#[derive(Clone, Default)]
pub(super) struct Stage {
    pub free_at: Cycle,
    called: Option<Waiter>,
    /// In order.
    parked: VecDeque<Waiter>,
}

impl Stage {
    /// Returns whether the frame must ask again by itself. If not, it will be called.
    pub fn wait(&mut self, waiter: Waiter) -> bool {
        if waiter <= *self.called.get_or_insert(waiter) {
            return true;
        }
        let later = self.parked.iter().rev().take_while(|&&other| other > waiter).count();
        self.parked.insert(self.parked.len() - later, waiter);
        false
    }

    /// A slot's frame has the stage. Returns the frame to call, if any.
    pub fn grant(&mut self, slot: u8) -> Option<Waiter> {
        self.called.filter(|called| called.slot == slot)?;
        self.called = self.parked.pop_front();
        self.called
    }

    /// The same for a frame that no longer wants it.
    pub fn withdraw(&mut self, slot: u8) -> Option<Waiter> {
        if let Some(place) = self.parked.iter().rposition(|waiter| waiter.slot == slot) {
            self.parked.remove(place);
        }
        self.grant(slot)
    }
}
