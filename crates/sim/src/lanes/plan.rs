//! Whether the lane engine can run a program, and what it works out ahead.

use specsc_arch::Dispatch;

use super::times::Time;
use crate::Cycle;
use crate::program::{Check, Program};

/// A longer job is seldom cut short, since a frame has room for few of them.
const LONGEST_TABLE: Cycle = 256;

pub(crate) struct Plan {
    /// No time that a run works out is later.
    pub(super) horizon: Cycle,
    /// Whether an operation may start before the one ahead of it is complete.
    pub(super) overlaps: bool,
    /// By pool.
    pub(super) units: Vec<Cycle>,
    /// By check, then in its job's order of preference.
    offers: Vec<Offer>,
    work_tables: Vec<u32>,
}

/// A job on one pool.
#[derive(Clone, Copy, Default)]
pub(super) struct Offer {
    pub pool: usize,
    /// Where its part of `work_tables` begins, if it has one.
    table: Option<u32>,
}

impl Plan {
    /// `None` if a frame or a job might wait for another, or if the cycles might not fit a lane.
    pub fn of(program: &Program) -> Option<Self> {
        let control = program.control;
        let jobs_contend = control.read_ports.is_some()
            || control.dispatch != Dispatch::Skip && program.units.len() < most_jobs(program);
        if program.slots() > 1 || program.runs_jobs() && jobs_contend {
            return None;
        }
        let horizon = horizon(program);
        if horizon >= i32::NEVER {
            return None;
        }
        let mut plan = Self {
            horizon,
            overlaps: program.instructions.iter().any(|it| it.cost.latency > it.cost.gap),
            units: vec![0; program.pools.len()],
            offers: Vec::with_capacity(program.checks.len() * program.pools.len()),
            work_tables: Vec::new(),
        };
        program.units.iter().for_each(|&(pool, _)| plan.units[usize::from(pool)] += 1);
        program.checks.iter().for_each(|check| plan.add_offers(program, check));
        Some(plan)
    }

    fn add_offers(&mut self, program: &Program, check: &Check) {
        let first = self.offers.len();
        for (pool, job) in check.plans.iter().enumerate() {
            let has_table = job.is_fixed() && job.cycles <= LONGEST_TABLE;
            let table = has_table.then_some(self.work_tables.len() as u32);
            let work = |cycles| program.pools[pool].work(job, cycles, &|_| false) as u32;
            self.work_tables.extend((0..if has_table { job.cycles } else { 0 }).map(work));
            self.offers.push(Offer { pool, table });
        }
        self.offers[first..].sort_by_key(|offer| program.preference(check, offer.pool));
        self.offers.resize(first + program.pools.len(), Offer::default());
    }

    /// For a check that needs a unit.
    pub(super) fn offers(&self, check: u32) -> &[Offer] {
        &self.offers[check as usize * self.units.len()..][..self.units.len()]
    }

    /// The work that a job has done after each number of cycles short of its length.
    pub(super) fn work_table(&self, offer: Offer) -> Option<&[u32]> {
        offer.table.map(|start| &self.work_tables[start as usize..])
    }
}

/// How many jobs a frame can have at once.
fn most_jobs(program: &Program) -> usize {
    let mut ends = Vec::new();
    let checks = program.launches.iter().map(|&index| &program.checks[index as usize]);
    let live_with = |check: &Check| {
        ends.retain(|&resume| resume > check.start);
        ends.push(check.resume);
        ends.len()
    };
    checks.filter(|check| check.needs_unit).map(live_with).max().unwrap_or(0)
}

/// The longest frame, and the furthest that anything started in it can reach past its end.
fn horizon(program: &Program) -> Cycle {
    let control = program.control;
    let operation = program.instructions.iter().map(|it| it.cost.latency).max().unwrap_or(0);
    let check = program.checks.iter().map(|it| it.longest_job() + it.side_cycles).max();
    let reach = [operation, control.dispatch_cycles, control.commit_cycles, control.flush_cycles];
    let reach = reach.into_iter().map(Cycle::from).sum::<Cycle>() + check.unwrap_or(0);
    program.upper_bound().saturating_add(reach)
}
