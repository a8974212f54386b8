//! The listener that counts. A frame is charged the whole program, less what it skips.

use crate::event::{Event, Listener, Scope};
use crate::per_slot::PerSlot;
use crate::program::Totals;
use crate::{Cause, CheckCounts, Cycle, FrameTiming, Machine, Outcome, Tally};
use specsc_bind::Cost;

const SKIPPED: usize = Outcome::Cancelled as usize + 1;

/// The part of a frame's account that a drop rolls back.
#[derive(Clone, Copy, Default)]
struct Kept {
    cycles_by_cause: [Cycle; 8],
    main_work: u64,
    speculative_work: u64,
}

#[derive(Clone, Copy, Default)]
struct Account {
    began: Cycle,
    main_nodes: u32,
    kept: Kept,
    main_work: u64,
    speculative_work: u64,
    unit_cycles: Cycle,
    unit_port_wait_cycles: Cycle,
    /// The level of the latest operation or stall.
    last_level: u8,
    /// When the latest operation started, and its cost.
    last_issue: (Cycle, Cost),
}

pub(crate) struct Tallier<'a, const ALONE: bool> {
    machine: &'a Machine,
    tally: &'a mut Tally,
    timings: &'a mut [FrameTiming],
    accounts: PerSlot<Account, ALONE>,
    /// With the address of each.
    checkpoints: PerSlot<[(Kept, usize); Scope::COUNT], ALONE>,
    /// How many more frames skipped each instruction than the one before it.
    skips: Vec<i8>,
    /// By check, then by `Outcome` or `SKIPPED`. A block's counts fit a byte.
    outcomes: Vec<[u8; 8]>,
    /// Cycles of stalls, less those cut from operations.
    extra_by_level: [i64; 32],
}

impl Kept {
    #[inline(always)]
    fn remove(&mut self, instructions: Totals) {
        let Totals { cycles, beats, work, .. } = instructions;
        self.cycles_by_cause[Cause::Useful as usize] -= Cycle::from(beats);
        self.cycles_by_cause[Cause::PipelineFill as usize] -= cycles - Cycle::from(beats);
        self.main_work -= u64::from(work);
    }
}

impl Account {
    fn new(program: Totals, began: Cycle) -> Self {
        let (beats, main_work) = (Cycle::from(program.beats), u64::from(program.work));
        let mut kept = Kept { main_work, ..Kept::default() };
        kept.cycles_by_cause[Cause::Useful as usize] = beats;
        kept.cycles_by_cause[Cause::PipelineFill as usize] = program.cycles - beats;
        Self { began, main_nodes: program.nodes, kept, main_work, ..Self::default() }
    }
}

impl<'a, const ALONE: bool> Tallier<'a, ALONE> {
    pub fn new(machine: &'a Machine, tally: &'a mut Tally, timings: &'a mut [FrameTiming]) -> Self {
        tally.cycles_by_level.resize(machine.levels, 0);
        tally.peak_units.resize(machine.pools.len(), 0);
        tally.checks.resize(machine.checks, CheckCounts::default());
        Self {
            machine,
            tally,
            timings,
            accounts: PerSlot::new(Account::default(), machine.slots),
            checkpoints: PerSlot::new([Default::default(); Scope::COUNT], machine.slots),
            skips: vec![0; machine.instructions.len()],
            outcomes: vec![[0; 8]; machine.checks],
            extra_by_level: [0; 32],
        }
    }

    /// Adds what was counted for the block as a whole.
    pub fn finish(self) {
        for (total, counts) in self.tally.checks.iter_mut().zip(&self.outcomes) {
            let count = |outcome: Outcome| u64::from(counts[outcome as usize]);
            total.taken += count(Outcome::Taken);
            total.unused += count(Outcome::Unused);
            total.rejected += count(Outcome::Rejected);
            total.cancelled += count(Outcome::Cancelled);
            total.skipped += u64::from(counts[SKIPPED]);
        }
        let (mut by_level, mut frames) = (self.extra_by_level, self.timings.len() as i64);
        for (it, &skips) in self.machine.instructions.iter().zip(&self.skips) {
            frames -= i64::from(skips);
            by_level[usize::from(it.level) % 32] += frames * i64::from(it.cost.gap);
        }
        for (total, cycles) in self.tally.cycles_by_level.iter_mut().zip(by_level) {
            *total += cycles as u128;
        }
    }

