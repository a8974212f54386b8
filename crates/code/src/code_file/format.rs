use specsc_files::named_enum;

named_enum! {
    /// What the numbers of a code file mean.
    CodeFormat, "code format" {
        /// N digits, 1 for an information bit.
        InfoMask = "info-mask",
        /// N digits, 1 for a frozen bit.
        FrozenMask = "frozen-mask",
        /// The indices of the information bits.
        InfoIndices = "info-indices",
        /// The indices of the frozen bits.
        FrozenIndices = "frozen-indices",
        /// Every index, the most reliable first.
        BestFirst = "best-first",
        /// Every index, the least reliable first.
        WorstFirst = "worst-first",
        /// AFF3CT's `.pc`: N, the channel, sigma, then every index, the most reliable first.
        Pc = "pc",
        /// Sionna's rows of `rank;index`, the least reliable first.
        RankIndex = "rank-index",
        /// A value for each position, higher for a more reliable one.
        Reliabilities = "reliabilities",
        /// A value for each position, higher for a less reliable one.
        Unreliabilities = "unreliabilities",
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Mask,
    Indices,
    Order,
    Values,
}

impl CodeFormat {
    /// A few words for messages and help.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::InfoMask => "a mask with 1 for an information bit",
            Self::FrozenMask => "a mask with 1 for a frozen bit",
            Self::InfoIndices => "the indices of the information bits",
            Self::FrozenIndices => "the indices of the frozen bits",
            Self::BestFirst => "an order, the most reliable first",
            Self::WorstFirst => "an order, the least reliable first",
            Self::Pc => "AFF3CT's .pc, the most reliable first",
            Self::RankIndex => "rows of rank;index, the least reliable first",
            Self::Reliabilities => "a value for each position, higher is better",
            Self::Unreliabilities => "a value for each position, lower is better",
        }
    }

    pub(super) fn family(self) -> Family {
        match self {
            Self::InfoMask | Self::FrozenMask => Family::Mask,
            Self::InfoIndices | Self::FrozenIndices => Family::Indices,
            Self::BestFirst | Self::WorstFirst | Self::Pc | Self::RankIndex => Family::Order,
            Self::Reliabilities | Self::Unreliabilities => Family::Values,
        }
    }

    /// Whether what the file marks, lists first or values highest is the reliable end.
    pub(super) fn favours_reliable(self) -> bool {
        matches!(
            self,
            Self::InfoMask | Self::InfoIndices | Self::BestFirst | Self::Pc | Self::Reliabilities
        )
    }

    pub(super) fn has_indices(self) -> bool {
        matches!(self.family(), Family::Indices | Family::Order)
    }

    /// Whether the form ranks the positions, and so serves any K.
    pub(super) fn ranks(self) -> bool {
        matches!(self.family(), Family::Order | Family::Values)
    }
}
