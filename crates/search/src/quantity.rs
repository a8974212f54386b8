//! The numbers that a figure can show, with their names and units for people.

use serde::{Deserialize, Serialize};
use specsc_explore::DesignResult;
use specsc_report::tables::number::{error_rate, rounded};
use specsc_report::tables::result_columns;

use crate::goal::Measure;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Quantity {
    Measure(Measure),
    /// Any other numeric column of `results.csv`.
    Column(String),
}

/// What a measure is made from besides counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Basis {
    pub clock: bool,
    pub area: bool,
}

impl Measure {
    /// Its name in a sentence, and its unit, in which AREA stands for the target's.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::InfoThroughput => ("payload throughput", "Mb/s"),
            Self::CodedThroughput => ("coded throughput", "Mb/s"),
            Self::ThroughputPerArea => ("coded throughput per area", "Mb/s per AREA"),
            Self::PortThroughput => ("coded throughput at the ports", "Mb/s"),
            Self::PortThroughputPerArea => ("coded port throughput per area", "Mb/s per AREA"),
            Self::MeanLatency => ("mean latency", "ns"),
            Self::P99Latency => ("p99 latency", "ns"),
            Self::ThousandthLatency => ("p99.9 latency", "ns"),
            Self::HundredThousandthLatency => ("p99.999 latency", "ns"),
            Self::MaxLatency => ("longest latency seen", "ns"),
            Self::LatencyBound => ("worst-case latency", "ns"),
            Self::MeanCycles => ("mean latency", "cycles"),
            Self::P99Cycles => ("p99 latency", "cycles"),
            Self::MaxCycles => ("longest latency seen", "cycles"),
            Self::CyclesBound => ("worst-case latency", "cycles"),
            Self::Area => ("area", "AREA"),
            Self::LogicArea => ("area outside RAM", "AREA"),
            Self::RamArea => ("area of RAM", "AREA"),
            Self::BlockRams => ("number of block RAMs", ""),
            Self::Memory => ("memory", "bits"),
            Self::Pes => ("number of PEs", ""),
            Self::Energy => ("energy", "pJ per payload bit"),
            Self::Power => ("power", "mW"),
            Self::Clock => ("clock", "MHz"),
            Self::EstimatedClock => ("estimated clock", "MHz"),
            Self::MainUtilization => ("utilization of the main PEs", "%"),
            Self::SpeculativeUtilization => ("utilization of the speculative PEs", "%"),
            Self::Fer => ("frame error rate", ""),
            Self::Ber => ("bit error rate", ""),
            Self::SustainedThroughput => ("sustained throughput", "Mb/s"),
            Self::DroppedShare => ("share of frames dropped", ""),
            Self::RequiredEbn0 => ("required Eb/N0", "dB"),
            Self::Loss => ("loss against float", "dB"),
            Self::GuaranteedPortThroughput => ("guaranteed coded throughput at the ports", "Mb/s"),
            Self::PortLatency => ("mean port-to-port latency", "ns"),
            Self::P99PortLatency => ("p99 port-to-port latency", "ns"),
            Self::ThousandthPortLatency => ("p99.9 port-to-port latency", "ns"),
            Self::HundredThousandthPortLatency => ("p99.999 port-to-port latency", "ns"),
            Self::MaxPortLatency => ("longest port-to-port latency seen", "ns"),
            Self::PortLatencyBound => ("worst-case port-to-port latency", "ns"),
            Self::FullRatePortLatency => ("mean port-to-port latency at full rate", "ns"),
            Self::PortCycles => ("mean port-to-port latency", "cycles"),
            Self::P99PortCycles => ("p99 port-to-port latency", "cycles"),
            Self::MaxPortCycles => ("longest port-to-port latency seen", "cycles"),
            Self::PortCyclesBound => ("worst-case port-to-port latency", "cycles"),
            Self::BufferNeeded => ("buffer needed", "frames"),
            Self::HasRtl => (self.name(), ""),
        }
    }

    pub(crate) fn basis(self) -> Basis {
        let (area, unit) = (self.words().1.contains("AREA"), self.words().1);
        Basis { clock: unit.starts_with("Mb/s") || ["ns", "MHz", "mW"].contains(&unit), area }
    }
}

impl From<Measure> for Quantity {
    fn from(measure: Measure) -> Self {
        Self::Measure(measure)
    }
}

fn column(result: &DesignResult, name: &str) -> Option<f64> {
    let (_, cell) = result_columns(result).into_iter().find(|(known, _)| known == name)?;
    cell.parse().ok().or_else(|| cell.parse::<bool>().ok().map(|it| u8::from(it).into()))
}

