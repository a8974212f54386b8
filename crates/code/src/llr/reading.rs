//! What a user can say about an LLR file.

use specsc_files::named_enum;

use super::fit::{Recovery, plain_misfit};
use crate::Code;
use crate::npy::Element;

named_enum! {
    /// How an LLR file is stored.
    LlrFormat, "LLR format" {
        /// One frame a row, or one value a line.
        Text = "text",
        /// A NumPy array whose last axis is N.
        Npy = "npy",
        /// Little-endian 32-bit floats and nothing else, as GNU Radio writes them.
        F32 = "f32",
    }
}

/// A format and a sign. [`LlrReading`] can say more.
#[derive(Debug, Clone, Copy, Default)]
pub struct LlrOptions {
    /// `None` works it out from the file.
    pub format: Option<LlrFormat>,
    /// The file's LLRs are positive for a 1.
    pub negate: bool,
}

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
        /// Text or an array with a frame in each column.
        Columns = "columns",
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
    /// The same for frames that are rate-matched.
    #[doc(hidden)]
    pub recovery: Option<Recovery>,
}

impl LlrReading {
    /// Whether frames of `n` LLRs are known to be words of the code.
    pub(super) fn is_fit_by(&self, n: usize, llrs: &[f32]) -> bool {
        let misfit = match (&self.code, &self.recovery) {
            (Some(code), _) => plain_misfit(code, llrs),
            (None, recovery) => recovery.as_ref().and_then(|recovery| recovery.misfit(n, llrs)),
        };
        misfit.is_some_and(|misfit| misfit < 0.5)
    }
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
            Self::Text | Self::Stream | Self::Bin | Self::Hex | Self::Npy | Self::Columns => {
                return None;
            }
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
