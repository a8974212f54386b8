//! The flags that name a file of LLRs.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Once, OnceLock};

use specsc_arch::{FixedPoint, LlrFormat};
use specsc_code::internal::Recovery;
use specsc_code::{Encoding, LlrForm, LlrReader, LlrReading, LoadedCode, Packing, file_and_name};
use specsc_explore::Experiment;
use specsc_files::{Input, InputError};
use specsc_link::internal::Suspects;
use specsc_link::{Framing, Link};

use super::code::parse_size;
use super::{FramingArgs, flag_with};
use crate::failures::{self, Count};
use crate::terminal::tell;

#[derive(clap::Args, Clone, Debug, Default)]
pub struct LlrArgs {
    /// Decode these LLRs in place of random frames: text, a memory file, source code, .npy, .npz,
    /// .mat, JSON or raw numbers. FILE:NAME is one array of several, and `-` is standard input
    #[arg(help_heading = "LLR file", long, value_name = "FILE")]
    llr: Option<PathBuf>,

    /// text, stream (text whose rows mean nothing), columns (a frame in each), bin, hex, npy, or raw numbers: f32, f64, int8,
    /// uint8, int16, int32, int16-be, int32-be [default: worked out from the file]
    #[arg(help_heading = "LLR file", long, value_name = "FORM", requires = "llr")]
    llr_format: Option<LlrForm>,

    /// How a word holds a sign: twos-complement, sign-magnitude or offset
    #[arg(help_heading = "LLR file", long, value_name = "NAME", requires = "llr")]
    llr_encoding: Option<Encoding>,

    /// The width of one LLR in a word [default: the word's]
    #[arg(help_heading = "LLR file", long, value_name = "BITS", requires = "llr", value_parser = parse_size)]
    llr_bits: Option<usize>,

    /// Where a packed word has its first LLR: lsb-first or msb-first
    #[arg(help_heading = "LLR file", long, value_name = "END", requires = "llr")]
    llr_packing: Option<Packing>,

    /// Multiplies the file's values: 0.5, 1/64 or 2^-6 [default: 1]
    #[arg(help_heading = "LLR file", long, value_name = "FACTOR", requires = "llr", value_parser = parse_scale)]
    llr_scale: Option<f64>,

    /// The file's LLRs are positive for a 1, as Sionna's are
    #[arg(help_heading = "LLR file", long, requires = "llr")]
    negate_llr: bool,

    /// A frame's positions are in bit-reversed order
    #[arg(help_heading = "LLR file", long, alias = "sent-bit-reversed")]
    llr_bit_reversed: bool,

    /// With --nr: a frame has the mother code's N values, as after rate recovery, and not E
    #[arg(help_heading = "LLR file", long)]
    llr_recovered: bool,

    /// Passes over this many lines at the top of a text file
    #[arg(help_heading = "LLR file", long, value_name = "LINES", requires = "llr", value_parser = parse_size)]
    llr_skip: Option<usize>,

    #[command(flatten)]
    pub framing: FramingArgs,

    #[arg(skip)]
    shared: Arc<Shared>,
}

/// A command may read its file many times, and tells the user about it once.
#[derive(Debug)]
struct Shared {
    /// What the frames are judged against: the code or its recovery, and the quantizers.
    judges: OnceLock<LlrReading>,
    quantizers: OnceLock<Vec<FixedPoint>>,
    /// Set where no decoder of the command says why frames fail.
    suspects: OnceLock<Suspects>,
    failures: OnceLock<Count>,
    opened: Once,
    read: Once,
}

impl Default for Shared {
    fn default() -> Self {
        let (judges, quantizers, suspects, failures) = Default::default();
        Self { judges, quantizers, suspects, failures, opened: Once::new(), read: Once::new() }
    }
}

fn parse_scale(text: &str) -> Result<f64, String> {
    let number = |part: &str| part.trim().parse::<f64>().ok();
    let power = |part: &str| match part.split_once('^') {
        Some((base, exponent)) => Some(number(base)?.powf(number(exponent)?)),
        None => number(part),
    };
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let scale = power(above).zip(power(below)).map(|(above, below)| above / below);
    scale.ok_or_else(|| "expected a number such as 0.5, 1/64 or 2^-6".into())
}

impl LlrArgs {
    pub fn path(&self) -> Option<&Path> {
        self.llr.as_deref()
    }

    /// What messages call the frames.
    pub fn origin(&self) -> String {
        match self.path() {
            Some(path) if path == "-" => "standard input".into(),
            Some(path) => path.display().to_string(),
            None => "the LLRs".into(),
        }
    }

    /// The path without the name of an array.
    pub fn file(&self) -> Option<PathBuf> {
        self.path().map(|path| file_and_name(path).0)
    }

    /// Says what the frames are to be judged against, before they are opened.
    pub fn are_for(&self, experiment: &Experiment) {
        let fixed = experiment.designs().iter().filter_map(|design| match design.model.llr {
            // The survey knows no scale, and would count the wrong values as clipped.
            LlrFormat::Fixed(_) if design.model.hardware().precision().channel_scale() != 1.0 => {
                None
            }
            LlrFormat::Fixed(widths) => Some(widths),
            LlrFormat::Float => None,
        });
        let judges = || {
            let (link, mut reading) = (experiment.link().clone(), LlrReading::default());
            let (code, segments) = (experiment.code().clone(), link.segments());
            match link.rate_matching() {
                None => reading.code = Some(code),
                Some(_) => {
                    reading.recovery =
                        Some(Recovery::new(code, segments, move |llrs| link.recover_all(llrs)))
                }
            }
            reading
        };
        if self.llr.is_some() {
            self.shared.judges.get_or_init(judges);
            self.shared.quantizers.get_or_init(|| fixed.collect());
        }
    }

