//! Jobs on the speculative units: who gets which unit, and when it is free again.

use specsc_arch::{Dispatch, Late};

use super::queue::{CheckRef, Due};
use super::{Engine, NEVER};
use crate::event::{JobEnded, Listener};
use crate::program::Check;
use crate::{Cycle, Outcome};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum JobState {
    #[default]
    Queued,
    WaitingForPort,
    /// Its start and end are known.
    Started,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Job {
    pub state: JobState,
    unit: u16,
    port: Option<u16>,
    /// Cycles for which it reads the main unit's memory.
    read_beats: u32,
    held_from: Cycle,
    /// When it could start, given a port.
    ready: Cycle,
    from: Cycle,
    pub until: Cycle,
    /// The latest start that would have its word in time, as far as can be told beforehand.
    latest_start: i64,
}

impl<L: Listener> Engine<'_, L> {
    /// Finds a check's job a unit, or a place in the queue. Returns false if it is skipped.
    pub(super) fn dispatch(&mut self, which: CheckRef, now: Cycle) -> bool {
        let free = self.best_free_unit(self.check(which), now);
        let unit = match self.program.control.dispatch {
            _ if self.units.is_empty() => None,
            _ if free.is_some() && self.waiting_jobs.is_empty() => free,
            Dispatch::Skip => None,
            Dispatch::Preempt => self.preempt(which, now),
            Dispatch::Queue => {
                self.waiting_jobs.push(which);
                return true;
            }
        };
        unit.map(|unit| self.assign(which, unit, now)).is_some()
    }

    pub(super) fn serve_waiting_jobs(&mut self, now: Cycle) {
        while let Some(&which) = self.waiting_jobs.first() {
            let Some(unit) = self.best_free_unit(self.check(which), now) else { return };
            self.waiting_jobs.remove(0);
            self.assign(which, unit, now);
        }
    }

    /// The free unit that is quickest at the job; on a tie the narrowest, then the first.
    fn best_free_unit(&self, check: &Check, now: Cycle) -> Option<usize> {
        let mut best: Option<usize> = None;
        for unit in (0..self.units.len()).filter(|&unit| self.units[unit] <= now) {
            if self.program.pools.len() == 1 {
                return Some(unit);
            }
            let preference = |unit| self.program.preference(check, self.pool_of(unit));
            best = best.filter(|&best| preference(best) <= preference(unit)).or(Some(unit));
        }
        best
    }

    fn pool_of(&self, unit: usize) -> usize {
        self.program.units[unit].0.into()
    }

    /// A job's slack is this, less the cycle in which it starts.
    fn latest_start(&mut self, which: CheckRef, unit: usize) -> i64 {
        let check = self.check(which);
        let wanted = self.attempt(which).inputs_ready + check.wanted_after;
        wanted as i64 - check.plans[self.pool_of(unit)].cycles as i64
    }

    /// When a job that gets its unit now could start.
    fn ready_at(&mut self, which: CheckRef, now: Cycle) -> Cycle {
        let dispatch_cycles = Cycle::from(self.program.control.dispatch_cycles);
        self.attempt(which).inputs_ready.max(now) + dispatch_cycles
    }

    /// Cancels the running job with the least slack, if the new one would have more.
    fn preempt(&mut self, which: CheckRef, now: Cycle) -> Option<usize> {
        let holders = self.unit_jobs.iter().map(|it| &self.attempts[usize::from(it.attempt)]);
        let (least_slack, unit) = (holders.zip(0..))
            // The main unit has already counted on a job that it has joined.
            .filter(|(holder, _)| holder.joined == NEVER)
            .map(|(holder, unit)| (holder.job.latest_start - holder.job.from as i64, unit))
            .min()?;
        if self.latest_start(which, unit) - self.ready_at(which, now) as i64 <= least_slack {
            return None;
        }
        self.close(self.unit_jobs[unit], now, false);
        Some(unit)
    }

    fn assign(&mut self, which: CheckRef, unit: usize, now: Cycle) {
        let pool = self.pool_of(unit);
        let plan = &self.check(which).plans[pool];
        let cycles = match plan.is_fixed() {
            true => plan.cycles,
            false => self.program.pools[pool].cycles(plan, &self.verdicts(which.slot())),
        };
        let (ready, read_beats) = (self.ready_at(which, now), cycles.min(plan.read_beats.into()));
        self.attempt(which).job = Job {
            state: JobState::WaitingForPort,
            unit: unit as u16,
            port: None,
            read_beats: read_beats as u32,
            held_from: now,
            ready,
            from: ready,
            until: ready + cycles,
            latest_start: self.latest_start(which, unit),
        };
        self.unit_jobs[unit] = which;
        if self.ports.is_empty() || read_beats == 0 {
            self.start_job(which);
        } else {
            self.units[unit] = NEVER;
            self.queue.request(ready, ready, Due::Read(which));
        }
    }

    /// A job asks for a port to read its LLRs through.
    pub(super) fn read_input(&mut self, which: CheckRef, now: Cycle) {
        let Job { ready, read_beats, .. } = self.attempt(which).job;
        let port = match self.free_port(now) {
            Ok(port) => port,
            Err(free_at) => return self.queue.request(free_at, ready, Due::Read(which)),
        };
        port.into_iter().for_each(|port| self.ports[port] = now + Cycle::from(read_beats));
        let job = &mut self.attempt(which).job;
        (job.from, job.until) = (now, now + (job.until - job.from));
        job.port = port.map(|port| port as u16);
        self.start_job(which);
        if self.attempt(which).joined != NEVER {
            match self.program.control.late {
                Late::Race => self.race_verdict(which),
                _ => self.queue.request(now, now, Due::Frame(which.slot)),
            }
        }
    }

    fn start_job(&mut self, which: CheckRef) {
        let job = &mut self.attempt(which).job;
        job.state = JobState::Started;
        let (unit, until) = (usize::from(job.unit), job.until);
        self.units[unit] = until;
        if self.program.control.dispatch == Dispatch::Queue {
            self.queue.push(until, Due::UnitFree);
        }
        if !self.check(which).is_branch {
            self.expect_verdict(which, until);
        }
    }

    /// Reports a job, and frees what it still holds. Returns false if it never got a unit.
    pub(super) fn end_job(&mut self, which: CheckRef, now: Cycle, outcome: Outcome) -> bool {
        let (slot, check, job) = (which.slot(), self.check(which), self.attempt(which).job);
        if job.state == JobState::Queued {
            self.waiting_jobs.retain(|waiting| *waiting != which);
            return false;
        }
        let started = job.state == JobState::Started;
        let (pool, unit) = self.program.units[usize::from(job.unit)];
        let plan = &check.plans[usize::from(pool)];
        let (mut from, mut until, mut work) = (job.from, job.until, plan.work);
        let cut_short = !started || now < job.until;
        if cut_short {
            self.free_unit(which, &job, now);
            (from, until) = (if started { from.min(now) } else { now }, now);
        }
        if cut_short || !plan.is_fixed() {
            let pool = &self.program.pools[usize::from(pool)];
            work = pool.work(plan, until - from, &self.verdicts(slot));
        }
        let ended = JobEnded {
            pool,
            unit,
            held_from: job.held_from,
            from,
            until,
            port_wait: from.saturating_sub(job.ready),
            read_beats: (until - from).min(job.read_beats.into()) as u32,
            work,
            outcome,
        };
        self.report(slot, |to| to.job(slot, check, ended));
        true
    }

    fn free_unit(&mut self, which: CheckRef, job: &Job, now: Cycle) {
        self.units[usize::from(job.unit)] = now;
        if job.state == JobState::WaitingForPort {
            self.queue.cancel(Due::Read(which));
        }
        if let Some(port) = job.port.filter(|_| job.from + Cycle::from(job.read_beats) > now) {
            self.ports[usize::from(port)] = now;
            self.queue.retry_requests(now);
        }
        if !self.waiting_jobs.is_empty() {
            self.queue.push(now, Due::UnitFree);
        }
    }
}
