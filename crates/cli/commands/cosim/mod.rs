pub mod agreement;
mod nr;

use std::path::{Path, PathBuf};

use anyhow::bail;
use specsc_bind::BoundDesign;
use specsc_decoder::BLOCK_FRAMES;
use specsc_explore::Experiment;
use specsc_files::{
    InputError, OutputFile, check_ending, check_output, ending_of, read_text, refuse_overwriting,
    replace_keeping_edits,
};
use specsc_report::tables::json_text;
use specsc_rtl::cosim::{Comparison, Cosimulation, Simulator, VECTORS_FILE};
use specsc_rtl::{Design, SourceFile};

use crate::args::{RunArgs, refuse_one_file_for_both};
use crate::hardware::FrameSource;
use crate::hardware::{
    DEFAULT_MODEL, DEFAULT_SCHEDULE, generate, predictor, say_what_is_outside, takes_nr_frames,
};
use crate::terminal::{self, Progress};
use agreement::{Agreement, Mismatch, Row};

const WAVES_FILE: &str = "waves.vcd";
const MAX_VERILOG_BYTES: u64 = 64 << 20;

#[derive(clap::ValueEnum, Clone, Copy)]
enum Format {
    Text,
    Json,
    Csv,
}

#[derive(clap::ValueEnum, Clone, Copy)]
pub enum Tool {
    /// Compiles slowly and runs fast
    Verilator,
    /// Starts at once and runs slowly, with unknown values
    Icarus,
}

/// Proves the simulator against generated Verilog, frame by frame
///
/// Builds each model (default: rtl-64) under each schedule (default: spec-sc), and compares every
/// frame's codeword and cycle count, the cycle and verdict of every operation, and the
/// cycles in which the first 64 frames pass the ports. A mismatch exits
/// with status 1, names the frame and the first operation that differs, and keeps its waveform.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc cosim --n 256 --schedule spec-sc --schedule spec-nodes --frames 200
  specsc cosim --n 64 --set main.pipeline_depth=3 --simulator icarus --frames 20 --format json
  specsc rtl --n 256 --out decoder && specsc cosim --n 256 --rtl decoder")]
pub struct Cosim {
    #[command(flatten)]
    what: RunArgs,
    /// The Verilog simulator
    #[arg(long, value_enum, default_value = "verilator", ignore_case = true, help_heading = "RTL")]
    simulator: Tool,
    /// Tests the Verilog in this folder, written by `specsc rtl` with the same arguments and edited
    #[arg(long, value_name = "DIR", help_heading = "RTL")]
    rtl: Option<PathBuf>,
    /// Where the first mismatch's waveform, frame and Verilog are kept
    #[arg(long, value_name = "DIR", default_value = "cosim-mismatch", help_heading = "RTL")]
    keep: PathBuf,
    /// [default: text, or by the ending of --out]
    #[arg(long, value_enum, ignore_case = true, help_heading = "Output")]
    format: Option<Format>,
    /// Writes the result to a file, not to standard output
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    out: Option<PathBuf>,
    /// Also writes a CSV row for each frame, model and schedule
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    per_frame: Option<PathBuf>,
}

type FrameRows = Option<csv::Writer<OutputFile>>;

impl Cosim {
    pub fn run(self) -> anyhow::Result<()> {
        let (_, experiment) = self.what.prepare_with(&[DEFAULT_MODEL], &[DEFAULT_SCHEDULE])?;
        let agreement = self.agreement(&experiment)?;
        let contents = match self.format() {
            Format::Text => agreement.text().into_bytes(),
            Format::Json => json_text(&agreement).into_bytes(),
            Format::Csv => agreement.csv()?,
        };
        // A closed pipe ends quietly, so it must not hide a mismatch.
        let delivered = terminal::deliver(self.out.as_deref(), contents);
        let complaints: Vec<String> = agreement.results.iter().filter_map(Row::complaint).collect();
        if !complaints.is_empty() {
            bail!("the simulator and the RTL disagree:\n{}", complaints.join("\n"));
        }
        Ok(delivered?)
    }

    /// `what`, with every other argument at its default.
    pub fn of(what: RunArgs, simulator: Tool, keep: PathBuf) -> Self {
        Self { what, simulator, rtl: None, keep, format: None, out: None, per_frame: None }
    }

