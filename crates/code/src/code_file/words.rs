//! The lists that the words of a memory could be: a number each, or the bits of a mask.

use specsc_files::{InputError, excerpt};

use super::format::Family;
use super::list::List;
use super::partial_order::Misfit;
use crate::memory::{Memory, Word};
use crate::{CodeFormat, CodeSpec, MAX_LENGTH};

pub(super) struct Words<'a> {
    pub origin: &'a str,
    pub spec: &'a CodeSpec,
    /// The user has said which end comes first.
    pub is_direction_given: bool,
}

impl Words<'_> {
    /// Each word as one number, and all words as the bits of a mask.
    pub(super) fn candidates(
        &self,
        memory: Result<Memory, InputError>,
        how: &str,
        is_number: bool,
    ) -> Vec<Result<List, InputError>> {
        let mut lists = match &memory {
            Ok(memory)
                if memory.unwritten > MAX_LENGTH || (memory.unwritten > 0 && memory.has_rows) =>
            {
                let cause = format!(
                    "declares {} more values than it has; write them all",
                    memory.unwritten
                );
                return vec![Err(InputError::new(self.origin, cause))];
            }
            Ok(memory) => self.lists(memory, how, is_number),
            Err(error) => return vec![Err(error.clone())],
        };
        let name = memory.ok().and_then(|memory| memory.name);
        for list in lists.iter_mut().flatten() {
            list.notes.splice(
                ..0,
                name.iter().map(|name| format!("read the constant `{}`", excerpt(name))),
            );
            list.constant.clone_from(&name);
        }
        lists
    }

    fn lists(&self, memory: &Memory, how: &str, is_number: bool) -> Vec<Result<List, InputError>> {
        let mut filled = memory.clone();
        filled.words.extend(std::iter::repeat_n(Word::number(0, 0.0), memory.unwritten));
        let zeros = (memory.unwritten > 0).then(|| {
            format!("its last {} values are not written, and are 0 as in C", memory.unwritten)
        });
        let family = self.spec.format.map(CodeFormat::family);
        // Indices may stand in an array that has room to spare.
        let is_bit = |word: &Word| matches!(word.to_number(), Some(0.0 | 1.0));
        let numbers = match memory.words.iter().all(is_bit) {
            true => self.numbers(&filled, how).map(|list| list.noting(zeros.clone())),
            false => self.numbers(memory, how).map(|list| self.telling_of_room(list, memory)),
        };
        let is_mask = numbers.as_ref().is_ok_and(|it| {
            it.is_bits() && it.values.len() > 1 && self.spec.n.is_none_or(|n| n == it.values.len())
        });
        let packed = self
            .packed(&filled, how, is_number)
            .map(|list| list.noting(zeros))
            .filter(|_| !is_mask && family.is_none_or(|it| it == Family::Mask));
        let Some(packed) = packed else { return vec![numbers] };
        let is_likelier = memory.words.len() == 1
            || family.is_some()
            || self.spec.n == Some(packed.values.len())
            || numbers.as_ref().map_or(true, |it| {
                it.values.iter().any(|&value| !(0.0..=MAX_LENGTH as f64).contains(&value))
                    || it.has_repeats()
            });
        if is_likelier { vec![Ok(packed), numbers] } else { vec![numbers, Ok(packed)] }
    }

    fn telling_of_room(&self, mut list: List, memory: &Memory) -> List {
        let written = memory.words.len();
        let remarks = if self.spec.k.is_some() { &mut list.notes } else { &mut list.warnings };
        remarks.extend((memory.unwritten > 0).then(|| {
            format!(
                "the array declares {} values, but only {written} are written; the rest are taken \
                 as unused, so check K",
                written + memory.unwritten
            )
        }));
        list
    }

    fn numbers(&self, memory: &Memory, how: &str) -> Result<List, InputError> {
        let mut list = List::named(self.origin);
        for word in &memory.words {
            let too_wide = || {
                InputError::at_line(
                    self.origin,
                    word.line,
                    format!(
                        "has a word of {} bits, which is neither a number nor a whole mask",
                        word.width()
                    ),
                )
            };
            list.push(word.to_number().ok_or_else(too_wide)?, word.line)?;
        }
        list.notes.extend((!how.is_empty()).then(|| format!("each {how}word is one number")));
        list.states_direction = memory.is_addressed || memory.descending.is_some();
        match memory.descending {
            Some(true) if list.is_bits() || self.is_direction_given => list.highest_first = true,
            Some(true) => list.reverse(),
            _ => {}
        }
        Ok(list)
    }

    fn packed(&self, memory: &Memory, how: &str, is_number: bool) -> Option<List> {
        let (count, n) = (memory.words.len(), self.spec.n);
        let widest = memory.words.iter().map(Word::width).max()?;
        let is_one = count == 1 || memory.is_concatenation;
        let width = match memory.declared_bits {
            Some(bits) => bits.max(widest.next_power_of_two()),
            None if widest == 0 => n.filter(|n| n % count == 0)? / count,
            None if is_number && memory.descending.is_none() && !memory.is_addressed => {
                widest.next_power_of_two()
            }
            None => widest,
        };
        let bits_of = |word: &Word| {
            let width = if memory.is_concatenation { word.width() } else { width };
            Some(word.clone().with_width(width)?.bits()?.to_vec())
        };
        let all = if memory.is_concatenation {
            memory.words.iter().map(Word::width).sum()
        } else {
            count.saturating_mul(width)
        };
        let mut words: Vec<Vec<bool>> = memory
            .words
            .iter()
            .filter(|_| all <= MAX_LENGTH)
            .map(bits_of)
            .collect::<Option<_>>()?;
        let mut list = List::named(self.origin);
        let bits = if is_one {
            let mut bits = words.concat();
            // A short code leaves the top of its integer empty.
            let spare = n.map_or(0, |n| bits.len().saturating_sub(n));
            if is_number && !bits[..spare].contains(&true) {
                bits.drain(..spare);
            }
            list.highest_first = memory.descending.unwrap_or(is_number);
            list.states_direction = memory.descending.is_some();
            bits
        } else {
            if memory.descending == Some(true) {
                words.reverse();
            }
            let from_top = words.concat();
            let from_bottom: Vec<bool> =
                words.iter().flat_map(|word| word.iter().rev().copied()).collect();
            let is_from_top =
                from_top.len().is_power_of_two() && misfit(&from_top) < misfit(&from_bottom);
            let end = if is_from_top { "highest" } else { "lowest" };
            list.notes
                .push(format!("each {how}word holds {width} positions, from its {end} bit on"));
            if is_from_top { from_top } else { from_bottom }
        };
        list.values = bits.into_iter().map(f64::from).collect();
        Some(list).filter(|list| list.values.len() >= 2)
    }
}

/// Whichever digit marks the information bits.
fn misfit(bits: &[bool]) -> f64 {
    let share = Misfit::of_setting(bits).share();
    share.min(1.0 - share)
}
