//! No unit, port, buffer or bus does more at once than it can.

use std::collections::BTreeMap;

use specsc_arch::{Hardware, Layout, LlrFormat, Model, Units};
use specsc_compiler::{Graph, Role};

use super::Fault;
use crate::{Cycle, Lane, StreamedFrame, Trace};

/// For each resource: its capacity, and the changes in its use.
#[derive(Default)]
struct Bookings(BTreeMap<String, (i64, Vec<(Cycle, i64)>)>);

impl Bookings {
    fn book(&mut self, resource: String, capacity: u32, from: Cycle, until: Cycle) {
        if from < until {
            self.0
                .entry(resource)
                .or_insert((capacity.into(), Vec::new()))
                .1
                .extend([(from, 1), (until, -1)]);
        }
    }

    fn check(self) -> Result<(), Fault> {
        for (resource, (capacity, mut changes)) in self.0 {
            changes.sort_unstable();
            let mut in_use = 0;
            for (at, change) in changes {
                in_use += change;
                if in_use > capacity {
                    return Err(Fault::DoubleBooked { resource, at });
                }
            }
        }
        Ok(())
    }
}

pub(super) fn check_bookings(graph: &Graph, model: &Hardware, trace: &Trace) -> Result<(), Fault> {
    let mut bookings = Bookings::default();
    for (index, frame) in trace.frames.iter().enumerate() {
        bookings.book(
            "the frame memory".into(),
            model.frames_in_flight,
            frame.began,
            frame.began + frame.cycles,
        );
        for span in &frame.spans {
            let beats_end = span.start + Cycle::from(span.beats);
            if let Some(ports) = model.read_ports {
                bookings.book("a read port".into(), ports, span.start, beats_end);
            }
            match span.lane {
                Lane::Main => {
                    let level = graph.tree()[graph.op(span.op).node].level;
                    let array = match model.main.layout {
                        Layout::Shared => "the main unit".into(),
                        Layout::Tree => format!("the PEs of level {level}"),
                        Layout::Unrolled => format!("the PEs of operation {}", span.op),
                    };
                    bookings.book(array, 1, span.start, beats_end);
                    if !model.main.chaining && !model.ram.is_some_and(|ram| ram.bypass) {
                        bookings.book(
                            format!("the main unit's pipeline, by frame {index}"),
                            1,
                            span.start,
                            span.end,
                        );
                    }
                }
                Lane::Speculative { pool, unit } => {
                    let exists =
                        model.pools().nth(pool.into()).is_some_and(|pool| match pool.units {
                            Some(Units::Count(count)) => u32::from(unit) < count,
                            _ => true,
                        });
                    bookings.book(
                        format!("unit {unit} of pool {pool}"),
                        exists.into(),
                        span.held_from,
                        span.end,
                    );
                }
                side => {
                    let logic = match graph.op(span.op).kind.check().map(|it| graph.role(it)) {
                        // The chains that start together are one check, whose longest run is taken.
                        Some(Role::Chain) => continue,
                        Some(Role::TreeParity) => "parity search",
                        _ => "side logic",
                    };
                    bookings.book(
                        format!("the {logic} {side:?} of frame {index}"),
                        1,
                        span.start,
                        span.end,
                    );
                }
            }
        }
    }
    bookings.check()
}

/// Checks the frames that a model with `streaming` accepted, on a code of length `n`.
pub fn check_stream(model: &Model, n: usize, frames: &[StreamedFrame]) -> Result<(), Fault> {
    let Some(line) = model.streaming else { return Ok(()) };
    let frame_bits = n as u64
        * if let LlrFormat::Fixed(widths) = model.llr { widths.channel_bits.into() } else { 32 };
    let transfer = line.bus_bits.map_or(0, |bus| frame_bits.div_ceil(bus.into()));
    let mut bookings = Bookings::default();
    for frame in frames {
        if frame.loaded < frame.arrived + transfer || frame.started < frame.loaded {
            return Err(Fault::EarlyRead { op: 0, at: frame.started });
        }
        bookings.book("the input bus".into(), 1, frame.loaded - transfer, frame.loaded);
        bookings.book("the decoder".into(), model.frames_in_flight, frame.started, frame.left);
        bookings.book(
            "the buffer".into(),
            line.buffer_frames + model.frames_in_flight,
            frame.arrived,
            frame.left,
        );
    }
    bookings.check()
}
