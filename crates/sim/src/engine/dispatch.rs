//! Jobs on the speculative units: who gets which unit, and when it is free again.

use specsc_arch::{Dispatch, Late};

use super::queue::{Due, NodeRef, Requester, Source};
use super::{Engine, Job, JobState};
use crate::event::{Event, JobEnded, Listener};
use crate::machine::{JobKind, Side};
use crate::{Cycle, Outcome};

impl<L: Listener, const ALONE: bool> Engine<'_, L, ALONE> {
    #[inline(always)]
    pub(super) fn dispatch(&mut self, node: NodeRef, kind: JobKind, side: &Side, now: Cycle) {
        let free = self.best_free_unit(side, now).filter(|_| ALONE || self.waiting_jobs.is_empty());
        let unit = match self.machine.dispatch {
            _ if ALONE || free.is_some() || self.units.is_empty() => free,
            Dispatch::Skip => None,
            Dispatch::Preempt => self.preempt(node, side, now),
            Dispatch::Queue => {
                self.job(node, kind).state = JobState::Queued;
                return self.waiting_jobs.push((node, kind));
            }
        };
        match unit {
            Some(unit) => self.assign(node, kind, side, unit, now),
            None => self.emit(node.slot(), Event::Verdict { check: side.check, outcome: None }),
        }
    }

    pub(super) fn serve_waiting_jobs(&mut self, now: Cycle) {
        while let Some(&(node, kind)) = self.waiting_jobs.first() {
            let side = self.side(node, kind);
            let Some(unit) = self.best_free_unit(side, now) else { return };
            self.waiting_jobs.remove(0);
            self.assign(node, kind, side, unit, now);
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
                // The main unit has already counted on a job that it has joined.
                let awaited = kind == JobKind::Branch && self.node(holder).joined.is_some();
                let (held, from) = (self.side(holder, kind), self.job(holder, kind).from);
                (!awaited).then(|| (self.slack(holder, held, unit, from), unit))
            })
            .min()?;
        let from = self.node(node).llrs_ready.max(now) + self.machine.dispatch_cycles;
        if self.slack(node, side, unit, from) <= least_slack {
            return None;
        }
        let (holder, kind) = self.unit_jobs[unit];
        self.queue.cancel(|due| due == Due::Accept(holder, Source::Job(kind)));
        let held = self.side(holder, kind);
        self.end_job(holder, kind, held, now, Outcome::Cancelled);
        Some(unit)
    }

    #[inline(always)]
    fn assign(&mut self, node: NodeRef, kind: JobKind, side: &Side, unit: usize, now: Cycle) {
        let pool = self.pool_of(unit);
        let plan = &side.plans[pool];
        let cycles = self.machine.pools[pool].cycles(plan, self.verdicts(node.slot()));
        let ready = self.node(node).llrs_ready.max(now) + self.machine.dispatch_cycles;
        let state = JobState::WaitingForPort;
        *self.job(node, kind) = Job {
            state,
            unit: unit as u16,
            port: None,
            held_from: now,
            ready,
            from: ready,
            cycles,
        };
        if !ALONE {
            self.unit_jobs[unit] = (node, kind);
        }
        if ALONE || self.ports.is_empty() || plan.read_beats == 0 || cycles == 0 {
            self.start_job(node, kind, side, ready);
        } else {
            self.units[unit] = Cycle::MAX;
            self.queue.push(ready, Due::Request { since: ready, by: Requester::Job(node, kind) });
        }
    }

    /// A job asks for a port to read its LLRs through.
    pub(super) fn read_input(&mut self, node: NodeRef, kind: JobKind, now: Cycle) {
        let (side, job) = (self.side(node, kind), *self.job(node, kind));
        let port = match self.free_port(now) {
            Ok(port) => port,
            Err(free_at) => {
                return self.queue.push(
                    free_at,
                    Due::Request { since: job.ready, by: Requester::Job(node, kind) },
                );
            }
        };
        let beats = self.read_beats(side, &job);
        port.into_iter().for_each(|port| self.ports[port] = now + beats);
        self.job(node, kind).port = port.map(|port| port as u16);
        self.start_job(node, kind, side, now);
        if kind == JobKind::Branch && self.node(node).joined.is_some() {
            match self.machine.late {
                Late::Race => self.race_verdict(node),
                _ => self
                    .queue
                    .push(now, Due::Request { since: now, by: Requester::Frame(node.slot) }),
            }
        }
    }

    fn read_beats(&self, side: &Side, job: &Job) -> Cycle {
        job.cycles.min(side.plans[self.pool_of(job.unit.into())].read_beats.into())
    }

    #[inline(always)]
    fn start_job(&mut self, node: NodeRef, kind: JobKind, side: &Side, from: Cycle) {
        let job = self.job(node, kind);
        (job.state, job.from) = (JobState::Started, from);
        let (unit, end) = (usize::from(job.unit), from + job.cycles);
        self.units[unit] = end;
        if !ALONE && self.machine.dispatch == Dispatch::Queue {
            self.queue.push(end, Due::UnitFree);
        }
        if kind == JobKind::Parity && self.verdicts(node.slot())(side.check) {
            self.schedule(
                node,
                end + self.machine.commit_cycles,
                Due::Accept(node, Source::Job(kind)),
            );
        }
    }

    /// Reports a job, and frees what it still holds.
    #[inline(always)]
    pub(super) fn end_job(
        &mut self,
        node: NodeRef,
        kind: JobKind,
        side: &Side,
        now: Cycle,
        outcome: Outcome,
    ) {
        let slot = node.slot();
        let job = *self.job(node, kind);
        self.job(node, kind).state = JobState::Absent;
        if !ALONE && job.state == JobState::Queued {
            self.waiting_jobs.retain(|waiting| *waiting != (node, kind));
            return self.emit(slot, Event::Verdict { check: side.check, outcome: None });
        }
        let started = ALONE || job.state == JobState::Started;
        let (from, until) =
            if started { (job.from.min(now), now.min(job.from + job.cycles)) } else { (now, now) };
        if !started || now < job.from + job.cycles {
            self.free_unit(node, kind, side, &job, now);
        }
        let (pool, unit) =
            if ALONE { (0, job.unit) } else { self.machine.units[usize::from(job.unit)] };
        let work = self.machine.pools[usize::from(pool)].work(
            &side.plans[usize::from(pool)],
            until - from,
            self.verdicts(slot),
        );
        let ended = JobEnded {
            op: side.op,
            pool,
            unit,
            held_from: job.held_from,
            from,
            until,
            port_wait: if ALONE { 0 } else { from.saturating_sub(job.ready) },
            read_beats: self.read_beats(side, &job).min(until - from) as u32,
            work,
            outcome,
        };
        self.emit(slot, Event::Job(ended));
        self.emit(slot, Event::Verdict { check: side.check, outcome: Some(outcome) });
    }

    #[inline(always)]
    fn free_unit(&mut self, node: NodeRef, kind: JobKind, side: &Side, job: &Job, now: Cycle) {
        self.units[usize::from(job.unit)] = now;
        if ALONE {
            return;
        }
        if job.state == JobState::WaitingForPort {
            self.queue.cancel(
                |due| matches!(due, Due::Request { by, .. } if by == Requester::Job(node, kind)),
            );
        }
        if let Some(port) = job.port.filter(|_| job.from + self.read_beats(side, job) > now) {
            self.ports[usize::from(port)] = now;
            self.queue.retry_requests(now);
        }
        if !self.waiting_jobs.is_empty() {
            self.queue.push(now, Due::UnitFree);
        }
    }
}
