//! The checks that start with an `f` or `g`: early checks, parity on the idle tree, and chains.

use std::collections::HashMap;

use specsc_arch::Operation;
use specsc_compiler::{CheckId, Edge, Graph, OpId, OpKind, Role};
use specsc_decoder::reference::combine;

use super::Fault;
use super::replay::{NEVER, Replay, check_length};
use crate::{Cycle, Outcome};

#[derive(Default)]
pub(super) struct Riders {
    /// By the `f` or `g` with which they start.
    starting: HashMap<OpId, Vec<CheckId>>,
    ops: HashMap<CheckId, OpId>,
}

impl Riders {
    pub fn of(graph: &Graph) -> Self {
        let mut riders = Self::default();
        for op in 0..graph.op_count() as OpId {
            let Some(check) = graph.op(op).kind.check() else { continue };
            if let Some(carrier) = graph.starts_with(check) {
                riders.starting.entry(carrier).or_default().push(check);
                riders.ops.insert(check, op);
            }
        }
        riders
    }
}

impl Replay<'_> {
    /// Replays the checks that start with the main unit's operation `carrier`.
    pub(super) fn riders(&mut self, riders: &Riders, carrier: OpId) -> Result<(), Fault> {
        for &check in riders.starting.get(&carrier).into_iter().flatten() {
            let op = riders.ops[&check];
            let Some(&span) = self.spans.get(&op) else { continue };
            if span.outcome == Outcome::Cancelled && span.start == span.end {
                continue;
            }
            let mut ready = self.input_llrs(carrier)?.complete();
            if self.graph.op(carrier).kind == OpKind::G {
                ready = ready.max(self.input_word(carrier, Edge::Left)?.complete());
            }
            // A chain outlives a shorter one's accepted word, and takes its left word from that.
            let is_dropped = self.spans.get(&carrier).is_some_and(|it| it.dropped);
            let has_stand_in =
                self.graph.role(check) == Role::Chain && is_dropped && ready >= NEVER;
            if span.start < ready && !has_stand_in {
                return Err(Fault::EarlyRead { op, at: span.start });
            }
            // The search sees the LLRs only as its carrier reads them.
            let role = self.graph.role(check);
            let read_from = self.spans.get(&carrier).filter(|_| role == Role::TreeParity);
            if span.start < read_from.map_or(0, |it| it.start).max(self.held_until) {
                return Err(Fault::WrongStart { op, at: span.start });
            }
            let (word, cycles) = match role {
                Role::Early => (self.early_word(op, check, None)?, self.early_cycles(op, carrier)),
                Role::Chain => (self.chain_word(riders, check)?, self.chain_cycles(check)),
                _ => self.tree_parity(op, check)?,
            };
            check_length(&span, cycles)?;
            self.judged(&span, word)?;
        }
        Ok(())
    }

    fn size_of(&self, check: CheckId) -> usize {
        self.graph.tree()[self.graph.checks()[check as usize].node].size()
    }

    fn tree_parity(&self, op: OpId, check: CheckId) -> Result<(Option<Vec<bool>>, Cycle), Fault> {
        let (llrs, node) = (&self.input_llrs(op)?.values, self.graph.op(op).node);
        let rule = self.graph.exit_rule(check).ok_or(Fault::WrongVerdict { op })?;
        let cycles = [Operation::Parity, Operation::Syndrome]
            .map(|operation| self.main.alone(operation, llrs.len()).total());
        Ok((self.arithmetic.exit(self.graph.tree(), node, rule, llrs), cycles.iter().sum()))
    }

    /// `left` is the left sibling's word, where a chain has it before the main unit does.
    fn early_word(
        &self,
        op: OpId,
        check: CheckId,
        left: Option<&[bool]>,
    ) -> Result<Option<Vec<bool>>, Fault> {
        let is_right = self.graph.sources(op, Edge::Left).next().is_some();
        let left = match left {
            None if is_right => Some(&self.input_word(op, Edge::Left)?.values[..]),
            given => given,
        };
        Ok(self.arithmetic.early(self.graph, check, &self.input_llrs(op)?.values, left))
    }

    /// An `f` that does its node's `g` as well cannot be dropped.
    fn early_cycles(&self, op: OpId, feed: OpId) -> Cycle {
        let graph = self.graph;
        let own = self.main.alone(Operation::Syndrome, graph.tree()[graph.op(op).node].size());
        let mut readers =
            graph.targets(op, Edge::Finishes).flat_map(|it| graph.targets(it, Edge::Left));
        let does_g = readers
            .any(|it| graph.op(it).kind == OpKind::G && self.main.of(it).beats == 0)
            && !self.model.main.fuses(Operation::G);
        own.total().max(if does_g { self.main.of(feed).total() } else { 0 })
    }

    fn chain_cycles(&self, chain: CheckId) -> Cycle {
        let links = self.graph.links(chain).iter();
        let lengths = links.map(|&link| self.main.alone(Operation::Syndrome, self.size_of(link)));
        let (beats, drain) = lengths.fold((0, 0), |(beats, drain): (Cycle, Cycle), length| {
            (beats + length.beats - beats.min(1), drain.max(length.drain))
        });
        beats + drain
    }

    /// Checks each link on the word that those before it give.
    fn chain_word(&self, riders: &Riders, chain: CheckId) -> Result<Option<Vec<bool>>, Fault> {
        let graph = self.graph;
        let missing = Fault::MissingInput { op: riders.ops[&chain] };
        let first = |op, edge| graph.targets(op, edge).next().ok_or(missing.clone());
        let mut known: Option<(OpId, Vec<bool>)> = None;
        for &link in graph.links(chain) {
            let op = riders.ops[&link];
            let left = match known {
                None => self.input_word(op, Edge::Left)?.values.clone(),
                Some((mut at, mut word)) => {
                    while !graph.sources(op, Edge::Left).any(|left| left == at) {
                        at = first(at, Edge::Right)?;
                        word = combine(&self.input_word(at, Edge::Left)?.values, &word);
                    }
                    word
                }
            };
            let Some(right) = self.early_word(op, link, Some(&left))? else { return Ok(None) };
            known = Some((first(first(op, Edge::Finishes)?, Edge::Right)?, combine(&left, &right)));
        }
        Ok(known.map(|(_, word)| word))
    }
}
