//! The list core that takes any code of TS 38.212 with its frame.

use specsc_arch::{Algorithm, Invalid, Leaf};
use specsc_code::{Code, LoadedCode};
use specsc_compiler::compile_algorithm;

use super::{KINDS, LeafShape, ListCore};
use crate::BoundDesign;
use crate::coverage::{first_refused, no_circuit};

/// log2 of the shortest and of the longest mother code.
pub const SHORTEST_LEVEL: u8 = 5;
pub const LONGEST_LEVEL: u8 = 10;
/// An LLR at the input is a byte.
pub const INPUT_BITS: u32 = 8;
/// A list needs the longest CRC. A first pass also tests each bit of a short PDCCH's padding.
const CRC_BITS: u32 = 24;
const PADDING_BITS: u32 = 11;
/// The last parity-check bit is bit 8 of the syndrome.
const FORCED_BITS: u32 = 4;

/// The level below which a schedule has leaves of a kind, in a pass with or without a list.
pub fn levels_of(algorithm: &Algorithm, kind: Leaf, is_list: bool) -> u8 {
    let is_used = algorithm.leaves.contains(&kind) && (!is_list || Leaf::OF_A_LIST.contains(&kind));
    let limit = algorithm.leaf_limits.0.get(&kind.into());
    let largest = limit.map_or(LONGEST_LEVEL, |size| size.ilog2().min(LONGEST_LEVEL.into()) as u8);
    if is_used { largest + 1 } else { 0 }
}

/// The most splits at a leaf of a kind.
pub fn splits_of(algorithm: &Algorithm, kind: Leaf, is_list: bool) -> u32 {
    let others = if is_list { algorithm.list.unwrap_or(1) - 1 } else { 0 };
    match kind {
        Leaf::R0 => 0,
        Leaf::Rep => others.min(1),
        _ => others.min(algorithm.list_splits.0.get(&kind).copied().unwrap_or(others)),
    }
}

/// Every leaf that some code could have.
fn shapes(algorithm: &Algorithm, is_list: bool) -> Vec<LeafShape> {
    let mut all = Vec::new();
    for kind in KINDS {
        let smallest = if Leaf::OF_A_LIST.contains(&kind) { 1 } else { 2 };
        for level in smallest..levels_of(algorithm, kind, is_list) {
            let free_bits = (1 << level) - u32::from(kind == Leaf::Spc);
            let splits = splits_of(algorithm, kind, is_list).min(free_bits);
            all.push(LeafShape { kind, level, splits, is_fed: is_list || kind != Leaf::R0 });
        }
    }
    all
}

impl ListCore {
    /// It has no tables, as it makes them itself.
    pub(super) fn for_any_code(algorithm: &Algorithm) -> Self {
        // Nearly every pair of bits is then a leaf or part of one.
        let has_pairs = [Leaf::R0, Leaf::R1, Leaf::Rep]
            .iter()
            .all(|&kind| levels_of(algorithm, kind, true) > 2);
        Self {
            first_pass: algorithm.adaptive.then(Vec::new),
            list_pass: Vec::new(),
            first_shapes: if algorithm.adaptive { shapes(algorithm, false) } else { Vec::new() },
            list_shapes: shapes(algorithm, true),
            index_bits: u32::from(LONGEST_LEVEL) - u32::from(has_pairs),
            forced_bits: FORCED_BITS,
            check_bits: Some(CRC_BITS + PADDING_BITS * u32::from(algorithm.adaptive)),
        }
    }
}

fn longest_code() -> Code {
    let barred = [false; 1 << LONGEST_LEVEL];
    let loaded = LoadedCode::five_g_without(&barred, barred.len() / 2, String::new());
    loaded.expect("no position is barred").code
}

impl BoundDesign<'_> {
    /// Whether its ports take frames of TS 38.212.
    pub fn takes_nr_frames(&self) -> bool {
        self.hardware.ports.is_some_and(|ports| ports.nr)
    }

    /// Looks at the design that its circuits are sized by: itself, or its like on the longest code of
    /// TS 38.212 if it takes them all.
    #[doc(hidden)]
    pub fn as_built<T>(&self, look: impl FnOnce(&BoundDesign<'_>) -> T) -> T {
        let mut algorithm = self.graph.algorithm().clone();
        algorithm.for_code = None;
        let takes_any =
            self.takes_nr_frames() && algorithm.list.is_some() && algorithm.has_leaves_alone();
        match takes_any.then(|| compile_algorithm(&longest_code(), &algorithm).ok()).flatten() {
            Some(longest) => look(&BoundDesign::unchecked(&longest, self.hardware)),
            None => look(self),
        }
    }

    /// A leaf's check is worked out within one word, and a first pass ends within one.
    pub(super) fn check_nr_leaves(&self) -> Result<(), Invalid> {
        let (algorithm, pes) = (self.graph.algorithm(), self.main.built_pes);
        for kind in KINDS {
            let levels = levels_of(algorithm, kind, !algorithm.adaptive);
            let is_limited = algorithm.adaptive && (kind != Leaf::R0 || levels <= LONGEST_LEVEL);
            if (is_limited || matches!(kind, Leaf::R1 | Leaf::Spc)) && 1 << levels > 2 * pes {
                let what = format!(
                    "`{kind}` leaves of over {pes} bits in a code that comes with its frame"
                );
                let remedy =
                    format!("limit them to {pes}, as the schedules nr-list and nr-adaptive do");
                return Err(no_circuit("leaf_limits", &what, &remedy));
            }
        }
        Ok(())
    }

    pub(super) fn check_nr_model(&self) -> Result<(), Invalid> {
        let hardware = self.hardware;
        let is_systematic = hardware.ports.is_some_and(|ports| ports.systematic);
        let refused = [
            (
                self.main.built_pes > 1 << SHORTEST_LEVEL,
                "main.pes",
                "more PEs than the shortest code has bits",
                "use 32 or fewer",
            ),
            (
                self.widths.channel > INPUT_BITS.into(),
                "llr.channel_bits",
                "LLRs that are wider than a byte",
                "use 8 or fewer",
            ),
            (
                hardware.precision().channel_scale() != 1.0,
                "channel_scale",
                "a scale behind rate recovery",
                "scale the LLRs before",
            ),
            (
                hardware.ports.and_then(|ports| ports.llrs_per_beat) != Some(1),
                "ports.llrs_per_beat",
                "rate recovery of several LLRs a cycle",
                "use 1",
            ),
            (is_systematic, "ports.systematic", "a systematic code of TS 38.212", "leave it out"),
        ];
        first_refused(refused)
    }
}
