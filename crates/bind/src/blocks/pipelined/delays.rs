//! The stretches of logic that several paths of the pipelined core share.

use specsc_arch::{Fabric, Late};

use super::context::{Decoder, Unit};
use super::{jobs, operands, sequencer};
use crate::CoreUnit;
use crate::blocks::path::{LogicPath, levels, when};
use crate::inventory::{Element, Stage, Terms};

impl Decoder<'_> {
    /// A path's stages, each with the buffers and the fan-out that every stage of the core has.
    pub fn stages(&self, name: &str, path: LogicPath) -> Vec<Stage> {
        path.stages(name, levels(Element::FanOutNs, self.lanes.ilog2()) + Element::StageNs)
    }

    /// Until a frame may start an instruction.
    pub fn opening(&self) -> Terms {
        when(
            self.core.branch.is_some() && self.design.control.late == Late::Abandon,
            Element::GiveUpNs,
        )
    }

    /// From an address to the register of its instruction.
    pub fn fetch(&self, unit: &CoreUnit) -> Terms {
        let is_in_blocks = self.prices.fabric != Fabric::Cells && unit.has_long_program();
        match self.design.hardware.programmable.is_some() || is_in_blocks {
            true => Element::ProgramAddressNs.into(),
            false => levels(Element::FetchLevelNs, (unit.program.len() as f64 + 1.0).log2()),
        }
    }

    /// From a node's signs to the word's register.
    pub fn climb(&self, unit: &CoreUnit) -> Terms {
        levels(Element::CoreClimbLevelNs, unit.climb_level + 1)
    }

    /// A check up to its verdict, and then each thing that an accepted word does. Unless it
    /// `jumps_at_once`, the program is read during the flush.
    pub fn accepting(&self, name: &str, check: LogicPath, jumps_at_once: bool) -> Vec<Stage> {
        let (core, control) = (&self.core, self.design.control);
        let rivals = (core.exits.count() + core.branches.count()).max(1);
        let accepted = check
            .then(Element::CheckLevelNs)
            .cut(control.commit_cycles)
            // The start of a later instruction cancels a verdict.
            .then(when(control.commit_cycles > 0, self.opening()))
            .then(levels(Element::CheckLevelNs, f64::from(rivals).log2()) + Element::AcceptNs);
        let word = when(!core.takes_late, self.climb(&core.main)) + Element::PlanNs;
        let jump = (jumps_at_once || control.flush_cycles == 0).then(|| self.fetch(&core.main));
        let cancel = core.branch.as_ref().map(|branch| self.fetch(branch) + Element::IssueNs);
        let ways = [("", Some(word)), (" and jump", jump), (" and cancel", cancel)];
        let of_way = |(way, last): (&str, Option<Terms>)| {
            Some(self.stages(&format!("{name}{way}"), accepted.clone().then(last?)))
        };
        ways.into_iter().filter_map(of_way).flatten().collect()
    }
}

impl Unit<'_> {
    /// Until an instruction's first beat is under way.
    pub fn issue(self) -> Terms {
        if !self.is_main {
            return Element::IssueNs.into();
        }
        let arbiter =
            levels(Element::ArbiterLevelNs, f64::from(self.frames).log2()) + Element::ArbiterNs;
        let program = sequencer::program_ram(self.decoder).map(|ram| self.decoder.access(ram));
        self.decoder.opening()
            + Element::IssueNs
            + when(self.frames > 1, arbiter)
            + program.unwrap_or_default()
    }

    /// From the start of an operation to its operands. With RAM that starts at the slowest RAM.
    pub fn read(self) -> LogicPath {
        let decoder = self.decoder;
        let memory = match decoder.read_cycles {
            0 => {
                let words = u64::from(decoder.core.buffers) * decoder.rows();
                // The address comes from the instruction of the frame that has just won.
                self.issue()
                    + when(self.frames > 1, Element::FrameAddressNs)
                    + levels(Element::CoreReadLevelNs, words.ilog2())
            }
            4 => Terms::ZERO,
            _ => {
                let has_root = self.is_main || decoder.core.branches.contains(decoder.levels - 1);
                let copies = jobs::copy_of_inner_nodes(decoder).filter(|_| !self.is_main);
                let rams = [
                    has_root.then(|| operands::channel_ram(decoder)),
                    operands::llr_ram(self),
                    copies,
                ];
                let accesses = rams.into_iter().flatten().map(|ram| decoder.access(ram));
                accesses
                    .max_by(|a, b| decoder.prices.of(*a).total_cmp(&decoder.prices.of(*b)))
                    .unwrap_or_default()
            }
        };
        let shifter = when(!self.is_main, levels(Element::CoreReadLevelNs, decoder.lanes.ilog2()));
        let choice = when(decoder.design.forwards(), Element::BypassNs) + Element::SelectNs;
        LogicPath::of(memory + shifter + choice + decoder.crossbar)
            .cut((decoder.read_cycles >= 2).into())
    }

    /// From a leaf's decision into the word.
    pub fn flips(self) -> Terms {
        levels(Element::FlipLevelNs, self.plan.climb_level.saturating_sub(2)) + Element::FlipNs
    }
}
