//! Executes one frame's operations on real values, each at its cycle.

use std::collections::HashMap;

use specsc_arch::{Dispatch, Hardware, Late, Operation, Verify};
use specsc_attempts::internal::flip_leaf;
use specsc_compiler::{Edge, Graph, OpId, OpKind};
use specsc_decoder::reference::{Arithmetic, combine};

use super::Fault;
use super::job::Job;
use super::lengths::Lengths;
use super::riders::Riders;
use crate::{Cycle, FrameTrace, Lane, Outcome, Span};

pub(super) const NEVER: Cycle = Cycle::MAX / 2;

/// Values, each with the cycle from which it can be read.
#[derive(Clone)]
pub(super) struct Written<T> {
    pub values: Vec<T>,
    ready: Vec<Cycle>,
    /// How much earlier the main unit may start to read them, because they take a bypass.
    lead: Cycle,
}

impl<T> Written<T> {
    fn at(values: Vec<T>, cycle: Cycle) -> Self {
        Self { ready: vec![cycle; values.len()], values, lead: 0 }
    }

    fn latest(&self) -> (Cycle, Cycle) {
        (self.complete(), self.lead)
    }

    pub fn complete(&self) -> Cycle {
        self.ready.iter().copied().max().unwrap_or(0)
    }
}

pub(super) struct Replay<'a> {
    pub graph: &'a Graph,
    pub model: &'a Hardware,
    pub arithmetic: Arithmetic,
    pub main: Lengths<'a>,
    pub spans: HashMap<OpId, Span>,
    channel: Written<f64>,
    llrs: HashMap<OpId, Written<f64>>,
    words: HashMap<OpId, Written<bool>>,
    /// The main unit may start nothing before this, because of a verdict or a flush.
    pub held_until: Cycle,
    flips: &'a [usize],
}

/// How a further attempt differs from a first pass.
#[derive(Default)]
pub(super) struct Changes<'a> {
    pub flips: &'a [usize],
    /// Words that are there from the start, by the operation that would give each.
    pub kept: HashMap<OpId, Vec<bool>>,
}

/// The frame's word, and the cycle in which it is complete.
pub(super) fn replay(
    graph: &Graph,
    model: &Hardware,
    frame: &FrameTrace,
    llrs: &[f32],
) -> Result<(Vec<bool>, Cycle), Fault> {
    replay_with(graph, model, frame, llrs, Changes::default())
}

pub(super) fn replay_with(
    graph: &Graph,
    model: &Hardware,
    frame: &FrameTrace,
    llrs: &[f32],
    Changes { flips, kept }: Changes<'_>,
) -> Result<(Vec<bool>, Cycle), Fault> {
    let arithmetic = Arithmetic::of(model.precision());
    let mut replay = Replay {
        graph,
        model,
        arithmetic,
        main: Lengths { graph, model, unit: &model.main },
        spans: frame.spans.iter().map(|span| (span.op, *span)).collect(),
        channel: Written::at(arithmetic.quantize(llrs), frame.began),
        llrs: HashMap::new(),
        words: kept.into_iter().map(|(op, word)| (op, Written::at(word, 0))).collect(),
        held_until: 0,
        flips,
    };
    let (mut last, riders) = (0, Riders::of(graph));
    for op in std::iter::successors(Some(0), |&op| graph.targets(op, Edge::Next).next()) {
        replay.riders(&riders, op)?;
        replay.main_op(op)?;
        replay.stand_in(op)?;
        last = op;
    }
    let word = replay.words.remove(&last).ok_or(Fault::MissingInput { op: last })?;
    let complete_at = word.complete();
    Ok((word.values, complete_at))
}

