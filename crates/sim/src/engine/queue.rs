//! The event queue. It holds a handful of events, so it is a sorted list.

use std::cmp::Reverse;

use crate::Cycle;

/// A check in one of the frames in flight.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct CheckRef {
    pub slot: u8,
    /// Into `Program::checks`.
    pub index: u32,
    /// Into the engine's attempts.
    pub attempt: u16,
}

/// Within a cycle, accepted words act first, then queued jobs get units, and then requests are
/// served: the oldest first, and of those a frame's before a job's. The lower slot and the
/// outer check win any tie.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Due {
    /// An accepted word finishes its work.
    Accept(CheckRef),
    /// A speculative unit can take a queued job.
    UnitFree,
    /// The frame in a slot asks to run its next instruction.
    Frame(u8),
    /// A job asks for a port for its first read.
    Read(CheckRef),
}

/// An event as numbers, which sort in the order of [`Due`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Event {
    at: Cycle,
    /// 0 for a word, 1 for a unit, and for a request [`REQUESTS`] plus the cycle of its first try.
    turn: Cycle,
    what: u64,
}

const REQUESTS: Cycle = 2;

impl Due {
    fn pack(self) -> u64 {
        let (kind, CheckRef { slot, index, attempt }) = match self {
            Self::Accept(check) => (0, check),
            Self::UnitFree => (1, CheckRef::default()),
            Self::Frame(slot) => (2, CheckRef { slot, ..CheckRef::default() }),
            Self::Read(check) => (3, check),
        };
        kind << 56 | u64::from(slot) << 48 | u64::from(index) << 16 | u64::from(attempt)
    }

    fn unpack(bits: u64) -> Self {
        let (slot, index, attempt) = ((bits >> 48) as u8, (bits >> 16) as u32, bits as u16);
        match bits >> 56 {
            0 => Self::Accept(CheckRef { slot, index, attempt }),
            1 => Self::UnitFree,
            2 => Self::Frame(slot),
            _ => Self::Read(CheckRef { slot, index, attempt }),
        }
    }
}

pub(super) struct Queue {
    /// The earliest is last.
    events: Vec<Event>,
    /// The cycle of the earliest event.
    pub horizon: Cycle,
}

impl Queue {
    pub fn new() -> Self {
        Self { events: Vec::with_capacity(16), horizon: Cycle::MAX }
    }

    /// Queues an accepted word or a free unit.
    pub fn push(&mut self, at: Cycle, due: Due) {
        self.insert(at, Cycle::from(due == Due::UnitFree), due.pack());
    }

    /// Queues a request that was first made in cycle `since`.
    pub fn request(&mut self, at: Cycle, since: Cycle, due: Due) {
        self.insert(at, REQUESTS + since, due.pack());
    }

    fn insert(&mut self, at: Cycle, turn: Cycle, what: u64) {
        let event = Event { at, turn, what };
        let mut place = self.events.len();
        self.events.push(event);
        while place > 0 && self.events[place - 1] < event {
            self.events[place] = self.events[place - 1];
            place -= 1;
        }
        self.events[place] = event;
        self.horizon = self.horizon.min(at);
    }

    pub fn pop(&mut self) -> Option<(Cycle, Due)> {
        let event = self.events.pop()?;
        self.update_horizon();
        Some((event.at, Due::unpack(event.what)))
    }

    /// Whether the earliest event goes ahead of a frame that has been granted its cycle.
    pub fn next_outranks_requests(&self) -> bool {
        self.events.last().is_some_and(|event| event.turn < REQUESTS)
    }

    /// Takes back an event, if it is queued.
    pub fn cancel(&mut self, due: Due) {
        let what = due.pack();
        self.events.retain(|event| event.what != what);
        self.update_horizon();
    }

    /// Lets every refused request try again, because a resource was freed early.
    pub fn retry_requests(&mut self, now: Cycle) {
        for event in &mut self.events {
            if event.turn.checked_sub(REQUESTS).is_some_and(|since| since < event.at) {
                event.at = now;
            }
        }
        self.events.sort_unstable_by_key(|event| Reverse(*event));
        self.update_horizon();
    }

    fn update_horizon(&mut self) {
        self.horizon = self.events.last().map_or(Cycle::MAX, |event| event.at);
    }
}
