//! Keys, measures and designs in words, for a reader who does not know their YAML.

use serde_json::Value;
use specsc_report::wording::listed;

use super::{Findings, Point};
use crate::goal::{Limits, Measure};
use crate::presentation::{Dimension, label_text};
use crate::quantity::Quantity;

/// A key, its noun, and a number of it in words. There `#` is the number, and `(s)` a plural.
const COUNTED_KEYS: [(&str, &str, &str); 22] = [
    ("main.pes", "number of PEs", "# PE(s)"),
    ("main.pipeline_depth", "pipeline depth", "# pipeline stage(s)"),
    ("main.logic_per_stage", "logic in a stage", "# levels of logic in a stage"),
    ("main.leaf_lanes", "width of the leaf decoders", "leaf decoders # LLRs wide"),
    ("main.leaf_stages", "extra stages in the leaf decoders", "# extra leaf stage(s)"),
    ("speculative.pes", "PEs in a speculative unit", "# PE(s) in each speculative unit"),
    ("speculative.units", "number of speculative units", "# speculative unit(s)"),
    ("speculative.pipeline_depth", "speculative pipeline depth", "# speculative pipeline stage(s)"),
    ("frames_in_flight", "number of frames in flight", "# frame(s) in flight"),
    ("read_ports", "number of read ports", "# read port(s)"),
    ("ram.read_cycles", "cycles of a RAM read", "a RAM read of # cycle(s)"),
    (
        "dispatch_cycles",
        "cycles to start a speculative job",
        "# cycle(s) to start a speculative job",
    ),
    ("commit_cycles", "cycles to commit an accepted word", "# cycle(s) to commit an accepted word"),
    ("flush_cycles", "cycles to flush the pipeline", "# cycle(s) to flush the pipeline"),
    ("ports.llrs_per_beat", "width of the input", "an input # LLRs wide"),
    ("llr.channel_bits", "bits of a channel LLR", "#-bit channel LLRs"),
    ("llr.internal_bits", "bits of an internal LLR", "#-bit internal LLRs"),
    ("llr.fraction_bits", "fraction bits of an LLR", "# fraction bit(s)"),
    ("clock_mhz", "clock (MHz)", "a clock of # MHz"),
    ("list", "list size", "a list of #"),
    ("exits.largest", "largest node that is checked", "checks on nodes of up to # LLRs"),
    ("exits.chain", "checks made in one step", "# check(s) in one step"),
];
/// The same for keys whose values are names.
const NAMED_KEYS: [(&str, &str, &str); 7] = [
    ("main.fused", "fused operations", "fused #"),
    ("main.merged", "merged operations", "merged #"),
    ("speculation.polynomial", "CRC of a branch", "#"),
    ("speculation.verify", "test of a speculated branch", "the # test"),
    ("speculation.late", "rule for a late branch", "the rule “#” for a late branch"),
    ("main.pes", "number of PEs", "fully parallel hardware"),
    ("speculative.units", "number of speculative units", "# speculative units"),
];

/// For a sentence or an axis.
pub(super) fn noun(dimension: &Dimension) -> String {
    let Dimension::Axis(key) = dimension else { return dimension.noun().into() };
    match COUNTED_KEYS.iter().chain(&NAMED_KEYS).find(|known| known.0 == key) {
        Some((_, noun, _)) => noun.to_string(),
        None => key.trim_start_matches("main.").replace(['.', '_'], " ").replace("ram ", "RAM "),
    }
}

/// For a narrow column.
pub(super) fn heading(key: &str) -> String {
    key.trim_start_matches("main.").replace(['.', '_'], " ").replace("pes", "PEs")
}

