//! What a bound design is built from: circuits, memories and pipeline stages, counted in
//! [`Element`]s and not yet priced. Only what the schedule uses is counted.

mod bill;
mod circuits;
mod core;
mod cuts;
mod decoder;
mod early;
mod list;
mod paths;
mod unrolled;

pub use bill::{Bank, Bill, Part, Ram, Rom, Store};
pub use decoder::BuiltUnit;
pub use paths::Stage;
pub use specsc_arch::{Element, Terms};
