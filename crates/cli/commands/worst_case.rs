//! `specsc worst-case`: the latency that a decoder of many 5G codes can promise.

use std::collections::BTreeSet;

use rayon::prelude::*;
use serde::Serialize;
use specsc_code::CodeSpec;
use specsc_explore::{Counting, Design, Experiment, Noise};
use specsc_files::{InputError, parse_count};
use specsc_link::{LinkSpec, NrChannel};
use specsc_report::tables::{aligned, json_text, wrapped};

use crate::args::{DesignArgs, TextOrJson, ThreadArgs};
use crate::builtin::DEFAULT_MODEL;
use crate::terminal::{self, Progress};

/// No legal A or E is larger.
const LARGEST: u64 = 16385;
/// What PDCCH sends at its five aggregation levels.
const AGGREGATION_LEVELS: [usize; 5] = [108, 216, 432, 864, 1728];

/// Named, so that clap takes it as one value.
type Sizes = Vec<usize>;

/// Finds the worst-case latency of a 5G decoder over a range of A and E
///
/// A decoder that learns A and E at run time must meet its deadline on every code, whatever the
/// noise. For each model and schedule this gives that bound, and the pair that sets it. Pairs that
/// the standard rules out are skipped.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc worst-case --nr pdcch
  specsc worst-case --nr pucch --a 12:200 --e 108,216,432 --schedule fast-ssc --format json")]
pub struct WorstCase {
    /// pucch, pdcch or pbch
    #[arg(long, value_name = "CHANNEL", help_heading = "Codes")]
    nr: NrChannel,
    /// Payload bits: a list such as 32,64 or a range such as 12:140 or 16:8:64 [default: all]
    #[arg(long, value_name = "A", value_parser = parse_sizes, help_heading = "Codes")]
    a: Option<Sizes>,
    /// Bits sent, in the same forms [pdcch: its five aggregation levels; pbch: 864]
    #[arg(long, value_name = "E", value_parser = parse_sizes, help_heading = "Codes")]
    e: Option<Sizes>,
    #[command(flatten)]
    design: DesignArgs,
    #[command(flatten)]
    threads: ThreadArgs,
    #[arg(long, value_enum, default_value_t = TextOrJson::Text, ignore_case = true, help_heading = "Output")]
    format: TextOrJson,
}

/// Each size once, smallest first.
fn parse_sizes(text: &str) -> Result<Sizes, String> {
    let mut sizes = BTreeSet::new();
    for item in text.split(',') {
        let numbers = item.split(':').map(parse_count).collect::<Result<Vec<u64>, _>>()?;
        let (start, step, stop) = match numbers[..] {
            [size] => (size, 1, size),
            [start, stop] => (start, 1, stop),
            [start, step, stop] => (start, step, stop),
            _ => (0, 0, 0),
        };
        if step == 0 || start > stop {
            return Err(format!("`{item}` is not a number, START:STOP or START:STEP:STOP"));
        }
        if stop > LARGEST {
            return Err(format!("{stop} is more than any 5G code has; the limit is {LARGEST}"));
        }
        sizes.extend((start as usize..=stop as usize).step_by(step.min(LARGEST) as usize));
    }
    Ok(sizes.into_iter().collect())
}

/// One design on one code, or the worst of several.
#[derive(Clone, Copy, Serialize)]
struct Bound {
    /// No frame takes more.
    cycles: u64,
    clock_mhz: f64,
    a: usize,
    e: usize,
    n: usize,
    k: usize,
    segments: usize,
}

#[derive(Serialize)]
struct Row<'a> {
    model: &'a str,
    schedule: &'a str,
    latency_ns: f64,
    #[serde(flatten)]
    worst: Bound,
}

impl Bound {
    /// One decoder has one clock, so it is the lowest that any of its codes allows.
    fn worse(self, later: Self) -> Self {
        let clock_mhz = self.clock_mhz.min(later.clock_mhz);
        Self { clock_mhz, ..if later.cycles > self.cycles { later } else { self } }
    }
}

/// What some of the pairs come to.
#[derive(Default)]
struct Extent {
    pairs: u64,
    codes: u64,
    /// For each design; empty if there is no code.
    worst: Vec<Bound>,
}

type Outcome = Result<Extent, InputError>;

impl Extent {
    fn none() -> Outcome {
        Ok(Self::default())
    }

    fn join(earlier: Outcome, later: Outcome) -> Outcome {
        let (earlier, later) = (earlier?, later?);
        let worst = match (earlier.codes, later.codes) {
            (0, _) => later.worst,
            (_, 0) => earlier.worst,
            _ => earlier
                .worst
                .into_iter()
                .zip(later.worst)
                .map(|(one, next)| one.worse(next))
                .collect(),
        };
        Ok(Self { pairs: earlier.pairs + later.pairs, codes: earlier.codes + later.codes, worst })
    }
}

