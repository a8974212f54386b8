//! When a reading fails or is not the only one: which other reading fits.

use super::choose::{possible_formats, readings};
use super::format::Family;
use super::list::List;
use super::reading::Reading;
use crate::CodeFormat::{self, Reliabilities, Unreliabilities};
use crate::{CodeSpec, MAX_LENGTH};

/// A sentence on the form that the numbers fit, other than those that were `tried`.
pub(super) fn fitting_form(list: &List, spec: &CodeSpec, tried: &[CodeFormat]) -> Option<String> {
    let largest = list.values.iter().copied().fold(0.0, f64::max);
    let mut formats = possible_formats(list, spec);
    if list.values.len() >= 8 && !list.is_bits() {
        formats.extend([Reliabilities, Unreliabilities]);
    }
    formats.retain(|format| !tried.contains(format));
    let of_format = |format: CodeFormat| {
        // A set of indices does not say N, but it is seldom far below it.
        let guess = (format.family() == Family::Indices && largest < MAX_LENGTH as f64)
            .then(|| (largest as usize + 1).next_power_of_two().max(2));
        let free = CodeSpec { n: spec.n.or(guess), format: None, index_base: None, ..spec.clone() };
        let is_usable =
            |it: &Reading| it.code(&free).is_ok() || (spec.k.is_none() && it.format.ranks());
        let found = readings(list, &[format], &free)
            .ok()?
            .into_iter()
            .find(|it| it.fits() && is_usable(it))?;
        Some((found, guess.filter(|_| spec.n.is_none())))
    };
    let (reading, n) = formats
        .into_iter()
        .filter_map(of_format)
        .min_by(|a, b| a.0.misfit.total_cmp(&b.0.misfit))?;
    let what = match reading.format.family() {
        Family::Mask => "a mask",
        Family::Indices => "indices",
        Family::Order => "the indices of an order",
        Family::Values => "values, not indices",
    };
    let flags = reading.flags()
        + &n.map(|n| format!(" --n {n}")).unwrap_or_default()
        + reading.bit_order_advice(spec);
    Some(format!("These look like {what}: they fit with {flags}"))
}

/// The mask or set as it reads from its other end, if that fits: its form, its K and the flag.
pub(super) fn from_the_other_end(list: &List, spec: &CodeSpec) -> Option<(Reading, String)> {
    let is_set = spec.format.map_or(list.is_bits(), |it| !it.ranks());
    let flipped = is_set.then(|| list.flipped())??;
    let formats =
        spec.format.map_or(vec![CodeFormat::InfoMask, CodeFormat::FrozenMask], |it| vec![it]);
    let mut found = readings(&flipped, &formats, spec).ok()?.into_iter();
    let reading = found.find(|it| it.fits() && it.code(spec).is_ok())?;
    let (end, format, k) = (flipped.first_end(), reading.format, reading.own_k?);
    let order = reading.bit_order_advice(spec);
    let hint = format!(
        "With the {end} position first it fits as {format}, with K = {k}: give --{end}-first{order}"
    );
    Some((reading, hint))
}
