//! The frames of a design's bench, with what the model expects of them.

use specsc_compiler::Graph;
use specsc_decoder::BLOCK_FRAMES;
use specsc_explore::Design;
use specsc_files::InputError;
use specsc_link::Link;
use specsc_rtl::cosim::{NrCode, NrFrame, Predictor};

use super::frames::{FrameSource, say_what_is_outside};

pub enum Vectors<'a> {
    /// The LLRs of the mother code, with each segment a frame of its own.
    OfOneCode(Box<Predictor<'a>>),
    /// Whole frames of TS 38.212, as they are received.
    OfNr(NrCode<'a>),
}

pub fn takes_nr_frames(point: &Design) -> bool {
    point.model.hardware().ports.is_some_and(|ports| ports.nr)
}

pub fn nr_code<'a>(link: &'a Link, point: &'a Design) -> Result<NrCode<'a>, InputError> {
    let code = NrCode::new(link, point.schedule.algorithm(), point.model.hardware());
    code.map_err(|invalid| point.model.locate(&invalid))
}

/// `received` has rows of E LLRs. Their tags count up, and every fourth goes in rate-recovered.
pub fn nr_frames(code: &NrCode<'_>, received: &[f32]) -> Vec<NrFrame> {
    let rows = received.chunks(code.link().sent_bits()).enumerate();
    rows.map(|(index, row)| code.frame(row, index % 4 == 3, index as u8)).collect()
}

impl<'a> Vectors<'a> {
    pub fn of(graph: &'a Graph, point: &'a Design, link: &'a Link) -> Result<Self, InputError> {
        if takes_nr_frames(point) {
            return nr_code(link, point).map(Self::OfNr);
        }
        say_what_is_outside(link, graph);
        let predictor = Predictor::on(graph, point.model.hardware());
        Ok(Self::OfOneCode(predictor.map_err(|invalid| point.model.locate(&invalid))?.into()))
    }

    /// The lines of the next block of frames of a source; `None` at its end.
    pub fn next_block(&self, source: &mut FrameSource<'_>) -> anyhow::Result<Option<String>> {
        Ok(match self {
            Self::OfOneCode(predictor) => {
                source.read(BLOCK_FRAMES)?.map(|llrs| predictor.vectors(&llrs))
            }
            Self::OfNr(code) => {
                let lines = |received: Vec<f32>| {
                    nr_frames(code, &received).iter().map(NrFrame::vectors).collect()
                };
                source.read_received(BLOCK_FRAMES)?.map(lines)
            }
        })
    }
}
