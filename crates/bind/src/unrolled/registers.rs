//! The registers of each signal.
//!
//! Frames are at least an interval apart, so a register holds its value for that many cycles, and a
//! signal needs one for each interval that it lives. They are numbered from 1; 0 is the logic itself.

use std::collections::BTreeMap;

use super::netlist::{Content, INPUT, Layers, Signal};
use super::wires::SignalId;

#[derive(Debug, Clone, Default)]
pub struct Registers {
    /// The first stage in which the signal is in a register. Its layer is in the stage before.
    pub first_stage: u32,
    /// Above 1, the first register collects so many parts, one a cycle.
    pub parts: u32,
    /// The numbers of those that are read, ascending.
    pub taps: Vec<u32>,
}

/// A signal behind one of its registers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Tap {
    pub signal: SignalId,
    pub number: u32,
}

/// Registers in a row, of which only the last is read. Signals that wait together share one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct DelayLine {
    pub sources: Vec<Tap>,
    pub content: Content,
    pub width: u32,
    /// The first stage in which a frame's value is in its first register.
    pub first_stage: u32,
    pub length: u32,
}

impl Registers {
    /// The one that has a frame's value while that frame is in `stage`.
    pub fn number_in(&self, stage: u32, interval: u32) -> u32 {
        stage.checked_sub(self.first_stage).map_or(0, |age| age / interval + 1)
    }

    pub fn count(&self) -> u32 {
        self.taps.last().copied().unwrap_or(0)
    }
}

/// All registers but those that collect parts, by their first stage.
pub(super) fn delay_lines(signals: &[Signal], all: &[Registers], interval: u32) -> Vec<DelayLine> {
    let mut lines = BTreeMap::new();
    for (id, (signal, registers)) in signals.iter().zip(all).enumerate() {
        let mut number = u32::from(registers.parts > 1);
        for &tap in &registers.taps {
            if tap <= number {
                continue;
            }
            let (first_stage, length) = (registers.first_stage + number * interval, tap - number);
            let content = signal.content;
            let empty = DelayLine { sources: Vec::new(), content, width: 0, first_stage, length };
            let line = lines.entry((first_stage, length, content)).or_insert(empty);
            line.sources.push(Tap { signal: id, number });
            line.width += signal.width;
            number = tap;
        }
    }
    lines.into_values().collect()
}

/// Those of each signal. A signal that nothing reads has no taps.
pub(super) fn of_signals(layers: &Layers, stages: &[u32], interval: u32) -> Vec<Registers> {
    let mut all = vec![Registers::default(); layers.signals.len()];
    all[INPUT].parts = 1;
    for (layer, &stage) in layers.iter().zip(stages) {
        for &signal in &layer.outputs {
            (all[signal].first_stage, all[signal].parts) = (stage + 1, layer.beats);
        }
        for (_, wires) in &layer.inputs {
            for beat in 0..layer.beats {
                for signal in wires.part(beat, layer.beats).signals() {
                    let tap = all[signal].number_in(stage + beat, interval);
                    if all[signal].taps.last() != Some(&tap) {
                        all[signal].taps.push(tap);
                    }
                }
            }
        }
    }
    for registers in &mut all {
        registers.taps.sort_unstable();
        registers.taps.dedup();
    }
    all
}