    /// Also writes `--per-frame`.
    pub fn agreement(&self, experiment: &Experiment) -> anyhow::Result<Agreement> {
        let designs = self.designs(experiment)?;
        self.protect_inputs(&designs[0])?;
        let sources = FrameSource::open(&self.what, experiment.link(), self.what.frame_count())?;
        let (simulator, name) = match self.simulator {
            Tool::Verilator => (Simulator::Verilator, "verilator"),
            Tool::Icarus => (Simulator::Icarus, "icarus"),
        };
        simulator.require()?;
        let mut frame_rows = self.per_frame.as_deref().map(create_frame_rows).transpose()?;

        let mut agreement = Agreement::new(experiment.code(), name);
        let announce = |point: &specsc_explore::Design| {
            let (model, schedule) = (&point.model.name, &point.schedule.name);
            terminal::note(format_args!("Building `{schedule}` on `{model}` with {name}"));
        };
        if experiment.designs().iter().any(takes_nr_frames) {
            let benches = nr::benches(experiment, &designs, simulator, announce)?;
            let record =
                |row: &Row, frame: &Comparison| write_frame_row(&mut frame_rows, row, frame);
            nr::compare(experiment, &benches, sources, &mut agreement, record)?;
        } else {
            say_what_is_outside(experiment.link(), experiment.graph(0));
            let mut benches = Vec::new();
            for (index, (point, design)) in experiment.designs().iter().zip(&designs).enumerate() {
                announce(point);
                let predictor = predictor(experiment.graph(index), point)?;
                benches.push(Cosimulation::build(predictor, design, simulator)?);
            }
            self.compare(experiment, &benches, sources, &mut agreement, &mut frame_rows)?;
        }
        if let Some(rows) = frame_rows {
            rows.into_inner().map_err(|failure| failure.into_error())?.commit()?;
        }
        Ok(agreement)
    }

    fn format(&self) -> Format {
        let by_ending = match self.out.as_deref().and_then(ending_of).as_deref() {
            Some("json") => Format::Json,
            Some("csv") => Format::Csv,
            _ => Format::Text,
        };
        self.format.unwrap_or(by_ending)
    }

    fn designs(&self, experiment: &Experiment) -> Result<Vec<Design>, InputError> {
        let points = experiment.designs().iter().enumerate();
        let designs = points.map(|(index, point)| generate(experiment.graph(index), point));
        let mut designs = designs.collect::<Result<Vec<_>, _>>()?;
        match (&self.rtl, &mut designs[..]) {
            (None, _) => {}
            (Some(folder), [design]) => design.files = read_verilog(folder)?,
            _ => return Err(InputError::new("--rtl", "needs one model and one schedule")),
        }
        Ok(designs)
    }

    fn protect_inputs(&self, design: &Design) -> anyhow::Result<()> {
        let mut inputs = self.what.inputs();
        inputs.extend(
            self.rtl.iter().flat_map(|it| design.files.iter().map(|file| it.join(&file.name))),
        );
        for name in design.all_files().map(|file| &file.name[..]).chain([VECTORS_FILE, WAVES_FILE])
        {
            refuse_overwriting(&self.keep.join(name), &inputs)?;
        }
        let outputs = [
            (&self.out, &["txt", "json", "csv"][..], self.format.is_some()),
            (&self.per_frame, &["csv", "txt"], false),
        ];
        for (path, endings, is_named) in outputs {
            let Some(path) = path else { continue };
            check_output(path, &inputs)?;
            check_ending(path, endings, is_named)?;
        }
        refuse_one_file_for_both(self.out.as_deref(), self.per_frame.as_deref(), "--per-frame")
    }

