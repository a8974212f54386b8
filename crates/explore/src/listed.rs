//! Designs with a list.
//!
//! A list's timing never depends on its LLRs. So a plain list is a static machine whose words come
//! from the list decoder, and an adaptive frame is its first pass, the CRC, and one static frame more
//! if that fails.

use std::collections::HashMap;

use specsc_compiler::{Graph, OpId, compile_with_forced_bits};
use specsc_link::Link;
use specsc_list::{Constraints, ListDecoder};
use specsc_sim::{Cause, Cycle, FrameTiming, Machine, Span, Stall, Tally, Trace};

use crate::experiment::run_static;
use crate::{Counting, Design, DesignResult, Experiment, Measurement};

pub(crate) struct ListStage {
    /// One for each segment.
    decoders: Vec<ListDecoder>,
    /// The first design of its group whose list gives the same words.
    same_as: usize,
    /// For an adaptive design whose cycles are counted.
    second_pass: Option<SecondPass>,
}

struct SecondPass {
    crc_cycles: Cycle,
    machine: Machine,
    tally: Tally,
    timing: FrameTiming,
}

/// The words that lists have found in one segment of a block, by [`ListStage::same_as`], with the
/// lanes that they are for.
pub(crate) type ListWords = HashMap<usize, (u64, Vec<u64>)>;

/// The positions that are forced in every segment.
pub(crate) fn forced_bits(link: &Link) -> Vec<u32> {
    let is_forced =
        |position, segment| link.forced(segment).iter().any(|it| it.position == position);
    let positions = link.forced(0).iter().map(|it| it.position);
    positions.filter(|&at| (0..link.segments()).all(|segment| is_forced(at, segment))).collect()
}

fn list_decoder(design: &Design, link: &Link, segment: usize) -> ListDecoder {
    let (check, forced) = (link.check(segment), link.forced(segment));
    let constraints = Constraints::checking(&check.of_codeword, check.expected);
    let constraints =
        forced.iter().fold(constraints, |all, it| all.forcing(it.position, &it.sum_of));
    let positions: Vec<u32> = forced.iter().map(|it| it.position).collect();
    let graph = compile_with_forced_bits(link.code(), design.schedule.algorithm(), &positions)
        .expect("forced bits make no schedule invalid");
    ListDecoder::new(graph.list().unwrap_or(&graph), design.model.hardware(), &constraints)
}

impl Experiment {
    /// Gives each design with a list its decoders, and sends its frames through the link.
    pub(crate) fn prepare_lists(&mut self) {
        for design in 0..self.designs.len() {
            let Some(list) = self.graph(design).list() else { continue };
            let values = |design: usize, list: &Graph| {
                let metric_bits = self.designs[design].model.hardware().metric_bits();
                (list.algorithm().clone().named(""), metric_bits)
            };
            let is_alike = |&other: &usize| {
                self.graph(other).list().is_some_and(|it| values(other, it) == values(design, list))
            };
            let group = self.points[design].group;
            let same_as = self.groups[group].designs.iter().copied().find(is_alike);
            let link = self.link().clone();
            let decoder = |segment| list_decoder(&self.designs[design], &link, segment);
            self.points[design].list = Some(ListStage {
                decoders: (0..link.segments()).map(decoder).collect(),
                same_as: same_as.unwrap_or(design),
                second_pass: self.second_pass(design),
            });
            self.groups[group].link.get_or_insert(link);
        }
    }

    fn second_pass(&self, design: usize) -> Option<SecondPass> {
        let fallback = self.bound(design).fallback();
        let fallback = fallback.filter(|_| self.counting == Counting::CyclesAndErrors)?;
        let machine = Machine::of(&fallback.list);
        let (tally, timings) = run_static(&machine, 1);
        let crc_cycles = fallback.crc_cycles.into();
        Some(SecondPass { crc_cycles, machine, tally, timing: timings[0] })
    }

    fn second_pass_of(&self, design: usize) -> Option<&SecondPass> {
        self.points[design].list.as_ref()?.second_pass.as_ref()
    }

