//! Designs with a list.
//!
//! A list's timing never depends on its LLRs, so it is a static machine whose words come from the
//! list decoder.

use std::collections::HashMap;

use specsc_compiler::{Graph, compile_with_forced_bits};
use specsc_link::Link;
use specsc_list::{Constraints, ListDecoder};

use crate::attempts::FirstPass;
use crate::{Design, Experiment};

pub(crate) struct ListStage {
    /// One for each segment.
    decoders: Vec<ListDecoder>,
    /// The first design of its group whose list gives the same words.
    same_as: usize,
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
    let constraints = Constraints::from(&link.word_check(segment));
    let positions: Vec<u32> = link.forced(segment).iter().map(|forced| forced.position).collect();
    let graph = compile_with_forced_bits(link.code(), design.schedule.algorithm(), &positions)
        .expect("forced bits make no schedule invalid");
    ListDecoder::new(graph.list().unwrap_or(&graph), design.model.hardware(), &constraints)
}

impl Experiment {
    /// Gives each design with a list its decoders. Its frames go through the link, as do those
    /// of a design with attempts, since both need their LLRs again.
    pub(crate) fn prepare_lists(&mut self) {
        if self.graphs.iter().any(|graph| graph.list().is_some()) && self.link().has_check() {
            let link = self.link();
            let checks: Vec<_> = (0..link.segments()).map(|at| link.word_check(at)).collect();
            let lists = self.graphs.iter_mut().filter(|graph| graph.list().is_some());
            lists.for_each(|graph| graph.set_word_checks(&checks));
        }
        for design in 0..self.designs.len() {
            if self.graph(design).list().is_some() || self.points[design].retries.is_some() {
                let link = self.link().clone();
                self.groups[self.points[design].group].link.get_or_insert(link);
            }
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
            });
        }
    }

    /// Puts the words of a design's list, if it has one, in the lanes `frames` of `codewords`.
    pub(crate) fn decode_with_list(
        &self,
        design: usize,
        first: FirstPass<'_>,
        frames: u64,
        codewords: &mut [u64],
        known: &mut ListWords,
    ) {
        let Some(stage) = &self.points[design].list else { return };
        let (done, words) =
            known.entry(stage.same_as).or_insert_with(|| (0, vec![0; codewords.len()]));
        stage.decoders[first.segment].decode(first.llrs, frames & !*done, words);
        *done |= frames;
        for (lanes, listed) in codewords.iter_mut().zip(words) {
            *lanes = *lanes & !frames | *listed & frames;
        }
    }
}