    /// Every design sees a batch of frames before the next is read, as a pipe can be read once.
    fn compare(
        &self,
        experiment: &Experiment,
        benches: &[Cosimulation],
        sources: Vec<FrameSource<'_>>,
        agreement: &mut Agreement,
        frame_rows: &mut FrameRows,
    ) -> anyhow::Result<()> {
        let runs = (sources.len() * benches.len() * experiment.link().segments()) as u64;
        let is_random = self.what.llr.path().is_none();
        let progress =
            Progress::new(is_random.then(|| self.what.frame_count().saturating_mul(runs)));
        let mut has_waveform = false;
        for mut source in sources {
            let first_row = agreement.results.len();
            experiment.designs().iter().for_each(|point| agreement.add_row(point, source.noise()));
            while let Some(llrs) = source.read(BLOCK_FRAMES * rayon::current_num_threads())? {
                for (index, bench) in (first_row..).zip(benches) {
                    let mut frames = bench.compare(&llrs)?;
                    let row = &mut agreement.results[index];
                    if row.counts.frames == 0
                        && let Some(ports) = bench.ports(&llrs)?
                    {
                        let point = index - first_row;
                        let hardware = experiment.designs()[point].model.hardware();
                        row.set_ports(
                            &BoundDesign::unchecked(experiment.graph(point), hardware),
                            &ports,
                        );
                        for (frame, difference) in frames.iter_mut().zip(ports.differences) {
                            frame.timing_difference = frame.timing_difference.take().or(difference);
                        }
                    }
                    for (frame, llrs) in frames.iter().zip(llrs.chunks(experiment.code().n())) {
                        let row = &mut agreement.results[index];
                        write_frame_row(frame_rows, row, frame)?;
                        if !frame.agrees() && row.first_mismatch.is_none() {
                            let mut mismatch = Mismatch::new(row.counts.frames, frame);
                            if !std::mem::replace(&mut has_waveform, true) {
                                self.investigate(bench, llrs, &mut mismatch);
                            }
                            row.first_mismatch = Some(mismatch);
                        }
                        agreement.add_frame(index, frame);
                    }
                    progress.advance(frames.len() as u64);
                }
            }
        }
        Ok(())
    }

    /// The mismatch is still reported if this fails.
    fn investigate(&self, bench: &Cosimulation, llrs: &[f32], mismatch: &mut Mismatch) {
        terminal::note(format_args!("Frame {} differs; recording its waveform", mismatch.frame));
        let names: Vec<_> = bench.design().all_files().map(|file| &file.name[..]).collect();
        let mut operation = None;
        let record = || bench.investigate(llrs, &self.keep).map(|found| operation = found);
        match replace_keeping_edits(&self.keep, &names, record) {
            Ok(copies) => {
                copies.iter().for_each(terminal::warn);
                if operation.is_none() {
                    terminal::warn(
                        "it agrees when it runs alone from reset, as in the waveform, so an earlier frame left something behind",
                    );
                }
                mismatch.operation = operation.or(mismatch.operation.take());
                mismatch.waveform = Some(self.keep.join(WAVES_FILE).display().to_string());
            }
            Err(error) => terminal::warn(format_args!("no waveform: {error}")),
        }
    }
}

/// Every `.v` and `.vh` file directly in a folder.
fn read_verilog(folder: &Path) -> Result<Vec<SourceFile>, InputError> {
    let refuse = |cause: &dyn std::fmt::Display| InputError::new(folder.display(), cause);
    let mut files = Vec::new();
    for entry in folder.read_dir().map_err(|error| refuse(&error))? {
        let path = entry.map_err(|error| refuse(&error))?.path();
        let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
        // A simulator would take a name that starts with `-` or `+` for an option.
        let is_source = name.ends_with(".v") || name.ends_with(".vh");
        if is_source && name.starts_with(|it: char| it.is_alphanumeric() || it == '_') {
            files
                .push(SourceFile { name: name.into(), text: read_text(&path, MAX_VERILOG_BYTES)? });
        }
    }
    if !files.iter().any(|file| file.name == "specsc_decoder.v") {
        return Err(refuse(&"has no specsc_decoder.v; `specsc rtl --out DIR` writes one"));
    }
    files.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(files)
}

fn create_frame_rows(path: &Path) -> anyhow::Result<csv::Writer<OutputFile>> {
    let mut rows = csv::Writer::from_writer(OutputFile::create(path)?);
    rows.write_record("model schedule ebn0_db frame cycles rtl_cycles same_word".split(' '))?;
    Ok(rows)
}

fn write_frame_row(rows: &mut FrameRows, row: &Row, frame: &Comparison) -> csv::Result<()> {
    let cells = [
        Some(row.counts.frames),
        Some(frame.cycles),
        frame.rtl_cycles,
        Some(frame.same_word.into()),
    ];
    let cells = cells.map(|cell| cell.map_or(String::new(), |number| number.to_string()));
    rows.iter_mut().try_for_each(|rows| rows.write_record(row.key().iter().chain(&cells)))
}