    /// Puts the list's words in place of the first pass's `codewords`: in every frame, or for an
    /// adaptive design in those that fail the CRC. Returns those frames, one bit a lane.
    pub(crate) fn decode_with_list(
        &self,
        design: usize,
        (segment, llrs): (usize, &[f32]),
        codewords: &mut [u64],
        known: &mut ListWords,
    ) -> u64 {
        let Some(stage) = &self.points[design].list else { return 0 };
        let mut frames = u64::MAX.unbounded_shr(64 - (llrs.len() / codewords.len()) as u32);
        if self.graph(design).fallback().is_some() {
            frames &= !self.link().check(segment).passing(codewords);
        }
        let (done, words) =
            known.entry(stage.same_as).or_insert_with(|| (0, vec![0; codewords.len()]));
        stage.decoders[segment].decode(llrs, frames & !*done, words);
        *done |= frames;
        for (lanes, listed) in codewords.iter_mut().zip(words) {
            *lanes = *lanes & !frames | *listed & frames;
        }
        frames
    }

    /// Adds the CRC of an adaptive design to every frame, and its list to those in `listed`. Their
    /// number is kept in [`Measurement::would_accept`], after the link's check.
    pub(crate) fn count_fallbacks(
        &self,
        design: usize,
        listed: u64,
        measurement: &mut Measurement,
        timings: &mut [FrameTiming],
    ) {
        let (graph, fallbacks) = (self.graph(design), u64::from(listed.count_ones()));
        if graph.fallback().is_none() {
            return;
        }
        measurement.would_accept.resize(graph.checks().len() + 2, 0);
        measurement.would_accept[graph.checks().len() + 1] += fallbacks;
        let Some(second) = self.second_pass_of(design) else { return };
        let (tally, checking) = (&mut measurement.tally, second.crc_cycles * timings.len() as u64);
        tally.add(&second.tally, fallbacks);
        tally.cycles_by_cause[Cause::Verifying as usize] += u128::from(checking);
        tally.cycles_by_level[usize::from(graph.tree()[0].level)] += u128::from(checking);
        for (lane, timing) in timings.iter_mut().enumerate() {
            let passes = listed >> lane & 1;
            timing.cycles += second.crc_cycles + passes * second.timing.cycles;
            timing.main_nodes += passes as u32 * second.timing.main_nodes;
        }
    }

    /// The most cycles that can follow a word's first pass.
    pub(crate) fn most_fallback_cycles(&self, design: usize) -> Cycle {
        self.second_pass_of(design).map_or(0, |it| it.crc_cycles + it.timing.cycles)
    }

    pub(crate) fn with_fallbacks(
        &self,
        design: usize,
        counted: &Measurement,
        mut result: DesignResult,
    ) -> DesignResult {
        let graph = self.graph(design);
        if graph.fallback().is_some() {
            let count = counted.would_accept.get(graph.checks().len() + 1).copied().unwrap_or(0);
            let words = counted.frames * self.link().segments() as u64;
            result.fallbacks = Some(count);
            result.fallback_share = Some(count as f64 / words.max(1) as f64);
        }
        result
    }

    /// Adds what follows each frame of a trace of first passes, which gave `codewords`.
    pub(crate) fn trace_fallbacks(&self, design: usize, codewords: &[u64], trace: &mut Trace) {
        let Some(second) = self.second_pass_of(design) else { return };
        let passing = self.link().check(0).passing(codewords);
        let list = second.machine.trace(&Default::default(), 1).frames.swap_remove(0);
        let later = |span: &Span, ops: OpId, cycles: Cycle| Span {
            op: span.op + ops,
            held_from: span.held_from + cycles,
            start: span.start + cycles,
            end: span.end + cycles,
            ..*span
        };
        let (first_op, mut delay) = (self.graph(design).op_count() as OpId, 0);
        for (lane, frame) in trace.frames.iter_mut().enumerate() {
            frame.began += delay;
            frame.spans.iter_mut().for_each(|span| *span = later(span, 0, delay));
            for stall in &mut frame.stalls {
                (stall.start, stall.end) = (stall.start + delay, stall.end + delay);
            }
            let (start, mut added) = (frame.began + frame.cycles, second.crc_cycles);
            frame.stalls.push(Stall { cause: Cause::Verifying, start, end: start + added });
            if passing >> lane & 1 == 0 {
                frame.spans.extend(list.spans.iter().map(|it| later(it, first_op, start + added)));
                frame.main_nodes += list.main_nodes;
                added += list.cycles;
            }
            frame.cycles += added;
            delay += added;
        }
    }

    /// Adaptive schedules that can never fall back.
    pub(crate) fn list_warnings(&self) -> Vec<String> {
        let adaptive = self.graphs.iter().filter(|graph| graph.fallback().is_some());
        let warn = |graph: &Graph| {
            format!(
                "the code has no CRC, so the schedule `{}` never runs its list; give --crc or --nr",
                graph.algorithm().name
            )
        };
        adaptive.filter(|_| !self.link().has_check()).map(warn).collect()
    }
}
