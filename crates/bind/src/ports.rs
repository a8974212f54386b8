//! What a frame costs at the decoder's ports, besides its decoding.

use specsc_arch::Hardware;

use crate::BoundDesign;

/// After a frame's last LLR: one cycle to write it, and one to start the frame.
const INPUT_PAUSE: u64 = 2;
/// After a frame's last position: two cycles to send the bits that are left over.
const OUTPUT_PAUSE: u64 = 2;

/// The cycles in which a finished word is copied to the output buffer, and one to start again.
pub(crate) fn turnaround_cycles(hardware: &Hardware, n: usize) -> u32 {
    hardware.ports.map_or(0, |_| (n / hardware.main.pes_for(n).min(n / 2)) as u32 + 1)
}

impl BoundDesign<'_> {
    /// The mean cycles between two frames at the ports, when neither side ever waits for the
    /// outside and a frame takes `mean_cycles` to decode.
    pub fn port_cycles(&self, mean_cycles: f64) -> f64 {
        let (n, pes) = (1u64 << self.top_level(), self.main.built_pes);
        let frames = f64::from(self.control.frames_in_flight);
        let Some(ports) = self.hardware.ports else {
            // A frame is loaded, decoded and handed over in one memory.
            let loading = (n / pes) as f64;
            let shared = ((mean_cycles + loading + 1.0) / frames).max(loading);
            return self.control.initiation_interval.map_or(shared, f64::from);
        };
        let input = n / ports.input_lanes(pes as usize) as u64 + INPUT_PAUSE;
        let output = n / pes.min(ports.bits_per_beat.into()) + OUTPUT_PAUSE;
        let decoding = (mean_cycles + f64::from(self.control.turnaround_cycles)) / frames;
        decoding.max(input.max(output) as f64)
    }
}
