//! A frame is a list of attempts. Each is a pass of some program on some unit, which the engines
//! time as they time any frame. This layer says when each starts, and which of them ends the frame.
//!
//! Attempts start in *rounds*, one on each unit that may run them. A round ends once the attempts
//! that the frame needs have been judged, and the others are then cancelled. So the answer is that
//! of running them one after another.
//!
//! ```text
//! main    | first pass |CRC|  waits  | attempt 3 |CRC|
//! unit 0  |copy| attempt 1 |CRC|     |copy| attempt 4 ..x   cancelled, as 3 has passed
//! unit 1  |copy| attempt 2      |CRC||copy| attempt 5 ..x
//! ```

mod counts;
mod passes;
mod plan;
mod record;

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex};

use specsc_arch::{AttemptNeeds, Hardware};
use specsc_attempts::internal::FrameAttempts;
use specsc_bind::BoundDesign;
use specsc_bind::internal::{AttemptRules, Host, attempt_rules, unit_alone, without_checks};
use specsc_compiler::{Graph, NodeIndex};
use specsc_decoder::Verdicts;

use self::plan::Program;
use crate::{Cycle, FrameTiming, Machine, Tally};
pub use counts::AttemptCounts;
pub use record::{AttemptTrace, TracedAttempt, flatten};

/// The programs that a design's attempts run besides its own, and the rules of their order.
pub struct AttemptMachine {
    rules: AttemptRules,
    /// The second program of an adaptive design.
    list: Option<Machine>,
    /// For each pool whose units run attempts.
    pools: Vec<Machine>,
    /// The main unit with all its slots, if attempts share them.
    slots: Option<Machine>,
    /// The programs that start at a leaf, as they have been needed.
    restarts: Mutex<HashMap<NodeIndex, Arc<Machine>>>,
    /// One pass of each program that has no checks.
    static_passes: Mutex<BTreeMap<Program, (Tally, FrameTiming)>>,
}

/// Up to 64 frames of one design, with what the decoders found.
#[derive(Clone, Copy)]
pub struct AttemptBlock<'a> {
    pub graph: &'a Graph,
    pub hardware: &'a Hardware,
    /// It runs the first passes, which have these verdicts.
    pub main: &'a Machine,
    pub first_verdicts: &'a Verdicts,
    pub frames: &'a [FrameAttempts],
}

impl AttemptMachine {
    /// `None` for a design that decodes each frame once.
    pub fn of(design: &BoundDesign<'_>) -> Option<Self> {
        let (rules, graph, hardware) = (attempt_rules(design)?, design.graph, design.hardware);
        let has = |wanted: fn(Host) -> bool| rules.places.iter().any(|place| wanted(place.host));
        let on_pool = |pool| {
            Machine::of(&without_checks(BoundDesign::unchecked(graph, &unit_alone(hardware, pool))))
        };
        let pools = hardware.pools().filter(|_| has(|host| matches!(host, Host::Unit { .. })));
        let in_slots = || {
            let mut shared = BoundDesign::unchecked(graph, hardware);
            shared.control.frames_in_flight = hardware.frames_in_flight;
            Machine::of(&shared)
        };
        Some(Self {
            list: design.fallback().map(|fallback| Machine::of(&fallback.list)),
            pools: pools.map(on_pool).collect(),
            slots: has(|host| matches!(host, Host::Slot(_))).then(in_slots),
            restarts: Mutex::default(),
            static_passes: Mutex::default(),
            rules,
        })
    }

    pub fn rules(&self) -> &AttemptRules {
        &self.rules
    }

    /// A cycle count that no frame can exceed: every attempt is needed, and starts at the root.
    pub fn upper_bound(&self, main: &Machine) -> Cycle {
        let rules = &self.rules;
        let judged = Cycle::from(rules.places[0].judge_cycles);
        if let Some(list) = &self.list {
            return main.upper_bound() + judged + list.upper_bound();
        }
        let on_main = self.slots.as_ref().unwrap_or(main).upper_bound();
        let lengths = rules.places.iter().map(|place| {
            let pass = match place.host {
                Host::Unit { pool, .. } => self.pools[usize::from(pool)].upper_bound(),
                _ => on_main,
            };
            let prepare = u32::from(rules.needs.changes_llrs()) * place.prepare_cycles;
            pass + Cycle::from(place.dispatch_cycles + prepare + place.judge_cycles)
        });
        let lengths: Vec<Cycle> = lengths.collect();
        let round = |attempts: usize| lengths.iter().take(attempts).copied().max().unwrap_or(0);
        let rounds = |attempts: u32| {
            let (full, rest) =
                (attempts as usize / lengths.len(), attempts as usize % lengths.len());
            round(lengths.len()).saturating_mul(full as Cycle) + round(rest)
        };
        let ranked = rounds(1 + u32::from(rules.surveys)) + rules.sort_cycles;
        match rules.needs {
            AttemptNeeds::Ranking => ranked + rounds(rules.most_further),
            // Each may have to wait for the one before it, and the last is not ranked.
            AttemptNeeds::RepeatedRanking => {
                let each = round(lengths.len()) + rules.sort_cycles;
                ranked + each.saturating_mul(rules.most_further.into()) - rules.sort_cycles
            }
            _ => {
                rounds(1 + rules.most_further)
                    - Cycle::from(lengths.len() == 1) * (round(1) - on_main - judged)
            }
        }
    }
}
