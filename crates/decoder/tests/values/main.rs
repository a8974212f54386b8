//! The decoder's values: the reference against theory, and the vector decoder against the reference.

mod cases;
mod channel;
mod lossless;
mod vector;
mod worked;
