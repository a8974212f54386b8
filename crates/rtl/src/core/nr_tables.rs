//! The tables of TS 38.212, for the decoder that takes any of its codes.

use specsc_bind::internal::{LONGEST_LEVEL, SHORTEST_LEVEL, Value};
use specsc_code::LoadedCode;
use specsc_link::internal::{INPUT_PATTERN, NR_CRCS, SUB_BLOCK_PATTERN};

use super::tables::module;

const POSITION_BITS: u32 = LONGEST_LEVEL as u32;
const INDEX_BITS: u32 = 8;

/// The top module, which takes the place of an SC decoder's.
const TOP: &str = include_str!("../../core/nr/specsc_nr_decoder.v");

pub(super) fn generated(name: &str) -> Option<String> {
    let [.., crc24] = NR_CRCS;
    let last = INPUT_PATTERN.len() - 1;
    let text = match name {
        "decoder" => TOP.replace('\r', ""),
        "nr_sequence" => {
            let about = "At N + r: the position of rank r in the code of length N. Rank 0 is the most reliable.";
            rom(
                name,
                about,
                POSITION_BITS + 1,
                POSITION_BITS,
                rankings().map(|(n, rank, position)| (n + rank, position)),
            )
        }
        "nr_ranks" => {
            let about = "At N + p: the rank of position p in the code of length N.";
            rom(
                name,
                about,
                POSITION_BITS + 1,
                POSITION_BITS,
                rankings().map(|(n, rank, position)| (n + position, rank)),
            )
        }
        "nr_pattern" => {
            let distances = INPUT_PATTERN.iter().map(|&taken| last - usize::from(taken));
            rom(
                name,
                "The input interleaver, counted back from the last bit.",
                INDEX_BITS,
                INDEX_BITS,
                distances.enumerate(),
            )
        }
        "nr_powers" => {
            let times_x =
                |power: &usize| Some((power << 1).min(power << 1 ^ crc24.polynomial() as usize));
            let powers = std::iter::successors(Some(1), times_x).take(INPUT_PATTERN.len());
            rom(
                name,
                "The powers of x, modulo the downlink's CRC.",
                INDEX_BITS,
                crc24.bits() as u32,
                powers.enumerate(),
            )
        }
        _ => return None,
    };
    Some(text)
}

/// The value of a parameter that is a constant of the standard.
pub(super) fn constant(name: &str) -> Option<String> {
    let [crc6, crc11, crc24] = NR_CRCS;
    let blocks = SUB_BLOCK_PATTERN.map(u32::from);
    let place = |block: u32| blocks.iter().position(|&known| known == block).unwrap_or(0) as u32;
    Some(match name {
        "BLOCKS" => Value::table(blocks.len(), blocks).to_string(),
        "PLACES" => Value::table(blocks.len(), (0..blocks.len() as u32).map(place)).to_string(),
        "CRC6" => format!("11'h{:x}", crc6.polynomial() >> 1),
        "CRC11" => format!("11'h{:x}", crc11.polynomial() >> 1),
        "CRC24" => format!("24'h{:x}", crc24.polynomial() ^ 1 << crc24.bits()),
        _ => return None,
    })
}

/// Each length with each rank and its position.
fn rankings() -> impl Iterator<Item = (usize, usize, usize)> {
    (SHORTEST_LEVEL..=LONGEST_LEVEL).flat_map(|level| {
        let n = 1 << level;
        let code = LoadedCode::five_g_without(&vec![false; n], 1, String::new());
        let ranking = code
            .as_ref()
            .and_then(LoadedCode::ranking)
            .expect("the sequence ranks every position")
            .to_vec();
        ranking.into_iter().enumerate().map(move |(rank, position)| (n, rank, position))
    })
}

fn rom(
    name: &str,
    about: &str,
    address_bits: u32,
    bits: u32,
    words: impl Iterator<Item = (usize, usize)>,
) -> String {
    let mut words: Vec<_> = words.collect();
    words.sort_unstable();
    let lines: String = words
        .iter()
        .map(|(address, word)| format!("      {address}: word <= {bits}'d{word};\n"))
        .collect();
    let text = format!(
        "module specsc_{name} (
    input  wire clk,
    input  wire [{address_bits}-1:0] address,
    output reg  [{bits}-1:0] word  // in the next cycle
);
  always @(posedge clk)
    case (address)
{lines}      default: word <= 0;
    endcase
"
    );
    module(&format!("// {about}"), text)
}
