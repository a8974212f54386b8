//! The long paths of the generated Verilog, cut by its registers.

use specsc_arch::{Operation, Verify};

use super::cuts::{READ_LAYERS, cuts, leaf_inputs, split_leaf, split_margin};
use super::{Element, Terms};
use crate::{BoundDesign, BoundUnit, Circuit, Workload};

/// The logic between two registers, with the registers' own delay.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Stage {
    pub name: String,
    pub delay: Terms,
}

impl BoundDesign<'_> {
    /// Every pipeline stage of every circuit that is built. The slowest sets the clock.
    pub fn stages(&self) -> Vec<Stage> {
        let (needs, main) = (self.needs(), &self.main);
        // Adders and comparators are trees of their own, as deep as the logarithm of their width.
        let scale = (self.widths.internal as f64).log2() / 6f64.log2();
        let mut paths = Paths { scale, found: Vec::new() };
        let unless_registered = |cycles: u32, delay| if cycles == 0 { delay } else { Terms::ZERO };

        // Without a register, an accepted word is chosen and climbs in the cycle of its verdict.
        let verdict = unless_registered(self.control.commit_cycles, climb(main, &needs.main))
            + Element::ControlNs;
        paths.datapath(main, &needs.main, super::list::crossbar(self));
        paths.found.extend(super::list::sorter(self));
        if let Some(level) = needs.syndromes.highest() {
            let before = Paths::before_check(self, &needs);
            paths.codeword_check("syndrome", main, level, before, verdict);
        }
        paths.tree_parity(self, &needs);
        if let Some((level, test)) = needs.branches.highest().zip(self.graph.algorithm().test()) {
            paths.test(test, main, level, verdict);
        }
        let dispatch = unless_registered(self.control.dispatch_cycles, Element::ControlNs.into());
        for (unit, _) in &self.pools {
            if needs.branch.top > 0 {
                paths.datapath(unit, &needs.branch, dispatch);
            }
            if let Some(level) = needs.parities.highest() {
                let stages = needs.parities.iter().map(|it| unit.stages(Operation::Parity, it));
                paths.parity(unit, level, stages.min().unwrap_or(0), dispatch);
                paths.codeword_check(
                    &format!("{} parity check", unit.name),
                    unit,
                    level,
                    Terms::ZERO,
                    verdict,
                );
            }
        }
        paths.found
    }
}

/// A finished word passes every fused `combine` above it in one cycle.
fn climb(unit: &BoundUnit<'_>, work: &Workload) -> Terms {
    let levels = if unit.keys.fuses(Operation::Combine) { work.top } else { 1 };
    Element::ClimbLevelNs * f64::from(levels)
}

pub(super) fn read(level: u8) -> Terms {
    Element::ReadLevelNs * f64::from(level)
}

pub(super) fn xors(levels: u32) -> Terms {
    Element::XorLevelNs * f64::from(levels)
}

pub(super) struct Paths {
    /// The delay of arithmetic, relative to that on 6-bit LLRs.
    pub scale: f64,
    found: Vec<Stage>,
}

impl Paths {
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

    /// A read, then the layers of a tree.
    pub fn tree(&self, read: Terms, layers: u32, stages: u32) -> Vec<(Terms, u32)> {
        let delays = [read].into_iter().chain(std::iter::repeat(Element::TreeLevelNs * self.scale));
        delays.zip(cuts(READ_LAYERS, layers, stages)).collect()
    }

    fn datapath(&mut self, unit: &BoundUnit<'_>, work: &Workload, start: Terms) {
        let (name, read, climb) = (&unit.name, start + read(work.top), climb(unit, work));
        // No depth cuts this loop: a step ends, and its word climbs.
        self.circuit(&format!("{name} sequencer"), [(Element::ControlNs.into(), 0)], climb);
        let stages = unit.registers(Circuit::Pes, work);
        let steps = [(read, stages.min(1)), (Element::PeNs * self.scale, stages.saturating_sub(1))];
        self.circuit(&format!("{name} {}", Circuit::Pes.name()), steps, climb);
        for &circuit in Circuit::TREES.iter().filter(|&&it| work.on(it).next().is_some()) {
            let (in_tree, after) = split_leaf(unit.registers(circuit, work));
            let layers = leaf_inputs(unit, work.leaf_level()).ilog2() - 2;
            let mut steps = self.tree(read, layers, in_tree);
            steps.push((Element::DecisionNs * self.scale, after));
            self.circuit(&format!("{name} {}", circuit.name()), steps, climb);
        }
    }

    fn test(&mut self, test: Verify, main: &BoundUnit<'_>, level: u8, verdict: Terms) {
        let stages = main.stages(Operation::Verify, level);
        let steps = match test {
            Verify::Margin | Verify::Distance => {
                let (in_tree, after) = split_margin(stages);
                let layers = main.lanes_at(level).ilog2();
                let mut steps = self.tree(read(level - layers as u8), layers, in_tree);
                steps.push((Element::MarginDecisionNs * self.scale, after));
                steps
            }
            Verify::Sign | Verify::Ideal | Verify::Crc => {
                vec![(xors(u32::from(level) + 1), stages)]
            }
        };
        self.circuit("verify", steps, verdict);
    }

    /// The transform's upper stages; then its lower ones, and a tree over the frozen bits.
    fn codeword_check(
        &mut self,
        name: &str,
        unit: &BoundUnit<'_>,
        level: u8,
        before: Terms,
        verdict: Terms,
    ) {
        let stages = unit.stages(Operation::Syndrome, level);
        let (lower, first) = (unit.lanes_at(level).ilog2(), u32::from(stages > 1));
        let steps =
            [(before + xors(u32::from(level) - lower), first), (xors(2 * lower), stages - first)];
        self.circuit(name, steps, verdict);
    }

    /// Two comparisons in each lane, a tree over the lanes, and the flip back down that tree.
    fn parity(&mut self, unit: &BoundUnit<'_>, level: u8, stages: u32, start: Terms) {
        let (layers, layer) = (unit.pes_at(level).ilog2(), Element::TreeLevelNs * self.scale);
        let in_lanes = (start + read(level) + layer * 2.0, stages.min(1));
        let tree = cuts(0, layers, stages.saturating_sub(1)).skip(1).map(|cut| (layer, cut));
        let name = format!("{} parity search", unit.name);
        self.circuit(&name, [in_lanes].into_iter().chain(tree), xors(level.into()));
    }
}
