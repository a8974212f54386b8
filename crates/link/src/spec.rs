//! What the user said about a link.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use specsc_files::excerpt;
use specsc_files::yaml::optional_count;

use crate::crc::parse_number;
use crate::{ChannelKind, Crc, Modulation, NrChannel};

/// What lies between the payload and the decoder. With no key, the information bits are the payload,
/// and the codeword goes by BPSK through white Gaussian noise.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct LinkSpec {
    /// A control channel of 5G NR, which sets the code, the CRC and the rate matching.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nr: Option<NrChannel>,
    /// With `nr`: the payload bits.
    #[serde(deserialize_with = "optional_count", skip_serializing_if = "Option::is_none")]
    pub a: Option<usize>,
    /// With `nr`: all the bits sent.
    #[serde(deserialize_with = "optional_count", skip_serializing_if = "Option::is_none")]
    pub e: Option<usize>,
    /// With `pdcch`: the 16 bits that mask the end of the CRC. Default: 0.
    #[serde(deserialize_with = "optional_count", skip_serializing_if = "Option::is_none")]
    pub rnti: Option<u16>,
    /// A CRC in the last information bits: a name or a polynomial.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub crc: Option<Crc>,
    /// The payload stands in the codeword, at the information positions.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub systematic: bool,
    /// Default: `bpsk`, or `qpsk` with `nr`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub modulation: Option<Modulation>,
    /// Default: `awgn`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub channel: Option<ChannelKind>,
}

/// Reads an RNTI, in decimal or as `0x…`.
pub fn parse_rnti(text: &str) -> Result<u16, String> {
    let rnti = parse_number(text.trim()).and_then(|number| number.try_into().ok());
    rnti.ok_or_else(|| format!("`{}` is not a number from 0 to 65535 (0xffff)", excerpt(text)))
}

impl LinkSpec {
    /// Whether it says nothing but the defaults.
    pub fn is_plain(&self) -> bool {
        self.without_defaults() == Self::default()
    }

    pub fn channel_kind(&self) -> ChannelKind {
        self.channel.unwrap_or_default()
    }

    /// The one that is named, or else the default. A binary channel has a bit a symbol, as BPSK has.
    pub fn modulation_in_use(&self) -> Modulation {
        let usual = self.nr.is_some() && !self.channel_kind().is_binary();
        self.modulation.unwrap_or(if usual { Modulation::Qpsk } else { Modulation::Bpsk })
    }

    /// One spelling for each link, so that equal links compare and hash alike.
    pub(crate) fn without_defaults(&self) -> Self {
        let usual = Self { modulation: None, ..self.clone() }.modulation_in_use();
        Self {
            rnti: self.rnti.filter(|&rnti| rnti != 0 || self.nr.is_none()),
            modulation: self.modulation.filter(|&modulation| modulation != usual),
            channel: self.channel.filter(|&channel| channel != ChannelKind::Awgn),
            ..self.clone()
        }
    }
}
