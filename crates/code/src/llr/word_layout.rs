//! How the bits of a word become LLRs: what the words settle, and what the user has to say.

use std::collections::{HashSet, VecDeque};

use super::{Encoding, LlrReading, Packing};
use crate::memory::{Value, Word, unsigned};

pub(super) const MAX_LLR_BITS: usize = 32;
/// A wider word may well hold several LLRs.
const USUAL_LLR_BITS: usize = 12;

pub(super) struct Layout {
    pub width: usize,
    /// Leading zeros are written, so a word of another width is damaged.
    is_fixed: bool,
    pub bits: usize,
    pub in_a_word: usize,
    pub packing: Packing,
    pub encoding: Encoding,
}

/// Whether all but the lowest `bits` are 0, or repeat the sign.
fn is_extended(word: &[bool], bits: usize) -> bool {
    let (above, value) = word.split_at(word.len().saturating_sub(bits));
    !above.contains(&true) || (value[0] && !above.contains(&false))
}

/// The encoding under which varied values of both signs leave the top of the range unused.
fn evident_encoding(words: &[u64], bits: usize) -> Option<Encoding> {
    let is_evident = |encoding: &Encoding| {
        let values: HashSet<i64> = words.iter().map(|&word| encoding.value(word, bits)).collect();
        let has = |sign: i64| values.iter().filter(|value| value.signum() == sign).count() >= 2;
        has(1) && has(-1) && values.iter().all(|value| 8 * value.abs() <= 1 << bits)
    };
    // Offset words near their middle are also two's complement ones near saturation.
    [Encoding::Twos, Encoding::SignMagnitude].into_iter().find(is_evident)
}

impl Layout {
    pub(super) const NONE: Self = Self {
        width: MAX_LLR_BITS,
        is_fixed: false,
        bits: MAX_LLR_BITS,
        in_a_word: 1,
        packing: Packing::LsbFirst,
        encoding: Encoding::Twos,
    };

    pub(super) fn settle(sample: &[Word], n: usize, reading: &LlrReading) -> Result<Self, String> {
        let words = || sample.iter().filter_map(Word::bits);
        let width = words().map(<[bool]>::len).max().unwrap_or(MAX_LLR_BITS);
        let full = || words().filter(|word| word.len() == width);
        let is_fixed = 10 * full().count() >= 9 * sample.len()
            && full().any(|it| !it[..width.min(4)].contains(&true) || width <= 4);
        let numbers: Vec<u64> = words().filter_map(unsigned).collect();
        let is_signed = sample.iter().any(|word| word.is_signed);
        let evident = |bits: usize| {
            (width <= MAX_LLR_BITS).then(|| evident_encoding(&numbers, bits)).flatten()
        };
        let bits = match reading.bits {
            Some(bits) => bits,
            None if width <= USUAL_LLR_BITS && width != n && width > 1 => width,
            None if width <= MAX_LLR_BITS
                && (is_signed || evident(width).is_some() && !looks_packed(&numbers, width)) =>
            {
                width
            }
            None => return Err(needs_bits(width, n)),
        };
        let is_single = width < 2 * bits || words().all(|word| is_extended(word, bits));
        // Hexadecimal digits pad a whole frame with up to three bits.
        let in_a_word = if is_single {
            1
        } else if (n * bits).next_multiple_of(4) == width {
            n
        } else {
            width / bits
        };
        let mut layout = Self {
            width,
            is_fixed,
            bits,
            in_a_word,
            packing: reading.packing.unwrap_or(Packing::LsbFirst),
            encoding: Encoding::Twos,
        };
        let mut missing = Vec::new();
        if reading.packing.is_none() && !is_single {
            missing.push(format!("which end of a word holds the first of its {in_a_word} LLRs. Give --llr-packing lsb-first or msb-first"));
        }
        let highest =
            numbers.iter().max().map_or(0, |it| it.checked_ilog2().unwrap_or(0) as usize + 1);
        let narrower = (reading.bits.is_none() && (2..width).contains(&highest) && !is_signed)
            .then(|| format!("how many bits an LLR has: none uses more than {highest}. Give --llr-bits {highest}, or --llr-bits {width}"));
        missing.extend(narrower);
        let settled = is_signed.then_some(Encoding::Twos).or(evident(width).filter(|_| is_single));
        let settled = settled.filter(|it| *it == Encoding::Twos || bits == width);
        match reading.encoding.or(settled) {
            Some(encoding) => layout.encoding = encoding,
            None => missing.push(format!(
                "how a sign is written. Give one of these:{}",
                layout.previews(sample)
            )),
        }
        if missing.is_empty() {
            return Ok(layout);
        }
        Err(format!(
            "holds words of {width} bits, and does not say\n- {}\nWords with F fraction bits also need --llr-scale 1/2^F, such as 1/2.",
            missing.join("\n- ")
        ))
    }

