//! What tells the exits on side logic apart: when each starts, and which words it accepts.

use specsc_arch::{Leaf, Zeros};

use crate::check_type::CheckType;
use crate::{CheckId, Graph, Node, NodeKind, OpId};

/// The comparator tree of the SPC leaves gives the weakest of this many groups.
const TREE_GROUPS: u32 = 4;

/// How a check is made. Every role but `Plain` has the kind [`crate::CheckKind::Syndrome`], since it runs
/// on side logic and finishes its node.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Role {
    /// As its kind says. It starts with its node.
    Plain,
    /// The syndrome check of a child, from its parent's signs and comparisons. It starts with the
    /// `f` or `g` that feeds the child.
    Early,
    /// The search of `parity` on the comparator tree, beside the node's first `f` or `g`.
    TreeParity,
    /// The early checks of several right children at once. It starts with the `g` of the first,
    /// and finishes the parent of the last.
    Chain,
}

impl Role {
    /// Its key under `exits`, and its name in results and traces. `Plain` goes by its kind.
    pub fn name(self) -> Option<&'static str> {
        match self {
            Self::Plain => None,
            Self::Early => Some("early"),
            Self::TreeParity => Some("tree_parity"),
            Self::Chain => Some("chain"),
        }
    }
}

/// A check whose role is not `Plain`.
#[derive(Debug, Clone)]
pub(crate) struct Rider {
    pub op: OpId,
    /// The main unit's `f` or `g` with which it starts.
    pub starts_with: OpId,
    pub links: Box<[CheckId]>,
}

/// Whether an exit flips the weakest position of a group whose parity is odd.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Flips {
    Never,
    WhereOdd,
    /// And it rejects a word that needed no flip.
    AtLeastOne,
}

/// How an exit makes its word from a node's LLRs. The word must then be a codeword of the node.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct ExitRule {
    /// It looks at the parity of each group `i mod groups`; with 0, at none.
    pub groups: u32,
    pub flips: Flips,
    /// A group may hold one zero, whose bit then makes the group even. Otherwise a zero rejects.
    pub fills_zeros: bool,
    /// The word is the node's whatever the LLRs, zeros included.
    pub always: bool,
}

impl ExitRule {
    /// The hard decisions, if no LLR is 0.
    pub const SYNDROME: Self =
        Self { groups: 0, flips: Flips::Never, fills_zeros: false, always: false };

    /// SPC on each group, if no LLR is 0.
    pub fn parity(groups: u32) -> Self {
        Self { groups, flips: Flips::WhereOdd, ..Self::SYNDROME }
    }
}

impl Node {
    /// The groups of the `tree_parity` exit, if the node can have one.
    pub fn tree_parity_groups(&self) -> Option<u32> {
        self.parity_groups().map(|groups| groups.min(TREE_GROUPS))
    }
}

impl Graph {
    pub fn role(&self, check: CheckId) -> Role {
        self.check_types.get(check as usize).map_or(Role::Plain, |check| check.role())
    }

    /// The main unit's `f` or `g` with which a check starts, unless its role is `Plain`.
    pub fn starts_with(&self, check: CheckId) -> Option<OpId> {
        self.riders.get(&check).map(|rider| rider.starts_with)
    }

    /// The early checks that a chain makes at once, the lowest first. It accepts if they all do.
    /// Empty for any other check.
    pub fn links(&self, check: CheckId) -> &[CheckId] {
        self.riders.get(&check).map_or(&[], |rider| &rider.links)
    }

    /// `None` for a chain, and for the test of a candidate.
    pub fn exit_rule(&self, id: CheckId) -> Option<ExitRule> {
        let check = self.checks[id as usize];
        let node = &self.tree[check.node];
        let tree_groups = node.tree_parity_groups().unwrap_or(0);
        let fills_zeros = self.algorithm.exits.zeros == Zeros::Fill && check.within.is_none();
        let rule = match self.check_type(id) {
            CheckType::Chain | CheckType::Verify(_) => return None,
            CheckType::Parity => ExitRule::parity(node.parity_groups()?),
            CheckType::TreeParity => {
                ExitRule { flips: Flips::AtLeastOne, ..ExitRule::parity(tree_groups) }
            }
            CheckType::Early if node.kind == NodeKind::Leaf(Leaf::R1) => {
                ExitRule { always: true, ..ExitRule::SYNDROME }
            }
            CheckType::Early | CheckType::Syndrome => {
                ExitRule { groups: if fills_zeros { tree_groups } else { 0 }, ..ExitRule::SYNDROME }
            }
        };
        Some(ExitRule { fills_zeros: fills_zeros && rule.groups > 0, ..rule })
    }
}
