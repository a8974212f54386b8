//! The listener that counts. A frame is charged the whole program, less what it skips.

use std::ops::Range;

use specsc_bind::Cost;

use crate::event::{JobEnded, Listener};
use crate::kept::Kept;
use crate::program::{Check, Instruction, Program};
use crate::{Cause, Cycle, FrameTiming, Outcome, Tally};

const SKIPPED: usize = Outcome::Cancelled as usize + 1;

#[derive(Clone, Copy, Default)]
struct Account {
    began: Cycle,
    main_nodes: u32,
    /// The part that a drop rolls back.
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

pub(crate) struct Tallier<'a> {
    program: &'a Program,
    tally: &'a mut Tally,
    timings: &'a mut [FrameTiming],
    /// By slot.
    accounts: Vec<Account>,
    /// By slot, then place, with the address of each.
    checkpoints: Vec<Vec<(Kept, usize)>>,
    /// How many more frames skipped each instruction than the one before it.
    skips: Vec<i8>,
    /// By check, then by `Outcome` or `SKIPPED`. A block's counts fit a byte.
    outcomes: Vec<[u8; 8]>,
    /// Cycles of stalls, less those cut from operations.
    extra_by_level: [i64; 32],
}

impl<'a> Tallier<'a> {
    pub fn new(program: &'a Program, tally: &'a mut Tally, timings: &'a mut [FrameTiming]) -> Self {
        Self {
            program,
            tally,
            timings,
            accounts: vec![Account::default(); program.slots()],
            checkpoints: vec![vec![Default::default(); program.places]; program.slots()],
            skips: vec![0; program.instructions.len()],
            outcomes: vec![[0; 8]; program.check_ids],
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
        for (it, &skips) in self.program.instructions.iter().zip(&self.skips) {
            frames -= i64::from(skips);
            by_level[usize::from(it.level)] += frames * i64::from(it.cost.gap);
        }
        for (total, cycles) in self.tally.cycles_by_level.iter_mut().zip(by_level) {
            *total += cycles as u128;
        }
    }
}

impl Listener for Tallier<'_> {
    const NEEDS_EVERY_ISSUE: bool = false;

    fn begin(&mut self, slot: usize, at: Cycle) {
        let all = self.program.totals(0..self.program.end());
        let (main_nodes, main_work, kept) = (all.nodes, all.work.into(), Kept::of(all, 1));
        self.accounts[slot] = Account { began: at, main_nodes, main_work, kept, ..<_>::default() };
    }

    fn issue(&mut self, slot: usize, instruction: &Instruction, at: Cycle) {
        let account = &mut self.accounts[slot];
        (account.last_level, account.last_issue) = (instruction.level, (at, instruction.cost));
    }

    fn enter(&mut self, slot: usize) {
        self.accounts[slot].main_nodes += 1;
    }

    fn skip(&mut self, slot: usize, addresses: Range<usize>) {
        self.skips[addresses.start] += 1;
        self.skips[addresses.end] -= 1;
        let (account, skipped) = (&mut self.accounts[slot], self.program.totals(addresses));
        account.kept.remove(skipped, 1);
        account.main_nodes -= skipped.nodes;
        account.main_work -= u64::from(skipped.work);
    }

    fn stall(&mut self, slot: usize, cause: Cause, level: u8, cycles: Range<Cycle>) {
        let (account, length) = (&mut self.accounts[slot], cycles.end - cycles.start);
        account.kept.cycles_by_cause[cause as usize] += length;
        account.last_level = level;
        self.extra_by_level[usize::from(level)] += length as i64;
    }

    fn checkpoint(&mut self, slot: usize, check: &Check, pc: usize) {
        self.checkpoints[slot][check.place] = (self.accounts[slot].kept, pc);
    }

    fn drop_work(&mut self, slot: usize, check: &Check, pc: usize, undone: Range<Cycle>) {
        let account = &mut self.accounts[slot];
        self.extra_by_level[usize::from(account.last_level)] -= (undone.end - undone.start) as i64;
        let (start, Cost { beats, work, .. }) = std::mem::take(&mut account.last_issue);
        if start + Cycle::from(beats) > undone.start {
            let beats_left = start + Cycle::from(beats) - undone.start;
            account.main_work -= beats_left * u64::from(work / beats.max(1));
        }
        let (kept, from) = self.checkpoints[slot][check.place];
        account.kept = kept;
        account.kept.remove(self.program.totals(from..pc), 1);
    }

    fn job(&mut self, slot: usize, _: &Check, job: JobEnded) {
        let account = &mut self.accounts[slot];
        account.speculative_work += job.work;
        account.kept.speculative_work += if job.outcome == Outcome::Taken { job.work } else { 0 };
        account.unit_cycles += job.until - job.held_from;
        account.unit_port_wait_cycles += job.port_wait;
        let peak = &mut self.tally.peak_units[usize::from(job.pool)];
        if u32::from(job.unit) >= *peak && job.until > job.held_from {
            *peak = u32::from(job.unit) + 1;
        }
    }

    fn verdict(&mut self, check: &Check, outcome: Option<Outcome>) {
        self.outcomes[check.id as usize][outcome.map_or(SKIPPED, |it| it as usize)] += 1;
    }

    fn end(&mut self, slot: usize, frame: usize, at: Cycle) {
        let (account, tally) = (&self.accounts[slot], &mut *self.tally);
        let cycles = at - account.began;
        self.timings[frame] = FrameTiming { cycles, main_nodes: account.main_nodes };
        tally.add_work(cycles, account.main_work, account.speculative_work, account.kept);
        tally.main_nodes += u128::from(account.main_nodes);
        tally.unit_cycles += u128::from(account.unit_cycles);
        tally.unit_port_wait_cycles += u128::from(account.unit_port_wait_cycles);
    }
}
