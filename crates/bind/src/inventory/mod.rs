//! What a bound design adds up to, unit by unit: circuits, memories and pipeline stages, counted in
//! [`Element`]s and not yet priced. Only what the schedule uses is counted.

mod bill;

pub use bill::{Bank, Bill, Part, Ram, Rom, Store};
pub(crate) use bill::{Purpose, RamPorts};
pub use specsc_arch::{Element, Terms};

pub use crate::blocks::{BuiltUnit, Stage};
