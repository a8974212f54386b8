//! What a frame costs at the decoder's ports, besides its decoding. The cycles are those of the
//! Verilog, and `specsc cosim` holds them to it.

use specsc_arch::{Hardware, Invalid, Ports};

use crate::BoundDesign;
use crate::coverage::{at_most, no_circuit};

/// After a frame's last LLR: one cycle to write it, and one to start the frame.
const INPUT_PAUSE: u64 = 2;
/// After a frame's last position: two cycles to send the bits that are left over.
const OUTPUT_PAUSE: u64 = 2;
/// From the read of a slice of the output buffer to the port, besides the packer's layers.
const OUTPUT_STAGES: u64 = 6;

/// A word of the information mask, unless the output passes more positions in a cycle.
pub(crate) const MASK_WORD_BITS: u64 = 32;

/// The way of a frame from the input port to a slot of a core, and from there to the output port.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct PortTiming {
    /// They take the frames in turn.
    pub cores: usize,
    /// The frames that each core decodes at once.
    pub slots: usize,
    /// The beats in which a core takes a frame's LLRs.
    pub input_beats: u64,
    /// The beats of a core in one beat of the input port. Above 1, a register splits each.
    pub split: u64,
    pub handover: Handover,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Handover {
    /// A frame is loaded into its slot, and keeps it until its word is taken.
    Word,
    /// A frame is loaded ahead, and its word is copied to a buffer, from which it is sent.
    Streams(StreamTiming),
    /// A pipeline takes a whole frame every so many cycles.
    Pipeline { interval: u64 },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct StreamTiming {
    /// The frames in a core's channel memory, and in its output buffer.
    pub buffers: usize,
    /// From a frame's first beat into a core until it can begin to be decoded.
    pub load_cycles: u64,
    /// The cycles in which a slot's word is copied out.
    pub store_beats: u64,
    /// From the first of those until the output buffer can be read.
    pub store_cycles: u64,
    /// The cycles in which the output buffer is read, and from their first to the next frame's.
    pub read_beats: u64,
    pub read_period: u64,
    /// From the first of those to the frame's first beat at the port, and to its last.
    pub first_beat: u64,
    pub last_beat: u64,
}

/// The cycles in which a finished word is copied to the output buffer, and one to start again.
pub(crate) fn turnaround_cycles(hardware: &Hardware, n: usize) -> u32 {
    hardware.ports.map_or(0, |_| (n / hardware.main.pes_for(n).min(n / 2)) as u32 + 1)
}

impl BoundDesign<'_> {
    /// The LLRs of one beat of the input port. Only behind a dispatcher can they be more than a
    /// core's PEs.
    pub fn port_lanes(&self) -> u64 {
        let (n, pes) = (self.graph.tree().code().n(), self.main.built_pes as usize);
        let Some(ports) = self.hardware.ports else { return pes as u64 };
        let shared = ports.llrs_per_beat.filter(|_| self.control.cores > 1);
        shared.map_or(ports.input_lanes(pes), |lanes| n.min(lanes as usize)) as u64
    }

    /// The bits of the information mask that the output reads at once.
    #[doc(hidden)]
    pub fn mask_word_bits(&self) -> u64 {
        let beat = self.hardware.ports.map_or(0, |ports| ports.bits_per_beat.into());
        self.main.built_pes.min(beat).max(MASK_WORD_BITS)
    }

    /// What the Verilog asks of the ports and the cores.
    pub(crate) fn check_ports(&self) -> Result<(), Invalid> {
        let (hardware, has_cores) = (self.hardware, self.hardware.cores() > 1);
        let Some(ports) = hardware.ports else {
            let refusal = || no_circuit("cores", "a dispatcher without streams", "add `ports`");
            return if has_cores { Err(refusal()) } else { Ok(()) };
        };
        if hardware.programmable.is_some() && has_cores {
            return Err(no_circuit(
                "cores",
                "several programmable cores",
                "use one, or a fixed code",
            ));
        }
        let longest = if hardware.programmable.is_some() { 0 } else { 1 << self.top_level() };
        at_most("ports.bits_per_beat", ports.bits_per_beat, longest.max(MASK_WORD_BITS as u32))
    }

    #[doc(hidden)]
    pub fn port_timing(&self) -> PortTiming {
        let n = 1u64 << self.top_level();
        let core_lanes = self.port_lanes().min(self.main.built_pes);
        let (input_beats, handover) = match (self.control.initiation_interval, self.hardware.ports)
        {
            (Some(interval), _) => (1, Handover::Pipeline { interval: interval.into() }),
            (None, None) => (n / core_lanes, Handover::Word),
            (None, Some(ports)) => {
                let (beats, plain) = (n / core_lanes, self.stream_timing(ports, n / core_lanes));
                let of_nr = self.nr_streams(plain, ports.bits_per_beat.into());
                let (beats, streams) = of_nr.unwrap_or((beats, plain));
                (beats, Handover::Streams(streams))
            }
        };
        PortTiming {
            cores: self.control.cores as usize,
            slots: self.control.frames_in_flight as usize,
            input_beats,
            split: self.port_lanes() / core_lanes,
            handover,
        }
    }

    fn stream_timing(&self, ports: Ports, input_beats: u64) -> StreamTiming {
        let (n, pes) = (1u64 << self.top_level(), self.main.built_pes);
        let (rows, slice) = (n / pes, pes.min(ports.bits_per_beat.into()));
        let transform_stages = if ports.systematic { 0 } else { u64::from(rows.ilog2()) };
        let (read_beats, to_port) = (n / slice, OUTPUT_STAGES + u64::from(slice.ilog2()));
        // The packer sends a full beat once it has one more bit, or at the frame's end.
        let mut information = (0..).zip(self.graph.tree().code().mask()).filter(|(_, bit)| **bit);
        let spills = information.nth(ports.bits_per_beat as usize);
        let closing = u64::from(self.list_closing_cycles());
        StreamTiming {
            buffers: 2 * self.control.frames_in_flight as usize,
            load_cycles: input_beats + INPUT_PAUSE,
            store_beats: closing + rows,
            store_cycles: closing + u64::from(self.main.read_cycles) + rows + transform_stages + 1,
            read_beats,
            read_period: read_beats + OUTPUT_PAUSE,
            first_beat: to_port + spills.map_or(read_beats, |(position, _)| position / slice),
            last_beat: to_port + read_beats,
        }
    }

    /// The cycles between two frames at the ports that the slowest of input, decoding and output
    /// allows, when a frame takes `mean_cycles` to decode. Where cycles vary, or buffers fill, the
    /// simulated interval of a result is longer.
    pub fn port_cycles(&self, mean_cycles: f64) -> f64 {
        self.port_timing().least_interval(mean_cycles)
    }
}

