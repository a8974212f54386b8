//! The words of the exits, on one frame.

use specsc_compiler::{CheckId, ExitRule, Flips, Graph, NodeIndex, Tree};

use super::Arithmetic;
use super::arithmetic::{force_parity, hard, message};

impl Arithmetic {
    /// The word of the `syndrome` exit, if it is accepted.
    pub fn syndrome(self, tree: &Tree, node: NodeIndex, llrs: &[f64]) -> Option<Vec<bool>> {
        self.exit(tree, node, ExitRule::SYNDROME, llrs)
    }

    /// The word of the `parity` exit, if the node has one and it is accepted.
    pub fn parity(self, tree: &Tree, node: NodeIndex, llrs: &[f64]) -> Option<Vec<bool>> {
        self.exit(tree, node, ExitRule::parity(tree[node].parity_groups()?), llrs)
    }

    /// The word of any exit, if it is accepted.
    pub fn exit(
        self,
        tree: &Tree,
        node: NodeIndex,
        rule: ExitRule,
        llrs: &[f64],
    ) -> Option<Vec<bool>> {
        let groups = rule.groups as usize;
        let word = if groups == 0 { hard(llrs) } else { force_parity(llrs, groups, false) };
        let strictly_weakest = |i: usize| {
            let mut group = (i % groups..llrs.len()).step_by(groups);
            group.all(|other| other == i || llrs[other].abs() > llrs[i].abs())
        };
        let is_flipped = |i: usize| llrs[i] != 0.0 && word[i] != (llrs[i] < 0.0);
        let is_allowed = |i: usize| {
            if llrs[i] == 0.0 {
                rule.always || (rule.fills_zeros && strictly_weakest(i))
            } else {
                !is_flipped(i) || (rule.flips != Flips::Never && strictly_weakest(i))
            }
        };
        let accepted = (0..llrs.len()).all(is_allowed)
            && (rule.flips != Flips::AtLeastOne || (0..llrs.len()).any(is_flipped))
            && is_codeword(tree, node, &word);
        accepted.then_some(word)
    }

    /// The word of an early check, if it is accepted. It has the LLRs of its node's parent, and for
    /// a right child the `left` word, and uses only their signs and which of two is larger.
    pub fn early(
        self,
        graph: &Graph,
        check: CheckId,
        parent: &[f64],
        left: Option<&[bool]>,
    ) -> Option<Vec<bool>> {
        let sign = |llr: f64| f64::from(i8::from(llr > 0.0) - i8::from(llr < 0.0));
        let (a, b) = parent.split_at(parent.len() / 2);
        let child = |i: usize| {
            let Some(left) = left else { return sign(a[i]) * sign(b[i]) };
            let from_a = if left[i] { -sign(a[i]) } else { sign(a[i]) };
            match b[i].abs().total_cmp(&a[i].abs()) {
                std::cmp::Ordering::Greater => sign(b[i]),
                std::cmp::Ordering::Equal if from_a != sign(b[i]) => 0.0,
                _ => from_a,
            }
        };
        let signs: Vec<f64> = (0..a.len()).map(child).collect();
        let node = graph.checks()[check as usize].node;
        self.exit(graph.tree(), node, graph.exit_rule(check)?, &signs)
    }
}

fn is_codeword(tree: &Tree, node: NodeIndex, word: &[bool]) -> bool {
    let profile = &tree.code().mask()[tree[node].positions()];
    message(word).iter().zip(profile).all(|(&bit, &info)| info || !bit)
}
