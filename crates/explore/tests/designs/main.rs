//! What must hold for any design, on designs that are drawn over all keys.

mod bound;
mod checker;
mod draw;
mod ports;
mod streaming;
