//! `decode --flips` and `--decision-llrs`.

use std::io::Write;
use std::path::{Path, PathBuf};

use specsc_code::BitReader;
use specsc_explore::{Decisions, Experiment};
use specsc_files::{InputError, OutputFile, check_ending, check_output, parse_count};

use crate::decoders::Decoders;
use crate::terminal::tell;

#[derive(clap::Args)]
pub struct FlipArgs {
    /// Flips the decisions at these information positions, counted from 0, such as 15,23. A file
    /// has a row of N digits for each frame, with a 1 for each flip
    #[arg(long, value_name = "POSITIONS|FILE", help_heading = "Decisions")]
    flips: Option<PathBuf>,
    /// Writes a CSV row for each frame: the LLR of the decision at each position, and inf where
    /// it is frozen
    #[arg(long, value_name = "FILE", help_heading = "Decisions")]
    decision_llrs: Option<PathBuf>,
}

enum Flips {
    InEveryFrame(Vec<usize>),
    ByFrame { origin: String, masks: Box<BitReader> },
}

/// One pass over each frame, with the user's flips.
pub struct Flipping<'a> {
    experiment: &'a Experiment,
    flips: Flips,
    decisions: Option<OutputFile>,
    frames: u64,
}

/// The one decoder that flips and decision LLRs are those of.
pub fn only_decoder(decoders: &Decoders) -> Result<&Experiment, InputError> {
    match &decoders.0[..] {
        [only] => only.check_flips(0, &[]).map(|()| only),
        _ => Err(InputError::new("--a", "takes one size with flips or decision LLRs")),
    }
}

impl FlipArgs {
    fn positions(&self) -> Option<Vec<usize>> {
        let listed =
            self.flips.as_ref()?.to_str()?.split([',', ' ']).filter(|cell| !cell.is_empty());
        listed.map(|cell| parse_count(cell).ok()?.try_into().ok()).collect()
    }

    /// The file that it reads, if any.
    pub fn path(&self) -> Option<&Path> {
        self.flips.as_deref().filter(|_| self.positions().is_none())
    }

    /// The file that it writes, if any.
    pub fn output(&self) -> Option<&Path> {
        self.decision_llrs.as_deref()
    }

    /// `None` if neither flag is given.
    pub fn open<'a>(
        &self,
        decoders: &'a Decoders,
        inputs: &[PathBuf],
    ) -> anyhow::Result<Option<Flipping<'a>>> {
        if self.flips.is_none() && self.decision_llrs.is_none() {
            return Ok(None);
        }
        let experiment = only_decoder(decoders)?;
        let flips = match self.path() {
            None => Flips::InEveryFrame(self.positions().unwrap_or_default()),
            Some(path) => {
                let masks = Box::new(BitReader::open(path, experiment.positions())?);
                tell("note", masks.notes());
                Flips::ByFrame { origin: path.display().to_string(), masks }
            }
        };
        let create = |path: &PathBuf| {
            check_output(path, inputs)?;
            check_ending(path, &["csv", "txt"], false)?;
            anyhow::Ok(OutputFile::create(path)?)
        };
        let decisions = self.decision_llrs.as_ref().map(create).transpose()?;
        Ok(Some(Flipping { experiment, flips, decisions, frames: 0 }))
    }
}

impl Flipping<'_> {
    /// The next frames.
    pub fn decode(&mut self, llrs: &[f32]) -> anyhow::Result<Decisions> {
        let frames = llrs.len() / self.experiment.sent_bits();
        let flips: Vec<Vec<usize>> =
            (0..frames).map(|_| self.next_flips()).collect::<Result<_, _>>()?;
        let decoded = self.experiment.decode_flipped(0, llrs, &flips)?;
        if let Some(file) = &mut self.decisions {
            for row in decoded.llrs.chunks(self.experiment.positions()) {
                let cells: Vec<String> = row.iter().map(f32::to_string).collect();
                writeln!(file, "{}", cells.join(","))?;
            }
        }
        Ok(decoded)
    }

    fn next_flips(&mut self) -> Result<Vec<usize>, InputError> {
        let (frame, (origin, masks)) = match &mut self.flips {
            Flips::InEveryFrame(positions) => return Ok(positions.clone()),
            Flips::ByFrame { origin, masks } => (self.frames, (origin, masks)),
        };
        self.frames += 1;
        let too_few =
            || InputError::new(&origin, format!("has {frame} rows, and --llr has more frames"));
        let mask = masks.next_row()?.ok_or_else(too_few)?;
        let flips: Vec<usize> = (0..mask.len()).filter(|&position| mask[position]).collect();
        let in_row = |error: InputError| {
            InputError::new(&origin, format!("in frame {frame}, counted from 0, {}", error.cause))
        };
        self.experiment.check_flips(0, &flips).map_err(in_row)?;
        Ok(flips)
    }

    pub fn finish(mut self) -> anyhow::Result<()> {
        if let Flips::ByFrame { origin, masks } = &mut self.flips
            && masks.next_row()?.is_some()
        {
            let cause = format!("has more rows than the {} frames of --llr", self.frames);
            return Err(InputError::new(origin, cause).into());
        }
        Ok(self.decisions.map_or(Ok(()), OutputFile::commit)?)
    }
}
