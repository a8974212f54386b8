use std::ops::BitXorAssign;

/// The longest supported code.
pub const MAX_LENGTH: usize = 1 << 20;

/// A polar code in natural order: which of its N positions carry information.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Code {
    info: Vec<bool>,
    k: usize,
}

impl Code {
    /// `info[i]` is true for an information bit. The error is the cause, without a file name.
    pub fn from_mask(info: Vec<bool>) -> Result<Self, String> {
        let (n, k) = (info.len(), info.iter().filter(|&&bit| bit).count());
        check_length(n)?;
        if k == 0 {
            return Err("the code has no information bit".into());
        }
        Ok(Self { info, k })
    }

    /// The code of the first `k` positions of a permutation.
    pub(crate) fn from_order(order: &[usize], k: usize) -> Result<Self, String> {
        let n = order.len();
        let best = order.get(..k).ok_or_else(|| format!("K = {k} is more than N = {n}"))?;
        let mut info = vec![false; n];
        best.iter().for_each(|&position| info[position] = true);
        Self::from_mask(info)
    }

    pub fn n(&self) -> usize {
        self.info.len()
    }

    pub fn k(&self) -> usize {
        self.k
    }

    pub fn mask(&self) -> &[bool] {
        &self.info
    }

    /// Sixteen hexadecimal digits that identify the mask (FNV-1a over its digits). Stored files
    /// hold it, so it never changes.
    pub fn fingerprint(&self) -> String {
        let step = |hash: u64, &bit: &bool| {
            (hash ^ u64::from(b'0' + u8::from(bit))).wrapping_mul(0x0100_0000_01b3)
        };
        format!("{:016x}", self.info.iter().fold(0xcbf2_9ce4_8422_2325, step))
    }
}

pub(crate) fn check_length(n: usize) -> Result<(), String> {
    if !(2..=MAX_LENGTH).contains(&n) {
        return Err(format!("N = {n} is not a power of two from 2 to the limit of {MAX_LENGTH}"));
    }
    if n.is_power_of_two() {
        return Ok(());
    }
    let above = n.next_power_of_two();
    let standard = match n {
        864 => "For a 5G code give --nr pbch, which repeats N = 512, or --nr pucch or pdcch with \
                --a A --e 864. For another code"
            .into(),
        18..=16385 => {
            format!("For a 5G code give --nr pucch or pdcch with --a A --e {n}. For another code")
        }
        _ => "So".into(),
    };
    Err(format!(
        "N = {n} is not a power of two. A rate-matched length such as this is decoded at its \
         mother length. {standard} use N = {above} if bits are punctured or shortened, or {} if \
         bits are repeated",
        above / 2
    ))
}

/// `x = u·F^{⊗n}` in place; its own inverse. With `u64` items it encodes 64 frames at once.
pub fn polar_transform<T: Copy + BitXorAssign>(bits: &mut [T]) {
    let mut half = 1;
    while half < bits.len() {
        for pair in bits.chunks_exact_mut(2 * half) {
            let (left, right) = pair.split_at_mut(half);
            left.iter_mut().zip(right).for_each(|(left, right)| *left ^= *right);
        }
        half *= 2;
    }
}
