//! The decoder's values: the reference against theory, and the vector decoder against the reference.

#![allow(clippy::disallowed_methods, reason = "it uses the released entry points")]

mod cases;
mod channel;
mod direct;
mod early;
mod general;
mod lossless;
mod vector;
mod widths;
mod worked;
