//! The listener that counts.

use serde::{Deserialize, Serialize};

use crate::event::{Event, Listener, Scope};
use crate::per_slot::PerSlot;
use crate::{Cause, Cycle, Machine, Outcome};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct FrameTiming {
    pub cycles: Cycle,
    pub main_nodes: u32,
}

/// What became of one check, counted over the frames in which its node started.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct CheckCounts {
    pub taken: u64,
    /// Accepted too late to matter.
    pub unused: u64,
    pub rejected: u64,
    pub cancelled: u64,
    /// It never got a unit.
    pub skipped: u64,
}

/// Sums over frames. They are whole numbers, so tallies add up alike in any order.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally {
    pub main_nodes: u128,
    /// In the order of [`Cause::ALL`]; they add up to the frames' cycles.
    pub cycles_by_cause: [u128; 8],
    /// By log2 of the node's size; they add up to the frames' cycles too.
    pub cycles_by_level: Vec<u128>,
    /// PE-cycles.
    pub main_work: u128,
    pub main_work_dropped: u128,
    pub speculative_work: u128,
    /// The part that did not end up in the frame's word.
    pub speculative_work_wasted: u128,
    /// Cycles for which speculative units were held, and of those, spent waiting for a port.
    pub unit_cycles: u128,
    pub unit_port_wait_cycles: u128,
    /// The most units of each pool that were in use at once.
    pub peak_units: Vec<u32>,
    /// By `CheckId`.
    pub checks: Vec<CheckCounts>,
}

impl Tally {
    /// Adds `other`, as if its frames had run `times` times.
    pub fn add(&mut self, other: &Self, times: u64) {
        fn merge<T: Default + Clone>(into: &mut Vec<T>, from: &[T], add: impl Fn(&mut T, &T)) {
            into.resize(into.len().max(from.len()), T::default());
            into.iter_mut().zip(from).for_each(|(into, from)| add(into, from));
        }
        let add = |into: &mut u128, from: &u128| *into += from * u128::from(times);
        add(&mut self.main_nodes, &other.main_nodes);
        self.cycles_by_cause
            .iter_mut()
            .zip(&other.cycles_by_cause)
            .for_each(|(into, from)| add(into, from));
        merge(&mut self.cycles_by_level, &other.cycles_by_level, add);
        add(&mut self.main_work, &other.main_work);
        add(&mut self.main_work_dropped, &other.main_work_dropped);
        add(&mut self.speculative_work, &other.speculative_work);
        add(&mut self.speculative_work_wasted, &other.speculative_work_wasted);
        add(&mut self.unit_cycles, &other.unit_cycles);
        add(&mut self.unit_port_wait_cycles, &other.unit_port_wait_cycles);
        merge(&mut self.peak_units, &other.peak_units, |into, from| *into = *from.max(into));
        merge(&mut self.checks, &other.checks, |into, from| into.add(from, times));
    }
}

impl CheckCounts {
    pub fn add(&mut self, other: &Self, times: u64) {
        self.taken += other.taken * times;
        self.unused += other.unused * times;
        self.rejected += other.rejected * times;
        self.cancelled += other.cancelled * times;
        self.skipped += other.skipped * times;
    }

    /// The share of verdicts that accepted, if there were any.
    pub fn success_rate(&self) -> Option<f64> {
        let judged = self.taken + self.unused + self.rejected;
        (judged > 0).then(|| (self.taken + self.unused) as f64 / judged as f64)
    }
}

/// The part of a frame's account that a drop rolls back.
#[derive(Clone, Copy, Default)]
struct Kept {
    cycles_by_cause: [Cycle; 8],
    main_work: u64,
    speculative_work: u64,
}

#[derive(Clone)]
struct Account {
    began: Cycle,
    main_nodes: u32,
    kept: Kept,
    checkpoints: [Kept; Scope::COUNT],
    cycles_by_level: [Cycle; 32],
    main_work: u64,
    speculative_work: u64,
    unit_cycles: Cycle,
    unit_port_wait_cycles: Cycle,
    /// The level of the latest operation or stall.
    last_level: u8,
    /// When the latest operation's beats end, how many there are, and its work.
    last_issue: (Cycle, u32, u32),
}

pub(crate) struct Tallier<'a, const ALONE: bool> {
    tally: &'a mut Tally,
    timings: &'a mut [FrameTiming],
    accounts: PerSlot<Account, ALONE>,
    /// How often the stretch from each instruction ran.
    stretches: Vec<u8>,
}

impl<'a, const ALONE: bool> Tallier<'a, ALONE> {
    pub fn new(machine: &Machine, tally: &'a mut Tally, timings: &'a mut [FrameTiming]) -> Self {
        tally.cycles_by_level.resize(machine.levels, 0);
        tally.peak_units.resize(machine.pools.len(), 0);
        tally.checks.resize(machine.checks, CheckCounts::default());
        let account = Account {
            began: 0,
            main_nodes: 0,
            kept: Kept::default(),
            checkpoints: [Kept::default(); Scope::COUNT],
            cycles_by_level: [0; 32],
            main_work: 0,
            speculative_work: 0,
            unit_cycles: 0,
            unit_port_wait_cycles: 0,
            last_level: 0,
            last_issue: (0, 0, 0),
        };
        let stretches = vec![0; machine.instructions.len()];
        Self { tally, timings, accounts: PerSlot::new(account, machine.slots), stretches }
    }

