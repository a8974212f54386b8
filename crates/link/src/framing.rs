//! How a user's own frames differ from the link's: scrambling, rate recovery and the payload's order.
//! None of it changes an error rate, so random frames have none.

use specsc_code::LoadedCode;
use specsc_files::{InputError, named_enum};

use crate::nr::broadcast::{self, BLOCK_COUNTS, PayloadScrambling};
use crate::nr::{PBCH_SENT, gold};
use crate::{Broadcast, Link, NrChannel};

pub(crate) const CELLS: u16 = 1008;
const USUAL_BLOCK_COUNT: u8 = 8;

named_enum! {
    /// Which information position takes a payload's first bit, which its second, and so on.
    #[non_exhaustive]
    PayloadOrder, "payload order" {
        /// By rising index.
        Index = "index",
        /// By rising reliability.
        WorstFirst = "worst-first",
        BestFirst = "best-first",
        /// As the code's file lists them.
        Listed = "listed",
    }
}

/// What a user can say about given frames. By default they are not scrambled, have every sent bit,
/// and carry their payload by rising index.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Framing {
    /// The cell, or the scrambling identity that is configured in its place.
    pub cell: Option<u16>,
    /// The RNTI in the scrambling sequence of `pucch` and `pdcch`.
    pub scrambling_rnti: Option<u16>,
    /// With `pbch`: the sent bits are scrambled as those of this SS block are.
    pub ssb_index: Option<u8>,
    /// With `pbch`: the most SS blocks that a half frame can have.
    pub ssb_count: Option<u8>,
    /// A frame has the N values of each segment's mother code, as after rate recovery.
    pub recovered: bool,
    pub payload_order: Option<PayloadOrder>,
}

impl Framing {
    /// What is added to the sent bits of `link`: TS 38.211, 6.3.2.5.1, 7.3.2.3, 7.3.3.1 and 8.3.3.1.
    pub(crate) fn scrambling(&self, link: &Link) -> Vec<bool> {
        let (Some(cell), Some(channel), false) = (self.cell, link.spec.nr, self.recovered) else {
            return Vec::new();
        };
        let (cell, rnti) = (u32::from(cell), u32::from(self.scrambling_rnti.unwrap_or(0)));
        let sequence = |c_init, start| gold::sequence(c_init, start, link.sent_bits);
        match (channel, self.ssb_index) {
            (NrChannel::Pucch, _) => sequence((rnti << 15) + cell, 0),
            (NrChannel::Pdcch, _) => sequence((rnti << 16) + cell, 0),
            (NrChannel::Pbch, Some(index)) => {
                sequence(cell, usize::from(index % self.scrambled_blocks()) * PBCH_SENT)
            }
            (NrChannel::Pbch, None) if link.is_downlink_broadcast() => Vec::new(),
            (NrChannel::Pbch, None) => sequence(cell, 0),
        }
    }

    /// How many SS blocks in a row have sequences of their own.
    pub(crate) fn scrambled_blocks(&self) -> u8 {
        self.block_count().min(USUAL_BLOCK_COUNT)
    }

    fn block_count(&self) -> u8 {
        self.ssb_count.unwrap_or(USUAL_BLOCK_COUNT)
    }

