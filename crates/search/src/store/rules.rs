//! The versions of the rules of timing, and which stored counts each has outdated.

use specsc_arch::{Hardware, Operation};
use specsc_bind::BoundDesign;
use specsc_files::InputError;

use super::Folder;
use crate::plan::Batch;

/// Raised when a rule of timing is corrected.
///
/// 1. Speculative units that a schedule never uses do not set the clock of `technology`.
/// 2. Frames in flight are counted in their steady state, and nothing takes a bypass or is chained
///    that has no read to hide.
pub(super) const RULES: u32 = 2;

impl Folder {
    /// Whether some design of the batch takes other cycles under the rules `now` than `then`.
    pub(super) fn has_changed(
        &self,
        batch: Batch<'_>,
        then: u32,
        now: u32,
    ) -> Result<bool, InputError> {
        if then >= now {
            return Ok(false);
        }
        let experiment = self.experiment(batch.group)?;
        let has_changed = |design: usize| {
            let design = experiment.bound(design);
            then < 1 && changed_with_1(&design) || now >= 2 && changed_with_2(&design)
        };
        Ok((0..batch.group.designs.len()).any(has_changed))
    }
}

fn changed_with_1(design: &BoundDesign<'_>) -> bool {
    let has_trees = |hardware: &Hardware| {
        hardware
            .technology
            .is_some_and(|delays| delays.adder_level_ns > 0.0 || delays.gate_level_ns > 0.0)
    };
    let clock = design.stated_clock.as_ref().map(|clock| clock.mhz);
    has_trees(design.hardware) && clock != design.hardware.stated_clock_mhz(true)
}

fn changed_with_2(design: &BoundDesign<'_>) -> bool {
    let (hardware, algorithm) = (design.hardware, design.graph.algorithm());
    let has_inner_exits = algorithm.speculation.as_ref().is_some_and(|keys| !keys.exits.is_empty());
    let mut units = std::iter::once(&design.main).chain(design.pools.iter().map(|(unit, _)| unit));
    // A merged leaf with cycles of its own, after a step that takes none.
    let has_lone_leaf = units.any(|unit| {
        let mut pairs = unit.program.windows(2);
        pairs.any(|pair| pair[0].latency == 0 && pair[1].beats == 0 && pair[1].latency > 0)
    });
    hardware.frames_in_flight > 1
        || hardware.ram.is_some_and(|ram| ram.bypass) && (has_inner_exits || has_lone_leaf)
        || algorithm.list.is_some() && hardware.main.chaining && hardware.main.fuses(Operation::Spc)
}
