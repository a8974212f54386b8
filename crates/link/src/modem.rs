//! From sent bits to their LLRs: the mapper, the channel and the demapper, on 16 frames at once.

use std::array::from_fn;

use specsc_decoder::NOISE_FRAMES;

use crate::channel::tail_start;
use crate::{CERTAIN, ChannelKind, Modulation};

/// One value of each frame.
pub(crate) type Row = [f32; NOISE_FRAMES];

/// A channel at one Es/N0. Amplitudes are in units of the noise's standard deviation.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Modem {
    /// BPSK or QPSK. The LLR of a 0 has this mean and standard deviation, before fading.
    Antipodal { mean: f32, spread: f32, bits: usize },
    /// Each axis has `2^depth` levels, at odd multiples of `step`.
    Qam { step: f32, depth: usize },
    /// A bit is hit where its noise exceeds `threshold`. These are the LLRs of a 0.
    Binary { threshold: f32, clean: f32, hit: f32 },
}

/// The bit of each frame as 1 for a 0, and −1 for a 1.
fn signs(lanes: u16) -> Row {
    from_fn(|lane| if u32::from(lanes) & 1 << lane == 0 { 1.0 } else { -1.0 })
}

/// The amplitude of a Rayleigh channel with a mean power of 1, from two standard normal values.
fn gains([real, imaginary]: &[Row; 2]) -> Row {
    from_fn(|lane| ((real[lane] * real[lane] + imaginary[lane] * imaginary[lane]) / 2.0).sqrt())
}

/// The level of an axis whose bits, first bit first, have these signs.
fn level(signs: impl DoubleEndedIterator<Item = f32>) -> f32 {
    signs.rev().zip([1.0, 2.0, 4.0]).fold(0.0, |inner, (sign, size)| sign * (size - inner))
}

impl Modem {
    /// `esn0` is a ratio.
    pub fn new(channel: ChannelKind, modulation: Modulation, esn0: f64) -> Self {
        let bits = modulation.bits();
        if let Some(probability) = channel.probability(esn0) {
            let odds = (libm::log((1.0 - probability) / probability) as f32).min(CERTAIN);
            let (clean, hit) =
                if channel == ChannelKind::Bsc { (odds, -odds) } else { (CERTAIN, 0.0) };
            return Self::Binary { threshold: tail_start(probability) as f32, clean, hit };
        }
        // Far beyond any use, and low enough that no product overflows.
        let esn0 = esn0.min(1e24);
        if bits <= 2 {
            let mean = 4.0 * esn0 / bits as f64;
            return Self::Antipodal { mean: mean as f32, spread: (2.0 * mean).sqrt() as f32, bits };
        }
        let mean_square_level = f64::from((1 << bits) - 1) / 3.0;
        Self::Qam { step: (esn0 / mean_square_level).sqrt() as f32, depth: bits / 2 }
    }

    /// Turns unit noise into the LLRs of `sent`, which has one bit a frame and fills whole symbols.
    /// `fading` has two standard normal rows for each symbol, or is empty.
    pub fn receive(self, sent: &[u16], fading: &[[Row; 2]], rows: &mut [Row]) {
        let gains_of = |symbol: usize| fading.get(symbol).map_or([1.0; NOISE_FRAMES], gains);
        match self {
            Self::Antipodal { mean, spread, .. } if fading.is_empty() => {
                for (row, &lanes) in rows.iter_mut().zip(sent) {
                    let signs = signs(lanes);
                    *row = from_fn(|lane| row[lane] * spread + signs[lane] * mean);
                }
            }
            Self::Antipodal { mean, spread, bits } => {
                for (at, (row, &lanes)) in rows.iter_mut().zip(sent).enumerate() {
                    let (signs, gains) = (signs(lanes), gains_of(at / bits));
                    *row =
                        from_fn(|it| gains[it] * (row[it] * spread + gains[it] * signs[it] * mean));
                }
            }
            Self::Qam { step, depth } => {
                let symbols = rows.chunks_mut(2 * depth).zip(sent.chunks(2 * depth));
                for (symbol, (rows, sent)) in symbols.enumerate() {
                    let steps = gains_of(symbol).map(|gain| gain * step);
                    (0..2).for_each(|axis| receive_axis(steps, &sent[axis..], &mut rows[axis..]));
                }
            }
            Self::Binary { threshold, clean, hit } => {
                for (row, &lanes) in rows.iter_mut().zip(sent) {
                    let signs = signs(lanes);
                    *row = from_fn(|it| signs[it] * if row[it] > threshold { hit } else { clean });
                }
            }
        }
    }
}

/// One axis of a QAM symbol, whose bits are every second of `sent`. The first row has its noise. An
/// LLR is max-log: it compares the nearest level that has a 1 with the nearest that has a 0.
fn receive_axis(steps: Row, sent: &[u16], rows: &mut [Row]) {
    let depth = sent.len().div_ceil(2);
    let sent: [Row; 3] = from_fn(|bit| signs(sent.get(2 * bit).copied().unwrap_or(0)));
    let received: Row =
        from_fn(|it| steps[it] * level(sent[..depth].iter().map(|row| row[it])) + rows[0][it]);
    let mut nearest = [[[f32::INFINITY; NOISE_FRAMES]; 2]; 3];
    for label in 0..1usize << depth {
        let level = level((0..depth).map(|bit| if label >> bit & 1 == 0 { 1.0 } else { -1.0 }));
        let misses: Row = from_fn(|it| received[it] - steps[it] * level);
        for (bit, nearest) in nearest[..depth].iter_mut().enumerate() {
            let least = &mut nearest[label >> bit & 1];
            *least = from_fn(|it| least[it].min(misses[it] * misses[it]));
        }
    }
    for (row, [zero, one]) in rows.iter_mut().step_by(2).zip(nearest) {
        *row = from_fn(|it| (one[it] - zero[it]) / 2.0);
    }
}
