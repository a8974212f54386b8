//! A bound design in the form that both engines run: instructions, checks and units.

mod assemble;
mod bound;
mod contention;
mod stretches;

use std::ops::{Range, Sub};

use specsc_arch::{Late, Layout};
use specsc_bind::{Control, Cost, JobPlan, Pool};
use specsc_compiler::{CheckId, OpId};

use crate::Cycle;

pub(crate) struct Program {
    /// The last one is [`Action::End`].
    pub instructions: Vec<Instruction>,
    /// Of two words that are accepted in one cycle, the one that is earlier here acts first.
    pub checks: Vec<Check>,
    /// Indices into `checks`, in the order in which they start.
    pub launches: Vec<u32>,
    /// How many values of [`Check::place`] there are.
    pub places: usize,
    pub pools: Vec<Pool>,
    /// The pool of each speculative unit, and its number there.
    pub units: Vec<(u16, u16)>,
    pub control: Control,
    pub layout: Layout,
    pub levels: usize,
    /// How many values of `CheckId` there are, with the exits inside jobs.
    pub check_ids: usize,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Instruction {
    pub action: Action,
    /// The checks that start with it, as a part of [`Program::launches`].
    pub launches: Range<u32>,
    pub level: u8,
    pub enters_node: bool,
    pub op: OpId,
    pub cost: Cost,
    /// Running sums, so that any straight run of the program is a difference.
    pub before: Totals,
    /// Cycles from its start until all before it is complete, which only overlap makes more than 0.
    pub overlap: u32,
    /// The next instruction that starts a check or ends the frame, or a join that an exit spans.
    pub next_stop: u32,
}

/// What an instruction does about checks, ahead of its operation.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Action {
    #[default]
    None,
    /// The main unit has what the test of this check's candidate needs. There is no operation.
    Join(u32),
    /// The main unit is past the right child that this check speculated.
    CloseBranch(u32),
    /// The main unit is past all that some exits would finish. There is no operation.
    CloseExits,
    End,
}

/// Sums over instructions. Only the cycles can pass 32 bits, through extra cycles.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Totals {
    pub cycles: Cycle,
    pub beats: u32,
    pub work: u32,
    pub nodes: u32,
}

/// A check. It is *live* from its start until the main unit gets to `resume`, in whatever way.
///
/// An *exit* acts whenever it accepts. A *branch* is judged only after the main unit has joined it.
pub(crate) struct Check {
    pub id: CheckId,
    pub op: OpId,
    pub judge: OpId,
    pub level: u8,
    pub needs_unit: bool,
    pub is_branch: bool,
    /// The instruction with which it starts.
    pub start: u32,
    /// The first instruction that an accepted word drops: `start`, or a branch's join.
    pub drops_from: u32,
    /// Where the main unit goes on once the word is accepted.
    pub resume: u32,
    /// A branch whose right child starts at the join, and not after a `g`.
    pub child_follows_join: bool,
    /// Whether a check that starts while it is live goes on after it.
    pub is_crossed: bool,
    /// Where a frame keeps its state. No two checks that are live together have the same.
    pub place: usize,
    /// On the main unit's side logic.
    pub side_cycles: Cycle,
    /// Cycles from its start until the main unit, unaided, would want the word.
    pub wanted_after: Cycle,
    /// Its job on each pool.
    pub plans: Box<[JobPlan]>,
}

impl Program {
    /// The address of [`Action::End`].
    pub fn end(&self) -> usize {
        self.instructions.len() - 1
    }

    pub fn slots(&self) -> usize {
        self.control.frames_in_flight as usize
    }

    pub fn totals(&self, addresses: Range<usize>) -> Totals {
        self.instructions[addresses.end].before - self.instructions[addresses.start].before
    }

    /// The indices of the checks that start with an instruction.
    pub fn launched_by(&self, instruction: &Instruction) -> &[u32] {
        &self.launches[instruction.launches.start as usize..instruction.launches.end as usize]
    }

    /// Whether any check ever gets a speculative unit.
    pub fn runs_jobs(&self) -> bool {
        !self.units.is_empty() && self.checks.iter().any(|check| check.needs_unit)
    }

    /// Whether every frame is timed alike, whatever its LLRs.
    pub fn is_static(&self) -> bool {
        !self.runs_jobs() && self.checks.iter().all(|check| check.needs_unit)
    }

    /// A job takes the pool that is quickest at it, and on a tie the narrowest: the least of these.
    pub fn preference(&self, check: &Check, pool: usize) -> (Cycle, u64) {
        (check.plans[pool].cycles, self.pools[pool].pes)
    }

    /// Whether the main unit waits for a check's verdict, so that its word drops no work.
    pub fn is_awaited(&self, check: &Check) -> bool {
        check.is_branch && self.control.late != Late::Race
    }

    /// The stall after a check's word has dropped work. The end of the frame pays none.
    pub fn flush_after(&self, check: &Check) -> Cycle {
        if check.resume as usize == self.end() { 0 } else { self.control.flush_cycles.into() }
    }
}

/// Whether each check accepts in one frame. `accepted` has a word for each `CheckId`, and in it a
/// bit for each frame of a block; a check that it lacks rejects.
pub(crate) fn verdicts(accepted: &[u64], frame: usize) -> impl Fn(CheckId) -> bool {
    move |id| accepted.get(id as usize).is_some_and(|frames| frames >> frame & 1 == 1)
}

impl Check {
    /// The address of the first of its actions after `pc`.
    pub fn next_action(&self, pc: usize) -> usize {
        let (join, resume) = (self.drops_from as usize, self.resume as usize);
        if pc < join { join } else { resume - usize::from(!self.is_branch) }
    }
}

impl Sub for Totals {
    type Output = Self;

    fn sub(self, earlier: Self) -> Self {
        Self {
            cycles: self.cycles - earlier.cycles,
            beats: self.beats - earlier.beats,
            work: self.work - earlier.work,
            nodes: self.nodes - earlier.nodes,
        }
    }
}
