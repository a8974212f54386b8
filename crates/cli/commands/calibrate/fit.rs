//! From measured designs to a target's entries.

use specsc_arch::{CostOverrides, Element, Fabric, Prices, Target, Terms};
use specsc_cost::fit::{Observation, fit};

use super::record::Measured;
use super::sample::Sample;
use super::significant;

/// A part's area is only close to that of its modules, so it counts for less than a total.
const PART_WEIGHT: f64 = 0.7;
pub const SWITCHING: [Element; 2] = [Element::ActiveFj, Element::IdleFj];

pub fn fitted(start: &Target, samples: &[(Sample, Measured)]) -> Target {
    let mut target = start.clone();
    let known = Element::ALL
        .iter()
        .filter_map(|&element| Some((element, start.entries.or_default(element)?)));
    target.entries = known.map(|(element, price)| (element, significant(price, 5))).collect();
    let areas = samples.iter().flat_map(|(sample, measured)| areas(sample, measured));
    refine(&mut target, &areas.collect::<Vec<_>>(), &[]);

    let period = |(sample, measured): &(Sample, Measured)| {
        let stages = sample.decoder.all_stages().map(|stage| stage.delay);
        Observation::largest_of(stages, measured.period_ns)
    };
    // On cells, a macro's delays follow from these. The tools are given them, and cannot teach them.
    let of_macros =
        [Element::RamReadNs, Element::RamDepthNs, Element::RamColumnNs, Element::RegisterNs];
    let given = if start.fabric == Fabric::Cells { &of_macros[..] } else { &[] };
    refine(&mut target, &samples.iter().map(period).collect::<Vec<_>>(), given);

    let energy = |(sample, measured): &(Sample, Measured)| {
        let frame_pj = measured.frame_pj?;
        let count = |element: Element| {
            let mut alone = target.clone();
            SWITCHING.into_iter().for_each(|it| alone.entries.set(it, f64::from(it == element)));
            element * sample.switching_pj(&alone)
        };
        Some(Observation::largest_of([count(SWITCHING[0]) + count(SWITCHING[1])], frame_pj))
    };
    let energies: Vec<_> = samples.iter().filter_map(energy).collect();
    refine(&mut target, &energies, &[]);
    target
}

fn refine(target: &mut Target, observations: &[Observation], given: &[Element]) {
    let prices = Prices::new(target, &CostOverrides::default());
    for (element, price) in fit(observations, &prices, given) {
        target.entries.set(element, significant(price, 3));
    }
}

fn areas(sample: &Sample, measured: &Measured) -> Vec<Observation> {
    let parts = sample.area_terms();
    let of_part =
        parts.iter().filter(|(_, terms)| *terms != Terms::ZERO).filter_map(|(part, terms)| {
            let gates = *measured.parts.get(part.name()).filter(|&&gates| gates > 0.0)?;
            let weight = PART_WEIGHT * (gates / measured.area).sqrt();
            Some(Observation::largest_of([*terms], gates).weighted(weight))
        });
    of_part.chain([Observation::largest_of([sample.logic_terms()], measured.area)]).collect()
}
