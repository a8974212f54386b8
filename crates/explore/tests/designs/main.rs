//! What must hold for any design, on designs that are drawn over all keys.

mod checker;
mod draw;
