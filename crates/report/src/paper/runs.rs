//! The simulations behind the reproduction.

use specsc_arch::{Described, Description, Leaf, Library, Model, Override, Schedule};
use specsc_code::{Code, CodeSpec, LoadedCode};
use specsc_explore::{Counting, Design, DesignResult, Experiment, Hooks, Noise};
use specsc_files::InputError;

use super::published::{self, ABLATION_K, CODES, DESIGN_EBN0_DB, N, SUCCESS_POINTS, whole_points};
use super::{Reproduction, trees};

pub const SEMI_PARALLEL: &str = "semi-parallel-64";
pub const FULLY_PARALLEL: &str = "fully-parallel";
pub const FAST_SSC: &str = "fast-ssc";
pub const SPEC_SC: &str = "spec-sc";
/// The paper's stopping rule.
pub const MIN_ERRORS: u64 = 256;

/// Each schedule's name, the built-in one that it starts from, and what is changed.
type Variant = (&'static str, &'static str, &'static [&'static str]);

pub const TIMED: [Variant; 9] = [
    (FAST_SSC, FAST_SSC, &[]),
    (SPEC_SC, SPEC_SC, &[]),
    ("spec-sc-abandon", SPEC_SC, &["speculation.late=abandon"]),
    ("spec-sc-race", "spec-sc-race", &[]),
    ("spec-sc-margin", "spec-sc-margin", &[]),
    ("spec-sc-distance", "spec-sc-race", &["speculation.verify=distance"]),
    ("spec-sc-ideal", "spec-sc-race", &["speculation.verify=ideal"]),
    ("syndrome", "syndrome", &[]),
    ("spec-nodes", "spec-nodes", &[]),
];

/// The paper's algorithm with a better test. It waits, so its nodes count as the paper's do.
pub const BETTER_TESTS: [Variant; 3] = [
    ("margin-wait", SPEC_SC, &["speculation.verify=margin"]),
    ("distance-wait", SPEC_SC, &["speculation.verify=distance"]),
    ("ideal-wait", SPEC_SC, &["speculation.verify=ideal"]),
];

/// Readings of which leaves the paper's success figure has. The first is that of its text.
pub const LEAF_SETS: [(&str, &[Leaf]); 3] = [
    ("all eight leaves", Leaf::FAST_SSC),
    ("no RPC or PCR", &[Leaf::R0, Leaf::R1, Leaf::Rep, Leaf::Spc, Leaf::Rep2, Leaf::Spc2]),
    ("R0, R1, REP and SPC", &[Leaf::R0, Leaf::R1, Leaf::Rep, Leaf::Spc]),
];

/// A second design point, to show how much an error rate depends on it.
pub const OTHER_DESIGN_DB: f64 = 3.5;

/// How much to simulate.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    /// At each point of nodes, success rates and cycles.
    pub frames: u64,
    /// At each point of error rates, if its errors do not come sooner.
    pub max_frames: u64,
    pub seed: u64,
}

pub fn code(k: usize, design_db: f64) -> Result<LoadedCode, InputError> {
    CodeSpec { n: Some(N), k: Some(k), design_ebn0: Some(design_db), ..CodeSpec::default() }.load()
}

/// The N and K of a node.
pub fn node_code(code: &Code, id: u32) -> (usize, usize) {
    let depth = (id + 1).ilog2();
    let (size, place) = (code.n() >> depth, (id + 1 - (1 << depth)) as usize);
    (size, code.mask()[place * size..][..size].iter().filter(|&&is_info| is_info).count())
}

fn changed<T: Description>(
    library: &Library<T>,
    (name, base, changes): Variant,
) -> Result<Described<T>, InputError> {
    let changes = changes.iter().map(|change| change.parse().expect("the changes are valid"));
    let name = Override { key: "name".into(), value: name.into() };
    library.load(base)?.with(&changes.chain([name]).collect::<Vec<_>>())
}

impl Reproduction {
    /// `progress` is told of every frame decoded.
    pub fn run(
        models: &Library<Model>,
        schedules: &Library<Schedule>,
        effort: Effort,
        progress: &(dyn Fn(u64) + Sync),
    ) -> Result<Self, InputError> {
        let designs = |hardware: &[&'static str], variants: &[Variant]| {
            let as_in_paper = &["llr=float", "speculative.units=unlimited"];
            let models = hardware.iter().map(|&name| changed(models, (name, name, as_in_paper)));
            let schedules = variants.iter().map(|&variant| changed(schedules, variant));
            let models: Vec<_> = models.collect::<Result<_, _>>()?;
            Ok::<_, InputError>(Design::pairs(&models, &schedules.collect::<Result<Vec<_>, _>>()?))
        };
        let run = |code: &LoadedCode, designs, counting, points: Vec<f64>| {
            let experiment = Experiment::new(&code.code, &code.origin, designs, counting)?;
            let point = |ebn0_db: f64| {
                let noise = Noise { ebn0_db, seed: effort.seed };
                let hooks = &mut Hooks { progress: Some(progress), each_frame: None };
                let measured = match counting {
                    Counting::ErrorsOnly => {
                        experiment.measure_until(noise, MIN_ERRORS, effort.max_frames, hooks)
                    }
                    Counting::CyclesAndErrors => experiment.measure(noise, 0..effort.frames, hooks),
                };
                experiment.summarize(Some(noise), &measured.expect("only a frame's hook can fail"))
            };
            Ok::<Vec<DesignResult>, InputError>(points.into_iter().flat_map(point).collect())
        };
        let (mut error_rates, mut redesigned, mut timed) = (Vec::new(), Vec::new(), Vec::new());
        for theirs in &CODES {
            let (other, sc) =
                (code(theirs.k, OTHER_DESIGN_DB)?, designs(&[SEMI_PARALLEL], &TIMED[..1])?);
            redesigned.extend(run(&other, sc, Counting::ErrorsOnly, vec![theirs.waterfall().0])?);
            let code = code(theirs.k, DESIGN_EBN0_DB)?;
            let (pair, points) =
                (designs(&[SEMI_PARALLEL], &TIMED[..2])?, whole_points(theirs.fer.len()));
            error_rates.extend(run(&code, pair, Counting::ErrorsOnly, points.collect())?);
            let all = [
                designs(&[SEMI_PARALLEL], &BETTER_TESTS)?,
                designs(&[SEMI_PARALLEL, FULLY_PARALLEL], &TIMED)?,
            ];
            timed.extend(run(
                &code,
                all.concat(),
                Counting::CyclesAndErrors,
                published::node_points().collect(),
            )?);
        }
        let ours = code(ABLATION_K, DESIGN_EBN0_DB)?;
        let mut by_leaf_set = Vec::new();
        for (_, leaves) in LEAF_SETS {
            let mut design = designs(&[SEMI_PARALLEL], &TIMED[1..2])?;
            let mut schedule = design[0].schedule.algorithm().clone();
            schedule.leaves = leaves.into();
            design[0].schedule = Described::from_algorithm("a reading of the paper", schedule)?;
            let points = whole_points(SUCCESS_POINTS).collect();
            by_leaf_set.push(run(&ours, design, Counting::CyclesAndErrors, points)?);
        }
        let (fits, ablation_code) = (trees::fits()?, ours.code);
        Ok(Self { effort, error_rates, redesigned, timed, ablation_code, by_leaf_set, fits })
    }
}
