//! The flags that say how a payload becomes the bits that are sent.

use specsc_link::{Crc, LinkSpec, NrChannel, parse_rnti};

use super::code::parse_size;
use super::flag_with;

#[derive(clap::Args, Clone, Debug, Default)]
pub struct LinkArgs {
    /// A 5G NR code, with its CRC and rate matching: pucch, pdcch or pbch
    #[arg(help_heading = "Code", long, value_name = "CHANNEL")]
    nr: Option<NrChannel>,

    /// With --nr: payload bits [pbch: 32]. `decode` takes several, such as 39,41
    #[arg(help_heading = "Code", long, value_name = "A", value_parser = parse_size, value_delimiter = ',')]
    pub(super) a: Vec<usize>,

    /// With --nr: all the bits sent [pbch: 864; on the sidelink 1782 or 1386]
    #[arg(help_heading = "Code", long, value_name = "E", value_parser = parse_size)]
    e: Option<usize>,

    /// With --nr pdcch: the 16 bits that mask the CRC, in decimal or as 0x... [default: 0]
    #[arg(help_heading = "Code", long, value_name = "R", value_parser = parse_rnti)]
    rnti: Option<u16>,

    /// A CRC within K: crc6, crc8, crc11, crc16, crc24a, crc24b, crc24c, crc32, or a polynomial such
    /// as 0xe21, 11:0x621 or x^6+x^5+1
    #[arg(help_heading = "Code", long, value_name = "CRC")]
    crc: Option<Crc>,

    /// The payload stands in the codeword itself, at the information positions
    #[arg(help_heading = "Code", long)]
    systematic: bool,
}

impl LinkArgs {
    pub fn spec(&self) -> LinkSpec {
        let mut spec = LinkSpec::default();
        (spec.nr, spec.a, spec.e, spec.rnti) =
            (self.nr, self.a.first().copied(), self.e, self.rnti);
        (spec.crc, spec.systematic) = (self.crc, self.systematic);
        spec
    }

    /// The flags that say this again.
    pub fn to_args(&self) -> Vec<String> {
        [
            flag_with("--nr", self.nr),
            self.a.iter().flat_map(|a| flag_with("--a", Some(a))).collect(),
            flag_with("--e", self.e),
            flag_with("--rnti", self.rnti),
            flag_with("--crc", self.crc),
            Vec::from_iter(self.systematic.then(|| "--systematic".into())),
        ]
        .concat()
    }
}
