//! The core's long paths, cut by its registers.

use std::collections::BTreeSet;

use specsc_arch::{Fabric, Late, Operation, Verify};

use super::checks::exit_cuts;
use super::datapath::{Fold, fold_cuts, merged_cuts, offered, pe_cuts};
use crate::inventory::paths::{Paths, scale_of};
use crate::inventory::{Element, Stage, Terms};
use crate::{BoundDesign, BoundUnit, Core, CoreUnit, LeafCircuit};

/// Delays in a row, each with the number of registers after it.
type Steps = Vec<(Terms, u32)>;

struct CorePaths<'a> {
    design: &'a BoundDesign<'a>,
    core: &'a Core,
    paths: Paths,
}

fn levels(element: Element, count: impl Into<f64>) -> Terms {
    element * count.into()
}

fn when(is_there: bool, delay: impl Into<Terms>) -> Terms {
    delay.into() * f64::from(is_there)
}

impl BoundDesign<'_> {
    pub(in crate::inventory) fn core_stages(&self, core: &Core) -> Vec<Stage> {
        let mut all = CorePaths { design: self, core, paths: Paths::new(self.widths.internal) };
        all.unit(&self.main, &core.main, all.issue());
        if let Some((branch, (unit, _))) = core.branch.as_ref().zip(self.pools.first()) {
            all.unit(unit, branch, Element::IssueNs.into());
            all.jobs(branch);
        }
        core.exits.iter().for_each(|level| all.exit(level));
        if let Some(ports) = self.hardware.ports {
            all.add("output stream", [], levels(Element::PackerNs, ports.bits_per_beat.ilog2()));
        }
        let fan_out = levels(Element::FanOutNs, self.main.built_pes.ilog2()) + Element::StageNs;
        all.paths.found.iter_mut().for_each(|stage| stage.delay += fan_out);
        all.paths.without_circuits(self);
        all.paths.found
    }
}

