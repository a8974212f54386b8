//! What attempts add to the hardware.

use std::collections::BTreeSet;

use specsc_bind::internal::blocks;
use specsc_explore::Timing;

use crate::{NOISE, experiment, reed_muller};

const MODEL: &str = "llr: {channel_bits: 5, internal_bits: 6}, main: {pes: 8}";
const LEAVES: &str = "leaves: [R0, R1, REP, SPC]";

fn timing(model: &str, attempts: &str) -> Timing {
    let design =
        experiment(&reed_muller(64, 3), &format!("{MODEL}{model}"), &format!("{LEAVES}{attempts}"));
    design.unwrap().evaluate(NOISE, 64).remove(0).point.timing.unwrap()
}

#[test]
fn each_kind_has_its_own_blocks_and_they_are_marked() {
    let kinds = [
        ("flip", &["CRC", "flips", "kept word", "sorter of decisions"][..]),
        ("perturb", &["CRC", "changed LLRs", "noise source"]),
        (
            "ensemble",
            &["CRC", "changed LLRs", "likelihood of a word", "most likely word", "permutations"],
        ),
    ];
    for (kind, expected) in kinds {
        let schedule = format!("{LEAVES}, attempts: {{kind: {kind}, count: 4}}");
        let design =
            experiment(&reed_muller(64, 3), &format!("{MODEL}, restart: true"), &schedule).unwrap();
        let decoder = blocks(&design.bound(0), &[]);
        let marked = decoder.placed().into_iter().filter(|placed| placed.lacks_circuit.is_some());
        let marked: BTreeSet<&str> = marked.map(|placed| placed.name).collect();
        assert_eq!(Vec::from_iter(marked), expected);
    }
}

#[test]
fn memory_grows_by_what_a_kind_keeps() {
    let added = |model: &str, attempts: &str| {
        timing(model, attempts).memory_bits.total - timing("", "").memory_bits.total
    };
    // Each entry of the sorter has an LLR and a position.
    assert_eq!(added("", ", attempts: {kind: flip, count: 4}"), 4 * (6 + 6));
    assert_eq!(added(", restart: true", ", attempts: {kind: flip, count: 4}"), 4 * (6 + 6) + 64);
    assert_eq!(added(", restart: true", ", attempts: {kind: perturb, count: 4}"), 64 * 5);
    assert_eq!(added("", ", attempts: {kind: ensemble, count: 4}"), 64 * 5 + 64);
}

#[test]
fn a_place_to_run_ahead_is_paid_for_only_where_it_is_used() {
    let (alone, units) =
        (", attempts: {kind: perturb, count: 4}", ", speculative: {units: 2, pes: 8}");
    let ahead = |place: &str| format!(", attempts: {{kind: perturb, count: 4, ahead: {place}}}");
    let gates = |model: &str, attempts: &str| timing(model, attempts).area_gates.total;
    assert_eq!(gates(units, alone), gates("", alone));
    // Each unit is a whole decoder.
    let on_units = timing(units, &ahead("units"));
    assert!(on_units.area_gates.total > gates("", alone) + 2.0 * gates("", ""));
    assert!(
        on_units.pes.speculative == 16 && (0.1..1.0).contains(&on_units.utilization.speculative)
    );
    let in_slots = gates(", frames_in_flight: 2", &ahead("slots"));
    assert!(gates("", alone) < in_slots && in_slots < gates(", frames_in_flight: 2", alone));
    assert_eq!(gates(", cores: 2", &ahead("cores")), gates(", cores: 2", alone));
}
