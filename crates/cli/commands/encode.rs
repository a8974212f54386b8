use std::path::PathBuf;

use specsc_code::BitReader;

use crate::args::{CodeArgs, FramingArgs, reverse_frames};
use crate::bit_output::BitOutputArgs;
use crate::terminal::tell;

/// Encodes payloads, and prints the sent bits: a row of digits for each frame
///
/// The payload's first bit goes to the lowest information position, unless --payload-order says
/// otherwise.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc encode --n 32 --k 16 --bits payload.txt
  specsc encode --code frozen.mem --systematic --bits payload.npy --out sent.mem")]
pub struct Encode {
    /// The payloads, one a row: digits, CSV, a memory file, .npy, .npz, .mat or JSON; `-` is standard input
    #[arg(long, value_name = "FILE")]
    bits: PathBuf,
    #[command(flatten)]
    code: CodeArgs,
    #[command(flatten)]
    framing: FramingArgs,
    /// Writes each frame's positions in bit-reversed order: x = u·B·F
    #[arg(help_heading = "Your own frames", long, alias = "llr-bit-reversed")]
    sent_bit_reversed: bool,
    #[command(flatten)]
    output: BitOutputArgs,
}

impl Encode {
    pub fn run(self) -> anyhow::Result<()> {
        let (code, link) = self.code.load_link()?;
        let link = link.framed(&self.framing.framing(), &code)?;
        self.framing.note_order(&code);
        let inputs: Vec<PathBuf> =
            self.code.path().into_iter().chain([&*self.bits]).map(PathBuf::from).collect();
        let mut writer = self.output.create(link.sent_bits(), &inputs)?;
        let mut reader = BitReader::open(&self.bits, link.payload_bits())?;
        tell("note", reader.notes());
        while let Some(payload) = reader.next_row()? {
            let mut sent = link.encode(&payload);
            if self.sent_bit_reversed {
                reverse_frames(&mut sent, link.sent_bits())?;
            }
            writer.write(Some(&sent))?;
        }
        Ok(writer.commit()?)
    }
}
