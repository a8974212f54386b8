//! What `specsc tune` prints.

use specsc_arch::{Algorithm, NodeSet};
use specsc_explore::Requirement;
use specsc_explore::tune::{Comparison, Method, Priced, Score, Technique, TunedAlgorithm};
use specsc_report::tables::number::{or_dash, rounded};
use specsc_report::tables::{aligned, wrapped};

fn count(nodes: &NodeSet) -> String {
    match nodes {
        NodeSet::All => "all".into(),
        NodeSet::Ids(ids) => ids.len().to_string(),
    }
}

/// The techniques beyond speculation and the first two exits, where the schedule has them.
fn further(schedule: &Algorithm) -> String {
    let exits = &schedule.exits;
    let phrases = [
        (Technique::Early, format!("; checked early: {}", count(&exits.early))),
        (Technique::TreeParity, format!("; with tree_parity: {}", count(&exits.tree_parity))),
        (Technique::Chain, format!("; chains of up to {}", exits.chain.unwrap_or(1))),
        (Technique::Zeros, "; zeros filled".into()),
        (Technique::LookAhead, "; look-ahead on idle PEs".into()),
    ];
    phrases.into_iter().filter(|(it, _)| it.is_in(schedule)).map(|(_, phrase)| phrase).collect()
}

fn prices(priced: &[Priced]) -> String {
    let Some(plain) = priced.first() else { return String::new() };
    let row = |it: &Priced| {
        let per_area = 1000.0 * it.port_mbps / it.area.total;
        let figures = [it.clock_mhz, it.mean_ns, it.area.total, it.port_mbps, per_area];
        std::iter::once(it.schedule.clone()).chain(figures.map(rounded)).collect()
    };
    let per_area = format!("Mb/s per 1000 {}", plain.area.unit);
    let header = ["schedule", "MHz", "mean ns", &plain.area.unit, "Mb/s", &per_area];
    let rows = std::iter::once(header.map(String::from).into()).chain(priced.iter().map(row));
    format!(
        "\nEstimates at the tuned Eb/N0. Throughput is coded, with loading counted:\n\n{}",
        aligned(rows, 1)
    )
}

pub(super) fn requirement(requirement: Option<Requirement>) -> String {
    requirement.map_or(String::new(), |needed| {
        wrapped(&format!(
            "A FER of {:e} takes Eb/N0 = {:.2} dB, which is {:.2} dB more than in float (by {}).",
            needed.target_fer, needed.required_ebn0_db, needed.loss_db, needed.required_by
        ))
    })
}

pub(super) fn text(tuned: &TunedAlgorithm, purpose: &str, method: Method) -> String {
    let schedule = &tuned.schedule;
    let speculation = schedule
        .speculation
        .as_ref()
        .map_or("0".into(), |it| format!("{} ({}, {})", count(&it.nodes), it.verify, it.late));
    let mut text = wrapped(&format!(
        "Tuned for {purpose}, from {} trials. Nodes that speculate: {speculation}; with syndrome: {}; with parity: {}{}.",
        tuned.schedules_tried,
        count(&schedule.exits.syndrome),
        count(&schedule.exits.parity),
        further(schedule)
    ));
    let rival = &tuned.best_rival;
    match method {
        _ if tuned.improved => {}
        Method::Search { .. } => {
            text += &wrapped(&format!(
                "Nothing that was tried beats {rival}, so the file holds that schedule."
            ))
        }
        Method::Threshold(_) => {
            text += &wrapped(&format!("The threshold rule does not beat {rival}."))
        }
    }
    let score = |score: Score| format!("{} / {}", rounded(score.mean), score.p99);
    let row = |it: &Comparison| {
        let gain = format!("{:.1} ±{:.1}", it.gain, it.gain_ci95.high - it.gain);
        vec![
            or_dash(it.ebn0_db, |ebn0| format!("{ebn0} dB")),
            score(it.leaves_alone),
            score(it.best_rival),
            score(it.tuned),
            gain,
        ]
    };
    let header = ["Eb/N0", "leaves alone", rival, "tuned", "mean saved"].map(String::from).into();
    let frames = tuned.held_out.first().map_or(0, |it| it.frames);
    text += &format!(
        "\nCycles, mean / p99, on {frames} frames that were neither tuned nor selected on:\n\n"
    );
    text + &aligned(std::iter::once(header).chain(tuned.held_out.iter().map(row)), 1)
        + &prices(&tuned.priced)
        + &format!(
            "\n{}",
            wrapped(&format!(
                "{rival} is the best shipped schedule that was allowed; the saving is over it, with its 95% interval."
            ))
        )
}
