use std::collections::BTreeMap;
use std::path::PathBuf;

use specsc_decoder::BLOCK_FRAMES;
use specsc_explore::{Counting, Experiment, Measurement};
use specsc_files::InputError;
use specsc_link::Link;

use crate::args::{CodeArgs, DesignArgs, LlrArgs, ThreadArgs, refuse_one_file_for_both};
use crate::bit_output::BitOutputArgs;
use crate::builtin::DEFAULT_MODEL;
use crate::decoders::{Decoded, Decoders};
use crate::expected::Expected;
use crate::failures::Failures;
use crate::flips::FlipArgs;
use crate::interrupt;
use crate::terminal::{self, Progress};

/// How many LLRs are held at once, unless 64 frames have more.
const WAVE_VALUES: usize = 1 << 22;

/// So many blocks of pbch have a note on what they say.
const BROADCASTS_TOLD: u64 = 20;

/// Decodes LLRs, and prints the payloads: a row of digits for each frame
///
/// It works in f32 under the schedule fast-ssc. With --model it quantizes and saturates as that
/// model does. A frame that fails its CRC prints as `fail`, and the likely cause is named.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc decode --n 32 --k 16 --llr frames.csv
  specsc decode --nr pdcch --a 39,41 --e 216 --rnti 0xffff --cell 77 --llr candidates.csv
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
    flips: FlipArgs,
    #[command(flatten)]
    design: DesignArgs,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    output: BitOutputArgs,
}

impl Decode {
    /// For each size of payload, an experiment of the one design that decodes.
    pub fn prepare(&self) -> anyhow::Result<Decoders> {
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
        let of_size = |code: &CodeArgs| {
            let (code, link) = code.load_link()?;
            let link = self.llr.frame(link, &code)?;
            self.llr.framing.note_order(&code);
            let experiment =
                Experiment::new(&code.code, &code.origin, designs.clone(), Counting::ErrorsOnly)?;
            experiment.check_decodable(0)?;
            anyhow::Ok(experiment.over(link)?.stopping_on(interrupt::callers_stop()))
        };
        let decoders =
            Decoders(self.code.of_each_size().iter().map(of_size).collect::<Result<_, _>>()?);
        if decoders.links().any(|link| link.sent_bits() != decoders.first().sent_bits()) {
            let cause = "needs sizes of --a that have one mother length";
            return Err(InputError::new("--llr-recovered", cause).into());
        }
        if decoders.0.len() > 1 && self.expect.is_some() {
            return Err(InputError::new("--expect", "takes one size of --a").into());
        }
        self.llr.are_for(decoders.first());
        Ok(decoders)
    }

    pub fn run(self) -> anyhow::Result<()> {
        let Some(path) = self.llr.path() else {
            return Err(InputError::new("--llr", "is missing; it names the LLRs to decode").into());
        };
        self.threads.start()?;
        let decoders = self.prepare()?;
        let (link, sent_bits) = (decoders.first().link(), decoders.first().sent_bits());
        let others = [self.code.path(), Some(path), self.expect.as_deref(), self.flips.path()]
            .into_iter()
            .flatten();
        let inputs: Vec<PathBuf> = others.map(PathBuf::from).chain(self.design.inputs()).collect();
        refuse_one_file_for_both(self.output.path(), self.flips.output(), "--decision-llrs")?;
        let mut writer = self.output.create(decoders.largest_payload(), &inputs)?;
        let mut flipping = self.flips.open(&decoders, &inputs)?;
        let mut expected =
            self.expect.as_deref().map(|it| Expected::open(it, link, &self.llr)).transpose()?;
        let mut reader = self.llr.open(sent_bits)?.expect("--llr is given");

        let at_once = (WAVE_VALUES / sent_bits).max(1).next_multiple_of(BLOCK_FRAMES);
        let (mut llrs, mut errors, mut first_wrong) = (Vec::new(), Measurement::default(), None);
        let progress = self.output.goes_to_a_file().then(|| Progress::new(None));
        let (mut failures, mut found) = (Failures::default(), Found::default());
        loop {
            llrs.clear();
            let count = reader.read_frames(&mut llrs, at_once)?;
            let payloads = match &mut flipping {
                Some(flipping) => Decoded::of_one_size(flipping.decode(&llrs)?.payloads, link),
                None => decoders.decode(&llrs, &mut failures)?,
            };
            found.add(link, &payloads);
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
        flipping.map_or(Ok(()), |flipping| flipping.finish())?;
        writer.commit()?;
        drop((progress, reader));
        found.tell(decoders.0.len() > 1);
        failures.report(&self.llr.origin(), &decoders.suspects(&self.llr));
        match expected.map(|it| summary(&errors, it.width(), first_wrong)) {
            Some(summary) if self.output.goes_to_a_file() => {
                terminal::deliver(None, summary + "\n")?
            }
            summary => summary.into_iter().for_each(terminal::note),
        }
        Ok(())
    }
}

/// What the rows of bits do not show at a glance.
#[derive(Default)]
struct Found {
    frames: u64,
    /// How many frames passed with each size of payload.
    by_size: BTreeMap<usize, u64>,
    broadcasts: Vec<String>,
}

impl Found {
    fn add(&mut self, link: &Link, decoded: &Decoded) {
        for (payload, passed) in decoded.frames().filter(|_| link.has_check()) {
            if passed {
                let count = self.by_size.entry(payload.len()).or_default();
                *count += 1;
                let said = link.broadcast(payload).filter(|_| *count <= BROADCASTS_TOLD);
                self.broadcasts.extend(said.map(|said| format!("frame {}: {said}", self.frames)));
            }
            self.frames += 1;
        }
    }

    fn tell(&self, has_several_sizes: bool) {
        terminal::tell("note", &self.broadcasts);
        if !self.broadcasts.is_empty() && self.by_size.values().sum::<u64>() > BROADCASTS_TOLD {
            let layout =
                "in every row, bits 0 to 23 are the MIB, and bits 1 to 6 and 24 to 27 the SFN";
            terminal::tell("note", [layout]);
        }
        let sizes = self.by_size.iter().filter(|_| has_several_sizes);
        let line =
            |(size, count)| format!("{count} of {} frames pass with A = {size}", self.frames);
        terminal::tell("note", sizes.map(line));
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
