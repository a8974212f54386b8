mod accuracy;
mod bench;
mod fit;
mod page;
mod record;
mod sample;

use std::path::{Path, PathBuf};

use specsc_arch::{Element, Target};
use specsc_files::InputError;
use specsc_report::document::Document;

use self::accuracy::{Errors, accuracy, checked};
use self::bench::Bench;
use self::record::{Entry, FILE, Measured, Record, check_name};
use self::sample::Sample;
use super::synth::tools::CellArgs;
use crate::hardware::draw;
use crate::terminal;

const DEFAULT_FIT: u32 = 32;
const DEFAULT_CHECK: u32 = 12;

/// Fits a target to your own standard cells, or to the ECP5, and measures its error
///
/// Synthesizes small random decoders and fits the target's areas, delays and energies to them. It
/// then draws further decoders, and measures the estimates on those. DIR gets NAME.yaml, for
/// --target, and a report. A design takes about 20 seconds on cells, and a few minutes on the ECP5.
/// Each result is saved at once, so `specsc calibrate --out DIR` goes on after an interruption.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc calibrate --liberty logic.lib.gz --liberty flops.lib --exclude-cells '*lpflow*' --out my-cells
  specsc run --target my-cells/my-cells.yaml
  specsc calibrate --out my-cells --fit 48")]
pub struct Calibrate {
    /// The folder of the measurements, the target and the report
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The new target's name [default: the folder's]
    #[arg(long)]
    name: Option<String>,
    /// The target whose tools and entries a new calibration starts from [default: osu018]
    #[arg(long, value_name = "NAME|FILE")]
    target: Option<String>,
    /// How many designs to fit to [default: 32]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..=1000))]
    fit: Option<u32>,
    /// How many further designs to measure the error on [default: 12]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(0..=1000))]
    check: Option<u32>,
    /// The longest code to draw, from 32 to 1024
    #[arg(long, value_name = "N", default_value_t = 128, value_parser = clap::value_parser!(u32).range(32..=1024))]
    longest: u32,
    /// Chooses the designs
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Stops after so many syntheses
    #[arg(long, value_name = "COUNT")]
    most: Option<u32>,
    /// Runs no tool, and fails if a measurement is missing or is of other Verilog than today's
    #[arg(long, conflicts_with_all = ["liberty", "exclude_cells", "most"])]
    no_tools: bool,
    /// Keeps measurements of other Verilog than today's, and says on the page how many there are
    #[arg(long)]
    allow_stale: bool,
    #[command(flatten)]
    cells: CellArgs,
}

impl Calibrate {
    pub fn run(self) -> anyhow::Result<()> {
        Document::check_folder(&self.out)?;
        let mut bench = Bench::new(&self);
        let mut record = self.record(&mut bench)?;
        let wanted = self.fit.unwrap_or(if record.fit.is_empty() { DEFAULT_FIT } else { 0 });
        self.top_up(&mut record.fit, &record.start, wanted, self.seed);
        self.save(&record)?;
        let Some(fit) = bench.measured(&mut record, |it| &mut it.fit)? else {
            return self.stopped();
        };
        let mut target = fit::fitted(&record.start, &fit);

        // Seeded by the fit, so that they cannot have been known before it.
        let prices: Vec<u64> = target.entries.iter().map(|(_, price)| price.to_bits()).collect();
        self.top_up(&mut record.check, &record.start, record.check_designs, (self.seed, prices));
        self.save(&record)?;
        let Some(check) = bench.measured(&mut record, |it| &mut it.check)? else {
            return self.stopped();
        };

        let errors = |samples: &[(Sample, Measured)]| -> Vec<Errors> {
            samples.iter().map(|(sample, measured)| Errors::of(&target, sample, measured)).collect()
        };
        let stale = fit
            .iter()
            .chain(&check)
            .filter(|(sample, measured)| !sample.is_measured_by(measured))
            .count();
        let (fit, check) = (errors(&fit), errors(&check));
        target.error = accuracy(&check);
        target.checked = target.error.and(checked(fit.iter().chain(&check)));
        page::page(&target, &record, &fit, &check, stale)
            .replace(&self.out, &self.inputs(&record.start))?
            .iter()
            .for_each(terminal::warn);
        let file = self.out.join(format!("{}.yaml", target.name));
        let mut lines = vec![format!(
            "Wrote {}, fitted to {} designs, for --target.",
            file.display(),
            fit.len()
        )];
        lines.extend((!check.is_empty()).then(|| format!("Its error on {} others:", check.len())));
        lines.extend(page::findings(&target, &check));
        Ok(terminal::deliver(None, lines.join("\n") + "\n")?)
    }

