//! The long paths of the generated Verilog, cut by its registers.

use specsc_arch::{Late, Operation, Verify};

use super::cuts::{READ_LAYERS, cuts, leaf_inputs, split_leaf, split_margin};
use super::{Element, Terms};
use crate::{BoundDesign, BoundUnit, Circuit, Needs, Workload};

/// The logic between two registers, with the registers' own delay.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Stage {
    pub name: String,
    pub delay: Terms,
}

/// Delays in a row, each with the number of registers after it.
type Steps = Vec<(Terms, u32)>;

impl BoundDesign<'_> {
    /// Every pipeline stage of every circuit that is built. The slowest sets the clock.
    pub fn stages(&self) -> Vec<Stage> {
        if let Some(core) = self.priced_core() {
            return self.core_stages(&core);
        }
        let (needs, main, control) = (self.needs(), &self.main, self.control);
        let mut paths = Paths::new(self.widths.internal);
        let climb = climb(main, &needs.main);
        paths.datapath(main, &needs.main, super::list::crossbar(self), Terms::ZERO);
        paths.found.extend(super::list::sorter(self));

        // An accepted word climbs, and the program jumps past its node, in one cycle.
        let jump = Element::ProgramLevelNs * f64::from(program_bits(main, &needs.main));
        paths.circuit("main program", [], jump + Element::ControlNs);
        let acted_on = [("", climb + Element::TakeNs), (" and jump", jump + Element::TakeNs)];
        let stored = [("", Element::VerdictNs.into())];
        let verdict = if control.commit_cycles == 0 { &acted_on[..] } else { &stored };
        if needs.check_starts > 0 {
            paths.check("commit", Vec::new(), &acted_on);
        }
        if let Some(level) = needs.syndromes.highest() {
            let before = Paths::before_check(self, &needs);
            paths.check("syndrome", codeword_check(main, level, before), verdict);
        }
        paths.tree_parity(self, &needs);
        if let Some((level, test)) = needs.branches.highest().zip(self.graph.algorithm().test()) {
            // A rejection has no register: it ends the wait of the main unit at once.
            let verdict = if control.late == Late::Race { verdict } else { &acted_on };
            paths.check("verify", paths.test(test, main, level), verdict);
        }
        let dispatch = Element::DispatchNs * f64::from(control.dispatch_cycles == 0);
        for (unit, _) in &self.pools {
            paths.speculative_unit(unit, &needs, dispatch, verdict);
        }
        if needs.parities.count() > 0 && !self.pools.is_empty() {
            // The end of a step can cancel a search, and with it the verdict of its check.
            paths.check("cancelling a search", vec![(dispatch + Element::ControlNs, 0)], verdict);
        }
        if control.late == Late::Abandon && needs.branches.count() > 0 {
            // Whether `g` may end depends on whether a unit delivers in that very cycle.
            let delivery = dispatch + Element::ControlNs + Element::AbandonNs;
            paths.circuit("abandoning a late job", [(delivery, 0)], climb);
        }
        paths.found
    }
}

/// A finished word passes every fused `combine` above it in one cycle.
fn climb(unit: &BoundUnit<'_>, work: &Workload) -> Terms {
    let levels = if unit.keys.fuses(Operation::Combine) { work.top } else { 0 };
    Element::ClimbLevelNs * f64::from(levels) + Element::WordNs
}

fn program_bits(unit: &BoundUnit<'_>, work: &Workload) -> u32 {
    work.instructions(unit).max(2).next_power_of_two().ilog2()
}

pub(super) fn read(level: u8) -> Terms {
    Element::ReadLevelNs * f64::from(level)
}

pub(super) fn xors(levels: u32) -> Terms {
    Element::XorLevelNs * f64::from(levels)
}

/// The delay of arithmetic on so many bits, relative to that on 6.
pub(super) fn scale_of(bits: u64) -> f64 {
    (bits as f64 / 6.0).sqrt()
}

/// The choice of a beat and the transform's upper stages; then its lower ones, and a tree over the
/// frozen bits.
fn codeword_check(unit: &BoundUnit<'_>, level: u8, before: Terms) -> Steps {
    let stages = unit.stages(Operation::Syndrome, level);
    let (lower, first) = (unit.lanes_at(level).ilog2(), u32::from(stages > 1));
    vec![(before + xors(2 + u32::from(level) - lower), first), (xors(2 * lower), stages - first)]
}

/// A read, then the layers of a tree.
fn tree_of(read: Terms, layer: Terms, layers: u32, stages: u32) -> Steps {
    let delays = [read].into_iter().chain(std::iter::repeat(layer));
    delays.zip(cuts(READ_LAYERS, layers, stages)).collect()
}

pub(super) struct Paths {
    bits: u64,
    /// [`scale_of`] an LLR.
    pub scale: f64,
    pub found: Vec<Stage>,
}

impl Paths {
    pub fn new(bits: u64) -> Self {
        Self { bits, scale: scale_of(bits), found: Vec::new() }
    }

    /// `steps` are delays in a row, each with the number of registers after it.
    pub fn circuit(
        &mut self,
        name: &str,
        steps: impl IntoIterator<Item = (Terms, u32)>,
        last: Terms,
    ) {
        let (mut stage, mut delay) = (1, Terms::from(Element::RegisterNs));
        for (step, registers) in steps.into_iter().chain([(last, 1)]) {
            delay += step;
            if registers > 0 {
                self.found.push(Stage { name: format!("{name}, stage {stage}"), delay });
                (stage, delay) = (stage + registers, Element::RegisterNs.into());
            }
        }
    }

