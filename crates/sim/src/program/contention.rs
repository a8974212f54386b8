//! The longest that a frame can wait for other frames and for ports, whenever each of them starts.
//!
//! Requests are served oldest first, so at each request every other frame goes ahead at most once.
//! The bounds differ in what they know of the operations that can be ahead.

use specsc_arch::Layout;

use super::stretches::{Request, static_waits, widest_of_copies};
use super::{Action, Program};
use crate::Cycle;

impl Program {
    /// `alone` bounds the cycles of a frame that never waits.
    pub(super) fn contention_bound(&self, alone: Cycle) -> Cycle {
        let others = self.slots() as Cycle - 1;
        if self.shares_ports() {
            self.waits_with_ports()
        } else if others == 0 {
            0
        } else if self.layout == Layout::Tree {
            others * self.widest_by_level()
        } else if self.is_static() {
            static_waits(&self.requests(), others, alone)
        } else {
            others * self.widest_among_frames(alone)
        }
    }

    /// Whether jobs take read ports from the main unit.
    pub fn shares_ports(&self) -> bool {
        self.control.read_ports.is_some() && self.runs_jobs()
    }

    fn beats(&self) -> impl Iterator<Item = Cycle> + Clone {
        self.instructions.iter().map(|step| Cycle::from(step.cost.beats)).filter(|&beats| beats > 0)
    }

    fn waits_with_ports(&self) -> Cycle {
        let plans = self.checks.iter().map(|check| check.plans.iter());
        let reads =
            plans.map(|plans| plans.map(|plan| Cycle::from(plan.read_beats)).max().unwrap_or(0));
        if self.slots() == 1 {
            return reads.sum();
        }
        let by_jobs = (self.units.len() as Cycle + 1) * reads.max().unwrap_or(0);
        let by_frames = self.slots() as Cycle * self.beats().max().unwrap_or(0);
        let joins = self.instructions.iter().filter(|step| matches!(step.action, Action::Join(_)));
        ((self.beats().count() + joins.count()) as Cycle).saturating_mul(by_frames + by_jobs)
    }

    /// In a tree of arrays only an operation of the same level can be ahead.
    fn widest_by_level(&self) -> Cycle {
        let (mut requests, mut widest) = (vec![0; self.levels], vec![0; self.levels]);
        for step in self.instructions.iter().filter(|step| step.cost.beats > 0) {
            let level = usize::from(step.level);
            requests[level] += 1;
            widest[level] = Cycle::max(widest[level], step.cost.beats.into());
        }
        requests.iter().zip(widest).map(|(requests, beats)| requests * beats).sum()
    }

    /// With checks, another slot may skip its short operations. But it issues those that no check
    /// can drop, so it gets through a limited number of frames, and of their long operations.
    fn widest_among_frames(&self, alone: Cycle) -> Cycle {
        let mut covering = vec![0i32; self.instructions.len()];
        for check in &self.checks {
            covering[check.drops_from as usize] += 1;
            covering[check.resume as usize] -= 1;
        }
        let (mut live, mut certain) = (0, 0);
        for (step, change) in self.instructions.iter().zip(covering) {
            live += change;
            certain += Cycle::from(live == 0 && step.cost.beats > 0);
        }
        // It issues once ahead of each request, and otherwise only while this frame is in a bubble.
        let operations = self.beats().count() as Cycle + alone;
        let frames = operations.checked_div(certain).map_or(Cycle::MAX, |whole| whole + 2);
        widest_of_copies(self.beats().collect(), frames)
    }

    fn requests(&self) -> Vec<Request> {
        let mut requests: Vec<Request> = Vec::new();
        for cost in self.instructions.iter().map(|step| step.cost) {
            let (beats, gap) = (Cycle::from(cost.beats), Cycle::from(cost.gap));
            match requests.last_mut() {
                _ if beats > 0 => requests.push(Request { beats, bubble: gap - beats }),
                Some(last) => last.bubble += gap,
                None => {}
            }
        }
        requests
    }
}
