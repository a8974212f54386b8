//! The plain decoder: one frame at a time, written to be read. The vector decoder is tested
//! against it, and a trace is checked by executing its operations with it.

mod arithmetic;
mod exits;
mod general;

use std::collections::HashMap;

use specsc_arch::{LlrFormat, Precision};
use specsc_compiler::{CheckId, CheckKind, Graph, NodeIndex, Role};

use crate::Verdicts;

pub use arithmetic::{Arithmetic, combine};

/// The codeword of one frame, and its verdicts in lane 0.
///
/// At each check in `forced`, an accepted word replaces the decoder's own result and decoding goes
/// on from it, as after a false accept by a CRC. An outer forced word overrides inner ones, whose
/// verdicts are still worked out.
pub fn decode_frame(
    graph: &Graph,
    format: LlrFormat,
    llrs: &[f32],
    forced: &[CheckId],
) -> (Vec<bool>, Verdicts) {
    decode_frame_in(graph, format.into(), llrs, forced)
}

/// [`decode_frame`] with widths by node size, and a channel scale.
pub fn decode_frame_in(
    graph: &Graph,
    precision: Precision,
    llrs: &[f32],
    forced: &[CheckId],
) -> (Vec<bool>, Verdicts) {
    let arithmetic = Arithmetic::of(precision);
    let mut checks: HashMap<_, Vec<_>> = HashMap::new();
    for (id, check) in (0..).zip(graph.checks()) {
        checks.entry((check.node, check.within)).or_default().push((id, check.kind));
    }
    let none = vec![0; graph.checks().len()];
    let mut verdicts = Verdicts { accepted: none.clone(), wrong: none };
    let walk = Walk { graph, arithmetic, forced, checks };
    let word = walk.decode(0, None, &arithmetic.quantize(llrs), &mut verdicts);
    for chain in (0..graph.checks().len() as CheckId).filter(|&id| graph.role(id) == Role::Chain) {
        verdicts.accepted[chain as usize] = 1;
        graph.links(chain).iter().for_each(|&link| verdicts.add_link(chain, link));
    }
    (word, verdicts)
}

/// A node, and the parent of the speculated branch that it is decoded within.
type Place = (NodeIndex, Option<NodeIndex>);

struct Walk<'a> {
    graph: &'a Graph,
    arithmetic: Arithmetic,
    forced: &'a [CheckId],
    checks: HashMap<Place, Vec<(CheckId, CheckKind)>>,
}

impl Walk<'_> {
    fn decode(
        &self,
        node: NodeIndex,
        within: Option<NodeIndex>,
        llrs: &[f64],
        verdicts: &mut Verdicts,
    ) -> Vec<bool> {
        let (tree, arithmetic) = (self.graph.tree(), self.arithmetic);
        let Some((left, right)) = tree[node].children() else {
            return arithmetic.decode(tree, node, llrs);
        };
        let checks = self.checks_at((node, within));
        let mut left_word = self.decode(left, within, &arithmetic.f(llrs), verdicts);
        self.early((left, within), llrs, None, &mut left_word, verdicts);
        let g = arithmetic.g(llrs, &left_word);
        let mut right_word = self.decode(right, within, &g, verdicts);
        self.early((right, within), llrs, Some(&left_word), &mut right_word, verdicts);
        for &(id, kind) in checks {
            if let CheckKind::Verify(test) = kind {
                let candidate = self.decode(right, Some(node), &llrs[g.len()..], verdicts);
                let accepted = arithmetic.verify(self.graph, node, test, &g, &candidate);
                self.judge(id, accepted.then_some(candidate), &mut right_word, verdicts);
            }
        }
        let mut word = combine(&left_word, &right_word);
        for &(id, _) in checks.iter().filter(|(id, _)| self.graph.role(*id) != Role::Early) {
            if let Some(rule) = self.graph.exit_rule(id) {
                self.judge(id, arithmetic.exit(tree, node, rule, llrs), &mut word, verdicts);
            }
        }
        word
    }

    fn checks_at(&self, place: Place) -> &[(CheckId, CheckKind)] {
        self.checks.get(&place).map_or(&[], Vec::as_slice)
    }

    /// A child's early check, which sees only its parent's LLRs and its left sibling's word.
    fn early(
        &self,
        child: Place,
        parent: &[f64],
        left: Option<&[bool]>,
        own: &mut Vec<bool>,
        verdicts: &mut Verdicts,
    ) {
        for &(id, _) in self.checks_at(child) {
            if self.graph.role(id) == Role::Early {
                let accepted = self.arithmetic.early(self.graph, id, parent, left);
                self.judge(id, accepted, own, verdicts);
            }
        }
    }

    fn judge(
        &self,
        id: CheckId,
        accepted: Option<Vec<bool>>,
        own: &mut Vec<bool>,
        verdicts: &mut Verdicts,
    ) {
        let Some(word) = accepted else { return };
        verdicts.accepted[id as usize] = 1;
        verdicts.wrong[id as usize] = u64::from(word != *own);
        if self.forced.contains(&id) {
            *own = word;
        }
    }
}
