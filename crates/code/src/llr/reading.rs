//! What a user can say about an LLR file.

use specsc_files::named_enum;

use super::{LlrFormat, LlrOptions};
use crate::Code;
use crate::npy::Element;

named_enum! {
    /// How an LLR file is stored. `.coe`, `.mif`, source code, `.npz` and `.mat` say so themselves.
    #[non_exhaustive]
    LlrForm, "LLR format" {
        /// Decimal numbers.
        Text = "text",
        /// Decimal numbers whose rows mean nothing: every N are a frame.
        Stream = "stream",
        /// Binary words, as for `$readmemb`.
        Bin = "bin",
        /// Hexadecimal words, as for `$readmemh`.
        Hex = "hex",
        Npy = "npy",
        F32 = "f32",
        F64 = "f64",
        Int8 = "int8",
        Uint8 = "uint8",
        Int16 = "int16",
        Int32 = "int32",
        /// Big-endian, as `$fread` takes them. The others are little-endian.
        Int16Be = "int16-be",
        Int32Be = "int32-be",
    }
}

named_enum! {
    /// How the bits of a word stand for a signed number.
    #[non_exhaustive]
    Encoding, "encoding" {
        Twos = "twos-complement",
        SignMagnitude = "sign-magnitude",
        /// The number plus half the range.
        Offset = "offset",
    }
}

named_enum! {
    /// The end of a packed word at which its first LLR is.
    #[non_exhaustive]
    Packing, "packing" {
        LsbFirst = "lsb-first",
        MsbFirst = "msb-first",
    }
}

/// What the user said about an LLR file. Whatever is `None` is worked out from the file, or asked
/// for in an error.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct LlrReading {
    pub form: Option<LlrForm>,
    pub encoding: Option<Encoding>,
    /// The width of one LLR in a word.
    pub bits: Option<usize>,
    pub packing: Option<Packing>,
    /// Every value is multiplied by this.
    pub scale: Option<f64>,
    /// The file's LLRs are positive for a 1.
    pub negate: bool,
    /// The positions of a frame are in bit-reversed order.
    pub bit_reversed: bool,
    /// Lines of text to pass over.
    pub skip_lines: usize,
    /// The array or constant to read, in a file of several.
    pub name: Option<String>,
    /// The code that the frames are words of. It settles what the rows alone do not.
    pub code: Option<Code>,
}

impl From<LlrOptions> for LlrReading {
    fn from(LlrOptions { format, negate }: LlrOptions) -> Self {
        let form = format.map(|format| match format {
            LlrFormat::Text => LlrForm::Text,
            LlrFormat::Npy => LlrForm::Npy,
            LlrFormat::F32 => LlrForm::F32,
        });
        Self { form, negate, ..Self::default() }
    }
}

impl LlrForm {
    /// The numbers of a file that holds nothing else.
    pub(super) fn raw_element(self) -> Option<Element> {
        Element::parse(match self {
            Self::F32 => "<f4",
            Self::F64 => "<f8",
            Self::Int8 => "i1",
            Self::Uint8 => "u1",
            Self::Int16 => "<i2",
            Self::Int32 => "<i4",
            Self::Int16Be => ">i2",
            Self::Int32Be => ">i4",
            Self::Text | Self::Stream | Self::Bin | Self::Hex | Self::Npy => return None,
        })
    }
}

impl Encoding {
    /// The number that the lowest `bits` of `word` stand for.
    pub(super) fn value(self, word: u64, bits: usize) -> i64 {
        let half = 1i64 << (bits - 1);
        let (top, rest) = (word as i64 & half != 0, word as i64 & (half - 1));
        match (self, top) {
            (Self::Twos, true) | (Self::Offset, false) => rest - half,
            (Self::SignMagnitude, true) => -rest,
            _ => rest,
        }
    }
}