    /// The first values under each encoding.
    fn previews(&mut self, sample: &[Word]) -> String {
        let preview = |&encoding: &Encoding| {
            self.encoding = encoding;
            let mut values = VecDeque::new();
            let _ = sample.iter().take(8).try_for_each(|word| self.unpack(word, &mut values));
            let first: Vec<String> = values.iter().take(8).map(f32::to_string).collect();
            format!("\n    --llr-encoding {encoding:15}  reads {} …", first.join(" "))
        };
        Encoding::ALL.iter().map(preview).collect()
    }

    pub(super) fn unpack(&self, word: &Word, values: &mut VecDeque<f32>) -> Result<(), String> {
        let Self { width, bits, in_a_word, .. } = *self;
        let digits = match &word.value {
            Value::Bits(digits) => digits,
            Value::Number(value) => {
                values.push_back(*value as f32);
                return Ok(());
            }
        };
        if self.is_fixed && digits.len() != width {
            return Err(format!(
                "has a word of {} bits, but the others have {width}",
                digits.len()
            ));
        }
        let (padding, digits_used) = digits.split_at(digits.len().saturating_sub(bits * in_a_word));
        if padding.contains(&true) && !(in_a_word == 1 && is_extended(digits, bits)) {
            return Err(format!(
                "has a word that does not fit {in_a_word} × {bits} bits; check --llr-bits"
            ));
        }
        let field = |index: usize| {
            let end = digits_used.len().saturating_sub(index * bits);
            let field = unsigned(&digits_used[end.saturating_sub(bits)..end]).unwrap_or(0);
            self.encoding.value(field, bits) as f32
        };
        match self.packing {
            Packing::LsbFirst => values.extend((0..in_a_word).map(field)),
            Packing::MsbFirst => values.extend((0..in_a_word).rev().map(field)),
        }
        Ok(())
    }
}

/// Sign-extended bytes side by side make a word that looks sign-extended itself.
fn looks_packed(words: &[u64], width: usize) -> bool {
    [8, 16].into_iter().any(|bits| {
        bits < width && evident_encoding(words, bits).is_some() && {
            words
                .iter()
                .any(|&word| Encoding::Twos.value(word, width) != Encoding::Twos.value(word, bits))
        }
    })
}

fn needs_bits(width: usize, n: usize) -> String {
    let hint = match width / n {
        _ if width == 1 || width == n => {
            "They look like bits, not LLRs. If they are LLRs, give".into()
        }
        bits @ 2..=MAX_LLR_BITS if width % n < 4 => {
            format!("A word may be a frame of {bits}-bit LLRs. Give")
        }
        _ => "Give".to_string(),
    };
    format!(
        "holds words of {width} bits, and does not say how many LLRs each has. {hint} --llr-bits \
         (the width of one), --llr-encoding (twos-complement, sign-magnitude or offset) and, for \
         packed words, --llr-packing (lsb-first or msb-first)"
    )
}
