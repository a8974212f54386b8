//! A design's tree of blocks at its target's prices, as the fields of its result.

use specsc_arch::Prices;
use specsc_bind::BoundDesign;
use specsc_bind::internal::{Block, architecture, blocks, units_of};
use specsc_bind::inventory::BuiltUnit;
use specsc_cost::internal::{beyond_checked, slowest_stage};
use specsc_cost::{Area, BlockArea, Path, slowest_path};

use crate::DesignResult;

pub(crate) struct Priced<'a> {
    bound: &'a BoundDesign<'a>,
    prices: Prices,
    decoder: Block,
    slowest: Path,
    pub units: Vec<BuiltUnit>,
}

impl<'a> Priced<'a> {
    /// `units` has the speculative units that are built, for each pool.
    pub fn new(bound: &'a BoundDesign<'a>, units: &[u32]) -> Self {
        let (prices, decoder) = (bound.hardware.prices(), blocks(bound, units));
        // The clock of `unlimited` units must not depend on the frames.
        let slowest = match units == bound.most_units() {
            true => slowest_stage(&decoder, &prices),
            false => slowest_path(bound, &prices),
        };
        Self { bound, units: units_of(bound, &decoder, units), prices, decoder, slowest }
    }

    fn estimated_mhz(&self) -> f64 {
        1000.0 / self.slowest.delay_ns
    }

    /// The model's, or else the estimated one.
    pub fn clock_mhz(&self) -> f64 {
        self.bound.stated_clock.as_ref().map_or(self.estimated_mhz(), |clock| clock.mhz)
    }

    /// `result` has its timing and its throughput at the ports already.
    pub fn add_to(self, result: &mut DesignResult) {
        let (bound, target) = (self.bound, self.bound.hardware.target());
        let (area, by_block) =
            (Area::of(&self.units, &self.prices), BlockArea::of(&self.decoder, &self.prices));
        if let Some(timing) = &result.point.timing {
            // pJ a bit at Mb/s is µW.
            let power_mw = timing.energy_pj_per_bit * timing.throughput_mbps.info / 1000.0;
            result.power_mw = self.prices.has_energy().then_some(power_mw);
            let per_mm2 = |mbps: f64| Some(mbps / 1000.0 / area.mm2.filter(|&mm2| mm2 > 0.0)?);
            [result.gbps_per_mm2, result.port_gbps_per_mm2] =
                [Some(timing.throughput_mbps.coded), result.port_mbps]
                    .map(|mbps| mbps.and_then(per_mm2));
        }
        let kind = architecture(bound);
        result.architecture = Some(kind);
        result.estimate_unchecked = beyond_checked(target, kind, &area, &by_block);
        result.has_rtl = Some(bound.check_rtl().is_ok());
        result.target = Some(target.name.clone());
        result.estimated_clock_mhz = Some(self.estimated_mhz());
        let set_by = bound.stated_clock.as_ref().map_or(&self.slowest.name, |clock| &clock.set_by);
        result.clock_set_by = Some(set_by.clone());
        result.critical_path = Some(self.slowest.name);
        (result.area, result.area_by_block) = (Some(area), by_block);
    }
}
