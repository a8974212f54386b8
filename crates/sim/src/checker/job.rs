//! A right-branch job on a speculative unit. A trace has it as one span, so its length is held
//! between the least and the most that the rules allow.

use specsc_arch::{Exit, Operation, Verify};
use specsc_compiler::{Edge, NodeIndex, OpId, OpKind};
use specsc_decoder::reference::{Arithmetic, combine};

use super::Fault;
use super::lengths::{Length, Lengths};
use crate::{Cycle, Outcome, Span};

#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub lengths: Lengths<'a>,
    pub arithmetic: Arithmetic,
}

/// A subtree's word, and the cycles that it takes.
struct Decoded {
    word: Vec<bool>,
    /// With every drain hidden that chaining or a bypass could hide.
    least: Cycle,
    /// With none hidden.
    most: Cycle,
}

impl Decoded {
    fn in_one(word: Vec<bool>, length: Length) -> Self {
        Self { word, least: length.beats, most: length.total() }
    }
}

impl Job<'_> {
    /// The word that the job decodes from `llrs`; `None` if it was cancelled before it could.
    pub fn candidate(self, span: &Span, llrs: &[f64]) -> Result<Option<Vec<bool>>, Fault> {
        let Lengths { graph, model, unit } = self.lengths;
        let next = |op, edge| graph.targets(op, edge).next().ok_or(Fault::MissingInput { op });
        let last = next(next(span.op, Edge::Candidate)?, Edge::Finishes)?;
        let node = graph.op(last).node;
        let Decoded { word, least, most } = match graph.op(last).kind {
            // With no `g` before it, a leaf is never merged.
            OpKind::Leaf(leaf) => {
                let word = self.arithmetic.decode(graph.tree(), node, llrs);
                Decoded::in_one(word, self.lengths.leaf(node, leaf))
            }
            _ => self.decode(last, llrs, 0),
        };
        let crc = match graph.algorithm().test() {
            Some(Verify::Crc) => self.lengths.alone(Operation::Crc, llrs.len()).total(),
            _ => 0,
        };
        let overlaps = unit.chaining || model.ram.is_some_and(|ram| ram.bypass);
        let shortest = crc + if overlaps { least } else { most };
        let took = span.end - span.start;
        if took > most + crc || (took < shortest && span.outcome != Outcome::Cancelled) {
            return Err(Fault::WrongLength { op: span.op });
        }
        Ok((took >= shortest).then_some(word))
    }

    /// The subtree that ends with `last`. Its LLRs are complete `feed_drain` cycles after the last
    /// beat of the `f` or `g` that gives them.
    fn decode(self, last: OpId, llrs: &[f64], feed_drain: Cycle) -> Decoded {
        let (graph, lengths) = (self.lengths.graph, self.lengths);
        let node = graph.op(last).node;
        let children = [Edge::Left, Edge::Right].map(|edge| graph.sources(last, edge).next());
        let [Some(left), Some(right)] = children else {
            let word = self.arithmetic.decode(graph.tree(), node, llrs);
            return Decoded::in_one(word, lengths.of(last));
        };
        let [f, g] = [OpKind::F, OpKind::G].map(|kind| {
            let feed =
                (0..last).rfind(|&op| graph.op(op).node == node && graph.op(op).kind == kind);
            feed.map_or(Length::default(), |op| lengths.of(op))
        });
        let left = self.decode(left, &self.arithmetic.f(llrs), f.drain);
        let right = self.decode(right, &self.arithmetic.g(llrs, &left.word), g.drain);
        let own = [f, g, lengths.of(last)];
        let least = left.least + right.least + own.iter().map(|part| part.beats).sum::<Cycle>();
        let most = left.most + right.most + own.iter().map(|part| part.total()).sum::<Cycle>();
        let word = combine(&left.word, &right.word);
        match self.quickest_exit(node, llrs) {
            // An exit waits for the feed's drain, which the node's own operations may not.
            Some((cycles, accepted)) => Decoded {
                word: if cycles < most { accepted } else { word },
                least: least.min(feed_drain + cycles),
                most: most.min(cycles),
            },
            None => Decoded { word, least, most },
        }
    }

    fn quickest_exit(self, node: NodeIndex, llrs: &[f64]) -> Option<(Cycle, Vec<bool>)> {
        let graph = self.lengths.graph;
        let (tree, exits) = (graph.tree(), &graph.algorithm().speculation.as_ref()?.exits);
        let [syndrome, parity] = [Operation::Syndrome, Operation::Parity]
            .map(|operation| self.lengths.alone(operation, llrs.len()).total());
        let accepted = exits.iter().filter_map(|exit| match exit {
            Exit::Syndrome => Some((syndrome, self.arithmetic.syndrome(tree, node, llrs)?)),
            Exit::Parity => Some((parity + syndrome, self.arithmetic.parity(tree, node, llrs)?)),
        });
        accepted.min()
    }
}
