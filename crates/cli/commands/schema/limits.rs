//! The limits that the program checks, as JSON Schema says them. `tests/schemas` tries every key
//! on both, and names any that is missing here.

use serde_json::{Value, json};

const MAX_SIZE: f64 = (1 << 20) as f64;

#[derive(Clone, Copy)]
pub enum Limit {
    Within(f64, f64),
    /// The exponents, both included.
    PowerOfTwo(u32, u32),
    ZeroOrPowerOfTwo(u32, u32),
    /// Of every number in a map, or of a lone number in its place.
    Each(&'static Limit),
}

use Limit::*;

/// The keys of models, schedules and targets, wherever they stand.
pub const OF_DESIGNS: &[(&str, Limit)] = &[
    ("clock_mhz", Within(0.001, 1e6)),
    ("logic_delay_ns", Within(0.01, 1000.0)),
    ("register_overhead_ns", Within(0.0, 1000.0)),
    ("adder_level_ns", Within(0.0, 1000.0)),
    ("gate_level_ns", Within(0.0, 1000.0)),
    ("channel_bits", Within(2.0, 32.0)),
    ("internal_bits", Within(2.0, 32.0)),
    ("fraction_bits", Within(0.0, 24.0)),
    ("bits_by_size", Each(&Within(1.0, 32.0))),
    ("channel_scale", Within(0.001, 1000.0)),
    ("units", Within(0.0, 1024.0)),
    ("pes", PowerOfTwo(0, 20)),
    ("pipeline_depth", Within(1.0, 256.0)),
    ("extra_cycles", Each(&Each(&Within(0.0, 1e4)))),
    ("initiation_interval", Within(1.0, MAX_SIZE)),
    ("logic_per_stage", Within(1.0, 1000.0)),
    ("leaf_lanes", PowerOfTwo(3, 20)),
    ("leaf_stages", Each(&Within(0.0, 256.0))),
    ("dispatch_cycles", Within(0.0, 1e4)),
    ("commit_cycles", Within(0.0, 1e4)),
    ("flush_cycles", Within(0.0, 1e4)),
    ("frames_in_flight", Within(1.0, 64.0)),
    ("cores", Within(1.0, 64.0)),
    ("read_ports", Within(1.0, 1025.0)),
    ("line_rate_mbps", Within(0.001, 1e9)),
    ("bus_bits", Within(1.0, 32.0 * MAX_SIZE)),
    ("buffer_frames", Within(0.0, 65536.0)),
    ("target_loss", Within(1e-9, 0.5)),
    ("above", ZeroOrPowerOfTwo(1, 20)),
    ("llrs_per_beat", PowerOfTwo(0, 20)),
    ("bits_per_beat", PowerOfTwo(3, 20)),
    ("metric_bits", Within(2.0, 48.0)),
    ("sort_cycles", Within(1.0, 1000.0)),
    ("copy_cycles", Within(0.0, 1000.0)),
    ("leaf_limits", Each(&PowerOfTwo(0, 31))),
    ("leaf_sums", Within(1.0, MAX_SIZE)),
    ("cycles", Within(0.0, 1000.0)),
    ("chain", Within(1.0, u32::MAX as f64)),
    ("largest", PowerOfTwo(0, 20)),
    ("list", Within(1.0, 32.0)),
    ("count", Within(1.0, 1024.0)),
    ("order", Within(1.0, 8.0)),
    ("alpha", Within(0.01, 100.0)),
    ("noise", Within(0.001, 1000.0)),
    ("mean", Within(0.0, 1000.0)),
    ("worst", Within(0.0, 1000.0)),
    ("ranked_right", Within(0.0, 1.0)),
];

pub const OF_STUDIES: &[(&str, Limit)] = &[
    ("n", PowerOfTwo(1, 20)),
    ("k", Within(1.0, MAX_SIZE)),
    ("design_ebn0", Within(-100.0, 100.0)),
    ("index_base", Within(0.0, 1.0)),
    ("frames", Within(1.0, 1e13)),
];

impl Limit {
    /// It says nothing about a value that is not a number.
    pub fn schema(self) -> Value {
        let one_of = |values: Vec<u64>| json!({"if": {"type": "number"}, "then": {"enum": values}});
        let plain = |it: f64| if it.fract() == 0.0 { json!(it as i64) } else { json!(it) };
        match self {
            Within(least, most) => json!({"minimum": plain(least), "maximum": plain(most)}),
            PowerOfTwo(least, most) => one_of((least..=most).map(|it| 1 << it).collect()),
            ZeroOrPowerOfTwo(least, most) => {
                one_of([0].into_iter().chain((least..=most).map(|it| 1 << it)).collect())
            }
            Each(limit) => {
                json!({"allOf": [limit.schema()], "additionalProperties": limit.schema()})
            }
        }
    }
}

fn has(key: &str) -> Value {
    json!({"required": [key], "properties": {key: {"not": {"type": "null"}}}})
}

/// How the keys of a schedule depend on each other.
pub fn of_a_schedule() -> Value {
    let is = |key: &str, value: Value| json!({"type": "object", "required": [key], "properties": {key: value}});
    let by_crc = is("verify", json!({"type": "string", "pattern": "^[cC][rR][cC]$"}));
    let without = json!({"if": {"type": "object"}, "then": {"not": has("polynomial")}});
    json!([
        {"if": is("adaptive", json!({"const": true})), "then": has("list")},
        {"not": {"allOf": [has("attempts"), has("list")]}},
        {"properties": {"speculation": {"if": by_crc, "then": has("polynomial"), "else": without}}},
    ])
}

/// How the keys of a model depend on each other.
pub fn of_a_model() -> Value {
    let pool = json!({"if": {"type": "object"}, "then": has("units")});
    json!([
        {"not": {"allOf": [has("clock_mhz"), has("technology")]}},
        {"if": has("programmable"), "then": has("ports")},
        {"properties": {
            "main": {"not": has("units")},
            "speculative": {"allOf": [pool], "items": pool, "maxItems": 16},
        }},
    ])
}
