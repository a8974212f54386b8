//! Predicted error rates, required Eb/N0, and what rests on them.

#[path = "../common/mod.rs"]
mod common;
mod construction;
mod predicted;
mod required;
mod studies;

use common::Scratch;
use serde_json::Value;

/// The first result of `specsc ber`.
fn ber(arguments: &str) -> Value {
    Scratch::new().json(&format!("ber {arguments}"))["results"][0].take()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

fn predicted(arguments: &str) -> f64 {
    number(&ber(&format!("{arguments} --method density"))["fer"]["value"])
}

/// Channel, internal and fraction bits, as a flag.
fn widths(channel: u32, internal: u32, fraction: u32) -> String {
    format!(
        "--set 'llr={{channel_bits: {channel}, internal_bits: {internal}, fraction_bits: {fraction}}}'"
    )
}

#[track_caller]
fn assert_within(factor: f64, ours: f64, theirs: f64, what: &str) {
    assert!(
        ours < theirs * factor && theirs < ours * factor,
        "{what}: {ours:e} against {theirs:e}"
    );
}
