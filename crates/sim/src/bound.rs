//! A cycle count that no frame can exceed.

use specsc_arch::{Dispatch, Late};

use crate::machine::{JobKind, Side};
use crate::program::Action;
use crate::{Cycle, Machine};

impl Machine {
    /// Supposes that every job gets the slowest unit, that every check rejects, and yet that every
    /// flush is paid. Exact for a schedule with no checks and one frame in flight.
    pub fn upper_bound(&self) -> Cycle {
        let has_units = !self.units.is_empty();
        let may_start_late = self.dispatch == Dispatch::Queue || self.read_ports.is_some();
        let (mut now, mut settled): (Cycle, Cycle) = (0, 0);
        // For each open node: its job's length, when the job could start, and when it is committed.
        let (mut job, mut launched, mut committed) = ([0; 32], [0; 32], [0; 32]);
        let mut verify = [0; 32];
        for instruction in &self.instructions {
            let level = usize::from(instruction.level);
            settled = settled.max(now);
            match instruction.action {
                Action::Open => {
                    if let Some(side) =
                        &self.sites[instruction.site as usize].jobs[JobKind::Branch as usize]
                    {
                        job[level] = self.dispatch_cycles
                            + side.plans.iter().map(|plan| plan.cycles).max().unwrap_or(0);
                        (launched[level], verify[level]) = (settled, side.check_cycles);
                    }
                }
                Action::Join if has_units && self.late != Late::Race => {
                    let start = if may_start_late { settled } else { launched[level] };
                    let candidate = if self.late == Late::Wait { start + job[level] } else { 0 };
                    now = settled.max(candidate) + verify[level];
                    committed[level] = now + self.commit_cycles;
                }
                Action::CloseBranch if has_units && self.late == Late::Race => {
                    now += self.flush_cycles
                }
                Action::CloseBranch => now = now.max(committed[level]),
                Action::CloseExits => now += self.flush_cycles,
                _ => {}
            }
            settled = settled.max(now + Cycle::from(instruction.cost.latency));
            now += Cycle::from(instruction.cost.gap);
        }
        now.saturating_add(self.contention_bound())
    }

    /// The longest that a frame can wait for the main unit and for ports.
    fn contention_bound(&self) -> Cycle {
        let longest_read = |side: &Side| {
            side.plans.iter().map(|plan| Cycle::from(plan.read_beats)).max().unwrap_or(0)
        };
        let jobs = self.sites.iter().flat_map(|site| site.jobs.iter().flatten());
        let reads = jobs.filter(|_| self.read_ports.is_some()).map(longest_read);
        if self.slots == 1 {
            return reads.sum();
        }
        // Requests are served oldest first, so each other frame and unit goes ahead at most once.
        let widest =
            self.instructions.iter().map(|it| Cycle::from(it.cost.beats)).max().unwrap_or(0);
        let by_jobs = (self.units.len() as Cycle + 1) * reads.max().unwrap_or(0);
        let by_frames = (self.slots as Cycle - Cycle::from(self.read_ports.is_none())) * widest;
        let requests =
            self.instructions.iter().filter(|it| it.cost.beats > 0 || it.action == Action::Join);
        (requests.count() as Cycle).saturating_mul(by_frames + by_jobs)
    }
}
