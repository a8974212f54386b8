//! The attempts of one frame: the program, the unit and the round of each.

use specsc_attempts::Attempt;
use specsc_attempts::internal::{FrameAttempts, Made, leaf_at};
use specsc_bind::internal::Host;
use specsc_compiler::NodeIndex;

use super::{AttemptBlock, AttemptMachine};
use crate::{Cycle, FrameTiming, FrameTrace};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Program {
    /// The design's own, from the root.
    Whole,
    RestartedAt(NodeIndex),
    /// Its leaves alone, on a unit of this pool.
    OnPool(u16),
    List,
}

#[derive(Clone, Copy)]
pub(super) enum Purpose<'a> {
    FirstPass,
    /// The first pass again, with no check, for the LLRs of its decisions.
    Survey,
    Further(&'a Made),
}

pub(super) struct Planned<'a> {
    pub purpose: Purpose<'a>,
    pub program: Program,
    pub host: Host,
    /// If not, it only ran ahead of the attempt that ends the frame.
    pub is_needed: bool,
    /// The cycles before its pass, and those after it until it has been judged.
    pub lead: Cycle,
    pub judging: Cycle,
    /// Of the pass, once it has been timed.
    pub timing: FrameTiming,
    /// Cycles more, for which it waits for the attempts in the other slots.
    pub contention: Cycle,
    pub trace: Option<FrameTrace>,
}

impl Planned<'_> {
    pub fn cycles(&self) -> Cycle {
        self.lead + self.timing.cycles + self.contention + self.judging
    }

    pub fn attempt(&self) -> Attempt {
        match self.purpose {
            Purpose::FirstPass => Attempt::default(),
            Purpose::Survey => Attempt::default().reading_decisions(),
            Purpose::Further(made) => made.attempt.clone(),
        }
    }
}

/// Each round starts with the main unit's attempt.
pub(super) fn is_same_round(_: &Planned<'_>, next: &Planned<'_>) -> bool {
    next.host != Host::Main
}

pub(super) fn round_cycles(round: &[Planned<'_>]) -> Cycle {
    round.iter().filter(|planned| planned.is_needed).map(Planned::cycles).max().unwrap_or(0)
}

impl AttemptMachine {
    /// The attempts that start, in order.
    pub(super) fn plan<'a>(
        &self,
        block: AttemptBlock<'_>,
        frame: &'a FrameAttempts,
    ) -> Vec<Planned<'a>> {
        let survey = self.rules.surveys.then_some((Purpose::Survey, frame.needed > 0));
        let further = (0..)
            .zip(&frame.further)
            .map(|(index, made)| (Purpose::Further(made), index < frame.needed));
        let (mut plan, mut next_place) = (Vec::new(), 0);
        for (purpose, is_needed) in
            [(Purpose::FirstPass, true)].into_iter().chain(survey).chain(further)
        {
            let waits = matches!(purpose, Purpose::Further(made) if made.waits);
            let place = if waits { 0 } else { next_place % self.rules.places.len() };
            if place == 0 && !is_needed {
                break;
            }
            plan.push(self.planned(block, purpose, place, is_needed));
            next_place = place + 1;
        }
        plan
    }

    fn planned<'a>(
        &self,
        block: AttemptBlock<'_>,
        purpose: Purpose<'a>,
        place: usize,
        is_needed: bool,
    ) -> Planned<'a> {
        let (rules, place) = (&self.rules, self.rules.places[place]);
        let (first_flip, is_ranked) = match purpose {
            Purpose::FirstPass => (None, false),
            Purpose::Survey => (None, true),
            Purpose::Further(Made { attempt, .. }) => {
                (attempt.flips.iter().min(), attempt.reads_decisions)
            }
        };
        let is_further = matches!(purpose, Purpose::Further(_));
        let program = match (place.host, first_flip) {
            _ if is_further && self.list.is_some() => Program::List,
            (Host::Unit { pool, .. }, _) => Program::OnPool(pool),
            (_, Some(&flip)) if rules.restarts => {
                Program::RestartedAt(leaf_at(block.graph.tree(), flip))
            }
            _ => Program::Whole,
        };
        let prepare =
            if is_further && rules.needs.changes_llrs() { place.prepare_cycles } else { 0 };
        // A list keeps each path's CRC as it goes.
        let judge = if program == Program::List { 0 } else { place.judge_cycles };
        Planned {
            purpose,
            program,
            host: place.host,
            is_needed,
            lead: (place.dispatch_cycles + prepare).into(),
            judging: Cycle::from(judge) + if is_ranked { rules.sort_cycles } else { 0 },
            timing: FrameTiming::default(),
            contention: 0,
            trace: None,
        }
    }
}
