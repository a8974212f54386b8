//! Designs compiled and grouped, so that each frame is decoded once for all that share values.

use std::sync::{Mutex, OnceLock};

use specsc_arch::{Algorithm, Hardware, Invalid, Leaf, Precision};
use specsc_bind::{BoundDesign, bind};
use specsc_code::Code;
use specsc_compiler::{Graph, compile_algorithm, compile_with_forced_bits};
use specsc_decoder::{BLOCK_FRAMES, Channel, Decoder, Frames, Verdicts, Workspace};
use specsc_files::{InputError, Stop};
use specsc_link::Link;
use specsc_sim::{FrameTiming, Machine, Tally};

use crate::attempts::Retries;
use crate::block::Source;
use crate::listed::ListStage;
use crate::{CodeRecord, Design, Noise, NoiseKind};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Counting {
    CyclesAndErrors,
    ErrorsOnly,
}

pub struct Experiment {
    pub(crate) code: Code,
    pub(crate) record: CodeRecord,
    pub(crate) link: OnceLock<Link>,
    pub(crate) counting: Counting,
    pub(crate) designs: Vec<Design>,
    pub(crate) graphs: Vec<Graph>,
    /// One for each design.
    pub(crate) points: Vec<Point>,
    pub(crate) groups: Vec<Group>,
    pub(crate) idle_workspaces: Mutex<Vec<Workspace>>,
    pub(crate) stop: Stop,
    pub(crate) noise_kind: NoiseKind,
    /// Plain SC and Fast-SSC, where no design has compiled them already.
    baselines: [OnceLock<Graph>; 2],
}

pub(crate) struct Point {
    pub graph: usize,
    pub group: usize,
    /// The graph's place in its group's decoder.
    pub verdicts: usize,
    /// Absent when no cycles are needed.
    pub machine: Option<Machine>,
    /// For a static machine: one run, which every other repeats.
    pub repeated: OnceLock<(Tally, Vec<FrameTiming>)>,
    pub list: Option<ListStage>,
    pub retries: Option<Retries>,
}

/// The designs with one tree, one arithmetic and the same CRCs.
pub(crate) struct Group {
    pub decoder: Decoder,
    pub first_graph: usize,
    pub designs: Vec<usize>,
    /// Absent where the decoder makes its own frames, which is quicker.
    pub link: Option<Link>,
}

/// The index of the first item that matches, after adding one if none does.
fn find_or_add<T, E>(
    items: &mut Vec<T>,
    matches: impl Fn(&T) -> bool,
    make: impl FnOnce() -> Result<T, E>,
) -> Result<usize, E> {
    if let Some(index) = items.iter().position(matches) {
        return Ok(index);
    }
    items.push(make()?);
    Ok(items.len() - 1)
}

impl Experiment {
    /// `origin` says where the code came from, for the results.
    pub fn new(
        code: &Code,
        origin: &str,
        designs: Vec<Design>,
        counting: Counting,
    ) -> Result<Self, InputError> {
        let mut experiment = Self::with_forced_bits(code, origin, designs, counting, &[])?;
        experiment.prepare_lists();
        Ok(experiment)
    }

    /// `forced` are the positions at which no list splits.
    pub(crate) fn with_forced_bits(
        code: &Code,
        origin: &str,
        designs: Vec<Design>,
        counting: Counting,
        forced: &[u32],
    ) -> Result<Self, InputError> {
        let mut graphs: Vec<Graph> = Vec::new();
        let mut members: Vec<(Precision, Vec<usize>, Vec<usize>)> = Vec::new();
        let mut points = Vec::new();
        for (index, Design { model, schedule }) in designs.iter().enumerate() {
            let algorithm = schedule.algorithm();
            let build = || {
                compile_with_forced_bits(code, algorithm, forced)
                    .map_err(|invalid| schedule.locate(&invalid))
            };
            let graph = find_or_add(&mut graphs, |graph| graph.algorithm() == algorithm, build)?;
            let shares_values = |(precision, members, _): &(Precision, Vec<usize>, Vec<usize>)| {
                let (ours, theirs) = (&graphs[graph], &graphs[members[0]]);
                *precision == model.hardware().precision()
                    && (graph == members[0]
                        || (ours.tree() == theirs.tree()
                            && ours.crc_segments() == theirs.crc_segments()))
            };
            let group = find_or_add(&mut members, shares_values, || {
                Ok::<_, InputError>((model.hardware().precision(), vec![graph], Vec::new()))
            })?;
            let verdicts = find_or_add(
                &mut members[group].1,
                |&it| it == graph,
                || Ok::<_, InputError>(graph),
            )?;
            members[group].2.push(index);
            // Which wrong words a CRC lets through depends on timing.
            let timed =
                counting == Counting::CyclesAndErrors || !graphs[graph].crc_segments().is_empty();
            let machine = timed.then(|| machine_of(&graphs[graph], model.hardware())).transpose();
            let machine = machine.map_err(|invalid| model.locate(&invalid))?;
            let retries = Retries::of(&graphs[graph], model.hardware(), counting);
            let retries = retries.map_err(|invalid| schedule.locate(&invalid))?;
            points.push(Point {
                graph,
                group,
                verdicts,
                machine,
                repeated: OnceLock::new(),
                list: None,
                retries,
            });
        }
        let group = |(precision, members, designs): (Precision, Vec<usize>, Vec<usize>)| {
            let shared: Vec<&Graph> = members.iter().map(|&graph| &graphs[graph]).collect();
            Group {
                decoder: Decoder::of(&shared, precision),
                first_graph: members[0],
                designs,
                link: None,
            }
        };
        let groups = members.into_iter().map(group).collect();
        Ok(Self {
            code: code.clone(),
            record: CodeRecord::new(code, origin),
            link: OnceLock::new(),
            counting,
            designs,
            graphs,
            points,
            groups,
            idle_workspaces: Mutex::default(),
            stop: Stop::default(),
            noise_kind: NoiseKind::default(),
            baselines: Default::default(),
        })
    }

