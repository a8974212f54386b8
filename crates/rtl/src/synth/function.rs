//! Boolean functions of up to six inputs, as truth tables.

/// Bit `i` is the output when input `j` is bit `j` of `i`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Truth(pub u64);

/// The table of each input by itself.
const INPUTS: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];
const MAX_FUNCTION_CHARACTERS: usize = 1000;

impl Truth {
    pub const BUFFER: Self = Self(INPUTS[0]);
    pub const NAND: Self = Self(!(INPUTS[0] & INPUTS[1]));

    /// Reads a liberty function such as `!((A B)+C)`. `None` if it needs more than `inputs`, as a
    /// flip-flop's does.
    pub fn parse(text: &str, inputs: &[String]) -> Option<Self> {
        if inputs.len() > INPUTS.len() || text.len() > MAX_FUNCTION_CHARACTERS {
            return None;
        }
        let mut parser = Parser { rest: text, inputs };
        parser.or().filter(|_| parser.rest.trim().is_empty()).map(Self)
    }

    /// Adds a row of a BLIF cover, such as `1-0`.
    pub fn include(&mut self, row: &str) {
        self.0 |= row.chars().zip(INPUTS).fold(u64::MAX, |term, (wanted, input)| match wanted {
            '1' => term & input,
            '0' => term & !input,
            _ => term,
        });
    }

    /// The output for 64 patterns at once.
    pub fn apply(self, inputs: &[u64]) -> u64 {
        let Some((&last, others)) = inputs.split_last() else { return (self.0 & 1).wrapping_neg() };
        let half = 1 << others.len();
        let [low, high] = [self.0, self.0 >> half].map(|it| Self(it & (u64::MAX >> (64 - half))));
        if low == high {
            return low.apply(others);
        }
        (!last & low.apply(others)) | (last & high.apply(others))
    }
}

/// From loosest to tightest: OR, AND (a space too), XOR, NOT.
struct Parser<'a> {
    rest: &'a str,
    inputs: &'a [String],
}

impl Parser<'_> {
    fn eat(&mut self, symbols: &[char]) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(symbols).map(|rest| self.rest = rest).is_some()
    }

    fn or(&mut self) -> Option<u64> {
        let mut table = self.and()?;
        while self.eat(&['+', '|']) {
            table |= self.and()?;
        }
        Some(table)
    }

    fn and(&mut self) -> Option<u64> {
        let mut table = self.xor()?;
        while self.eat(&['&', '*']) || self.rest.starts_with(|next| !"+|)".contains(next)) {
            table &= self.xor()?;
        }
        Some(table)
    }

    fn xor(&mut self) -> Option<u64> {
        let mut table = self.not()?;
        while self.eat(&['^']) {
            table ^= self.not()?;
        }
        Some(table)
    }

    fn not(&mut self) -> Option<u64> {
        let table = if self.eat(&['!']) {
            !self.not()?
        } else if self.eat(&['(']) {
            self.or().filter(|_| self.eat(&[')']))?
        } else {
            let end = self.rest.find(|next: char| !next.is_alphanumeric() && next != '_');
            let name;
            (name, self.rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
            match name {
                "0" => 0,
                "1" => u64::MAX,
                _ => INPUTS[self.inputs.iter().position(|input| input == name)?],
            }
        };
        Some(if self.eat(&['\'']) { !table } else { table })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Option<Truth> {
        Truth::parse(text, &["A", "B", "C"].map(String::from))
    }

    #[test]
    fn reads_every_spelling_of_nand() {
        for text in ["(!(A B))", "!(A & B)", "(A*B)'", "(!A) | (!B)", "A'+B'", "!(A B 1) + 0"] {
            assert_eq!(parse(text), Some(Truth::NAND), "{text}");
        }
        for text in ["", "IQ", "(A", "A)", "A +", "A $ B"] {
            assert_eq!(parse(text), None, "{text}");
        }
    }

    #[test]
    fn applies_a_function_and_a_cover_alike() {
        let [a, b, c] = [0x1234_5678_9abc_def0, 0x0f1e_2d3c_4b5a_6978, 0xfeed_0123_beef_4567];
        assert_eq!(parse("A B^C + !A").unwrap().apply(&[a, b, c]), (a & (b ^ c)) | !a);
        let mut multiplexer = Truth(0);
        multiplexer.include("1-0");
        multiplexer.include("-11");
        assert_eq!(multiplexer.apply(&[a, b, c]), (a & !c) | (b & c));
    }
}
