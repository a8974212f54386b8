//! The words of a memory, and the limits on them.

use super::word::Word;

pub(super) const MAX_WORDS: usize = 1 << 22;
const MAX_BITS: usize = 1 << 27;

/// Words in the order in which they are written, or by address if they have addresses.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Memory {
    pub words: Vec<Word>,
    pub(super) bits: usize,
    /// What a declared range says: the highest index is written first, as in `[31:0]`.
    pub descending: Option<bool>,
    /// The words are pieces of one vector.
    pub is_concatenation: bool,
    pub is_addressed: bool,
    pub is_signed: bool,
    /// The width of a C type, or of a memory's decimal words.
    pub declared_bits: Option<usize>,
    /// The words that a C array declares but does not write, which are 0.
    pub unwritten: usize,
    /// A C array's size is a name that the file does not define.
    pub has_unknown_size: bool,
    /// It is a C array of arrays.
    pub has_rows: bool,
    /// Of a constant, in lower case.
    pub name: Option<String>,
}

/// A fault at a line, or in the whole file.
pub(super) type Fault = (Option<u64>, String);

impl Memory {
    pub(super) fn push(&mut self, word: Word) -> Result<(), Fault> {
        self.bits += word.width();
        check_size(self.words.len() + 1, self.bits)?;
        self.words.push(word);
        Ok(())
    }

    /// Later entries replace earlier ones, and `default` fills what none names.
    pub(super) fn by_address(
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

pub(super) fn check_size(words: usize, bits: usize) -> Result<(), Fault> {
    if words > MAX_WORDS || bits > MAX_BITS {
        return Err((
            None,
            format!("holds more than the limit of {MAX_WORDS} words or {MAX_BITS} bits"),
        ));
    }
    Ok(())
}
