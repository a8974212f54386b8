//! The agreement table.

use std::collections::BTreeMap;

use specsc_report::document::{Document, Table};
use specsc_report::tables::number::or_dash;

use super::record::{Compared, Entry, FILE, Record};

/// The page, and its first sentence.
pub fn page(record: &Record, stale: usize) -> (Document, String) {
    let results = record.entries().filter_map(|entry| entry.compared.as_ref());
    let sum =
        |count: fn(&Compared) -> u32| results.clone().map(|it| u64::from(count(it))).sum::<u64>();
    let summary = format!(
        "Of {} frames on {} designs, {} differ in cycles, {} in the word, and {} in the cycle or verdict of any of their {} operations.",
        sum(|it| it.frames),
        results.clone().count(),
        sum(|it| it.mismatches[0]),
        sum(|it| it.mismatches[1]),
        sum(|it| it.mismatches[2]),
        sum(|it| it.operations),
    );
    let mut page = Document::new("The simulator against generated hardware");
    page.paragraph(&summary);
    if stale > 0 {
        page.paragraph(format!(
            "These results are old: {stale} of them are of earlier Verilog or cycles than today's."
        ));
    }
    page.paragraph(
        "The bench leaves random gaps on every handshake. Cycles are means. Verdicts are the hardware's own, as accepted / \
         rejected. Port cycles are those from one frame to the next, in a second run with no gaps.",
    );
    let errors =
        results.filter_map(|it| it.port_cycles).map(|[model, rtl]| (model / rtl - 1.0).abs());
    let mut errors: Vec<f64> = errors.collect();
    errors.sort_by(f64::total_cmp);
    if let Some(worst) = errors.last() {
        page.paragraph(format!(
            "At the ports the simulator chooses when each frame enters, begins and leaves. Over {} designs the model is off by {:.1}% in the median, and by {:.1}% at worst.",
            errors.len(),
            100.0 * errors[errors.len() / 2],
            100.0 * worst
        ));
    }
    if !record.designs.is_empty() {
        page.heading("Chosen designs").table(table(&record.designs));
    }
    if !record.random.is_empty() {
        page.heading("Random designs").table(coverage(&record.random));
        page.table(table(&record.random).folded("Each design"));
    }
    page.heading("How to make it again").paragraph(format!(
        "With a copy of {FILE} in DIR, this command runs the designs whose Verilog or cycles have changed, and writes \
         this page. With --no-tools it fails if there is one."
    ));
    page.code("specsc prove --out DIR");
    (page, summary)
}

fn table(entries: &[Entry]) -> Table {
    let row = |entry: &Entry| {
        let it = entry.compared.as_ref()?;
        let mean = |total: u64| format!("{:.2}", total as f64 / f64::from(it.frames));
        let ports =
            [0, 1].map(|side| or_dash(it.port_cycles, |cycles| format!("{:.1}", cycles[side])));
        let cells = [
            entry.design.replace(" --set", ""),
            it.simulator.clone(),
            mean(it.cycles),
            or_dash(it.rtl_cycles, mean),
            format!("{} / {}", it.verdicts[0], it.verdicts[1]),
        ];
        let wrong = it.mismatches.iter().max().copied().unwrap_or(0).to_string();
        Some(cells.into_iter().chain(ports).chain([wrong]).collect())
    };
    #[rustfmt::skip]
    let header = [
        "Design", "Run in", "Simulator's cycles", "RTL's cycles", "Verdicts", "Model's port cycles",
        "RTL's port cycles", "Wrong frames",
    ];
    Table::new(header, entries.iter().filter_map(row)).text_columns(2)
}

/// Each key that the designs set, with how many have each value.
fn coverage(entries: &[Entry]) -> Table {
    let mut counts = BTreeMap::<String, BTreeMap<(usize, String), u32>>::new();
    for words in entries.iter().filter_map(|entry| shlex::split(&entry.design)) {
        for pair in
            words.chunks_exact(2).filter(|it| ["--n", "--schedule", "--set"].contains(&&*it[0]))
        {
            let (key, value) = pair[1].split_once('=').unwrap_or((&pair[0], &pair[1]));
            let (key, value) = match key.split_once(".extra_cycles.") {
                Some((unit, operation)) => (format!("{unit}.extra_cycles"), operation),
                None => (key.to_string(), value),
            };
            // Shorter first, so that numbers are in order.
            *counts.entry(key).or_default().entry((value.len(), value.into())).or_default() += 1;
        }
    }
    let rows = counts.into_iter().map(|(key, values)| {
        let values: Vec<String> =
            values.iter().map(|((_, value), count)| format!("{value} ({count})")).collect();
        vec![key, values.join(", ")]
    });
    Table::new(["Key", "Values (designs)"], rows).text_columns(2)
}
