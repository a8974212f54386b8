//! The single changes that are tried on a design.

use serde_json::{Value, json};
use specsc_arch::{Override, apply_overrides};
use specsc_explore::Design;

/// How a key's new value follows from its present one.
#[derive(Clone, Copy)]
enum Step {
    /// To this YAML value.
    To(&'static str),
    /// The same, if the key is set.
    Replace(&'static str),
    /// A further item in its list.
    Add(&'static str),
    Double,
    Halve,
    /// By one, from a default of 1.
    More,
    Fewer,
}

use Step::{Add, Double, Fewer, Halve, More, Replace, To};

/// None changes the LLRs' widths or a list's size, so none trades errors for time.
const CHANGES: &[(&str, Step, &str)] = &[
    ("main.pes", Double, "twice the PEs"),
    ("main.pes", Halve, "half the PEs"),
    ("main.pipeline_depth", More, "a deeper pipeline"),
    ("main.pipeline_depth", Fewer, "a shallower pipeline"),
    ("main.chaining", To("true"), "start on the first results of the last operation"),
    ("main.fused", Add("combine"), "update partial sums in no cycle of their own"),
    ("main.merged", Add("g-R1"), "merge g with a rate-1 leaf"),
    ("main.merged", Add("g-SPC"), "merge g with an SPC leaf"),
    ("main.merged", Add("REP-SPC"), "decode REP and SPC leaves of 4 together"),
    ("main.merged", Add("two-bit"), "decide two bits at once"),
    ("main.merged", Add("look-ahead"), "work out both results of g beside f"),
    ("main.leaf_lanes", Double, "wider leaf decoders"),
    ("main.leaf_lanes", Halve, "narrower leaf decoders"),
    ("main.leaf_stages", Replace("0"), "no extra stage in the leaf decoders"),
    ("main.leaf_stages", To("1"), "one extra stage in the leaf decoders"),
    ("main.leaf_stages", To("2"), "two extra stages in the leaf decoders"),
    ("ram.bypass", To("true"), "let small nodes bypass the RAM"),
    ("ram.read_cycles", More, "a further register after the RAM"),
    ("ram.read_cycles", Fewer, "a register fewer after the RAM"),
    ("frames_in_flight", More, "a further frame in flight"),
    ("read_ports", Double, "twice the read ports"),
    ("ports.llrs_per_beat", Double, "a wider input"),
    ("ports.bits_per_beat", Double, "a wider output"),
    ("commit_cycles", Replace("0"), "commit an accepted word at once"),
    ("flush_cycles", Replace("0"), "flush the pipeline at once"),
    ("dispatch_cycles", Replace("0"), "start a speculative job at once"),
    ("speculative.units", Double, "twice the speculative units"),
    ("speculative.pes", Double, "wider speculative units"),
    ("paths.sorter", To("pruned"), "a pruned sorter"),
    ("leaves", To("[R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]"), "the eight leaves of Fast-SSC"),
    ("leaves", To("[R0, R1, REP, SPC]"), "only the four common leaves"),
    ("leaves", To("[R0, R1]"), "only rate-0 and rate-1 leaves"),
    ("exits.syndrome", To("all"), "finish a node whose hard decisions are a codeword"),
    ("exits.early", To("all"), "check a node while its LLRs are computed"),
    ("exits.parity", To("all"), "speculative special nodes"),
    ("exits.largest", Double, "check larger nodes too"),
    ("speculation", Replace("null"), "no speculation on right branches"),
    ("speculation.late", To("race"), "never wait for a speculated branch"),
    ("speculation.verify", To("margin"), "a test that accepts more branches"),
    ("adaptive", To("true"), "SC first, and the list only if the CRC fails"),
];

/// A key under one of these is changed only where the design has that section.
const OPTIONAL_SECTIONS: [&str; 4] = ["ram", "ports", "speculative", "speculation"];

/// A design with one change.
pub struct Trial {
    pub change: Override,
    pub words: &'static str,
    pub design: Design,
}

/// Every change that gives another design with valid keys. It may still not fit the code.
pub fn trials(design: &Design, n: usize) -> Vec<Trial> {
    let files = [design.model.to_json(), design.schedule.to_json()];
    let present = |key: &str| {
        let in_file = |file| key.split('.').try_fold(file, |tree: &Value, part| tree.get(part));
        files.iter().find_map(in_file).filter(|value| !value.is_null())
    };
    let trial = |&(key, step, words): &(&str, Step, &'static str)| {
        let section = key.split('.').next()?;
        if OPTIONAL_SECTIONS.contains(&section) && present(section).is_none() {
            return None;
        }
        let change = Override { key: key.into(), value: step.applied(key, present(key), n)? };
        let (mut models, mut schedules) = ([design.model.clone()], [design.schedule.clone()]);
        apply_overrides(&mut models, &mut schedules, std::slice::from_ref(&change)).ok()?;
        let ([model], [schedule]) = (models, schedules);
        let is_new = [model.to_json(), schedule.to_json()] != files;
        is_new.then_some(Trial { change, words, design: Design { model, schedule } })
    };
    CHANGES.iter().filter_map(trial).collect()
}

impl Step {
    fn applied(self, key: &str, present: Option<&Value>, n: usize) -> Option<Value> {
        let count =
            present.and_then(|value| value.as_u64().or((value == "full").then_some(n as u64 / 2)));
        let parsed = |text: &str| Some(format!("{key}={text}").parse::<Override>().ok()?.value);
        match self {
            To(text) => parsed(text),
            Replace(text) => present.and(parsed(text)),
            Add(item) => {
                let mut items = present.and_then(Value::as_array).cloned().unwrap_or_default();
                items.extend((!items.contains(&json!(item))).then(|| json!(item)));
                Some(items.into())
            }
            Double => Some(json!(2 * count?)),
            Halve => Some(json!(count? / 2)),
            More => Some(json!(count.unwrap_or(1) + 1)),
            Fewer => Some(json!(count?.checked_sub(1)?)),
        }
    }
}
