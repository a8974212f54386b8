mod page;
mod record;

use std::path::PathBuf;

use anyhow::{Context, bail};
use clap::Parser;
use specsc_explore::Experiment;
use specsc_files::InputError;
use specsc_report::document::Document;
use specsc_rtl::synth::{fingerprint, is_fingerprint_of};

use self::record::{Compared, Entry, FILE, Record};
use super::cosim::{Cosim, Tool};
use crate::args::RunArgs;
use crate::hardware::{DEFAULT_MODEL, DEFAULT_SCHEDULE, draw, generate, only_point, parse_line};
use crate::terminal;

/// Co-simulates many designs, your own and random ones, and writes the agreement table
///
/// DIR/designs.yaml lists the designs, each as the arguments of `specsc cosim`, with what each run
/// found. A design is run if it is new, or if its Verilog or the simulator's cycles have changed.
/// Each result is saved at once. A mismatch exits with status 1.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc prove --out agreement --random 30 --longest 64 --frames 8 --simulator icarus
  specsc prove --out agreement --no-tools")]
pub struct Prove {
    /// The folder of the list and the page
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Draws designs until the list has so many random ones
    #[arg(long, value_name = "COUNT", default_value_t = 0, value_parser = clap::value_parser!(u32).range(0..=10_000))]
    random: u32,
    /// The longest code to draw, from 16 to 4096
    #[arg(long, value_name = "N", default_value_t = 256, value_parser = clap::value_parser!(u32).range(16..=4096))]
    longest: u32,
    /// The frames of each design that is drawn
    #[arg(long, default_value_t = 64, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    frames: u32,
    /// Chooses the designs
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// The Verilog simulator
    #[arg(long, value_enum, default_value = "verilator", ignore_case = true)]
    simulator: Tool,
    /// Runs no tool, and fails if a design would have to be run
    #[arg(long, conflicts_with = "random")]
    no_tools: bool,
    /// Keeps results of other Verilog or cycles than today's, and says on the page how many there are
    #[arg(long)]
    allow_stale: bool,
}

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct Arguments {
    #[command(flatten)]
    what: RunArgs,
}

/// What became of one result of the list.
enum Standing {
    Current,
    Stale,
    RunAgain,
}

/// One line of the list, compiled.
struct Candidate {
    what: RunArgs,
    experiment: Experiment,
    verilog: specsc_rtl::Design,
    /// The simulator's, over all its frames, without the delays of a bench's gaps.
    cycles: u64,
}

impl Candidate {
    fn read(line: &str) -> Result<Self, InputError> {
        let read = || {
            let Arguments { what } = parse_line(line)?;
            let (code, experiment) = what.prepare_with(&[DEFAULT_MODEL], &[DEFAULT_SCHEDULE])?;
            let (graph, point) = only_point(&experiment, "cosim")?;
            let verilog = generate(graph, point)?;
            let results = what.execute(&code, &experiment, None)?.results;
            let [result] = &results[..] else { bail!("it needs one Eb/N0") };
            let mean = result.timing.as_ref().context("no cycles were counted")?.cycles.mean;
            Ok(Self {
                cycles: (mean * result.frames as f64).round() as u64,
                what,
                experiment,
                verilog,
            })
        };
        read().map_err(|error| InputError::new(FILE, format!("the design `{line}`: {error:#}")))
    }
}

impl Prove {
    pub fn run(self) -> anyhow::Result<()> {
        Document::check_folder(&self.out)?;
        let mut record = Record::read(&self.out)?;
        for index in record.random.len()..self.random as usize {
            let line = |attempt: u32| {
                let design = draw::for_cosimulation((self.seed, attempt), index, self.longest);
                format!("{design} --frames {}", self.frames)
            };
            record
                .random
                .extend((0..1000).map(line).find(|it| Candidate::read(it).is_ok()).map(Entry::new));
        }
        if record.entries().next().is_none() {
            let cause = "lists no design; give --random COUNT, or write `designs: [{design: ARGUMENTS}]` there";
            return Err(InputError::new(self.out.join(FILE).display(), cause).into());
        }
        let mut stale = 0;
        for index in 0..record.entries().count() {
            let entry = record.entries_mut().nth(index).expect("it is counted");
            match self.bring_up_to_date(entry)? {
                Standing::Current => {}
                Standing::Stale => stale += 1,
                Standing::RunAgain => record.write(&self.out)?,
            }
        }
        let (page, summary) = page::page(&record, stale);
        page.replace(&self.out, &[])?.iter().for_each(terminal::warn);
        terminal::deliver(None, summary + "\n")?;
        match record
            .entries()
            .find(|it| it.compared.as_ref().is_some_and(|it| it.mismatches != [0; 3]))
        {
            Some(entry) => {
                bail!("the simulator and the RTL disagree; run: specsc cosim {}", entry.design)
            }
            None => Ok(()),
        }
    }

    fn bring_up_to_date(&self, entry: &mut Entry) -> anyhow::Result<Standing> {
        let Candidate { what, experiment, verilog, cycles } = Candidate::read(&entry.design)?;
        match &entry.compared {
            Some(old)
                if is_fingerprint_of(&old.verilog, &verilog) && old.cycles_alone == cycles =>
            {
                return Ok(Standing::Current);
            }
            Some(_) if self.allow_stale => return Ok(Standing::Stale),
            _ => {}
        }
        if self.no_tools {
            bail!(
                "{FILE} has no result for today's Verilog and cycles of `{}`; run again without --no-tools",
                entry.design
            );
        }
        let agreement =
            Cosim::of(what, self.simulator, self.out.join("mismatch")).agreement(&experiment)?;
        entry.compared = Some(Compared::new(&agreement, fingerprint(&verilog), cycles));
        Ok(Standing::RunAgain)
    }
}
