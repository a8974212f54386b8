mod text;
mod widths;

use std::path::{Path, PathBuf};

use specsc_arch::Algorithm;
use specsc_explore::tune::{Goal, Method, Objective, Technique, Tuner, TuningFrames};
use specsc_explore::{Design, Requirements};
use specsc_files::{InputError, check_ending, check_output, write_whole};
use specsc_report::tables::json_text;

use self::widths::{WidthTuning, parse_loss};
use crate::args::{RunArgs, TargetFerArgs, TextOrJson};
use crate::builtin;
use crate::terminal::{self, Progress};

#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
enum MethodName {
    /// Simulate schedules on the model, and keep the fastest
    Search,
    /// The paper's rule: speculate where the success rate is above --threshold
    Threshold,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum ObjectiveName {
    Mean,
    P99,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum GoalName {
    Cycles,
    /// Cycles at each schedule's own clock
    Time,
    /// Time times area, for the most throughput per area
    TimeArea,
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
enum TechniqueName {
    /// Right-branch speculation
    Speculation,
    /// syndrome and parity
    Exits,
    Syndrome,
    Parity,
    /// Checks that start with the f or g that feeds their node
    Early,
    /// The parity search on the idle comparator tree
    #[value(alias = "tree_parity")]
    TreeParity,
    /// Several early checks in one step; no Verilog
    Chain,
    /// Exits that fill a zero in by parity; no Verilog
    Zeros,
    /// Both results of g on idle PEs; no Verilog
    LookAhead,
    All,
}

impl TechniqueName {
    fn techniques(self) -> &'static [Technique] {
        match self {
            Self::Speculation => &[Technique::Speculation],
            Self::Exits => &[Technique::Syndrome, Technique::Parity],
            Self::Syndrome => &[Technique::Syndrome],
            Self::Parity => &[Technique::Parity],
            Self::Early => &[Technique::Early],
            Self::TreeParity => &[Technique::TreeParity],
            Self::Chain => &[Technique::Chain],
            Self::Zeros => &[Technique::Zeros],
            Self::LookAhead => &[Technique::LookAhead],
            Self::All => Technique::ALL,
        }
    }
}

/// Writes the schedule that suits a code, a model and an Eb/N0, or the narrowest LLRs within a loss
///
/// --schedule gives the leaves (default: fast-ssc). The gain is measured on --frames frames that
/// played no part in the tuning; they are those of `specsc run` with the same seed. With
/// --target-fer and no --ebn0, it tunes at the Eb/N0 that the design needs for that error rate.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc tune --out tuned.yaml
  specsc tune --target osu018 --out smallest.yaml
  specsc tune --allow all --out fewest-cycles.yaml
  specsc tune --set speculative.units=1 --allow speculation --out one-unit.yaml
  specsc tune --k 3584 --ebn0 4.5 --method threshold --out paper-rule.yaml
  specsc tune --target-fer 1e-9 --max-loss 0.1 --out narrow.yaml")]
pub struct Tune {
    /// The schedule file to write, or with --max-loss the model file
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[arg(long, value_enum, default_value_t = MethodName::Search, ignore_case = true)]
    method: MethodName,
    /// Which frames count: all of them, or the slowest
    #[arg(long, value_enum, default_value_t = ObjectiveName::Mean, ignore_case = true)]
    objective: ObjectiveName,
    /// What to minimize [default: time-area if the clock is estimated, as with --target; else cycles]
    #[arg(long, value_enum, ignore_case = true)]
    minimize: Option<GoalName>,
    /// What the search may use [default: speculation,exits and what --schedule has; for time or
    /// area, all that `specsc rtl` builds]
    #[arg(long, value_enum, value_delimiter = ',', ignore_case = true)]
    allow: Vec<TechniqueName>,
    /// With --method threshold: the success rate to exceed, as 0.5 or 50% [default: 0.5]
    #[arg(long, value_parser = parse_share)]
    threshold: Option<f64>,
    /// Multiplies the number of schedules that the search may try
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=1000))]
    effort: u32,
    /// Tunes the LLR widths and not the schedule: writes the model with the least area that loses
    /// at most this against float at --target-fer
    #[arg(long, value_name = "DB", value_parser = parse_loss, requires = "target_fer")]
    #[arg(conflicts_with_all = ["method", "objective", "minimize", "allow", "threshold", "effort", "llr"])]
    max_loss: Option<f64>,
    /// How to print the gain
    #[arg(long, value_enum, default_value_t = TextOrJson::Text, ignore_case = true)]
    format: TextOrJson,
    #[command(flatten)]
    what: RunArgs,
    #[command(flatten)]
    target_fer: TargetFerArgs,
}

fn parse_share(text: &str) -> Result<f64, String> {
    let (number, whole) =
        text.trim().strip_suffix('%').map_or((text, 1.0), |number| (number, 100.0));
    let share = number.trim().parse::<f64>().map(|value| value / whole);
    share
        .ok()
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or("expected a share from 0 to 1, or 0% to 100%".into())
}

