//! One core's output pipeline. It stands still while the port does not take the beat that it offers,
//! which happens only when a frame of another core is ahead.

use std::ops::Range;

use specsc_bind::internal::StreamTiming;

use crate::Cycle;

#[derive(Default)]
pub(super) struct Output {
    /// The first cycle in which the next frame can be read from the buffer.
    free: Cycle,
    /// Those that may still delay a frame, in order.
    stalls: Vec<Range<Cycle>>,
}

/// The cycles in which a frame leaves.
pub(super) struct Sent {
    pub read_out: Cycle,
    pub left: Cycle,
}

impl Output {
    /// When the next frame's place in the buffer is free, if that is before the frame needs the port.
    pub fn read_out_early(&self, timing: &StreamTiming, stored: Cycle) -> Option<Cycle> {
        let is_early = timing.read_beats < timing.first_beat;
        is_early.then(|| self.after(self.free.max(stored), timing.read_beats) + 1)
    }

    /// Sends the next frame, whose word is `stored`, through a port that is free from `port_free`.
    pub fn send(&mut self, timing: &StreamTiming, stored: Cycle, port_free: Cycle) -> Sent {
        let read = self.free.max(stored);
        self.stalls.retain(|stall| stall.end > read);
        let offered = self.after(read, timing.first_beat);
        if offered < port_free {
            self.stalls.push(offered..port_free);
        }
        self.free = self.after(read, timing.read_period);
        Sent {
            read_out: self.after(read, timing.read_beats) + 1,
            left: self.after(read, timing.last_beat),
        }
    }

    /// The cycle in which the pipeline moves, `moves` moves after its first from cycle `from` on.
    fn after(&self, from: Cycle, moves: u64) -> Cycle {
        let ahead = self.stalls.iter().filter(|stall| stall.end > from);
        ahead.fold(from + moves, |at, stall| match stall.start <= at {
            true => at + (stall.end - stall.start.max(from)),
            false => at,
        })
    }
}
