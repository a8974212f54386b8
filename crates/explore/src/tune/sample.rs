//! Frames decoded once, with the verdict of every check that any candidate schedule could have.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use rayon::prelude::*;
use specsc_arch::{Algorithm, Hardware, Verify};
use specsc_bind::{BoundDesign, bind};
use specsc_code::Code;
use specsc_compiler::internal::CheckType;
use specsc_compiler::{Check, CheckId, ExitRule, Graph, Tree, compile_algorithm};
use specsc_decoder::{BLOCK_FRAMES, Channel, Decoder, Frames, Verdicts, Workspace};
use specsc_files::InputError;
use specsc_link::{Batch, Link};
use specsc_sim::{FrameTiming, Machine, Tally};

use super::choice::{Switch, TESTS};
use super::{Goal, Objective, Technique, Tuner, TuningFrames};
use crate::Noise;
use crate::linked::Received;
use crate::runner::threads_for;

/// Far beyond the frames of any run, so the three sets never meet.
const TRAINING_BLOCK: u64 = 1 << 40;
const SELECTION_BLOCK: u64 = 1 << 41;
/// Training frames times tree nodes: what trying one schedule costs.
const NODES_A_TRIAL: usize = 240_000;
const MOST_TRAINING_BLOCKS: usize = 8;
const SELECTION_BLOCKS_FOR_EACH: usize = 8;
/// Verdicts are held in memory.
const MOST_VERDICT_BYTES: usize = 256 << 20;

pub(super) struct Sample {
    pub ebn0_db: Option<f64>,
    /// For each block: its frame count, and the lanes that each of `Bench::checks` accepts.
    blocks: Vec<(usize, Vec<u64>)>,
}

pub(super) struct Bench<'a> {
    code: &'a Code,
    model: &'a Hardware,
    pub plain: &'a Algorithm,
    pub goal: Goal,
    graphs: Vec<Graph>,
    decoder: Decoder,
    /// The place of each verdict in a block, by what decides it and by the switch that asks for it.
    checks: HashMap<(Check, Option<ExitRule>), usize>,
    switches: BTreeMap<(Switch, Option<Verify>), usize>,
}

impl Sample {
    pub fn frames(&self) -> usize {
        self.blocks.iter().map(|(count, _)| count).sum()
    }
}

impl<'a> Bench<'a> {
    pub fn new(tuner: &Tuner<'a>, plain: &'a Algorithm, also: Verify) -> Result<Self, InputError> {
        use Technique::{Early, Parity, Speculation, Syndrome, TreeParity, Zeros};
        let (code, design) = (tuner.link.code(), tuner.design);
        let with = |techniques: &[Technique]| {
            techniques.iter().fold(plain.clone().named("tuned"), |it, more| more.added_to(it))
        };
        let tests = TESTS.into_iter().chain((!TESTS.contains(&also)).then_some(also));
        let tested = tests.map(|test| {
            let mut schedule = with(&[Speculation, Syndrome, Parity]);
            schedule.speculation.iter_mut().for_each(|it| it.verify = test);
            schedule
        });
        let has = |technique| tuner.techniques.contains(&technique);
        let schedules = tested
            .chain((has(Early) || has(TreeParity)).then(|| with(&[Early, TreeParity])))
            .chain(has(Zeros).then(|| with(&[Syndrome, Parity, Early, TreeParity, Zeros])));
        let graphs: Result<Vec<Graph>, _> =
            schedules.map(|it| compile_algorithm(code, &it)).collect();
        let graphs = graphs.map_err(|invalid| design.schedule.locate(&invalid))?;
        let model = design.model.hardware();
        bind(&graphs[0], model).map_err(|invalid| design.model.locate(&invalid))?;

        let (mut checks, mut switches) = (HashMap::new(), BTreeMap::new());
        let all = graphs.iter().flat_map(|it| (0..).zip(it.checks()).map(move |check| (it, check)));
        for (place, (graph, (id, &check))) in all.enumerate() {
            checks.insert((check, graph.exit_rule(id)), place);
            let (technique, test) = match graph.check_type(id) {
                CheckType::Verify(test) => (Speculation, Some(test)),
                CheckType::Parity => (Parity, None),
                CheckType::Early => (Early, None),
                CheckType::TreeParity => (TreeParity, None),
                CheckType::Syndrome => (Syndrome, None),
                CheckType::Chain => continue,
            };
            switches.insert(((check.node, technique), test), place);
        }
        let decoder = Decoder::of(&graphs.iter().collect::<Vec<_>>(), model.precision());
        Ok(Self { code, model, plain, goal: tuner.goal, graphs, decoder, checks, switches })
    }

