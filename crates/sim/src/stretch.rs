//! Straight runs of the program, which the engine takes in one step when no event is due inside.

use crate::machine::{Action, Instruction};
use crate::timing::Cost;

/// An instruction and the plain ones after it, as one.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Stretch {
    pub length: u8,
    pub nodes_entered: u8,
    pub cost: Cost,
}

impl Stretch {
    /// Short enough that its sums cannot overflow.
    const LONGEST: u8 = 64;

    pub fn new(first: &Instruction, next: &Instruction) -> Self {
        let goes_on = next.action == Action::Run && next.stretch.length < Self::LONGEST;
        let (own, rest) = (first.cost, if goes_on { next.stretch } else { Self::default() });
        Self {
            length: 1 + rest.length,
            nodes_entered: u8::from(first.enters_node) + rest.nodes_entered,
            cost: Cost {
                beats: own.beats + rest.cost.beats,
                latency: own.latency.max(own.gap + rest.cost.latency),
                gap: own.gap + rest.cost.gap,
                work: own.work + rest.cost.work,
            },
        }
    }
}
