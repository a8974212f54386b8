//! A block's way through the main unit's program.

use super::Block;
use super::checks::{Attempt, Live};
use super::jobs::Job;
use super::log::Entry;
use super::times::{Frames, Times};
use crate::program::{Action, Instruction};
use crate::{Cycle, FrameTiming};

pub(super) struct Sweep<'a, T> {
    pub block: Block<'a>,
    pub zero: T,
    /// When each frame gets to the present instruction, or its deadline if that is sooner.
    pub now: T,
    pub deadline: T,
    /// The frames that get to it before their deadline.
    pub active: Frames,
    /// When each frame's latest result is complete. Kept only if operations overlap.
    pub settled: T,
    /// The live checks. The next to end is last.
    pub live: Vec<Live>,
    /// By place.
    pub attempts: Vec<Attempt<T>>,
    /// By place, then pool.
    pub jobs: Vec<Job<T>>,
    pub nodes: T,
    pub cycles_by_level: Vec<T>,
    pub main_work: u64,
    pub speculative_work: u64,
    /// What can be counted only when it is known which work was dropped, and the stalls' lengths.
    pub log: Vec<Entry>,
    pub stalls: Vec<T>,
}

impl<'a, T: Times> Sweep<'a, T> {
    #[inline(always)]
    pub fn new(block: Block<'a>, zero: T) -> Self {
        let program = block.program;
        let frames = u64::MAX.checked_shr(64 - block.timings.len() as u32).unwrap_or(0);
        Self {
            block,
            zero,
            now: zero,
            deadline: zero.all(T::NEVER).only(frames),
            active: frames,
            settled: zero,
            live: Vec::with_capacity(program.places),
            attempts: vec![Attempt::new(zero); program.places],
            jobs: vec![Job::new(zero); program.places * program.pools.len()],
            nodes: zero,
            cycles_by_level: vec![zero; program.levels],
            main_work: 0,
            speculative_work: 0,
            log: Vec::with_capacity(program.checks.len()),
            stalls: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn run(mut self) {
        let program = self.block.program;
        let mut pc = 0;
        while pc < program.end() || !self.live.is_empty() {
            let next_end = self.live.last().map_or(program.end(), |check| check.resume as usize);
            if pc == next_end {
                self.close(pc as u32);
            } else if self.active == 0 {
                pc = next_end;
            } else {
                self.step(&program.instructions[pc]);
                pc += 1;
            }
        }
        self.finish();
    }

    #[inline(always)]
    fn step(&mut self, instruction: &Instruction) {
        if let Action::Join(branch) = instruction.action {
            return self.join(branch);
        }
        // All its checks start, and its operation too, even if one of them accepts in no time.
        let (starting, cost) = (self.active, instruction.cost);
        for &check in self.block.program.launched_by(instruction) {
            self.launch(check, starting);
        }
        if instruction.enters_node {
            self.count_entry(starting);
        }
        if cost.work > 0 {
            self.count_work(starting, cost.beats.into(), cost.work.into());
        }
        if self.block.plan.overlaps {
            self.settled = self.settled.max(self.now.after(cost.latency.into()));
        }
        if cost.gap > 0 {
            self.advance(instruction.level, self.now.after(cost.gap.into()));
        }
    }

    #[inline(always)]
    pub fn count_entry(&mut self, frames: Frames) {
        self.nodes = self.nodes.plus(self.zero.all(1).only(frames));
    }

    /// Counts an operation that these frames start now, less its beats past their deadlines.
    #[inline(always)]
    fn count_work(&mut self, frames: Frames, beats: u64, work: u64) {
        self.main_work += if beats == 1 {
            u64::from(self.active.count_ones()) * work
        } else {
            let (count, room) = (u64::from(frames.count_ones()), self.deadline.minus(self.now));
            let undone = count * beats - room.min(self.zero.all(beats)).sum();
            count * work - undone * (work / beats.max(1))
        };
    }

    /// Moves each frame's clock on, as far as its deadline, and charges that to a level.
    #[inline(always)]
    pub fn advance(&mut self, level: u8, until: T) {
        let (until, spent) =
            (until.min(self.deadline), &mut self.cycles_by_level[usize::from(level)]);
        *spent = spent.plus(until.minus(self.now));
        self.now = until;
        self.active = until.before(self.deadline);
    }

    /// When all that each frame has started is complete.
    #[inline(always)]
    pub fn inputs_ready(&self) -> T {
        if self.block.plan.overlaps { self.settled.max(self.now) } else { self.now }
    }

    #[inline(always)]
    fn finish(mut self) {
        let kept = self.count_kept();
        let tally = self.block.tally;
        for (frame, timing) in self.block.timings.iter_mut().enumerate() {
            let (cycles, main_nodes) = (self.now.get(frame), self.nodes.get(frame) as u32);
            *timing = FrameTiming { cycles, main_nodes };
        }
        for (total, cycles) in tally.cycles_by_level.iter_mut().zip(&self.cycles_by_level) {
            *total += u128::from(cycles.sum());
        }
        let mut unit_cycles: Cycle = 0;
        for job in &self.jobs {
            unit_cycles += job.held_in_all.sum();
        }
        tally.unit_cycles += u128::from(unit_cycles);
        tally.main_nodes += u128::from(self.nodes.sum());
        tally.add_work(self.now.sum(), self.main_work, self.speculative_work, kept);
    }
}