impl Replay<'_> {
    pub fn input_llrs(&self, op: OpId) -> Result<&Written<f64>, Fault> {
        match self.graph.sources(op, Edge::Llrs).next() {
            None => Ok(&self.channel),
            Some(source) => self.llrs.get(&source).ok_or(Fault::MissingInput { op }),
        }
    }

    pub fn input_word(&self, op: OpId, edge: Edge) -> Result<&Written<bool>, Fault> {
        self.graph
            .sources(op, edge)
            .find_map(|source| self.words.get(&source))
            .ok_or(Fault::MissingInput { op })
    }

    fn main_op(&mut self, id: OpId) -> Result<(), Fault> {
        let op = self.graph.op(id);
        if op.kind == OpKind::Join {
            return self
                .graph
                .sources(id, Edge::Verdict)
                .try_for_each(|verify| self.verify(verify));
        }
        let Some(&span) = self.spans.get(&id) else { return Ok(()) };
        let node = self.graph.tree()[op.node];
        let length = self.main.of(id);
        check_length(&span, length.total())?;
        if span.lane != Lane::Main
            || Cycle::from(span.beats) != length.beats.min(span.end - span.start)
        {
            return Err(Fault::WrongLength { op: id });
        }
        if span.start < self.held_until {
            return Err(Fault::WrongStart { op: id, at: span.start });
        }
        // PE p of beat b works on position b·pes + p of each half.
        let (half, pes) = ((node.size() / 2).max(1), self.main.pes());
        let pes = op.kind.operation().map_or(pes, |it| self.main.per_beat(it, 2 * pes) / 2);
        // A list's sorts follow the beats that read, and a fused leaf reads all its LLRs at once.
        let reading_beats = length.beats - self.main.sorting_cycles(id);
        let beat_of =
            |position: usize| if reading_beats == 0 { 0 } else { (position % half / pes) as Cycle };
        let read = |ready: &[Cycle], lead: Cycle| {
            // A bypass hides a read, which the extra cycles of a merged leaf do not have.
            let lead = if length.beats == 0 && length.drain > 0 { 0 } else { lead };
            let reads =
                ready.iter().enumerate().map(|(position, &ready)| (ready, beat_of(position)));
            // An operation can be dropped before its operands come through the bypass, and one
            // that takes no time only passes them on.
            let arrives = |beat| {
                let is_dropped =
                    span.outcome == Outcome::Cancelled && span.start + beat + lead >= span.end;
                lead == 0 || !(is_dropped || length.total() == 0)
            };
            let mut issued =
                reads.filter(|&(_, beat)| beat < span.beats.max(1).into() && arrives(beat));
            let early = issued.find(|&(ready, beat)| ready > span.start + beat + lead);
            early
                .map_or(Ok(()), |(_, beat)| Err(Fault::EarlyRead { op: id, at: span.start + beat }))
        };
        // A cancelled operation has written its first beats, which a chained one may have read.
        let written = |count: usize| -> Vec<Cycle> {
            let due =
                |position| span.start + beat_of(position) + length.beats.min(1) + length.drain;
            (0..count).map(due).map(|due| if due <= span.end { due } else { NEVER }).collect()
        };
        // What takes no beat passes on the cycle and the bypass of its latest input.
        let result = |count: usize, is_llrs: bool, (input, lead): (Cycle, Cycle)| {
            let ready = written(count);
            if length.total() > 0 || input <= span.start {
                return (ready, self.main.bypass(count, is_llrs));
            }
            (ready.into_iter().map(|due| due.max(input)).collect(), lead)
        };
        match op.kind {
            OpKind::Start => {
                self.llrs.insert(id, self.input_llrs(id)?.clone());
                let graph = self.graph;
                let starts_later = |op| graph.starts_with(graph.op(op).kind.check()?);
                let side_work =
                    graph.targets(id, Edge::Llrs).filter(|&op| starts_later(op).is_none());
                side_work.into_iter().try_for_each(|op| self.side_op(op, span.start))?;
            }
            OpKind::F | OpKind::G => {
                let input = self.input_llrs(id)?;
                read(&input.ready, input.lead)?;
                let mut latest = input.latest();
                let values = if op.kind == OpKind::F {
                    self.arithmetic.f(&input.values)
                } else {
                    let left = self.input_word(id, Edge::Left)?;
                    read(&left.ready, left.lead)?;
                    latest = latest.max(left.latest());
                    self.arithmetic.g(&input.values, &left.values)
                };
                let (ready, lead) = result(half, true, latest);
                self.llrs.insert(id, Written { values, ready, lead });
            }
            OpKind::Combine => {
                let (left, right) =
                    (self.input_word(id, Edge::Left)?, self.input_word(id, Edge::Right)?);
                read(&left.ready, left.lead)?;
                read(&right.ready, right.lead)?;
                let values = combine(&left.values, &right.values);
                let (ready, lead) = result(node.size(), false, left.latest().max(right.latest()));
                self.words.insert(id, Written { values, ready, lead });
            }
            _ if node.info == 0 && self.graph.sources(id, Edge::Llrs).next().is_none() => {
                self.words.insert(id, Written::at(vec![false; node.size()], 0));
            }
            _ => {
                let input = self.input_llrs(id)?;
                read(&input.ready, input.lead)?;
                let (arithmetic, tree) = (self.arithmetic, self.graph.tree());
                let mut word = arithmetic.decode(tree, op.node, &input.values);
                flip_leaf(arithmetic, tree, op.node, &input.values, &mut word, self.flips);
                let done = span.outcome == Outcome::Done;
                let (ready, lead) = result(node.size(), false, input.latest());
                let complete =
                    if done { ready.into_iter().fold(span.end, Cycle::max) } else { NEVER };
                self.words.insert(id, Written { lead, ..Written::at(word, complete) });
            }
        }
        Ok(())
    }

    /// A `syndrome`, `parity` or branch of a node that started in cycle `started`.
    fn side_op(&mut self, id: OpId, started: Cycle) -> Result<(), Fault> {
        let op = self.graph.op(id);
        let Some(&span) = self.spans.get(&id).filter(|span| span.lane != Lane::Main) else {
            return Ok(());
        };
        let (tree, input) = (self.graph.tree(), self.input_llrs(id)?);
        let size = tree[op.node].size();
        let unit = match span.lane {
            Lane::Speculative { pool, .. } => self.model.pools().nth(pool.into()),
            _ => Some(&self.model.main),
        };
        let lengths = Lengths {
            unit: unit.ok_or(Fault::WrongStart { op: id, at: span.start })?,
            ..self.main
        };
        let is_job = !matches!(op.kind, OpKind::Syndrome(_));
        let may_queue = is_job && self.model.dispatch == Dispatch::Queue;
        if span.held_from < started || (is_job && !may_queue && span.held_from > started) {
            return Err(Fault::WrongStart { op: id, at: span.held_from });
        }
        if span.outcome == Outcome::Cancelled && span.start == span.end && op.kind != OpKind::Branch
        {
            return Ok(());
        }
        let dispatch = if is_job { self.model.dispatch_cycles.into() } else { 0 };
        let earliest = input.complete().max(span.held_from) + dispatch;
        let never_ran =
            span.outcome == Outcome::Cancelled && span.start == span.end && span.start < earliest;
        if never_ran {
            return Ok(());
        }
        if span.start < input.complete() {
            return Err(Fault::EarlyRead { op: id, at: span.start });
        }
        if span.start < earliest {
            return Err(Fault::WrongStart { op: id, at: span.start });
        }

        let syndrome = lengths.alone(Operation::Syndrome, size).total();
        let (check, cycles) = match op.kind {
            OpKind::Syndrome(check) => (check, syndrome),
            OpKind::Parity(check) => {
                (check, lengths.alone(Operation::Parity, size).total() + syndrome)
            }
            _ => {
                let job = Job { lengths, arithmetic: self.arithmetic };
                let candidate = job.candidate(&span, &input.values[size / 2..])?;
                self.words.extend(candidate.map(|word| (id, Written::at(word, span.end))));
                return Ok(());
            }
        };
        let rule = self.graph.exit_rule(check).ok_or(Fault::WrongVerdict { op: id })?;
        let word = self.arithmetic.exit(tree, op.node, rule, &input.values);
        check_length(&span, cycles)?;
        self.judged(&span, word)
    }

    fn verify(&mut self, id: OpId) -> Result<(), Fault> {
        let Some(&span) = self.spans.get(&id) else { return Ok(()) };
        let speculation =
            self.graph.algorithm().speculation.as_ref().ok_or(Fault::WrongVerdict { op: id })?;
        if span.outcome == Outcome::Cancelled && span.start == span.end {
            return Ok(());
        }
        let candidate = self.input_word(id, Edge::Candidate)?;
        let no_llrs = Written::at(Vec::new(), 0);
        let (g, cycles) = match speculation.verify {
            Verify::Crc => (&no_llrs, 0),
            _ => (
                self.input_llrs(id)?,
                self.main.alone(Operation::Verify, candidate.values.len()).total(),
            ),
        };
        if span.start < candidate.complete().max(g.complete()) {
            return Err(Fault::EarlyRead { op: id, at: span.start });
        }
        check_length(&span, cycles)?;
        let node = self.graph.op(id).node;
        let accepts = self.arithmetic.verify(
            self.graph,
            node,
            speculation.verify,
            &g.values,
            &candidate.values,
        );
        let word = accepts.then(|| candidate.values.clone());
        if speculation.late != Late::Race {
            self.held_until = self.held_until.max(span.end);
        }
        self.judged(&span, word)
    }

    /// Compares a check's recorded outcome with the word that it really accepts, if any.
    pub fn judged(&mut self, span: &Span, word: Option<Vec<bool>>) -> Result<(), Fault> {
        match (span.outcome, word) {
            (Outcome::Taken, Some(word)) => {
                self.words.insert(
                    span.op,
                    Written::at(word, span.end + Cycle::from(self.model.commit_cycles)),
                );
                Ok(())
            }
            (Outcome::Unused, Some(_)) | (Outcome::Rejected, None) | (Outcome::Cancelled, _) => {
                Ok(())
            }
            _ => Err(Fault::WrongVerdict { op: span.op }),
        }
    }

    /// Puts a taken word in the place of an operation's result.
    fn stand_in(&mut self, id: OpId) -> Result<(), Fault> {
        for judge in self.graph.sources(id, Edge::Finishes) {
            let Some(word) = self.words.remove(&judge) else { continue };
            let waited = matches!(self.graph.op(judge).kind, OpKind::Verify(_))
                && self
                    .graph
                    .algorithm()
                    .speculation
                    .as_ref()
                    .is_some_and(|it| it.late != Late::Race);
            let flush = if waited { 0 } else { self.model.flush_cycles.into() };
            self.held_until = word.complete() + flush;
            self.words.insert(id, word);
        }
        Ok(())
    }
}

/// A cancelled operation may be shorter than its length; any other is exactly as long.
pub(super) fn check_length(span: &Span, cycles: Cycle) -> Result<(), Fault> {
    match span.end.checked_sub(span.start) {
        Some(took) if took == cycles || (took < cycles && span.outcome == Outcome::Cancelled) => {
            Ok(())
        }
        _ => Err(Fault::WrongLength { op: span.op }),
    }
}