/// A value of an axis, to follow "with".
fn phrase(key: &str, value: &Value) -> String {
    let text = match value.as_array() {
        Some(items) => listed(items.iter().map(label_text)),
        None => label_text(value),
    };
    let noun = noun(&Dimension::Axis(key.into()));
    let table: &[_] = if value.is_number() { &COUNTED_KEYS } else { &NAMED_KEYS };
    let is_label = !key.contains('.') && !text.contains(' ');
    match (table.iter().find(|known| known.0 == key), text.as_str()) {
        (_, "true" | "yes" | "on") => noun,
        (_, "false" | "no" | "off" | "null" | "none" | "") => format!("no {noun}"),
        (Some((.., words)), _) => {
            words.replace("(s)", if text == "1" { "" } else { "s" }).replace('#', &text)
        }
        _ if value.is_string() && is_label => format!("{text} {noun}"),
        _ if value.is_string() && !key.contains('.') => text,
        _ => format!("{noun} at {}", text.replace('"', "")),
    }
}

/// The noise of a case whose designs meet at equal error rate.
pub(super) fn own_ebn0(fer: f64) -> String {
    format!("each design's own Eb/N0 for a FER of {fer:e}")
}

impl Point {
    /// Its value on a dimension, in words that stand alone.
    pub(super) fn setting(&self, dimension: &Dimension) -> String {
        let value = self.value(dimension);
        match dimension {
            Dimension::Axis(key) => phrase(key, &value),
            Dimension::Ebn0 => match self.at_target_fer {
                Some(fer) => own_ebn0(fer),
                None => format!("{} dB", self.whole.ebn0_db.unwrap_or_default()),
            },
            Dimension::Esn0 => format!("Es/N0 = {value} dB"),
            Dimension::Probability => format!("probability {value}"),
            Dimension::Schedule if !self.whole.buildable => {
                format!("{} (not buildable)", self.whole.schedule)
            }
            Dimension::Schedule if !self.whole.lossless => {
                format!("{} (lossy)", self.whole.schedule)
            }
            _ => label_text(&value),
        }
    }

    /// The axes that change something for it.
    pub(super) fn live_axes(&self) -> impl Iterator<Item = Dimension> {
        let live = self.axes.keys().filter(|key| !self.screening.idle_axes.contains(key));
        live.cloned().map(Dimension::Axis)
    }

    /// Its schedule, its model and those axes.
    pub(super) fn design(&self) -> String {
        let name = format!("{} on {}", self.whole.schedule, self.whole.model);
        match listed(self.live_axes().map(|axis| self.setting(&axis))) {
            settings if settings.is_empty() => name,
            settings => format!("{name} with {settings}"),
        }
    }

    /// The same as a study file spells it.
    pub(super) fn design_by_keys(&self) -> String {
        let keys = self
            .live_axes()
            .map(|axis| format!(", {} = {}", axis.name(), label_text(&self.value(&axis))));
        format!("{} on {}{}", self.whole.schedule, self.whole.model, keys.collect::<String>())
    }
}

impl Findings {
    /// Shorter than a column's name, as the value's unit says the rest.
    pub(super) fn measure_noun(&self, measure: Measure) -> String {
        match measure {
            Measure::ThroughputPerArea | Measure::PortThroughputPerArea => {
                format!("throughput per {}", self.area_unit().replace('k', ""))
            }
            Measure::PortThroughput => "throughput at the ports".into(),
            _ => Quantity::from(measure).noun().into(),
        }
    }

    /// "p99 latency at most 1000 ns".
    pub(super) fn limit_words(&self, measure: Measure, Limits { min, max }: Limits) -> String {
        if measure == Measure::HasRtl {
            return if max == Some(0.0) { "no Verilog" } else { "Verilog" }.into();
        }
        let spelt = |limit: f64| Quantity::from(measure).spelt_raw(limit, &self.area_unit());
        let ends = [
            min.map(|min| format!("at least {}", spelt(min))),
            max.map(|max| format!("at most {}", spelt(max))),
        ];
        format!("{} {}", self.measure_noun(measure), listed(ends.into_iter().flatten()))
    }
}