    fn check(&self, link: &Link) -> Result<(), InputError> {
        let refuse = |flag: &str, cause: &str| Err(InputError::new(flag, cause));
        let (channel, is_broadcast) = (link.spec.nr, link.is_downlink_broadcast());
        let is_pbch = channel == Some(NrChannel::Pbch);
        let (has_rnti, has_index) = (self.scrambling_rnti.is_some(), self.ssb_index.is_some());
        for (flag, is_given, has_a_use, users) in [
            ("--cell", self.cell.is_some(), channel.is_some(), "a 5G code; give --nr too"),
            ("--llr-recovered", self.recovered, channel.is_some(), "a 5G code; give --nr too"),
            ("--scrambling-rnti", has_rnti, channel.is_some() && !is_pbch, "--nr pucch and pdcch"),
            ("--ssb-index", has_index, is_broadcast, "--nr pbch with E = 864"),
            ("--ssb-count", self.ssb_count.is_some(), is_broadcast, "--nr pbch with E = 864"),
        ] {
            if is_given && !has_a_use {
                return refuse(flag, &format!("belongs to {users}"));
            }
            if is_given && self.cell.is_none() && flag != "--llr-recovered" {
                return refuse(flag, "needs --cell too");
            }
        }
        match self.cell {
            _ if channel.is_some() && self.payload_order.is_some() => {
                refuse("--payload-order", "is set by the standard with --nr; leave it out")
            }
            None => Ok(()),
            Some(CELLS..) if is_pbch => refuse("--cell", "is from 0 to 1007 for pbch"),
            _ if self.recovered && (has_index || !is_broadcast) => refuse(
                "--llr-recovered",
                "comes after descrambling, so leave out the flags that scramble the sent bits",
            ),
            _ if channel == Some(NrChannel::Pucch) && !has_rnti => {
                refuse("--cell", "needs --scrambling-rnti too, as both scramble pucch")
            }
            _ if !BLOCK_COUNTS.contains(&self.block_count()) => {
                refuse("--ssb-count", "is 4, 8, 10, 20 or 64")
            }
            _ if self.ssb_index >= Some(self.block_count()) => {
                refuse("--ssb-index", &format!("is not below --ssb-count, {}", self.block_count()))
            }
            _ => Ok(()),
        }
    }
}

impl PayloadOrder {
    /// The information positions in this order.
    fn positions(self, loaded: &LoadedCode) -> Result<Vec<u32>, InputError> {
        let by_index: Vec<usize> = (0..loaded.code.n()).collect();
        let (order, lack) = match self {
            Self::Index => (Some(&by_index[..]), ""),
            Self::Listed => (loaded.listed(), "a file that lists the information positions"),
            Self::WorstFirst | Self::BestFirst => (
                loaded.ranking(),
                "a construction or a file that ranks the positions; for a list of indices give `listed`",
            ),
        };
        let order = order
            .ok_or_else(|| InputError::new("--payload-order", format!("{self} needs {lack}")))?;
        let information = order.iter().filter(|&&position| loaded.code.mask()[position]);
        let mut positions: Vec<u32> = information.map(|&position| position as u32).collect();
        if self == Self::WorstFirst {
            positions.reverse();
        }
        Ok(positions)
    }
}

impl Link {
    /// This link as it was loaded with `code`, for frames that are as `framing` says.
    pub fn framed(self, framing: &Framing, code: &LoadedCode) -> Result<Self, InputError> {
        framing.check(&self)?;
        let mut link = match framing.payload_order {
            Some(order) => Self::in_order(self.spec, &self.code, order.positions(code)?),
            None => self,
        };
        link.scrambling = framing.scrambling(&link);
        if let Some(cell) = framing.cell.filter(|_| link.is_downlink_broadcast()) {
            let payload = &mut link.segments[0].payload;
            *payload = broadcast::interleaver().map(|place| payload[place]).into();
            link.broadcast = Some(PayloadScrambling::new(cell, framing.block_count()));
        }
        if framing.recovered {
            link.sent_from = (0..link.code.n() as u32).collect();
            link.sent_bits = link.segments() * link.code.n();
        }
        Ok(link)
    }

    /// What a payload says, if this is `pbch` of a known cell.
    pub fn broadcast(&self, payload: &[bool]) -> Option<Broadcast> {
        self.broadcast.map(|_| Broadcast::of(payload))
    }

    /// The sidelink's has no SS blocks, and takes its payload as it is.
    pub(crate) fn is_downlink_broadcast(&self) -> bool {
        self.spec.nr == Some(NrChannel::Pbch) && self.spec.e == Some(PBCH_SENT)
    }

    /// The rows of [`Link::sent_bits`] LLRs in `received` as the decoder gets them, segment by segment.
    pub fn recover_all(&self, received: &[f32]) -> Vec<f32> {
        let mut mother = Vec::new();
        (0..self.segments()).for_each(|segment| self.recover(received, segment, &mut mother));
        mother
    }
}
