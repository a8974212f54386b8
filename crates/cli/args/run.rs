use std::io;
use std::path::PathBuf;

use specsc_code::LoadedCode;
use specsc_explore::{
    Counting, Design, DesignResult, Experiment, FrameRecord, Hooks, Noise, RunResults, Stopped,
};

use super::{CodeArgs, DesignArgs, LlrArgs, NoiseArgs, ThreadArgs, parse_frames};
use crate::builtin::{DEFAULT_MODEL, MAIN_SCHEDULES};
use crate::failures::Count;
use crate::given_counts::GivenCounts;
use crate::interrupt::{self, measure_points};
use crate::terminal::{self, Progress};

const DEFAULT_FRAMES: u64 = 1000;

/// Takes each frame's record, with its Eb/N0 if it is random.
pub type FrameSink<'a> = &'a mut dyn FnMut(Option<Noise>, &FrameRecord) -> io::Result<()>;

/// What to simulate: the arguments of `run`, less those of its output.
#[derive(clap::Args, Clone)]
pub struct RunArgs {
    #[command(flatten)]
    pub code: CodeArgs,
    #[command(flatten)]
    pub design: DesignArgs,
    #[command(flatten)]
    pub noise: NoiseArgs,
    /// Random frames at each Eb/N0 [default: 1000]
    #[arg(long, value_parser = parse_frames, help_heading = "Frames")]
    pub frames: Option<u64>,
    #[command(flatten)]
    pub threads: ThreadArgs,
    #[command(flatten)]
    pub llr: LlrArgs,
}

impl RunArgs {
    pub fn frame_count(&self) -> u64 {
        self.frames.unwrap_or(DEFAULT_FRAMES)
    }

    /// Every file that it reads.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let others = [self.code.path(), self.llr.path()].into_iter().flatten().map(PathBuf::from);
        self.design.inputs().into_iter().chain(others).collect()
    }

    /// [`RunArgs::prepare_with`] the defaults of `run`.
    pub fn prepare(&self) -> anyhow::Result<(LoadedCode, Experiment)> {
        self.prepare_with(&[DEFAULT_MODEL], &MAIN_SCHEDULES)
    }

    /// Starts the threads, reads the files, compiles them, and prints any warning.
    pub fn prepare_with(
        &self,
        default_models: &[&str],
        default_schedules: &[&str],
    ) -> anyhow::Result<(LoadedCode, Experiment)> {
        self.threads.start()?;
        let (code, experiment) =
            self.compile(self.design.load(default_models, default_schedules)?)?;
        self.warn(&experiment);
        Ok((code, experiment))
    }

    /// The same for frames that take the user's own attempts, and as many of them.
    pub fn prepare_with_counts(
        &mut self,
        given: &GivenCounts,
    ) -> anyhow::Result<(LoadedCode, Experiment)> {
        self.threads.start()?;
        let mut designs = self.design.load(&[DEFAULT_MODEL], &["fast-ssc"])?;
        designs.iter_mut().try_for_each(|design| given.make_room(design))?;
        let (code, experiment) = self.compile(designs)?;
        let experiment = experiment.with_attempt_counts(&given.counts)?;
        self.warn(&experiment);
        self.frames = Some(given.counts.len() as u64);
        Ok((code, experiment))
    }

    fn compile(&self, designs: Vec<Design>) -> anyhow::Result<(LoadedCode, Experiment)> {
        let (code, link) = self.code.load_over(&self.noise)?;
        let link = self.llr.frame_file(link, &code)?;
        let experiment =
            Experiment::new(&code.code, &code.origin, designs, Counting::CyclesAndErrors)?
                .over(link)?
                .stopping_on(interrupt::callers_stop());
        self.llr.are_for(&experiment);
        Ok((code, experiment))
    }

    fn warn(&self, experiment: &Experiment) {
        experiment.warnings().iter().for_each(terminal::warn);
        if self.llr.path().is_some() && (self.noise.is_given() || self.frames.is_some()) {
            terminal::warn(
                "with --llr every frame of the file is decoded, so --ebn0, --seed and --frames have no effect, nor has a channel",
            );
        }
    }

    /// Runs the LLR file, or else every Eb/N0, with a progress bar.
    pub fn execute(
        &self,
        code: &LoadedCode,
        experiment: &Experiment,
        sink: Option<FrameSink<'_>>,
    ) -> anyhow::Result<RunResults> {
        let results = self.measure(code, experiment, sink)?;
        if results.partial { Err(Stopped::default().into()) } else { Ok(results) }
    }

    /// Says which widths lose much on the random frames.
    pub fn warn_of_widths(&self, experiment: &Experiment) -> anyhow::Result<()> {
        if self.llr.path().is_none() {
            let points = self.noise.points(experiment.link())?;
            let ebn0_db: Vec<f64> = points.iter().map(|noise| noise.ebn0_db).collect();
            experiment.width_warnings(&ebn0_db).iter().for_each(terminal::warn);
        }
        Ok(())
    }

    /// [`RunArgs::execute`] after that warning. A run that is stopped gives partial results.
    pub fn execute_until_stopped(
        &self,
        code: &LoadedCode,
        experiment: &Experiment,
        sink: Option<FrameSink<'_>>,
    ) -> anyhow::Result<RunResults> {
        self.warn_of_widths(experiment)?;
        self.measure(code, experiment, sink)
    }

    fn measure(
        &self,
        code: &LoadedCode,
        experiment: &Experiment,
        mut sink: Option<FrameSink<'_>>,
    ) -> anyhow::Result<RunResults> {
        let mut reader = self.llr.open(experiment.sent_bits())?;
        let points: Vec<Option<Noise>> = match reader {
            Some(_) => vec![None],
            None => self.noise.points(experiment.link())?.into_iter().map(Some).collect(),
        };
        let progress =
            Progress::new(reader.is_none().then(|| self.frame_count() * points.len() as u64));
        let advance = |frames: u64| progress.advance(frames);
        let mut results = RunResults::new(&code.code, &code.origin, Vec::new());
        results.llr_file = self.llr.path().map(|path| path.display().to_string());
        measure_points(&mut results, experiment, points, |noise| {
            let mut record =
                sink.as_mut().map(|sink| move |frame: &FrameRecord| sink(noise, frame));
            let mut hooks =
                Hooks { progress: Some(&advance), each_frame: record.as_mut().map(|it| it as _) };
            match (&mut reader, noise) {
                (Some(reader), _) => experiment.measure_llrs(reader, &mut hooks),
                (None, noise) => {
                    let noise = noise.expect("random frames have noise");
                    Ok(experiment.measure(noise, 0..self.frame_count(), &mut hooks)?)
                }
            }
        })?;
        drop(progress);
        let words_of = |result: &DesignResult| {
            let all = result.frames * experiment.link().segments() as u64;
            Some(Count { failed: result.crc_failures?, all })
        };
        results.results.iter().find_map(words_of).inspect(|&words| self.llr.have_failures(words));
        results.llr_quantization =
            reader.map(|mut it| it.survey().quantization()).unwrap_or_default();
        Ok(results)
    }
}
