//! The rules of a frame with several attempts. Each pass is executed like a frame of its own, on its
//! own LLRs and with its flips. Then the order of the attempts and the answer are checked.

use std::collections::{BTreeMap, HashMap};

use specsc_arch::{Attempts, Hardware, Operation};
use specsc_attempts::Attempt;
use specsc_attempts::internal::{is_ignored, leaf_at};
use specsc_bind::internal::{Host, unit_alone};
use specsc_compiler::{Edge, Graph, OpId};

use super::lengths::Lengths;
use super::replay::{Changes, replay_with};
use super::{Fault, resources};
use crate::attempts::{AttemptTrace, TracedAttempt};
use crate::{Cycle, FrameTrace, Outcome, Trace};

/// A frame, and what the plain decoder made of it, one attempt after another.
#[derive(Clone, Copy)]
pub struct ExpectedFrame<'a> {
    pub index: usize,
    pub llrs: &'a [f32],
    pub answer: &'a [bool],
    /// The attempts that followed its first pass.
    pub further: usize,
    /// Whether a word passes the CRC, and so ends the frame.
    pub passes: &'a dyn Fn(&[bool]) -> bool,
}

pub fn check_attempts(
    graph: &Graph,
    model: &Hardware,
    trace: &AttemptTrace,
    frame: ExpectedFrame<'_>,
) -> Result<(), Fault> {
    let keys =
        graph.algorithm().attempts.as_ref().expect("only a schedule with attempts is checked here");
    let mut words: Vec<Vec<bool>> = Vec::new();
    for (index, traced) in trace.attempts.iter().enumerate() {
        let unit = hardware_of(model, traced.host)?;
        let word = execute(graph, &unit, traced, frame, words.first().map(Vec::as_slice))?;
        words.push(word);
        check_lengths(graph, &unit, keys, index, traced)?;
        check_start(&trace.attempts[..index], traced)?;
    }
    check_units(graph, model, trace)?;

    let needed = trace.attempts.iter().take_while(|traced| traced.is_needed).count();
    let surveys = trace.attempts[..needed].iter().filter(|traced| is_survey(traced)).count();
    let (last, earlier) =
        words[..needed].split_last().ok_or(Fault::WrongWord { frame: frame.index })?;
    let is_answer = |word: &Vec<bool>| word == frame.answer;
    let has_answer = is_answer(last) || (!(frame.passes)(last) && earlier.iter().any(is_answer));
    if !has_answer
        || earlier.iter().any(|word| (frame.passes)(word))
        || needed - surveys != frame.further + 1
    {
        return Err(Fault::WrongWord { frame: frame.index });
    }
    if trace.attempts[..needed].iter().map(|traced| traced.judged).max() != Some(trace.cycles) {
        return Err(Fault::WrongEnd { frame: frame.index });
    }
    Ok(())
}

fn is_survey(traced: &TracedAttempt) -> bool {
    traced.attempt == Attempt::default().reading_decisions()
}

fn hardware_of(model: &Hardware, host: Host) -> Result<Hardware, Fault> {
    let Host::Unit { pool, .. } = host else { return Ok(model.clone()) };
    let pool = model.pools().nth(pool.into()).ok_or(Fault::WrongStart { op: 0, at: 0 })?;
    Ok(unit_alone(model, pool))
}

/// The attempt's codeword.
fn execute(
    graph: &Graph,
    unit: &Hardware,
    traced: &TracedAttempt,
    frame: ExpectedFrame<'_>,
    first_word: Option<&[bool]>,
) -> Result<Vec<bool>, Fault> {
    let (attempt, mut pass) = (&traced.attempt, traced.pass.clone());
    for span in &mut pass.spans {
        let Some(check) = graph.op(span.op).kind.check() else { continue };
        // Such a check may run, but its verdict is not looked at.
        if is_ignored(graph, check, attempt) {
            if span.outcome == Outcome::Taken {
                return Err(Fault::WrongVerdict { op: span.op });
            }
            span.outcome = Outcome::Cancelled;
        }
    }
    let may_restart = unit.restart && !matches!(traced.host, Host::Unit { .. });
    let restart = attempt.flips.iter().min().zip(first_word).filter(|_| may_restart);
    let kept = restart.map(|(&flip, word)| kept_words(graph, flip, word)).unwrap_or_default();
    let llrs = attempt.llrs(unit.precision(), frame.llrs);
    let (word, complete_at) =
        replay_with(graph, unit, &pass, &llrs, Changes { flips: &attempt.flips, kept })?;
    if complete_at != pass.began + pass.cycles {
        return Err(Fault::WrongEnd { frame: frame.index });
    }
    Ok(attempt.codeword(word))
}

