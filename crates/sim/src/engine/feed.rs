//! Which frames a core runs by itself, without its ports, and when they begin.

use super::{Engine, Frame};
use crate::Cycle;
use crate::event::{Listener, NEVER};

/// Frames that keep every slot full. The counted ones are run again, uncounted, before and after.
#[derive(Clone, Copy)]
pub(crate) struct Saturating {
    pub counted: usize,
    /// The frames before those.
    pub warm_up: usize,
    /// The cycles between the first frames of two slots.
    pub stagger: Cycle,
    /// The cycles between two frames of one slot.
    pub turnaround: Cycle,
}

impl Saturating {
    fn frame(self, number: usize) -> Frame {
        let lane = (number + self.counted - self.warm_up % self.counted) % self.counted;
        let counted = number.checked_sub(self.warm_up).filter(|&place| place < self.counted);
        Frame { number, lane, counted }
    }
}

impl<L: Listener> Engine<'_, L> {
    pub fn saturate(mut self, feed: Saturating) -> L {
        let (mut begun, mut unfinished) = (self.program.slots(), feed.counted);
        for slot in 0..if unfinished > 0 { begun } else { 0 } {
            self.begin(slot, feed.frame(slot), slot as Cycle * feed.stagger);
        }
        while unfinished > 0 {
            let ended =
                self.next_end(NEVER).expect("a frame in flight always waits for some event");
            unfinished -= usize::from(ended.frame.counted.is_some());
            // A frame that takes no time would otherwise begin fillers for ever.
            if ended.at > ended.began || begun < feed.warm_up + feed.counted {
                self.begin(ended.slot, feed.frame(begun), ended.at + feed.turnaround);
                begun += 1;
            }
        }
        self.listener
    }

    /// Frame `i` begins in the slot and the cycle of `begins[i]`, or once that slot is free.
    pub fn follow(mut self, begins: &[(usize, Cycle)]) -> L {
        let begin_next = |engine: &mut Self, slot: usize, first: usize, free: Cycle| {
            if let Some(number) = (first..begins.len()).find(|&number| begins[number].0 == slot) {
                let frame = Frame { number, lane: number, counted: Some(number) };
                engine.begin(slot, frame, begins[number].1.max(free));
            }
        };
        (0..self.program.slots()).for_each(|slot| begin_next(&mut self, slot, 0, 0));
        while let Some(ended) = self.next_end(NEVER) {
            begin_next(&mut self, ended.slot, ended.frame.number + 1, ended.at);
        }
        self.listener
    }
}
