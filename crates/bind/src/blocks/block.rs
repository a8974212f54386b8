//! A block: one circuit of a decoder, as plain data.
//!
//! The hardware is one tree of blocks. The cost model sums that tree and finds its slowest stage,
//! and the generator prints its parameters and wiring, so the two cannot disagree about a width or
//! a register. A design that lacks a circuit has a block for it all the same, which says so.

use super::path::Stage;
use super::value::Value;
use crate::inventory::{Bank, Bill, Element, Part, Ram, Rom, Store, Terms};

#[derive(Debug, Clone)]
pub struct Block {
    /// What the area by block calls it. Without a name it is counted with its parent.
    pub name: Option<&'static str>,
    /// What its logic is for.
    pub part: Part,
    /// Its Verilog module, after `specsc_`, and the name by which its parent's wiring finds it.
    pub module: Option<&'static str>,
    pub instance: &'static str,
    /// How many of it its parent has.
    pub copies: u32,
    /// The values that its module and its children's modules take. A child's own value comes first.
    pub parameters: Vec<(&'static str, Value)>,
    /// The logic and the memories of one copy, without its children's.
    pub bill: Bill,
    /// Those of one copy, outside memories.
    pub flip_flops: u64,
    /// The pipeline stages that end in it.
    pub stages: Vec<Stage>,
    pub children: Vec<Block>,
    /// Set on a speculative unit: the name of its pool.
    pub pool: Option<String>,
    /// The key that asks for it, if it has no Verilog.
    pub lacks_circuit: Option<String>,
}

/// A block at its place in the tree.
#[derive(Debug, Clone, Copy)]
pub struct Placed<'a> {
    pub block: &'a Block,
    /// Its own name, or its nearest ancestor's.
    pub name: &'static str,
    /// Its own module, or the one that it is written in.
    pub module: Option<&'static str>,
    /// How many of it the whole decoder has.
    pub copies: u64,
    /// The speculative unit that it is part of.
    pub pool: Option<&'a Block>,
    /// Its own mark, or an ancestor's.
    pub lacks_circuit: Option<&'a str>,
}

impl Block {
    /// One with no module of its own.
    pub fn new(part: Part) -> Self {
        Self {
            name: None,
            part,
            module: None,
            instance: "",
            copies: 1,
            parameters: Vec::new(),
            bill: Bill::default(),
            flip_flops: 0,
            stages: Vec::new(),
            children: Vec::new(),
            pool: None,
            lacks_circuit: None,
        }
    }

    /// An instance of `specsc_{module}`, which its parent's wiring knows by the module's name.
    pub fn of_module(module: &'static str, part: Part) -> Self {
        Self { module: Some(module), instance: module, ..Self::new(part) }
    }

    /// One that `key` asks for, and that is only priced.
    pub fn without_circuit(name: &'static str, key: &str, part: Part) -> Self {
        Self::new(part).named(name).lacking(key)
    }

    pub fn named(self, name: &'static str) -> Self {
        Self { name: Some(name), ..self }
    }

    pub fn lacking(self, key: &str) -> Self {
        Self { lacks_circuit: Some(key.into()), ..self }
    }

    pub fn as_instance(self, instance: &'static str) -> Self {
        Self { instance, ..self }
    }

    pub fn times(self, copies: u32) -> Self {
        Self { copies, ..self }
    }

    pub fn parameter(mut self, name: &'static str, value: impl Into<Value>) -> Self {
        self.parameters.push((name, value.into()));
        self
    }

    pub fn child(self, child: Self) -> Self {
        self.children([child])
    }

    pub fn children(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub fn timed(mut self, stages: impl IntoIterator<Item = Stage>) -> Self {
        self.stages.extend(stages);
        self
    }

    /// So many of an element, or of a sum of elements.
    pub fn logic(self, count: u64, each: impl Into<Terms>) -> Self {
        let part = self.part;
        self.logic_of(part, count, each)
    }

    /// [`Block::logic`] that counts towards another part.
    pub fn logic_of(mut self, part: Part, count: u64, each: impl Into<Terms>) -> Self {
        self.bill.add(part, each.into() * count as f64);
        self
    }

    /// A value through pipeline registers, which load in every cycle.
    pub fn registers(self, bits: u64, stages: u32) -> Self {
        self.registers_of(Part::PipelineRegisters, bits * u64::from(stages))
    }

    /// Flip-flops that load in every cycle, and count towards `part`.
    pub fn registers_of(mut self, part: Part, bits: u64) -> Self {
        self.bill.register_bits += bits;
        self.state(bits).logic_of(part, bits, Element::RegisterBit)
    }

    /// Flip-flops with a write enable.
    pub fn holding(self, bits: u64) -> Self {
        self.state(bits).logic(bits, Element::MemoryBit)
    }

    /// Flip-flops whose price is part of an element's, such as a sequencer's.
    pub fn state(mut self, bits: u64) -> Self {
        self.flip_flops += bits;
        self
    }

    /// Counts bits in the results' `memory_bits`. It builds nothing.
    pub fn keeping(mut self, store: Store, bits: u64) -> Self {
        self.bill.keep(store, bits);
        self
    }

    pub fn ram(mut self, store: Store, ram: Ram) -> Self {
        self.bill.rams.push(ram);
        self.keeping(store, ram.words * ram.width)
    }

    pub fn bank(mut self, store: Store, bank: Bank) -> Self {
        self.bill.banks.push(bank);
        self.keeping(store, bank.bits)
    }

    pub fn rom(mut self, rom: Rom) -> Self {
        self.bill.roms.push(rom);
        self
    }

    /// Itself and all below it, parents first.
    pub fn placed(&self) -> Vec<Placed<'_>> {
        let root = Placed {
            block: self,
            name: "control",
            module: None,
            copies: 1,
            pool: None,
            lacks_circuit: None,
        };
        let mut all = Vec::new();
        self.place(root, &mut all);
        all
    }

    fn place<'a>(&'a self, parent: Placed<'a>, all: &mut Vec<Placed<'a>>) {
        if self.copies == 0 {
            return;
        }
        let placed = Placed {
            block: self,
            name: self.name.unwrap_or(parent.name),
            module: self.module.or(parent.module),
            copies: parent.copies * u64::from(self.copies),
            pool: self.pool.as_ref().map_or(parent.pool, |_| Some(self)),
            lacks_circuit: self.lacks_circuit.as_deref().or(parent.lacks_circuit),
        };
        all.push(placed);
        self.children.iter().for_each(|child| child.place(placed, all));
    }

    /// Marks each block of this name as having no circuit for `key`. Returns whether there is one.
    pub fn mark(&mut self, name: &str, key: &str) -> bool {
        if self.name == Some(name) {
            self.lacks_circuit = Some(key.into());
            return true;
        }
        let mut is_found = false;
        for child in &mut self.children {
            is_found |= child.mark(name, key);
        }
        is_found
    }

    /// Every pipeline stage in it. The slowest sets the clock.
    pub fn all_stages(&self) -> impl Iterator<Item = &Stage> {
        self.placed().into_iter().flat_map(|placed| &placed.block.stages)
    }

    /// The bits of one kind that it and its children keep, in all its copies.
    pub fn stored_bits(&self, store: Store) -> u64 {
        let of_block = |placed: Placed<'_>| placed.copies * placed.block.bill.stored_bits(store);
        self.placed().into_iter().map(of_block).sum()
    }
}
