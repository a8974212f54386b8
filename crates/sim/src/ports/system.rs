//! The rules from port to port. Frames are numbered as they enter, go to the cores in turn, and
//! leave in order.
//!
//! ```text
//! entered ─► loaded ─► began ─► ended ─► stored ─► read out ─► left
//!          ▲         ▲ a slot           │        │
//!          │         └──────────────────│────────┘ the place of its word in the output buffer
//!          └────────────────────────────┘          the place of its LLRs in the channel memory
//! ```
//!
//! Most steps follow from earlier ones, and are worked out as soon as those are known; until then
//! they are [`NEVER`]. Only two involve a choice, and are made in order of time by
//! [`System::decide`]: which slot a frame gets, and which slot's word is stored next.

use std::collections::VecDeque;

use specsc_bind::internal::{Handover, PortTiming};

use super::output::Output;
use super::{Pace, Passage};
use crate::Cycle;
use crate::event::NEVER;

/// A frame begins to be decoded.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Start {
    pub frame: usize,
    pub core: usize,
    pub slot: usize,
    pub at: Cycle,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    frame: usize,
    /// [`NEVER`] until its word is stored.
    free: Cycle,
}

#[derive(Default)]
struct Core {
    /// A frame that has entered, but waits in the register that splits its beats.
    entering: Option<usize>,
    /// The first cycles in which that register, and the core itself, can take a frame.
    register_free: Cycle,
    input_free: Cycle,
    /// The frame that is loaded ahead, and the first cycle in which it could take a slot.
    loaded: Option<(usize, Cycle)>,
    slots: Vec<Slot>,
    store_free: Cycle,
    output: Output,
}

pub(crate) struct System {
    timing: PortTiming,
    cores: Vec<Core>,
    /// The latest frames, by their number modulo its length, which is a power of two.
    recent: Vec<Passage>,
    /// How many frames have entered, and how many have a cycle in which they leave.
    entered: usize,
    left: usize,
    input_free: Cycle,
    output_free: Cycle,
    /// The cycle of the latest decision.
    now: Cycle,
    /// Starts that the caller has yet to take.
    pub starts: VecDeque<Start>,
    /// Likewise the frames that have left, in order.
    pub passed: Vec<Passage>,
}

impl System {
    pub fn new(timing: PortTiming) -> Self {
        let core = |_| Core { slots: vec![Slot::default(); timing.slots], ..Core::default() };
        // Each core has up to two rounds of frames and two more, and those look two rounds back.
        let remembered = timing.cores * (4 * timing.slots + 4);
        Self {
            timing,
            cores: (0..timing.cores).map(core).collect(),
            recent: vec![Passage::entering(0); remembered.next_power_of_two()],
            entered: 0,
            left: 0,
            input_free: 0,
            output_free: 0,
            now: 0,
            starts: VecDeque::new(),
            passed: Vec::new(),
        }
    }

    /// The first cycle in which the input port takes the next frame; [`NEVER`] if not yet known.
    pub fn room(&self) -> Cycle {
        self.input_free.max(match self.timing.split {
            1 => self.room_in_core(self.entered),
            _ => self.cores[self.entered % self.timing.cores].register_free,
        })
    }

    /// The next frame enters, in a cycle that [`System::room`] allows.
    pub fn enter(&mut self, at: Cycle) {
        let (frame, core) = (self.entered, self.entered % self.timing.cores);
        self.entered += 1;
        *self.passage_mut(frame) = Passage::entering(at);
        (self.cores[core].entering, self.cores[core].register_free) = (Some(frame), NEVER);
        self.input_free = if self.is_one_wide_beat() { at + 1 } else { NEVER };
        self.load(core);
    }

    /// Lets in all frames whose cycle is known, up to `most` in all.
    pub fn admit(&mut self, pace: Pace, most: usize) {
        // A pipeline has room for any number, but only so many are remembered.
        while self.entered < most.min(self.left + self.recent.len()) {
            let ahead = self.entered.checked_sub(self.timing.frames_at_once());
            let offered = match ahead.filter(|_| pace == Pace::Unqueued) {
                Some(frame) => self.passage(frame).left.saturating_add(1),
                None => 0,
            };
            match offered.max(self.room()) {
                NEVER => return,
                at => self.enter(at),
            }
        }
    }

    /// A frame's root is finished. It may be told ahead of time.
    pub fn end(&mut self, frame: usize, at: Cycle) {
        self.passage_mut(frame).ended = at;
        if !matches!(self.timing.handover, Handover::Streams(_)) {
            // A pipeline's output queue takes a cycle to read.
            let is_queued = matches!(self.timing.handover, Handover::Pipeline { .. });
            self.passage_mut(frame).stored = at.saturating_add(is_queued.into());
            self.send();
        }
    }

    /// The cycle of the next decision; [`NEVER`] if all wait for a frame to end.
    pub fn next_decision(&self) -> Cycle {
        let soonest = |core: &Core| self.start_due(core).min(self.store_due(core));
        self.cores.iter().map(soonest).min().unwrap_or(NEVER)
    }

    /// Makes the decisions of that cycle. All frames that end by then must have been told.
    pub fn decide(&mut self, now: Cycle) {
        self.now = now;
        for core in 0..self.cores.len() {
            if self.start_due(&self.cores[core]) == now {
                self.start(core, now);
            }
            if self.store_due(&self.cores[core]) == now {
                self.store(core, now);
            }
        }
    }

    fn is_one_wide_beat(&self) -> bool {
        self.timing.split > 1 && self.timing.split == self.timing.input_beats
    }

