//! Jobs on the speculative units: who gets which unit, and when it is free again.

use specsc_arch::{Dispatch, Late};

use super::queue::{Due, NodeRef, Requester, Source};
use super::{Check, Engine, Job, JobState, NEVER};
use crate::event::{Event, JobEnded, Listener};
use crate::machine::{JobKind, Side};
use crate::{Cycle, Outcome};

impl<'a> Job<'a> {
    #[inline(always)]
    fn queued(check: Check<'a>, pool: usize) -> Self {
        Self {
            check,
            plan: &check.side.plans[pool],
            state: JobState::Queued,
            unit: 0,
            port: None,
            held_from: NEVER,
            ready: NEVER,
            from: NEVER,
            until: NEVER,
            joined: NEVER,
            verdict_at: NEVER,
            taken: false,
        }
    }

    /// Cycles for which it reads the main unit's memory.
    #[inline(always)]
    fn read_beats(&self) -> Cycle {
        (self.until - self.from).min(self.plan.read_beats.into())
    }
}

impl<'a, L: Listener, const ALONE: bool> Engine<'a, L, ALONE> {
    #[inline(always)]
    pub(super) fn dispatch(&mut self, node: NodeRef, kind: JobKind, check: Check<'a>, now: Cycle) {
        let side = check.side;
        let free = self.best_free_unit(side, now).filter(|_| ALONE || self.waiting_jobs.is_empty());
        let unit = match self.machine.dispatch {
            _ if ALONE || free.is_some() || self.units.is_empty() => free,
            Dispatch::Skip => None,
            Dispatch::Preempt => self.preempt(node, side, now),
            Dispatch::Queue => {
                self.node(node).jobs[kind as usize] = Some(Job::queued(check, 0));
                self.mark_open(node);
                return self.waiting_jobs.push((node, kind));
            }
        };
        match unit {
            Some(unit) => self.assign(node, kind, check, unit, now),
            None => self.emit(node.slot(), Event::Verdict { check: side.check, outcome: None }),
        }
    }

    pub(super) fn serve_waiting_jobs(&mut self, now: Cycle) {
        while let Some(&(node, kind)) = self.waiting_jobs.first() {
            let check = self.job(node, kind).check;
            let Some(unit) = self.best_free_unit(check.side, now) else { return };
            self.waiting_jobs.remove(0);
            self.assign(node, kind, check, unit, now);
        }
    }

    /// The free unit that is quickest at the job; on a tie the narrowest, then the first.
    #[inline(always)]
    fn best_free_unit(&self, side: &Side, now: Cycle) -> Option<usize> {
        if ALONE || self.machine.pools.len() <= 1 {
            return self.units.iter().position(|&free_at| free_at <= now);
        }
        (0..self.units.len()).filter(|&unit| self.units[unit] <= now).min_by_key(|&unit| {
            let pool = self.pool_of(unit);
            (side.plans[pool].cycles, self.machine.pools[pool].pes)
        })
    }

    fn pool_of(&self, unit: usize) -> usize {
        if ALONE { 0 } else { self.machine.units[unit].0.into() }
    }

    /// Cycles to spare if a job that can start at `from` runs on `unit`; negative if it is late.
    fn slack(&mut self, node: NodeRef, side: &Side, unit: usize, from: Cycle) -> i64 {
        let wanted = self.node(node).llrs_ready + side.wanted_after;
        wanted as i64 - (from + side.plans[self.pool_of(unit)].cycles) as i64
    }

    /// Cancels the running job with the least slack, if the new one would have more.
    fn preempt(&mut self, node: NodeRef, side: &Side, now: Cycle) -> Option<usize> {
        let (least_slack, unit) = (0..self.units.len())
            .filter_map(|unit| {
                let (holder, kind) = self.unit_jobs[unit];
                let job = *self.job(holder, kind);
                // The main unit has already counted on a job that it has joined.
                (job.joined == NEVER)
                    .then(|| (self.slack(holder, job.check.side, unit, job.from), unit))
            })
            .min()?;
        let from = self.node(node).llrs_ready.max(now) + self.machine.dispatch_cycles;
        if self.slack(node, side, unit, from) <= least_slack {
            return None;
        }
        let (holder, kind) = self.unit_jobs[unit];
        let job = self.node(holder).jobs[kind as usize].take()?;
        self.queue.withdraw(holder, Source::Job(kind));
        self.end_job(holder, kind, job, now, Outcome::Cancelled);
        Some(unit)
    }

