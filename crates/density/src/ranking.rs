//! The bit channels of the real decoder.

use specsc_arch::Precision;
use specsc_link::Link;

use crate::channel::{Received, Sent};
use crate::grid::{Grid, Impairment};
use crate::law::Law;

/// The bits under a node that is wrong more rarely than this are not told apart.
const NEGLIGIBLE: f64 = 1e-30;

/// For each position of `u`, the chance that plain SC decides it wrongly after all the bits before
/// it were right. `link` gives N and the rate, and sends by BPSK through white noise.
pub fn bit_error_rates(link: &Link, precision: Precision, ebn0_db: f64) -> Vec<f64> {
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
