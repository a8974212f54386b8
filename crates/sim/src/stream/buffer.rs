//! The smallest buffer that keeps the loss within its target.
//!
//! Down to a loss of [`LEAST_SIMULATED`] it is searched for by simulation. Below that, the loss of
//! a queue falls by a constant factor with each further place. The factor follows from the whole
//! distribution of decoding times (Cramér's root), so a rare slow frame counts in it.

use specsc_arch::Arrivals;

use super::Stream;

const LARGEST_BUFFER: u32 = 65_536;
pub(super) const LEAST_SIMULATED: f64 = 1e-4;
/// Doublings and halvings in the search for the root.
const ROOT_STEPS: usize = 60;

/// The cycles for which a frame keeps the whole decoder from the next, and their probability.
struct Demand {
    cycles: f64,
    share: f64,
}

impl Stream {
    /// `None` if no buffer is enough.
    pub(super) fn buffer_needed(&self) -> Option<u32> {
        let (target, load) = (self.line.target_loss, self.load());
        if 1.0 - 1.0 / load > target {
            return None;
        }
        let simulated = self.smallest_buffer(target.max(LEAST_SIMULATED))?;
        if target >= LEAST_SIMULATED {
            return Some(simulated);
        }
        let demands = self.demands();
        let further = libm::log(LEAST_SIMULATED / target) / self.decay(&demands);
        let needed = (f64::from(simulated) + further.ceil()).max(self.behind_slowest(&demands));
        (needed <= f64::from(LARGEST_BUFFER)).then_some(needed as u32)
    }

    fn smallest_buffer(&self, loss: f64) -> Option<u32> {
        let arrivals = self.arrivals();
        let allowed = (loss * arrivals as f64) as usize;
        let suffices = |buffer: u32| self.run(buffer, arrivals, allowed, &mut |_| {}) <= allowed;
        let mut sizes = std::iter::successors(Some(0), |&size| {
            (size < LARGEST_BUFFER).then(|| (2 * size).max(1))
        });
        let enough = sizes.find(|&size| suffices(size))?;
        let between: Vec<u32> = (enough / 2 + 1..enough).collect();
        Some(
            between
                .get(between.partition_point(|&size| !suffices(size)))
                .copied()
                .unwrap_or(enough),
        )
    }

    /// Scaled so that their mean is the decoder's interval, which has its waiting too.
    fn demands(&self) -> Vec<Demand> {
        let (frames, mut before) = (self.service.last().map_or(1, |&(_, frames)| frames), 0);
        let demand = |&(cycles, up_to): &(u64, u64)| Demand {
            cycles: self.least_interval(cycles as f64),
            share: (up_to - std::mem::replace(&mut before, up_to)) as f64 / frames as f64,
        };
        let mut demands: Vec<Demand> = self.service.iter().map(demand).collect();
        let mean: f64 = demands.iter().map(|demand| demand.cycles * demand.share).sum();
        let scale = if mean > 0.0 { self.load() * self.arrival_gap / mean } else { 1.0 };
        demands.iter_mut().for_each(|demand| demand.cycles *= scale);
        demands
    }

    /// The natural logarithm of the factor by which one more place lowers the loss.
    fn decay(&self, demands: &[Demand]) -> f64 {
        // Each core gets only its own turn of the frames, and has to catch up alone.
        let cores = self.decoder.as_ref().map_or(1.0, |decoder| decoder.timing.cores as f64);
        let longest = demands.last().map_or(0.0, |demand| demand.cycles);
        // The logarithms of the moment generating functions of a demand and of minus a gap.
        let of_demand = |rate: f64| {
            let weight = |demand: &Demand| {
                demand.share * libm::exp(cores * rate * (demand.cycles - longest))
            };
            rate * longest + libm::log(demands.iter().map(weight).sum()) / cores
        };
        let of_gap = |rate: f64| match self.line.arrivals {
            Arrivals::Periodic => -rate * self.arrival_gap,
            Arrivals::Poisson => -libm::log1p(rate * self.arrival_gap),
        };
        let is_past = |rate: f64| of_demand(rate) + of_gap(rate) > 0.0;
        if self.line.arrivals == Arrivals::Periodic && longest <= self.arrival_gap {
            return f64::INFINITY;
        }
        let mut doubled =
            std::iter::successors(Some(1.0 / self.arrival_gap), |rate| Some(2.0 * rate));
        let Some(mut high) = doubled.by_ref().take(ROOT_STEPS).find(|&rate| is_past(rate)) else {
            return f64::INFINITY;
        };
        let mut low = 0.0;
        for _ in 0..ROOT_STEPS {
            let middle = (low + high) / 2.0;
            *(if is_past(middle) { &mut high } else { &mut low }) = middle;
        }
        -of_gap(high)
    }

    /// The frames that arrive during the slowest one that is not rarer than the target. The
    /// simulation may never have met it.
    fn behind_slowest(&self, demands: &[Demand]) -> f64 {
        let mut slower = 0.0;
        let slowest = demands.iter().rev().find(|demand| {
            slower += demand.share;
            slower > self.line.target_loss
        });
        slowest.map_or(0.0, |demand| (demand.cycles / self.arrival_gap).floor() - 1.0)
    }
}
