//! What a tuned schedule may use.

use specsc_arch::{Algorithm, MergedStep, NodeSet, Speculation, Zeros};

use super::choice::{LONGEST_CHAIN, TESTS};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Technique {
    /// Right-branch speculation.
    Speculation,
    Parity,
    Syndrome,
    Early,
    TreeParity,
    Chain,
    /// `exits.zeros: fill`.
    Zeros,
    /// The merge `idle-look-ahead`.
    LookAhead,
}

impl Technique {
    pub const ALL: &[Self] = &[
        Self::Speculation,
        Self::Parity,
        Self::Syndrome,
        Self::Early,
        Self::TreeParity,
        Self::Chain,
        Self::Zeros,
        Self::LookAhead,
    ];

    pub(super) fn needs_unit(self) -> bool {
        matches!(self, Self::Speculation | Self::Parity)
    }

    /// Whether a schedule has it at all.
    pub fn is_in(self, schedule: &Algorithm) -> bool {
        let exits = &schedule.exits;
        match self {
            Self::Speculation => schedule.test().is_some(),
            Self::Parity => !exits.parity.is_empty(),
            Self::Syndrome => !exits.syndrome.is_empty(),
            Self::Early => !exits.early.is_empty(),
            Self::TreeParity => !exits.tree_parity.is_empty(),
            Self::Chain => exits.chain > Some(1),
            Self::Zeros => exits.zeros == Zeros::Fill,
            Self::LookAhead => schedule.merged.contains(&MergedStep::IdleLookAhead),
        }
    }

    /// The schedule with this technique wherever it can be.
    pub(super) fn added_to(self, mut schedule: Algorithm) -> Algorithm {
        match self {
            Self::Speculation => {
                let everywhere = Speculation { nodes: NodeSet::All, ..Speculation::default() };
                schedule.speculation = Some(everywhere);
            }
            Self::Parity => schedule.exits.parity = NodeSet::All,
            Self::Syndrome => schedule.exits.syndrome = NodeSet::All,
            Self::Early => schedule.exits.early = NodeSet::All,
            Self::TreeParity => schedule.exits.tree_parity = NodeSet::All,
            Self::Chain => schedule.exits.chain = Some(LONGEST_CHAIN),
            Self::Zeros => schedule.exits.zeros = Zeros::Fill,
            Self::LookAhead if self.is_in(&schedule) => {}
            Self::LookAhead => schedule.merged.push(MergedStep::IdleLookAhead),
        }
        schedule
    }
}

/// A rival's techniques on the leaves of `plain`. Only a lossless schedule that uses what is allowed,
/// and names no node, can compete on any code.
pub(super) fn as_rival(
    rival: &Algorithm,
    plain: &Algorithm,
    allowed: &[Technique],
) -> Option<Algorithm> {
    let (exits, speculation) = (&rival.exits, rival.speculation.as_ref());
    let sets = [&exits.syndrome, &exits.parity, &exits.early, &exits.tree_parity];
    let mut sets = sets.into_iter().chain(speculation.map(|it| &it.nodes));
    let competes = sets.all(|nodes| nodes.is_empty() || *nodes == NodeSet::All)
        && Technique::ALL.iter().all(|it| allowed.contains(it) || !it.is_in(rival))
        && speculation.is_none_or(|it| TESTS.contains(&it.verify) && it.exits.is_empty())
        && rival.for_code.is_none()
        && rival.list.is_none()
        && rival.attempts.is_none();
    let mut ours = plain.clone().named(&rival.name);
    (ours.exits, ours.speculation) = (exits.clone(), rival.speculation.clone());
    if Technique::LookAhead.is_in(rival) {
        ours = Technique::LookAhead.added_to(ours);
    }
    competes.then_some(ours)
}
