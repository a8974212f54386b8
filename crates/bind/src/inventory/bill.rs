//! What one block or one unit adds up to.

use std::collections::BTreeMap;

use specsc_arch::{Element, RamStyle, Terms};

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

/// What a memory is for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Purpose {
    pub name: &'static str,
    /// The words that are read or written in a frame that no check shortens.
    pub accesses: u64,
}

/// A memory that is read by address, in the same cycle.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Bank {
    pub bits: u64,
    pub words: u64,
    /// A port that reads only half of it is half a port.
    pub read_ports: f64,
    pub(crate) purpose: Purpose,
    /// Whether its Verilog is an array, which an FPGA keeps in LUT RAM.
    pub(crate) is_array: bool,
}

impl Bank {
    #[doc(hidden)]
    pub fn of_flip_flops(name: &'static str, bits: u64, words: u64, read_ports: f64) -> Self {
        let purpose = Purpose { name, accesses: 0 };
        Self { bits, words, read_ports, purpose, is_array: false }
    }
}

/// The ports that a RAM needs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum RamPorts {
    /// It is read and written in the same cycle.
    Two,
    /// It has so many equal banks, none of which is read and written in the same cycle.
    OneInEach(u64),
}

/// A synchronous memory with a write port and a read port. It is built as a macro or as flip-flops
/// on cells, and as block RAM or LUT RAM on an FPGA.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ram {
    pub words: u64,
    /// The bits of a word.
    pub width: u64,
    pub(crate) purpose: Purpose,
    pub(crate) ports: RamPorts,
    pub(crate) style: RamStyle,
}

impl Ram {
    pub fn new(words: u64, width: u64) -> Self {
        let (purpose, style) = Default::default();
        Self { words, width, purpose, ports: RamPorts::Two, style }
    }

    /// With its name in `estimate.memories`, and the words that are read or written in a frame.
    #[doc(hidden)]
    pub fn used_for(self, name: &'static str, accesses: u64) -> Self {
        Self { purpose: Purpose { name, accesses }, ..self }
    }

    /// It has so many equal banks, none of which is read and written in the same cycle.
    #[doc(hidden)]
    pub fn with_one_port_banks(self, banks: u64) -> Self {
        Self { ports: RamPorts::OneInEach(banks), ..self }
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
    /// How many of each element each part has, without the memories.
    logic: Vec<(Part, Element, f64)>,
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
        let own = self.logic.iter().filter(|(of, ..)| *of == part);
        own.fold(Terms::ZERO, |all, &(_, element, count)| all + element * count)
    }

    pub fn stored_bits(&self, store: Store) -> u64 {
        self.stored.get(&store).copied().unwrap_or(0)
    }

    pub(crate) fn add(&mut self, part: Part, gates: Terms) {
        gates.iter().for_each(|(element, count)| self.add_one(part, element, count));
    }

    fn add_one(&mut self, part: Part, element: Element, count: f64) {
        match self.logic.iter_mut().find(|known| (known.0, known.1) == (part, element)) {
            Some((.., known)) => *known += count,
            None => self.logic.push((part, element, count)),
        }
    }

    pub(crate) fn keep(&mut self, store: Store, bits: u64) {
        *self.stored.entry(store).or_default() += bits;
    }

    /// Counts the stored bits as `other` does.
    pub(crate) fn keep_as(&mut self, other: &Self) {
        self.stored.clone_from(&other.stored);
    }

    pub(crate) fn include(&mut self, other: &Self, copies: u64) {
        for &(part, element, count) in &other.logic {
            self.add_one(part, element, count * copies as f64);
        }
        for (&store, bits) in &other.stored {
            self.keep(store, bits * copies);
        }
        self.banks.extend(other.banks.repeat(copies as usize));
        self.rams.extend(other.rams.repeat(copies as usize));
        self.roms.extend(other.roms.repeat(copies as usize));
        self.register_bits += other.register_bits * copies;
    }
}