impl WorstCase {
    pub fn run(self) -> anyhow::Result<()> {
        self.threads.start()?;
        let designs = self.design.load(&[DEFAULT_MODEL], &["sc", "fast-ssc"])?;
        let (payloads, lengths) =
            (self.a.clone().unwrap_or_else(|| self.nr.payloads().collect()), self.lengths()?);
        let progress = Progress::of(payloads.len() as u64, "payload sizes");
        // A few sizes at a time, since all of them may have a million codes.
        let of_run = |run: &[usize]| {
            let survey = self.nr.survey(run, lengths).unwrap_or_default();
            let of_code = |spec| Ok(Extent { pairs: 0, codes: 1, worst: bounds(spec, &designs)? });
            let pairs = Extent { pairs: survey.legal_pairs, ..Extent::default() };
            let extent = Extent::join(
                Ok(pairs),
                survey.distinct.par_iter().map(of_code).reduce(Extent::none, Extent::join),
            );
            progress.advance(run.len() as u64);
            extent
        };
        let runs = NrChannel::unrelated_runs(&payloads).into_par_iter();
        let extent = runs.map(of_run).reduce(Extent::none, Extent::join)?;
        drop(progress);
        if extent.pairs == 0 {
            self.nr.survey(&payloads[..1], lengths)?;
        }
        let rows =
            designs.iter().zip(&extent.worst).map(|(Design { model, schedule }, &worst)| Row {
                model: &model.name,
                schedule: &schedule.name,
                latency_ns: worst.cycles as f64 * 1000.0 / worst.clock_mhz,
                worst,
            });
        let contents = match self.format {
            TextOrJson::Text => text(self.nr, &extent, rows),
            TextOrJson::Json => json_text(&serde_json::json!({
                "format": 1,
                "nr": self.nr,
                "pairs": extent.pairs,
                "codes": extent.codes,
                "results": rows.collect::<Vec<_>>(),
            })),
        };
        Ok(terminal::deliver(None, contents)?)
    }

    fn lengths(&self) -> Result<&[usize], InputError> {
        Ok(match (&self.e, self.nr) {
            (Some(lengths), _) => &lengths[..],
            (None, NrChannel::Pdcch) => &AGGREGATION_LEVELS,
            (None, NrChannel::Pbch) => &[864],
            (None, channel) => {
                let cause = format!("{channel} needs --e, such as 108,216,432 or 32:32:2048");
                return Err(InputError::new("--nr", cause));
            }
        })
    }
}

/// One for each design.
fn bounds(spec: &LinkSpec, designs: &[Design]) -> Result<Vec<Bound>, InputError> {
    let (loaded, link) = spec.load(&CodeSpec::default())?;
    let (a, e, segments) = (link.payload_bits(), link.sent_bits(), link.segments());
    let experiment =
        Experiment::new(&loaded.code, &loaded.origin, designs.into(), Counting::CyclesAndErrors)
            .and_then(|experiment| experiment.over(link))
            .map_err(|it| InputError {
                cause: format!("{} (on {})", it.cause, loaded.origin),
                ..it
            })?;
    let (n, k) = (loaded.code.n(), loaded.code.k());
    // The bound and the clock do not depend on the frames, so any one will do.
    let results = experiment.evaluate(Noise { ebn0_db: 10.0, seed: 1 }, 1).into_iter();
    let timings = results.filter_map(|result| result.point.timing);
    Ok(timings
        .map(|it| Bound {
            cycles: it.cycles.upper_bound,
            clock_mhz: it.clock_mhz,
            a,
            e,
            n,
            k,
            segments,
        })
        .collect())
}

fn text<'a>(channel: NrChannel, extent: &Extent, rows: impl Iterator<Item = Row<'a>>) -> String {
    let header = ["model", "schedule", "cycles", "ns", "MHz", "A", "E", "N", "K", "segments"];
    let cells = |Row { model, schedule, latency_ns, worst }: Row<'_>| {
        let Bound { cycles, clock_mhz, a, e, n, k, segments } = worst;
        let times = [cycles.to_string(), format!("{latency_ns:.0}"), format!("{clock_mhz:.0}")];
        let sizes = [a, e, n, k, segments].map(|size| size.to_string());
        [&[model.into(), schedule.into()], &times[..], &sizes].concat()
    };
    format!(
        "Worst case of 5G {channel}. Legal pairs of A and E: {}. Mother codes: {}.\n\n{}\n{}",
        extent.pairs,
        extent.codes,
        aligned(std::iter::once(header.map(String::from).into()).chain(rows.map(cells)), 2),
        wrapped(
            "No frame takes longer, whatever its noise. A and E are the first pair with that bound. \
             Rate recovery is not counted."
        )
    )
}