    pub fn code(&self) -> &Code {
        &self.code
    }

    pub fn designs(&self) -> &[Design] {
        &self.designs
    }

    pub fn graph(&self, design: usize) -> &Graph {
        &self.graphs[self.points[design].graph]
    }

    /// A design's graph on its hardware.
    pub fn bound(&self, design: usize) -> BoundDesign<'_> {
        BoundDesign::unchecked(self.graph(design), self.designs[design].model.hardware())
    }

    /// What runs, but probably not as the user meant.
    pub fn warnings(&self) -> Vec<String> {
        let idle = self.designs.iter().filter(|it| {
            it.schedule.algorithm().needs_speculative_units() && it.model.pools().next().is_none()
        });
        let warn = |Design { model, schedule }: &Design| {
            format!(
                "the model `{}` has no speculative units, so every speculative job of the schedule `{}` is skipped",
                model.name, schedule.name
            )
        };
        let idle = idle.filter(|_| self.counting == Counting::CyclesAndErrors);
        idle.map(warn).chain(self.attempt_warnings()).collect()
    }

    pub(crate) fn source<'a>(&self, group: &'a Group, noise: Noise) -> Source<'a> {
        let branches = self.graphs[group.first_graph].crc_segments();
        match &group.link {
            Some(link) => Source::Linked(link.random_frames(noise.ebn0_db, noise.seed)),
            None => {
                let channel = Channel::new(&self.code, branches, noise.ebn0_db, noise.seed);
                let precision = self.designs[group.designs[0]].model.hardware().precision();
                Source::Direct(self.with_own_noise(channel, precision, noise.ebn0_db))
            }
        }
    }

    pub(crate) fn frame_count(&self, frames: Frames<'_>) -> usize {
        match frames {
            Frames::Random { count, .. } => count,
            Frames::Given(llrs) => llrs.len() / self.code.n(),
        }
    }

    /// Mean cycles of plain SC and of Fast-SSC on a model, if it can run them.
    pub(crate) fn baseline_cycles(&self, model: &Hardware) -> [Option<f64>; 2] {
        let mean_cycles = |machine: &Machine| {
            let timings = run_static(machine, model.frames_in_flight).1;
            timings.iter().map(|timing| timing.cycles as f64).sum::<f64>() / timings.len() as f64
        };
        [(0, &[][..]), (1, Leaf::FAST_SSC)].map(|(index, leaves)| {
            let plain = |name: &str| Algorithm::with_leaves(leaves).named(name);
            let compiled =
                self.graphs.iter().position(|it| *it.algorithm() == plain(&it.algorithm().name));
            // On a long code, a second machine for plain SC would take much memory.
            let mut points = self.points.iter().zip(&self.designs);
            let same = points.find(|(it, design)| {
                Some(it.graph) == compiled && design.model.hardware() == model
            });
            if let Some(machine) = same.and_then(|(point, _)| point.machine.as_ref()) {
                return Some(mean_cycles(machine));
            }
            let build =
                || compile_algorithm(&self.code, &plain("")).expect("leaves alone suit every code");
            let graph = match compiled {
                Some(graph) => &self.graphs[graph],
                None => self.baselines[index].get_or_init(build),
            };
            machine_of(graph, model).ok().as_ref().map(mean_cycles)
        })
    }
}

pub(crate) fn machine_of(graph: &Graph, hardware: &Hardware) -> Result<Machine, Invalid> {
    Ok(Machine::of(&bind(graph, hardware)?))
}

/// One frame of a static machine, or a whole block where frames get in each other's way.
pub(crate) fn run_static(machine: &Machine, frames_in_flight: u32) -> (Tally, Vec<FrameTiming>) {
    let mut tally = Tally::default();
    let mut timings =
        vec![FrameTiming::default(); if frames_in_flight == 1 { 1 } else { BLOCK_FRAMES }];
    machine.run_steady(&Verdicts::default(), &mut tally, &mut timings);
    (tally, timings)
}
