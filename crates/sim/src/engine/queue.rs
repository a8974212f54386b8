//! The event queue. It holds a handful of events, so it is a sorted list.

use std::cmp::Reverse;

use crate::Cycle;

/// A check in one of the frames in flight.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct CheckRef {
    pub slot: u8,
    /// Into `Program::checks`, so the outermost sorts first.
    pub index: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Requester {
    /// A frame's next instruction.
    Frame(u8),
    /// A job's first read.
    Job(CheckRef),
}

/// Within a cycle, events happen in the order of this type.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Due {
    /// An accepted word finishes its node.
    Accept(CheckRef),
    /// A speculative unit can take a queued job.
    UnitFree,
    /// The oldest request goes first.
    Request { since: Cycle, by: Requester },
}

pub(super) struct Queue {
    /// The earliest is last.
    events: Vec<(Cycle, Due)>,
    /// The cycle of the earliest event.
    pub horizon: Cycle,
}

impl Queue {
    pub fn new() -> Self {
        Self { events: Vec::with_capacity(16), horizon: Cycle::MAX }
    }

    pub fn push(&mut self, at: Cycle, due: Due) {
        let mut place = self.events.len();
        self.events.push((at, due));
        while place > 0 && self.events[place - 1] <= (at, due) {
            self.events.swap(place - 1, place);
            place -= 1;
        }
        self.horizon = self.horizon.min(at);
    }

    pub fn pop(&mut self) -> Option<(Cycle, Due)> {
        let event = self.events.pop();
        self.update_horizon();
        event
    }

    /// Whether the earliest event goes ahead of a frame that has been granted its cycle.
    pub fn next_outranks_requests(&self) -> bool {
        self.events.last().is_some_and(|(_, due)| !matches!(due, Due::Request { .. }))
    }

    pub fn cancel(&mut self, matches: impl Fn(Due) -> bool) {
        if !self.events.is_empty() {
            self.events.retain(|(_, due)| !matches(*due));
            self.update_horizon();
        }
    }

    /// Takes back an accepted word, if it is queued.
    pub fn withdraw(&mut self, check: CheckRef) {
        self.cancel(|due| due == Due::Accept(check));
    }

    /// Lets every refused request try again, because a resource was freed early.
    pub fn retry_requests(&mut self, now: Cycle) {
        for (at, due) in &mut self.events {
            if matches!(*due, Due::Request { since, .. } if since < *at) {
                *at = now;
            }
        }
        self.events.sort_unstable_by_key(|event| Reverse(*event));
        self.update_horizon();
    }

    fn update_horizon(&mut self) {
        self.horizon = self.events.last().map_or(Cycle::MAX, |(at, _)| *at);
    }
}
