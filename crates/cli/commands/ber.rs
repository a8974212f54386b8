use std::path::PathBuf;

use specsc_explore::{Counting, ErrorMethod, Experiment, Hooks, Noise, NoiseKind, RunResults};
use specsc_files::InputError;
use specsc_report::tables::run_text;

use crate::args::CodeArgs;
use crate::args::{
    DesignArgs, NoiseArgs, OutputArgs, TargetFerArgs, ThreadArgs, add_requirements, parse_frames,
};
use crate::builtin::DEFAULT_MODEL;
use crate::interrupt::{self, measure_points};
use crate::terminal::{self, Progress};

/// Below this many errors the bias of stopping at a count is over 2 %.
const FEW_ERRORS: u64 = 50;

/// Measures bit and frame error rates with their intervals, or predicts them, and counts no cycles
///
/// The model gives only its arithmetic. The default is fast-ssc on semi-parallel-64, which is fixed
/// point; --set llr=float measures f32.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc ber --ebn0 1:0.25:2.25
  specsc ber --n 1024 --k 512 --construction 5g --set llr=float --ebn0 2,2.5 --frames 1e5
  specsc ber --method density --ebn0 2:0.5:5 --target-fer 1e-9")]
pub struct Ber {
    #[command(flatten)]
    code: CodeArgs,
    #[command(flatten)]
    design: DesignArgs,
    #[command(flatten)]
    noise: NoiseArgs,
    /// simulation, or density: a prediction of the FER of SC, down to 1e-15, with no frames. It
    /// holds for --target-fer too [default: simulation, but see --target-fer]
    #[arg(long, value_name = "NAME", help_heading = "Frames")]
    method: Option<ErrorMethod>,
    #[command(flatten)]
    target_fer: TargetFerArgs,
    /// gaussian, or direct: draws quantized LLRs from their law, which is quicker but gives other
    /// frames. For SC on a bare code, with up to 6 channel bits
    #[arg(long = "noise", value_name = "KIND", default_value_t, help_heading = "Frames")]
    noise_kind: NoiseKind,
    /// Stops a point once every schedule has this many frame errors. A small count biases the FER
    /// upwards, by about 1/count: 10 to 15 % at 10. --frames has no such bias
    #[arg(long, default_value = "256", value_parser = parse_frames, help_heading = "Frames")]
    min_errors: u64,
    /// Stops a point after this many frames, whatever its errors
    #[arg(long, default_value = "1e7", value_parser = parse_frames, help_heading = "Frames")]
    max_frames: u64,
    /// Runs exactly this many frames at each point instead
    #[arg(long, value_parser = parse_frames, conflicts_with_all = ["min_errors", "max_frames"], help_heading = "Frames")]
    frames: Option<u64>,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Ber {
    pub fn run(self) -> anyhow::Result<()> {
        let inputs: Vec<PathBuf> =
            self.design.inputs().into_iter().chain(self.code.path().map(PathBuf::from)).collect();
        self.output.protect(&inputs)?;
        self.output.write(&self.results()?, run_text)
    }

    /// They are partial if the run was stopped.
    pub fn results(&self) -> anyhow::Result<RunResults> {
        self.threads.start()?;
        let designs = self.design.load(&[DEFAULT_MODEL], &["fast-ssc"])?;
        let (code, link) = self.code.load_over(&self.noise)?;
        let points = self.noise.points(&link)?;
        let experiment = Experiment::new(&code.code, &code.origin, designs, Counting::ErrorsOnly)?
            .over(link)?
            .with_noise(self.noise_kind)?
            .stopping_on(interrupt::stop());
        let ebn0_db: Vec<f64> = points.iter().map(|noise| noise.ebn0_db).collect();
        experiment.width_warnings(&ebn0_db).iter().for_each(terminal::warn);
        let mut results = RunResults::new(&code.code, &code.origin, Vec::new());
        if self.method == Some(ErrorMethod::Density) {
            if self.frames.is_some() || self.noise_kind != NoiseKind::default() {
                terminal::warn(
                    "--method density decodes no frames, so --frames and --noise have no effect",
                );
            }
            let unsound = |why| InputError::new("--method density", format!("{why}; simulate it"));
            results.results = experiment.predict(&ebn0_db).map_err(unsound)?;
            results.partial = experiment.stop().is_requested();
        } else {
            self.simulate(&experiment, points, &mut results)?;
        }
        let mut target = self.target_fer.target(&self.noise);
        if let Some(target) = &mut target {
            (target.method, target.min_errors) = (self.method, self.min_errors);
            target.max_frames = self.max_frames.max(self.frames.unwrap_or(0));
        }
        add_requirements(&mut results, &experiment, target)?;
        Ok(results)
    }

    fn simulate(
        &self,
        experiment: &Experiment,
        points: Vec<Noise>,
        results: &mut RunResults,
    ) -> anyhow::Result<()> {
        if self.frames.is_none() && self.min_errors < FEW_ERRORS {
            terminal::note(format_args!(
                "note: stopping at only {} errors biases the FER upwards; --frames has no such bias",
                self.min_errors
            ));
        }
        let progress = Progress::new(self.frames.map(|frames| frames * points.len() as u64));
        let advance = |frames: u64| progress.advance(frames);
        let mut hooks = Hooks { progress: Some(&advance), each_frame: None };
        measure_points(results, experiment, points.into_iter().map(Some), |noise| {
            let noise = noise.expect("random frames have noise");
            Ok(match self.frames {
                Some(frames) => experiment.measure(noise, 0..frames, &mut hooks)?,
                None => {
                    experiment.measure_until(noise, self.min_errors, self.max_frames, &mut hooks)?
                }
            })
        })
    }
}
