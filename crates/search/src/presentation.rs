//! What a study asks of its page. None of it changes a count.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use specsc_files::named_enum;

use crate::goal::Limits;
use crate::quantity::Quantity;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Presentation {
    /// The study's file, as it was named to the command.
    pub file: Option<String>,
    pub description: Option<String>,
    /// What the opening is about, if the study says.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub about: Option<Dimension>,
    /// What `set` and `vary` change.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub settings: Vec<Setting>,
    /// How the study gives its points on the channel.
    pub noise: Dimension,
    /// Without any, the page has the usual ones.
    pub plots: Vec<PlotPlan>,
    /// Each schedule, and its rival.
    pub compare: Vec<(String, String)>,
    pub synthesized: Vec<Synthesized>,
}

/// A key or a labelled case, and its values, as a study file spells them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Setting {
    pub key: String,
    pub values: String,
}

/// One of the ways in which a study's points are laid out.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Dimension {
    Code,
    #[default]
    Ebn0,
    Esn0,
    Probability,
    Model,
    Schedule,
    Axis(String),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Variable {
    Dimension(Dimension),
    Quantity(Quantity),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub(crate) enum Condition {
    Among(Vec<Value>),
    Within(Limits),
}

named_enum! {
    Scale, "scale" {
        Linear = "linear",
        Log = "log",
    }
}

/// One figure.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct PlotPlan {
    /// Of its file, without the ending.
    pub name: String,
    pub x: Variable,
    pub y: Quantity,
    pub series: Vec<Dimension>,
    pub panels: Vec<Dimension>,
    pub filter: Vec<(Variable, Condition)>,
    pub best_of: Vec<Dimension>,
    pub along: Option<Dimension>,
    pub style: PlotStyle,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct PlotStyle {
    pub caption: Option<String>,
    pub x_label: Option<String>,
    pub y_label: Option<String>,
    pub x_scale: Option<Scale>,
    pub y_scale: Option<Scale>,
    pub table: bool,
}

/// What synthesis gave for one design of the study.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Synthesized {
    /// Each a code of the plan and one of its designs. There are several if they repeat along an
    /// axis.
    pub places: Vec<(usize, usize)>,
    pub period_ns: f64,
    /// In the target's unit.
    pub area: f64,
    pub is_routed: bool,
    /// Whether the design's Verilog has changed since.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_stale: bool,
}

impl Dimension {
    /// Every one that a study with these axes has.
    pub fn all(noise: &Self, axes: &[String]) -> Vec<Self> {
        let fixed = [Self::Code, noise.clone(), Self::Model, Self::Schedule];
        fixed.into_iter().chain(axes.iter().cloned().map(Self::Axis)).collect()
    }

    /// As a study file spells it.
    pub fn name(&self) -> &str {
        match self {
            Self::Code => "code",
            Self::Ebn0 => "ebn0",
            Self::Esn0 => "esn0",
            Self::Probability => "probability",
            Self::Model => "model",
            Self::Schedule => "schedule",
            Self::Axis(name) => name,
        }
    }

    /// For a sentence.
    pub fn noun(&self) -> &str {
        match self {
            Self::Ebn0 => "Eb/N0",
            Self::Esn0 => "Es/N0",
            _ => self.name(),
        }
    }

    /// Whether it is the designer's to choose, as the code and the noise are not.
    pub fn is_of_design(&self) -> bool {
        matches!(self, Self::Model | Self::Schedule | Self::Axis(_))
    }
}

impl Condition {
    pub fn holds_for(&self, value: &Value) -> bool {
        match self {
            Self::Among(values) => values.iter().any(|wanted| is_same(wanted, value)),
            Self::Within(limits) => value.as_f64().is_some_and(|it| limits.broken_by(it).is_none()),
        }
    }
}

/// An axis value without JSON's quotes.
pub(crate) fn label_text(label: &Value) -> String {
    label.as_str().map_or_else(|| label.to_string(), String::from)
}

fn is_same(a: &Value, b: &Value) -> bool {
    let number = |it: &Value| it.as_f64().or(it.as_bool().map(|it| u8::from(it).into()));
    number(a).zip(number(b)).map_or_else(|| label_text(a) == label_text(b), |(a, b)| a == b)
}

impl PlotPlan {
    /// `y` against `x`, with a line for each schedule.
    pub fn new(x: Variable, y: Quantity) -> Self {
        use crate::goal::Measure;
        let short = |name: &str| match name.parse() {
            Ok(Measure::InfoThroughput | Measure::CodedThroughput) => "throughput".to_string(),
            Ok(Measure::ThroughputPerArea) => "throughput-per-area".into(),
            Ok(Measure::MeanLatency) => "latency".into(),
            Ok(Measure::MeanCycles) => "cycles".into(),
            Ok(Measure::MainUtilization) => "utilization".into(),
            Ok(Measure::Area) => "area".into(),
            Ok(Measure::Clock) => "clock".into(),
            _ => name.into(),
        };
        let against = match &x {
            Variable::Dimension(dimension) => dimension.name().into(),
            Variable::Quantity(quantity) => short(quantity.name()),
        };
        let is_by_schedule = x == Variable::Dimension(Dimension::Schedule);
        Self {
            name: format!("{}-by-{against}", short(y.name())),
            series: if is_by_schedule { Vec::new() } else { vec![Dimension::Schedule] },
            x,
            y,
            panels: Vec::new(),
            filter: Vec::new(),
            best_of: Vec::new(),
            along: None,
            style: PlotStyle::default(),
        }
    }

    /// What runs along its lines, unless they are Pareto fronts.
    pub fn track(&self) -> Option<&Dimension> {
        match &self.x {
            Variable::Dimension(dimension) => Some(dimension),
            Variable::Quantity(_) => self.along.as_ref(),
        }
    }

    /// The dimensions whose values the figure tells apart.
    pub fn shown(&self) -> impl Iterator<Item = &Dimension> {
        self.track().into_iter().chain(&self.series).chain(&self.panels)
    }
}