impl PortTiming {
    /// The frames that all cores decode at once.
    pub fn frames_at_once(&self) -> usize {
        self.cores * self.slots
    }

    /// The cycles for which a frame keeps the input port from the next.
    pub fn input_hold(&self) -> u64 {
        // The last beat waits in its core's register while it is split.
        self.input_beats - self.split + 1
    }

    /// The same for the output port.
    pub fn output_hold(&self) -> u64 {
        match self.handover {
            Handover::Streams(streams) => streams.last_beat - streams.first_beat + 1,
            Handover::Word | Handover::Pipeline { .. } => 1,
        }
    }

    /// See [`BoundDesign::port_cycles`].
    pub fn least_interval(&self, mean_cycles: f64) -> f64 {
        let in_a_slot = |turnaround: u64| (mean_cycles + turnaround as f64) / self.slots as f64;
        let in_a_core = match self.handover {
            Handover::Word => in_a_slot(self.input_beats + 1),
            Handover::Streams(streams) => in_a_slot(streams.store_beats + 1)
                .max(streams.load_cycles.max(streams.read_period) as f64),
            Handover::Pipeline { interval } => interval as f64,
        };
        (in_a_core / self.cores as f64).max(self.input_hold().max(self.output_hold()) as f64)
    }

    /// For frames of several words, which one core takes in turn.
    #[must_use]
    pub fn of_words(mut self, words: u64) -> Self {
        let further = words - 1;
        self.input_beats *= words;
        match &mut self.handover {
            // Each word is handed over before the next is loaded.
            Handover::Word => self.input_beats += further,
            Handover::Pipeline { interval } => *interval *= words,
            Handover::Streams(streams) => {
                let (stored, read) =
                    (further * (streams.store_beats + 1), further * streams.read_period);
                streams.load_cycles *= words;
                streams.store_beats += stored;
                streams.store_cycles += stored;
                streams.read_beats += read;
                streams.read_period += read;
                streams.last_beat += read;
            }
        }
        self
    }
}

impl BoundDesign<'_> {
    /// A segment's way through the ports of a decoder that takes frames of TS 38.212, from that of
    /// one that takes the mother code. The search for the leaves can add a few cycles to the layout.
    fn nr_streams(&self, plain: StreamTiming, beat_bits: u64) -> Option<(u64, StreamTiming)> {
        /// Besides a cycle for each LLR: the header's sizes, and the last LLR's way to its sum.
        const INTAKE_CYCLES: u64 = 15;
        /// Besides a cycle for each position: the pipeline, and the search for the last leaves.
        const LAYOUT_CYCLES: u64 = 12;
        /// The engine reads its first leaves.
        const START_CYCLES: u64 = 4;
        /// From a bit's number to the port.
        const OUTPUT_CYCLES: u64 = 6;
        let check = self.graph.word_checks().first().filter(|_| self.takes_nr_frames())?;
        let (intake, layout) =
            (check.sent_bits + INTAKE_CYCLES, (1 << self.top_level()) + LAYOUT_CYCLES);
        // The two stages work on different frames, so the quicker one only adds to the latency.
        let to_port = intake.min(layout) + START_CYCLES + OUTPUT_CYCLES;
        let streams = StreamTiming {
            load_cycles: intake.max(layout),
            store_beats: plain.store_beats + START_CYCLES,
            read_beats: check.payload_bits,
            read_period: check.payload_bits + OUTPUT_CYCLES,
            first_beat: to_port + beat_bits.min(check.payload_bits),
            last_beat: to_port + check.payload_bits,
            ..plain
        };
        Some((check.sent_bits, streams))
    }
}