    /// Adds a finished frame's account to the tally.
    fn settle(&mut self, slot: usize, frame: usize, at: Cycle) {
        let (account, tally) = (&self.accounts[slot], &mut *self.tally);
        let (cycles, mut kept) = (at - account.began, account.kept);
        self.timings[frame] = FrameTiming { cycles, main_nodes: account.main_nodes };
        kept.cycles_by_cause[Cause::Dropped as usize] =
            cycles - kept.cycles_by_cause.iter().sum::<Cycle>();
        let add = |total: &mut u128, part: u64| *total += u128::from(part);
        for (total, part) in tally.cycles_by_cause.iter_mut().zip(kept.cycles_by_cause) {
            add(total, part);
        }
        add(&mut tally.main_nodes, account.main_nodes.into());
        add(&mut tally.main_work, account.main_work);
        add(&mut tally.main_work_dropped, account.main_work - kept.main_work);
        add(&mut tally.speculative_work, account.speculative_work);
        add(&mut tally.speculative_work_wasted, account.speculative_work - kept.speculative_work);
        add(&mut tally.unit_cycles, account.unit_cycles);
        add(&mut tally.unit_port_wait_cycles, account.unit_port_wait_cycles);
    }
}

impl<const ALONE: bool> Listener for Tallier<'_, ALONE> {
    const NEEDS_EVERY_ISSUE: bool = false;

    #[inline(always)]
    fn on(&mut self, slot: usize, event: Event) {
        let (machine, account) = (self.machine, &mut self.accounts[slot]);
        match event {
            Event::Begin { at } => {
                *account = Account::new(machine.totals(0..machine.instructions.len() - 1), at)
            }
            Event::Enter => account.main_nodes += 1,
            Event::Issue { level, at, cost, .. } => {
                (account.last_level, account.last_issue) = (level, (at, cost))
            }
            Event::Skip { from, to } => {
                let skipped = machine.totals(from..to);
                account.kept.remove(skipped);
                account.main_nodes -= skipped.nodes;
                account.main_work -= u64::from(skipped.work);
                self.skips[from] += 1;
                self.skips[to] -= 1;
            }
            Event::Stall { cause, level, from, until } => {
                account.kept.cycles_by_cause[cause as usize] += until - from;
                self.extra_by_level[usize::from(level) % 32] += (until - from) as i64;
                account.last_level = level;
            }
            Event::Checkpoint { scope, pc } => {
                self.checkpoints[slot][scope.index()] = (account.kept, pc)
            }
            Event::Drop { scope, at, pc, cut_short } => {
                self.extra_by_level[usize::from(account.last_level) % 32] -= cut_short as i64;
                let (start, Cost { beats, work, .. }) = std::mem::take(&mut account.last_issue);
                if start + Cycle::from(beats) > at {
                    let beats_left = start + Cycle::from(beats) - at;
                    account.main_work -= beats_left * u64::from(work / beats.max(1));
                }
                let (kept, from) = self.checkpoints[slot][scope.index()];
                account.kept = kept;
                account.kept.remove(machine.totals(from..pc));
            }
            Event::SideCheck { .. } => {}
            Event::Job(job) => {
                account.speculative_work += job.work;
                account.kept.speculative_work +=
                    if job.outcome == Outcome::Taken { job.work } else { 0 };
                account.unit_cycles += job.until - job.held_from;
                account.unit_port_wait_cycles += job.port_wait;
                let peak = &mut self.tally.peak_units[usize::from(job.pool)];
                if u32::from(job.unit) >= *peak && job.until > job.held_from {
                    *peak = u32::from(job.unit) + 1;
                }
            }
            Event::Verdict { check, outcome } => {
                self.outcomes[check as usize][outcome.map_or(SKIPPED, |it| it as usize)] += 1
            }
            Event::End { frame, at } => self.settle(slot, frame, at),
        }
    }
}
