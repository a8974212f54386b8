use std::path::{Path, PathBuf};

use specsc_arch::{NodeSet, Schedule};
use specsc_explore::tune::{
    Allowed, Comparison, Method, Objective, Score, Tuned, Tuning, TuningFrames,
};
use specsc_files::{InputError, refuse_overwriting, write_whole};
use specsc_report::tables::number::{or_dash, rounded};
use specsc_report::tables::{aligned, json_text, wrapped};

use crate::args::{RunArgs, TextOrJson};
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

#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
enum Technique {
    /// Right-branch speculation
    Speculation,
    /// Both exits
    Exits,
    Syndrome,
    Parity,
}

/// Writes the schedule that suits a code, a model and an Eb/N0
///
/// --schedule gives the leaves (default: fast-ssc). The gain is measured on --frames frames that
/// played no part in the tuning; they are those of `specsc run` with the same seed.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc tune --out tuned.yaml
  specsc tune --set speculative.units=1 --allow speculation --out one-unit.yaml
  specsc tune --k 3584 --ebn0 4.5 --method threshold --out paper-rule.yaml")]
pub struct Tune {
    /// The schedule file to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[arg(long, value_enum, default_value_t = MethodName::Search, ignore_case = true)]
    method: MethodName,
    /// The cycles to minimize
    #[arg(long, value_enum, default_value_t = ObjectiveName::Mean, ignore_case = true)]
    objective: ObjectiveName,
    /// What the search may use [default: speculation,exits]
    #[arg(long, value_enum, value_delimiter = ',', ignore_case = true)]
    allow: Vec<Technique>,
    /// With --method threshold: the success rate to exceed, as 0.5 or 50% [default: 0.5]
    #[arg(long, value_parser = parse_share)]
    threshold: Option<f64>,
    /// Multiplies the number of schedules that the search may try
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=1000))]
    effort: u32,
    /// How to print the gain
    #[arg(long, value_enum, default_value_t = TextOrJson::Text, ignore_case = true)]
    format: TextOrJson,
    #[command(flatten)]
    what: RunArgs,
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
        refuse_overwriting(&self.out, &self.what.inputs())?;
        let (method, allowed) = self.method_and_techniques()?;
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
        if design.model.pools().next().is_none() {
            terminal::warn(format_args!(
                "the model `{}` has no speculative units, so only the syndrome exit can help",
                design.model.name
            ));
        }
        let library = builtin::schedules();
        let shipped =
            library.files().iter().map(|(name, _)| library.load(name).map(|it| it.into_inner()));
        let rivals = shipped.collect::<Result<Vec<Schedule>, _>>()?;
        let objective = match self.objective {
            ObjectiveName::Mean => Objective::Mean,
            ObjectiveName::P99 => Objective::P99,
        };
        let llr_name = self.what.llr.path().unwrap_or(Path::new("")).display().to_string();
        let mut reader = self.what.llr.open(experiment.sent_bits())?;
        let frames = match &mut reader {
            Some(reader) => TuningFrames::File { reader, name: &llr_name },
            None => TuningFrames::Random { noise: *noise, frames: self.what.frame_count() },
        };
        let progress = Progress::counting("schedules tried");
        let tuning =
            Tuning { code: &code.code, design, rivals: &rivals, method, objective, allowed };
        let mut tuned =
            tuning.run_over(experiment.link(), frames, &|tried| progress.advance(tried))?;
        drop(progress);

        let stem = self.out.file_stem().unwrap_or_default().to_string_lossy();
        tuned.schedule.name = stem.chars().filter(|it| !it.is_control()).take(100).collect();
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
        let summary = match self.format {
            TextOrJson::Text => text(&tuned, &purpose, method),
            TextOrJson::Json => {
                let mut fields = serde_json::to_value(&tuned)?;
                fields["format"] = 1.into();
                json_text(&fields)
            }
        };
        Ok(terminal::deliver(None, summary)?)
    }

    fn method_and_techniques(&self) -> Result<(Method, Allowed), InputError> {
        let by_threshold = self.method == MethodName::Threshold;
        if self.threshold.is_some() && !by_threshold {
            return Err(InputError::new("--threshold", "needs --method threshold"));
        }
        if by_threshold && self.allow.iter().any(|&it| it != Technique::Speculation) {
            return Err(InputError::new(
                "--allow",
                "the threshold rule chooses right-branch speculation only",
            ));
        }
        let has = |technique: Technique| self.allow.is_empty() || self.allow.contains(&technique);
        let exit =
            |technique: Technique| !by_threshold && (has(technique) || has(Technique::Exits));
        let allowed = Allowed {
            speculation: has(Technique::Speculation),
            syndrome: exit(Technique::Syndrome),
            parity: exit(Technique::Parity),
        };
        let method = if by_threshold {
            Method::Threshold(self.threshold.unwrap_or(0.5))
        } else {
            Method::Search { effort: self.effort }
        };
        Ok((method, allowed))
    }
}

fn text(tuned: &Tuned, purpose: &str, method: Method) -> String {
    let schedule = &tuned.schedule;
    let count = |nodes: &NodeSet| match nodes {
        NodeSet::All => "all".into(),
        NodeSet::Ids(ids) => ids.len().to_string(),
    };
    let speculation = schedule
        .speculation
        .as_ref()
        .map_or("0".into(), |it| format!("{} ({}, {})", count(&it.nodes), it.verify, it.late));
    let mut text = wrapped(&format!(
        "Tuned for {purpose}, from {} trials. Nodes that speculate: {speculation}; with syndrome: {}; with parity: {}.",
        tuned.schedules_tried,
        count(&schedule.exits.syndrome),
        count(&schedule.exits.parity)
    ));
    let rival = &tuned.best_rival;
    match method {
        _ if tuned.improved => {}
        Method::Search { .. } => {
            text += &wrapped(&format!(
                "Nothing that was tried beats {rival}, so the file holds that schedule."
            ))
        }
        Method::Threshold(_) => {
            text += &wrapped(&format!("The threshold rule does not beat {rival}."))
        }
    }
    let score = |score: Score| format!("{} / {}", rounded(score.mean), score.p99);
    let row = |it: &Comparison| {
        let gain = format!("{:.1} ±{:.1}", it.gain, it.gain_ci95.high - it.gain);
        vec![
            or_dash(it.ebn0_db, |ebn0| format!("{ebn0} dB")),
            score(it.leaves_alone),
            score(it.best_rival),
            score(it.tuned),
            gain,
        ]
    };
    let header = ["Eb/N0", "leaves alone", rival, "tuned", "mean saved"].map(String::from).into();
    let frames = tuned.held_out.first().map_or(0, |it| it.frames);
    text += &format!(
        "\nCycles, mean / p99, on {frames} frames that were neither tuned nor selected on:\n\n"
    );
    text + &aligned(std::iter::once(header).chain(tuned.held_out.iter().map(row)), 1)
        + &format!(
            "\n{}",
            wrapped(&format!(
                "{rival} is the best shipped schedule that was allowed; the saving is over it, with its 95% interval."
            ))
        )
}
