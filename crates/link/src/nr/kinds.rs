//! The names that the standard gives its channels and its kinds of rate matching.

use specsc_files::named_enum;

named_enum! {
    /// A control channel of 5G NR.
    #[non_exhaustive]
    NrChannel, "5G channel" {
        /// Uplink control information, on PUCCH or PUSCH.
        Pucch = "pucch",
        /// Downlink control information.
        Pdcch = "pdcch",
        /// The broadcast channel, from its CRC on.
        Pbch = "pbch",
    }
}

named_enum! {
    /// How a codeword of N bits becomes the bits that are sent.
    #[non_exhaustive]
    RateMatching, "rate matching" {
        /// Some bits are not sent, and the receiver knows nothing of them.
        Puncturing = "puncturing",
        /// Some bits are always 0, and are not sent.
        Shortening = "shortening",
        /// Every bit is sent at least once.
        Repetition = "repetition",
    }
}