    /// A check, with each of the ways that its verdict goes.
    fn check(&mut self, name: &str, steps: Steps, verdict: &[(&str, Terms)]) {
        for &(way, last) in verdict.iter().rev() {
            self.circuit(&format!("{name}{way}"), steps.clone(), last);
        }
    }

    /// A read, then the layers of a comparator tree.
    pub fn tree(&self, read: Terms, layers: u32, stages: u32) -> Steps {
        tree_of(read, Element::TreeLevelNs * self.scale, layers, stages)
    }

    /// `start` and `end` are what comes before each of its paths, and after.
    fn datapath(&mut self, unit: &BoundUnit<'_>, work: &Workload, start: Terms, end: Terms) {
        let (name, climb) = (&unit.name, climb(unit, work) + end);
        let read = start + read(work.top) + Element::OperandNs;
        // No depth cuts this loop: a step ends, and its word climbs.
        self.circuit(&format!("{name} sequencer"), [(start + Element::ControlNs, 0)], climb);
        let stages = unit.registers(Circuit::Pes, work);
        let steps = [(read, stages.min(1)), (Element::PeNs * self.scale, stages.saturating_sub(1))];
        self.circuit(&format!("{name} {}", Circuit::Pes.name()), steps, climb);

        let level = u32::from(work.leaf_level());
        let layers = leaf_inputs(unit, work.leaf_level()).ilog2() - 2;
        for &circuit in Circuit::TREES.iter().filter(|&&it| work.on(it).next().is_some()) {
            let (in_tree, after) = split_leaf(unit.registers(circuit, work));
            let wide = f64::from(work.has_wide_decision(circuit));
            let (mut steps, decision, last);
            if circuit == Circuit::Sum {
                let (read, layer) =
                    (read + Element::NegateNs * self.scale, Element::SumLevelNs * self.scale);
                steps = tree_of(read, layer, layers, in_tree);
                let sums = scale_of(self.bits + u64::from(level) - 1);
                (decision, last) = ((Element::PcrNs * wide + Element::SumDecisionNs) * sums, climb);
            } else {
                steps = self.tree(read, layers, in_tree);
                // A key is a magnitude and a position, which is then decoded to flip a bit.
                let position_bits = level.saturating_sub(2);
                let keys = scale_of(self.bits + u64::from(position_bits.max(1)));
                decision = Element::DecisionNs * keys + Element::RpcNs * (wide * self.scale);
                last = xors(position_bits) + climb;
            }
            steps.push((decision, after));
            self.circuit(&format!("{name} {}", circuit.name()), steps, last);
        }
    }

    /// What a design like the pipelined core has that only the reference core builds.
    pub(super) fn without_circuits(&mut self, design: &BoundDesign<'_>) {
        let (needs, stored) = (design.needs(), [("", Element::VerdictNs.into())]);
        let test = design.graph.algorithm().test().filter(|&test| test != Verify::Sign);
        if let Some((level, test)) = needs.branches.highest().zip(test) {
            self.check("verify", self.test(test, &design.main, level), &stored);
        }
        for (unit, _) in &design.pools {
            self.parity_job(unit, &needs, Terms::ZERO, &stored);
        }
    }

    fn test(&self, test: Verify, main: &BoundUnit<'_>, level: u8) -> Steps {
        let stages = main.stages(Operation::Verify, level);
        match test {
            Verify::Margin | Verify::Distance => {
                let (in_tree, after) = split_margin(stages);
                let layers = main.lanes_at(level).ilog2();
                let read = read(level - layers as u8) + Element::NegateNs * self.scale;
                let mut steps = self.tree(read, layers, in_tree);
                steps.push((Element::MarginDecisionNs * self.scale, after));
                steps
            }
            Verify::Sign | Verify::Ideal | Verify::Crc => {
                vec![(xors(u32::from(level) + 1), stages)]
            }
        }
    }

    fn speculative_unit(
        &mut self,
        unit: &BoundUnit<'_>,
        needs: &Needs,
        dispatch: Terms,
        verdict: &[(&str, Terms)],
    ) {
        if needs.branch.top > 0 {
            self.datapath(unit, &needs.branch, dispatch, Element::VerdictNs.into());
        }
        self.parity_job(unit, needs, dispatch, verdict);
    }

    fn parity_job(
        &mut self,
        unit: &BoundUnit<'_>,
        needs: &Needs,
        dispatch: Terms,
        verdict: &[(&str, Terms)],
    ) {
        let Some(level) = needs.parities.highest() else { return };
        // Two comparisons in each lane, a tree over the lanes, and the flip back down that tree.
        let stages =
            needs.parities.iter().map(|it| unit.stages(Operation::Parity, it)).min().unwrap_or(0);
        let (layers, layer) = (unit.pes_at(level).ilog2(), Element::SearchLevelNs * self.scale);
        let in_lanes = (dispatch + read(level) + Element::OperandNs + layer * 2.0, stages.min(1));
        let tree = cuts(0, layers, stages.saturating_sub(1)).skip(1).map(|cut| (layer, cut));
        let (name, flip) = (&unit.name, xors(u32::from(level) + layers));
        self.circuit(&format!("{name} parity search"), [in_lanes].into_iter().chain(tree), flip);
        self.check(
            &format!("{name} parity check"),
            codeword_check(unit, level, Terms::ZERO),
            verdict,
        );
    }
}
