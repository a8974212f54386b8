//! The layers of logic that a pipeline is made of. No register is placed inside one.

/// What a layer does in each of its lanes. An LLR is a sign and a magnitude, and a zero may have
/// either sign. `bits` is the width of a magnitude that comes in.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Logic {
    /// From the channel's two's complement.
    Magnitudes {
        bits: u32,
    },
    F {
        bits: u32,
        out_bits: u32,
    },
    /// The half of `g` that needs no partial sums: the sum and the difference of the magnitudes.
    Adders {
        bits: u32,
        out_bits: u32,
    },
    /// The other half, which chooses between them. One partial sum drives `fan_out` lanes.
    Choice {
        bits: u32,
        out_bits: u32,
        fan_out: u32,
    },
    /// Both halves, where the lanes are used several times for a frame.
    G {
        bits: u32,
        out_bits: u32,
    },
    /// Where only hard decisions of `g` are read: those for a partial sum of 0, and of 1.
    BothSigns {
        bits: u32,
    },
    SignChoice {
        fan_out: u32,
    },
    /// Hard decisions.
    Hard {
        bits: u32,
    },
    Xor,
    /// To two's complement, for an adder tree.
    Complement {
        bits: u32,
    },
    /// One level of an adder tree, on values of `bits` with their signs.
    Sums {
        bits: u32,
    },
    /// The parity of each group, by lane modulo `groups`.
    Parity {
        groups: u32,
    },
    /// One level of a comparator tree. Each winner's index grows by a bit.
    Minima {
        bits: u32,
        groups: u32,
        index_bits: u32,
    },
    /// Flips the indexed bit of each flagged group.
    Flip {
        groups: u32,
    },
    /// The bits at the information positions: of `u` if it `transforms`, and else of the word.
    Information {
        mask: Box<[bool]>,
        transforms: bool,
    },
    /// The write into the output queue.
    Output,
}

/// The levels of logic in a carry chain. A long one looks ahead.
fn carry(bits: u32) -> u32 {
    bits.min(2 * bits.next_power_of_two().ilog2()).max(1)
}

/// The levels of a tree of buffers.
fn buffers(fan_out: u32) -> u32 {
    fan_out.max(1).ilog2() / 2
}

/// The width of a difference of magnitudes, which cannot grow.
pub fn difference_bits(bits: u32, out_bits: u32) -> u32 {
    bits.min(out_bits)
}

impl Logic {
    /// Its Verilog module, after `specsc_unrolled_`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Magnitudes { .. } => "magnitudes",
            Self::F { .. } => "f",
            Self::Adders { .. } => "adders",
            Self::Choice { .. } => "choice",
            Self::G { .. } => "g",
            Self::BothSigns { .. } => "both_signs",
            Self::SignChoice { .. } => "sign_choice",
            Self::Hard { .. } => "hard",
            Self::Xor => "xor",
            Self::Complement { .. } => "complement",
            Self::Sums { .. } => "sums",
            Self::Parity { .. } => "parity",
            Self::Minima { .. } => "minima",
            Self::Flip { .. } => "flip",
            Self::Information { .. } => "information",
            Self::Output => "output",
        }
    }

    /// Those of its module, besides `LANES` and `MASK`.
    pub fn parameters(&self) -> Vec<(&'static str, u32)> {
        match *self {
            Self::Magnitudes { bits }
            | Self::BothSigns { bits }
            | Self::Hard { bits }
            | Self::Complement { bits }
            | Self::Sums { bits } => vec![("BITS", bits)],
            Self::F { bits, out_bits }
            | Self::Adders { bits, out_bits }
            | Self::Choice { bits, out_bits, .. }
            | Self::G { bits, out_bits } => vec![("BITS", bits), ("OUT_BITS", out_bits)],
            Self::Parity { groups } | Self::Flip { groups } => vec![("GROUPS", groups)],
            Self::Minima { bits, groups, index_bits } => {
                vec![("BITS", bits), ("GROUPS", groups), ("INDEX_BITS", index_bits)]
            }
            Self::Information { ref mask, transforms } => {
                let count = mask.iter().filter(|&&is_information| is_information).count();
                vec![("COUNT", count as u32), ("TRANSFORMS", transforms.into())]
            }
            Self::SignChoice { .. } | Self::Xor | Self::Output => Vec::new(),
        }
    }

    /// Its depth, in the units of `logic_per_stage`: about one simple gate each.
    pub fn levels(&self, lanes: u32) -> u32 {
        match *self {
            Self::Magnitudes { .. } | Self::Complement { .. } => 3,
            Self::F { bits, out_bits } => carry(out_bits) + 3 + u32::from(out_bits < bits),
            Self::Adders { bits, .. } => carry(bits) + 4,
            Self::Choice { fan_out, .. } => 3 + buffers(fan_out),
            Self::G { bits, .. } => carry(bits) + 7,
            Self::BothSigns { bits } => carry(bits) + 2,
            Self::SignChoice { fan_out } => 2 + buffers(fan_out),
            Self::Hard { .. } => 2,
            Self::Xor => 1,
            Self::Sums { bits } => carry(bits) + 1,
            Self::Parity { groups } => (lanes / groups).ilog2(),
            Self::Minima { bits, .. } => carry(bits) + 3,
            Self::Flip { groups } => 2 + buffers(lanes / groups),
            Self::Information { .. } => self.xors_by_bit().max().unwrap_or(0),
            Self::Output => 0,
        }
    }

    /// For each information bit of `u`: the layers of the polar transform in which it has an XOR.
    pub fn xors_by_bit(&self) -> impl Iterator<Item = u32> {
        let mask: &[bool] = match self {
            Self::Information { mask, transforms: true } => mask,
            _ => &[],
        };
        let positions = (0u32..).zip(mask).filter(|(_, is_information)| **is_information);
        positions.map(|(position, _)| mask.len().ilog2() - position.count_ones())
    }
}
