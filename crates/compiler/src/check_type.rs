//! The six ways to check a word. [`CheckKind`] and [`Role`] each tell only some of them apart.

use specsc_arch::Verify;

use crate::{CheckId, CheckKind, Graph, Role};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum CheckType {
    Syndrome,
    /// See the [`Role`] of the same name, as for the next two.
    Early,
    TreeParity,
    Chain,
    Parity,
    Verify(Verify),
}

impl CheckType {
    /// Its name in results and traces.
    pub fn name(self) -> &'static str {
        match self {
            Self::Syndrome => "syndrome",
            Self::Parity => "parity",
            Self::Verify(_) => "verify",
            with_role => with_role.role().name().unwrap_or_default(),
        }
    }

    /// Whether it needs a speculative unit.
    pub fn is_job(self) -> bool {
        matches!(self, Self::Parity | Self::Verify(_))
    }

    pub fn kind(self) -> CheckKind {
        match self {
            Self::Syndrome | Self::Early | Self::TreeParity | Self::Chain => CheckKind::Syndrome,
            Self::Parity => CheckKind::Parity,
            Self::Verify(test) => CheckKind::Verify(test),
        }
    }

    pub fn role(self) -> Role {
        match self {
            Self::Early => Role::Early,
            Self::TreeParity => Role::TreeParity,
            Self::Chain => Role::Chain,
            Self::Syndrome | Self::Parity | Self::Verify(_) => Role::Plain,
        }
    }

    /// The one of a kind whose role is `Plain`.
    pub fn plain(kind: CheckKind) -> Self {
        match kind {
            CheckKind::Syndrome => Self::Syndrome,
            CheckKind::Parity => Self::Parity,
            CheckKind::Verify(test) => Self::Verify(test),
        }
    }
}

impl Graph {
    #[doc(hidden)]
    pub fn check_type(&self, check: CheckId) -> CheckType {
        self.check_types[check as usize]
    }

    /// By `CheckId`.
    #[doc(hidden)]
    pub fn check_types(&self) -> &[CheckType] {
        &self.check_types
    }
}
