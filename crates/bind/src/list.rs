//! A list decoder's timing. Its L lanes run one program side by side, so a step takes what it takes
//! on one lane, plus the sorter's cycles where paths split.

use specsc_arch::{Hardware, Invalid, Layout, Leaf, Operation, Sorter};
use specsc_compiler::{Graph, Node, Step, StepKind};

use crate::{BoundDesign, BoundUnit, Cost, bind};

/// What follows a frame of an adaptive schedule.
#[derive(Debug)]
#[non_exhaustive]
pub struct Fallback<'a> {
    /// Every frame waits this long for its CRC.
    pub crc_cycles: u32,
    /// A frame that fails is decoded again by this design.
    pub list: BoundDesign<'a>,
}

/// Turns the costs of one path's program into those of a list's.
pub(crate) fn time_paths(graph: &Graph, hardware: &Hardware, steps: &[Step], unit: &mut BoundUnit) {
    if graph.paths() == 1 {
        return;
    }
    let keys = hardware.paths;
    for (index, step) in steps.iter().enumerate() {
        let node = &graph.tree()[step.node];
        let splits = graph.splits(step.node);
        let pass = match step.kind {
            // R0 sums its LLRs on REP's tree, and R1 finds its weakest on SPC's.
            StepKind::Leaf(Leaf::R0) if node.level > 0 && graph.needs_llrs(step.node) => {
                unit.cost(Operation::Rep, node.level)
            }
            StepKind::Leaf(Leaf::R1) if splits > 0 => unit.cost(Operation::Spc, node.level),
            _ => unit.program[index],
        };
        // Chaining was worked out for one path, where R0 reads nothing and R1 is not a fused SPC.
        let is_leaf = matches!(step.kind, StepKind::Leaf(_)) && graph.needs_llrs(step.node);
        if index > 0 && is_leaf && (step.kind == StepKind::Leaf(Leaf::R0) || pass.beats == 0) {
            unit.program[index - 1].gap = unit.program[index - 1].latency;
        }
        let reorders = splits > 0 && keys.sorter == Sorter::Pruned && ends_frozen_run(graph, node);
        let sorting = (splits + u32::from(reorders)) * keys.sort_cycles + splits * keys.copy_cycles;
        unit.program[index] = Cost {
            beats: pass.beats + sorting,
            latency: pass.latency + sorting,
            gap: pass.gap + sorting,
            work: pass.work * graph.paths(),
        };
    }
}

/// Whether a leaf's first information bit follows a frozen one.
fn ends_frozen_run(graph: &Graph, leaf: &Node) -> bool {
    let before = (leaf.offset + leaf.leading_frozen).checked_sub(1);
    before.is_some_and(|position| !graph.tree().code().mask()[position as usize])
}

impl<'a> BoundDesign<'a> {
    /// The copies of the main unit's PEs and memory: one for each path of the list, if it has one.
    pub fn lanes(&self) -> u32 {
        self.graph.algorithm().list.unwrap_or(1)
    }

    /// For an adaptive schedule. Its first pass runs on one of the list's lanes.
    pub fn fallback(&self) -> Option<Fallback<'a>> {
        Some(Fallback {
            list: BoundDesign::unchecked(self.graph.fallback()?, self.hardware),
            crc_cycles: self.main.cost(Operation::Crc, self.top_level()).latency,
        })
    }

    pub(crate) fn check_list(&self) -> Result<(), Invalid> {
        if let Some(list) = self.graph.fallback() {
            if self.control.frames_in_flight > 1 {
                let cause = "an adaptive schedule is simulated one frame at a time";
                return Err(Invalid::new("frames_in_flight", cause));
            }
            if self.main.keys.layout == Layout::Unrolled {
                let cause = "an unrolled pipeline has a fixed latency, so it cannot be adaptive";
                return Err(Invalid::new("main.layout", cause));
            }
            return bind(list, self.hardware).map(drop);
        }
        let main = self.main.keys;
        let unsupported = [
            ("main.merged", !main.merged.is_empty()),
            ("main.layout", main.layout == Layout::Unrolled),
        ];
        match unsupported.iter().find(|(_, is_set)| *is_set && self.graph.paths() > 1) {
            Some((key, _)) => Err(Invalid::new(key, "has no timing rule for a list; leave it out")),
            None => Ok(()),
        }
    }
}
