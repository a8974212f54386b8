//! Jobs in every lane. A pool has a free unit if fewer than all are held by the live checks' jobs.

use super::log::Entry;
use super::plan::Offer;
use super::sweep::Sweep;
use super::times::{Frames, Times, each};
use crate::Cycle;
use crate::program::{Check, verdicts};

/// A check's job on one pool.
#[derive(Clone, Copy)]
pub(super) struct Job<T> {
    /// The frames in which it got a unit of this pool.
    frames: Frames,
    /// Those in which it was abandoned.
    abandoned: Frames,
    /// How many of the pool's units were busy then.
    busy: T,
    held_from: T,
    from: T,
    /// When it frees its unit: 0 in the other frames.
    until: T,
    /// Cycles for which this job, and the earlier ones in its place, held a unit.
    pub held_in_all: T,
}

impl<T: Times> Job<T> {
    #[inline(always)]
    pub fn new(zero: T) -> Self {
        let [busy, held_from, from, until, held_in_all] = [zero; 5];
        Self { frames: 0, abandoned: 0, busy, held_from, from, until, held_in_all }
    }
}

impl<T: Times> Sweep<'_, T> {
    /// Starts a check's job in those of these frames that have a free unit, and returns them.
    #[inline(always)]
    pub fn dispatch(&mut self, index: u32, frames: Frames) -> Frames {
        let (program, plan) = (self.block.program, self.block.plan);
        let (check, pools) = (&program.checks[index as usize], program.pools.len());
        let from = self.inputs_ready().after(program.control.dispatch_cycles.into());
        let mut waiting = frames;
        for &Offer { pool, .. } in plan.offers(index) {
            let mut busy = self.zero;
            for other in &self.live {
                if other.needs_unit {
                    let until = self.jobs[other.place as usize * pools + pool].until;
                    busy = busy.count_before(self.now, until);
                }
            }
            let frames = waiting & busy.before(self.zero.all(plan.units[pool]));
            waiting &= !frames;

            let job_plan = &check.plans[pool];
            let mut cycles = self.zero.all(job_plan.cycles);
            if !job_plan.is_fixed() {
                for frame in each(frames) {
                    let accepts = verdicts(self.block.accepted, frame);
                    cycles.set(frame, program.pools[pool].cycles(job_plan, &accepts));
                }
            }
            let job = &mut self.jobs[check.place * pools + pool];
            (job.frames, job.abandoned, job.busy) = (frames, 0, busy);
            (job.held_from, job.from) = (self.now, from);
            job.until = from.plus(cycles).only(frames);
        }
        frames & !waiting
    }

    /// When a check's job ends, on whichever pool it has.
    #[inline(always)]
    pub fn job_ends(&self, check: &Check) -> T {
        let (pools, mut until) = (self.block.program.pools.len(), self.zero);
        for job in &self.jobs[check.place * pools..][..pools] {
            until = until.max(job.until);
        }
        until
    }

    #[inline(always)]
    pub fn abandon_job(&mut self, index: u32, frames: Frames) {
        let program = self.block.program;
        let (place, pools) = (program.checks[index as usize].place, program.pools.len());
        for job in &mut self.jobs[place * pools..][..pools] {
            job.abandoned = frames & job.frames;
            job.until = job.until.except(job.abandoned, self.now);
        }
    }

    /// Counts the job of a check that ends `now`, and whose word the `taken` frames take.
    #[inline(always)]
    pub fn end_job(&mut self, index: u32, now: T, taken: Frames) {
        let (program, plan) = (self.block.program, self.block.plan);
        let check = &program.checks[index as usize];
        for &offer in plan.offers(index) {
            let job = &mut self.jobs[check.place * program.pools.len() + offer.pool];
            if job.frames == 0 {
                continue;
            }
            let until = job.until.min(now);
            let held = until.minus(job.held_from).max(self.zero);
            job.held_in_all = job.held_in_all.plus(held);

            let peak = &mut self.block.tally.peak_units[offer.pool];
            if Cycle::from(*peak) < plan.units[offer.pool] {
                let above = job.frames & !job.busy.before(self.zero.all((*peak).into()));
                for frame in each(above & self.zero.before(held)) {
                    *peak = u32::max(*peak, job.busy.get(frame) as u32 + 1);
                }
            }

            let job_plan = &check.plans[offer.pool];
            let cut_short = job.abandoned | now.before(job.until);
            let whole = if job_plan.is_fixed() { job.frames & !cut_short } else { 0 };
            let ran = until.minus(job.from).max(self.zero);
            let mut work = u64::from(whole.count_ones()) * job_plan.work;
            if let Some(table) = plan.work_table(offer).filter(|_| job_plan.cycles > 0) {
                for frame in each(cut_short) {
                    work += u64::from(table[ran.get(frame) as usize]);
                }
            } else {
                for frame in each(job.frames & !whole) {
                    let accepts = verdicts(self.block.accepted, frame);
                    work += program.pools[offer.pool].work(job_plan, ran.get(frame), &accepts);
                }
            }
            self.speculative_work += work;

            if taken & job.frames != 0 {
                let pool = Some(offer.pool as u16);
                self.log.push(Entry::Taken { check: index, pool, frames: taken & job.frames });
            }
        }
    }
}
