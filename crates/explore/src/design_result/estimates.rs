//! A result's estimates, as tables and pages need them.

use specsc_arch::Fabric;

use crate::{DesignResult, Latency, Throughput};

/// A stated clock is well above the estimated one from this ratio on, which is beyond the error of
/// the estimate.
const WELL_ABOVE: f64 = 1.25;

impl DesignResult {
    /// What it is built of, which gives the unit of `area_gates` and `mbps_per_kilogate`.
    pub fn fabric(&self) -> Fabric {
        self.hardware.target().fabric
    }

    /// Coded and payload Mb/s for each thousand gates or LUTs.
    pub fn throughput_per_area(&self) -> Option<Throughput> {
        let timing = self.timing.as_ref()?;
        let payload_share = timing.throughput_mbps.info / timing.throughput_mbps.coded;
        let coded = timing.mbps_per_kilogate;
        Some(Throughput { coded, info: coded * payload_share })
    }

    /// Whether its clock is the estimated one, and not one that its model states.
    pub fn has_estimated_clock(&self) -> bool {
        self.timing.as_ref().is_some_and(|it| Some(it.clock_mhz) == self.estimated_clock_mhz)
    }

    /// Its stated clock over the estimated one, if that is 1.25 or more.
    pub fn clock_overstated_by(&self) -> Option<f64> {
        let ratio = self.timing.as_ref()?.clock_mhz / self.estimated_clock_mhz?;
        (ratio >= WELL_ABOVE).then_some(ratio)
    }

    /// The same cycles at the estimated clock. Streaming is left out, as it does not scale.
    #[must_use]
    pub fn at_estimated_clock(&self) -> Self {
        let mut result = self.clone();
        let estimated = self.estimated_clock_mhz.filter(|_| !self.has_estimated_clock());
        let Some((timing, clock_mhz)) = result.point.timing.as_mut().zip(estimated) else {
            return result;
        };
        let faster = clock_mhz / timing.clock_mhz;
        let Latency { mean, min, p50, p99, max, upper_bound } = &mut timing.latency_ns;
        [mean, min, p50, p99, max, upper_bound]
            .into_iter()
            .chain(&mut result.latency_ns_p99_9)
            .chain(&mut result.latency_ns_p99_999)
            .for_each(|ns| *ns /= faster);
        let Throughput { coded, info } = &mut timing.throughput_mbps;
        let rates = [coded, info, &mut timing.mbps_per_kilogate];
        rates
            .into_iter()
            .chain(&mut result.power_mw)
            .chain(&mut result.gbps_per_mm2)
            .chain(&mut result.port_gbps_per_mm2)
            .chain(&mut result.port_mbps)
            .chain(&mut result.guaranteed_port_mbps)
            .chain(&mut result.port_mbps_per_kilogate)
            .for_each(|rate| *rate *= faster);
        (timing.clock_mhz, timing.streaming) = (clock_mhz, None);
        result.port_latency_ns = self.port_latency_cycles.map(|latency| latency.in_ns(clock_mhz));
        result.clock_set_by.clone_from(&self.critical_path);
        result
    }

    /// The results that a verdict may rest on: if any stated clock is well above its estimate, all of
    /// them at their estimated clocks, and else as they are.
    pub fn comparable<'a>(results: impl IntoIterator<Item = &'a Self>) -> Vec<Self> {
        let results: Vec<_> = results.into_iter().collect();
        let is_overstated = results.iter().any(|result| result.clock_overstated_by().is_some());
        let fair = if is_overstated { Self::at_estimated_clock } else { Self::clone };
        results.into_iter().map(fair).collect()
    }

    /// A sentence that says which stated clocks are well above their estimates, if any is.
    pub fn clock_caution<'a>(results: impl IntoIterator<Item = &'a Self>) -> Option<String> {
        let overstated: Vec<_> =
            results.into_iter().filter(|result| result.clock_overstated_by().is_some()).collect();
        let target = overstated.first()?.target.as_deref().unwrap_or("the default target");
        let stated = span(overstated.iter().filter_map(|it| Some(it.timing.as_ref()?.clock_mhz)));
        let estimated = span(overstated.iter().filter_map(|it| it.estimated_clock_mhz));
        Some(format!(
            "The stated clock, {stated} MHz, is well above the {estimated} MHz estimated on {target}."
        ))
    }
}

fn span(clocks: impl Iterator<Item = f64>) -> String {
    let (least, most) = clocks.fold((f64::MAX, 0f64), |(lo, hi), it| (lo.min(it), hi.max(it)));
    let [least, most] = [least, most].map(|mhz| format!("{mhz:.0}"));
    if least == most { least } else { format!("{least} to {most}") }
}
