//! Bit-true polar decoding across SIMD lanes, with the verdict of every check.
