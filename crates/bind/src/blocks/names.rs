//! What the area by block calls each circuit, in every architecture.

pub const PES: &str = "PEs";
pub const LEAVES: &str = "leaves";
pub const CHANNEL_MEMORY: &str = "channel memory";
pub const LLR_MEMORY: &str = "LLR memory";
pub const PARTIAL_SUMS: &str = "partial sums";
pub const HARD_DECISIONS: &str = "hard decisions";
pub const SEQUENCER: &str = "sequencer and program";
pub const PIPELINE_CONTROL: &str = "pipeline control";
pub const EXITS: &str = "exits";
pub const TESTS: &str = "tests of candidates";
pub const DISPATCH: &str = "dispatch of jobs";
pub const METRICS: &str = "path metrics";
pub const SORTER: &str = "path sorter";
pub const CRCS: &str = "CRCs of the paths";
pub const FIRST_PASS: &str = "leaves of the first pass";
pub const RATE_RECOVERY: &str = "rate recovery";
pub const CONSTRUCTION: &str = "construction of the code";
pub const PORTS: &str = "ports";

/// The block whose circuit a key changes.
pub(super) fn changed_by(key: &str) -> &'static str {
    let mut parts = key.split('.');
    match (parts.next().unwrap_or_default(), parts.next()) {
        ("llr" | "bits_by_size", _) | ("main", Some("pes" | "layout")) => PES,
        ("speculative" | "dispatch" | "dispatch_cycles" | "read_ports" | "frames_in_flight", _) => {
            DISPATCH
        }
        ("leaves" | "custom_leaves", _) => LEAVES,
        ("list" | "paths", _) => SORTER,
        ("speculation", _) => TESTS,
        ("exits", _) => EXITS,
        ("ports" | "streaming" | "cores", _) => PORTS,
        _ => SEQUENCER,
    }
}
