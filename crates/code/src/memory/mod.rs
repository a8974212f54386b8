//! The contents of a memory, as hardware tools and source code keep them.

pub(crate) mod bare;
mod initializer;
mod mif;
mod source;
mod tokens;
mod word;

use specsc_files::InputError;

pub(crate) use tokens::Comments;
pub(crate) use word::{Value, Word, unsigned};

pub(crate) const MAX_TEXT_BYTES: u64 = 64 << 20;
const MAX_WORDS: usize = 1 << 22;
const MAX_BITS: usize = 1 << 27;

/// Words in the order in which they are written, or by address if they have addresses.
#[derive(Debug, Clone, Default)]
pub(crate) struct Memory {
    pub words: Vec<Word>,
    bits: usize,
    /// What a declared range says: the highest index is written first, as in `[31:0]`.
    pub descending: Option<bool>,
    /// The words are pieces of one vector.
    pub is_concatenation: bool,
    pub is_addressed: bool,
    pub is_signed: bool,
    /// The width of a C type.
    pub declared_bits: Option<usize>,
}

/// A syntax that is read whole.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Syntax {
    Mif,
    Coe,
    /// Verilog, VHDL or C.
    Source,
}

/// A fault at a line, or in the whole file.
type Fault = (Option<u64>, String);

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
            source::is_source(&head).then_some(Self::Source)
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

impl Memory {
    fn push(&mut self, word: Word) -> Result<(), Fault> {
        self.bits += word.width();
        check_size(self.words.len() + 1, self.bits)?;
        self.words.push(word);
        Ok(())
    }

    /// Later entries replace earlier ones, and `default` fills what none names.
    fn by_address(
        entries: Vec<(std::ops::RangeInclusive<u64>, Word)>,
        length: u64,
        default: Option<Word>,
    ) -> Result<Self, Fault> {
        check_size(length as usize, 0)?;
        let (mut slots, mut filled) = (vec![None; length as usize], 0);
        for (addresses, word) in &entries {
            let places = slots.get_mut(*addresses.start() as usize..=*addresses.end() as usize);
            let beyond = || (Some(word.line), format!("has an address outside its {length} words"));
            let places = places.ok_or_else(beyond)?;
            filled += places.len();
            check_size(filled / 4, 0)?;
            places.fill(Some(word));
        }
        let mut memory = Self { is_addressed: true, ..Self::default() };
        for (address, slot) in slots.into_iter().enumerate() {
            let missing = || (None, format!("gives no word for address {address}"));
            memory.push(slot.or(default.as_ref()).ok_or_else(missing)?.clone())?;
        }
        Ok(memory)
    }
}

fn check_size(words: usize, bits: usize) -> Result<(), Fault> {
    if words > MAX_WORDS || bits > MAX_BITS {
        return Err((
            None,
            format!("holds more than the limit of {MAX_WORDS} words or {MAX_BITS} bits"),
        ));
    }
    Ok(())
}