    fn inputs(&self, start: &Target) -> Vec<PathBuf> {
        let target = self.target.iter().filter_map(|it| Target::library().path(it, Path::new("")));
        self.cells.files(start).into_iter().chain(target).collect()
    }

    /// The folder's record, or a new one.
    fn record(&self, bench: &mut Bench<'_>) -> anyhow::Result<Record> {
        let base = Target::library()
            .load(self.target.as_deref().unwrap_or(&Target::default_target().name))?;
        let (mut record, is_new) = match Record::read(&self.out)? {
            Some(record) => (record, false),
            None if self.no_tools => {
                return Err(InputError::new(self.out.display(), format!("has no {FILE}")).into());
            }
            None => (self.new_record(base.clone().into_inner(), bench)?, true),
        };
        if self.target.is_some() && base.fabric != record.start.fabric {
            let cause = format!("is of the fabric `{}`; choose another --out", record.start.fabric);
            return Err(InputError::new(self.out.join(FILE).display(), cause).into());
        } else if !self.cells.liberty.is_empty() || !self.cells.exclude_cells.is_empty() {
            bench.check_cells(&record)?;
        }
        record.start.name = self.name.clone().unwrap_or(record.start.name);
        let name = &record.start.name;
        check_name(name)
            .map_err(|cause| InputError::new(name, format!("{cause}; give another with --name")))?;
        let file = self.out.join(format!("{name}.yaml"));
        let is_ours = std::fs::read_to_string(&file).is_ok_and(|text| text.contains(page::MARK));
        if file.exists() && (is_new || !is_ours) {
            let cause = "is not of this calibration, so it is not overwritten; choose another --out or --name";
            return Err(InputError::new(file.display(), cause).into());
        }
        record.check_designs = self.check.unwrap_or(record.check_designs);
        Ok(record)
    }

    fn new_record(&self, mut start: Target, bench: &mut Bench<'_>) -> anyhow::Result<Record> {
        let (library, cells) = bench.cells(&start)?;
        if let Some(library) = library {
            let files = self.cells.files(&start).into_iter().map(std::path::absolute);
            let files = files.map(|file| Ok(file?.display().to_string()));
            start.liberty = files.collect::<std::io::Result<_>>()?;
            start.exclude_cells = self.cells.exclusions(&start);
            start.library.clone_from(&library.name);
            start.entries.set(Element::ClockFj, significant(library.clock_fj_per_bit(), 3));
            start.entries.set(Element::LeakageNw, significant(library.leakage_nw_per_gate(), 3));
            start.entries.set(Element::GateUm2, significant(library.gate_area(), 4));
            // Another library's energies must not stand in for those that this one lacks.
            if library.clock_fj_per_bit() == 0.0 {
                fit::SWITCHING.into_iter().for_each(|element| start.entries.set(element, 0.0));
            }
        }
        let folder = std::path::absolute(&self.out)?;
        start.name = folder.file_name().unwrap_or_default().to_string_lossy().into();
        (start.error, start.checked) = (None, None);
        Ok(Record::new(start, cells, DEFAULT_CHECK))
    }

    /// Draws designs that have Verilog until the list has `count`.
    fn top_up(
        &self,
        list: &mut Vec<Entry>,
        start: &Target,
        count: u32,
        seed: impl std::hash::Hash,
    ) {
        for index in list.len()..count as usize {
            let mut draws = (0..1000)
                .map(|attempt: u32| draw::for_synthesis((&seed, attempt), index, self.longest));
            list.extend(draws.find(|design| Sample::read(design, start).is_ok()).map(Entry::new));
        }
    }

    fn save(&self, record: &Record) -> std::io::Result<()> {
        if self.no_tools { Ok(()) } else { record.write(&self.out) }
    }

    fn stopped(&self) -> anyhow::Result<()> {
        terminal::note(format_args!(
            "Stopped. `specsc calibrate --out {}` goes on.",
            self.out.display()
        ));
        Ok(())
    }
}

fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
