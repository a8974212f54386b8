//! Drives frames of TS 38.212, of any mix of codes, through the decoder that takes them all.

use std::fmt::Write as _;
use std::io::Write as _;

use specsc_arch::{Algorithm, Hardware, Invalid, LlrFormat};
use specsc_bind::bind;
use specsc_bind::internal::INPUT_BITS;
use specsc_compiler::compile_with_forced_bits;
use specsc_decoder::reference::decode_frame_in;
use specsc_link::{Link, NrChannel};

use super::list_frames::ListFrames;
use super::tools::{Bench, Detail, Purpose};
use super::{Comparison, Error, Simulator, Verdicts};
use crate::Design;

/// The channels, by their number in a header.
const CHANNELS: [NrChannel; 3] = [NrChannel::Pucch, NrChannel::Pdcch, NrChannel::Pbch];
const FAILED: u32 = 1;

/// A frame at the decoder's ports, with what the model says of it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct NrFrame {
    pub header: u64,
    pub llrs: Vec<i8>,
    /// Of all its segments.
    pub cycles: u64,
    pub payload: Vec<bool>,
    pub status: u32,
}

/// Makes frames of one code.
pub struct NrCode<'a> {
    link: &'a Link,
    hardware: &'a Hardware,
    /// For each segment.
    segments: Vec<(specsc_compiler::Graph, ListFrames)>,
    /// The steps of an input byte in an LLR of 1.
    scale: f32,
}

impl<'a> NrCode<'a> {
    /// The error's path is a key of the model or of the schedule, which has a list.
    pub fn new(
        link: &'a Link,
        algorithm: &Algorithm,
        hardware: &'a Hardware,
    ) -> Result<Self, Invalid> {
        let (Some(_), LlrFormat::Fixed(widths)) = (link.spec().nr, hardware.llr) else {
            let cause =
                "this decoder takes only frames of 5G NR, in fixed point; give a code with --nr";
            return Err(Invalid::new("ports.nr", cause));
        };
        let segment = |index: usize| {
            let check = link.word_check(index);
            let forced: Vec<u32> = check.forced.iter().map(|bit| bit.position).collect();
            let mut graph = compile_with_forced_bits(link.code(), algorithm, &forced)?;
            graph.set_word_checks(&[check]);
            let frames = ListFrames::new(&bind(&graph, hardware)?);
            Ok((
                graph,
                frames.ok_or_else(|| Invalid::new("ports.nr", "needs a schedule with `list`"))?,
            ))
        };
        let segments = (0..link.segments()).map(segment).collect::<Result<_, Invalid>>()?;
        let scale = (1u64
            << (widths.fraction_bits + INPUT_BITS).saturating_sub(widths.channel_bits))
            as f32;
        Ok(Self { link, hardware, segments, scale })
    }

    pub fn link(&self) -> &'a Link {
        self.link
    }

    fn bytes(&self, llrs: &[f32]) -> Vec<i8> {
        let most = f32::from(i8::MAX);
        llrs.iter().map(|llr| (llr * self.scale).round().clamp(-most, most) as i8).collect()
    }

    /// `received` has the E LLRs in sent order. If `recovers`, the frame has the recovered ones instead.
    pub fn frame(&self, received: &[f32], recovers: bool, tag: u8) -> NrFrame {
        let link = self.link;
        let recovered = |received: &[f32]| {
            let mut mother = Vec::new();
            (0..link.segments()).for_each(|segment| link.recover(received, segment, &mut mother));
            mother
        };
        let llrs = if recovers { self.bytes(&recovered(received)) } else { self.bytes(received) };
        let values: Vec<f32> = llrs.iter().map(|&byte| f32::from(byte) / self.scale).collect();
        let mother = if recovers { values } else { recovered(&values) };

        let (mut cycles, mut fails, mut codewords) = (0, false, Vec::new());
        for ((graph, frames), llrs) in self.segments.iter().zip(mother.chunks(link.code().n())) {
            let frame = frames
                .predict(llrs, decode_frame_in(graph, self.hardware.precision(), llrs, &[]).0);
            cycles += frame.cycles;
            fails |= frame.fails == Some(true);
            codewords.push(frame.codeword);
        }
        let channel = CHANNELS.iter().position(|&known| Some(known) == link.spec().nr).unwrap_or(0);
        let fields = [
            (tag.into(), 0),
            (recovers.into(), 1),
            (link.spec().rnti.unwrap_or(0).into(), 16),
            (link.sent_bits(), 15),
            (link.payload_bits(), 11),
            (channel, 2),
        ];
        let header = fields
            .iter()
            .fold(0, |header, &(value, bits): &(usize, u32)| header << bits | value as u64);
        let status = u32::from(tag) << 2 | if fails { FAILED } else { 0 };
        NrFrame { header, llrs, cycles, payload: link.unchecked_payload(&codewords), status }
    }
}

