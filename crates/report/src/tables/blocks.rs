//! The area by block, and how far the estimates can be trusted.

use specsc_explore::DesignResult;

use super::number::{percent, rounded};

/// What follows the area of a block that has no Verilog.
const MARK: &str = "*";

/// A row for each block, with each design's area in thousands of the target's unit.
pub(crate) fn rows(results: &[&DesignResult]) -> Vec<Vec<String>> {
    let mut names: Vec<(&str, &str)> = Vec::new();
    for block in results.iter().flat_map(|result| &result.area_by_block) {
        let name = (&block.unit[..], &block.block[..]);
        names.extend((!names.contains(&name)).then_some(name));
    }
    names.sort_by_key(|&(unit, _)| unit);
    let row = |(unit, name): (&str, &str)| {
        let cell = |result: &&DesignResult| {
            let own =
                result.area_by_block.iter().find(|block| block.unit == unit && block.block == name);
            own.map_or("-".into(), |block| {
                rounded(block.area / 1000.0) + block.no_circuit_for.as_ref().map_or("", |_| MARK)
            })
        };
        let label = match unit.strip_prefix("speculative.") {
            None => name.into(),
            Some("0") => format!("speculative: {name}"),
            Some(pool) => format!("speculative pool {pool}: {name}"),
        };
        std::iter::once(label).chain(results.iter().map(cell)).collect()
    };
    names.into_iter().map(row).collect()
}

fn listed(mut names: Vec<&str>) -> String {
    names.dedup();
    names.join(", ")
}

/// What the mark in [`rows`] means, if it is there.
pub(crate) fn mark_key(results: &[&DesignResult]) -> Option<String> {
    let blocks = results.iter().flat_map(|result| &result.area_by_block);
    let mut keys: Vec<&str> = blocks.filter_map(|block| block.no_circuit_for.as_deref()).collect();
    keys.sort_unstable();
    (!keys.is_empty()).then(|| {
        format!("{MARK} There is no Verilog for {}. Such a block is priced in the circuits that it is most like.", listed(keys))
    })
}

/// The target's error, where it was measured on designs like these.
pub(crate) fn trust(results: &[&DesignResult]) -> String {
    let within = results.iter().filter(|result| result.estimate_unchecked.is_none());
    let Some(error) = within.clone().find_map(|result| result.hardware.target().error) else {
        return "error not known".into();
    };
    let [clock, area] = [error.clock.mean, error.area.mean].map(percent);
    let which = match within.clone().count() == results.len() {
        true => String::new(),
        false => format!(" for {}", listed(within.map(|result| &result.schedule[..]).collect())),
    };
    format!("mean error {clock} in clock and {area} in area{which}")
}

/// A sentence for each reason why the target's error says nothing of some of these designs, and one
/// if they are not priced in the same circuits.
pub(crate) fn cautions(results: &[&DesignResult]) -> Vec<String> {
    let mut reasons: Vec<&str> = Vec::new();
    for reason in results.iter().filter_map(|result| result.estimate_unchecked.as_deref()) {
        reasons.extend((!reasons.contains(&reason)).then_some(reason));
    }
    let whose = |is_among: &dyn Fn(&DesignResult) -> bool| {
        let among: Vec<&str> = results
            .iter()
            .filter(|result| is_among(result))
            .map(|result| &result.schedule[..])
            .collect();
        if among.len() == results.len() && among.len() > 1 {
            "these designs".into()
        } else {
            listed(among)
        }
    };
    let unchecked = reasons.into_iter().map(|reason| {
        format!(
            "No error is known for {}: {reason}.",
            whose(&|result| result.estimate_unchecked.as_deref() == Some(reason))
        )
    });
    use specsc_arch::Architecture::{Pipelined, Reference};
    let has = |kind| results.iter().any(|result| result.architecture == Some(kind));
    let is_one_model = results.windows(2).all(|pair| pair[0].model == pair[1].model);
    let two_cores = (is_one_model && has(Pipelined) && has(Reference)).then(|| {
        format!(
            "Only the pipelined core can build {}, and the others get the reference core. A model with `ram` gives all the same one.",
            whose(&|result| result.architecture == Some(Pipelined))
        )
    });
    unchecked.chain(two_cores).collect()
}
