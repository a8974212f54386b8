//! A code's link and the points on its channel, from its own keys or else the study's.

use std::collections::HashSet;

use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess};
use specsc_explore::TargetFer;
use specsc_files::InputError;
use specsc_files::yaml::{Document, count, from_scalar};
use specsc_link::{Link, LinkSpec, Quality, parse_rnti};

use super::file::{CodeEntry, Decibels, StudyFile};
use super::shapes::List;

const DEFAULT_EBN0_DB: f64 = 2.5;

/// A probability, or a range such as 0.1:0.1:0.5.
#[derive(JsonSchema)]
#[schemars(extend("type" = ["number", "string"]), with = "f64")]
pub(super) struct Probabilities(Vec<f64>);

impl<'de> Deserialize<'de> for Probabilities {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        from_scalar(deserializer, "a probability", specsc_explore::parse_probabilities).map(Self)
    }
}

#[derive(Deserialize)]
#[serde(transparent)]
struct Size(#[serde(deserialize_with = "count")] usize);

struct Rnti(u16);

impl<'de> Deserialize<'de> for Rnti {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        from_scalar(deserializer, "a whole number", parse_rnti).map(Self)
    }
}

/// If `key` is one of a link's, reads its value and tells whether it had one already.
pub(super) fn read_link_key<'de, A: MapAccess<'de>>(
    key: &str,
    map: &mut A,
    link: &mut LinkSpec,
) -> Result<Option<bool>, A::Error> {
    Ok(Some(match key {
        "nr" => link.nr.replace(map.next_value()?).is_some(),
        "a" => link.a.replace(map.next_value::<Size>()?.0).is_some(),
        "e" => link.e.replace(map.next_value::<Size>()?.0).is_some(),
        "rnti" => link.rnti.replace(map.next_value::<Rnti>()?.0).is_some(),
        "crc" => link.crc.replace(map.next_value()?).is_some(),
        "systematic" => std::mem::replace(&mut link.systematic, map.next_value()?),
        "modulation" => link.modulation.replace(map.next_value()?).is_some(),
        "channel" => link.channel.replace(map.next_value()?).is_some(),
        _ => return Ok(None),
    }))
}

/// What one code is sent through.
pub(super) struct Conditions {
    pub link: LinkSpec,
    points: Points,
}

#[derive(Clone)]
struct Points {
    /// Where the file has them.
    key: String,
    quality: Quality,
    /// Empty for `required`.
    values: Vec<f64>,
}

impl Points {
    /// From the keys `ebn0`, `esn0` and `probability` under `prefix`; `None` if it has none.
    fn read(
        document: &Document,
        prefix: &str,
        decibels: [&Option<List<Decibels>>; 2],
        probability: &Option<List<Probabilities>>,
    ) -> Result<Option<Self>, InputError> {
        for (quality, list) in [Quality::Ebn0, Quality::Esn0].into_iter().zip(decibels) {
            let items = list.as_ref().map_or(&[][..], |list| &list.0);
            if items.iter().any(Decibels::is_required)
                && (items.len() > 1 || quality != Quality::Ebn0)
            {
                let cause = "`required` stands alone, as `ebn0: required`";
                return Err(document.error_at(&format!("{prefix}{quality}"), cause));
            }
        }
        let [ebn0, esn0] = decibels
            .map(|list| Some(list.as_ref()?.0.iter().flat_map(|it| it.0.clone()).collect()));
        let probability =
            probability.as_ref().map(|list| list.0.iter().flat_map(|it| it.0.clone()).collect());
        let all =
            [(Quality::Ebn0, ebn0), (Quality::Esn0, esn0), (Quality::Probability, probability)];
        let mut given = all.into_iter().filter_map(|(quality, values)| {
            Some(Self { key: format!("{prefix}{quality}"), quality, values: distinct(values?) })
        });
        match (given.next(), given.next()) {
            (Some(first), Some(second)) => {
                Err(document.error_at(&second.key, format!("give this or `{}`", first.quality)))
            }
            (only, _) => Ok(only),
        }
    }
}

fn distinct(values: Vec<f64>) -> Vec<f64> {
    let mut seen = HashSet::new();
    // Adding 0 turns -0 into 0.
    values.into_iter().map(|value| value + 0.0).filter(|it| seen.insert(it.to_bits())).collect()
}

impl Conditions {
    pub fn of_each_code(document: &Document, file: &StudyFile) -> Result<Vec<Self>, InputError> {
        let default =
            || Points { key: "ebn0".into(), quality: Quality::Ebn0, values: vec![DEFAULT_EBN0_DB] };
        let shared = Points::read(document, "", [&file.ebn0, &file.esn0], &file.probability)?
            .unwrap_or_else(default);
        let of_code = |(index, entry): (usize, &CodeEntry)| {
            let prefix = format!("codes.{index}.");
            let own =
                Points::read(document, &prefix, [&entry.ebn0, &entry.esn0], &entry.probability)?;
            let mut link = entry.link.clone();
            link.channel = link.channel.or(file.channel);
            let is_modulated = !link.channel_kind().is_binary() || entry.link.channel.is_none();
            link.modulation = link.modulation.or(file.modulation.filter(|_| is_modulated));
            Ok(Self { link, points: own.unwrap_or_else(|| shared.clone()) })
        };
        file.codes.0.iter().enumerate().map(of_code).collect()
    }

    pub fn quality(&self) -> Quality {
        self.points.quality
    }

    pub fn count(&self) -> usize {
        self.points.values.len().max(1)
    }

    /// The study's target, if each design runs at the Eb/N0 that it needs for that.
    pub fn at_target(
        &self,
        document: &Document,
        target: Option<TargetFer>,
    ) -> Result<Option<TargetFer>, InputError> {
        let missing =
            || document.error_at(&self.points.key, "`required` needs `target_fer`, such as 1e-3");
        self.points.values.is_empty().then(|| target.ok_or_else(missing)).transpose()
    }

    pub fn ebn0_db(&self, document: &Document, link: &Link) -> Result<Vec<f64>, InputError> {
        let Points { key, quality, values } = &self.points;
        if values.is_empty() {
            return Ok(vec![0.0]);
        }
        let converted = values.iter().map(|&value| link.ebn0_db(*quality, value));
        let all = converted.collect::<Result<_, _>>();
        all.map(distinct).map_err(|cause| document.error_at(key, cause))
    }
}
