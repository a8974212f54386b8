//! From what the user said about a link to the link.

use specsc_code::{Code, CodeSpec, LoadedCode};
use specsc_files::InputError;

use crate::nr::{self, PBCH_PAYLOAD, PBCH_SENT};
use crate::{Link, LinkSpec, Modulation, NrChannel};

impl LinkSpec {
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
            (
                "--rnti",
                !is_pdcch && self.rnti.is_some(),
                "masks the CRC of --nr pdcch only; pucch's scrambling takes --scrambling-rnti",
            ),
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
