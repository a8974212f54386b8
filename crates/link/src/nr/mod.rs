//! The polar chain of 5G NR: 3GPP TS 38.212.

pub(crate) mod broadcast;
pub(crate) mod gold;
pub(crate) mod interleavers;
mod kinds;
mod sizes;
mod survey;

use specsc_code::LoadedCode;
use specsc_files::InputError;

use crate::check::PlacedCrc;
use crate::link::{Segment, information_positions};
use crate::{Check, Forced, Link, LinkSpec};
pub use kinds::{NrChannel, RateMatching};
use sizes::Sizes;
pub(crate) use sizes::{PBCH_PAYLOAD, PBCH_SENT};
pub use survey::Survey;

/// The length of the register that makes the parity-check bits.
const PARITY_PERIOD: u32 = 5;

pub(crate) fn build(
    spec: LinkSpec,
    channel: NrChannel,
    a: usize,
    e: usize,
) -> Result<(LoadedCode, Link), InputError> {
    let sizes = Sizes::new(channel, a, e)?;
    let (mut sent_from, unsent) = select_bits(sizes);
    if channel == NrChannel::Pucch {
        sent_from = interleavers::channel(sizes.e).map(|at| sent_from[at]).collect();
    }
    let (info_bits, origin) =
        (sizes.k + sizes.parity_checks, format!("5G {channel}, A = {a}, E = {e}"));
    let too_few = || {
        let cause = format!(
            "is {e}, at which rate matching leaves {channel} fewer than the {info_bits} positions \
             that A = {a} needs (TS 38.212, 5.4.1.1)"
        );
        InputError::new("--e", cause)
    };
    let loaded = mother_code(sizes, &unsent, origin).ok_or_else(too_few)?;

    let ranking = loaded.ranking().expect("the sequence ranks every position");
    let parity_positions = parity_positions(sizes, &ranking[..info_bits]);
    let carriers: Vec<u32> =
        information_positions(&loaded.code).filter(|at| !parity_positions.contains(at)).collect();
    let parity_checks = parity_positions.iter().map(|&position| {
        let feeds = |at: &u32| *at < position && (position - at).is_multiple_of(PARITY_PERIOD);
        Forced { position, sum_of: carriers.iter().copied().filter(feeds).collect() }
    });
    let crc = place_crc(channel, sizes, &carriers, spec.rnti.unwrap_or(0));

    let segment = |index: usize| {
        // Two segments share an odd A after a leading zero; a short DCI has zeros at its end.
        let (before, rest) =
            crc.covered.split_at(usize::from(index + 1 < sizes.segments) * (a % 2));
        let (payload, after) = rest.split_at(rest.len().min(a));
        let padding =
            before.iter().chain(after).map(|&position| Forced { position, sum_of: vec![] });
        let mut forced: Vec<Forced> = padding.chain(parity_checks.clone()).collect();
        forced.sort_by_key(|forced| forced.position);
        let check = Check::new(sizes.n, Some(&crc), &forced, false);
        Segment { payload: payload.to_vec(), forced, check }
    };
    let link = Link {
        spec,
        code: loaded.code.clone(),
        segments: (0..sizes.segments).map(segment).collect(),
        crcs: vec![crc],
        sent_from,
        shortened: if sizes.rate_matching == RateMatching::Shortening { unsent } else { vec![] },
        rate_matching: Some(sizes.rate_matching),
        sent_bits: e,
        scrambling: Vec::new(),
        broadcast: None,
    };
    Ok((loaded, link))
}

/// `None` if rate matching leaves too few positions.
fn mother_code(sizes: Sizes, unsent: &[u32], origin: String) -> Option<LoadedCode> {
    LoadedCode::five_g_without(&barred(sizes, unsent), sizes.k + sizes.parity_checks, origin)
}

/// Section 5.4.1.2: the positions of the codeword that are sent, in order, and those that are not.
fn select_bits(Sizes { n, e, rate_matching, .. }: Sizes) -> (Vec<u32>, Vec<u32>) {
    let buffer = interleavers::sub_block(n);
    match rate_matching {
        RateMatching::Repetition => (buffer.into_iter().cycle().take(e).collect(), Vec::new()),
        RateMatching::Puncturing => (buffer[n - e..].to_vec(), buffer[..n - e].to_vec()),
        RateMatching::Shortening => (buffer[..e].to_vec(), buffer[e..].to_vec()),
    }
}

/// Section 5.4.1.1: the positions of `u` that rate matching freezes.
fn barred(Sizes { n, e, rate_matching, .. }: Sizes, unsent: &[u32]) -> Vec<bool> {
    let mut barred = vec![false; n];
    unsent.iter().for_each(|&at| barred[at as usize] = true);
    if rate_matching == RateMatching::Puncturing {
        let weakened =
            if 4 * e >= 3 * n { (3 * n - 2 * e).div_ceil(4) } else { (9 * n - 4 * e).div_ceil(16) };
        barred[..weakened].fill(true);
    }
    barred
}

/// Section 5.3.1.2: the least reliable positions, but at a low rate one of them is the most reliable
/// of the lightest rows. `info` has the most reliable first.
fn parity_positions(Sizes { k, e, parity_checks, .. }: Sizes, info: &[usize]) -> Vec<u32> {
    let (best, mut positions) = (&info[..k], info[k..].to_vec());
    if parity_checks > 0 && e - k + 3 > 192 {
        positions[0] = *best.iter().min_by_key(|at| at.count_ones()).expect("K is not 0");
    }
    positions.into_iter().map(|at| at as u32).collect()
}

/// `carriers` are the positions of `u` that take the K bits.
fn place_crc(
    channel: NrChannel,
    Sizes { k, crc, .. }: Sizes,
    carriers: &[u32],
    rnti: u16,
) -> PlacedCrc {
    let mut positions = carriers.to_vec();
    if channel != NrChannel::Pucch {
        interleavers::input(k).zip(carriers).for_each(|(bit, &at)| positions[bit] = at);
    }
    let mut placed = PlacedCrc::at_end_of(positions, crc);
    if channel == NrChannel::Pdcch {
        // Section 7.3.2: the CRC is taken as if 24 ones came first, and the RNTI masks its end.
        let ones = crc.contributions().skip(placed.covered.len()).take(crc.bits());
        placed.offset = ones.fold(rnti.into(), |sum, one| sum ^ one);
    }
    placed
}