    /// Shares out the cycles of the stretches among the levels.
    pub fn finish(self, machine: &Machine) {
        for (first, &times) in self.stretches.iter().enumerate().filter(|(_, times)| **times > 0) {
            let from_first = &machine.instructions[first..];
            for it in &from_first[..from_first[0].stretch.length.into()] {
                self.tally.cycles_by_level[usize::from(it.level)] +=
                    u128::from(u64::from(times) * u64::from(it.cost.gap));
            }
        }
    }

    /// Moves a finished frame's account to the tally, leaving it empty.
    fn settle(&mut self, slot: usize, frame: usize, at: Cycle) {
        use std::mem::take;
        let (account, tally) = (&mut self.accounts[slot], &mut *self.tally);
        self.timings[frame] =
            FrameTiming { cycles: at - account.began, main_nodes: account.main_nodes };
        let kept = take(&mut account.kept);
        let add = |total: &mut u128, part: u64| *total += u128::from(part);
        add(&mut tally.main_nodes, take(&mut account.main_nodes).into());
        tally
            .cycles_by_cause
            .iter_mut()
            .zip(kept.cycles_by_cause)
            .for_each(|(total, part)| add(total, part));
        tally
            .cycles_by_level
            .iter_mut()
            .zip(&mut account.cycles_by_level)
            .for_each(|(total, part)| add(total, take(part)));
        add(&mut tally.main_work_dropped, account.main_work - kept.main_work);
        add(&mut tally.main_work, take(&mut account.main_work));
        add(&mut tally.speculative_work_wasted, account.speculative_work - kept.speculative_work);
        add(&mut tally.speculative_work, take(&mut account.speculative_work));
        add(&mut tally.unit_cycles, take(&mut account.unit_cycles));
        add(&mut tally.unit_port_wait_cycles, take(&mut account.unit_port_wait_cycles));
    }
}

impl Account {
    #[inline(always)]
    fn issue(&mut self, beats: u32, gap: u32, work: u32) {
        self.kept.cycles_by_cause[Cause::Useful as usize] += Cycle::from(beats);
        self.kept.cycles_by_cause[Cause::PipelineFill as usize] += Cycle::from(gap - beats);
        self.kept.main_work += u64::from(work);
        self.main_work += u64::from(work);
    }

    #[inline(always)]
    fn spend(&mut self, level: u8, cycles: Cycle) {
        self.cycles_by_level[usize::from(level) % 32] += cycles;
        self.last_level = level;
    }

    fn drop_back_to(&mut self, scope: Scope, at: Cycle) {
        let elapsed = at - self.began;
        let overshoot = self.kept.cycles_by_cause.iter().sum::<Cycle>() - elapsed;
        self.cycles_by_level[usize::from(self.last_level)] -= overshoot;
        let (beats_end, beats, work) = std::mem::take(&mut self.last_issue);
        if beats_end > at {
            self.main_work -= (beats_end - at) * u64::from(work / beats.max(1));
        }
        self.kept = self.checkpoints[scope.index()];
        self.kept.cycles_by_cause[Cause::Dropped as usize] +=
            elapsed - self.kept.cycles_by_cause.iter().sum::<Cycle>();
    }
}

impl<const ALONE: bool> Listener for Tallier<'_, ALONE> {
    const TAKES_STRETCHES: bool = true;

    #[inline(always)]
    fn on(&mut self, slot: usize, event: Event) {
        let account = &mut self.accounts[slot];
        match event {
            Event::Begin { at } => account.began = at,
            Event::Enter => account.main_nodes += 1,
            Event::Issue { level, at, beats, gap, work, .. } => {
                account.issue(beats, gap, work);
                account.last_issue = (at + Cycle::from(beats), beats, work);
                account.spend(level, gap.into());
            }
            Event::Stretch { first, stretch } => {
                account.main_nodes += u32::from(stretch.nodes_entered);
                account.issue(stretch.cost.beats, stretch.cost.gap, stretch.cost.work);
                self.stretches[first] += 1;
            }
            Event::Stall { cause, level, from, until } => {
                account.kept.cycles_by_cause[cause as usize] += until - from;
                account.spend(level, until - from);
            }
            Event::Checkpoint { scope } => account.checkpoints[scope.index()] = account.kept,
            Event::Drop { scope, at } => account.drop_back_to(scope, at),
            Event::SideCheck { .. } => {}
            Event::Job(job) => {
                account.speculative_work += job.work;
                account.kept.speculative_work +=
                    if job.outcome == Outcome::Taken { job.work } else { 0 };
                account.unit_cycles += job.until - job.held_from;
                account.unit_port_wait_cycles += job.port_wait;
                let peak = &mut self.tally.peak_units[usize::from(job.pool)];
                *peak = (*peak).max(if job.until > job.held_from {
                    u32::from(job.unit) + 1
                } else {
                    0
                });
            }
            Event::Verdict { check, outcome } => {
                let counts = &mut self.tally.checks[check as usize];
                *match outcome {
                    None => &mut counts.skipped,
                    Some(Outcome::Taken) => &mut counts.taken,
                    Some(Outcome::Unused) => &mut counts.unused,
                    Some(Outcome::Rejected) => &mut counts.rejected,
                    Some(Outcome::Cancelled | Outcome::Done) => &mut counts.cancelled,
                } += 1;
            }
            Event::End { frame, at } => self.settle(slot, frame, at),
        }
    }
}