    fn passage(&self, frame: usize) -> &Passage {
        &self.recent[frame & (self.recent.len() - 1)]
    }

    fn passage_mut(&mut self, frame: usize) -> &mut Passage {
        let place = frame & (self.recent.len() - 1);
        &mut self.recent[place]
    }

    /// The frame that had this one's place, in a core that has so many places.
    fn forerunner(&self, frame: usize, places: usize) -> Option<&Passage> {
        Some(self.passage(frame.checked_sub(places * self.timing.cores)?))
    }

    fn room_in_core(&self, frame: usize) -> Cycle {
        let memory_free = match self.timing.handover {
            Handover::Word => {
                self.forerunner(frame, self.timing.slots).map(|last| last.left.saturating_add(1))
            }
            Handover::Streams(streams) => {
                self.forerunner(frame, streams.buffers).map(|last| last.stored)
            }
            Handover::Pipeline { .. } => None,
        };
        self.cores[frame % self.timing.cores].input_free.max(memory_free.unwrap_or(0))
    }

    /// Moves a core's entering frame into its channel memory, if it is known when there is room.
    fn load(&mut self, core: usize) {
        let Some(frame) = self.cores[core].entering else { return };
        let (timing, through_register) = (self.timing, Cycle::from(self.timing.split > 1));
        let first = self.room_in_core(frame).max(self.passage(frame).entered + through_register);
        if first == NEVER {
            return;
        }
        if !self.is_one_wide_beat() {
            self.input_free = first + timing.input_hold() - through_register;
        }
        let state = &mut self.cores[core];
        (state.entering, state.register_free) = (None, first + timing.input_beats - 1);
        let (input_free, began) = match timing.handover {
            Handover::Word => (first + timing.input_beats, first + timing.input_beats),
            Handover::Pipeline { interval } => (first + interval, first + 1),
            Handover::Streams(streams) => {
                // A frame takes its slot in the cycle before its first operation.
                (state.loaded, state.input_free) =
                    (Some((frame, first + streams.load_cycles - 1)), NEVER);
                return;
            }
        };
        state.input_free = input_free;
        self.begin(Start { frame, core, slot: frame / timing.cores % timing.slots, at: began });
    }

    fn begin(&mut self, start: Start) {
        self.passage_mut(start.frame).began = start.at;
        self.starts.push_back(start);
    }

    fn start_due(&self, core: &Core) -> Cycle {
        let (Some((frame, loaded)), Handover::Streams(streams)) =
            (core.loaded, &self.timing.handover)
        else {
            return NEVER;
        };
        let output_free = self.forerunner(frame, streams.buffers).map_or(0, |last| last.read_out);
        let slot_free = core.slots.iter().map(|slot| slot.free).min().unwrap_or(NEVER);
        loaded.max(output_free).max(slot_free).max(self.now)
    }

    /// The loaded frame takes the first free slot.
    fn start(&mut self, core: usize, now: Cycle) {
        let state = &mut self.cores[core];
        let slot = state.slots.iter().position(|slot| slot.free <= now);
        let (Some(slot), Some((frame, _))) = (slot, state.loaded.take()) else { return };
        (state.slots[slot], state.input_free) = (Slot { frame, free: NEVER }, now + 1);
        self.begin(Start { frame, core, slot, at: now + 1 });
        self.load(core);
    }

    fn ended_in(&self, slot: &Slot) -> Cycle {
        if slot.free == NEVER { self.passage(slot.frame).ended } else { NEVER }
    }

    fn store_due(&self, core: &Core) -> Cycle {
        let ended = core.slots.iter().map(|slot| self.ended_in(slot)).min();
        ended.unwrap_or(NEVER).max(core.store_free)
    }

    /// The first slot that has a word copies it to the output buffer.
    fn store(&mut self, core: usize, now: Cycle) {
        let slot = self.cores[core].slots.iter().position(|slot| self.ended_in(slot) <= now);
        let (Some(slot), Handover::Streams(streams)) = (slot, self.timing.handover) else { return };
        let state = &mut self.cores[core];
        state.store_free = now + streams.store_beats;
        state.slots[slot].free = state.store_free;
        let frame = state.slots[slot].frame;
        self.passage_mut(frame).stored = now + streams.store_cycles;
        self.load(core);
        self.send();
    }

    /// Gives a cycle to each frame that is next to leave, and whose word is stored.
    fn send(&mut self) {
        while self.left < self.entered && self.passage(self.left).stored != NEVER {
            let (frame, core) = (self.left, self.left % self.timing.cores);
            let mut passage = *self.passage(frame);
            passage.left = self.output_free.max(passage.stored);
            if let Handover::Streams(streams) = &self.timing.handover {
                let sent = self.cores[core].output.send(streams, passage.stored, self.output_free);
                (passage.read_out, passage.left) = (sent.read_out, sent.left);
            }
            *self.passage_mut(frame) = passage;
            (self.left, self.output_free) = (frame + 1, passage.left + 1);
            self.passed.push(passage);
        }
        let Handover::Streams(streams) = self.timing.handover else { return };
        // A short frame fits in its core's output pipeline while it waits for another core's.
        for frame in self.left..self.entered.min(self.left + self.timing.cores) {
            let (stored, core) =
                (self.passage(frame).stored, &self.cores[frame % self.timing.cores]);
            if stored != NEVER
                && let Some(at) = core.output.read_out_early(&streams, stored)
            {
                self.passage_mut(frame).read_out = at;
            }
        }
    }
}
