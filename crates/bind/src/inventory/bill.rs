//! What one unit adds up to.

use std::collections::BTreeMap;

use super::Terms;

/// What a circuit is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Pes,
    Leaves,
    Tests,
    Exits,
    Memory,
    PipelineRegisters,
    Control,
}

impl Part {
    pub const ALL: &[Self] = &[
        Self::Pes,
        Self::Leaves,
        Self::Tests,
        Self::Exits,
        Self::Memory,
        Self::PipelineRegisters,
        Self::Control,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Pes => "pes",
            Self::Leaves => "leaves",
            Self::Tests => "tests",
            Self::Exits => "exits",
            Self::Memory => "memory",
            Self::PipelineRegisters => "pipeline_registers",
            Self::Control => "control",
        }
    }
}

/// What a stored bit holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Store {
    Channel,
    Llr,
    PartialSums,
    Candidate,
    InputBuffer,
    /// Decoded words that wait for the output stream.
    Output,
    /// The instructions and frozen bits of a code that is loaded at run time.
    Program,
}

/// A memory that is read by address.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Bank {
    pub bits: u64,
    pub words: u64,
    /// A port that reads only half of it is half a port.
    pub read_ports: f64,
}

/// A synchronous RAM with a write port and a read port: a macro on cells, and block RAM or LUT RAM
/// on an FPGA.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ram {
    pub words: u64,
    /// The bits of a word.
    pub width: u64,
}

impl Ram {
    pub fn new(words: u64, width: u64) -> Self {
        Self { words, width }
    }
}

/// A long table that is never written: logic on cells, and block RAM on an FPGA.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Rom {
    pub shape: Ram,
    pub as_logic: Terms,
}

#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Bill {
    /// By [`Part`], without the banks.
    logic: [Terms; Part::ALL.len()],
    pub banks: Vec<Bank>,
    pub rams: Vec<Ram>,
    pub roms: Vec<Rom>,
    /// In banks and in registers.
    stored: BTreeMap<Store, u64>,
    /// Flip-flops that are clocked in every cycle.
    pub register_bits: u64,
}

impl Bill {
    pub fn logic(&self, part: Part) -> Terms {
        self.logic[part as usize]
    }

    pub fn stored_bits(&self, store: Store) -> u64 {
        self.stored.get(&store).copied().unwrap_or(0)
    }

    pub(super) fn add(&mut self, part: Part, gates: Terms) {
        self.logic[part as usize] += gates;
    }

    pub(super) fn keep(&mut self, store: Store, bits: u64) {
        *self.stored.entry(store).or_default() += bits;
    }

    /// Counts the stored bits as `other` does.
    pub(super) fn keep_as(&mut self, other: &Self) {
        self.stored.clone_from(&other.stored);
    }

    pub(super) fn include(&mut self, other: &Self, copies: u32) {
        for &part in Part::ALL {
            self.add(part, other.logic(part) * f64::from(copies));
        }
        for (&store, bits) in &other.stored {
            self.keep(store, bits * u64::from(copies));
        }
        self.banks.extend(other.banks.repeat(copies as usize));
        self.rams.extend(other.rams.repeat(copies as usize));
        self.roms.extend(other.roms.repeat(copies as usize));
        self.register_bits += other.register_bits * u64::from(copies);
    }
}
