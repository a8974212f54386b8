//! `plots` and `compare`: read, and checked against the study before any frame is decoded.

use std::cell::OnceCell;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;
use specsc_files::yaml::Document;
use specsc_files::{InputError, excerpt, same_name, unknown_name};
use specsc_report::tables::result_columns;

use super::ranges::expanded;
use super::shapes::{Entries, List};
use crate::goal::{Limits, Measure};
use crate::plan::Plan;
use crate::presentation::{Condition, Dimension, PlotPlan, PlotStyle, Scale, Variable, label_text};
use crate::quantity::Quantity;

const MAX_FIGURES: usize = 100;

/// A figure for each `y`.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a plot such as {x: main.pes, y: latency_ns}")]
#[schemars(rename = "Plot")]
pub(super) struct PlotEntry {
    /// A key under `vary`, one of ebn0, model, schedule and code, or a measure.
    x: String,
    /// Measures, or other numeric columns of results.csv.
    y: List<String>,
    /// What has a line for each of its values. Default: schedule.
    series: Option<List<String>>,
    /// What has a panel for each of its values. Default: code, if there are several.
    panels: Option<List<String>>,
    /// Keeps the points with one of these values, or within {min, max}.
    #[serde(default)]
    filter: Entries<String, Value>,
    /// Keys of which each point takes the best value. Others are held at the best point's.
    best_of: Option<List<String>>,
    /// If x is a measure, the key along which points are joined. Default: the Pareto front.
    along: Option<String>,
    /// The file's name, without its ending. Default: Y-by-X.
    name: Option<String>,
    caption: Option<String>,
    x_label: Option<String>,
    y_label: Option<String>,
    x_scale: Option<Scale>,
    y_scale: Option<Scale>,
    /// Whether a table of the numbers follows the figure.
    #[serde(default)]
    table: bool,
}

/// What the names in a study's `plots` can stand for.
pub(super) struct Names<'a> {
    document: &'a Document,
    plan: &'a Plan,
    dimensions: Vec<Dimension>,
    columns: OnceCell<Vec<String>>,
}

impl<'a> Names<'a> {
    pub fn new(document: &'a Document, plan: &'a Plan, noise: &Dimension) -> Self {
        Self {
            document,
            plan,
            dimensions: Dimension::all(noise, &plan.axes),
            columns: OnceCell::new(),
        }
    }

