//! Advice as text, JSON and CSV.

use serde_json::json;
use specsc_report::internal::where_time_goes;
use specsc_report::tables::number::rounded;
use specsc_report::tables::{aligned, csv_text, json_text, wrapped};
use specsc_report::wording::{counted, listed};

use super::{Advice, Change};

const LEGEND: &str = "Throughput is coded, at the ports. The order is by time multiplied by area, \
    where time is latency, or the time between frames if that gains more. Gains do not add up: take \
    one change, and ask again.";

pub fn advice_text(all: &[Advice]) -> String {
    let each: Vec<String> = all.iter().map(Advice::text).collect();
    format!("{}\n{}", each.join("\n"), wrapped(LEGEND))
}

pub fn advice_json(all: &[Advice]) -> String {
    json_text(&json!({"format": 1, "advice": all}))
}

/// A row for each design as it is, with an empty `set`, and then one for each change.
pub fn advice_csv(all: &[Advice]) -> String {
    const IN_MEMORY: &str = "writing to memory cannot fail";
    let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
    let header = "model schedule set description cycles_mean clock_mhz latency_ns port_mbps \
                  area_gates_total has_rtl time_by_area has_more_errors";
    writer.write_record(header.split_whitespace()).expect(IN_MEMORY);
    for Advice { model, schedule, present, changes, .. } in all {
        let unchanged = Change {
            set: String::new(),
            description: "",
            measures: *present,
            time_by_area: 1.0,
            has_more_errors: false,
        };
        for Change { set, description, measures, time_by_area, has_more_errors } in
            [&unchanged].into_iter().chain(changes)
        {
            let names = (csv_text(model), csv_text(schedule), set, description);
            writer.serialize((names, measures, time_by_area, has_more_errors)).expect(IN_MEMORY);
        }
    }
    String::from_utf8_lossy(&writer.into_inner().expect(IN_MEMORY)).into()
}

impl Advice {
    fn text(&self) -> String {
        let (present, code) = (self.present, &self.result.provenance.code);
        let state = format!(
            "{} on {}, for the ({}, {}) code: {} ns at {} MHz, {} Mb/s and {} {}, as estimated on {}. {}",
            self.schedule,
            self.model,
            code.n,
            code.k,
            rounded(present.latency_ns),
            rounded(present.clock_mhz),
            rounded(present.port_mbps),
            rounded(present.area_gates_total / 1000.0),
            self.area_unit,
            self.target,
            where_time_goes(&self.result).unwrap_or_default(),
        );
        let causes =
            self.pipeline_fill_by_cause.labelled().into_iter().filter(|cause| cause.1 > 0.0);
        let state =
            match listed(causes.map(|(cause, cycles)| format!("{cause} {}", rounded(cycles)))) {
                causes if causes.is_empty() => state,
                causes => format!("{state} Cycles of pipeline fill: {causes}."),
            };
        let tried = counted(self.changes_tried as u64, "single change");
        if self.changes.is_empty() {
            return format!(
                "{}\nOf {tried} on the same frames, none saves time.\n",
                wrapped(&state)
            );
        }
        let header = ["latency", "Mb/s", "area", "cycles", "clock"].map(String::from).into();
        let numbers = aligned(
            [header].into_iter().chain(self.changes.iter().map(|change| self.shares(change))),
            0,
        );
        let flags = ["change".into()]
            .into_iter()
            .chain(self.changes.iter().map(|change| self.flag(change)));
        let indent = " ".repeat(numbers.lines().next().map_or(0, str::len) + 2);
        let rows: String = numbers
            .lines()
            .zip(flags)
            .map(|(numbers, flag)| {
                format!("{numbers}  {}\n", flag.replace('\n', &format!("\n{indent}")))
            })
            .collect();
        format!("{}\nOf {tried} on the same frames, these save time:\n\n{rows}", wrapped(&state))
    }

    fn shares(&self, Change { measures: new, .. }: &Change) -> Vec<String> {
        let old = self.present;
        let ratios = [
            new.latency_ns / old.latency_ns,
            new.port_mbps / old.port_mbps,
            new.area_gates_total / old.area_gates_total,
            new.cycles_mean / old.cycles_mean,
            new.clock_mhz / old.clock_mhz,
        ];
        let share = |ratio: f64| match (100.0 * (ratio - 1.0)).round() {
            whole if whole == 0.0 || !whole.is_finite() => "0%".into(),
            whole => format!("{whole:+}%"),
        };
        ratios.map(share).into()
    }

    /// Its `--set`, and on a second line what that does.
    fn flag(&self, Change { set, description, measures, has_more_errors, .. }: &Change) -> String {
        let loses_rtl = if self.present.has_rtl && !measures.has_rtl { "; no Verilog" } else { "" };
        let errors = if *has_more_errors { "; more frame errors" } else { "" };
        let quote = if set.contains('[') { "'" } else { "" };
        format!("--set {quote}{set}{quote}\n  {description}{loses_rtl}{errors}")
    }
}
