//! `results.csv` and `results.json`.

use std::collections::HashMap;

use serde_json::{Value, json};
use specsc_report::tables::{csv_text, result_columns};

use super::{Findings, Point};
use crate::goal::Measure;

/// These come before the axes.
const LEADING: [&str; 6] = ["code_n", "code_k", "code_origin", "ebn0_db", "model", "schedule"];

impl Point {
    fn fields(&self) -> Vec<(String, String)> {
        let own = [
            ("pareto", self.pareto.to_string()),
            ("meets_constraints", self.meets_constraints.to_string()),
            ("best", self.best.to_string()),
            (Measure::Pes.name(), Measure::Pes.of(&self.whole).unwrap_or_default().to_string()),
        ];
        own.map(|(name, cell)| (name.into(), cell))
            .into_iter()
            .chain(result_columns(&self.whole))
            .collect()
    }
}

impl Findings {
    pub(super) fn csv(&self) -> String {
        const IN_MEMORY: &str = "writing to memory cannot fail";
        // Designs of different kinds have different columns. The widest row gives the order.
        let mut layouts = crate::distinct(
            self.points()
                .map(|point| point.fields().into_iter().map(|(name, _)| name).collect::<Vec<_>>()),
        );
        layouts.sort_by_key(|names| std::cmp::Reverse(names.len()));
        let names = crate::distinct(layouts.iter().flatten().map(String::as_str));
        let trailing: Vec<&str> =
            names.iter().copied().filter(|it| !LEADING.contains(it)).collect();
        let axes = self.axes.iter().map(|axis| match names.contains(&axis.as_str()) {
            true => format!("vary.{axis}"),
            false => csv_text(axis).into(),
        });
        let mut writer = csv::Writer::from_writer(Vec::new());
        let header = LEADING.map(String::from).into_iter().chain(axes);
        writer.write_record(header.chain(trailing.iter().map(|&it| it.into()))).expect(IN_MEMORY);
        for point in self.points() {
            let mut fields: HashMap<String, String> = point.fields().into_iter().collect();
            let mut cell = |name: &str| fields.remove(name).unwrap_or_default();
            let labels = point.axes.values().map(|label| match label {
                Value::String(text) => csv_text(text).into(),
                other => other.to_string(),
            });
            let row = LEADING.map(&mut cell).into_iter().chain(labels);
            writer
                .write_record(row.chain(trailing.iter().map(|name| cell(name))))
                .expect(IN_MEMORY);
        }
        String::from_utf8_lossy(&writer.into_inner().expect(IN_MEMORY)).into()
    }

    /// A line for each point.
    pub(super) fn json(&self) -> String {
        let goal = &self.goal;
        let constraints =
            goal.constraints.iter().map(|(measure, limits)| (measure.name(), json!(limits)));
        let head = [
            ("format", json!(1)),
            ("name", json!(self.name)),
            ("axes", json!(self.axes)),
            ("objective", json!(goal.objective)),
            ("constraints", constraints.collect()),
            ("allow_lossy", json!(goal.allow_lossy)),
        ];
        let head: String =
            head.iter().map(|(key, value)| format!("  \"{key}\": {value},\n")).collect();
        let line = |point| serde_json::to_string(point).expect("plain data is always valid JSON");
        let lines: Vec<String> = self.points().map(line).collect();
        format!("{{\n{head}  \"results\": [\n    {}\n  ]\n}}\n", lines.join(",\n    "))
    }
}
