//! Designs that decode a frame more than once: from the first pass's words to the answers, and the
//! attempts that it took. The simulator times those.

use std::sync::Arc;

use specsc_arch::{AttemptKind, Hardware, Invalid};
use specsc_attempts::Kind;
use specsc_attempts::internal::{FrameAttempts, Made, RunAhead, Strategy, VectorPasses};
use specsc_bind::BoundDesign;
use specsc_bind::internal::Host;
use specsc_compiler::Graph;
use specsc_decoder::{BLOCK_FRAMES, Verdicts, Workspace};
use specsc_files::InputError;
use specsc_sim::internal::{AttemptBlock, AttemptMachine};

use crate::listed::ListWords;
use crate::{Counting, Experiment};

pub(crate) struct Retries {
    values: Values,
    /// Absent when no cycles are needed.
    pub machine: Option<AttemptMachine>,
}

/// What tells whether a frame takes a further attempt.
enum Values {
    /// The CRC of the first pass. A list follows.
    Adaptive,
    Decoded(Strategy),
    /// The user: each frame's attempts, the first pass among them.
    Counts(Arc<[u32]>),
}

/// One segment of a block of frames, after its first pass.
#[derive(Clone, Copy)]
pub(crate) struct FirstPass<'a> {
    pub block: u64,
    pub segment: usize,
    /// Rows of the mother code's LLRs.
    pub llrs: &'a [f32],
    pub verdicts: &'a Verdicts,
}

impl Retries {
    /// `None` for a graph that decodes each frame once. The error's path is a key of the schedule.
    pub fn of(
        graph: &Graph,
        hardware: &Hardware,
        counting: Counting,
    ) -> Result<Option<Self>, Invalid> {
        let values = match &graph.algorithm().attempts {
            None if graph.fallback().is_none() => return Ok(None),
            None => Values::Adaptive,
            Some(keys) if keys.kind == AttemptKind::Given => Values::Counts(Arc::new([])),
            Some(keys) => {
                Values::Decoded(Strategy::named(keys, graph.tree(), hardware.precision())?)
            }
        };
        let is_timed = counting == Counting::CyclesAndErrors;
        let machine =
            is_timed.then(|| AttemptMachine::of(&BoundDesign::unchecked(graph, hardware)));
        Ok(Some(Self { values, machine: machine.flatten() }))
    }

    fn run_ahead(&self, graph: &Graph) -> RunAhead {
        let beside = self.machine.as_ref().map_or(&[][..], |machine| &machine.rules().places[1..]);
        let runs_checks = beside.iter().any(|place| !matches!(place.host, Host::Unit { .. }));
        RunAhead { attempts: beside.len(), has_checks: runs_checks && !graph.checks().is_empty() }
    }
}

