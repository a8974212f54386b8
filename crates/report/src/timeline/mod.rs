//! One frame's work, unit by unit, as text, a Gantt chart, a waveform or trace events.

pub(crate) mod comparison;
mod deciding;
mod gantt;
mod item;
mod perfetto;
mod text;
mod waveform;

use std::collections::BTreeMap;

use specsc_arch::Verify;
use specsc_bind::BoundDesign;
use specsc_compiler::{Graph, OpKind};
use specsc_cost::clock_mhz;
use specsc_explore::Design;
use specsc_sim::{Cycle, FrameTrace, Lane};

use self::item::{Fate, Item, Place};
use crate::wording::counted;

pub use gantt::Gantt;

#[derive(Debug, Clone)]
pub struct Timeline {
    model: String,
    schedule: String,
    /// What a reader must not overlook about the schedule.
    caveat: &'static str,
    /// Which frame it is, in words.
    frame: String,
    pub cycles: Cycle,
    main_nodes: u32,
    clock_mhz: f64,
    tracks: Vec<Track>,
}

/// A unit's work, in order and without overlap. A pipelined unit may need several tracks.
#[derive(Debug, Clone)]
struct Track {
    name: String,
    items: Vec<Item>,
}

impl Timeline {
    pub fn new(design: &Design, graph: &Graph, trace: &FrameTrace, frame: String) -> Self {
        // A list that decodes the frame again has no lane of the first pass.
        let (mut items, mut lane_of): (Vec<Item>, Vec<Option<Lane>>) = Default::default();
        for span in trace.spans.iter().filter(|span| span.end > span.held_from) {
            let (owner, id) = graph.owner_of(span.op);
            let (op, is_fallback) = (owner.op(id), id != span.op);
            let node = owner.tree()[op.node];
            lane_of.push((!is_fallback).then_some(span.lane));
            items.push(Item {
                // A single bit takes time only in a list.
                name: if op.kind == OpKind::Bit { "sort" } else { owner.op_name(id) },
                node: Some((node.id, node.size())),
                start: span.held_from - trace.began,
                working_from: span.start - trace.began,
                end: span.end - trace.began,
                fate: Fate::of(span),
                place: match span.lane {
                    Lane::Main => Place::Main,
                    Lane::Speculative { .. } => Place::Job,
                    Lane::Syndrome { .. } | Lane::Verify { .. } => Place::Test,
                },
                decides: 0,
            });
        }
        items.extend(trace.stalls.iter().filter(|it| it.end > it.start).map(|stall| Item {
            name: stall.cause.label(),
            node: None,
            start: stall.start - trace.began,
            working_from: stall.start - trace.began,
            end: stall.end - trace.began,
            fate: Fate::Stalled,
            place: Place::Main,
            decides: 0,
        }));
        lane_of.resize(items.len(), Some(Lane::Main));
        deciding::mark(&mut items, trace.cycles, design.model.hardware().commit_cycles.into());
        let (mut lanes, mut list) = (BTreeMap::from([(Lane::Main, Vec::new())]), Vec::new());
        for (item, lane) in items.into_iter().zip(lane_of) {
            lane.map_or(&mut list, |lane| lanes.entry(lane).or_default()).push(item);
        }
        let several_pools = design.model.pools().count() > 1;
        let mut lanes: Vec<(Lane, Vec<Item>)> = lanes.into_iter().collect();
        // Side logic goes from the root's level down.
        lanes.sort_by_key(|(lane, _)| match *lane {
            Lane::Syndrome { level } => Lane::Syndrome { level: u8::MAX - level },
            Lane::Verify { level } => Lane::Verify { level: u8::MAX - level },
            unit => unit,
        });
        let named = lanes.into_iter().map(|(lane, items)| (lane_name(lane, several_pools), items));
        let named = named.chain((!list.is_empty()).then(|| ("list".into(), list)));
        Self {
            model: design.model.name.clone(),
            schedule: design.schedule.name.clone(),
            caveat: match design.schedule.test() {
                Some(Verify::Ideal) => " (a bound, not buildable)",
                Some(Verify::Crc) => " (lossy)",
                _ => "",
            },
            frame,
            cycles: trace.cycles,
            main_nodes: trace.main_nodes,
            clock_mhz: clock_mhz(&BoundDesign::unchecked(graph, design.model.hardware())),
            tracks: named.flat_map(|(name, items)| tracks(&name, items)).collect(),
        }
    }

    fn title(&self) -> String {
        let Self { schedule, caveat, model, frame, .. } = self;
        format!("{schedule}{caveat} on {model}, {frame}: {}", counted(self.cycles, "cycle"))
    }

    fn items(&self) -> impl Iterator<Item = &Item> {
        self.tracks.iter().flat_map(|track| &track.items)
    }

    /// The frame's end, or that of work still in the pipeline then.
    fn last_cycle(&self) -> Cycle {
        let ends = self.tracks.iter().filter_map(|track| track.items.last()).map(|item| item.end);
        ends.fold(self.cycles, Cycle::max)
    }
}

fn lane_name(lane: Lane, several_pools: bool) -> String {
    match lane {
        Lane::Main => "main".into(),
        Lane::Speculative { pool, unit } if several_pools => format!("spec {pool}.{unit}"),
        Lane::Speculative { unit, .. } => format!("spec {unit}"),
        Lane::Syndrome { level } => format!("syndrome {}", 1u64 << level),
        Lane::Verify { level } => format!("verify {}", 1u64 << level),
    }
}

/// Puts each item on the first track that is free when it starts.
fn tracks(name: &str, mut items: Vec<Item>) -> Vec<Track> {
    items.sort_by_key(|item| item.start);
    let mut tracks = vec![Track { name: name.into(), items: Vec::new() }];
    for item in items {
        let is_free = |track: &Track| track.items.last().is_none_or(|last| last.end <= item.start);
        match tracks.iter().position(is_free) {
            Some(free) => tracks[free].items.push(item),
            None => {
                tracks.push(Track { name: format!("{name} +{}", tracks.len()), items: vec![item] })
            }
        }
    }
    tracks
}
