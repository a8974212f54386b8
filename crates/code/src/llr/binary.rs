//! LLRs in a `.npy` file, or as raw numbers.

use specsc_files::{Input, InputError};

use super::{LlrForm, LlrReading};
use crate::frames::{self, Frames};
use crate::npy::{Element, Header};

/// Tells 32-bit floats from doubles, integers, the other byte order and archives, all of which
/// read as absurd sizes, or as a zero in every other place.
pub(super) fn looks_like_floats(head: &[u8]) -> bool {
    let values: Vec<f64> = Element::F32.values(head).collect();
    let count = |test: fn(f64) -> bool| values.iter().filter(|value| test(value.abs())).count();
    let usual = count(|size| (1e-9..1e9).contains(&size));
    let tiny = count(|size| size > 0.0 && size < 1e-9);
    // One huge value, with either sign, may stand for every shortened bit.
    let mut huge: Vec<f64> = values.iter().map(|v| v.abs()).filter(|&size| size >= 1e9).collect();
    huge.dedup();
    let short_doubles = usual >= 4 && values.iter().step_by(2).all(|&value| value == 0.0);
    let absurd = tiny + huge.len().saturating_sub(1);
    !values.is_empty() && 20 * absurd <= usual && !short_doubles && !spread_like_halves(&values)
}

/// Pairs of 16-bit floats read as 32-bit ones whose sizes are raised to the eighth power.
fn spread_like_halves(values: &[f64]) -> bool {
    let mut sizes: Vec<f64> = values.iter().map(|value| value.abs()).collect();
    sizes.sort_by(f64::total_cmp);
    sizes.dedup();
    sizes.len() >= 64 && sizes[sizes.len() * 3 / 4] > (100.0 * sizes[sizes.len() / 4]).min(1e5)
}

pub(super) fn npy_frames(
    mut input: Input,
    n: usize,
    reading: &LlrReading,
) -> Result<Box<dyn Frames>, InputError> {
    let are_columns = reading.form == Some(LlrForm::Columns);
    let header = Header::read(&mut input).and_then(|header| check_array(header, n as u64, reading));
    let header = header.map_err(|cause| InputError::new(input.origin(), cause))?;
    frames::of_array(input, header, n, are_columns)
}

fn check_array(header: Header, n: u64, reading: &LlrReading) -> Result<Header, String> {
    let (shape, are_columns) = (header.shape_text(), reading.form == Some(LlrForm::Columns));
    if header.element.is_unsigned() && reading.encoding.is_none() {
        return Err("holds unsigned integers or booleans, but an LLR has a sign; for words give \
                    --llr-encoding and --llr-bits"
            .into());
    }
    match header.shape[..] {
        [length] if length % n == 0 => Ok(header),
        [first, _] if are_columns && first == n => Ok(header),
        _ if are_columns => Err(format!("is a {shape} array, but a frame is a column of N = {n}")),
        [_, _, _, ..] if header.by_column => {
            Err(format!("is a {shape} array in Fortran order; reshape it to frames × {n}"))
        }
        [.., last] if last == n => Ok(header),
        [first, _] if first == n => Err(format!(
            "is a {shape} array, but a frame is a row of N = {n}; transpose it, or give \
             --llr-format columns"
        )),
        [] => Err(format!("holds one value, but a frame has N = {n}")),
        _ => Err(format!("is an array of {shape} values, but a frame is a row of N = {n}")),
    }
}
