//! Chooses an instruction set at run time.

use std::fmt;
use std::sync::LazyLock;

use bytemuck::Pod;
use fearless_simd::{Fallback, Level, Simd};

/// An instruction set that this processor has. Results are the same on all of them.
#[derive(Debug, Clone, Copy)]
pub struct Instructions(Token);

#[derive(Debug, Clone, Copy)]
enum Token {
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
    Scalar,
}

/// The f32 lanes of the widest vector.
pub const MOST_FLOATS: usize = 16;

pub trait Isa: Simd {
    /// A vector in memory: one position of each frame.
    type Row: Pod + AsRef<[u8]> + AsMut<[u8]>;
}

#[cfg(target_arch = "x86_64")]
impl Isa for fearless_simd::Avx512 {
    type Row = [u8; 64];
}

#[cfg(target_arch = "x86_64")]
impl Isa for fearless_simd::Avx2 {
    type Row = [u8; 32];
}

#[cfg(target_arch = "aarch64")]
impl Isa for fearless_simd::Neon {
    type Row = [u8; 16];
}

impl Isa for Fallback {
    type Row = [u8; 16];
}

/// Work that can be compiled for any instruction set.
pub trait Kernel {
    fn run<S: Isa>(self, simd: S);
}

impl Instructions {
    /// Widest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let tokens = [
            #[cfg(target_arch = "x86_64")]
            Level::new().as_avx512().map(Token::Avx512),
            #[cfg(target_arch = "x86_64")]
            Level::new().as_avx2().map(Token::Avx2),
            #[cfg(target_arch = "aarch64")]
            Level::new().as_neon().map(Token::Neon),
            Some(Token::Scalar),
        ];
        tokens.into_iter().flatten().map(Self)
    }

    /// `SPECSC_NO_AVX512` lets one processor be timed with both widths.
    pub(crate) fn widest() -> Self {
        static WIDEST: LazyLock<Instructions> = LazyLock::new(|| {
            let is_capped = std::env::var_os("SPECSC_NO_AVX512").is_some();
            let is_allowed = |it: &Instructions| !is_capped || it.to_string() != "AVX-512";
            Instructions::available().find(is_allowed).unwrap_or(Instructions(Token::Scalar))
        });
        *WIDEST
    }

    pub(crate) fn run(self, kernel: impl Kernel) {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Token::Avx512(simd) => kernel.run(simd),
            #[cfg(target_arch = "x86_64")]
            Token::Avx2(simd) => kernel.run(simd),
            #[cfg(target_arch = "aarch64")]
            Token::Neon(simd) => kernel.run(simd),
            Token::Scalar => kernel.run(Fallback::new()),
        }
    }
}

impl fmt::Display for Instructions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0 {
            #[cfg(target_arch = "x86_64")]
            Token::Avx512(_) => "AVX-512",
            #[cfg(target_arch = "x86_64")]
            Token::Avx2(_) => "AVX2",
            #[cfg(target_arch = "aarch64")]
            Token::Neon(_) => "NEON",
            Token::Scalar => "scalar",
        })
    }
}