    pub fn plots(&self, entries: &[PlotEntry]) -> Result<Vec<PlotPlan>, InputError> {
        if entries.iter().map(|entry| entry.y.0.len()).sum::<usize>() > MAX_FIGURES {
            let cause = format!("has more than the limit of {MAX_FIGURES} figures");
            return Err(self.document.error_at("plots", cause));
        }
        let mut plots = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            for y in &entry.y.0 {
                plots.push(self.plot(entry, y).map_err(|(key, cause)| {
                    self.document.error_at(&format!("plots.{index}.{key}"), cause)
                })?);
            }
        }
        Ok(plots)
    }

    pub fn about(&self, key: &str) -> Result<Dimension, InputError> {
        self.dimension(key).map_err(|cause| self.document.error_at("about", cause))
    }

    pub fn compare(
        &self,
        pairs: &Entries<String, List<String>>,
    ) -> Result<Vec<(String, String)>, InputError> {
        let pair = |(ours, rival): (&String, &String)| {
            let known = Condition::Among(vec![ours.as_str().into(), rival.as_str().into()]);
            match self.check_values(&Dimension::Schedule, &known) {
                Ok(()) => Ok((ours.clone(), rival.clone())),
                Err(cause) => Err(self.document.error_at("compare", cause)),
            }
        };
        let all =
            pairs.0.iter().flat_map(|(ours, rivals)| rivals.0.iter().map(move |it| (ours, it)));
        all.map(pair).collect()
    }

    /// The error has the entry's key that is at fault.
    fn plot(&self, entry: &PlotEntry, y: &str) -> Result<PlotPlan, (&'static str, String)> {
        let at = |key: &'static str| move |cause: String| (key, cause);
        let dimensions = |key, list: &Option<List<String>>| {
            let names = list.iter().flat_map(|list| &list.0);
            names.map(|name| self.dimension(name)).collect::<Result<Vec<_>, _>>().map_err(at(key))
        };
        let x = self.variable(&entry.x).map_err(at("x"))?;
        let mut plot = PlotPlan::new(x, self.quantity(y, &[]).map_err(at("y"))?);
        plot.panels = dimensions("panels", &entry.panels)?;
        plot.best_of = dimensions("best_of", &entry.best_of)?;
        plot.along =
            entry.along.as_ref().map(|it| self.dimension(it)).transpose().map_err(at("along"))?;
        if plot.along.is_some() && matches!(plot.x, Variable::Dimension(_)) {
            return Err(("along", "is only for a plot whose x is a measure".into()));
        }
        if !plot.best_of.iter().all(Dimension::is_of_design) {
            return Err(("best_of", "points of different codes or Eb/N0 are not compared".into()));
        }
        let mut used: Vec<&Dimension> =
            plot.along.iter().chain(&plot.panels).chain(&plot.best_of).collect();
        let series = match entry.series {
            Some(_) => dimensions("series", &entry.series)?,
            None => plot.series.iter().filter(|it| !used.contains(it)).cloned().collect(),
        };
        used.extend(series.iter().chain(plot.track().filter(|_| plot.along.is_none())));
        if let Some(twice) = (0..used.len()).find(|&it| used[..it].contains(&used[it])) {
            let name = used[twice].name();
            return Err((
                "x",
                format!("`{name}` is in two of x, along, series, panels and best_of"),
            ));
        }
        plot.series = series;
        for (name, written) in &entry.filter.0 {
            plot.filter.push(self.filter(name, written).map_err(at("filter"))?);
        }
        plot.name = match &entry.name {
            Some(name) if name.trim_matches(['.', ' ']).is_empty() => {
                return Err(("name", "is empty".into()));
            }
            Some(name) if entry.y.0.len() > 1 => format!("{name}-{}", plot.name),
            name => name.clone().unwrap_or(plot.name),
        };
        let PlotEntry { x_scale, y_scale, table, .. } = *entry;
        let [caption, x_label, y_label] =
            [&entry.caption, &entry.x_label, &entry.y_label].map(Clone::clone);
        plot.style = PlotStyle { caption, x_label, y_label, x_scale, y_scale, table };
        Ok(plot)
    }

    fn filter(&self, name: &str, written: &Value) -> Result<(Variable, Condition), String> {
        let variable = self.variable(name)?;
        let condition = match written {
            Value::Object(_) => {
                let limits = Limits::deserialize(written).map_err(|it| format!("{name}: {it}"))?;
                limits
                    .fault()
                    .map_or(Ok(Condition::Within(limits)), |it| Err(format!("{name} {it}")))?
            }
            _ => {
                let items = written.as_array().cloned().unwrap_or_else(|| vec![written.clone()]);
                let values = items.into_iter().map(expanded).collect::<Result<Vec<_>, _>>()?;
                Condition::Among(values.concat())
            }
        };
        if let Variable::Dimension(dimension) = &variable {
            self.check_values(dimension, &condition)?;
        }
        Ok((variable, condition))
    }

    /// Each value that a condition lists must be one that the study has.
    fn check_values(&self, dimension: &Dimension, condition: &Condition) -> Result<(), String> {
        let (Condition::Among(wanted), plan) = (condition, self.plan) else { return Ok(()) };
        let all: Vec<Value> = match dimension {
            Dimension::Code => plan.code_labels().into_iter().map(Value::from).collect(),
            Dimension::Ebn0 => {
                plan.codes.iter().flat_map(|it| &it.ebn0_db).map(|&it| it.into()).collect()
            }
            Dimension::Esn0 | Dimension::Probability => return Ok(()),
            Dimension::Model => plan.models.iter().map(|it| it.name.as_str().into()).collect(),
            Dimension::Schedule => {
                plan.schedules.iter().map(|it| it.name.as_str().into()).collect()
            }
            Dimension::Axis(name) => {
                let axis = plan.axes.iter().position(|it| it == name).unwrap_or_default();
                plan.codes[0].designs.iter().map(|design| design.axes[axis].clone()).collect()
            }
        };
        let is_known = |it: &&Value| {
            let only = Condition::Among(vec![(*it).clone()]);
            all.iter().any(|value| only.holds_for(value))
        };
        let Some(stray) = wanted.iter().find(|it| !is_known(it)) else { return Ok(()) };
        let labels = crate::distinct(all.iter().map(label_text));
        let labels: Vec<&str> = labels.iter().map(String::as_str).collect();
        Err(unknown_name(dimension.name(), &label_text(stray), &labels))
    }

    fn dimension(&self, name: &str) -> Result<Dimension, String> {
        let all = &self.dimensions;
        // An axis with the name of a column has `vary.` in front, as in results.csv.
        let axis = name
            .strip_prefix("vary.")
            .and_then(|it| all[4..].iter().find(|axis| axis.name() == it));
        let wanted = name.strip_suffix("n0_db").map_or(name, |start| &name[..start.len() + 2]);
        let found = axis.or_else(|| all.iter().find(|it| same_name(it.name(), wanted))).cloned();
        found.ok_or_else(|| {
            unknown_name("key", name, &all.iter().map(Dimension::name).collect::<Vec<_>>())
        })
    }

    fn variable(&self, name: &str) -> Result<Variable, String> {
        let others: Vec<&str> = self.dimensions.iter().map(Dimension::name).collect();
        (self.dimension(name).map(Variable::Dimension))
            .or_else(|_| self.quantity(name, &others).map(Variable::Quantity))
    }

    /// `others` are further names to suggest.
    fn quantity(&self, name: &str, others: &[&str]) -> Result<Quantity, String> {
        if let Ok(measure) = name.parse::<Measure>() {
            return Ok(measure.into());
        }
        let columns = self.columns.get_or_init(|| numeric_columns(self.plan));
        let column = columns.iter().find(|column| same_name(column, name));
        column.map(|column| Quantity::Column(column.clone())).ok_or_else(|| {
            let measures = Measure::ALL.iter().map(|it| it.name());
            let known: Vec<&str> = others.iter().copied().chain(measures).collect();
            let what = if others.is_empty() { "measure" } else { "key or measure" };
            format!(
                "{}, or a column of numbers in results.csv",
                unknown_name(what, &excerpt(name), &known)
            )
        })
    }
}

/// Which columns there are depends on the designs, so one frame of each is decoded.
fn numeric_columns(plan: &Plan) -> Vec<String> {
    let (groups, mut names) = (plan.groups(), std::collections::BTreeSet::new());
    for of_group in plan.batches(&groups).chunk_by(|a, b| a.group == b.group) {
        let Ok(experiment) = plan.experiment(of_group[0].group, "") else { continue };
        let results = experiment.evaluate(of_group[0].noise, 1);
        let is_number =
            |cell: &str| ["", "true", "false"].contains(&cell) || cell.parse::<f64>().is_ok();
        names.extend(
            results.iter().flat_map(result_columns).filter(|it| is_number(&it.1)).map(|it| it.0),
        );
    }
    names.into_iter().collect()
}