    #[inline(always)]
    fn assign(&mut self, node: NodeRef, kind: JobKind, check: Check<'a>, unit: usize, now: Cycle) {
        let pool = self.pool_of(unit);
        let queued = Job::queued(check, pool);
        let cycles = match queued.plan.is_fixed() {
            true => queued.plan.cycles,
            false => self.machine.pools[pool].cycles(queued.plan, &self.verdicts(node.slot())),
        };
        let llrs_ready = if ALONE { now } else { self.node(node).llrs_ready.max(now) };
        let ready = llrs_ready + self.machine.dispatch_cycles;
        let (from, until) = (ready, ready + cycles);
        let mut job = Job { unit: unit as u16, held_from: now, ready, from, until, ..queued };
        if !ALONE {
            self.unit_jobs[unit] = (node, kind);
        }
        if ALONE || self.ports.is_empty() || job.read_beats() == 0 {
            self.start_job(node, kind, &mut job);
        } else {
            (job.state, self.units[unit]) = (JobState::WaitingForPort, NEVER);
            self.queue.push(ready, Due::Request { since: ready, by: Requester::Job(node, kind) });
        }
        self.node(node).jobs[kind as usize] = Some(job);
        self.mark_open(node);
    }

    /// A job asks for a port to read its LLRs through.
    pub(super) fn read_input(&mut self, node: NodeRef, kind: JobKind, now: Cycle) {
        let mut job = *self.job(node, kind);
        let port = match self.free_port(now) {
            Ok(port) => port,
            Err(free_at) => {
                let request = Due::Request { since: job.ready, by: Requester::Job(node, kind) };
                return self.queue.push(free_at, request);
            }
        };
        port.into_iter().for_each(|port| self.ports[port] = now + job.read_beats());
        (job.from, job.until) = (now, now + (job.until - job.from));
        job.port = port.map(|port| port as u16);
        self.start_job(node, kind, &mut job);
        *self.job(node, kind) = job;
        if job.joined != NEVER {
            let request = Due::Request { since: now, by: Requester::Frame(node.slot) };
            match self.machine.late {
                Late::Race => self.race_verdict(node),
                _ => self.queue.push(now, request),
            }
        }
    }

    #[inline(always)]
    fn start_job(&mut self, node: NodeRef, kind: JobKind, job: &mut Job<'a>) {
        job.state = JobState::Started;
        self.units[usize::from(job.unit)] = job.until;
        if !ALONE && self.machine.dispatch == Dispatch::Queue {
            self.queue.push(job.until, Due::UnitFree);
        }
        if kind == JobKind::Parity && job.check.accepts {
            let finish = job.until + self.machine.commit_cycles;
            self.queue.push(finish, Due::Accept(node, Source::Job(kind)));
        }
    }

    /// Reports a job, and frees what it still holds.
    #[inline(always)]
    pub(super) fn end_job(
        &mut self,
        node: NodeRef,
        kind: JobKind,
        job: Job<'a>,
        now: Cycle,
        outcome: Outcome,
    ) {
        let (slot, side) = (node.slot(), job.check.side);
        if !ALONE && job.state == JobState::Queued {
            self.waiting_jobs.retain(|waiting| *waiting != (node, kind));
            return self.emit(slot, Event::Verdict { check: side.check, outcome: None });
        }
        let started = ALONE || job.state == JobState::Started;
        let (pool, unit) =
            if ALONE { (0, job.unit) } else { self.machine.units[usize::from(job.unit)] };
        let (mut from, mut until, mut work) = (job.from, job.until, job.plan.work);
        let cut_short = !started || now < job.until;
        if cut_short {
            self.free_unit(node, kind, &job, now);
            (from, until) = (if started { from.min(now) } else { now }, now);
        }
        if cut_short || !job.plan.is_fixed() {
            let pool = &self.machine.pools[usize::from(pool)];
            work = pool.work(job.plan, until - from, &self.verdicts(slot));
        }
        let ended = JobEnded {
            op: side.op,
            pool,
            unit,
            held_from: job.held_from,
            from,
            until,
            port_wait: if ALONE { 0 } else { from.saturating_sub(job.ready) },
            read_beats: job.read_beats().min(until - from) as u32,
            work,
            outcome,
        };
        self.emit(slot, Event::Job(ended));
        self.emit(slot, Event::Verdict { check: side.check, outcome: Some(outcome) });
    }

    #[inline(always)]
    fn free_unit(&mut self, node: NodeRef, kind: JobKind, job: &Job<'a>, now: Cycle) {
        self.units[usize::from(job.unit)] = now;
        if ALONE {
            return;
        }
        if job.state == JobState::WaitingForPort {
            let request = Requester::Job(node, kind);
            self.queue.cancel(|due| matches!(due, Due::Request { by, .. } if by == request));
        }
        if let Some(port) = job.port.filter(|_| job.from + job.read_beats() > now) {
            self.ports[usize::from(port)] = now;
            self.queue.retry_requests(now);
        }
        if !self.waiting_jobs.is_empty() {
            self.queue.push(now, Due::UnitFree);
        }
    }
}
