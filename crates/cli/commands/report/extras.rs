//! What a report simulates beyond the run that it is about.

use std::collections::BTreeSet;

use specsc_arch::{Described, Hardware, Layout, Model, Pes};
use specsc_explore::{Counting, Design, DesignResult, Experiment, Hooks, Noise};
use specsc_files::InputError;
use specsc_link::Link;
use specsc_report::overview::{FurtherRuns, ModelView};
use specsc_report::timeline::Timeline;
use specsc_sim::Cycle;

use crate::args::LlrArgs;
use crate::builtin;
use crate::frames::Frames;
use crate::terminal::Progress;

/// Around a run's only Eb/N0.
const SPREAD_DB: [f64; 6] = [-1.5, -1.0, -0.5, 0.5, 1.0, 1.5];
/// Each extra point gets at most this many LLRs, or 64 frames: 1024 frames at N = 4096.
const LLRS_A_POINT: u64 = 1 << 22;
const MOST_FRAMES: u64 = 4096;
/// They need no speculative unit, and so are what a wider main unit would run.
const RIVALS: [&str; 2] = ["fast-ssc", "syndrome"];

struct Runs<'a> {
    link: &'a Link,
    origin: &'a str,
    designs: Vec<Design>,
    frames: Frames<'a>,
    progress: Progress,
}

pub fn simulate(view: &ModelView<'_>, link: &Link, llr: &LlrArgs) -> anyhow::Result<FurtherRuns> {
    let first = view.rows[0].result;
    let frames = match first.ebn0_db.zip(first.provenance.seed) {
        Some((ebn0_db, seed)) => {
            let most = (LLRS_A_POINT / link.code().n() as u64).clamp(64, MOST_FRAMES);
            Frames::Random { noise: Noise { ebn0_db, seed }, count: first.frames.min(most) }
        }
        None => Frames::File(llr),
    };
    let mut extras = FurtherRuns::default();
    if !frames.can_be_repeated() {
        let note = "The frames could not be read again, so there are no other widths and no \
                    timeline. specsc report --llr FILE gives both.";
        extras.notes.push(note.into());
        return Ok(extras);
    }
    let designs = view.rows.iter().map(|row| row.result.design()).collect::<Result<_, _>>()?;
    let origin = &first.provenance.code.origin;
    let runs = Runs { link, origin, designs, frames, progress: Progress::new(None) };
    if view.all_rows.len() == view.rows.len() {
        extras.spread = runs.spread()?;
    }
    match first.hardware.main.layout {
        Layout::Shared => extras.widths = runs.widths()?,
        layout => extras.notes.push(format!("The {layout} layout has no one width to vary.")),
    }
    match runs.timelines(view)? {
        Ok(timelines) => extras.timelines = timelines,
        Err(too_long) => extras.notes.push(format!("There is no timeline of {too_long}.")),
    }
    Ok(extras)
}

impl Runs<'_> {
    fn experiment(&self, designs: Vec<Design>) -> Result<Experiment, InputError> {
        Experiment::new(self.link.code(), self.origin, designs, Counting::CyclesAndErrors)?
            .over(self.link.clone())
    }

    fn run(
        &self,
        experiment: &Experiment,
        frames: Frames<'_>,
    ) -> anyhow::Result<Vec<DesignResult>> {
        let advance = |count: u64| self.progress.advance(count);
        frames.run(experiment, &mut Hooks { progress: Some(&advance), each_frame: None })
    }

    fn spread(&self) -> anyhow::Result<Vec<DesignResult>> {
        let Frames::Random { noise, count } = self.frames else { return Ok(Vec::new()) };
        let (experiment, mut results) = (self.experiment(self.designs.clone())?, Vec::new());
        for step in SPREAD_DB {
            let ebn0_db = ((noise.ebn0_db + step) * 1e9).round() / 1e9 + 0.0;
            results.extend(
                self.run(&experiment, Frames::Random { noise: Noise { ebn0_db, ..noise }, count })?,
            );
        }
        Ok(results)
    }

    fn widths(&self) -> anyhow::Result<Vec<DesignResult>> {
        let (model, full) = (&self.designs[0].model, self.link.code().n() / 2);
        let own = model.main.pes_for(self.link.code().n()).min(full);
        let near = [own / 4, own / 2, own, 2 * own, 4 * own, 8 * own, 16 * own, 64, full];
        let widths: BTreeSet<usize> = near.into_iter().map(|pes| pes.clamp(1, full)).collect();
        // The model's other keys may rule a width out.
        let can_run = |model: &Described<Model>| {
            self.experiment(vec![Design { model: model.clone(), ..self.designs[0].clone() }])
                .is_ok()
        };
        let models: Vec<_> = (widths.into_iter())
            .filter_map(|pes| widened(model.hardware(), self.link.code().n(), own, pes).ok())
            .filter(can_run)
            .collect();
        let mut schedules: Vec<_> = self.designs.iter().map(|it| it.schedule.clone()).collect();
        for name in RIVALS {
            if schedules.iter().all(|it| it.name != name) {
                schedules.push(builtin::schedules().load(name)?);
            }
        }
        let experiment = self.experiment(Design::pairs(&models, &schedules));
        // Some hardware cannot run the rivals.
        let own_schedules =
            || self.experiment(Design::pairs(&models, &schedules[..self.designs.len()]));
        match experiment.or_else(|_| own_schedules()) {
            Ok(experiment) if !models.is_empty() => self.run(&experiment, self.frames),
            _ => Ok(Vec::new()),
        }
    }

    /// The inner error is a frame too long to trace.
    fn timelines(&self, view: &ModelView<'_>) -> anyhow::Result<Result<Vec<Timeline>, InputError>> {
        let shown = view.worth_tracing();
        let designs = shown.iter().map(|row| row.result.design());
        let experiment = self.experiment(designs.collect::<Result<_, _>>()?)?;
        let medians: Vec<Cycle> = shown.iter().map(|row| row.timing.cycles.p50).collect();
        let frame = self.frames.nearest(&experiment, &medians)?;
        match (0..shown.len())
            .map(|design| self.frames.timeline(&experiment, design, frame))
            .collect()
        {
            Ok(timelines) => Ok(Ok(timelines)),
            Err(error) => anyhow::Error::downcast(error).map(Err),
        }
    }
}

/// `model` with `pes` in place of its `own` main PEs, and its speculative units scaled alike.
fn widened(
    model: &Hardware,
    n: usize,
    own: usize,
    pes: usize,
) -> Result<Described<Model>, InputError> {
    let mut model = model.clone();
    for unit in model.speculative.iter_mut().chain([&mut model.main]) {
        unit.pes = Pes::Count((unit.pes_for(n).min(n / 2) * pes / own).clamp(1, n / 2) as u32);
    }
    model.name = format!("{} at {pes} PEs", model.name.chars().take(180).collect::<String>());
    Described::from_hardware("the widened model", model)
}
