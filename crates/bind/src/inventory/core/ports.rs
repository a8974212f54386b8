//! The channel's memory, and what brings frames in and out.

use specsc_arch::Ports;

use super::Modules;
use crate::inventory::{Element, Part, Ram, Store};

/// The output's transform delays a word by up to this many cycles in registers, and by more in RAM.
const LONGEST_DELAY_LINE: u64 = 4;
const MASK_WORD_BITS: u64 = 32;
/// In words, by the weights of Yosys.
const LONGEST_MASK_IN_LOGIC: u64 = 64;

impl Modules<'_> {
    pub(super) fn ports(&mut self) {
        let (design, pes, n) = (self.circuits.design, self.own.pes, 1 << self.top);
        let (channel, frames) = (design.widths.channel, u64::from(design.control.frames_in_flight));
        let rows = u64::from(self.core.buffers) * n / (2 * pes);
        (0..2).for_each(|_| self.store(Store::Channel, rows, pes * channel));

        // The signs and zeros of the frame that is being loaded.
        let is_checked =
            self.core.exits.contains(self.top) || self.core.early.contains(self.top - 1);
        let is_signed = self.own.signed.contains(self.top);
        let root_bits = n * if is_checked { 2 } else { is_signed.into() };
        self.add(Part::Control, root_bits, Element::MemoryBit);

        let lanes = design.hardware.ports.map_or(pes, |it| it.input_lanes(pes as usize) as u64);
        self.add(Part::Control, lanes * channel, Element::GateBit);
        match design.hardware.ports {
            Some(ports) => self.streams(ports),
            None => self.add(Part::Control, n * frames * u64::from(frames > 1), Element::SelectBit),
        }
    }

    fn streams(&mut self, ports: Ports) {
        let (design, pes, n) = (self.circuits.design, self.own.pes, 1 << self.top);
        let (beat, rows) = (u64::from(ports.bits_per_beat), n / pes);
        let (slice, layers) = (pes.min(beat), if ports.systematic { 0 } else { rows.ilog2() });
        self.add(Part::Control, self.top.into(), Element::StreamControl);
        for delay in (0..layers).map(|layer| 1 << layer) {
            match delay <= LONGEST_DELAY_LINE {
                true => self.registers(pes, delay as u32),
                false => self.ram(Store::Output, delay, pes),
            }
            self.add(Part::Control, pes, Element::GateBit);
        }
        let across = (pes + u64::from(rows.ilog2()) + 2) * u64::from(layers + 1);
        self.circuits.bill.register_bits += across;
        self.add(Part::Control, across, Element::RegisterBit);
        self.ram(Store::Output, u64::from(self.core.buffers) * rows, pes);
        match design.hardware.programmable {
            Some(_) => {
                self.ram(Store::Program, (n / MASK_WORD_BITS).max(2), MASK_WORD_BITS);
                self.add(Part::Control, self.top.into(), Element::StreamControl);
            }
            None => {
                let shape = Ram::new(n / MASK_WORD_BITS, MASK_WORD_BITS);
                self.table(
                    shape,
                    Element::FrozenBit * n as f64,
                    shape.words > LONGEST_MASK_IN_LOGIC,
                );
            }
        }
        let packer_layers = u64::from(slice.ilog2());
        let held = pes * (design.widths.channel + 1)
            + 2 * MASK_WORD_BITS
            + slice * (4 + 2 * packer_layers)
            + 3 * beat;
        self.add(Part::Control, held, Element::MemoryBit);
        self.add(Part::Control, pes, Element::GateBit);
        let shifted =
            slice * packer_layers * (packer_layers + 1) / 2 + beat * u64::from(beat.ilog2());
        self.add(Part::Control, shifted, Element::PackerBit);
    }
}
