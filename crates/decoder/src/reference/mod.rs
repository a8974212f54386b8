//! The plain decoder: one frame at a time, written to be read. The vector decoder is tested
//! against it, and a trace is checked by executing its operations with it.

mod arithmetic;

use std::collections::HashMap;

use specsc_arch::LlrFormat;
use specsc_compiler::{CheckId, CheckKind, Graph, NodeIndex};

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
    let arithmetic = Arithmetic::new(format);
    let mut checks: HashMap<_, Vec<_>> = HashMap::new();
    for (id, check) in (0..).zip(graph.checks()) {
        checks.entry((check.node, check.within)).or_default().push((id, check.kind));
    }
    let none = vec![0; graph.checks().len()];
    let mut verdicts = Verdicts { accepted: none.clone(), wrong: none };
    let walk = Walk { graph, arithmetic, forced, checks };
    (walk.decode(0, None, &arithmetic.quantize(llrs), &mut verdicts), verdicts)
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
        let checks = self.checks.get(&(node, within)).map_or(&[][..], Vec::as_slice);
        let left_word = self.decode(left, within, &arithmetic.f(llrs), verdicts);
        let g = arithmetic.g(llrs, &left_word);
        let mut right_word = self.decode(right, within, &g, verdicts);
        for &(id, kind) in checks {
            if let CheckKind::Verify(test) = kind {
                let candidate = self.decode(right, Some(node), &llrs[g.len()..], verdicts);
                let accepted = arithmetic.verify(self.graph, node, test, &g, &candidate);
                self.judge(id, accepted.then_some(candidate), &mut right_word, verdicts);
            }
        }
        let mut word = combine(&left_word, &right_word);
        for &(id, kind) in checks {
            let accepted = match kind {
                CheckKind::Syndrome => arithmetic.syndrome(tree, node, llrs),
                CheckKind::Parity => arithmetic.parity(tree, node, llrs),
                CheckKind::Verify(_) => continue,
            };
            self.judge(id, accepted, &mut word, verdicts);
        }
        word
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
