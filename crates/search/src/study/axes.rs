//! `set` and `vary`: the overrides of each point, and which of them is at fault in an error.

use std::collections::HashSet;
use std::fmt::Display;

use serde_json::Value;
use specsc_arch::{Described, Description, Model, Override};
use specsc_files::yaml::Document;
use specsc_files::{InputError, excerpt};

use super::file::{Axis, Settings};
use super::shapes::Entries;
use crate::presentation::{Setting, label_text};

const MAX_AXES: usize = 32;

pub(super) struct Axes<'a> {
    document: &'a Document,
    fixed: Vec<Override>,
    axes: Vec<NamedAxis>,
}

struct NamedAxis {
    written: String,
    column: String,
    steps: Vec<Step>,
}

struct Step {
    label: Value,
    overrides: Vec<Override>,
}

impl<'a> Axes<'a> {
    pub fn new(
        document: &'a Document,
        set: Settings,
        vary: Entries<String, Axis>,
    ) -> Result<Self, InputError> {
        if vary.0.len() > MAX_AXES {
            return Err(
                document.error_at("vary", format!("has more than the limit of {MAX_AXES} axes"))
            );
        }
        let mut all = Self { document, fixed: overrides(set), axes: Vec::new() };
        for (written, axis) in vary.0 {
            let axis = NamedAxis::new(written, axis);
            let refuse = |cause: String| Err(all.error_at("vary", &[&axis.written], cause));
            let mut labels = HashSet::new();
            if let Some(step) = axis.steps.iter().find(|it| !labels.insert(it.label.to_string())) {
                return refuse(format!("has {} twice", excerpt(&step.label.to_string())));
            } else if axis.steps.is_empty() {
                return refuse("has no values".into());
            } else if all.axes.iter().any(|earlier| earlier.column == axis.column) {
                return refuse(format!("a second axis is named `{}`", excerpt(&axis.column)));
            }
            all.axes.push(axis);
        }
        Ok(all)
    }

    pub fn columns(&self) -> Vec<String> {
        self.axes.iter().map(|axis| axis.column.clone()).collect()
    }

    /// Everything that is set or varied. A labelled case has an entry of its own.
    pub fn settings(&self) -> Vec<Setting> {
        let fixed = self
            .fixed
            .iter()
            .map(|change| Setting { key: change.key.clone(), values: label_text(&change.value) });
        let of_axis = |axis: &NamedAxis| -> Vec<Setting> {
            let is_labelled =
                axis.steps[0].overrides.first().is_none_or(|change| change.key != axis.column);
            let case = |step: &Step| {
                let changes: Vec<String> = step.overrides.iter().map(Override::to_string).collect();
                let values =
                    if changes.is_empty() { "no change".into() } else { changes.join(", ") };
                Setting { key: format!("{}: {}", axis.column, label_text(&step.label)), values }
            };
            let labels: Vec<String> =
                axis.steps.iter().map(|step| label_text(&step.label)).collect();
            match is_labelled {
                true => axis.steps.iter().map(case).collect(),
                false => vec![Setting { key: axis.written.clone(), values: labels.join(", ") }],
            }
        };
        fixed.chain(self.axes.iter().flat_map(of_axis)).collect()
    }

    /// How many combinations there are.
    pub fn count(&self) -> usize {
        self.axes.iter().fold(1, |count, axis| count.saturating_mul(axis.steps.len()))
    }

    /// Each axis with its step in a combination. The last axis changes fastest.
    fn steps(&self, combination: usize) -> impl Iterator<Item = (&NamedAxis, &Step)> {
        let mut stride = self.count();
        self.axes.iter().map(move |axis| {
            stride /= axis.steps.len();
            (axis, &axis.steps[combination / stride % axis.steps.len()])
        })
    }

    pub fn labels(&self, combination: usize) -> Vec<Value> {
        self.steps(combination).map(|(_, step)| step.label.clone()).collect()
    }

    /// In the order written, so that of two for one key the later holds.
    pub fn overrides(&self, combination: usize) -> Vec<Override> {
        let varied = self.steps(combination).flat_map(|(_, step)| &step.overrides);
        self.fixed.iter().chain(varied).cloned().collect()
    }

    /// The model with the keys of `set`, and none of `vary`.
    pub fn with_fixed_keys(
        &self,
        model: &Described<Model>,
    ) -> Result<Described<Model>, InputError> {
        let own = self.fixed.iter().filter(|change| Model::has_key(&change.key));
        model.with(&own.cloned().collect::<Vec<_>>()).map_err(|error| self.locate(error))
    }

    /// Puts an error about an overridden model or schedule at the override's line in the study.
    pub fn locate(&self, error: InputError) -> InputError {
        let fixed = self.fixed.iter().map(|change| ("set", &change.key, change));
        let varied = self.axes.iter().flat_map(|axis| {
            let changes = axis.steps.iter().flat_map(|step| &step.overrides);
            changes.map(move |change| ("vary", &axis.written, change))
        });
        let origin = format!(" {},", error.origin);
        let named = fixed.chain(varied).filter(|(.., it)| origin.contains(&format!(" {it},")));
        // The cause starts with the path of the wrong value, and quotes an unknown key.
        let likeness = |key: &str| {
            let mentioned = |part: &&str| {
                [format!("{part}."), format!("{part}:"), format!("`{part}`")]
                    .iter()
                    .any(|form| error.cause.contains(form))
            };
            let unknown = key.split('.').any(|it| error.cause.contains(&format!("key `{it}`")));
            (unknown, key.split('.').take_while(mentioned).count())
        };
        match named.max_by_key(|(.., change)| likeness(&change.key)) {
            Some((section, written, change)) => {
                self.error_at(section, &[written, &change.key], error)
            }
            None => error,
        }
    }

    /// Keys here have dots in them, so their line is found in the text: each after the one before.
    fn error_at(&self, section: &str, keys: &[&str], cause: impl Display) -> InputError {
        let mut error = self.document.error_at(section, format!("{}: {cause}", excerpt(keys[0])));
        for key in keys {
            let lines = (1..).zip(self.document.text().lines());
            let mut later = lines.filter(|(number, _)| Some(*number) >= error.line);
            let found =
                later.find(|(_, line)| line.split('#').next().is_some_and(|it| it.contains(key)));
            error.line = found.map(|(number, _)| number).or(error.line);
        }
        error
    }
}

impl NamedAxis {
    fn new(written: String, axis: Axis) -> Self {
        let keys: Vec<&str> = written.split(',').map(str::trim).collect();
        let of_value = |value: Value| Step {
            overrides: keys
                .iter()
                .map(|&key| Override { key: key.into(), value: value.clone() })
                .collect(),
            label: plain(value),
        };
        let of_case = |(label, settings): (String, Settings)| Step {
            label: label.parse().map_or(Value::String(label), |it| plain(Value::Number(it))),
            overrides: overrides(settings),
        };
        let (column, steps) = match axis {
            Axis::Values(values) => (keys[0].into(), values.into_iter().map(of_value).collect()),
            Axis::Range(text) => (keys[0].into(), vec![of_value(text.into())]),
            Axis::Cases(cases) => (written.clone(), cases.0.into_iter().map(of_case).collect()),
        };
        Self { written, column, steps }
    }
}

fn overrides(settings: Settings) -> Vec<Override> {
    settings.0.into_iter().map(|(key, value)| Override { key, value }).collect()
}

/// `1e3`, `1000.0` and `1000` are one label.
fn plain(value: Value) -> Value {
    match value.as_f64() {
        Some(number) if number.fract() == 0.0 && number.abs() < 1e15 => (number as i64).into(),
        _ => value,
    }
}
