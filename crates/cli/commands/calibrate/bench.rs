//! Brings a record's measurements up to date, one synthesis at a time.

use std::path::Path;

use anyhow::bail;
use specsc_arch::{Element, Fabric, Target};
use specsc_files::InputError;
use specsc_rtl::synth::{Ecp5Job, Library};

use super::record::{Entry, FILE, Measured, Record};
use super::sample::Sample;
use super::{Calibrate, significant};
use crate::terminal;

/// The tools, which are looked for only when a design needs them.
pub struct Bench<'a> {
    command: &'a Calibrate,
    /// Once read; `None` within on an FPGA.
    library: Option<Option<Library>>,
    syntheses: u32,
}

/// One of a record's lists.
pub type List = fn(&mut Record) -> &mut Vec<Entry>;

impl<'a> Bench<'a> {
    pub fn new(command: &'a Calibrate) -> Self {
        Self { command, library: None, syntheses: 0 }
    }

    /// The cells of `target`, and what tells them from others.
    pub fn cells(&mut self, target: &Target) -> anyhow::Result<(Option<&Library>, String)> {
        if self.library.is_none() {
            self.library = Some(self.command.cells.library(target)?);
        }
        let library = self.library.as_ref().and_then(Option::as_ref);
        Ok((library, library.map_or(Ecp5Job::DEVICE.into(), Library::fingerprint)))
    }

    /// Refuses cells other than those of the record.
    pub fn check_cells(&mut self, record: &Record) -> anyhow::Result<()> {
        if self.cells(&record.start)?.1 != record.cells {
            let cause = format!(
                "was measured on other cells, {}; choose another --out",
                record.start.library
            );
            return Err(InputError::new(self.folder().join(FILE).display(), cause).into());
        }
        Ok(())
    }

    fn folder(&self) -> &'a Path {
        &self.command.out
    }

    /// Every design of a list with its figures; `None` if `--most` stopped the work.
    pub fn measured(
        &mut self,
        record: &mut Record,
        list: List,
    ) -> anyhow::Result<Option<Vec<(Sample, Measured)>>> {
        let start = record.start.clone();
        let read = |entry: &Entry| Sample::read(&entry.design, &start);
        let samples: Vec<Sample> = list(record).iter().map(read).collect::<Result<_, _>>()?;
        let (count, mut done) = (samples.len(), Vec::new());
        for (index, mut sample) in samples.into_iter().enumerate() {
            let Entry { design, measured } = list(record)[index].clone();
            if record.start != start {
                sample = Sample::read(&design, &record.start)?;
            }
            if let Some(current) =
                measured.filter(|it| self.command.allow_stale || sample.is_measured_by(it))
            {
                done.push((sample, current));
                continue;
            }
            if self.command.no_tools {
                bail!(
                    "{FILE} has no figures for today's Verilog of `{design}`; run again without --no-tools"
                );
            } else if self.command.most.is_some_and(|most| self.syntheses >= most) {
                return Ok(None);
            }
            self.check_cells(record)?;
            terminal::note(format_args!("Synthesizing {} of {count}: {design}", index + 1));
            let outcome = sample.measure(self.cells(&record.start)?.0);
            let (measured, tools) =
                outcome.map_err(|it| self.command.cells.explain(&record.start, it))?;
            if record.tools.is_empty() {
                scale_delays(&mut record.start, &sample, &measured);
                record.tools = tools;
            } else if !record.tools.contains(&tools) {
                terminal::warn(format_args!("earlier designs were measured with {}", record.tools));
                record.tools += &format!(", and {tools}");
            }
            list(record)[index].measured = Some(measured.clone());
            record.write(self.folder())?;
            self.syntheses += 1;
            done.push((sample, measured));
        }
        Ok(Some(done))
    }
}

/// The first design gives the speed of the cells. Later ones need it, for the delay of their RAMs.
fn scale_delays(start: &mut Target, sample: &Sample, measured: &Measured) {
    let clock_mhz =
        sample.on(start, 1).estimated_clock_mhz.filter(|_| start.fabric == Fabric::Cells);
    let factor = clock_mhz.map_or(1.0, |mhz| mhz * measured.period_ns / 1000.0);
    let delays = start.entries.iter().filter(|(element, _)| element.key().ends_with("_ns"));
    for (element, delay_ns) in delays.collect::<Vec<(Element, f64)>>() {
        start.entries.set(element, significant(delay_ns * factor, 3));
    }
}
