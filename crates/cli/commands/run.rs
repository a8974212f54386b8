use std::io;
use std::path::{Path, PathBuf};

use specsc_explore::{FrameRecord, Measurement, Noise, NoiseKind, RunResults};
use specsc_files::{InputError, check_ending, check_output};
use specsc_report::internal::fill_table;
use specsc_report::tables::{run_details, run_text};

use crate::args::{
    OutputArgs, RunArgs, TargetFerArgs, add_requirements, parse_frames, refuse_one_file_for_both,
};
use crate::expected::Expected;
use crate::frame_rows::FrameRows;
use crate::given_counts::GivenCounts;
use crate::{interrupt, terminal, trace_check};

/// Counts the cycles, PE utilization and throughput of schedules on hardware models
///
/// Every pair of a model and a schedule decodes the same frames. With no arguments it compares the
/// eight main schedules on the model semi-parallel-64, for the (4096, 2048) code at 2.5 dB.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc run
  specsc run --n 1024 --k 512 --construction 5g --ebn0 1:0.5:4 --schedule spec-sc
  specsc run --model fully-parallel --set main.pipeline_depth=2 --format json
  specsc run --n 1024 --model pipelined --advise
  specsc run --code mask.txt --llr frames.csv --per-frame out.csv")]
pub struct Run {
    #[command(flatten)]
    what: RunArgs,
    #[command(flatten)]
    target_fer: TargetFerArgs,
    /// gaussian, or direct: draws quantized LLRs from their law, which is quicker but gives other
    /// frames. For SC on a bare code, with up to 6 channel bits
    #[arg(
        long = "noise",
        value_name = "KIND",
        default_value_t,
        help_heading = "Frames",
        conflicts_with = "llr"
    )]
    noise_kind: NoiseKind,
    #[command(flatten)]
    output: OutputArgs,
    /// Shows every measure in the text, not only the main ones
    #[arg(long, help_heading = "Output")]
    details: bool,
    /// Tries single changes to the model and the schedule on the same frames, and ranks them by
    /// time gained and area paid. The schedule is by default fast-ssc
    #[arg(long, conflicts_with_all = ["details", "per_frame", "expect", "check", "target_fer", "noise_kind", "attempt_counts"], help_heading = "Output")]
    advise: bool,
    /// Also writes a CSV row for each frame, model and schedule. With `-` the rows go to standard
    /// output, and the result to --out or else to standard error
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    per_frame: Option<PathBuf>,
    /// Writes `0b` before each codeword of --per-frame, so that pandas and spreadsheets keep its
    /// leading zeros
    #[arg(long, requires = "per_frame", help_heading = "Output")]
    prefix_codewords: bool,
    /// Counts errors against these payloads, or sent bits, one frame a row
    #[arg(long, value_name = "FILE", requires = "llr", help_heading = "LLR file")]
    expect: Option<PathBuf>,
    /// Also executes each design's trace on real values, for the first frames of each Eb/N0, and
    /// fails on a value read too early, a unit booked twice or a wrong word [default: 64]
    #[arg(long, value_name = "FRAMES", num_args = 0..=1, default_missing_value = "64", value_parser = parse_frames)]
    check: Option<u64>,
    /// Prices your own decoder: each frame takes as many attempts as this file says, the first
    /// pass included
    #[arg(long, value_name = "FILE", conflicts_with_all = ["check", "expect", "frames", "target_fer"], help_heading = "Frames")]
    attempt_counts: Option<PathBuf>,
}

impl Run {
    fn check_outputs(&self) -> anyhow::Result<()> {
        let inputs =
            [self.what.inputs(), self.expect.iter().chain(&self.attempt_counts).cloned().collect()]
                .concat();
        self.output.protect(&inputs)?;
        if let Some(path) = &self.per_frame {
            check_output(path, &inputs)?;
            check_ending(path, &["csv"], false).map_err(|error| InputError {
                cause: error.cause + ". `specsc decode --out` writes decisions as .npy or .mem",
                ..error
            })?;
        }
        refuse_one_file_for_both(
            self.output.out.as_deref(),
            self.per_frame.as_deref(),
            "--per-frame",
        )?;
        Ok(())
    }

    pub fn run(self) -> anyhow::Result<()> {
        if self.advise {
            return super::advise::advise(&self.what, &self.output);
        }
        let results = self.results()?;
        let details: fn(&RunResults) -> String = |all| run_details(all) + &fill_table(all);
        let as_text = if self.details { details } else { run_text };
        if self.output.out.is_none() && self.per_frame.as_deref() == Some(Path::new("-")) {
            terminal::note(self.output.contents(&results, as_text)?.trim_end());
            return if results.partial {
                Err(specsc_explore::Stopped::default().into())
            } else {
                Ok(())
            };
        }
        self.output.write(&results, as_text)
    }

    /// They are partial if the run was stopped. Also writes `--per-frame`.
    pub fn results(&self) -> anyhow::Result<RunResults> {
        if self.advise {
            return Err(
                InputError::new("--advise", "gives no results of a run; use the command").into()
            );
        }
        self.check_outputs()?;
        let given = self.attempt_counts.as_deref().map(GivenCounts::read).transpose()?;
        let mut what = self.what.clone();
        let (code, experiment) = match &given {
            Some(given) => what.prepare_with_counts(given)?,
            None => what.prepare()?,
        };
        let experiment = experiment.with_noise(self.noise_kind)?;
        if let Some(frames) = self.check {
            trace_check::check(&self.what, &experiment, frames)?;
        }
        let (designs, llr) = (experiment.designs().len(), self.what.llr.path());
        if self.expect.is_some() {
            (0..designs).try_for_each(|design| experiment.check_decodable(design))?;
        }
        let experiment = experiment.stopping_on(interrupt::stop());
        let open = |path| Expected::open(path, experiment.link(), &self.what.llr);
        let mut expected = self.expect.as_deref().map(open).transpose()?;
        let create = |path| {
            FrameRows::create(path, llr.is_some(), expected.is_some(), self.prefix_codewords)
        };
        let mut rows = self.per_frame.as_deref().map(create).transpose()?;
        let wants_frames = rows.is_some() || expected.is_some();
        let (mut errors, mut fault) = (vec![Measurement::default(); designs], None);
        let mut take = |noise: Option<Noise>, frame: &FrameRecord| {
            let mut is_wrong = frame.frame_error;
            if let (Some(expected), Some(word)) = (&mut expected, &frame.codeword) {
                let compared =
                    expected.compare_codeword(frame.frame, word, &mut errors[frame.design]);
                is_wrong =
                    Some(compared.map_err(|error| io::Error::other(fault.insert(error).clone()))?);
            }
            let design = &experiment.designs()[frame.design];
            rows.as_mut().map_or(Ok(()), |rows| rows.write(design, noise, frame, is_wrong))
        };
        let results =
            what.execute_until_stopped(&code, &experiment, wants_frames.then_some(&mut take));
        let mut results = fault.map_or(results, |fault| Err(fault.into()))?;
        if let Some(expected) = expected.as_mut().filter(|_| !results.partial) {
            expected.finish()?;
            let pairs = results.results.iter_mut().zip(&errors);
            pairs.for_each(|(result, errors)| result.set_errors(errors, expected.width()));
        }
        given.iter().try_for_each(|given| given.check_frames(&results))?;
        rows.map_or(Ok(()), |rows| rows.commit(results.partial))?;
        add_requirements(&mut results, &experiment, self.target_fer.target(&self.what.noise))?;
        Ok(results)
    }
}
