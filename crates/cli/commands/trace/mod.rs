mod outputs;

use std::path::PathBuf;

use specsc_explore::Experiment;
use specsc_files::{InputError, parse_count};

use self::outputs::Format;
use crate::args::{FigureArgs, RunArgs, parse_frames};
use crate::builtin::DEFAULT_MODEL;
use crate::frames::Frames;
use crate::terminal::{self, Progress};

const MOST_DESIGNS: usize = 4;

/// Shows what every unit does in every cycle of one frame
///
/// By default it is spec-sc on semi-parallel-64 at 2.5 dB. With several schedules or models it shows
/// the same frame under each, and which operations decide its length. Frames are numbered as in `run --per-frame`.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc trace --n 64 --set main.pes=8 --set speculative.pes=8
  specsc trace --schedule spec-nodes --frame slowest --format svg --out frame.svg
  specsc trace --n 128 --schedule fast-ssc --schedule spec-sc --out both.svg
  specsc trace --n 256 --figure-width column --out frame.pdf
  specsc trace --frame 17 --format vcd --out frame.vcd")]
pub struct Trace {
    #[command(flatten)]
    what: RunArgs,
    /// The frame's number from 0, or the first of the run that is `median` or `slowest` on the first design
    #[arg(long, value_name = "I|median|slowest", default_value = "median", value_parser = parse_choice, help_heading = "Output")]
    frame: Choice,
    /// [default: text, or by the ending of --out]
    #[arg(long, value_enum, ignore_case = true, help_heading = "Output")]
    format: Option<Format>,
    /// Writes the trace to a file, not to standard output
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    out: Option<PathBuf>,
    #[command(flatten)]
    figures: FigureArgs,
}

#[derive(Clone, Copy)]
enum Choice {
    Number(u64),
    Median,
    Slowest,
}

fn parse_choice(text: &str) -> Result<Choice, String> {
    match (text.to_lowercase().as_str(), parse_count(text)) {
        ("median", _) => Ok(Choice::Median),
        ("slowest", _) => Ok(Choice::Slowest),
        (_, Ok(0)) => Ok(Choice::Number(0)),
        (_, Ok(_)) => parse_frames(text).map(Choice::Number),
        _ => Err("expected a frame's number from 0, `median` or `slowest`".into()),
    }
}

impl Trace {
    pub fn run(self) -> anyhow::Result<()> {
        let figures = self.figures.export();
        let outputs =
            outputs::plan(self.format, self.out.as_deref(), &figures, &self.what.inputs())?;
        let (_, experiment) = self.what.prepare_with(&[DEFAULT_MODEL], &["spec-sc"])?;
        let points = self.what.noise.points(experiment.link())?;
        let designs = experiment.designs().len();
        if designs > MOST_DESIGNS {
            let cause = format!("a trace takes up to {MOST_DESIGNS} pairs of them, not {designs}");
            return Err(InputError::new("--model and --schedule", cause).into());
        } else if points.len() > 1 {
            let cause = format!("a trace takes one, not {}", points.len());
            return Err(InputError::new("--ebn0", cause).into());
        } else if designs > 1 && outputs.iter().any(|(format, _)| !format.can_compare()) {
            let cause = format!(
                "vcd and perfetto hold one design, not {designs}; text and charts take several"
            );
            return Err(InputError::new("--format", cause).into());
        }
        let frames = match self.what.llr.path() {
            Some(_) => Frames::File(&self.what.llr),
            None => Frames::Random { noise: points[0], count: self.what.frame_count() },
        };
        if designs > 1
            && !frames.can_be_repeated()
            && self.what.llr.path().is_some_and(|path| path == "-" || path.exists())
        {
            return Err(
                InputError::new("--llr", "is read for each design, so it must be a file").into()
            );
        }
        let frame = self.choose(frames, &experiment)?;
        let timelines = (0..designs).map(|design| frames.timeline(&experiment, design, frame));
        let timelines = timelines.collect::<anyhow::Result<Vec<_>>>()?;
        for (format, path) in outputs {
            terminal::deliver(path.as_deref(), format.write(&timelines, &figures))?;
        }
        Ok(())
    }

    fn choose(&self, frames: Frames<'_>, experiment: &Experiment) -> anyhow::Result<u64> {
        let refuse = |cause: String| Err(InputError::new("--frame", cause).into());
        let total = match (self.frame, frames) {
            (Choice::Number(frame), Frames::Random { count, .. })
                if frame >= count && self.what.frames.is_some() =>
            {
                return refuse(format!(
                    "--frames is {count}, and they count from 0, so there is no frame {frame}"
                ));
            }
            (Choice::Number(frame), _) => return Ok(frame),
            (_, Frames::Random { count, .. }) => Some(count),
            (_, Frames::File(llr))
                if llr.path().is_some_and(|it| it == "-" || it.exists())
                    && !frames.can_be_repeated() =>
            {
                let cause = "give a number: to find the median or the slowest frame, --llr is read \
                             twice, so it must be a file";
                return refuse(cause.into());
            }
            _ => None,
        };
        let progress = Progress::new(total);
        let (result, firsts) = frames.survey(experiment, &|count| progress.advance(count))?;
        let cycles = result.point.timing.expect("a trace's experiment counts cycles").cycles;
        let wanted = if matches!(self.frame, Choice::Median) { cycles.p50 } else { cycles.max };
        Ok(firsts.get(&wanted).copied().unwrap_or(0))
    }
}
