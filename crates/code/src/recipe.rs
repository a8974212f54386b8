//! Every way to construct a code: by ranking its bit channels, or as a set that has many symmetries.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer};
use specsc_files::{InputError, excerpt, parse_count, same_name, unknown_name};

use crate::load::DEFAULT_DESIGN_EBN0;
use crate::{Code, CodeSpec, Construction, LoadedCode};

const REED_MULLER: [&str; 2] = ["rm", "reed-muller"];
const DENSITY: &str = "density";
const MINIMAL: &str = "minimal";

/// What `--construction` names.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recipe {
    Ranked(Construction),
    /// `rm`: the K rows of greatest weight, where K is that of a Reed-Muller code.
    ReedMuller,
    /// `minimal:27,56`: these positions, and all that are more reliable on every channel.
    MinimalSet(Vec<usize>),
    /// `density`: ranked by density evolution in a model's LLR widths. `density:MODEL` names the
    /// model. It takes [`Recipe::load_ranked_by`].
    Density(Option<String>),
}

impl FromStr for Recipe {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, positions) = text.split_once(':').unwrap_or((text, ""));
        if same_name(name.trim(), DENSITY) {
            let model = text.split_once(':').map(|(_, model)| model.trim().to_string());
            return Ok(Self::Density(model.filter(|model| !model.is_empty())));
        }
        if same_name(name.trim(), MINIMAL) {
            let positions = positions.split([',', ' ']).filter(|position| !position.is_empty());
            let position =
                |text: &str| parse_count(text).ok().and_then(|count| count.try_into().ok());
            return match positions.map(position).collect::<Option<Vec<usize>>>() {
                Some(positions) if !positions.is_empty() => Ok(Self::MinimalSet(positions)),
                _ => Err(format!(
                    "`{}` needs positions from 0, as in minimal:27 or minimal:23,112",
                    excerpt(text)
                )),
            };
        }
        if REED_MULLER.iter().any(|name| same_name(name, text)) {
            return Ok(Self::ReedMuller);
        }
        let names = Construction::ALL.iter().map(|ranked| ranked.name()).chain([
            DENSITY,
            REED_MULLER[0],
            MINIMAL,
        ]);
        let unknown = |_| unknown_name("construction", text, &names.collect::<Vec<_>>());
        text.parse().map(Self::Ranked).map_err(unknown)
    }
}

impl fmt::Display for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ranked(construction) => construction.fmt(f),
            Self::Density(None) => f.write_str(DENSITY),
            Self::Density(Some(model)) => write!(f, "{DENSITY}:{model}"),
            Self::ReedMuller => f.write_str(REED_MULLER[0]),
            Self::MinimalSet(positions) => {
                let positions: Vec<String> = positions.iter().map(usize::to_string).collect();
                write!(f, "{MINIMAL}:{}", positions.join(","))
            }
        }
    }
}

impl<'de> Deserialize<'de> for Recipe {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        specsc_files::yaml::from_scalar(deserializer, "one construction name", str::parse)
    }
}

impl JsonSchema for Recipe {
    fn schema_name() -> Cow<'static, str> {
        "Recipe".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({"anyOf": [
            generator.subschema_for::<Construction>(),
            {"type": "string", "pattern": "^density(:.*)?$"},
            {"type": "string", "enum": REED_MULLER},
            {"type": "string", "pattern": "^minimal:[0-9][0-9, ]*$"},
        ]})
    }
}

impl Recipe {
    /// What stands for it in a [`CodeSpec`], whose `construction` has only the ranked ones.
    pub fn stand_in(&self) -> Construction {
        match self {
            Self::Ranked(construction) => *construction,
            Self::ReedMuller | Self::MinimalSet(_) | Self::Density(_) => Construction::Ga,
        }
    }

    /// The code of `spec`, from the error rate of each bit. `error_rates` has the `ga` code, whose
    /// order decides ties, and the design Eb/N0. `name` starts the code's origin.
    pub fn load_ranked_by(
        spec: &CodeSpec,
        name: &str,
        error_rates: impl FnOnce(&Code, f64) -> Vec<f64>,
    ) -> Result<LoadedCode, InputError> {
        let mut loaded =
            CodeSpec { construction: Some(Construction::Ga), ..spec.clone() }.load()?;
        let design = spec.design_ebn0.unwrap_or(DEFAULT_DESIGN_EBN0);
        let rates = error_rates(&loaded.code, design);
        let mut order = loaded.order.take().expect("`ga` ranks every position");
        order.sort_by(|&a, &b| rates[a].total_cmp(&rates[b]));
        let code = Code::from_order(&order, loaded.code.k())
            .map_err(|cause| InputError::new("--k", cause))?;
        Ok(LoadedCode {
            code,
            origin: format!("{name} at {design} dB"),
            order: Some(order),
            ..loaded
        })
    }

    /// The code of `spec`, with this in place of its `construction`.
    pub fn load(&self, spec: &CodeSpec) -> Result<LoadedCode, InputError> {
        let loaded = CodeSpec { construction: Some(self.stand_in()), ..spec.clone() }.load()?;
        let n = loaded.code.n();
        let (mask, origin) = match self {
            Self::Ranked(_) => return Ok(loaded),
            Self::Density(_) => {
                return Err(InputError::new("--construction", "density needs a model"));
            }
            Self::ReedMuller => reed_muller(n, loaded.code.k())?,
            Self::MinimalSet(positions) => (at_or_above(positions, n)?, self.to_string()),
        };
        let code =
            Code::from_mask(mask).map_err(|cause| InputError::new("--construction", cause))?;
        if let Some(k) = spec.k.filter(|&k| k != code.k()) {
            let cause = format!("is {k}, but {self} has K = {} at N = {n}; leave it out", code.k());
            return Err(InputError::new("--k", cause));
        }
        let unused = spec
            .design_ebn0
            .map(|_| format!("--design-ebn0 has no effect on the {self} construction"));
        Ok(LoadedCode { code, origin, warnings: Vec::from_iter(unused), order: None, ..loaded })
    }
}

fn reed_muller(n: usize, k: usize) -> Result<(Vec<bool>, String), InputError> {
    let bits = n.ilog2();
    let mask = |order: u32| (0..n).map(move |row| row.count_ones() + order >= bits);
    let sizes: Vec<usize> =
        (0..=bits).map(|order| mask(order).filter(|&is_info| is_info).count()).collect();
    let Some(order) = sizes.iter().position(|&size| size == k) else {
        let sizes: Vec<String> = sizes.iter().map(usize::to_string).collect();
        let cause =
            format!("no Reed-Muller code of N = {n} has K = {k}; they have {}", sizes.join(", "));
        return Err(InputError::new("--k", cause));
    };
    Ok((mask(order as u32).collect(), format!("RM({order}, {bits})")))
}

/// A position gets more reliable when one of its 0 bits becomes 1, and when a 1 moves up into a 0.
fn at_or_above(positions: &[usize], n: usize) -> Result<Vec<bool>, InputError> {
    let mut mask = vec![false; n];
    for &position in positions {
        let cause = format!("position {position} is beyond N = {n}, counted from 0");
        *mask.get_mut(position).ok_or_else(|| InputError::new("--construction", cause))? = true;
    }
    // Both steps lead to a higher position.
    for position in 0..n {
        for bit in (0..n.ilog2()).map(|bit| 1 << bit).filter(|bit| position & bit == 0) {
            mask[position | bit] |= mask[position];
            mask[(position | bit) & !(bit >> 1)] |= mask[position];
        }
    }
    Ok(mask)
}
