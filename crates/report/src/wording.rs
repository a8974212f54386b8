//! Pieces of computed sentences.

use specsc_explore::Rate;

use crate::tables::number::{error_rate, rounded};

/// "a", "a and b", "a, b and c".
pub fn listed<S: Into<String>>(items: impl IntoIterator<Item = S>) -> String {
    let items: Vec<String> = items.into_iter().map(Into::into).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// "1 frame", "2 frames".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "1 cycle", "12.5 cycles".
pub fn in_cycles(cycles: f64) -> String {
    format!("{} cycle{}", rounded(cycles), if cycles == 1.0 { "" } else { "s" })
}

/// A rate, or its 95% limit where nothing was seen.
pub fn rate_or_limit(rate: Rate) -> String {
    match rate.value > 0.0 {
        true => error_rate(rate.value),
        false => format!("< {}", error_rate(rate.ci95.high)),
    }
}

/// How far `value` is from `reference`: "+4.2%".
pub fn change(value: f64, reference: f64) -> String {
    format!("{:+.1}%", 100.0 * (value / reference - 1.0))
}

/// Where a rising series of Eb/N0 values is marked: "from 1 to 2.5 dB and at 4 dB".
pub fn stretches(points: &[(f64, bool)]) -> String {
    let runs = points.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1);
    listed(runs.map(|run| match run {
        [(first, _), .., (last, _)] => format!("from {first} to {last} dB"),
        _ => format!("at {} dB", run[0].0),
    }))
}

/// Each item once, in the order of first appearance.
pub fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = Vec::new();
    for item in items {
        seen.extend((!seen.contains(&item)).then_some(item));
    }
    seen
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_each_marked_stretch() {
        let points = [(1.0, true), (1.5, true), (2.0, true), (3.0, false), (4.0, true)];
        assert_eq!(stretches(&points), "from 1 to 2 dB and at 4 dB");
        assert_eq!(stretches(&points[3..4]), "");
    }
}
