//! The contents of a memory, as hardware tools and source code keep them.

pub(crate) mod bare;
mod branches;
mod choice;
mod contents;
mod declaration;
mod initializer;
mod mif;
mod sizes;
mod source;
mod tokens;
mod word;

use specsc_files::InputError;

pub(crate) use contents::Memory;
pub(crate) use tokens::Comments;
pub(crate) use word::{Value, Word, unsigned};

pub(crate) const MAX_TEXT_BYTES: u64 = 64 << 20;
/// A syntax that is read whole.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Syntax {
    Mif,
    Coe,
    /// Verilog, VHDL or C.
    Source,
}

impl Syntax {
    /// Judged by the start of a file. Lists of decimal numbers are left to the plain readers.
    pub(crate) fn of(text: &str) -> Option<Self> {
        let head: String = text.chars().take(1 << 14).collect();
        let squeezed = head.to_lowercase().replace([' ', '\t'], "");
        let has = |keys: &[&str]| {
            squeezed.split(['\n', ';']).any(|line| keys.iter().any(|key| line.starts_with(key)))
        };
        if has(&["memory_initialization_vector", "coefdata="]) {
            Some(Self::Coe)
        } else if has(&["depth="]) && has(&["width="]) && has(&["content"]) {
            Some(Self::Mif)
        } else {
            (source::is_source(&head) || branches::has_branch_in_value(text))
                .then_some(Self::Source)
        }
    }

    /// `name` chooses among several constants. `length` is the size of a table that has a default.
    pub(crate) fn read(
        self,
        origin: &str,
        text: &str,
        name: Option<&str>,
        length: Option<usize>,
    ) -> Result<Memory, InputError> {
        let memory = match self {
            Self::Mif => mif::read(text),
            Self::Coe => bare::read_coe(text),
            Self::Source => source::read(origin, text, name, length),
        };
        match memory {
            Ok(memory) if memory.words.is_empty() => {
                Err(InputError::new(origin, "holds no numbers"))
            }
            Ok(memory) => Ok(memory),
            Err((line, cause)) => Err(InputError { line, ..InputError::new(origin, cause) }),
        }
    }
}