impl CorePaths<'_> {
    fn add(&mut self, name: &str, steps: impl IntoIterator<Item = (Terms, u32)>, last: Terms) {
        self.paths.circuit(name, steps, last);
    }

    /// Until a frame may start an instruction.
    fn opening(&self) -> Terms {
        let abandons = self.core.branch.is_some() && self.design.control.late == Late::Abandon;
        when(abandons, Element::GiveUpNs)
    }

    /// Until the main unit's first beat is under way.
    fn issue(&self) -> Terms {
        let frames = f64::from(self.design.control.frames_in_flight);
        self.opening()
            + Element::IssueNs
            + when(frames > 1.0, levels(Element::ArbiterNs, 1.0 + frames.log2() / 2.0))
    }

    fn fetch(&self, unit: &CoreUnit) -> Terms {
        let is_fpga = self.design.hardware.target().fabric != Fabric::Cells;
        let is_in_logic =
            self.design.hardware.programmable.is_none() && !(is_fpga && unit.has_long_program());
        let bits = if is_in_logic { (unit.program.len() as f64 + 1.0).log2() } else { 2.0 };
        levels(Element::FetchLevelNs, bits)
    }

    /// From a node's signs to the word's register.
    fn climb(unit: &CoreUnit) -> Terms {
        levels(Element::CoreClimbLevelNs, unit.climb_level + 1)
    }

    /// From the start of an operation to its operands. With RAM that starts at the RAM's output.
    fn read(&self, unit: &BoundUnit<'_>, issue: Terms) -> Steps {
        let is_job = !std::ptr::eq(unit, &self.design.main);
        let shifter = levels(
            Element::CoreReadLevelNs,
            self.design.main.built_pes.ilog2() * u32::from(is_job),
        );
        let words = u64::from(self.core.buffers) << self.design.top_level()
            >> self.design.main.built_pes.ilog2();
        // Without RAM, the address comes from the instruction of the frame that has just won.
        let winner = when(!is_job && self.design.control.frames_in_flight > 1, Element::ArbiterNs);
        let memory = match unit.read_cycles {
            0 => issue + winner * 2.0 + levels(Element::CoreReadLevelNs, words.ilog2()),
            4 => Terms::ZERO,
            _ => Element::RamReadNs.into(),
        };
        let select = Element::SelectNs * if self.design.forwards() { 1.5 } else { 1.0 };
        vec![(memory + shifter + select, (unit.read_cycles >= 2).into())]
    }

    fn unit(&mut self, unit: &BoundUnit<'_>, own: &CoreUnit, issue: Terms) {
        let (name, scale, is_ahead) = (&unit.name, self.paths.scale, unit.read_cycles > 0);
        self.add(&format!("{name} sequencer"), [], issue + Element::ArmNs);
        self.add(&format!("{name} program"), [], self.fetch(own));
        // Without RAM, or with one cycle of it, an instruction is decoded in the cycle of its issue.
        let is_issuing = unit.read_cycles
            + own.paths.iter().map(|&it| own.stages(it)).min().unwrap_or(0)
            <= is_ahead.into();
        let plan = (when(is_issuing, issue) + Element::PlanNs, is_ahead.into());
        self.add(&format!("{name} partial sums"), [plan], Self::climb(own));

        let [on_operands, on_adders, on_results] = pe_cuts(unit.read_cycles, own.pe_stages);
        let mut pes = self.read(unit, issue);
        pes.extend([
            (Terms::ZERO, on_operands),
            (Element::PeAddNs * scale, on_adders),
            (Element::PeChoiceNs.into(), on_results),
        ]);
        let stored = Element::SelectNs * if self.design.forwards() { 1.0 } else { 0.3 };
        self.add(&format!("{name} PEs"), pes.clone(), stored);
        if own.writes_through {
            self.add(&format!("{name} PEs and partial sums"), pes.clone(), Self::climb(own));
        }
        let flips =
            Element::FlipNs * 1.0 + levels(Element::CheckLevelNs, own.climb_level - 2) * 0.5;
        if let Some((level, cuts)) = own.merged {
            let layer = Element::FoldMinimumNs * scale;
            let tree = (0..).zip(merged_cuts(own.pes.min(1 << level).ilog2(), cuts.tree));
            pes.extend(tree.map(|(index, cut)| {
                (if index == 0 { Element::SelectNs * 0.3 } else { layer }, cut)
            }));
            pes.push((layer, cuts.end));
            self.add(&format!("{name} merged SPC leaf"), pes, flips);
        }
        if let Some(leaves) = &own.leaves {
            self.leaves(&format!("{name} leaves"), self.read(unit, issue), own, leaves, flips);
        }
        if let Some(search) =
            self.core.search_circuit().filter(|_| std::ptr::eq(own, &self.core.main))
        {
            let kept = Element::FlipNs.into();
            self.leaves("parity search", self.read(unit, issue), own, &search, kept);
        }
    }

    /// Each tree of a leaf circuit, through each of its decisions.
    fn leaves(
        &mut self,
        name: &str,
        read: Steps,
        own: &CoreUnit,
        circuit: &LeafCircuit,
        last: Terms,
    ) {
        let (level, bits) = (circuit.levels.highest().unwrap_or(0), self.design.widths.internal);
        let (scale, key_scale) = (self.paths.scale, scale_of(bits + u64::from(level.max(3) - 2)));
        let wide = (
            "",
            circuit.lanes,
            offered(own.pes, level),
            circuit.cuts.tree,
            1 << level > circuit.lanes,
        );
        let small = circuit
            .small
            .map(|(_, stages)| (" of a few bits", circuit.small_lanes(), 0, stages, false));
        for (which, lanes, offered, stages, has_beats) in [wide].into_iter().chain(small) {
            for &operation in &circuit.operations {
                let decision = match operation {
                    Operation::Rep => Element::RepChoiceNs * key_scale,
                    Operation::Rep2 => Element::RepChoiceNs * (0.6 * key_scale),
                    Operation::Pcr => Element::PcrChoiceNs * key_scale,
                    Operation::Rpc => Element::RpcChoiceNs * scale,
                    _ => Element::SpcChoiceNs * key_scale,
                };
                let sums = Fold::of(&[operation]).sums;
                let layer = if sums { Element::FoldSumNs } else { Element::FoldMinimumNs };
                let gather = Element::GatherNs * if sums { 1.4 } else { 1.0 }
                    + when(2 * offered > lanes, Element::SelectNs * 0.6);
                let delays = [gather].into_iter().chain(std::iter::repeat(layer * scale));
                let joined = when(has_beats, layer * key_scale)
                    + when(has_beats || circuit.small.is_some(), Element::SelectNs * 0.4);
                let mut steps = read.clone();
                steps.extend(delays.zip(fold_cuts(lanes, offered, stages)));
                steps.extend([
                    (joined, circuit.cuts.end.min(1)),
                    (decision, circuit.cuts.end.saturating_sub(1)),
                ]);
                self.add(&format!("{name}{which} ({operation})"), steps, last);
            }
        }
    }

    /// A check up to its verdict, and then each thing that an accepted word does.
    fn accepted(&mut self, name: &str, mut steps: Steps, is_prompt: bool) {
        let (core, control) = (self.core, self.design.control);
        let count = core.exits.count() + core.branches.count();
        steps.push((levels(Element::CheckLevelNs, 1), control.commit_cycles));
        // The start of a later instruction cancels a verdict.
        steps.push((when(control.commit_cycles > 0, self.opening()), 0));
        steps.push((levels(Element::CheckLevelNs, f64::from(count).log2()) + Element::AcceptNs, 0));
        let word = when(!core.takes_late, Self::climb(&core.main)) + Element::PlanNs;
        self.add(name, steps.clone(), word);
        if is_prompt || control.flush_cycles == 0 {
            self.add(&format!("{name} and jump"), steps.clone(), self.fetch(&core.main));
        }
        if let Some(branch) = &core.branch {
            self.add(&format!("{name} and cancel"), steps, self.fetch(branch) + Element::IssueNs);
        }
    }

    fn exit(&mut self, level: u8) {
        let (main, core) = (&self.design.main, self.core);
        let (is_early, lane_levels) = (core.early.contains(level), main.lanes_at(level).ilog2());
        let stages = main.stages(Operation::Syndrome, level);
        let [predicted, gathered, in_or] = exit_cuts(is_early, stages);
        let beat_levels = u32::from(level) - lane_levels;
        let has_parity = core.parities.contains(level);
        // Only a prediction, a choice of beat or a flip waits for the start.
        let start = if is_early { self.issue() } else { self.opening() };
        let armed = when(is_early || beat_levels > 0 || has_parity, start + Element::ArmNs);
        let gather = beat_levels + u32::from(beat_levels > 0) + 2 * u32::from(has_parity);
        let first_or = lane_levels.min(if lane_levels > 8 { 6 } else { 4 });
        // The gates of a wide transform drive many others, so each of its levels is slower.
        let loaded = 0.7 * f64::from(lane_levels.saturating_sub(5).pow(2));
        let steps = vec![
            (
                armed
                    + when(is_early, Element::PredictNs)
                    + Paths::before_core_check(self.design, level),
                predicted,
            ),
            (levels(Element::CheckLevelNs, gather), gathered),
            (
                levels(Element::CheckLevelNs, f64::from(lane_levels + 1) + loaded)
                    + levels(Element::CheckLevelNs, first_or) * 0.6,
                in_or,
            ),
            (
                levels(Element::CheckLevelNs, lane_levels - first_or + 1) * 0.6,
                stages - predicted - gathered - in_or,
            ),
        ];
        self.accepted(
            &format!("syndrome of {} bits", 1 << level),
            steps,
            level == self.design.top_level(),
        );
        if is_early && stages == 0 {
            self.node_table(level);
        }
    }

    /// An early check without a register looks up its node, and how that climbs, as it starts.
    fn node_table(&mut self, level: u8) {
        let core = self.core;
        let checks = self.design.checks.iter().filter(|it| it.word_level == level);
        let nodes = checks.map(|it| it.node).collect::<BTreeSet<_>>().len();
        let path = self.opening()
            + Element::ArmNs
            + levels(Element::FetchLevelNs, (nodes as f64 + 1.0).log2())
            + levels(Element::CheckLevelNs, f64::from(core.exits.count()).log2())
            + Element::AcceptNs
            + when(!core.takes_late, Self::climb(&core.main) + Element::PlanNs);
        self.add(&format!("table of the nodes of {} bits", 1 << level), [], path);
    }

    fn jobs(&mut self, branch: &CoreUnit) {
        let (control, core) = (self.design.control, self.core);
        let choice = levels(Element::CheckLevelNs, f64::from(core.units.max(1)).log2()) * 1.5;
        let launch = self.opening() + Element::LaunchNs + choice + self.fetch(branch);
        self.add("launching a job", [], launch);
        let Some(level) = core.branches.highest() else { return };
        let stages = self.design.main.cost(Operation::Verify, level).latency.saturating_sub(1);
        let tree = |count: u8| levels(Element::CheckLevelNs, count) * 0.6;
        let steps = vec![
            (tree(level.min(4) + 2) + Element::SelectNs, stages.min(1)),
            (tree(level.saturating_sub(4)), stages.saturating_sub(1)),
        ];
        if self.design.graph.algorithm().test() == Some(Verify::Sign) {
            self.accepted("verify", steps, control.late != Late::Race);
        }
    }
}
