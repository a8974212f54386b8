//! Times the passes of a block's attempts. Those that run one program go through an engine together.

use std::collections::BTreeMap;
use std::sync::Arc;

use specsc_attempts::Attempt;
use specsc_attempts::internal::is_ignored;
use specsc_bind::BoundDesign;
use specsc_bind::internal::{Host, restarted_at};
use specsc_compiler::NodeIndex;
use specsc_decoder::{BLOCK_FRAMES, Verdicts};

use super::plan::{Planned, Program, Purpose, is_same_round};
use super::{AttemptBlock, AttemptMachine};
use crate::{Cycle, FrameTiming, Machine, Tally};

/// Restarted programs are kept for later frames while they have at most this many steps together.
const KEPT_STEPS: usize = 1 << 20;

/// The passes that one run of an engine timed.
pub(super) struct Timed {
    pub host: Host,
    pub tally: Tally,
    /// The frame of each, and its place in that frame's plan.
    pub attempts: Vec<(usize, usize)>,
}

impl AttemptMachine {
    /// Gives every attempt but the first passes its timing, and if asked its trace.
    pub(super) fn time_passes(
        &self,
        block: AttemptBlock<'_>,
        plans: &mut [Vec<Planned<'_>>],
        traces: bool,
    ) -> Vec<Timed> {
        let mut batches = BTreeMap::<_, Vec<(usize, usize)>>::new();
        for (frame, plan) in plans.iter().enumerate() {
            for (index, planned) in plan.iter().enumerate().skip(1) {
                let batch = batches.entry((planned.program, planned.host == Host::Main));
                batch.or_default().push((frame, index));
            }
        }
        let mut timed = Vec::new();
        for ((program, _), attempts) in batches {
            for attempts in attempts.chunks(BLOCK_FRAMES) {
                let lanes =
                    attempts.iter().map(|&(frame, index)| (frame, plans[frame][index].purpose));
                let (verdicts, count) = (verdicts(block, lanes), attempts.len());
                let is_static =
                    block.main.is_static() || matches!(program, Program::OnPool(_) | Program::List);
                let (tally, timings) = match is_static {
                    true => self.repeat(block, program, count),
                    false => {
                        self.with_machine(block, program, |machine| run(machine, &verdicts, count))
                    }
                };
                let trace = |machine: &Machine| {
                    machine.trace_steady(&verdicts, if is_static { 1 } else { count })
                };
                let traced = traces.then(|| self.with_machine(block, program, trace).frames);
                let mut traced = traced.unwrap_or_default().into_iter().cycle();
                for (&(frame, index), timing) in attempts.iter().zip(timings) {
                    (plans[frame][index].timing, plans[frame][index].trace) =
                        (timing, traced.next());
                }
                let (frame, index) = attempts[0];
                timed.push(Timed {
                    host: plans[frame][index].host,
                    tally,
                    attempts: attempts.to_vec(),
                });
            }
        }
        if let Some(slots) = &self.slots {
            share_slots(slots, block, plans, traces);
        }
        timed
    }

    /// A program without checks is run once, and all its passes are like that one.
    fn repeat(
        &self,
        block: AttemptBlock<'_>,
        program: Program,
        count: usize,
    ) -> (Tally, Vec<FrameTiming>) {
        let mut known = self.static_passes.lock().expect("no thread panics while holding it");
        let (once, timing) = known.entry(program).or_insert_with(|| {
            let (tally, timings) =
                self.with_machine(block, program, |machine| run(machine, &Verdicts::default(), 1));
            (tally, timings[0])
        });
        let mut tally = Tally::default();
        tally.add(once, count as u64);
        (tally, vec![*timing; count])
    }

    fn with_machine<T>(
        &self,
        block: AttemptBlock<'_>,
        program: Program,
        work: impl FnOnce(&Machine) -> T,
    ) -> T {
        match program {
            Program::Whole => work(block.main),
            Program::OnPool(pool) => work(&self.pools[usize::from(pool)]),
            Program::List => {
                work(self.list.as_ref().expect("only an adaptive design plans a list"))
            }
            Program::RestartedAt(leaf) => work(&self.restart(block, leaf)),
        }
    }

    fn restart(&self, block: AttemptBlock<'_>, leaf: NodeIndex) -> Arc<Machine> {
        let kept = || self.restarts.lock().expect("no thread panics while holding it");
        if let Some(machine) = kept().get(&leaf) {
            return Arc::clone(machine);
        }
        let design = restarted_at(BoundDesign::unchecked(block.graph, block.hardware), leaf);
        let (machine, mut kept) = (Arc::new(Machine::of(&design)), kept());
        if kept.len() * block.graph.op_count() < KEPT_STEPS {
            kept.insert(leaf, Arc::clone(&machine));
        }
        machine
    }
}

fn run(machine: &Machine, verdicts: &Verdicts, passes: usize) -> (Tally, Vec<FrameTiming>) {
    let (mut tally, mut timings) = (Tally::default(), vec![FrameTiming::default(); passes]);
    machine.run_steady(verdicts, &mut tally, &mut timings);
    (tally, timings)
}

/// Times each round again, with its attempts taking turns on the main unit.
fn share_slots(
    slots: &Machine,
    block: AttemptBlock<'_>,
    plans: &mut [Vec<Planned<'_>>],
    traces: bool,
) {
    // Without checks, rounds that start alike take alike.
    let mut known = BTreeMap::<Vec<(usize, Cycle)>, Vec<Cycle>>::new();
    for (frame, plan) in plans.iter_mut().enumerate() {
        for round in plan.chunk_by_mut(is_same_round).filter(|round| round.len() > 1) {
            let begins: Vec<(usize, Cycle)> =
                round.iter().map(|planned| planned.lead).enumerate().collect();
            if traces || !slots.is_static() || !known.contains_key(&begins) {
                let verdicts =
                    verdicts(block, round.iter().map(|planned| (frame, planned.purpose)));
                let passes = slots.trace_from(&verdicts, &begins).frames;
                known.insert(begins.clone(), passes.iter().map(|pass| pass.cycles).collect());
                for (planned, pass) in round.iter_mut().zip(passes).filter(|_| traces) {
                    planned.trace = Some(pass);
                }
            }
            for (planned, &cycles) in round.iter_mut().zip(&known[&begins]) {
                planned.contention = cycles.saturating_sub(planned.timing.cycles);
            }
        }
    }
}

/// Those of some attempts, each with its frame, as the lanes of one block.
fn verdicts<'a>(
    block: AttemptBlock<'_>,
    lanes: impl Iterator<Item = (usize, Purpose<'a>)>,
) -> Verdicts {
    let first = &block.first_verdicts.accepted;
    let (mut accepted, survey) = (vec![0; first.len()], Attempt::default().reading_decisions());
    for (lane, (frame, purpose)) in lanes.enumerate() {
        for ((id, lanes), first) in (0..).zip(&mut accepted).zip(first) {
            let accepts = match purpose {
                Purpose::FirstPass => first >> frame & 1 == 1,
                Purpose::Survey => first >> frame & 1 == 1 && !is_ignored(block.graph, id, &survey),
                Purpose::Further(made) => made.accepted.get(id as usize) == Some(&true),
            };
            *lanes |= u64::from(accepts) << lane;
        }
    }
    Verdicts { accepted, wrong: Vec::new() }
}
