//! The bit channels of the real decoder.

use specsc_arch::{Hardware, LlrFormat, Precision};
use specsc_code::{CodeSpec, LoadedCode, Recipe};
use specsc_files::InputError;
use specsc_link::Link;

use crate::channel::{Received, Sent};
use crate::grid::{Grid, Impairment};
use crate::law::Law;

/// The bits under a node that is wrong more rarely than this are not told apart.
const NEGLIGIBLE: f64 = 1e-30;

/// The code of `spec` whose information bits are the most reliable ones in the model's LLR widths.
pub fn construct_by_density(spec: &CodeSpec, model: &Hardware) -> Result<LoadedCode, InputError> {
    let precision = model.precision();
    Recipe::load_ranked_by(spec, &format!("density for {}", widths(model)), |code, ebn0_db| {
        bit_error_rates(&Link::plain(code), precision, ebn0_db)
    })
}

/// Such as `5/6/1 bits`: those of the channel, inside the decoder and of the fraction.
fn widths(model: &Hardware) -> String {
    let LlrFormat::Fixed(bits) = model.llr else { return "float".into() };
    let by_size = model.bits_by_size.iter().rev().map(|(size, bits)| format!(" {size}:{bits}"));
    let scale = model.channel_scale.map(|scale| format!(" x{scale}"));
    let more: String = by_size.chain(scale).collect();
    format!("{}/{}/{} bits{more}", bits.channel_bits, bits.internal_bits, bits.fraction_bits)
}

/// For each position of `u`, the chance that plain SC decides it wrongly after all the bits before
/// it were right. `link` gives N and the rate, and sends by BPSK through white noise.
fn bit_error_rates(link: &Link, precision: Precision, ebn0_db: f64) -> Vec<f64> {
    let received = Received::new(link, ebn0_db, Sent::Times(1));
    let grid = Grid::new(precision, Impairment::NarrowNodes, received);
    let mut rates = vec![0.0; link.code().n()];
    fill(&grid, &grid.channel(received), &mut rates);
    rates
}

fn fill(grid: &Grid, law: &Law, rates: &mut [f64]) {
    let wrong = law.wrong();
    if let [rate] = rates {
        *rate = wrong;
    } else if wrong * rates.len() as f64 >= NEGLIGIBLE {
        let (left, right) = rates.split_at_mut(rates.len() / 2);
        let level = left.len().ilog2() as u8;
        fill(grid, &grid.stored(law.min_sum(law).law(), level), left);
        fill(grid, &grid.stored(law.sum(law), level), right);
    }
}
