//! A target's estimates against measurements.

use specsc_arch::{Accuracy, Architecture, Checked, CostOverrides, Prices, RelativeError, Target};
use specsc_bind::internal::architecture;
use specsc_cost::internal::slowest_stage;
use specsc_rtl::synth::Stimulus;

use super::record::Measured;
use super::sample::Sample;

/// Pairs of designs that are closer than this in throughput per area may be in either order.
pub const CLEAR_LEAD: f64 = 1.1;

/// One design. An error is the estimate over the measured figure, less 1.
pub struct Errors {
    pub clock: f64,
    /// Outside RAM macros.
    pub area: f64,
    pub energy: Option<f64>,
    /// Estimated and measured.
    pub block_rams: Option<[u64; 2]>,
    per_area: [f64; 2],
    pub critical_path: String,
    pub is_pipelined: bool,
    pub speculates: bool,
    pub has_ram: bool,
    architecture: Architecture,
    measured_area: f64,
}

impl Errors {
    pub fn of(target: &Target, sample: &Sample, measured: &Measured) -> Self {
        let result = sample.on(target, Stimulus::FRAMES as u64);
        let (timing, area) =
            result.timing.as_ref().zip(result.area.as_ref()).expect("cycles were counted");
        let prices = Prices::new(target, &CostOverrides::default());
        let (slowest, logic) =
            (slowest_stage(&sample.decoder, &prices), prices.of(sample.logic_terms()));
        let per_area = |period_ns: f64, logic: f64| {
            1.0 / (timing.interval_cycles * period_ns * (logic + area.ram))
        };
        let bits = sample.experiment.graph(0).tree().code().n() as f64;
        let bound = sample.experiment.bound(0);
        let units = bound.inventory(&bound.most_units());
        Self {
            clock: measured.period_ns / slowest.delay_ns - 1.0,
            area: logic / measured.area - 1.0,
            energy: measured.frame_pj.map(|pj| sample.switching_pj(target) / pj - 1.0),
            block_rams: measured.block_rams.map(|built| [area.block_rams, built]),
            per_area: [
                bits * per_area(slowest.delay_ns, logic),
                bits * per_area(measured.period_ns, measured.area),
            ],
            critical_path: slowest.name,
            is_pipelined: bound.main.program.iter().any(|cost| cost.latency > cost.beats),
            speculates: units.len() > 1,
            has_ram: !units[0].bill.rams.is_empty(),
            architecture: architecture(&bound),
            measured_area: measured.area,
        }
    }
}

/// The mean and the worst size, to a tenth of a percent. `None` of no errors.
pub fn spread(errors: impl Iterator<Item = f64>) -> Option<RelativeError> {
    let sizes: Vec<f64> = errors.map(f64::abs).collect();
    let mut spread = RelativeError::default();
    spread.worst = thousandths(sizes.iter().copied().reduce(f64::max)?);
    spread.mean = thousandths(sizes.iter().sum::<f64>() / sizes.len() as f64);
    Some(spread)
}

fn thousandths(share: f64) -> f64 {
    (share * 1000.0).round() / 1000.0
}

/// Of the pairs with a clear lead in throughput per area: those in the right order, and all.
pub fn ranking(errors: &[Errors]) -> (usize, usize) {
    let pairs = errors
        .iter()
        .flat_map(|first| errors.iter().map(|second| (first.per_area, second.per_area)));
    let clear: Vec<_> = pairs.filter(|(first, second)| first[1] > CLEAR_LEAD * second[1]).collect();
    (clear.iter().filter(|(first, second)| first[0] > second[0]).count(), clear.len())
}

/// The range of the designs that were measured, for the fit or after it.
pub fn checked<'a>(errors: impl Iterator<Item = &'a Errors> + Clone) -> Option<Checked> {
    let (mut checked, areas) =
        (Checked::default(), errors.clone().map(|design| design.measured_area));
    (checked.least_area, checked.most_area) =
        (areas.clone().reduce(f64::min)?, areas.reduce(f64::max)?);
    let is_among =
        |kind: &&Architecture| errors.clone().any(|design| design.architecture == **kind);
    checked.architectures = Architecture::ALL.iter().filter(is_among).copied().collect();
    Some(checked)
}

pub fn accuracy(errors: &[Errors]) -> Option<Accuracy> {
    let (mut accuracy, (right, pairs)) = (Accuracy::default(), ranking(errors));
    accuracy.designs = errors.len() as u32;
    accuracy.clock = spread(errors.iter().map(|it| it.clock))?;
    accuracy.area = spread(errors.iter().map(|it| it.area))?;
    accuracy.energy = spread(errors.iter().filter_map(|it| it.energy));
    accuracy.ranked_right = (pairs > 0).then(|| thousandths(right as f64 / pairs as f64));
    Some(accuracy)
}
