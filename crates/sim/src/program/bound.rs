//! A cycle count that no frame can exceed.

use specsc_arch::{Dispatch, Late};

use super::{Action, Check, Program};
use crate::Cycle;

impl Program {
    pub fn upper_bound(&self) -> Cycle {
        let control = self.control;
        let (flush, has_units) = (Cycle::from(control.flush_cycles), !self.units.is_empty());
        let may_start_late = control.dispatch == Dispatch::Queue || control.read_ports.is_some();
        let (mut now, mut settled): (Cycle, Cycle) = (0, 0);
        // By place: when a branch's job could start, and when its word is committed.
        let (mut launched, mut committed) = (vec![0; self.places], vec![0; self.places]);
        // By place: where the latest exit there would resume.
        let mut exit_ends = vec![0; self.places];
        for instruction in &self.instructions {
            settled = settled.max(now);
            match instruction.action {
                Action::Join(index) if has_units && control.late != Late::Race => {
                    let check = &self.checks[index as usize];
                    let start = if may_start_late { settled } else { launched[check.place] };
                    let job = Cycle::from(control.dispatch_cycles) + check.longest_job();
                    let candidate = if control.late == Late::Wait { start + job } else { 0 };
                    now = settled.max(candidate) + check.side_cycles;
                    // An exit of the same child may cut the wait short, and flush.
                    let overtaken = if exit_ends.contains(&check.resume) { flush } else { 0 };
                    committed[check.place] = now + Cycle::from(control.commit_cycles) + overtaken;
                }
                Action::CloseBranch(_) if has_units && control.late == Late::Race => now += flush,
                Action::CloseBranch(index) => {
                    now = now.max(committed[self.checks[index as usize].place])
                }
                Action::CloseExits => now += flush,
                Action::Join(_) | Action::None | Action::End => {}
            }
            for check in self.launched_by(instruction).iter().map(|&it| &self.checks[it as usize]) {
                match check.is_branch {
                    true => launched[check.place] = settled,
                    false => exit_ends[check.place] = check.resume,
                }
            }
            settled = settled.max(now + Cycle::from(instruction.cost.latency));
            now += Cycle::from(instruction.cost.gap);
        }
        now.saturating_add(self.contention_bound())
    }

    /// The longest that a frame can wait for the main unit and for ports.
    fn contention_bound(&self) -> Cycle {
        let has_ports = self.control.read_ports.is_some();
        let reads = self.checks.iter().filter(|_| has_ports).map(Check::longest_read);
        if self.slots() == 1 {
            return reads.sum();
        }
        // Requests are served oldest first, so each other frame and unit goes ahead at most once.
        let widest =
            self.instructions.iter().map(|it| Cycle::from(it.cost.beats)).max().unwrap_or(0);
        let by_jobs = (self.units.len() as Cycle + 1) * reads.max().unwrap_or(0);
        let by_frames = (self.slots() as Cycle - Cycle::from(!has_ports)) * widest;
        let requests = self
            .instructions
            .iter()
            .filter(|it| it.cost.beats > 0 || matches!(it.action, Action::Join(_)));
        (requests.count() as Cycle).saturating_mul(by_frames + by_jobs)
    }
}

impl Check {
    pub fn longest_job(&self) -> Cycle {
        self.plans.iter().map(|plan| plan.cycles).max().unwrap_or(0)
    }

    fn longest_read(&self) -> Cycle {
        self.plans.iter().map(|plan| Cycle::from(plan.read_beats)).max().unwrap_or(0)
    }
}