impl Quantity {
    /// As a study file spells it.
    pub fn name(&self) -> &str {
        match self {
            Self::Measure(measure) => measure.name(),
            Self::Column(name) => name,
        }
    }

    fn words(&self) -> (&str, &str) {
        match self {
            Self::Measure(measure) => measure.words(),
            Self::Column(name) => (name, ""),
        }
    }

    pub fn noun(&self) -> &str {
        self.words().0
    }

    /// `area` is the target's unit, such as `kgate`.
    pub fn heading(&self, area: &str) -> String {
        match self.words() {
            (noun, "") => capitalized(&noun.replace('_', " ")),
            (noun, unit) => format!("{} ({})", capitalized(noun), unit.replace("AREA", area)),
        }
    }

    /// As `results.csv` has it.
    pub fn raw(&self, result: &DesignResult) -> Option<f64> {
        match self {
            Self::Measure(measure) => measure.of(result),
            Self::Column(name) => column(result, name),
        }
    }

    /// In the unit of its heading.
    pub fn of(&self, result: &DesignResult) -> Option<f64> {
        Some(self.in_unit(self.raw(result)?))
    }

    fn in_unit(&self, raw: f64) -> f64 {
        match self.words().1 {
            "AREA" => raw / 1000.0,
            "%" => raw * 100.0,
            _ => raw,
        }
    }

    /// With its unit.
    pub fn spelt(&self, result: &DesignResult) -> String {
        self.with_unit(self.cell(result), result.fabric().kilo_unit())
    }

    /// The same for a value as `results.csv` has it, such as a limit.
    pub fn spelt_raw(&self, raw: f64, area: &str) -> String {
        self.with_unit(rounded(self.in_unit(raw)), area)
    }

    fn with_unit(&self, number: String, area: &str) -> String {
        match self.words().1 {
            "" => number,
            "%" => number + "%",
            unit => format!("{number} {}", unit.replace("AREA", area)),
        }
    }

    /// For a table. A rate of 0 is given by its 95% limit.
    pub fn cell(&self, result: &DesignResult) -> String {
        match (self.of(result), self.interval(result)) {
            (None, _) => "-".into(),
            (Some(0.0), Some((_, high))) => format!("< {}", error_rate(high)),
            (Some(rate), Some(_)) => error_rate(rate),
            (Some(value), None) if self.words().1 == "dB" => format!("{value:.3}"),
            (Some(value), None) if (0.001..0.1).contains(&value) => format!("{value:.4}"),
            (Some(value), None) => rounded(value),
        }
    }

    pub fn is_error_rate(&self) -> bool {
        matches!(self, Self::Measure(Measure::Fer | Measure::Ber))
    }

    /// The 95% interval of an error rate.
    pub fn interval(&self, result: &DesignResult) -> Option<(f64, f64)> {
        let rate = match self {
            Self::Measure(Measure::Fer) => result.fer?,
            Self::Measure(Measure::Ber) => result.ber?,
            _ => return None,
        };
        Some((rate.ci95.low, rate.ci95.high))
    }

    /// The 95% interval of a required Eb/N0, or of a loss.
    pub fn interval_db(&self, result: &DesignResult) -> Option<(f64, f64)> {
        let interval = match self {
            Self::Measure(Measure::RequiredEbn0) => result.requirement?.required_ebn0_db_ci95,
            Self::Measure(Measure::Loss) => result.requirement?.loss_db_ci95,
            _ => return None,
        };
        Some((interval.low, interval.high))
    }

    pub fn basis(&self) -> Basis {
        match self {
            Self::Measure(measure) => measure.basis(),
            Self::Column(name) => Basis {
                clock: name.contains("_ns") || name.contains("mbps"),
                area: name.starts_with("area_"),
            },
        }
    }

    /// Whether the clock and the area that synthesis gives change it.
    pub fn is_synthesized(&self) -> bool {
        matches!(self, Self::Measure(measure) if measure.basis().clock || measure.basis().area)
    }

    /// Whether more of it is better.
    pub fn is_a_gain(&self) -> bool {
        match self.words() {
            (name, "") => ["speedup", "success", "mbps"].iter().any(|it| name.contains(it)),
            (_, unit) => unit.starts_with("Mb/s") || ["MHz", "%"].contains(&unit),
        }
    }

    /// Lower is better.
    pub fn cost(&self, result: &DesignResult) -> f64 {
        let value = self.raw(result).map(|it| if self.is_a_gain() { -it } else { it });
        value.unwrap_or(f64::INFINITY)
    }
}

pub(crate) fn capitalized(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