impl NrFrame {
    /// Its line of the bench's vectors.
    pub fn vectors(&self) -> String {
        let mut text = format!("{:x} {}", self.header, self.llrs.len());
        self.llrs.iter().for_each(|llr| _ = write!(text, " {llr}"));
        let _ = write!(text, " {} {} {}", self.cycles, self.status, self.payload.len());
        text.extend(self.payload.iter().map(|&bit| if bit { " 1" } else { " 0" }));
        text + "\n"
    }
}

/// A frame as it left the hardware.
struct NrResult {
    cycles: u64,
    /// With the zeros that fill its last beat. Empty if a bit is unknown.
    bits: Vec<bool>,
    status: Option<u32>,
}

/// A design with `ports.nr`, compiled with its bench.
pub struct NrBench(Bench);

impl NrBench {
    pub fn build(design: &Design, simulator: Simulator) -> Result<Self, Error> {
        Bench::build(design, simulator, Purpose::LongFrames).map(Self)
    }

    /// Sends the frames in one stream, with random gaps on both ports. A frame that never comes
    /// out has no result.
    fn run(&self, frames: &[NrFrame]) -> Result<Vec<NrResult>, Error> {
        let mut vectors = self.0.new_vectors()?;
        frames.iter().try_for_each(|frame| vectors.write_all(frame.vectors().as_bytes()))?;
        let log = self.0.run(vectors.path(), Detail::Nothing)?;
        let is_verdict = |line: &&str| line.starts_with("FAIL frame") || line.ends_with(" frames");
        if let Some(fault) = log.lines().find(|line| line.starts_with("FAIL") && !is_verdict(line))
        {
            return Err(Error::Bench(fault.into()));
        }
        let result = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
            [
                "frame",
                _,
                "cycles",
                cycles,
                "in",
                _,
                "out",
                _,
                "status",
                status,
                "word",
                word,
                _,
            ] => {
                let bits: Option<_> = word.chars().map(|bit| Some(bit.to_digit(2)? == 1)).collect();
                Some(NrResult {
                    cycles: cycles.parse().ok()?,
                    bits: bits.unwrap_or_default(),
                    status: status.parse().ok(),
                })
            }
            _ => None,
        };
        Ok(log.lines().filter_map(result).collect())
    }

    /// Each frame against the model.
    pub fn compare(&self, frames: &[NrFrame]) -> Result<Vec<Comparison>, Error> {
        let results = self.run(frames)?;
        let compare = |(index, frame): (usize, &NrFrame)| {
            let is_same = |result: &NrResult| {
                let filling = result.bits.strip_prefix(&frame.payload[..]);
                filling.is_some_and(|zeros| !zeros.contains(&true))
                    && result.status == Some(frame.status)
            };
            Comparison {
                cycles: frame.cycles,
                rtl_cycles: results.get(index).map(|result| result.cycles),
                same_word: results.get(index).is_some_and(is_same),
                operations: 0,
                candidates: Verdicts::default(),
                exits: Verdicts::default(),
                timing_difference: None,
            }
        };
        Ok(frames.iter().enumerate().map(compare).collect())
    }
}