    pub fn tree(&self) -> &Tree {
        self.graphs[0].tree()
    }

    /// The share of a sample's frames that a check accepts; `None` if the node cannot have it.
    pub fn success(&self, switch: Switch, test: Verify, sample: &Sample) -> Option<f64> {
        let test = (switch.1 == Technique::Speculation).then_some(test);
        let index = *self.switches.get(&(switch, test))?;
        let accepted: u32 = sample.blocks.iter().map(|(_, lanes)| lanes[index].count_ones()).sum();
        Some(f64::from(accepted) / sample.frames() as f64)
    }

    /// Looks at a schedule with the bench's leaves, on the model.
    pub fn bound<T>(&self, schedule: &Algorithm, look: impl FnOnce(&BoundDesign<'_>) -> T) -> T {
        let graph =
            compile_algorithm(self.code, schedule).expect("its nodes are those of the tree");
        look(&bind(&graph, self.model).expect("the model runs every check"))
    }

    /// Each frame's cycles under such a schedule, and what the goal counts for one of them.
    pub fn weighted_cycles(&self, schedule: &Algorithm, sample: &Sample) -> (Vec<u64>, u128) {
        self.bound(schedule, |design| {
            let cycles = self.cycles(design, sample);
            let mean = cycles.iter().sum::<u64>() as f64 / cycles.len() as f64;
            (cycles, self.goal.weight(design, mean))
        })
    }

    fn cycles(&self, design: &BoundDesign<'_>, sample: &Sample) -> Vec<u64> {
        let (graph, machine) = (design.graph, Machine::of(design));
        let place = |id: CheckId| self.checks[&(graph.checks()[id as usize], graph.exit_rule(id))];
        // A check accepts where all the verdicts that it rests on do: its links', or its own.
        let mut rests_on = Vec::with_capacity(graph.checks().len());
        for id in 0..graph.checks().len() as CheckId {
            let own = [id];
            let parts = Some(graph.links(id)).filter(|links| !links.is_empty()).unwrap_or(&own);
            rests_on.extend(parts.iter().map(|&part| (id as usize, place(part))));
        }
        let (mut tally, mut timings) = (Tally::default(), [FrameTiming::default(); BLOCK_FRAMES]);
        let mut cycles = Vec::with_capacity(sample.frames());
        for (count, lanes) in &sample.blocks {
            let mut accepted = vec![u64::MAX; graph.checks().len()];
            rests_on.iter().for_each(|&(check, place)| accepted[check] &= lanes[place]);
            let verdicts = Verdicts { accepted, wrong: Vec::new() };
            machine.run_steady(&verdicts, &mut tally, &mut timings[..*count]);
            cycles.extend(timings[..*count].iter().map(|timing| timing.cycles));
        }
        cycles
    }

    /// Training, selection and held-out samples; only the last has more than one.
    pub fn samples(
        &self,
        link: &Link,
        frames: TuningFrames<'_>,
        objective: Objective,
    ) -> Result<[Vec<Sample>; 3], InputError> {
        let for_the_mean = (NODES_A_TRIAL / self.tree().nodes().len() / BLOCK_FRAMES)
            .clamp(1, MOST_TRAINING_BLOCKS);
        let training_blocks =
            if objective == Objective::P99 { 3 * for_the_mean } else { for_the_mean };
        let most_blocks = MOST_VERDICT_BYTES
            / (8 * self.graphs.iter().map(|it| it.checks().len()).sum::<usize>() + 32);
        let too_many = |origin: &str| {
            InputError::new(
                origin,
                format!("this code can be tuned on at most {} frames", most_blocks * BLOCK_FRAMES),
            )
        };
        match frames {
            TuningFrames::Random { frames, .. } if frames > (most_blocks * BLOCK_FRAMES) as u64 => {
                Err(too_many("--frames"))
            }
            TuningFrames::Random { noise, frames } => {
                let span = |first: u64, blocks: usize| {
                    first * BLOCK_FRAMES as u64..(first + blocks as u64) * BLOCK_FRAMES as u64
                };
                let nearby = [-1.0, 0.0, 1.0].map(|step| Noise {
                    ebn0_db: ((noise.ebn0_db + step) * 1e9).round() / 1e9,
                    ..noise
                });
                Ok([
                    vec![self.random(link, noise, span(TRAINING_BLOCK, training_blocks))],
                    vec![self.random(
                        link,
                        noise,
                        span(SELECTION_BLOCK, training_blocks * SELECTION_BLOCKS_FOR_EACH),
                    )],
                    nearby.into_iter().map(|noise| self.random(link, noise, 0..frames)).collect(),
                ])
            }
            TuningFrames::File { reader, name } => {
                let mut sets: [Vec<(usize, Vec<u64>)>; 3] = Default::default();
                let (mut llrs, mut workspace) = (Vec::new(), Workspace::default());
                for block in 0.. {
                    llrs.clear();
                    let count = reader.read_frames(&mut llrs, BLOCK_FRAMES)?;
                    if count == 0 {
                        break;
                    } else if block == most_blocks {
                        return Err(too_many(name));
                    }
                    let set = if block < 3 * training_blocks { block % 3 } else { 1 + block % 2 };
                    let (llrs, _) = Received::Given(&llrs).segment(link, 0);
                    sets[set].push((count, self.decode(Frames::Given(&llrs), &mut workspace)));
                }
                if sets[2].is_empty() {
                    return Err(InputError::new(
                        name,
                        format!("tuning needs more than {} frames", 2 * BLOCK_FRAMES),
                    ));
                }
                Ok(sets.map(|blocks| vec![Sample { ebn0_db: None, blocks }]))
            }
        }
    }

    fn random(&self, link: &Link, noise: Noise, frames: Range<u64>) -> Sample {
        let channel = Channel::new(self.code, &[], noise.ebn0_db, noise.seed);
        let linked = (!link.is_plain()).then(|| link.random_frames(noise.ebn0_db, noise.seed));
        let starts: Vec<u64> = frames.clone().step_by(BLOCK_FRAMES).collect();
        let shares =
            starts.par_chunks(starts.len().div_ceil(threads_for(self.decoder.workspace_bytes())));
        let blocks = shares.flat_map_iter(|starts| {
            let (mut workspace, channel, end) = (Workspace::default(), &channel, frames.end);
            let (mut batch, linked) = (Batch::default(), &linked);
            starts.iter().map(move |start| {
                let (block, count) =
                    (start / BLOCK_FRAMES as u64, BLOCK_FRAMES.min((end - start) as usize));
                let frames = match linked {
                    Some(random) => {
                        random.fill(block, &mut batch);
                        Frames::Given(&batch.llrs(0)[..count * self.code.n()])
                    }
                    None => Frames::Random { channel, block, count },
                };
                (count, self.decode(frames, &mut workspace))
            })
        });
        Sample { ebn0_db: Some(noise.ebn0_db), blocks: blocks.collect() }
    }

    fn decode(&self, frames: Frames<'_>, workspace: &mut Workspace) -> Vec<u64> {
        let decoded = self.decoder.decode(frames, workspace);
        (0..self.graphs.len())
            .flat_map(|graph| decoded.verdicts(graph).accepted.iter().copied())
            .collect()
    }
}
