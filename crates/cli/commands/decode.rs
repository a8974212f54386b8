use std::path::PathBuf;

use specsc_decoder::BLOCK_FRAMES;
use specsc_explore::{Counting, Experiment, Measurement};
use specsc_files::InputError;

use crate::args::{CodeArgs, DesignArgs, LlrArgs, ThreadArgs};
use crate::bit_output::BitOutputArgs;
use crate::builtin::DEFAULT_MODEL;
use crate::expected::Expected;
use crate::interrupt;
use crate::terminal::{self, Progress};

/// How many LLRs are held at once, unless 64 frames have more.
const WAVE_VALUES: usize = 1 << 22;

/// Decodes LLRs, and prints the payloads: a row of digits for each frame
///
/// It works in f32 under the schedule fast-ssc. With --model it quantizes and saturates as that
/// model does. A frame that fails its CRC prints as `fail`.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc decode --n 32 --k 16 --llr frames.csv
  specsc decode --code frozen.v --llr frames.npy --expect payload.txt --out decoded.npy
  specsc decode --code frozen.v --llr llr.mem --llr-encoding twos-complement --llr-scale 1/2 \\
      --model semi-parallel-64 --schedule sc")]
#[command(mut_arg("llr", |it| it.help("The LLRs to decode; `-` is standard input")))]
pub struct Decode {
    #[command(flatten)]
    code: CodeArgs,
    #[command(flatten)]
    pub llr: LlrArgs,
    /// Counts errors against these payloads, or sent bits, one frame a row
    #[arg(long, value_name = "FILE", help_heading = "LLR file")]
    expect: Option<PathBuf>,
    #[command(flatten)]
    design: DesignArgs,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    output: BitOutputArgs,
}

impl Decode {
    /// An experiment of the one design that decodes.
    pub fn prepare(&self) -> anyhow::Result<Experiment> {
        let mut design = self.design.clone();
        let names_arithmetic =
            design.overrides.iter().any(|it| it.key.split('.').next() == Some("llr"));
        if design.models.is_empty() && !names_arithmetic {
            design.overrides.push("llr=float".parse().map_err(anyhow::Error::msg)?);
        }
        let designs = design.load(&[DEFAULT_MODEL], &["fast-ssc"])?;
        if designs.len() > 1 {
            return Err(
                InputError::new("--model and --schedule", "`decode` takes one of each").into()
            );
        }
        let (code, link) = self.code.load_link()?;
        let experiment = Experiment::new(&code.code, &code.origin, designs, Counting::ErrorsOnly)?;
        experiment.check_decodable(0)?;
        Ok(experiment.over(link)?.stopping_on(interrupt::callers_stop()))
    }

    pub fn run(self) -> anyhow::Result<()> {
        let Some(path) = self.llr.path() else {
            return Err(InputError::new("--llr", "is missing; it names the LLRs to decode").into());
        };
        self.threads.start()?;
        let experiment = self.prepare()?;
        let (link, sent_bits) = (experiment.link(), experiment.sent_bits());
        let others = [self.code.path(), Some(path), self.expect.as_deref()].into_iter().flatten();
        let inputs: Vec<PathBuf> = others.map(PathBuf::from).chain(self.design.inputs()).collect();
        let mut writer = self.output.create(link.payload_bits(), &inputs)?;
        let mut expected =
            self.expect.as_deref().map(|it| Expected::open(it, link, Some(path))).transpose()?;
        self.llr.are_for(&experiment);
        let mut reader = self.llr.open(sent_bits)?.expect("--llr is given");

        let at_once = (WAVE_VALUES / sent_bits).max(1).next_multiple_of(BLOCK_FRAMES);
        let (mut llrs, mut errors, mut first_wrong) = (Vec::new(), Measurement::default(), None);
        let progress = self.output.goes_to_a_file().then(|| Progress::new(None));
        loop {
            llrs.clear();
            let count = reader.read_frames(&mut llrs, at_once)?;
            let payloads = experiment.decode(0, &llrs)?;
            if let Some(expected) = &mut expected {
                for (payload, passed) in payloads.frames() {
                    let frame = errors.frames;
                    let is_wrong = expected.compare(frame, payload, passed, &mut errors)?;
                    first_wrong = first_wrong.or(is_wrong.then_some(frame));
                }
                if count < at_once {
                    expected.finish()?;
                }
            }
            payloads
                .frames()
                .try_for_each(|(payload, passed)| writer.write(passed.then_some(payload)))?;
            progress.iter().for_each(|it| it.advance(count as u64));
            if count < at_once {
                break;
            }
        }
        writer.commit()?;
        drop((progress, reader));
        match expected.map(|it| summary(&errors, it.width(), first_wrong)) {
            Some(summary) if self.output.goes_to_a_file() => {
                terminal::deliver(None, summary + "\n")?
            }
            summary => summary.into_iter().for_each(terminal::note),
        }
        Ok(())
    }
}

fn summary(errors: &Measurement, width: usize, first_wrong: Option<u64>) -> String {
    let Measurement { frames, frame_errors, bit_errors, .. } = errors;
    let bits = u128::from(*frames) * width as u128;
    let first = first_wrong.map(|frame| format!("; the first is in frame {frame}, counted from 0"));
    format!(
        "{frame_errors} frame errors in {frames} frames, {bit_errors} bit errors in {bits} bits{}",
        first.unwrap_or_default()
    )
}
