//! The main unit's program, with running sums so that any straight run of it is a difference.

use std::ops::Sub;

use specsc_compiler::OpId;

use crate::Cycle;
use specsc_bind::Cost;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Action {
    /// Only the operation.
    Run,
    /// A node with side work starts.
    Open,
    Join,
    /// The `combine` of a node with a speculated child, which is finished by now.
    CloseBranch,
    /// Follows the `combine` of a node with exits.
    CloseExits,
    #[default]
    End,
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Instruction {
    pub action: Action,
    pub level: u8,
    pub enters_node: bool,
    pub op: OpId,
    /// Index into `Machine::sites`, for `Open`.
    pub site: u32,
    pub cost: Cost,
    /// The fields from here on are set by [`link`].
    pub before: Totals,
    /// With chaining: cycles from its start until the operation before it is complete.
    pub overlap: u32,
    /// The next `Open` or `End`, which every frame stops at.
    pub next_open: u32,
    /// The next action of the same node, or [`NO_STOP`].
    pub next_of_node: u32,
}

pub(crate) const NO_STOP: u32 = u32::MAX;

/// Sums over instructions. Only the cycles can pass 32 bits, through extra cycles.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Totals {
    pub cycles: Cycle,
    pub beats: u32,
    pub work: u32,
    pub nodes: u32,
}

impl Sub for Totals {
    type Output = Self;

    #[inline(always)]
    fn sub(self, earlier: Self) -> Self {
        Self {
            cycles: self.cycles - earlier.cycles,
            beats: self.beats - earlier.beats,
            work: self.work - earlier.work,
            nodes: self.nodes - earlier.nodes,
        }
    }
}

/// Fills in each instruction's sums and stops.
pub(crate) fn link(instructions: &mut [Instruction]) {
    let (mut sum, mut settled) = (Totals::default(), 0);
    for it in instructions.iter_mut() {
        (it.before, it.overlap) = (sum, (settled - sum.cycles) as u32);
        settled = Cycle::max(settled, sum.cycles + Cycle::from(it.cost.latency));
        sum.cycles += Cycle::from(it.cost.gap);
        sum.beats += it.cost.beats;
        sum.work += it.cost.work;
        sum.nodes += u32::from(it.enters_node);
    }
    let (mut next_open, mut next_at_level) = (NO_STOP, [NO_STOP; 32]);
    for (address, it) in instructions.iter_mut().enumerate().rev() {
        let next_of_node = &mut next_at_level[usize::from(it.level)];
        (it.next_open, it.next_of_node) = (next_open, *next_of_node);
        match it.action {
            Action::Run => {}
            Action::Open | Action::End => (next_open, *next_of_node) = (address as u32, NO_STOP),
            _ => *next_of_node = address as u32,
        }
    }
}
