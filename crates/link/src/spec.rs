//! What the user said about a link, and the link that comes of it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use specsc_code::{Code, CodeSpec, LoadedCode};
use specsc_files::yaml::optional_count;
use specsc_files::{InputError, excerpt};

use crate::crc::parse_number;
use crate::nr::{self, PBCH_PAYLOAD, PBCH_SENT};
use crate::{ChannelKind, Crc, Link, Modulation, NrChannel};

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
    fn without_defaults(&self) -> Self {
        let usual = Self { modulation: None, ..self.clone() }.modulation_in_use();
        Self {
            rnti: self.rnti.filter(|&rnti| rnti != 0 || self.nr.is_none()),
            modulation: self.modulation.filter(|&modulation| modulation != usual),
            channel: self.channel.filter(|&channel| channel != ChannelKind::Awgn),
            ..self.clone()
        }
    }

    /// The mother code and the link. With `nr`, `code` must be empty.
    pub fn load(&self, code: &CodeSpec) -> Result<(LoadedCode, Link), InputError> {
        self.check_settings()?;
        match self.nr {
            None => {
                let loaded = code.load()?;
                let link = self.around(&loaded.code)?;
                Ok((loaded, link))
            }
            Some(_) if *code != CodeSpec::default() => Err(InputError::new(
                "--nr",
                "builds its own code from --a and --e, so leave out --n, --k, --construction, \
                 --code and their like",
            )),
            Some(channel) => self.build_nr(channel),
        }
    }

    /// The link of a code that is at hand. With `nr`, it must be that channel's mother code.
    pub fn around(&self, code: &Code) -> Result<Link, InputError> {
        self.check_settings()?;
        if let Some(channel) = self.nr {
            let link = Some(self.build_nr(channel)?.1).filter(|link| link.code() == code);
            return link.ok_or_else(|| InputError::new("--nr", "has another mother code"));
        }
        if let Some(crc) = self.crc.filter(|crc| crc.bits() >= code.k()) {
            let (bits, k) = (crc.bits(), code.k());
            let cause = format!("its {bits} bits count within K = {k}, and leave no payload");
            return Err(InputError::new("--crc", cause));
        }
        Ok(Link::unmatched(self.without_defaults(), code))
    }

    fn build_nr(&self, channel: NrChannel) -> Result<(LoadedCode, Link), InputError> {
        let fixed = |size: usize| (channel == NrChannel::Pbch).then_some(size);
        let (Some(a), Some(e)) = (self.a.or(fixed(PBCH_PAYLOAD)), self.e.or(fixed(PBCH_SENT)))
        else {
            let cause = format!("{channel} needs --a, the payload bits, and --e, the bits sent");
            return Err(InputError::new("--nr", cause));
        };
        nr::build(Self { a: Some(a), e: Some(e), ..self.without_defaults() }, channel, a, e)
    }

    fn check_settings(&self) -> Result<(), InputError> {
        const ONLY_NR: &str = "belongs to a 5G code; give --nr pucch, pdcch or pbch too";
        let (is_nr, is_pdcch) = (self.nr.is_some(), self.nr == Some(NrChannel::Pdcch));
        let modulated = self.modulation.is_some_and(|it| it != Modulation::Bpsk);
        let faults = [
            ("--a", !is_nr && self.a.is_some(), ONLY_NR),
            ("--e", !is_nr && self.e.is_some(), ONLY_NR),
            ("--rnti", !is_pdcch && self.rnti.is_some(), "masks the CRC of --nr pdcch only"),
            (
                "--crc",
                is_nr && self.crc.is_some(),
                "is set by the standard with --nr; leave it out",
            ),
            ("--systematic", is_nr && self.systematic, "does not go with --nr: no 5G code is"),
            (
                "--modulation",
                modulated && self.channel_kind().is_binary(),
                "does not go with the channels bsc and bec, which carry bits",
            ),
        ];
        match faults.iter().find(|(_, found, _)| *found) {
            Some((flag, _, cause)) => Err(InputError::new(flag, cause)),
            None => Ok(()),
        }
    }
}