    fn all_framing(&self) -> Framing {
        let mut framing = self.framing.framing();
        framing.recovered = self.llr_recovered;
        framing
    }

    pub fn is_negated(&self) -> bool {
        self.negate_llr
    }

    pub fn is_bit_reversed(&self) -> bool {
        self.llr_bit_reversed
    }

    /// The link of frames that are as these flags say.
    pub fn frame(&self, link: Link, code: &LoadedCode) -> Result<Link, InputError> {
        link.framed(&self.all_framing(), code)
    }

    /// The same for a command that takes random frames without `--llr`. Once its file is read, it
    /// says how many frames fail their CRC, and why.
    pub fn frame_file(&self, link: Link, code: &LoadedCode) -> Result<Link, InputError> {
        if self.llr.is_none() {
            let cause = "describes the frames of --llr, and has no effect on random ones";
            return self
                .to_args()
                .first()
                .map_or(Ok(link), |flag| Err(InputError::new(flag, cause)));
        }
        let link = self.frame(link, code)?;
        if link.has_check() {
            self.shared.suspects.get_or_init(|| self.suspects(&link));
        }
        Ok(link)
    }

    pub fn suspects(&self, link: &Link) -> Suspects {
        Suspects { link: link.clone(), framing: self.all_framing(), is_negated: self.negate_llr }
    }

    /// Gives the count over the whole file, before its reader is dropped.
    pub fn have_failures(&self, count: Count) {
        self.shared.failures.get_or_init(|| count);
    }

    /// `None` without `--llr`. Prints on standard error what the reader skipped or worked out, and,
    /// once it is dropped, what is odd about the values.
    pub fn open(&self, n: usize) -> anyhow::Result<Option<LlrReader>> {
        Ok(self.open_quietly(n)?.map(|reader| self.remarking(reader)))
    }

    /// For a look at the first frames, which leaves the remarks to a reading of them all.
    pub fn open_quietly(&self, n: usize) -> anyhow::Result<Option<LlrReader>> {
        Ok(self.path().map(|path| self.reading().open(path, n)).transpose()?)
    }

    /// Remarks on frames in memory, as on those of a file.
    pub fn look_over(&self, llrs: &[f32], n: usize) -> anyhow::Result<()> {
        if llrs.is_empty() {
            return Ok(());
        }
        let bytes: Vec<u8> = llrs.iter().flat_map(|llr| llr.to_le_bytes()).collect();
        let mut reading = LlrReading::default();
        (reading.form, reading.code) = (Some(LlrForm::F32), self.reading().code);
        let input = Input::new(&self.origin(), std::io::Cursor::new(bytes))?;
        self.remarking(reading.read(input, n)?).read_frames(&mut Vec::new(), llrs.len() / n)?;
        Ok(())
    }

    fn reading(&self) -> LlrReading {
        let mut reading = self.shared.judges.get().cloned().unwrap_or_default();
        (reading.form, reading.encoding, reading.bits) =
            (self.llr_format, self.llr_encoding, self.llr_bits);
        (reading.packing, reading.scale, reading.negate) =
            (self.llr_packing, self.llr_scale, self.negate_llr);
        reading.bit_reversed = self.llr_bit_reversed;
        reading.skip_lines = self.llr_skip.unwrap_or(0);
        reading
    }

    fn remarking(&self, mut reader: LlrReader) -> LlrReader {
        let quantizers = self.shared.quantizers.get().map_or(&[][..], Vec::as_slice);
        self.shared.opened.call_once(|| tell("note", reader.notes()));
        quantizers.iter().for_each(|it| reader.survey().watch(it.channel_bits, it.fraction_bits));
        let (shared, origin) = (Arc::clone(&self.shared), self.origin());
        reader.at_end(move |survey| {
            shared.read.call_once(|| {
                let (notes, warnings) = survey.remarks();
                tell("note", notes);
                tell("warning", warnings);
                if let Some(suspects) = shared.suspects.get() {
                    failures::report_start(
                        &origin,
                        suspects,
                        survey.sample(),
                        shared.failures.get().copied(),
                    );
                }
            });
        });
        reader
    }

    /// The flags that say this again.
    pub fn to_args(&self) -> Vec<String> {
        [
            flag_with("--llr", self.path().map(Path::display)),
            flag_with("--llr-format", self.llr_format),
            flag_with("--llr-encoding", self.llr_encoding),
            flag_with("--llr-bits", self.llr_bits),
            flag_with("--llr-packing", self.llr_packing),
            flag_with("--llr-scale", self.llr_scale),
            flag_with("--llr-skip", self.llr_skip),
            Vec::from_iter(self.negate_llr.then(|| "--negate-llr".into())),
            Vec::from_iter(self.llr_bit_reversed.then(|| "--llr-bit-reversed".into())),
            Vec::from_iter(self.llr_recovered.then(|| "--llr-recovered".into())),
            self.framing.to_args(),
        ]
        .concat()
    }
}