impl Experiment {
    /// Gives every design whose schedule has `attempts` the values of `kind`. The schedule's own kind
    /// still says what is built and how it is timed, and its `count` limits the attempts.
    #[must_use]
    pub fn with_attempts<K: Kind + Clone + Send + Sync + 'static>(mut self, kind: &K) -> Self {
        for (point, design) in self.points.iter_mut().zip(&self.designs) {
            if let Some((retries, keys)) =
                point.retries.as_mut().zip(design.schedule.algorithm().attempts.as_ref())
            {
                let precision = design.model.hardware().precision();
                retries.values = Values::Decoded(Strategy::of(kind.clone(), keys, precision));
            }
        }
        self
    }

    /// In every design whose schedule has `attempts`, frame `i` takes `counts[i]` of them, the first
    /// pass included, and any later frame takes one. Each is timed as its first pass is, and the
    /// word stays that of the first pass.
    pub fn with_attempt_counts(mut self, counts: &[u32]) -> Result<Self, InputError> {
        let (counts, most): (Arc<[u32]>, _) =
            (counts.into(), counts.iter().copied().max().unwrap_or(1));
        for (point, design) in self.points.iter_mut().zip(&self.designs) {
            let Some((retries, keys)) =
                point.retries.as_mut().zip(design.schedule.algorithm().attempts.as_ref())
            else {
                continue;
            };
            if most > keys.most_further() + 1 {
                let cause = format!(
                    "allows a frame {} attempts in all, and one is given {most}",
                    keys.most_further() + 1
                );
                return Err(design.schedule.locate(&Invalid::new("attempts.count", cause)));
            }
            retries.values = Values::Counts(Arc::clone(&counts));
        }
        Ok(self)
    }

    /// Turns the first pass's `codewords` into the answers. Gives each frame's further attempts, or
    /// nothing for a design that makes none.
    pub(crate) fn finish_words(
        &self,
        design: usize,
        first: FirstPass<'_>,
        codewords: &mut [u64],
        lists: &mut ListWords,
        workspace: &mut Workspace,
    ) -> Vec<FrameAttempts> {
        let (point, graph, link) = (&self.points[design], self.graph(design), self.link());
        let (frames, check) = (first.llrs.len() / codewords.len(), link.check(first.segment));
        let all = u64::MAX.unbounded_shr((BLOCK_FRAMES - frames) as u32);
        let Some(retries) = &point.retries else {
            self.decode_with_list(design, first, all, codewords, lists);
            return Vec::new();
        };
        let ahead = retries.run_ahead(graph);
        match &retries.values {
            Values::Adaptive => {
                let failed = all & !check.passing(codewords);
                self.decode_with_list(design, first, failed, codewords, lists);
                let once_more =
                    |needed| FrameAttempts { further: vec![Made::default(); needed], needed };
                (0..frames).map(|lane| once_more((failed >> lane & 1) as usize)).collect()
            }
            Values::Decoded(strategy) => {
                let mut passes = VectorPasses {
                    decoder: &self.groups[point.group].decoder,
                    graph,
                    verdicts: retries.machine.is_some().then_some(point.verdicts),
                    precision: self.designs[design].model.hardware().precision(),
                    workspace,
                };
                let check = link.has_check().then_some(check);
                strategy.decode_block(&mut passes, first.llrs, codewords, check, ahead)
            }
            Values::Counts(counts) => (0..frames)
                .map(|lane| counted_attempts(graph, first, lane, counts, ahead))
                .collect(),
        }
    }

    /// What the simulator needs of a design's attempts, if it has any and is timed.
    pub(crate) fn attempt_block<'a>(
        &'a self,
        design: usize,
        first_verdicts: &'a Verdicts,
        frames: &'a [FrameAttempts],
    ) -> Option<(&'a AttemptMachine, AttemptBlock<'a>)> {
        let (point, hardware) = (&self.points[design], self.designs[design].model.hardware());
        let (machine, main) = (point.retries.as_ref()?.machine.as_ref()?, point.machine.as_ref()?);
        Some((
            machine,
            AttemptBlock { graph: self.graph(design), hardware, main, first_verdicts, frames },
        ))
    }

    /// `None` unless a design's attempts are decoded, by one path.
    pub(crate) fn strategy(&self, design: usize) -> Option<&Strategy> {
        match &self.points[design].retries.as_ref()?.values {
            Values::Decoded(strategy) => Some(strategy),
            Values::Adaptive | Values::Counts(_) => None,
        }
    }

    /// Whether a design's words are not those of the decoder that it stands for.
    pub(crate) fn has_given_counts(&self, design: usize) -> bool {
        self.points[design]
            .retries
            .as_ref()
            .is_some_and(|retries| matches!(retries.values, Values::Counts(_)))
    }

    /// Refuses attempts that nothing would ever start.
    pub(crate) fn check_attempts_have_a_crc(&self) -> Result<(), InputError> {
        for design in self.designs.iter().filter(|_| !self.link().has_check()) {
            let kind = design.schedule.algorithm().attempts.as_ref().map(|keys| keys.kind);
            if let Some(kind) =
                kind.filter(|kind| !matches!(kind, AttemptKind::Ensemble | AttemptKind::Given))
            {
                let cause = format!(
                    "`{kind}` needs a CRC to tell that an attempt has failed; give --crc or --nr"
                );
                return Err(design.schedule.locate(&Invalid::new("attempts.kind", cause)));
            }
        }
        Ok(())
    }

    /// Schedules that can never get beyond their first pass.
    pub(crate) fn attempt_warnings(&self) -> Vec<String> {
        let warn = |(point, design): (&crate::experiment::Point, &crate::Design)| {
            let name = &design.schedule.name;
            match &point.retries.as_ref()?.values {
                Values::Adaptive if !self.link().has_check() => Some(format!(
                    "the code has no CRC, so the schedule `{name}` never runs its list; give --crc or --nr"
                )),
                Values::Counts(counts) if counts.is_empty() => Some(format!(
                    "without `run --attempt-counts`, every frame takes one attempt under the schedule `{name}`"
                )),
                _ => None,
            }
        };
        let mut warnings: Vec<String> =
            self.points.iter().zip(&self.designs).filter_map(warn).collect();
        warnings.sort();
        warnings.dedup();
        warnings
    }
}

fn counted_attempts(
    graph: &Graph,
    first: FirstPass<'_>,
    lane: usize,
    counts: &[u32],
    ahead: RunAhead,
) -> FrameAttempts {
    let Some(keys) = &graph.algorithm().attempts else { return FrameAttempts::default() };
    let frame = first.block as usize * BLOCK_FRAMES + lane;
    let needed = counts.get(frame).map_or(0, |&count| count.saturating_sub(1) as usize);
    let made = |index: usize| Made {
        waits: index == 0 && keys.kind.needs().ranks(),
        accepted: first.verdicts.accepted.iter().map(|lanes| lanes >> lane & 1 == 1).collect(),
        ..Made::default()
    };
    let started = (needed + ahead.attempts).min(keys.most_further() as usize);
    FrameAttempts { further: (0..started).map(made).collect(), needed }
}
