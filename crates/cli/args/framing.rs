//! The flags that say how a user's own frames are scrambled, and where their payload lies.

use specsc_code::LoadedCode;
use specsc_code::internal::reverse_index_bits;
use specsc_files::InputError;
use specsc_link::{Framing, PayloadOrder, parse_rnti};

use super::flag_with;
use crate::terminal::tell;

#[derive(clap::Args, Clone, Debug, Default)]
pub struct FramingArgs {
    /// With --nr: the cell, or the scrambling identity in its place. The sent bits are scrambled
    /// with it; for pbch the payload is, and then starts with the MIB
    #[arg(help_heading = "Your own frames", long, value_name = "ID", value_parser = parse_rnti)]
    cell: Option<u16>,

    /// With --cell: the RNTI that scrambles pucch, or pdcch in a UE's own search space [pdcch: 0]
    #[arg(help_heading = "Your own frames", long, value_name = "R", value_parser = parse_rnti)]
    scrambling_rnti: Option<u16>,

    /// With --cell: the sent bits of pbch are scrambled too, as in this SS block
    #[arg(help_heading = "Your own frames", long, value_name = "I")]
    ssb_index: Option<u8>,

    /// With --cell: the most SS blocks in a half frame: 4, 8, 10, 20 or 64 [default: 8]
    #[arg(help_heading = "Your own frames", long, value_name = "L")]
    ssb_count: Option<u8>,

    /// The order in which the information positions take the payload: index, worst-first or
    /// best-first by reliability, or listed as in the code's file [default: index]
    #[arg(help_heading = "Your own frames", long, value_name = "ORDER")]
    payload_order: Option<PayloadOrder>,
}

impl FramingArgs {
    pub fn framing(&self) -> Framing {
        let mut framing = Framing::default();
        (framing.cell, framing.scrambling_rnti) = (self.cell, self.scrambling_rnti);
        (framing.ssb_index, framing.ssb_count) = (self.ssb_index, self.ssb_count);
        framing.payload_order = self.payload_order;
        framing
    }

    /// Whoever keeps an order in a file may well fill the positions in it.
    pub fn note_order(&self, code: &LoadedCode) {
        if self.payload_order.is_none() && code.listed().is_some_and(|listed| !listed.is_sorted()) {
            let note = "the payload fills the information positions by rising index; if it does in \
                        the order of the code's file, give --payload-order listed";
            tell("note", [note]);
        }
    }

    /// The flags that say this again.
    pub fn to_args(&self) -> Vec<String> {
        [
            flag_with("--cell", self.cell),
            flag_with("--scrambling-rnti", self.scrambling_rnti),
            flag_with("--ssb-index", self.ssb_index),
            flag_with("--ssb-count", self.ssb_count),
            flag_with("--payload-order", self.payload_order),
        ]
        .concat()
    }
}

/// Puts each frame of `width` in bit-reversed order, or back.
pub fn reverse_frames<T>(frames: &mut [T], width: usize) -> Result<(), InputError> {
    if !width.is_power_of_two() {
        let cause = format!("needs frames of a power of two, not of {width}");
        return Err(InputError::new("--sent-bit-reversed", cause));
    }
    frames.chunks_exact_mut(width).for_each(reverse_index_bits);
    Ok(())
}
