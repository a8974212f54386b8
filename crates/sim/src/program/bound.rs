//! A cycle count that no frame can exceed.

use specsc_arch::{Dispatch, Late};

use super::{Action, Check, Program};
use crate::Cycle;

impl Program {
    pub fn upper_bound(&self) -> Cycle {
        let alone = self.bound_alone();
        alone.saturating_add(self.contention_bound(alone))
    }

    /// A bound on the mean over many frames that keep all slots full. It is lower than the bound
    /// on one: whenever a frame waits, another issues, and no frame has more beats than the program.
    pub fn sustained_bound(&self) -> Cycle {
        let beats = Cycle::from(self.totals(0..self.end()).beats);
        let shared = self.bound_alone() + (self.slots() as Cycle - 1) * beats;
        self.upper_bound().min(if self.shares_ports() { Cycle::MAX } else { shared })
    }

    /// For a frame that never waits for another, or for a port.
    fn bound_alone(&self) -> Cycle {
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
        now
    }
}

impl Check {
    pub fn longest_job(&self) -> Cycle {
        self.plans.iter().map(|plan| plan.cycles).max().unwrap_or(0)
    }
}