impl Tune {
    pub fn run(self) -> anyhow::Result<()> {
        check_output(&self.out, &self.what.inputs())?;
        check_ending(&self.out, &["yaml", "yml"], true)?;
        let method = self.method()?;
        let (code, experiment) =
            self.what.prepare_with(&[builtin::DEFAULT_MODEL], &["fast-ssc"])?;
        let points = self.what.noise.points(experiment.link())?;
        let ([design], [noise]) = (experiment.designs(), &points[..]) else {
            return Err(InputError::new(
                "tune",
                "takes one --model, one --schedule and one --ebn0",
            )
            .into());
        };
        let stem = self.out.file_stem().unwrap_or_default().to_string_lossy();
        let name: String = stem.chars().filter(|letter| !letter.is_control()).take(100).collect();
        let (link, target) = (experiment.link(), self.target_fer.target(&self.what.noise));
        if let Some((target, max_loss_db)) = target.zip(self.max_loss) {
            let tuning = WidthTuning { link, design, target_fer: target.fer, max_loss_db };
            return tuning.run(&self.out, name, self.format);
        }
        let requirement = target.map(|target| Requirements::new(link, target).of(design));
        let requirement =
            requirement.transpose().map_err(|why| InputError::new("--target-fer", why))?;
        let mut noise = *noise;
        if let Some(needed) = requirement.filter(|_| !self.what.noise.has_points()) {
            noise.ebn0_db = needed.required_ebn0_db;
        }
        let mut tuner = Tuner::new(experiment.link(), design);
        (tuner.method, tuner.goal) = (method, self.goal(design));
        (tuner.techniques, tuner.keep_buildable) = self.techniques(design, tuner.goal);
        if design.model.pools().next().is_none()
            && tuner.techniques.contains(&Technique::Speculation)
        {
            terminal::warn(format_args!(
                "the model `{}` has no speculative units, so only checks on side logic can help",
                design.model.name
            ));
        }
        let library = builtin::schedules();
        let shipped = library
            .files()
            .iter()
            .map(|(name, _)| library.load(name).map(|it| it.algorithm().clone()));
        let rivals = shipped.collect::<Result<Vec<Algorithm>, _>>()?;
        tuner.rivals = &rivals;
        tuner.objective = match self.objective {
            ObjectiveName::Mean => Objective::Mean,
            ObjectiveName::P99 => Objective::P99,
        };
        let llr_name = self.what.llr.path().unwrap_or(Path::new("")).display().to_string();
        let mut reader = self.what.llr.open(experiment.sent_bits())?;
        let frames = match &mut reader {
            Some(reader) => TuningFrames::File { reader, name: &llr_name },
            None => TuningFrames::Random { noise, frames: self.what.frame_count() },
        };
        let progress = Progress::counting("schedules tried");
        let mut tuned = tuner.run(frames, &|tried| progress.advance(tried))?;
        drop(progress);

        tuned.schedule.name = name;
        let frames = if reader.is_some() {
            "frames from a file".into()
        } else {
            format!("{} dB", noise.ebn0_db)
        };
        let purpose = format!(
            "the ({}, {}) code on {} at {frames}",
            code.code.n(),
            code.code.k(),
            design.model.name
        );
        write_whole(&self.out, tuned.schedule.to_yaml(&format!("Tuned for {purpose}.")))?;
        if self.allow.is_empty()
            && !tuner.techniques.contains(&Technique::Early)
            && self.method == MethodName::Search
        {
            terminal::tell(
                "note",
                ["early checks were not tried; --allow all or --target adds them"],
            );
        }
        let summary = match self.format {
            TextOrJson::Text => {
                text::text(&tuned, &purpose, method) + &text::requirement(requirement)
            }
            TextOrJson::Json => {
                let mut fields = serde_json::to_value(&tuned)?;
                if let serde_json::Value::Object(more) = serde_json::to_value(requirement)? {
                    more.into_iter().for_each(|(key, value)| fields[key] = value);
                }
                fields["format"] = 1.into();
                json_text(&fields)
            }
        };
        Ok(terminal::deliver(None, summary)?)
    }

    fn method(&self) -> Result<Method, InputError> {
        let by_threshold = self.method == MethodName::Threshold;
        if self.threshold.is_some() && !by_threshold {
            return Err(InputError::new("--threshold", "needs --method threshold"));
        }
        if by_threshold && self.allow.iter().any(|&it| it != TechniqueName::Speculation) {
            return Err(InputError::new(
                "--allow",
                "the threshold rule chooses right-branch speculation only",
            ));
        }
        Ok(match self.method {
            MethodName::Threshold => Method::Threshold(self.threshold.unwrap_or(0.5)),
            MethodName::Search => Method::Search { effort: self.effort },
        })
    }

    fn goal(&self, design: &Design) -> Goal {
        match self.minimize {
            Some(GoalName::Cycles) => Goal::Cycles,
            Some(GoalName::Time) => Goal::Time,
            None if design.model.hardware().stated_clock_mhz(true).is_some() => Goal::Cycles,
            Some(GoalName::TimeArea) | None => Goal::TimeAndArea,
        }
    }

    /// What may be used, and whether to leave out of that what the model has no Verilog for.
    fn techniques(&self, design: &Design, goal: Goal) -> (Vec<Technique>, bool) {
        use Technique::{Early, Parity, Speculation, Syndrome, TreeParity};
        let is_allowed = |technique: &Technique| match technique {
            _ if self.method == MethodName::Threshold => *technique == Speculation,
            _ if !self.allow.is_empty() => {
                self.allow.iter().any(|name| name.techniques().contains(technique))
            }
            Speculation | Syndrome | Parity => true,
            Early | TreeParity if goal != Goal::Cycles => true,
            _ => technique.is_in(design.schedule.algorithm()),
        };
        let techniques = Technique::ALL.iter().copied().filter(is_allowed).collect();
        (techniques, self.allow.is_empty() && goal != Goal::Cycles)
    }
}
