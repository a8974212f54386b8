//! Seeded codes, schedules, formats and LLRs, chosen to meet zeros, ties and saturation often.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use specsc_arch::{
    Exit, Exits, FixedPoint, Leaf, LlrFormat, NodeSet, Schedule, Speculation, Verify,
};
use specsc_code::{Code, CodeSpec, polar_transform};
use specsc_compiler::{Graph, compile};

pub const LOSSLESS_TESTS: [Verify; 4] =
    [Verify::Sign, Verify::Margin, Verify::Distance, Verify::Ideal];

pub fn bits(digits: &str) -> Vec<bool> {
    digits.chars().map(|digit| digit == '1').collect()
}

pub fn code(mask: &str) -> Code {
    Code::from_mask(bits(mask)).unwrap()
}

pub fn constructed(n: usize, k: usize) -> Code {
    CodeSpec { n: Some(n), k: Some(k), ..CodeSpec::default() }.load().unwrap().code
}

pub fn fixed(channel_bits: u32, internal_bits: u32, fraction_bits: u32) -> LlrFormat {
    LlrFormat::Fixed(FixedPoint { channel_bits, internal_bits, fraction_bits })
}

pub fn leaves_alone(code: &Code, leaves: &[Leaf]) -> Graph {
    compile(code, &Schedule { leaves: leaves.to_vec(), ..Schedule::default() }).unwrap()
}

/// `test` on every right branch, and both exits at every node, within the branches too.
pub fn every_check(code: &Code, leaves: &[Leaf], test: Verify) -> Graph {
    let speculation = Speculation {
        nodes: NodeSet::All,
        verify: test,
        exits: vec![Exit::Syndrome, Exit::Parity],
        ..Speculation::default()
    };
    let schedule = Schedule {
        leaves: leaves.to_vec(),
        speculation: Some(speculation),
        exits: Exits { syndrome: NodeSet::All, parity: NodeSet::All },
        ..Schedule::default()
    };
    compile(code, &schedule).unwrap()
}

/// CRC6 on the right branches of `parents`.
pub fn with_crc(code: &Code, parents: &[u32]) -> Graph {
    let speculation = Speculation {
        nodes: NodeSet::Ids(parents.to_vec()),
        verify: Verify::Crc,
        polynomial: Some(specsc_arch::Crc::Crc6),
        ..Speculation::default()
    };
    let leaves = Leaf::ALL.to_vec();
    compile(code, &Schedule { leaves, speculation: Some(speculation), ..Schedule::default() })
        .unwrap()
}

pub struct Cases(pub Xoshiro256PlusPlus);

impl Cases {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.0).unwrap()
    }

    /// A good code, or pieces of arbitrary and leaf-like profiles.
    pub fn code(&mut self, n: usize) -> Code {
        if self.0.random_bool(0.3) {
            return constructed(n, self.0.random_range(1..=n));
        }
        let mut mask = self.profile(n);
        if !mask.contains(&true) {
            mask[self.0.random_range(0..n)] = true;
        }
        Code::from_mask(mask).unwrap()
    }

    fn profile(&mut self, size: usize) -> Vec<bool> {
        if size > 1 && self.0.random_bool(0.7) {
            return [self.profile(size / 2), self.profile(size / 2)].concat();
        }
        let few = self.0.random_range(0..=size.min(4));
        let frozen = self.one_of(&[few, size - few]);
        (0..size).map(|position| position >= frozen).collect()
    }

    pub fn leaves(&mut self) -> Vec<Leaf> {
        let share = self.one_of(&[0.0, 0.5, 0.5, 1.0]);
        Leaf::ALL.iter().copied().filter(|_| self.0.random_bool(share)).collect()
    }

    /// Each width of lane, at both ends of its range.
    pub fn format(&mut self) -> LlrFormat {
        if self.0.random_bool(0.25) {
            return LlrFormat::Float;
        }
        let internal = self.one_of(&[2, 3, 3, 4, 6, 7, 8, 9, 15, 16, 17, 26, 32]);
        let channel = self.one_of(&[internal, internal.max(3) - 1]);
        let fraction = self.one_of(&[0, 1, channel.clamp(3, 27) - 3]);
        fixed(channel, internal, fraction)
    }

    /// A noisy codeword: on a coarse grid, or with all of an f32's digits.
    pub fn frame(&mut self, code: &Code) -> Vec<f32> {
        let mut word: Vec<bool> = code.mask().iter().map(|&info| info && self.0.random()).collect();
        polar_transform(&mut word);
        let (mean, noise) = (self.one_of(&[0.0, 2.0, 3.0, 5.0]), self.one_of(&[1.0, 2.0, 3.0]));
        let grid = self.one_of(&[1.0, 4.0, 1e9]);
        let mut llr = |bit: bool| {
            let noise: f32 = (0..3).map(|_| self.0.random_range(-noise..noise)).sum();
            ((if bit { -mean } else { mean } + noise) * grid).round() / grid
        };
        word.into_iter().map(&mut llr).collect()
    }

    /// A frame with some values at the ends of an f32's range and of rounding.
    pub fn extreme_frame(&mut self, code: &Code) -> Vec<f32> {
        let extremes = [f32::INFINITY, f32::MAX, 3e9, 1e-45, 0.0, 0.5, 0.5f32.next_down()];
        let share = self.one_of(&[0.0, 0.0, 0.1, 1.0]);
        let mut frame = self.frame(code);
        for llr in &mut frame {
            if self.0.random_bool(share) {
                *llr = self.one_of(&extremes).copysign(*llr);
            }
        }
        frame
    }
}