/// The first pass's words of the left children on the way down to a flip, by the operation of each.
fn kept_words(graph: &Graph, flip: usize, first_word: &[bool]) -> HashMap<OpId, Vec<bool>> {
    let first = graph.tree()[leaf_at(graph.tree(), flip)].offset as usize;
    let (mut op, mut word, mut kept) =
        (graph.op_count() as OpId - 1, first_word.to_vec(), HashMap::new());
    while let [Some(left), Some(right)] =
        [Edge::Left, Edge::Right].map(|edge| graph.sources(op, edge).next())
    {
        let right_word = word.split_off(word.len() / 2);
        word.iter_mut().zip(&right_word).for_each(|(bit, right)| *bit ^= right);
        op = left;
        if first >= graph.tree()[graph.op(right).node].offset as usize {
            kept.insert(left, std::mem::replace(&mut word, right_word));
            op = right;
        }
    }
    kept
}

/// What comes before a pass and after it.
fn check_lengths(
    graph: &Graph,
    unit: &Hardware,
    keys: &Attempts,
    index: usize,
    traced: &TracedAttempt,
) -> Result<(), Fault> {
    let (lengths, tree) = (Lengths { graph, model: unit, unit: &unit.main }, graph.tree());
    let on_all_llrs = |operation| lengths.alone(operation, tree.code().n()).total();
    let mut before =
        if matches!(traced.host, Host::Unit { .. }) { unit.dispatch_cycles.into() } else { 0 };
    if index > 0 && keys.kind.needs().changes_llrs() {
        before += on_all_llrs(Operation::F);
    }
    let mut after = on_all_llrs(Operation::Crc);
    if traced.attempt.reads_decisions {
        for leaf in tree.nodes().iter().filter(|node| node.children().is_none() && node.info > 0) {
            after += Cycle::from((leaf.info.min(keys.count) - 1) * unit.paths.sort_cycles);
        }
    }
    if traced.pass.began < traced.began + before {
        return Err(Fault::WrongStart { op: 0, at: traced.pass.began });
    }
    if traced.judged < traced.pass.began + traced.pass.cycles + after {
        return Err(Fault::WrongLength { op: graph.op_count() as OpId - 1 });
    }
    Ok(())
}

/// A flip is chosen from the first pass, and from each earlier attempt that was ranked.
fn check_start(earlier: &[TracedAttempt], traced: &TracedAttempt) -> Result<(), Fault> {
    let mut sources =
        (0..).zip(earlier).filter(|(index, source)| *index == 0 || source.attempt.reads_decisions);
    if !traced.attempt.flips.is_empty() && sources.any(|(_, source)| traced.began < source.judged) {
        return Err(Fault::EarlyRead { op: 0, at: traced.began });
    }
    Ok(())
}

/// Each host makes one attempt at a time, and the slots share the main unit.
fn check_units(graph: &Graph, model: &Hardware, trace: &AttemptTrace) -> Result<(), Fault> {
    let (mut free_at, mut passes) = (BTreeMap::new(), BTreeMap::<Host, Vec<FrameTrace>>::new());
    for traced in &trace.attempts {
        if free_at.insert(traced.host, traced.judged).is_some_and(|free_at| traced.began < free_at)
        {
            return Err(Fault::DoubleBooked {
                resource: format!("{:?}", traced.host),
                at: traced.began,
            });
        }
        let datapath = if matches!(traced.host, Host::Slot(_)) { Host::Main } else { traced.host };
        passes.entry(datapath).or_default().push(traced.pass.clone());
    }
    passes.into_iter().try_for_each(|(host, frames)| {
        resources::check_bookings(graph, &hardware_of(model, host)?, &Trace { frames })
    })
}
